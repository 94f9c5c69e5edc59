//! Type inference for plain terms.
//!
//! Typability with polymorphism is undecidable, so each ∀ comes from something written: a
//! signature, an annotation, a Λ, a literal, a ⊗ or a `let`. Every § and every ⇒ is inferred.
//! Stage 1 ([`mod@elaborate`]) finds a System F typing, stage 2 ([`levels`]) decorates it, and stage
//! 3 ([`rebuild`](crate::explicit::rebuild())) has the kernel derive it. If the term fails as written, [`mod@search`] runs
//! the first two again in other ways. None of this is trusted: the gate compares the derivation
//! with the judgement.
//!
//! Decorating through constraints is the idea of Atassi, Baillot and Terui (2007). With the
//! modalities between a ∀ and its variable fixed, their linear programs become longest paths.

mod anatomy;
mod elaborate;
mod error;
mod explain;
mod levels;
mod limits;
mod open;
mod plan;
mod search;
mod sequential;
mod skeleton;
mod stages;
mod system_f;
mod tree;
mod unfold;

pub use anatomy::{Anatomy, Subterm};
pub use error::{TypeError, Untypable};
pub use explain::Explainer;
pub use levels::{Fit, Link};
pub use sequential::{Shared, sequential};
pub use stages::{PLACINGS, Placing, dissect, infer, survey};
pub use system_f::system_f_types;

use crate::calculus::TypeVar;
use crate::certify::Theorem;
use crate::explicit::{Declaration, Explicit};
use crate::expr::{Annotation, Expr, Hypothesis};
use crate::kernel::Derivation;

/// How hard inference tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// For those who ask many times, and can do without an answer.
    AsWritten,
    Search,
}

/// A term to be typed, which may stand anywhere in a derivation.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub context: &'a [Given],
    /// The type variables that are bound around the term, each with its binder's depth.
    pub type_variables: &'a [(TypeVar, u32)],
    pub term: &'a Expr,
    pub goal: Option<&'a Annotation>,
    /// The depth from which the term's type is seen.
    pub depth: u32,
    /// No node may be shallower than this.
    pub floor: u32,
    /// Whether each hole must be able to use every variable in its scope.
    pub holes_see_all: bool,
    /// Whether a solution, or the story of a failure, is to come with its [`Anatomy`].
    pub keeps_anatomy: bool,
}

/// A variable of the context, and the depth of its binder.
pub struct Given {
    pub hypothesis: Hypothesis,
    pub depth: u32,
}

/// What inference claims. The kernel has not seen it.
pub struct Solution {
    pub context: Vec<Declaration>,
    pub term: Explicit,
    /// The hole for each goal of the term, by its number.
    pub holes: Vec<Expr>,
    /// The type variables that stand for what nothing settled.
    pub unknowns: Vec<TypeVar>,
    /// Empty unless it was asked for.
    pub anatomy: Anatomy,
}

/// What the kernel derived from a solution.
pub enum Typing {
    Proved(Theorem),
    /// The term has holes, so nothing is proved yet.
    Open(Solution, Derivation),
}

impl Typing {
    pub fn derivation(&self) -> &Derivation {
        match self {
            Self::Proved(theorem) => theorem.derivation(),
            Self::Open(_, derivation) => derivation,
        }
    }

    pub fn theorem(self) -> Option<Theorem> {
        match self {
            Self::Proved(theorem) => Some(theorem),
            Self::Open(..) => None,
        }
    }
}
