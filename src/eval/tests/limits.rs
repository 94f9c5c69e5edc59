//! Work and space: what is shared, what stays flat, and what is stopped.

use std::rc::Rc;
use std::time::Duration;

use super::*;
use crate::base::guard::{self, Monitor, Unattended, guarded};
use crate::base::{Diagnostic, ErrorKind, Limit, Limits};
use crate::eval::normal_form;

fn value(t: &Term, ty: &Type) -> Term {
    crate::eval::value(t, ty).unwrap()
}

fn within(limit: Limit, most: u64, work: impl FnOnce() -> Term) -> Result<Term, Diagnostic> {
    let mut limits = Limits::default();
    limits[limit] = most;
    guard::run(limits, Rc::new(Unattended), || Ok(work()))
}

#[track_caller]
fn passes(limit: Limit, most: u64, work: impl FnOnce() -> Term) {
    assert_eq!(within(limit, most, work).unwrap_err().message, limit.passed(most).message);
}

#[test]
fn each_limit_stops_what_passes_it() {
    passes(Limit::EvalSteps, 10_000, || normal_form(&omega()));
    passes(Limit::EvalSteps, 10_000, || normal_form(&app!(numeral(20_000), not(), yes())));
    passes(Limit::Nodes, 100, || normal_form(&numeral(50)));
    passes(Limit::Nesting, 100_000, || normal_form(&numeral(3_000_000_000)));
    passes(Limit::Numeral, 41, || value(&app!(mult(), numeral(6), numeral(7)), &Type::church(1)));
}

#[test]
fn the_stack_and_the_heap_both_count_as_memory() {
    let triple = lam!(x => app!(x, x, x));
    passes(Limit::Memory, 4, || normal_form(&app!(triple, triple)));
    let hoard = lam!(again kept => app!(again, again, lam!(k => app!(k, kept))));
    passes(Limit::Memory, 4, || normal_form(&app!(hoard, hoard, yes())));
}

#[test]
fn an_endless_evaluation_can_be_interrupted() {
    struct Impatient;
    impl Monitor for Impatient {
        fn poll(&self, _: Duration) -> bool {
            true
        }
    }
    let t = omega();
    let stopped = guard::run(Limits::default(), Rc::new(Impatient), || Ok(normal_form(&t)));
    assert_eq!(stopped.unwrap_err().kind, ErrorKind::Interrupted);
}

#[test]
fn a_thunk_is_evaluated_once_however_it_is_reached() {
    let both = |a: &Term, b: &Term| Term::conditional(a.clone(), b.clone(), no());
    let directly = lam!(b => both(&b, &b));
    let call_twice = lam!(h => both(&app!(h, yes()), &app!(h, no())));
    let through_a_closure = lam!(b => app!(call_twice, lam!(ignored => b)));
    for double in [directly, through_a_closure] {
        let t = app!(numeral(100), double, app!(not(), no()));
        assert_eq!(within(Limit::EvalSteps, 1000, || normal_form(&t)).unwrap(), yes());
    }
}

#[test]
fn a_part_of_a_pair_a_list_or_a_sum_is_evaluated_once() {
    type Shape = fn(&Term) -> Term;
    let shapes: [(Shape, Shape); 3] = [
        (|x| lam!(k => app!(k, no(), x)), |p| app!(p, lam!(a b => b))),
        (
            |x| lam!(c z => app!(c, yes(), app!(c, x, z))),
            |l| app!(l, lam!(a b => Term::conditional(a, b, no())), yes()),
        ),
        (|x| lam!(left right => app!(right, x)), |s| app!(s, not(), lam!(b => b))),
    ];
    for (holding, look) in shapes {
        let looks_twice = lam!(p => holding(&Term::conditional(look(&p), look(&p), no())));
        let t = look(&app!(numeral(100), looks_twice, holding(&yes())));
        assert_eq!(within(Limit::EvalSteps, 5000, || normal_form(&t)).unwrap(), yes());
    }
}

#[test]
fn a_search_of_all_words_runs_in_little_space() {
    let cons = lam!(b w f0 f1 x => app!(Term::conditional(b, f1, f0), app!(w, f0, f1, x)));
    let longer =
        lam!(rest p => app!(all(), lam!(b => app!(rest, lam!(w => app!(p, app!(cons, b, w)))))));
    let reads_all = lam!(w => app!(w, lam!(b => b), lam!(b => b), yes()));
    let t = app!(numeral(16), longer, lam!(p => app!(p, word(""))), reads_all);
    assert_eq!(within(Limit::Memory, 2, || value(&t, &Type::boolean())).unwrap(), yes());
}

#[test]
fn a_numeral_is_counted_in_little_space() {
    let t = app!(mult(), numeral(1000), numeral(1000));
    let product = within(Limit::Memory, 2, || value(&t, &Type::church(1)));
    assert_eq!(product.unwrap(), numeral(1_000_000));
}

#[test]
fn a_test_is_iterated_in_little_space() {
    let through_a_call = lam!(b => Term::conditional(b, app!(numeral(0), not(), no()), yes()));
    for flip in [not(), through_a_call] {
        let t = app!(numeral(1_000_001), flip, yes());
        assert_eq!(within(Limit::Memory, 2, || value(&t, &Type::boolean())).unwrap(), no());
    }
}

#[test]
fn a_chain_of_definitions_may_be_longer_than_any_term_is_deep() {
    let answer = guarded(|| {
        let not = not();
        let last = (0..150_001).fold(yes(), |before, _| define(app!(not, before)));
        value(&last, &Type::boolean())
    });
    assert_eq!(answer.unwrap(), no());
}

#[test]
fn thousands_of_variables_may_be_in_use_at_once() {
    const COUNT: u32 = 20_000;
    let same = guarded(|| {
        let uses = (0..COUNT).fold(yes(), |rest, index| Term::app(Term::bound(index), rest));
        let t = (0..COUNT).fold(uses, |body, _| Term::app(free("g"), Term::lam("x", body)));
        normal_form(&t) == t
    });
    assert!(same.unwrap());
}
