//! What a term lacks once its data may be lifted: those lifts, or a conflict that lifts cannot mend.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::Constraints;
use super::decorated::{Form, Types};
use super::graph::{Because, Level};
use super::slack::{Gap, Slack};
use super::{Ceilings, Reading};
use crate::calculus::{Arrow, PartialType, Type, Var};
use crate::expr::{Anchor, Expr};
use crate::infer::Problem;
use crate::infer::error::Reason;
use crate::infer::limits::Budget;
use crate::infer::tree::{Node, Slot, Tree};
use crate::program::Scope;

pub struct Survey {
    /// The type of each subterm, but for a λ, that is data, without its §.
    pub data: FxHashMap<Anchor, PartialType>,
    /// The applications by (⇒ e).
    pub boxed: Vec<Expr>,
    pub outcome: Result<Fit, Vec<Link>>,
    /// What it cost, in nodes that were decorated.
    pub steps: usize,
}

/// Lifts with which the term has a type.
pub struct Fit {
    /// Of its derivation, without those of the lifts.
    pub depth: i64,
    pub lifts: FxHashMap<Anchor, Lift>,
}

pub struct Lift {
    pub from: Type,
    pub to: Type,
}

impl Fit {
    pub fn count(&self) -> usize {
        self.lifts.values().map(Lift::count).sum()
    }
}

impl Lift {
    /// How many coercions it takes: one for each §, unless one does it all.
    pub fn count(&self) -> usize {
        let ((low, from), (high, to)) = (self.from.paragraphs(), self.to.paragraphs());
        if from == to && !from.is_boolean() { (high - low) as usize } else { 1 }
    }
}

/// A part of a conflict.
pub enum Link {
    /// The argument of this application must have the type that its function takes. That has this
    /// many arrows.
    Argument(Expr, usize),
    /// The ⇒ argument of this application has too many variables, or one that is bound wrongly.
    Boxed(Expr),
    Repeated(Var),
}

/// How many times faster a solved graph is solved again than made.
const RESOLVED_PER_STEP: usize = 32;

pub fn survey(
    problem: &Problem,
    tree: &mut Tree,
    scope: &Scope,
    fixed: &FxHashSet<Anchor>,
) -> Survey {
    let mut types = Types::new(&mut tree.skeletons);
    types.shortcuts = false;
    let mut constraints = Constraints::new(&tree.nodes, problem, Reading::default(), types, &[]);
    constraints.slack = Some(Slack::new(scope, fixed));
    constraints.judgement();
    let solved = constraints.least(Vec::new(), &mut Budget::default());
    let slack = constraints.slack.take().expect("it was given one");

    let (source, mut steps) = (|slot| tree.nodes.source(slot).clone(), tree.nodes.len());
    let outcome = match solved {
        Ok(ceilings) => Ok(constraints.fit(&slack, &ceilings, &mut steps)),
        Err(conflict) => Err(constraints.links(&slack, &conflict.chain)),
    };
    let is_boxed = |slot: &Slot| {
        constraints.decorations[slot.0]
            .flag
            .is_some_and(|it| constraints.types.flags.arrow(it) == Arrow::Bang)
    };
    Survey {
        data: slack.gaps.iter().filter_map(|it| Some((it.anchor, it.plain.clone()?))).collect(),
        boxed: slack.applications.iter().map(|it| it.0).filter(is_boxed).map(source).collect(),
        outcome,
        steps,
    }
}

impl Constraints<'_> {
    /// Closes each gap that can be closed at no cost in depth. Those of compound types go first,
    /// as their lifts are long. Then those outside annotations do, which may be part of a notation,
    /// and then inner ones, so that one lift of a result does for those of its operands.
    fn fit(&mut self, slack: &Slack, ceilings: &Ceilings, steps: &mut usize) -> Fit {
        let graph = &mut self.types.graph;
        let depth = ceilings.top(graph);
        for &peak in &ceilings.peaks {
            graph.at_least(Level::exactly(0) + depth, peak, Because::STRUCTURE);
        }
        let mut gaps: Vec<_> = slack.gaps.iter().collect();
        let is_annotated = |gap: &Gap| matches!(self.nodes.node(gap.slot), Node::Annotated(..));
        gaps.sort_by_key(|gap| Reverse((gap.levels.len(), is_annotated(gap))));
        let solved = gaps.iter().filter(|gap| graph.equal_if_possible(&gap.levels)).count();
        *steps += solved * self.nodes.len() / RESOLVED_PER_STEP;

        let mut lifts = FxHashMap::default();
        for gap in &slack.gaps {
            let value = |level| self.types.graph.value(level);
            if gap.levels.iter().any(|&(from, to)| value(from) != value(to)) {
                let [from, to] = [gap.made, gap.used].map(|ty| self.types.solution(ty, 0));
                lifts.insert(gap.anchor, Lift { from, to });
            }
        }
        Fit { depth, lifts }
    }

    fn links(&mut self, slack: &Slack, chain: &[Because]) -> Vec<Link> {
        let mut links = Vec::new();
        for why in chain.iter().map(|why| why.0 as usize) {
            let position = slack.applications.partition_point(|it| it.1.end <= why);
            let application = slack.applications.get(position).filter(|it| it.1.contains(&why));
            match (self.reasons[why], application) {
                (Reason::UsedTwice([used, _]), _) => links.push(Link::Repeated(used.var)),
                (Reason::Equation(_), Some(&(slot, _, mut ty))) => {
                    let mut arrows = 0;
                    while let Form::Arrow(_, _, codomain) = self.types.form(ty) {
                        (arrows, ty) = (arrows + 1, codomain);
                    }
                    links.push(Link::Argument(self.nodes.source(slot).clone(), arrows));
                }
                (Reason::Crowded { .. } | Reason::Promoted { .. }, Some(&(slot, ..))) => {
                    links.push(Link::Boxed(self.nodes.source(slot).clone()));
                    // The application might as well be made linear.
                    let causes = self.decorations[slot.0].flag.map(|it| self.types.flags.why(it));
                    if let Some(cause) = causes.and_then(|it| it.first().copied())
                        && let Reason::UsedTwice([used, _]) = self.reasons[cause.0 as usize]
                    {
                        links.push(Link::Repeated(used.var));
                    }
                }
                _ => {}
            }
        }
        links
    }
}
