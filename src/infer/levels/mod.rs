//! Stage 2: where the § and the ⇒ go.
//!
//! Each node of each type has a level, each node of the term a depth, and each arrow a flag.
//! Seen from depth d, a type whose root has level ℓ wears ℓ − d paragraphs. The flags get their
//! least solution first, and then the levels do.

mod constraints;
mod decorated;
mod emit;
mod flags;
mod graph;
mod uses;

use std::cmp::Reverse;

use constraints::Constraints;
use decorated::{Decorated, Types};
use graph::{Because, Level};

use super::error::{Equation, Mismatch, Reason, Story, TypeError, Use};
use super::tree::{Node, Slot, Tree};
use super::{Problem, Solution};
use crate::base::guard;
use crate::calculus::Arrow;
use crate::syntax::ExprKind;

/// How many of a story's equations are left out in turn, in search of one that alone is to blame.
const MOST_RELAXED: usize = 4;

/// A larger term's story may skip some of its links.
const MOST_NODES_RETOLD: usize = 5_000;

pub fn decorate(problem: &Problem, tree: &mut Tree) -> Result<Solution, TypeError> {
    let mut attempt = |shortcuts| {
        let mut constraints =
            Constraints::new(&tree.nodes, problem, Types::new(&mut tree.skeletons), None);
        constraints.types.shortcuts = shortcuts;
        let ty = constraints.judgement();
        match constraints.solve(vec![ty]) {
            Ok(()) => Ok(constraints.emit(ty)),
            Err(failure) => Err((Box::new(constraints.story(failure.chain())), failure)),
        }
    };
    let brief = match attempt(true) {
        Ok(solution) => return Ok(solution),
        Err(brief) => brief,
    };
    let is_small = (problem.term.size() as usize) < MOST_NODES_RETOLD;
    let in_full = if is_small { guard::attempt(|| attempt(false).err()).flatten() } else { None };
    let (mut story, failure) = in_full.unwrap_or(brief);
    let mut suspects = suspects(&story, &failure).into_iter().take(MOST_RELAXED);
    story.mismatch = suspects.find_map(|equation| mismatch(problem, tree, equation));
    Err(match failure {
        Failure::Flags(_) => TypeError::Duplication(story),
        Failure::Levels(_) => TypeError::Levels(story),
    })
}

/// The equations of a story that might alone be to blame, the likeliest first.
fn suspects(story: &Story, failure: &Failure) -> Vec<Equation> {
    let equation = |reason: &Reason| match *reason {
        Reason::Equation(equation) => Some(equation),
        _ => None,
    };
    match failure {
        // A chain of flags ends at what forbids the ⇒.
        Failure::Flags(_) => story.reasons.last().and_then(equation).into_iter().collect(),
        Failure::Levels(_) => {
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
    let mut constraints = Constraints::new(&tree.nodes, problem, types, Some(equation));
    constraints.judgement();
    let sides = constraints.relaxed_sides?;
    constraints.solve(sides.shown.into()).ok()?;
    let types = &mut constraints.types;
    let door = types.flags.arrow(sides.flag).depth();
    let levels = sides.shown.map(|ty| types.level(ty)).into_iter().chain([sides.depth + door]);
    let depth = levels.map(|level| types.graph.value(level)).min()?;
    let [found, expected] = sides.shown.map(|ty| types.solution(ty, depth));
    (found != expected).then_some(Mismatch { equation, found, expected })
}

enum Failure {
    Flags(Vec<Because>),
    Levels(Vec<Because>),
}

impl Failure {
    fn chain(&self) -> &[Because] {
        let (Self::Flags(chain) | Self::Levels(chain)) = self;
        chain
    }
}

/// What keeps the least solution from being raised any further.
#[derive(Default)]
struct Ceilings {
    /// The depths of which the derivation's depth is the largest. That must not grow.
    peaks: Vec<Level>,
    /// The levels that must stay as they are.
    pinned: Vec<Level>,
}

impl Constraints<'_> {
    /// Solves the constraints, with as few § as can be in the types that will be `shown`.
    fn solve(&mut self, mut shown: Vec<Decorated>) -> Result<(), Failure> {
        let holes = self.decorations.iter().filter(|it| it.depth.is_none());
        shown.extend(holes.filter_map(|it| it.ty).chain(self.context.iter().copied()));
        let mut ceilings = Ceilings::default();
        shown.into_iter().for_each(|ty| self.types.leaves(ty, &mut ceilings.pinned));

        self.types.flags.solve().map_err(Failure::Flags)?;
        self.types.raise_domains();
        for &(flag, depth, binder, why) in &self.promotions {
            if self.types.flags.arrow(flag) == Arrow::Bang {
                self.types.graph.equal(depth, binder, why);
            }
        }
        let floor = (Level::exactly(self.problem.floor), Because::STRUCTURE);
        self.floors(Slot::ROOT, floor, &mut ceilings);
        self.types.graph.solve().map_err(Failure::Levels)?;

        // The least solution gives `N ⇒ ∀a. §…` where `N ⇒ §N` is wanted: so raise all that can be.
        let graph = &mut self.types.graph;
        let top = ceilings.peaks.iter().map(|&peak| graph.value(peak)).max().unwrap_or(0);
        let pinned: Vec<_> = ceilings.pinned.iter().map(|&it| (it, graph.value(it))).collect();
        graph.raise(ceilings.peaks.into_iter().map(|peak| (peak, top)).chain(pinned));
        Ok(())
    }

    /// Keeps each node above the ⇒ application around it, and notes the ceilings on the way.
    fn floors(&mut self, slot: Slot, floor: (Level, Because), ceilings: &mut Ceilings) {
        guard::tick();
        let (node, decoration) = (self.nodes.node(slot), self.decorations[slot.0]);
        let is_bang = decoration.flag.is_some_and(|it| self.types.flags.arrow(it) == Arrow::Bang);
        if let Some(depth) = decoration.depth {
            self.types.graph.at_least(depth, floor.0, floor.1);
            let own = match (node, self.nodes.source(slot).kind()) {
                (Node::Leaf, ExprKind::Literal(_)) => 1,
                (Node::Leaf, ExprKind::Global(it)) => {
                    it.lemma().map_or(0, |it| it.derivation().depth())
                }
                (Node::Lam { .. }, _) => (is_bang && decoration.is_used).into(),
                _ => 0,
            };
            ceilings.peaks.push(depth + own);
            if matches!(node, Node::If(_)) {
                ceilings.pinned.push(depth);
            }
        }
        match (node, decoration.depth) {
            (&Node::App { function, argument, .. }, Some(depth)) if is_bang => {
                self.floors(function, floor, ceilings);
                let [outside, inside] = [function, argument].map(|it| self.nodes.source(it).span());
                let why = self.because(Reason::Inside { function: outside, argument: inside });
                self.floors(argument, (depth + 1, why), ceilings);
            }
            _ => node.children().for_each(|child| self.floors(child, floor, ceilings)),
        }
    }

    fn story(&self, chain: &[Because]) -> Story {
        let reasons = chain.iter().map(|why| self.reasons[why.0 as usize]);
        let mut reasons: Vec<_> = reasons.filter(|it| *it != Reason::Structure).collect();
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
        Story { reasons, mismatch: None, copied }
    }
}
