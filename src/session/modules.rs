//! The prelude's modules.

use std::cell::RefCell;
use std::path::Path;
use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::env::{Env, Home, Import};
use super::files::NoFiles;
use super::script::Script;
use super::{Answer, Mode, Reading, Session};
use crate::base::decode::with_plain_line_ends;
use crate::base::guard::Unattended;
use crate::base::{Diagnostic, ErrorKind, Name, Repair, Source, Span};
use crate::coerce::LOWERING;
use crate::expr::Judgement;
use crate::infer::{Effort, infer};
use crate::kernel::Lemma;
use crate::program::{Def, Library};

macro_rules! modules {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../prelude/", $name, ".dlal")))),*]
    };
}

/// The prelude's modules and their text, with the line ends of the checkout.
pub const MODULES: [(&str, &str); 14] = modules![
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
    "sort",
    "operators",
    "tabulate"
];

/// How many of them are loaded at the start. A new name there would capture a free variable in
/// someone's script.
pub const LOADED_BY_DEFAULT: usize = 8;

/// Checks each module when it is first needed. No session can change what one means, so all the
/// copies of a session share this.
pub struct Prelude {
    itself: Weak<Self>,
    modules: RefCell<FxHashMap<Name, Env>>,
}

impl Prelude {
    pub fn new() -> Rc<Self> {
        Rc::new_cyclic(|itself| Self { itself: itself.clone(), modules: RefCell::default() })
    }

    /// Nothing is defined in it, but operators and patterns work.
    pub fn empty_env(self: &Rc<Self>) -> Env {
        let mut env = Env::default();
        env.scope.library = Some(self.clone());
        env
    }

    pub fn module(&self, name: Name) -> Answer<Env> {
        let Some((_, text)) = MODULES.iter().find(|(known, _)| *known == name.as_str()) else {
            let known = MODULES.map(|(name, _)| Name::new(name));
            return Err(Diagnostic::new(ErrorKind::Scope, format!("there is no module `{name}`"))
                .suggest(name.nearest(known))
                .note(format!("the modules are {}", known.map(Name::as_str).join(", "))));
        };
        self.checked(name, text)
    }

    /// A module is checked on its own, and under the default limits.
    fn checked(&self, name: Name, text: &str) -> Answer<Env> {
        if let Some(env) = self.modules.borrow().get(&name) {
            return Ok(env.clone());
        }
        let source =
            Rc::new(Source::new(format!("prelude/{name}.dlal"), with_plain_line_ends(text)));
        let reading =
            Reading { home: Home::Module(name), ..Reading::new(Mode::Import, Path::new("")) };
        let itself = self.itself.upgrade().expect("it is alive");
        // With a library of its own, what is kept here would keep this alive.
        let mut env = Session::with(itself, Rc::new(NoFiles), Rc::new(Unattended)).read(
            Env::default(),
            reading,
            source,
        )?;
        env.imported.insert(Import::Module(name), ());
        self.modules.borrow_mut().insert(name, env.clone());
        Ok(env)
    }
}

impl Library for Prelude {
    fn definition(&self, module: &str, name: &str) -> Option<Def> {
        let (_, text) = MODULES.iter().chain([&LOWERING]).find(|it| it.0 == module)?;
        self.checked(Name::new(module), text).ok()?.scope.standard(name).cloned()
    }

    fn lemma(&self, name: Name, judgement: &Judgement) -> Option<Lemma> {
        let theorem = infer(judgement, Effort::Search).ok()?.theorem()?;
        theorem.generalised().ok()?.into_lemma(name).ok()
    }
}

/// Whether the text of a module defines this name, type or constructor.
fn defines(text: &str, name: &str) -> bool {
    let script = Script::of_file(Rc::new(Source::new("", with_plain_line_ends(text))));
    (0..script.items.len()).flat_map(|it| script.declared(it)).any(|it| it.name.as_str() == name)
}

impl Session {
    /// Adds the import that would define the name which an error is about.
    pub(super) fn with_import_advice(&self, error: Diagnostic, source: &Source) -> Diagnostic {
        let Some(span) = error.unknown_name() else { return error };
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
