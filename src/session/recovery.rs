//! How the check of a file goes on after a failed item, so that one mistake gives one error.
//!
//! A definition that fails keeps its name, and its type if that was written. Its users get a hole
//! of that type in its place, so they are checked, and prove nothing. Where a hole cannot stand,
//! the use of that name gives an [echo](crate::base::Diagnostic::echo), which is not reported.

use std::rc::Rc;

use super::commands;
use super::env::{Failure, Key};
use super::{Outcome, Purpose, Reply, Script, Session};
use crate::base::{ErrorKind, Name, Source, Span};
use crate::calculus::PartialType;
use crate::expr::{Expr, ExprKind, Judgement};
use crate::kernel::Derivation;
use crate::program::Reader;
use crate::syntax::items;
use crate::syntax::parser::{Declared, Kind};

impl Session {
    pub(super) fn recover(&mut self, script: &Script, index: usize, outcome: &mut Outcome) {
        let Err(error) = &outcome.result else { return };
        if error.kind == ErrorKind::Interrupted {
            return;
        }
        if error.is_echo {
            outcome.result = Ok(Reply::Skipped { skipped: true });
        }
        if let Some(env) = self.salvage.take() {
            self.advance(env);
        }
        // An item that passed a limit may pass it again here, and then its names are lost.
        _ = self.clone().guarded(|| self.keep_names(script, index));
    }

    /// Keeps the names of an item that has defined nothing.
    pub(super) fn keep_names(&mut self, script: &Script, index: usize) {
        let (source, item) = (&script.source, script.items[index]);
        for declared @ Declared { kind, name, .. } in script.declared(index) {
            // An answer that is only a signature must not be taken from another file.
            let is_own = || {
                self.named(Key::Term(name)).is_some_and(|it| it.origin.home == self.reading.home)
            };
            let is_defined = || {
                self.scope().global(name).is_some() && (self.purpose != Purpose::Mark || is_own())
            };
            let has_another = || is_defined() || script.defines_after(index, name);
            if kind == Kind::Signature && has_another() {
                continue;
            }
            let has_type = matches!(kind, Kind::Definition | Kind::Signature);
            let earlier =
                self.reading.signatures.get(&name).map(|it| it.annotation.partial.clone());
            self.reading.signatures.remove_mut(&name);
            let rest = commands::subject(&source.text, item).rest;
            let own = || Reader::new(&source.text, rest, self.scope()).declared_type();
            let ty = earlier.or_else(own).filter(|_| has_type);
            self.keep(Key::of(declared), ty, source, item);
        }
    }

    /// Keeps the name of a definition that has a type, but a hole too.
    pub(super) fn keep_open(
        &mut self,
        name: Name,
        judgement: &Judgement,
        derivation: &Derivation,
        source: &Source,
        item: Span,
    ) {
        if self.purpose == Purpose::Use {
            return;
        }
        // What inference finds around a hole of no known type is only a guess.
        let is_known = |hole: &Expr| matches!(hole.kind(), ExprKind::Hole(it) if self.scope().assumed(it.name).flatten().is_some());
        let ty = match judgement.term.holes().all(is_known) {
            true => Some(derivation.ty().partial()),
            false => judgement.ty.as_ref().map(|it| it.partial.clone()),
        };
        self.keep(Key::Term(name), ty, source, item);
    }

    fn keep(&mut self, key: Key, ty: Option<PartialType>, source: &Source, item: Span) {
        let mut env = self.env.clone();
        match key {
            Key::Term(name) => env.scope.assume(name, ty.as_ref().map(PartialType::generalised)),
            Key::Type(name) => env.scope.assume_type(name),
        }
        let doc = items::comment_above(&source.text, item.start());
        env.failures.insert(key, Rc::new(Failure { origin: self.origin(item), doc }));
        self.advance(env);
    }
}
