//! The objects of the paper's section 2: terms, types, and what is computed from them alone.

mod comparison;
pub mod constant;
pub mod occurrences;
pub mod reduction;
mod step;
pub mod stratified;
pub mod substitution;
pub mod system_f;
pub mod term;
pub mod types;
pub mod variable;

pub use constant::{Constant, Definition};
pub use term::{Binder, Mark, Term, TermKind};
pub use types::{Arrow, Arrows, PartialType, Type, TypeKind};
pub use variable::{DataId, Hint, Quantifier, Sugar, TypeVar, Var};
