//! Stage 2: where the § and the ⇒ go.
//!
//! Each node of each type has a level, each node of the term a depth, and each arrow a flag.
//! Seen from depth d, a type whose root has level ℓ wears ℓ − d paragraphs. The flags get their
//! least solution first, and then the levels do. An offset is the number of levels between a ∀ and
//! an occurrence of its variable.

mod anatomy;
mod classes;
mod constraints;
mod data;
mod decorated;
mod emit;
mod flags;
mod graph;
mod offsets;
mod presolve;
mod programme;
mod slack;
mod story;
mod survey;
mod uses;
mod written;

use rustc_hash::FxHashSet;

pub use data::Data;
pub use story::explain;
pub use survey::{Fit, Link, Survey, survey};

use constraints::Constraints;
use decorated::{Decorated, Types};
use graph::{Because, Graph, Level};
use programme::Objective;

use super::error::{Callee, Reason, Stop};
use super::limits::Budget;
use super::limits::roomy;
use super::tree::{Node, Slot, Tree};
use super::{Problem, Solution};
use crate::base::guard;
use crate::calculus::{Arrow, Constant, Var};
use crate::expr::ExprKind;

/// How much of a typing is left to the decoration. By default, the term is taken as written.
#[derive(Clone, Copy, Default)]
pub struct Reading<'a> {
    /// The constants that stand for their terms, if this is a search for those to open.
    pub opened: Option<&'a FxHashSet<Constant>>,
    pub frees_offsets: bool,
    pub data: Data,
    /// The only variables that a condition may share with its branches, if not all may.
    pub may_share: Option<&'a FxHashSet<Var>>,
}

/// What a search learns from a reading that has no decoration.
pub struct Obstacle {
    /// The constants whose types are involved, in the order of the story.
    pub constants: Vec<Constant>,
    /// Whether no other reading of this typing can do better.
    pub is_final: bool,
    /// Whether some type was read as data.
    pub has_data: bool,
    /// The limit that was reached, if a decoration may exist after all.
    pub stop: Option<Stop>,
    /// Each `if` with a variable of both its condition and a branch, if the reading restricts those.
    pub shared: Vec<(Slot, Var)>,
}

pub fn decorate(
    problem: &Problem,
    tree: &mut Tree,
    reading: Reading,
    budget: &mut Budget,
) -> Result<Solution, Obstacle> {
    solved(problem, tree, reading, budget).map(|(constraints, ty)| constraints.emit(ty))
}

/// The same, for those who need no solution.
pub fn obstacle(
    problem: &Problem,
    tree: &mut Tree,
    reading: Reading,
    budget: &mut Budget,
) -> Option<Obstacle> {
    solved(problem, tree, reading, budget).err()
}

fn solved<'a>(
    problem: &'a Problem,
    tree: &'a mut Tree,
    reading: Reading<'a>,
    budget: &mut Budget,
) -> Result<(Constraints<'a>, Decorated), Obstacle> {
    let types = Types::new(&mut tree.skeletons);
    let mut constraints = Constraints::new(&tree.nodes, problem, reading, types, &[]);
    let ty = constraints.judgement();
    let Err(Conflict { failure, chain, stop }) = constraints.solve(vec![ty], budget) else {
        return Ok((constraints, ty));
    };
    let reasons = || chain.iter().map(|why| constraints.reasons[why.0 as usize]);
    let constant = |reason| match reason {
        Reason::Constant(slot) => tree.nodes.source(slot).constant(),
        _ => None,
    };
    let could_change = |reason| matches!(reason, Reason::Constant(_) | Reason::Data(_));
    Err(Obstacle {
        constants: reasons().filter_map(constant).collect(),
        // Flags do not depend on offsets.
        is_final: reading.opened.is_some()
            && failure == Failure::Flags
            && !reasons().any(could_change),
        has_data: constraints.has_data,
        stop,
        shared: constraints.shared,
    })
}

/// Constraints that cannot all hold.
struct Conflict {
    failure: Failure,
    chain: Vec<Because>,
    stop: Option<Stop>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Failure {
    Flags,
    Levels,
}

/// What keeps the least solution from being raised any further.
struct Ceilings {
    /// The depths of which the derivation's depth is the largest. That must not grow.
    peaks: Vec<Level>,
    /// The levels that must stay as they are.
    pinned: Vec<Level>,
}

impl Ceilings {
    /// The depth of the derivation.
    fn top(&self, graph: &Graph) -> i64 {
        self.peaks.iter().map(|&peak| graph.value(peak)).max().unwrap_or(0)
    }
}

impl Constraints<'_> {
    /// Solves the constraints, with as few § as can be in the types that will be `shown`.
    fn solve(&mut self, shown: Vec<Decorated>, budget: &mut Budget) -> Result<(), Conflict> {
        let ceilings = self.least(shown, budget)?;
        // The least solution gives `N ⇒ ∀a. §…` where `N ⇒ §N` is wanted: so raise all that can be.
        let graph = &mut self.types.graph;
        let top = ceilings.top(graph);
        let pinned: Vec<_> = ceilings.pinned.iter().map(|&it| (it, graph.value(it))).collect();
        graph.raise(ceilings.peaks.into_iter().map(|peak| (peak, top)).chain(pinned));
        Ok(())
    }

    fn least(
        &mut self,
        mut shown: Vec<Decorated>,
        budget: &mut Budget,
    ) -> Result<Ceilings, Conflict> {
        let holes = self.decorations.iter().filter(|it| it.depth.is_none());
        shown.extend(holes.filter_map(|it| it.ty).chain(self.context.iter().copied()));
        let mut ceilings = Ceilings { peaks: roomy(), pinned: roomy() };
        shown.into_iter().for_each(|ty| self.types.leaves(ty, &mut ceilings.pinned));

        let leaves = ceilings.pinned.len();

        let conflict = |chain| Conflict { failure: Failure::Flags, chain, stop: None };
        self.types.flags.solve().map_err(conflict)?;
        self.types.raise_domains();
        for &(flag, depth, binder, why) in &self.promotions {
            if self.types.flags.arrow(flag) == Arrow::Bang {
                // Scope alone puts it that deep, so sharing cannot help with this half.
                let scope = if self.slack.is_some() { Because::STRUCTURE } else { why };
                self.types.graph.at_least(depth, binder, scope);
                self.types.graph.at_least(binder, depth, why);
            }
        }
        let floor = (Level::exactly(self.problem.floor), Because::STRUCTURE);
        self.floors(Slot::ROOT, floor, &mut ceilings);
        let objective = Objective { peaks: &ceilings.peaks, leaves: &ceilings.pinned[..leaves] };
        offsets::solve(&mut self.types.graph, objective, budget)?;
        Ok(ceilings)
    }

    /// Keeps each node above the ⇒ application around it, and notes the ceilings on the way.
    fn floors(&mut self, slot: Slot, floor: (Level, Because), ceilings: &mut Ceilings) {
        guard::tick();
        let (node, decoration) = (self.node(slot), self.decorations[slot.0]);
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
            (&Node::App { function, argument, pin }, Some(depth)) if is_bang => {
                self.floors(function, floor, ceilings);
                let [outside, inside] = [function, argument].map(|it| self.nodes.source(it));
                let function = Callee::of(outside, inside, pin);
                let why = self.because(Reason::Inside { function, argument: inside.span() });
                self.floors(argument, (depth + 1, why), ceilings);
            }
            _ => node.children().for_each(|child| self.floors(child, floor, ceilings)),
        }
    }
}
