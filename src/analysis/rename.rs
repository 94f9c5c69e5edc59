//! What may be renamed, and whether a renaming has changed what any name means.
//!
//! The renamed text is analysed afresh. If the symbol is then named at just the places that were
//! edited, nothing has captured it, and it has captured nothing.

use super::{Analysis, Severity, Symbol};
use crate::base::{Name, Span};
use crate::session::{Home, Key, commands};
use crate::syntax::lexer::{self, Token};

/// The places of one file that are to get a new name.
pub struct Renaming<'a> {
    /// From left to right.
    pub places: Vec<Span>,
    name: &'a str,
    errors: usize,
}

impl Analysis {
    /// The name at an offset and its symbol, or why it cannot be renamed.
    pub fn renamable(&self, offset: usize) -> Result<(Span, Symbol), String> {
        let subject = |index| commands::subject(&self.source().text, self.script.items[index]);
        let command = self.item_at(offset).and_then(|index| subject(index).command);
        let is_in_a_proof = command.is_some_and(|it| it.is_for_proofs());
        let Some((span, symbol)) = self.symbol_at(offset) else {
            return Err("there is nothing to rename here".to_owned());
        };
        let why = match (&symbol, symbol.home()) {
            (Symbol::Import(_), _) => "is a module or a file",
            (Symbol::Local(..), _) if is_in_a_proof => "is a variable that later moves may name",
            (_, Home::Module(_)) => "is a name of the prelude",
            (_, Home::Compiled | Home::Prompt) => "is not defined in a source file",
            (_, Home::File(_)) => return Ok((span, symbol)),
        };
        Err(format!("`{}` {why}, so it cannot be renamed", self.source().slice(span)))
    }

    /// What it takes to call a symbol `name` in this file.
    pub fn renaming<'a>(&self, symbol: &Symbol, name: &'a str) -> Result<Renaming<'a>, String> {
        let is_name = lexer::tokens(name, Span::new(0..name.len()))
            .eq([(Token::Name, Span::new(0..name.len()))]);
        if !is_name || name == "_" {
            return Err(format!("`{name}` is not a name"));
        }
        if self.checked.len() < self.script.items.len() {
            return Err(format!("the check of `{}` stops before its end", self.source().name));
        }
        if let Symbol::Global(key, origin) = symbol
            && origin.home == self.start.origin(Span::START).home
            && let Some(other) = self.declaration_of(key.renamed(lexer::name(name)))
            && key.name() != Name::new(name)
        {
            return Err(format!("`{name}` is defined already, at {}", self.line_of(other)));
        }
        Ok(Renaming { places: self.sorted_references(symbol), name, errors: self.error_count() })
    }

    fn declaration_of(&self, key: Key) -> Option<Span> {
        let mut declared = (0..self.script.items.len()).flat_map(|it| self.script.declared(it));
        declared.find(|&it| Key::of(it) == key).map(|it| it.span)
    }

    fn sorted_references(&self, symbol: &Symbol) -> Vec<Span> {
        let mut places = self.references(symbol);
        places.sort();
        places
    }

    fn error_count(&self) -> usize {
        self.problems().filter(|it| it.severity == Severity::Error).count()
    }

    fn line_of(&self, span: Span) -> String {
        format!("{}:{}", self.source().name, self.source().position(span.start()).0)
    }
}

impl Renaming<'_> {
    pub fn applied_to(&self, text: &str) -> String {
        let (mut renamed, mut end) = (String::new(), 0);
        for place in &self.places {
            renamed.extend([&text[end..place.start()], self.name]);
            end = place.end();
        }
        renamed + &text[end..]
    }

    /// Where each of the places is afterwards.
    fn new_places(&self) -> Vec<Span> {
        let (mut removed, mut added) = (0, 0);
        let moved = |old: &Span| {
            let start = old.start() - removed + added;
            (removed, added) = (removed + old.range().len(), added + self.name.len());
            Span::new(start..start + self.name.len())
        };
        self.places.iter().map(moved).collect()
    }

    pub fn new_place_of(&self, old: Span) -> Option<Span> {
        self.places.binary_search(&old).ok().map(|it| self.new_places()[it])
    }

    /// Given the analysis of the renamed text, and what the symbol has become, if anything.
    pub fn verify(&self, after: &Analysis, symbol: Option<&Symbol>) -> Result<(), String> {
        let (name, wanted) = (self.name, self.new_places());
        let found = symbol.map(|it| after.sorted_references(it)).unwrap_or_default();
        let outside = |these: &[Span], those: &[Span]| {
            these.iter().copied().find(|it| those.binary_search(it).is_err())
        };
        if let Some(place) = outside(&wanted, &found) {
            return Err(format!(
                "another `{name}` would capture the one at {}",
                after.line_of(place)
            ));
        }
        if let Some(place) = outside(&found, &wanted) {
            return Err(format!("it would capture the `{name}` at {}", after.line_of(place)));
        }
        if after.error_count() > self.errors {
            return Err(format!(
                "with that name, `{}` would have more errors",
                after.source().name
            ));
        }
        Ok(())
    }
}
