//! What an editor asks of a session: what a name means, and what an item is about.

use super::commands::{self, Takes};
use super::env::{Entry, Failure, Key, Origin};
use super::{Script, Session};
use crate::base::Name;
use crate::expr::Judgement;
use crate::print::Text;
use crate::syntax::parser::Item;
use crate::syntax::{Parser, items};

/// What a name has been defined as, or has failed to be.
pub struct Named<'a> {
    pub key: Key,
    pub origin: &'a Origin,
    pub doc: &'a str,
    entry: Option<&'a Entry>,
}

impl<'a> Named<'a> {
    fn defined(entry: &'a Entry) -> Self {
        Self { key: entry.key(), origin: &entry.origin, doc: &entry.doc, entry: Some(entry) }
    }

    fn failed(key: Key, failure: &'a Failure) -> Self {
        Self { key, origin: &failure.origin, doc: &failure.doc, entry: None }
    }

    pub fn has_failed(&self) -> bool {
        self.entry.is_none()
    }
}

impl Session {
    pub fn named(&self, key: Key) -> Option<Named<'_>> {
        match self.env.failures.get(&key) {
            Some(failure) => Some(Named::failed(key, failure)),
            None => self.env.newest().find(|it| it.key() == key).map(|it| Named::defined(it)),
        }
    }

    /// In no particular order.
    pub fn all_named(&self) -> impl Iterator<Item = Named<'_>> {
        let failures = &self.env.failures;
        let defined = self.env.visible().into_iter().filter(|it| !failures.contains_key(&it.key()));
        let failed = failures.iter().map(|(&key, failure)| Named::failed(key, failure));
        defined.map(|it| Named::defined(it)).chain(failed)
    }

    /// Whether the name has a meaning, or has failed to get one.
    pub fn knows(&self, key: Key) -> bool {
        self.env.failures.contains_key(&key)
            || match key {
                Key::Term(name) => self.scope().global(name).is_some(),
                Key::Type(name) => self.scope().alias(name).is_some(),
            }
    }

    /// Whether a signature is waiting for the definition of this name.
    pub fn awaits(&self, name: Name) -> bool {
        self.reading.signatures.contains_key(&name)
    }

    /// `name : A`, or the like for a type.
    pub fn headline(&self, named: &Named) -> Text {
        match (named.entry, named.key) {
            (Some(entry), _) => self.summary(entry).line,
            (None, Key::Type(name)) => Text::from("type ") + name,
            (None, Key::Term(name)) => match self.scope().assumed(name).flatten() {
                Some(ty) => Text::from(name) + " : " + self.printer().partial(ty),
                None => name.into(),
            },
        }
    }

    /// What an item asks to be typed, if it parses, and whether it asks for coercions.
    pub fn subject(&self, script: &Script, index: usize) -> Option<(Judgement, bool)> {
        let (source, item) = (&script.source, script.items[index]);
        let (command, rest) = items::innermost_command_at(&source.text, item);
        let mut parser = Parser::new(&source.text, rest, self.scope());
        if let Some(name) = command {
            let command = commands::find(name).ok().filter(|it| it.takes == Takes::Term)?;
            return Some((parser.typed(Parser::judgement).ok()?, command.name == "coerce"));
        }
        match parser.typed(Parser::item).ok()? {
            Item::Term(judgement) => Some((judgement, false)),
            Item::Definition(defined) => {
                let earlier = self.reading.signatures.get(&defined.name);
                let ty =
                    defined.signature.or(earlier.map(|it| it.placed(source, defined.name_span)));
                Some((
                    Judgement { context: Vec::new(), term: defined.body, ty },
                    defined.is_coerced,
                ))
            }
            _ => None,
        }
    }
}
