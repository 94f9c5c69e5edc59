//! A `fun` as a program without recursion, which is then typed like any other.
//!
//! ```text
//! clauses → ML types → one system → a fold → its uses made again → coercions
//! ```
//!
//! [`system`] joins the functions that call one another, and [`fold`] writes that as an `iterate`,
//! in each way that might have a type. A function whose fold lacks its general type is
//! [made again](remake) at each use. None of this is trusted for types, and all of it is for
//! values, so it is tested against the interpreter.

mod define;
mod equality;
mod fold;
mod refusal;
mod remake;
mod system;
mod translate;

pub use define::{Defined, define};
pub use remake::{Filling, takes_a_function};

use translate::Translator;

use crate::base::Diagnostic;
use crate::encode;
use crate::expr::{Expr, Judgement};
use crate::program::{Kind, Program, Scope};

/// The program of a judgement, in which each `fun` that needs it is made again for its use.
pub fn remade(
    judgement: &Judgement<Program>,
    filling: Filling,
    scope: &Scope,
) -> Result<Program, Diagnostic> {
    let is_concerned = |it: &Program| {
        matches!(it.kind(), Kind::Def(def) if def.fun().is_some_and(|it| it.is_remade))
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
