//! The evaluator against the paper's reduction, which is slow and plainly right.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::base::Name;
use crate::base::guard::guarded;
use crate::calculus::reduction::Strategy as Order;
use crate::calculus::{Constant, Definition, TermKind, Var};

/// Collects at every chance.
const FRANTIC: Pace = Pace { slice: 1, nursery: 1 };

/// Untyped terms, rich in redexes. A loose index stands for whatever is in scope.
fn terms() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        12 => (0..5u32).prop_map(Term::bound),
        3 => any::<bool>().prop_map(Term::boolean),
        1 => (0..20u32).prop_map(|n| Term::constant(Constant::Numeral(n))),
        1 => prop::collection::vec(any::<bool>(), 0..4)
            .prop_map(|letters| Term::constant(Constant::Word(letters.into()))),
    ];
    let term = leaf.prop_recursive(8, 96, 2, |t| {
        prop_oneof![
            3 => t.clone().prop_map(|body| Term::lam("x", body)),
            4 => [t.clone(), t.clone()].prop_map(|[t, u]| Term::app(t, u)),
            4 => [t.clone(), t.clone()].prop_map(|[t, u]| Term::app(Term::lam("y", t), u)),
            2 => [t.clone(), t.clone(), t.clone()].prop_map(|[t, u, v]| Term::conditional(t, u, v)),
            1 => t.prop_map(|body| define(Term::lam("z", closed(&body, 1)))),
        ]
    });
    term.prop_map(|t| Term::lam("a", closed(&t, 2)).instantiate(&free("b")))
        .prop_map(|t| t.map_loose(&mut |_, _| free("c")))
}

/// `t`, with its indices brought within the scope of `binders` more λs.
fn closed(t: &Term, binders: u32) -> Term {
    match t.kind() {
        TermKind::Bound(index) => Term::bound(index % binders),
        _ => t.map(|_, child| closed(child, binders + t.binders())),
    }
}

fn free(name: &str) -> Term {
    Term::free(Var::named(Name::new(name)))
}

fn define(body: Term) -> Term {
    Term::constant(Constant::Def(Definition::new(Name::new("d"), body)))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn normal_forms_are_those_of_normal_order(t in terms()) {
        let reduced = guarded(|| {
            let mut reduct = t.clone();
            for _ in 0..200 {
                reduct = reduct.run(Order::Normal, 1).0;
                if reduct.size_hint() > 2000 {
                    return None;
                }
            }
            reduct.is_normal().then(|| reduct.expand())
        });
        if let Some(expected) = reduced.unwrap() {
            for pace in [Pace::USUAL, FRANTIC] {
                prop_assert_eq!(&guarded(|| evaluate(&t, None, 100_000, pace)).unwrap(), &expected);
            }
        }
    }
}
