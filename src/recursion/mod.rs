//! A `fun` as a program without recursion, which is then typed like any other.
//!
//! ```text
//! clauses → ML types → one system → a fold → its uses made again → coercions
//!                    ↘ bounds → a loop that lowers its data
//! ```
//!
//! [`system`] joins the functions that call one another, and [`fold`] writes that as an `iterate`,
//! in each way that might have a type. If none has, [`bounded`] is the last resort, as it is for `:=`.
//! A function whose term lacks its general type is [made again](remake) at each use. None of this is
//! trusted for types, and all of it is for values, so it is tested against the interpreter.

mod bounded;
mod calls;
mod define;
mod equality;
mod fold;
mod last_resort;
mod refusal;
mod remake;
mod request;
mod system;
mod translate;

pub use bounded::takes_functions;
pub use define::{Defined, define};
pub use last_resort::by_rule;
pub use remake::takes_a_function;

use crate::base::{Diagnostic, Name};
use crate::calculus::PartialType;
use crate::encode::{self, Lemmas};
use crate::expr::{Expr, Judgement};
use crate::program::{Def, Program, Scope};

/// When the functions that a `fun` is given are written into a copy of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filling {
    /// Where it has no type without them.
    IfNeeded,
    Always,
}

/// A `fun`, or else `==`, at a type.
#[derive(PartialEq)]
struct Instance {
    def: Option<Def>,
    ty: PartialType,
    /// It tells apart two data types that have one encoding.
    name: String,
}

/// A helper, or else the reason that it has no bounds, if those were looked for.
type Made = Result<Def, Option<Diagnostic>>;

/// It lives as long as one item, so that each helper is made once.
struct Translator<'a> {
    lemmas: Lemmas<'a>,
    /// Each that was asked for, with its definition if it has a type.
    instances: Vec<(Instance, Made)>,
    names: Vec<Name>,
}

/// The program of a judgement, in which each `fun` that needs it is made again for its use.
pub fn remade(
    judgement: &Judgement<Program>,
    filling: Filling,
    scope: &Scope,
) -> Result<Program, Diagnostic> {
    let is_concerned = |it: &Program| {
        it.as_fun().is_some_and(|it| it.is_remade)
            || filling == Filling::Always && takes_a_function(it)
    };
    match judgement.term.nodes().any(is_concerned) {
        true => Translator::new(scope).remade(judgement, filling, false),
        false => Ok(judgement.term.clone()),
    }
}

/// The term that a program stands for, where nothing is said of its type.
pub fn encoded(program: Program, scope: &Scope) -> Result<Expr, Diagnostic> {
    let judgement = Judgement { context: Vec::new(), term: program, ty: None };
    encode::term(&remade(&judgement, Filling::IfNeeded, scope)?, scope)
}
