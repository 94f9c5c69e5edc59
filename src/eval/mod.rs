//! Fast evaluation: call by need on a register machine, and read-back of the result as a term.
//!
//! ```text
//! Term ──lower──▶ Expr ──emit──▶ Code ──machine──▶ Value ──read_back──▶ Term
//! ```
//!
//! The machine knows nothing of marks or types, so it serves untyped terms too. It still profits
//! from linearity, by finding out as it runs which values have a single owner: see [`value`].
//!
//! [`value`]: mod@value

mod code;
mod compile;
mod emit;
mod expr;
mod heap;
mod literal;
mod lower;
mod machine;
mod memory;
mod read_back;
mod registers;
mod scope;
mod shape;
mod spill;
#[cfg(test)]
mod tests;
mod value;

use self::code::Conditions;
use self::machine::Machine;
use self::memory::Pace;
use crate::base::{Limit, guard};
use crate::calculus::{Term, Type};

/// The βδ-normal form of any term that has one, as a pure term without marks.
pub fn normal_form(t: &Term) -> Term {
    evaluate(t, None, guard::limit(Limit::EvalSteps), Pace::USUAL)
}

/// The normal form of a term of type `ty`, with its numerals and words folded into literals and
/// its pairs marked as such, wherever the type shows them.
pub fn value(t: &Term, ty: &Type) -> Term {
    evaluate(t, Some(ty), u64::MAX, Pace::USUAL)
}

fn evaluate(t: &Term, ty: Option<&Type>, most_steps: u64, pace: Pace) -> Term {
    let decided = t.is_closed() && ty.is_some_and(shape::takes_no_boolean);
    let conditions = if decided { Conditions::Decided } else { Conditions::MayStick };
    let (program, root) = compile::compile(t, conditions);
    read_back::read_back(Machine::new(&program, most_steps, pace), root, ty)
}
