//! The prelude's modules.

use std::rc::Rc;

use super::env::Import;
use super::{Script, Session};
use crate::base::decode::with_plain_line_ends;
use crate::base::{Diagnostic, ErrorKind, Name, Repair, Source, Span};
use crate::syntax::declared;

macro_rules! modules {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../prelude/", $name, ".dlal")))),*]
    };
}

/// The prelude's modules and their text, with the line ends of the checkout.
pub const MODULES: [(&str, &str); 12] = modules![
    "bool",
    "tensor",
    "nat",
    "word",
    "list",
    "coerce",
    "poly",
    "quantifier",
    "completeness",
    "maybe",
    "arith",
    "sort"
];

/// How many of them are loaded at the start. A new name there would capture a free variable in
/// someone's script.
pub const LOADED_BY_DEFAULT: usize = 8;

/// Whether the text of a module defines this name, type or constructor.
fn defines(text: &str, name: &str) -> bool {
    let script = Script::of_file(Rc::new(Source::new("", with_plain_line_ends(text))));
    let mut names =
        script.items.iter().flat_map(|&item| declared::names(&script.source.text, item));
    names.any(|it| it.name.as_str() == name)
}

impl Session {
    /// Adds the import that would define the name which an error is about.
    pub(super) fn with_import_advice(&self, error: Diagnostic, source: &Source) -> Diagnostic {
        let is_own = error.kind == ErrorKind::Scope && error.source.is_none();
        let Some(&(span, _)) = error.labels.first().filter(|_| is_own) else { return error };
        let word = source.slice(span).split_whitespace().next().unwrap_or_default();
        let name = Name::new(word);
        let is_known = self.scope().global(name).is_some() || self.scope().alias(name).is_some();
        // A capital letter in a type is a variable, whatever a module has by that name.
        if is_known || error.message.starts_with("unknown type variable") {
            return error;
        }
        let is_missing =
            |module| !self.env.imported.contains_key(&Import::Module(Name::new(module)));
        let homes = MODULES.iter().filter(|(module, text)| {
            is_missing(module) && text.contains(word) && defines(text, word)
        });
        // A `#!` line has to stay first.
        let top =
            source.text.find('\n').filter(|_| source.text.starts_with("#!")).map_or(0, |at| at + 1);
        homes.fold(error, |error, (module, _)| {
            let (title, text) = (format!("Import `{module}`"), format!("import {module}\n"));
            error.help(format!("`import {module}` defines `{word}`")).repair([Repair {
                title,
                span: Span::at(top),
                text,
            }])
        })
    }
}
