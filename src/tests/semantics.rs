//! The paper's theorems, on random terms.

use super::{generate, holds, holds_in, top_down, typing};
use crate::base::Name;
use crate::calculus::occurrences::{no, size};
use crate::calculus::reduction::Strategy;
use crate::calculus::stratified::vect;
use crate::calculus::{Term, Var};
use crate::eval;
use crate::kb::{Configuration, Program, decide, measured};

/// Lemma 7.
#[test]
fn substitution_bounds_the_vector() {
    // Nothing is substituted in a term without x.
    holds_in(200, 1000, (generate::untyped(), generate::untyped()), |_, (t, u)| {
        let x = Var::named(Name::new("x"));
        let (r, substituted) = (u128::from(no(x, &t)), vect(&t.substitute(x, &u)));
        let (a, b) = (vect(&t), vect(&u));
        let bounds = a.entries(3).zip(b.entries(3)).map(|(a, b)| a + r * b);
        assert!(substituted.entries(3).zip(bounds).all(|(count, bound)| count <= bound));
        r > 0
    });
}

#[test]
fn folded_names_count_as_their_pure_terms() {
    holds(200, generate::terms(), |scope, text| {
        let Some(typing) = typing(scope, &text) else { return false };
        let (folded, pure) = (typing.term(), typing.term().expand());
        assert_eq!((vect(folded), size(folded)), (vect(&pure), size(&pure)));
        assert!(vect(folded).depth() <= typing.depth());
        assert!(folded.redexes().eq(pure.redexes()));
        true
    });
}

/// Theorem 4.
#[test]
fn every_strategy_and_the_evaluator_reach_one_normal_form() {
    holds(300, generate::terms(), |scope, text| {
        let Some(typing) = typing(scope, &text) else { return false };
        let normal = eval::normal_form(typing.term());
        for strategy in Strategy::ALL {
            assert_eq!(typing.term().run(strategy, usize::MAX).0.expand(), normal, "{strategy:?}");
        }
        !typing.term().is_normal()
    });
}

/// So the check that a value fits its type refuses no right one.
#[test]
fn the_value_of_any_derivation_fits_its_type() {
    holds(2000, top_down::derivations(), |_, derivation| {
        let value = eval::value(&derivation.term(), derivation.ty()).unwrap();
        value.size_hint() > 2
    });
}

#[test]
fn a_run_takes_the_steps_that_its_strategy_names() {
    holds(150, generate::terms(), |scope, text| {
        let Some(typing) = typing(scope, &text) else { return false };
        for strategy in Strategy::ALL {
            let step = |term: &Term| Some(term.reduce(&term.next_redex(strategy)?));
            let last =
                std::iter::successors(Some(typing.term().clone()), step).take(21).last().unwrap();
            assert_eq!(typing.term().run(strategy, 20).0.expand(), last.expand(), "{strategy:?}");
        }
        assert_eq!(typing.term().next_redex(Strategy::Normal), typing.term().redexes().next());
        !typing.term().is_normal()
    });
}

/// Theorems 5 and 6, and the lemmas on T(M).
#[test]
fn the_machine_agrees_within_its_bound() {
    holds(300, generate::programs(), |scope, text| {
        let Some(typing) = typing(scope, &text) else { return false };
        let (Some(accepts), visited) = decide(Configuration::initial(typing.term()), 20_000) else {
            return false;
        };
        assert_eq!(typing.term().run(Strategy::Normal, usize::MAX).0, Term::boolean(accepts));
        assert_eq!(eval::value(typing.term(), typing.ty()).unwrap(), Term::boolean(accepts));
        let measured = measured(&Program::new(typing.term().clone(), typing.depth()));
        assert_eq!((measured.broken, measured.whole.value), (None, accepts));
        assert!(measured.whole.configurations >= visited.into());
        true
    });
}
