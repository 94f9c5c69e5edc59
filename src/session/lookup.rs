//! What an editor asks of a session: what a name means, and what an item is about.

use super::Session;
use super::commands::{self, Argument, Subject};
use super::env::{Entry, Failure, Key, Origin};
use super::script::Script;
use super::typing::Posed;
use crate::base::Name;
use crate::coerce::wants_coercions;
use crate::ml::Types;
use crate::print::Text;
use crate::program::{Defined, Item, Reader};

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
        let failed = self.env.failures.iter().map(|(&key, failure)| Named::failed(key, failure));
        self.env.visible().into_iter().map(|it| Named::defined(it)).chain(failed)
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

    /// Of the parts of an item, if it is a `fun` that parses.
    pub fn ml_types(&self, script: &Script, index: usize) -> Option<Types<'_>> {
        let (source, scope) = (&script.source, self.scope());
        let rest = commands::subject(&source.text, script.items[index]).rest;
        let Item::Fun(functions) = Reader::new(&source.text, rest, scope).typed().item().ok()?
        else {
            return None;
        };
        Some(Types::of_functions(&functions, |it| self.signature_of(it, source), scope))
    }

    /// What an item asks to be typed, if it parses.
    pub fn question(&self, script: &Script, index: usize) -> Option<Question> {
        let source = &script.source;
        let Subject { command, argument, rest, .. } =
            commands::subject(&source.text, script.items[index]);
        let mut reader = Reader::new(&source.text, rest, self.scope()).typed();
        let (judgement, is_coerced, definition) = match argument {
            // The term of a move means something only in its goal.
            _ if command.is_some_and(|it| it.needs_proof()) => return None,
            Some(Argument::Judgement | Argument::Claim) => (reader.judgement().ok()?, false, None),
            Some(Argument::Coerced) => (reader.judgement().ok()?, true, None),
            Some(_) => return None,
            None => match reader.item().ok()? {
                Item::Term(judgement) => {
                    let is_coerced = wants_coercions(&judgement.term);
                    (judgement, is_coerced, None)
                }
                Item::Definition(defined) => {
                    (self.claim_of(&defined, source), defined.is_coerced, Some(defined))
                }
                _ => return None,
            },
        };
        Some(Question { posed: self.posed(judgement).ok()?, is_coerced, definition })
    }
}

pub struct Question {
    pub posed: Posed,
    /// Whether it gets its coercions.
    pub is_coerced: bool,
    /// The item, if it is one.
    pub definition: Option<Defined>,
}
