//! Fast evaluation: call by need on a register machine, and read-back of the result as a term.
//!
//! ```text
//! Term ──compile──▶ Program ──machine──▶ Value ──read_back──▶ Term
//! ```
//!
//! The machine knows nothing of marks or types, so it serves untyped terms too. It still profits
//! from linearity, by finding out as it runs which [values](mod@value) have a single owner.
//! Start with [`code`], which says what the compiler and the machine have agreed on, and
//! [`fast_path`], which says what work is skipped and why it may be. Most of the time goes to
//! small closures, which are run from a [`template`] in place of their instructions.

mod address;
mod cells;
mod code;
mod compile;
mod fast_path;
mod fit;
mod heap;
mod letters;
mod machine;
#[cfg(any(test, fuzzing))]
pub mod oracle;
pub mod pieces;
mod read_back;
mod registers;
mod shape;
mod table;
mod template;
#[cfg(test)]
mod tests;
mod uses;
mod value;

use self::compile::Conditions;
use self::machine::Machine;
use self::registers::Registers;
use crate::base::{Diagnostic, Limit, guard};
use crate::calculus::{Term, Type};

/// The βδ-normal form of any term that has one, as a pure term without marks.
pub fn normal_form(t: &Term) -> Term {
    evaluate(t, None, guard::limit(Limit::EvalSteps), Tuning::FAST)
}

/// The normal form of a term of type `ty`, with its numerals and words folded into literals and
/// its pairs marked as such, wherever the type shows them. A long list is in [`pieces`].
pub fn value(t: &Term, ty: &Type) -> Result<Term, Diagnostic> {
    let normal = evaluate(t, Some(ty), u64::MAX, Tuning::FAST);
    if !fit::fits(&normal, ty) {
        return Err(Diagnostic::internal("the value that was computed does not fit its type"));
    }
    Ok(normal)
}

/// The sizes that change how an answer is reached, but never the answer.
#[derive(Clone, Copy, Debug)]
struct Tuning {
    /// Those that variables may be kept in.
    registers: Registers,
    /// How many instructions, or β steps of templates, the machine runs between two pauses.
    slice: usize,
    /// The fewest cells that it allocates between two collections.
    nursery: usize,
}

impl Tuning {
    /// While little is live, both spaces of the heap fit in a second-level cache.
    const FAST: Self = Self { registers: Registers::GENERAL, slice: 1024, nursery: 1 << 15 };
}

fn evaluate(t: &Term, ty: Option<&Type>, most_steps: u64, tuning: Tuning) -> Term {
    let decided = t.is_closed() && ty.is_some_and(shape::takes_no_boolean);
    let conditions = if decided { Conditions::Decided } else { Conditions::MayStick };
    let (program, root) = compile::compile(t, conditions, tuning.registers);
    read_back::read_back(Machine::new(&program, most_steps, tuning), root, ty)
}
