//! The evaluator against the paper's reduction, which is slow and plainly right.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::base::guard::guarded;
use crate::calculus::reduction::Strategy as Order;
use crate::calculus::{TermKind, Type};
use crate::eval::registers::{Register, Registers};
use crate::eval::{Tuning, evaluate};

/// Spills most variables, and collects as often as it can.
const CRAMPED: Tuning = Tuning { registers: Registers::below(Register(1)), slice: 1, nursery: 1 };

/// Untyped terms, rich in redexes, with indices that take no heed of scope.
fn terms() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        12 => (0..5u32).prop_map(Term::bound),
        3 => any::<bool>().prop_map(Term::boolean),
        1 => (0..20u32).prop_map(numeral),
        1 => "[01]{0,3}".prop_map(|letters| word(&letters)),
    ];
    leaf.prop_recursive(8, 96, 2, |t| {
        prop_oneof![
            3 => t.clone().prop_map(|body| Term::lam("x", body)),
            4 => [t.clone(), t.clone()].prop_map(|[t, u]| Term::app(t, u)),
            4 => [t.clone(), t.clone()].prop_map(|[t, u]| Term::app(Term::lam("y", t), u)),
            2 => [t.clone(), t.clone(), t.clone()].prop_map(|[t, u, v]| Term::conditional(t, u, v)),
            1 => t.prop_map(|body| define(Term::lam("z", in_scope(&body, 1)))),
        ]
    })
}

/// `t`, with its indices brought within the scope of `binders` more λs.
fn in_scope(t: &Term, binders: u32) -> Term {
    match t.kind() {
        TermKind::Bound(index) => Term::bound(index % binders),
        _ => t.map(|_, child| in_scope(child, binders + t.binders())),
    }
}

/// A term of type Bool that follows the shape of `t`. Every variable in scope is a function on
/// booleans or a boolean, as `is_function` says, innermost first.
fn boolean(t: &Term, is_function: &[bool]) -> Term {
    let here = |t| boolean(t, is_function);
    let under = |t, binds| Term::lam("x", boolean(t, &[&[binds], is_function].concat()));
    let variable = |wanted, choice: u32| {
        let indices = (0..).zip(is_function).filter(|&(_, &own)| own == wanted);
        indices.cycle().nth(choice as usize).map(|(index, _)| Term::bound(index))
    };
    match t.kind() {
        TermKind::Bound(choice) => variable(false, *choice).unwrap_or(no()),
        TermKind::Lam(_, body) => here(body),
        TermKind::App(t, u, _) => match (t.kind(), u.kind()) {
            (TermKind::Lam(_, t), TermKind::Lam(_, u)) => app!(under(t, true), under(u, false)),
            (TermKind::Lam(_, t), _) => app!(under(t, false), here(u)),
            (TermKind::Const(Constant::Numeral(_), _), _) => app!(t, under(u, false), here(u)),
            (TermKind::Bound(choice), _) => app!(variable(true, *choice).unwrap_or(not()), here(u)),
            _ => Term::conditional(here(t), app!(not(), here(u)), here(u)),
        },
        TermKind::If(..) | TermKind::Bool(_) => t.map(|_, part| boolean(part, is_function)),
        TermKind::Free(_) | TermKind::Const(..) => yes(),
    }
}

/// Enough for a closure to be copied as a block, and too many for one table.
const INPUTS: u32 = 9;

/// Nests of `if`s on the variables of [`INPUTS`] λs, with some of their parts named by `let`.
fn circuits() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        6 => (0..INPUTS).prop_map(Term::bound),
        1 => any::<bool>().prop_map(Term::boolean),
    ];
    leaf.prop_recursive(5, 40, 3, |t| {
        prop_oneof![
            2 => [t.clone(), t.clone(), t.clone()].prop_map(|[t, u, v]| Term::conditional(t, u, v)),
            1 => [t.clone(), t].prop_map(|[t, u]| Term::app(Term::lam("y", t), u)),
        ]
    })
}

/// A boolean that reaches its user as a thunk, or as it is.
fn input(value: bool, is_thunk: bool) -> Term {
    let value = Term::boolean(value);
    if is_thunk { app!(numeral(1), lam!(b => b), value) } else { value }
}

/// The normal form, if normal order soon finds one.
fn reduced(t: &Term) -> Option<Term> {
    let mut reduct = t.clone();
    for _ in 0..300 {
        reduct = reduct.run(Order::Normal, 1).0;
        if reduct.size_hint() > 2000 {
            return None;
        }
    }
    reduct.is_normal().then(|| reduct.expand())
}

fn agrees(t: &Term, ty: Option<&Type>) -> Result<(), TestCaseError> {
    let Some(expected) = guarded(|| reduced(t)).unwrap() else {
        return Err(TestCaseError::reject("normal order found no normal form"));
    };
    for tuning in [Tuning::FAST, CRAMPED] {
        prop_assert_eq!(&guarded(|| evaluate(t, ty, 100_000, tuning)).unwrap(), &expected);
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        max_global_rejects: 300,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn untyped_terms_have_the_normal_form_of_normal_order(t in terms()) {
        agrees(&Term::lam("a", in_scope(&t, 2)).instantiate(&free("b")), None)?;
    }

    #[test]
    fn programs_have_the_value_of_normal_order(t in terms()) {
        agrees(&boolean(&t, &[]), Some(&Type::boolean()))?;
    }

    #[test]
    fn tables_have_the_value_of_their_ifs(
        circuit in circuits(),
        inputs in [(any::<bool>(), prop::bool::weighted(0.1)); INPUTS as usize],
    ) {
        // Each λ is reached through a call, so that its variable is left in a register.
        let function = (0..INPUTS).fold(circuit, |body, _| app!(numeral(1), Term::lam("x", body)));
        let arguments = inputs.map(|(value, is_thunk)| input(value, is_thunk));
        agrees(&arguments.into_iter().fold(function, Term::app), Some(&Type::boolean()))?;
    }
}
