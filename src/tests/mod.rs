//! Seeded properties that span several rooms.

mod assertions;
mod bounded;
mod completeness;
mod complexity;
mod derivations;
mod functions;
mod generate;
mod matching;
mod meaning;
mod moves;
mod printing;
mod programs;
mod proofs;
mod semantics;
mod top_down;

use std::rc::Rc;

use proptest::strategy::Strategy;

use crate::base::guard::Unattended;
use crate::base::host::with_deep_stack;
use crate::base::{self, Source};
use crate::certify::Theorem;
use crate::encode;
use crate::expr::{Judgement, Statement};
use crate::infer::{Effort, TypeError, infer};
use crate::program::{Reader, Scope};
use crate::prove::Proof;
use crate::session::{NoFiles, Session};

/// Runs `property` on the same values each time, with the prelude in scope. It says whether the
/// value was of any use, and most must be.
fn holds<S: Strategy>(cases: u32, values: S, property: impl Fn(&Scope, S::Value) -> bool) {
    holds_in(cases / 2 + 1, cases, values, property);
}

/// The same, where at least this many values must be of use.
fn holds_in<S: Strategy>(
    least: u32,
    cases: u32,
    values: S,
    property: impl Fn(&Scope, S::Value) -> bool,
) {
    with_prelude(|scope| {
        base::property::holds(2011, least, cases, values, |value| property(scope, value));
    });
}

fn with_prelude(test: impl FnOnce(&Scope)) {
    with_deep_stack(|| {
        let mut session = Session::new(Rc::new(NoFiles), Rc::new(Unattended));
        session.load_prelude().unwrap();
        test(session.scope());
    });
}

fn parse(scope: &Scope, text: &str) -> Judgement {
    let parsed = Reader::of(text, scope).judgement().and_then(|it| encode::judgement(&it, scope));
    parsed.unwrap_or_else(|error| panic!("{text}: {}", error.message))
}

/// A term may have no type, but the kernel must never refuse one that inference finds.
fn typing(scope: &Scope, text: &str) -> Option<Theorem> {
    match infer(&parse(scope, text), Effort::Search).map_err(|untypable| untypable.error) {
        Err(error @ (TypeError::Refused(_) | TypeError::Strayed(_))) => panic!("{text}: {error:?}"),
        outcome => outcome.ok()?.theorem(),
    }
}

/// The proof that `:prove` opens.
fn proof(scope: &Scope, claim: &str) -> Proof {
    let claim = Rc::new(source(claim));
    let Statement { context, term, ty } =
        Reader::of(&claim.text, scope).typed().statement().unwrap();
    let parsed = Statement { context, term: term.map(|it| encode::term(&it, scope).unwrap()), ty };
    Proof::new(&parsed, scope, (claim.clone(), claim.whole())).unwrap()
}

fn source(text: impl Into<String>) -> Source {
    Source::new("test", text)
}
