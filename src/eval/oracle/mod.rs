//! The evaluator against the paper's reduction, which is slow and plainly right. The property
//! tests and the fuzz target `evaluator` share this.

pub mod generate;
pub mod terms;

use self::generate::{Case, GENERATORS};
use super::fit::fits;
use super::registers::{Register, Registers};
use super::{Tuning, evaluate};
use crate::base::choices::Choices;
use crate::base::guard::guarded;
use crate::calculus::Term;
use crate::calculus::reduction::Strategy;

const MOST_STEPS: u64 = 400;
const MOST_NODES: u32 = 3000;

/// From one that spills every variable and collects as often as it can, to the one that is used.
fn tunings() -> impl Iterator<Item = Tuning> {
    let few = [0, 1, 3].map(|count| Registers::below(Register(count)));
    // A slice of 0 leaves no fuel for a template, so that the instructions do all the work.
    let paces = [(0, 1), (2, 1), (5, 16), (Tuning::FAST.slice, Tuning::FAST.nursery)];
    few.into_iter().chain([Tuning::FAST.registers]).flat_map(move |registers| {
        paces.map(|(slice, nursery)| Tuning { registers, slice, nursery })
    })
}

/// The normal form, if normal order soon finds one.
fn reduced(t: &Term) -> Option<Term> {
    let mut reduct = t.clone();
    for _ in 0..MOST_STEPS {
        if reduct.is_normal() {
            return Some(reduct.expand());
        } else if reduct.size_hint() > MOST_NODES {
            break;
        }
        reduct = reduct.run(Strategy::Normal, 1).0;
    }
    None
}

/// Panics unless every tuning gives the normal form of normal order, with the type and without.
/// Gives whether there was one to compare with.
pub fn compare(Case { term, ty }: &Case) -> bool {
    let compared = guarded(|| {
        let expected = reduced(term)?;
        for tuning in tunings() {
            let normal = evaluate(term, None, 100 * MOST_STEPS, tuning);
            assert_eq!(normal, expected, "without its type, under {tuning:?}");
            if let Some(ty) = ty {
                let value = evaluate(term, Some(ty), 100 * MOST_STEPS, tuning);
                assert_eq!(value.expand(), expected, "with its type, under {tuning:?}");
                assert!(fits(&value, ty), "{value:?} is taken not to fit its type");
            }
        }
        Some(())
    });
    compared.unwrap_or_else(|error| panic!("{term:?}: {}", error.message)).is_some()
}

/// Compares the case that these numbers choose, from any generator.
pub fn fuzz(choices: Vec<u16>) -> bool {
    let mut choices = Choices::new(choices);
    compare(&choices.of(&GENERATORS)(&mut choices))
}
