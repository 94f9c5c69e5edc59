//! The stages, in their order.

use rustc_hash::FxHashSet;

use super::anatomy::Anatomy;
use super::elaborate::elaborate;
use super::error::{Searched, SkeletonError, TypeError, Untypable};
use super::levels::{self, Reading, Survey};
use super::limits::Budget;
use super::plan::{Fork, Plan};
use super::search::{self, Failure};
use super::tree::Tree;
use super::{Effort, Given, Problem, Solution, Typing, unfold};
use crate::base::guard;
use crate::certify::{Claim, certify};
use crate::explicit::rebuild;
use crate::expr::{Anchor, Hypothesis, Judgement};
use crate::program::Scope;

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
        let Failure { searched, plan } = match effort {
            Effort::AsWritten => Failure { searched: Searched::Nothing, plan: None },
            Effort::Search => match search::search(self) {
                Ok(solution) => return Ok(solution),
                Err(failure) => failure,
            },
        };
        let (error, plan) = match setback {
            Setback::Decoration(mut tree) => (levels::explain(self, &mut tree, effort), None),
            // The search has changed its own copy of the typing.
            Setback::Skeleton(error) => match plan.as_ref().map(|it| elaborate(self, it).0) {
                Some(Ok(mut tree)) => (levels::explain(self, &mut tree, effort), plan),
                _ => (TypeError::Skeleton(error), None),
            },
        };
        Err(Untypable { error, searched, plan })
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
pub(super) fn posed<T>(judgement: &Judgement, work: impl FnOnce(&Problem) -> T) -> T {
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
