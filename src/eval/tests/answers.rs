//! What comes back, for each kind of term and type.

use super::*;
use crate::base::guard::guarded;
use crate::calculus::{Hint, Sugar, TermKind};
use crate::eval::{normal_form, value};

#[track_caller]
fn check(t: &Term, ty: &Type, expected: &Term) {
    assert_eq!(&guarded(|| value(t, ty)).flatten().unwrap(), expected);
}

fn hint(t: &Term) -> Hint {
    let TermKind::Lam(binder, _) = t.kind() else { panic!("{t:?} is no λ") };
    assert_eq!(binder.mark, None);
    binder.hint
}

#[test]
fn stuck_terms_keep_their_shape() {
    let redex = |t: Term| app!(lam!(z => z), t);
    let stuck = |part: &dyn Fn(Term) -> Term| {
        let choice = |condition| Term::conditional(condition, part(free("a")), part(free("b")));
        let x = || part(free("x"));
        app!(yes(), x(), choice(lam!(y => part(y))), choice(choice(x())), app!(choice(x()), x()))
    };
    assert_eq!(guarded(|| normal_form(&stuck(&redex))).unwrap(), stuck(&|t| t));
}

#[test]
fn binders_keep_their_names() {
    let t = guarded(|| normal_form(&app!(lam!(first second => first), yes()))).unwrap();
    assert_eq!(hint(&t), "second".into());
    assert_eq!(hint(&guarded(|| normal_form(&numeral(40))).unwrap()), "f".into());
}

#[test]
fn an_argument_that_is_not_needed_is_not_evaluated() {
    let twice =
        lam!(x => Term::conditional(free("c"), no(), Term::conditional(no(), app!(x, x), yes())));
    let expected = Term::conditional(free("c"), no(), yes());
    assert_eq!(guarded(|| normal_form(&app!(twice, omega()))).unwrap(), expected);
}

#[test]
fn literals_unroll_to_themselves() {
    for n in [0, 1, 15, 16, 17, 255, 256, 257, 4097, 200_000] {
        check(&app!(succ(), numeral(n)), &Type::church(1), &numeral(n + 1));
    }
    let long = "011".repeat(50_000);
    let cons = lam!(w f0 f1 x => app!(f1, app!(w, f0, f1, x)));
    check(&app!(cons, word(&long)), &Type::church(2), &word(&format!("1{long}")));
}

#[test]
fn a_literal_is_unrolled_no_further_than_it_is_read() {
    let huge = numeral(4_000_000_000);
    check(&app!(huge, lam!(b => no()), yes()), &Type::boolean(), &no());
    check(&app!(lam!(x => x), huge), &Type::church(1), &huge);
}

#[test]
fn a_numeral_applies_a_test_as_often_as_it_says() {
    let xor = define(lam!(a b => Term::conditional(b, app!(not(), a), a)));
    for flip in [not(), app!(xor, yes()), app!(xor, app!(numeral(1), not(), no()))] {
        for n in [0, 1, 2, 1023, 1024, 1025, 1026, 5001] {
            check(&app!(numeral(n), flip, yes()), &Type::boolean(), &Term::boolean(n % 2 == 0));
        }
    }
}

#[test]
fn a_numeral_among_the_letters_of_a_word_repeats_its_own() {
    let t = lam!(f0 f1 x => app!(f0, app!(numeral(3), f1, app!(numeral(2), f0, app!(f1, x)))));
    check(&t, &Type::church(2), &word("0111001"));
}

#[test]
fn a_constructor_alone_is_a_literal_of_length_one() {
    check(&lam!(f => f), &Type::church(1), &numeral(1));
    check(&lam!(f0 f1 => f0), &Type::church(2), &word("0"));
}

#[test]
fn paragraphs_are_ignored() {
    let step = linear(Type::bound(0).para(1), Type::bound(0).para(1));
    let body = Type::arrow(Arrow::Bang, step.para(2), step);
    let ty = Type::quantified(Name::new("a"), body).para(3);
    check(&app!(mult(), numeral(6), numeral(7)), &ty, &numeral(42));
}

#[test]
fn data_that_is_stuck_on_a_variable_is_spelled_out() {
    let expected = lam!(f x => app!(f, app!(f, app!(free("n"), f, x))));
    check(&app!(succ(), app!(succ(), free("n"))), &Type::church(1), &expected);
    let short = lam!(f => app!(free("n"), f));
    check(&short, &Type::church(1), &short);
}

#[test]
fn pairs_are_marked_and_read_by_their_parts() {
    let ty = Type::tensor(Type::boolean(), Type::church(1));
    let t = lam!(k => app!(k, app!(not(), no()), app!(succ(), numeral(2))));
    let pair = guarded(|| value(&t, &ty)).flatten().unwrap();
    assert_eq!(pair, lam!(k => app!(k, yes(), numeral(3))));
    assert_eq!(hint(&pair).sugar, Sugar::Pair);

    let stuck = lam!(k => app!(free("p"), yes(), k));
    assert_eq!(hint(&guarded(|| value(&stuck, &ty)).flatten().unwrap()).sugar, Sugar::None);
}

#[test]
fn the_elements_of_a_list_are_folded() {
    let step = linear(Type::bound(0), Type::bound(0));
    let list = Type::arrow(Arrow::Bang, linear(Type::church(1), step.clone()), step.para(1));
    let of = |a: Term, b: Term| lam!(c x => app!(c, a, app!(c, b, x)));
    let t = of(lam!(f => f), app!(succ(), numeral(1)));
    check(&t, &Type::quantified(Name::new("r"), list), &of(numeral(1), numeral(2)));
}

#[test]
fn a_function_of_a_boolean_keeps_its_conditions_nested() {
    let negated = |b| Term::conditional(b, no(), yes());
    let t = lam!(b => app!(not(), app!(not(), b)));
    check(&t, &linear(Type::boolean(), Type::boolean()), &lam!(b => negated(negated(b))));
}
