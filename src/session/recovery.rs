//! How the check of a file goes on after a failed item, so that one mistake gives one error.
//!
//! A definition that fails keeps its name, and its type if that was written. Its users get a hole
//! of that type in its place, so they are checked, and prove nothing. Where a hole cannot stand,
//! a user's error is taken for an echo of the first, and is not reported.

use std::rc::Rc;

use super::commands::{Command, Role};
use super::env::{Failure, Key};
use super::{Call, Outcome, Purpose, Reply, Script, Session};
use crate::base::{ErrorKind, Name, Source, Span};
use crate::calculus::Pattern;
use crate::kernel::Derivation;
use crate::syntax::declared::{Declared, Kind};
use crate::syntax::lexer::{self, Token};
use crate::syntax::{Judgement, Parser, items};

impl Session {
    pub(super) fn recover(&mut self, script: &Script, index: usize, outcome: &mut Outcome) {
        let Err(error) = &outcome.result else { return };
        if error.kind == ErrorKind::Interrupted {
            return;
        }
        let (source, item) = (&script.source, script.items[index]);
        if error.kind != ErrorKind::Syntax && self.is_echo(source.slice(item)) {
            outcome.result = Ok(Reply::Skipped { skipped: true });
        }
        if let Some(env) = self.salvage.take() {
            self.advance(env);
        }
        // An item that passed a limit may pass it again here, and then its names are lost.
        _ = self.clone().guarded(|| self.keep_names(script, index));
    }

    /// Keeps the names of an item that has defined nothing.
    fn keep_names(&mut self, script: &Script, index: usize) {
        let (source, item) = (&script.source, script.items[index]);
        for declared @ Declared { kind, name, span } in script.declared(index) {
            let has_another =
                || self.scope().global(name).is_some() || script.defines_after(index, name);
            if kind == Kind::Signature && has_another() {
                continue;
            }
            let has_stand_in = matches!(kind, Kind::Definition | Kind::Signature);
            let earlier =
                self.reading.signatures.get(&name).map(|it| it.annotation.pattern.clone());
            self.reading.signatures.remove_mut(&name);
            let rest = Span::new(span.end()..item.end());
            let own = || Parser::new(&source.text, rest, self.scope()).declared_type();
            let ty = earlier.or_else(own).filter(|_| has_stand_in);
            self.keep(Key::of(declared), ty, has_stand_in, source, item);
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
        let is_known =
            |hole: Span| self.scope().assumed(lexer::name(source.slice(hole))).flatten().is_some();
        let ty = match judgement.term.holes().all(|hole| is_known(hole.span())) {
            true => Some(derivation.ty().pattern()),
            false => judgement.ty.as_ref().map(|it| it.pattern.clone()),
        };
        self.keep(Key::Term(name), ty, true, source, item);
    }

    fn keep(
        &mut self,
        key: Key,
        ty: Option<Pattern>,
        has_stand_in: bool,
        source: &Source,
        item: Span,
    ) {
        let mut env = self.env.clone();
        if let Key::Term(name) = key {
            env.scope.assume(name, ty.as_ref().map(generalised));
        }
        let doc = items::comment_above(&source.text, item.start());
        env.failures.insert(key, Rc::new(Failure { origin: self.origin(item), doc, has_stand_in }));
        self.advance(env);
    }

    /// Whether an item uses a failed name where no hole stands in for it.
    fn is_echo(&self, item: &str) -> bool {
        let (command, rest) = items::innermost_command(item);
        let takes_holes = matches!(command, None | Some("t" | "type" | "check"))
            && lexer::meaningful(rest).all(|(token, _)| token != Token::ColonEquals);
        self.failures_in(rest).any(|failure| !(takes_holes && failure.has_stand_in))
    }

    fn failures_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a Rc<Failure>> {
        let text = if self.env.failures.is_empty() { "" } else { text };
        let names = lexer::meaningful(text).filter(|(token, _)| *token == Token::Name);
        let keys = names.map(|(_, span)| lexer::name(&text[span.range()]));
        keys.flat_map(|name| [Key::Term(name), Key::Type(name)])
            .filter_map(|key| self.env.failures.get(&key))
    }

    /// Whether a command belongs to a proof that uses a failed name, and so cannot be judged.
    pub(super) fn passes_over(&mut self, command: &Command, call: Call) -> bool {
        if command.topic != "proving" && command.role != Role::Moves {
            return false;
        }
        let is_spoiled = command.name != "qed"
            && self.failures_in(call.source().slice(call.arguments)).next().is_some();
        if command.name == "prove" {
            self.reading.skips_proof = is_spoiled;
        } else if is_spoiled && !self.reading.skips_proof {
            self.reading.skips_proof = self.reading.explorers.drop_first_mut();
        }
        let skips = self.reading.skips_proof;
        if skips && matches!(command.name, "qed" | "done") {
            self.reading.skips_proof = false;
            self.keep_names(call.script, call.index);
        }
        skips
    }
}

/// As the type of a definition is.
fn generalised(ty: &Pattern) -> Pattern {
    let variables = ty.free_variables().into_iter().filter(|alpha| !alpha.is_wildcard());
    variables.rfold(ty.clone(), |ty, alpha| Pattern::forall(alpha, &ty))
}
