//! From a conflict to the story that an error tells.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::constraints::Constraints;
use super::decorated::Types;
use super::graph::Because;
use super::{Failure, Reading};
use crate::base::guard;
use crate::calculus::Type;
use crate::infer::error::{Agreement, Equation, Mismatch, Reason, Story, TypeError, Use};
use crate::infer::limits::Budget;
use crate::infer::tree::Tree;
use crate::infer::{Effort, Problem};

/// How many of a story's equations are left out in turn, in search of one that alone is to blame.
const MOST_RELAXED: usize = 4;

/// How many are left out together, if the term has other conflicts too.
const MOST_CONFLICTS: usize = 12;

/// A larger term's story may skip some of its links.
const MOST_NODES_RETOLD: usize = 5_000;

/// What is let go beside the equation that is blamed, so that the rest has a solution to show.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Leeway {
    Nothing,
    /// One equation of each other conflict.
    Equations,
    /// Those, and the depths that (⇒ e) asks for, which can conflict with no equation involved.
    Promotions,
}

/// Why a typing has no decoration as it is written. `decorate` has found that it has none.
pub fn explain(problem: &Problem, tree: &mut Tree, effort: Effort) -> TypeError {
    let is_small = (problem.term.size() as usize) < MOST_NODES_RETOLD;
    // Those who do not search show no story, so it need not be a good one.
    let is_shown = effort == Effort::Search;
    let mut tell = |shortcuts| solved(problem, tree, &[], Leeway::Nothing, shortcuts).err();
    let in_full =
        (is_small && is_shown).then(|| guard::attempt(|| tell(false))).flatten().flatten();
    let is_told_in_full = in_full.is_some();
    let (mut story, failure) = in_full.or_else(|| tell(true)).expect("it failed before");
    let suspects = suspects(&story, failure);
    let mut blame_any = |leeway| {
        let mut suspects = suspects.iter().take(MOST_RELAXED);
        suspects.any(|&suspect| blame(problem, tree, suspect, leeway, &mut story))
    };
    if is_shown && !blame_any(Leeway::Nothing) && is_told_in_full {
        guard::attempt(|| blame_any(Leeway::Equations) || blame_any(Leeway::Promotions));
    }
    match failure {
        Failure::Flags => TypeError::Duplication(story),
        Failure::Levels => TypeError::Levels(story),
    }
}

/// The solution of all the constraints but the `relaxed` equations.
fn solved<'a>(
    problem: &'a Problem,
    tree: &'a mut Tree,
    relaxed: &'a [Equation],
    leeway: Leeway,
    shortcuts: bool,
) -> Result<Constraints<'a>, (Box<Story>, Failure)> {
    let mut types = Types::new(&mut tree.skeletons);
    types.shortcuts = shortcuts;
    let mut constraints =
        Constraints::new(&tree.nodes, problem, Reading::default(), types, relaxed);
    let ty = constraints.judgement();
    if leeway == Leeway::Promotions {
        constraints.promotions.clear();
        // Without its flag, an application puts no floor under its argument.
        constraints.decorations.iter_mut().for_each(|it| it.flag = None);
    }
    let first = relaxed.first().and_then(|equation| constraints.sides.get(equation));
    let shown = first.map_or(vec![ty], |sides| sides.shown.into());
    match constraints.solve(shown, &mut Budget::default()) {
        Ok(()) => Ok(constraints),
        Err(conflict) => Err((Box::new(constraints.story(&conflict.chain)), conflict.failure)),
    }
}

fn equations(story: &Story) -> impl DoubleEndedIterator<Item = Equation> {
    story.reasons.iter().filter_map(|reason| match *reason {
        Reason::Equation(equation) => Some(equation),
        _ => None,
    })
}

/// The equations of a story that might be to blame, the likeliest first.
fn suspects(story: &Story, failure: Failure) -> Vec<Equation> {
    let mut equations: Vec<_> = equations(story).rev().collect();
    match failure {
        // A chain of flags ends at what forbids the ⇒. An annotation shows its own type, so it
        // says more to see where its ⊸ meets the ⇒.
        Failure::Flags => equations.sort_by_key(|it| matches!(it, Equation::Annotation { .. })),
        Failure::Levels => {
            equations.sort_by_key(|it| (Reverse(it.place().end()), it.place().start()));
        }
    }
    equations.dedup();
    equations
}

/// Gives the story its types, if the sides of `suspect` differ once it is left out.
fn blame(
    problem: &Problem,
    tree: &mut Tree,
    suspect: Equation,
    leeway: Leeway,
    story: &mut Story,
) -> bool {
    // Shortcuts would hide the equations of the other conflicts.
    let (most, shortcuts) =
        if leeway == Leeway::Nothing { (1, true) } else { (MOST_CONFLICTS, false) };
    let mut relaxed = vec![suspect];
    while relaxed.len() <= most {
        let (other, failure) = match solved(problem, tree, &relaxed, leeway, shortcuts) {
            Ok(mut constraints) => return constraints.illustrate(suspect, story),
            Err(conflict) => conflict,
        };
        let mut others = suspects(&other, failure);
        others.retain(|it| !relaxed.contains(it));
        // Were a second link of this story cut, the suspect's sides could agree.
        let next = others.iter().min_by_key(|it| story.reasons.contains(&Reason::Equation(**it)));
        let Some(&next) = next else { break };
        relaxed.push(next);
    }
    false
}

impl Constraints<'_> {
    /// The two sides of an equation in the solution, and the depth from which they are seen. That
    /// is no more than `deepest`, unless one of them is written.
    fn solved_sides(&mut self, equation: Equation, deepest: i64) -> Option<([Type; 2], i64)> {
        let (sides, types) = (self.sides.get(&equation)?, &mut self.types);
        let door = types.flags.arrow(sides.flag).depth();
        let levels = sides.shown.map(|ty| types.level(ty)).into_iter().chain([sides.depth + door]);
        let own = levels.map(|level| types.graph.value(level)).min()?;
        let is_written = matches!(equation, Equation::Annotation { .. });
        let depth = if is_written { own } else { own.min(deepest) };
        Some((sides.shown.map(|ty| types.solution(ty, depth)), depth))
    }

    /// Puts the solution's types in the story, if the sides of `equation` differ.
    fn illustrate(&mut self, equation: Equation, story: &mut Story) -> bool {
        let Some(([found, expected], depth)) = self.solved_sides(equation, i64::MAX) else {
            return false;
        };
        if found == expected {
            return false;
        }
        story.mismatch = Some(Mismatch { equation, found, expected, depth: depth as u32 });
        let link = |equation| {
            let ([_, ty], _) = self.solved_sides(equation, depth)?;
            Some(Agreement { equation, ty })
        };
        story.agreements = equations(story).filter_map(link).collect();
        story.anatomy = self.anatomy();
        true
    }

    fn story(&self, chain: &[Because]) -> Story {
        let reasons = chain.iter().map(|why| self.reasons[why.0 as usize]);
        let mut reasons: Vec<_> = reasons.filter(|it| *it != Reason::Structure).collect();
        // A type that is read as data is told of as any other annotation is.
        let annotated = |reason: &Reason| match *reason {
            Reason::Equation(Equation::Annotation { annotation, .. }) => {
                Some((annotation, *reason))
            }
            _ => None,
        };
        let annotations: FxHashMap<_, _> = reasons.iter().filter_map(annotated).collect();
        for reason in &mut reasons {
            if let Reason::Data(annotation) = *reason {
                *reason = annotations.get(&annotation).copied().unwrap_or(*reason);
            }
        }
        reasons.dedup();
        // Then the conflict is among the § that a written ∀ has fixed for its variable.
        if reasons.is_empty() {
            let term = self.problem.term.span();
            let annotation = self.problem.goal.map_or(term, |goal| goal.span);
            reasons.push(Reason::Equation(Equation::Annotation { term, annotation }));
        }
        let uses = reasons.iter().filter_map(|reason| match *reason {
            Reason::Promoted { used, .. } | Reason::Scope { used, .. } => Some(used),
            Reason::Equation(Equation::Argument { only, .. }) => only,
            _ => None,
        });
        let mut copied: Vec<(Use, _)> = Vec::new();
        for used in uses.take(MOST_RELAXED) {
            let chain = self.types.flags.why(self.flags_of[&used.var]);
            if !chain.is_empty() && copied.iter().all(|(known, _)| known.var != used.var) {
                let causes = chain.into_iter().filter(|why| *why != Because::STRUCTURE);
                copied.push((used, causes.map(|why| self.reasons[why.0 as usize]).next_back()));
            }
        }
        let (mismatch, agreements, anatomy) = Default::default();
        Story { reasons, mismatch, agreements, copied, anatomy }
    }
}
