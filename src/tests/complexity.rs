//! Sequential derivations, and the two machines that `:cost` runs, on random terms.

use std::cell::Cell;

use super::{generate, holds, holds_in, top_down, typing, with_prelude};
use crate::calculus::reduction::Strategy;
use crate::calculus::{Term, TermKind};
use crate::certify::{Theorem, is_sequential};
use crate::complexity::{Run, run};
use crate::infer::sequential;
use crate::kb::{self, Program, extent};

/// The λ and the `if` of a pure term, up to a depth. An `if` has its condition and its heavier branch.
fn weight(t: &Term, up_to: u32) -> u128 {
    match t.kind() {
        TermKind::Lam(x, body) => u128::from(x.mark.unwrap().depth <= up_to) + weight(body, up_to),
        TermKind::App(t, u, _) => weight(t, up_to) + weight(u, up_to),
        TermKind::If(parts, depth) => {
            let [m0, m1, m2] = parts.each_ref().map(|it| weight(it, up_to));
            u128::from(*depth <= up_to) + m0 + m1.max(m2)
        }
        _ => 0,
    }
}

fn weights(t: &Term, depth: u32) -> Vec<u128> {
    (0..=depth).map(|it| weight(t, it)).collect()
}

/// For each step of a program, the first weight that it changes. `None` if one does not lower that.
fn lowered_weights(program: &Theorem) -> Option<Vec<usize>> {
    let (mut term, mut lowered) = (program.term().expand(), Vec::new());
    while let Some(redex) = term.next_redex(Strategy::Normal) {
        let before = weights(&term, program.depth());
        term = term.reduce(&redex);
        let after = weights(&term, program.depth());
        lowered
            .push(before.iter().zip(&after).position(|(a, b)| a != b).filter(|_| after < before)?);
    }
    Some(lowered)
}

/// The argument of `theory/Sequential.v`. A step copies only what is deeper than itself, at most m
/// times, and that is a chain of subterms of the program, one for each shallower step.
#[test]
fn a_sequential_program_takes_no_more_steps_than_its_weights_allow() {
    let redone = Cell::new(0);
    holds(600, generate::programs(), |scope, text| {
        let Some(first) = typing(scope, &text) else { return false };
        let Ok(program) = sequential(first.derivation()) else { return false };
        redone.set(redone.get() + u32::from(!is_sequential(first.derivation())));
        let (pure, lowered) = (program.term().expand(), lowered_weights(&program).expect(&text));
        assert_eq!(pure, first.term().expand());
        assert_eq!(run(program.term()).steps, lowered.len() as u64, "{text}");
        let (m, mut shallower) = (u128::from(pure.size_hint()), 0);
        for (depth, weight) in weights(&pure, program.depth()).into_iter().enumerate() {
            let steps = lowered.iter().filter(|&&it| it <= depth).count() as u128;
            assert!(steps <= weight + m * weight * shallower * shallower, "{text}");
            shallower = steps;
        }
        !lowered.is_empty()
    });
    assert!(redone.get() >= 40, "only {} needed another derivation", redone.get());
}

#[test]
fn a_program_that_shares_may_gain_weight() {
    holds_in(10, 600, generate::programs(), |scope, text| {
        let Some(program) = typing(scope, &text) else { return false };
        let gains = lowered_weights(&program).is_none();
        assert!(!(gains && is_sequential(program.derivation())), "{text}");
        gains
    });
}

/// These have polymorphism and (§ e) in places where inference would not put them.
#[test]
fn any_derivation_becomes_sequential_or_says_what_it_shares() {
    holds_in(25, 4000, top_down::derivations(), |_, derivation| {
        match sequential(&derivation) {
            Ok(found) => {
                assert!(is_sequential(found.derivation()));
                assert_eq!(found.term().expand(), derivation.term().expand());
            }
            Err(mut sharing) => assert!(!sharing.needed().is_empty()),
        }
        !is_sequential(&derivation)
    });
}

#[test]
fn the_sequential_machine_takes_the_steps_of_normal_order_to_any_value() {
    let agrees = |term: &Term| {
        let steps = term.run(Strategy::Normal, usize::MAX).1.len() as u64;
        assert_eq!(run(term).steps, steps);
        assert_eq!(run(term), run(&term.expand()), "a name costs what its term does");
        steps > 0
    };
    holds(300, generate::terms(), |scope, text| {
        typing(scope, &text).is_some_and(|it| agrees(it.term()))
    });
    holds_in(200, 1000, top_down::derivations(), |_, derivation| agrees(&derivation.term()));
}

/// `theory/Examples.v` has the steps of the first three.
#[test]
fn the_sequential_machine_has_these_figures() {
    with_prelude(|scope| {
        for (text, steps, space) in [
            ("not T", 2, 1),
            ("2 not T", 6, 3),
            (r#"parity "101""#, 9, 5),
            ("T", 0, 0),
            (r"\f. f T F", 0, 2),
        ] {
            assert_eq!(run(typing(scope, text).unwrap().term()), Run { steps, space }, "{text}");
        }
    });
}

#[test]
fn the_time_of_the_alternating_machine_is_that_of_its_whole_tree() {
    holds_in(100, 600, generate::programs(), |scope, text| {
        let Some(program) = typing(scope, &text) else { return false };
        let whole = extent(&Program::new(program.term().clone(), program.depth()));
        assert_eq!(kb::time(program.term()), whole.time, "{text}");
        // `any` asks the same twice, so a subtree repeats.
        text.contains("any") || text.contains("xor")
    });
}
