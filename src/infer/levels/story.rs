//! From a conflict to the story that an error tells.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::constraints::Constraints;
use super::decorated::Types;
use super::graph::Because;
use super::{Failure, Reading};
use crate::base::guard;
use crate::infer::Problem;
use crate::infer::error::{Equation, Mismatch, Reason, Story, TypeError, Use};
use crate::infer::limits::Budget;
use crate::infer::tree::Tree;

/// How many of a story's equations are left out in turn, in search of one that alone is to blame.
const MOST_RELAXED: usize = 4;

/// A larger term's story may skip some of its links.
const MOST_NODES_RETOLD: usize = 5_000;

/// Why a typing has no decoration as it is written. `decorate` has found that it has none.
pub fn explain(problem: &Problem, tree: &mut Tree) -> TypeError {
    let mut tell = |shortcuts| {
        let types = Types::new(&mut tree.skeletons);
        let mut constraints =
            Constraints::new(&tree.nodes, problem, Reading::default(), types, None);
        constraints.types.shortcuts = shortcuts;
        let ty = constraints.judgement();
        let conflict = constraints.solve(vec![ty], &mut Budget::default()).err()?;
        Some((Box::new(constraints.story(&conflict.chain)), conflict.failure))
    };
    let is_small = (problem.term.size() as usize) < MOST_NODES_RETOLD;
    let in_full = if is_small { guard::attempt(|| tell(false)).flatten() } else { None };
    let (mut story, failure) = in_full.or_else(|| tell(true)).expect("it failed before");
    let mut suspects = suspects(&story, failure).into_iter().take(MOST_RELAXED);
    story.mismatch = suspects.find_map(|equation| mismatch(problem, tree, equation));
    match failure {
        Failure::Flags => TypeError::Duplication(story),
        Failure::Levels => TypeError::Levels(story),
    }
}

/// The equations of a story that might alone be to blame, the likeliest first.
fn suspects(story: &Story, failure: Failure) -> Vec<Equation> {
    let equation = |reason: &Reason| match *reason {
        Reason::Equation(equation) => Some(equation),
        _ => None,
    };
    match failure {
        // A chain of flags ends at what forbids the ⇒.
        Failure::Flags => story.reasons.last().and_then(equation).into_iter().collect(),
        Failure::Levels => {
            let mut equations: Vec<_> = story.reasons.iter().rev().filter_map(equation).collect();
            equations.sort_by_key(|it| (Reverse(it.place().end()), it.place().start()));
            equations.dedup();
            equations
        }
    }
}

/// The two sides of `equation`, if everything else can be satisfied and they then differ.
fn mismatch(problem: &Problem, tree: &mut Tree, equation: Equation) -> Option<Mismatch> {
    let types = Types::new(&mut tree.skeletons);
    let mut constraints =
        Constraints::new(&tree.nodes, problem, Reading::default(), types, Some(equation));
    constraints.judgement();
    let sides = constraints.relaxed_sides?;
    constraints.solve(sides.shown.into(), &mut Budget::default()).ok()?;
    let types = &mut constraints.types;
    let door = types.flags.arrow(sides.flag).depth();
    let levels = sides.shown.map(|ty| types.level(ty)).into_iter().chain([sides.depth + door]);
    let depth = levels.map(|level| types.graph.value(level)).min()?;
    let [found, expected] = sides.shown.map(|ty| types.solution(ty, depth));
    (found != expected).then_some(Mismatch { equation, found, expected })
}

impl Constraints<'_> {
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
        Story { reasons, mismatch: None, copied, keywords: self.keywords.clone() }
    }
}
