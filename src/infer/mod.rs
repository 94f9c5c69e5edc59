//! Type inference for plain terms.
//!
//! Typability with polymorphism is undecidable, so each ∀ comes from something written: a
//! signature, an annotation, a Λ, a literal, a ⊗ or a `let`. Every § and every ⇒ is inferred.
//! Stage 1 ([`mod@elaborate`]) finds a System F typing, stage 2 ([`levels`]) decorates it, and stage
//! 3 ([`rebuild()`]) has the kernel derive it. If the term fails as written, [`mod@search`] runs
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
mod search;
mod skeleton;
mod tree;
mod unfold;

pub use anatomy::{Anatomy, Subterm, system_f_types};
pub use error::{TypeError, Untypable};
pub use explain::Explainer;
pub use levels::{Fit, Link, Survey};

use elaborate::{Fork, Plan, elaborate};
use error::{Searched, SkeletonError};
use levels::Reading;
use limits::Budget;
use rustc_hash::FxHashSet;
use tree::Tree;

use crate::base::guard;
use crate::calculus::TypeVar;
use crate::certify::{Claim, Theorem, certify};
use crate::explicit::{Declaration, Explicit, rebuild};
use crate::expr::{Anchor, Annotation, Expr, Hypothesis, Judgement};
use crate::kernel::Derivation;
use crate::program::Scope;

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

/// The stage at which a term fails as written.
enum Setback {
    Skeleton(Box<SkeletonError>),
    Decoration(Box<Tree>),
}

impl Problem<'_> {
    /// Stages 1 and 2.
    pub fn solve(&self, effort: Effort) -> Result<Solution, Untypable> {
        let setback = match self.as_written() {
            Ok(solution) => return Ok(solution),
            Err(setback) => setback,
        };
        // Decorations are not principal, so a definition may have types beside its own.
        if let Some(term) = &unfold::unsigned_definitions(self.term)
            && let Some(Ok(solution)) = guard::attempt(|| Problem { term, ..*self }.as_written())
        {
            return Ok(solution);
        }
        let searched = match effort {
            Effort::AsWritten => Searched::Nothing,
            Effort::Search => match search::search(self) {
                Ok(solution) => return Ok(solution),
                Err(searched) => searched,
            },
        };
        let error = match setback {
            Setback::Skeleton(error) => TypeError::Skeleton(error),
            Setback::Decoration(mut tree) => levels::explain(self, &mut tree, effort),
        };
        Err(Untypable { error, searched })
    }

    /// Try 1, with each Λ around its application, and else with each as far in as it goes.
    fn as_written(&self) -> Result<Solution, Setback> {
        let decorate = |tree: &mut Tree| {
            levels::decorate(self, tree, Reading::default(), &mut Budget::default()).ok()
        };
        let mut tree = elaborate(self, &Plan::default()).0.map_err(Setback::Skeleton)?;
        let late = || decorate(&mut elaborate(self, &Plan::LATE).0.ok()?);
        decorate(&mut tree).or_else(late).ok_or_else(|| Setback::Decoration(Box::new(tree)))
    }
}

pub fn infer(judgement: &Judgement, effort: Effort) -> Result<Typing, Untypable> {
    derived(judgement, |problem| problem.solve(effort))
}

/// Inference that also says what each subterm is.
pub fn dissect(judgement: &Judgement) -> Result<(Typing, Anatomy), Untypable> {
    let mut anatomy = Anatomy::default();
    let typing = derived(judgement, |problem| {
        let mut solution = Problem { keeps_anatomy: true, ..*problem }.solve(Effort::Search)?;
        anatomy = std::mem::take(&mut solution.anatomy);
        Ok(solution)
    })?;
    Ok((typing, anatomy))
}

/// Stage 3, on what `solve` finds.
fn derived(
    judgement: &Judgement,
    solve: impl FnOnce(&Problem) -> Result<Solution, Untypable>,
) -> Result<Typing, Untypable> {
    // Erasing first holds the term to the nesting limit before any work is done.
    let claim = Claim::written(&judgement.context, Some(&judgement.term), judgement.ty.as_ref());
    let solution = posed(judgement, solve)?;
    let derivation = rebuild(&solution.context, &solution.term).map_err(TypeError::Refused)?;
    if solution.holes.is_empty() {
        return Ok(Typing::Proved(certify(&claim, derivation).map_err(TypeError::Strayed)?));
    }
    claim.compare(&derivation).map_err(TypeError::Strayed)?;
    Ok(Typing::Open(solution, derivation))
}

/// Ways to place each Λ that leave room for a coercion under it, the likeliest first.
pub const PLACINGS: [Placing; 2] =
    [Placing(&[Fork::LateApplication]), Placing(&[Fork::Instantiate, Fork::Late])];

#[derive(Clone, Copy)]
pub struct Placing(&'static [Fork]);

/// Stages 1 and 2 where data may be lifted, but for what is `fixed`. `None` if stage 1 fails.
pub fn survey(
    judgement: &Judgement,
    Placing(habit): Placing,
    scope: &Scope,
    fixed: &FxHashSet<Anchor>,
) -> Option<Survey> {
    posed(judgement, |problem| {
        let mut tree = elaborate(problem, &Plan::habit(habit)).0.ok()?;
        Some(levels::survey(problem, &mut tree, scope, fixed))
    })
}

/// Gives `work` the problem of typing a judgement at the root of a derivation.
fn posed<T>(judgement: &Judgement, work: impl FnOnce(&Problem) -> T) -> T {
    let given = |hypothesis: &Hypothesis| Given { hypothesis: hypothesis.clone(), depth: 0 };
    work(&Problem {
        context: &judgement.context.iter().map(given).collect::<Vec<_>>(),
        type_variables: &[],
        term: &judgement.term,
        goal: judgement.ty.as_ref(),
        depth: 0,
        floor: 0,
        holes_see_all: false,
        keeps_anatomy: false,
    })
}

/// An empty table with room for a small term. Most are small, and growing would be much of their cost.
fn roomy<T>() -> Vec<T> {
    Vec::with_capacity(64)
}
