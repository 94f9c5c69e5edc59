//! Which normal forms may be shown at a type.

use super::*;
use crate::base::ErrorKind;
use crate::base::guard::guarded;
use crate::calculus::TypeVar;
use crate::eval::value;

fn is_shown(t: &Term, ty: &Type) -> bool {
    let outcome = guarded(|| value(t, ty)).unwrap();
    outcome.inspect_err(|error| assert_eq!(error.kind, ErrorKind::Internal)).is_ok()
}

#[test]
fn a_value_that_does_not_fit_its_type_is_an_internal_error() {
    let (bool, nat, id) = (Type::boolean, || Type::church(1), || lam!(x => x));
    let [a, b] = ["a", "b"].map(|name| Type::var(TypeVar::named(Name::new(name))));
    let misfits = [
        (id(), bool().para(1)),
        (yes(), nat()),
        (yes(), a.clone()),
        (app!(yes(), no()), bool()),
        (Term::conditional(id(), yes(), no()), bool()),
        (lam!(f x => f), nat()),
        (lam!(f x => app!(f, yes())), nat()),
        (lam!(f x => app!(x, x)), nat()),
        (word("01"), nat()),
        (lam!(k => app!(k, id(), numeral(1))), Type::tensor(bool(), nat())),
        (lam!(k => app!(k, yes())), Type::tensor(bool(), nat())),
        (lam!(c z => app!(c, yes(), app!(c, id(), z))), Type::list(bool())),
        (lam!(x => Term::conditional(x, yes(), id())), linear(bool(), bool())),
        (lam!(x y => y), linear(a.clone(), linear(b, a))),
    ];
    for (t, ty) in misfits {
        assert!(!is_shown(&t, &ty), "{t:?}");
    }
}

#[test]
fn a_polymorphic_variable_may_give_anything() {
    let any = Type::quantified(Name::new("a"), Type::bound(0));
    assert!(is_shown(&lam!(x => x), &linear(any.clone(), Type::boolean())));
    assert!(is_shown(&lam!(x => app!(x, yes(), lam!(y => y))), &linear(any, Type::church(1))));
    let even = lam!(n => app!(n, not(), yes()));
    assert!(is_shown(&even, &linear(Type::church(1), Type::boolean().para(1))));
}
