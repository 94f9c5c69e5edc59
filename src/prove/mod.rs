//! Building a derivation goal by goal.
//!
//! A [`Proof`] is a [`Sketch`], a term with goals in it. A move puts a piece of term in the place of
//! the first goal: one node for a rule, and whatever inference finds for a tactic. The kernel
//! then derives the whole, taking the open goals on trust, so a move can never go wrong unseen.

mod goal;
mod premises;
mod refusal;
mod rules;
mod search;
mod situation;
mod sketch;
mod structural;
mod subject;
mod suggest;
mod tactics;
mod tensor;

use std::rc::Rc;

pub use goal::{Availability, GoalView};

use crate::base::{Diagnostic, Name, Source, Span};
use crate::calculus::occurrences::free_variables;
use crate::calculus::{Term, Type, Var};
use crate::certify::Claim;
use crate::explicit::{Declaration, rebuild};
use crate::expr::Statement;
use crate::expr::{Annotation, Expr, Hypothesis};
use crate::infer::Solution;
use crate::kernel::Derivation;
use crate::print::Printer;
use crate::program::Scope;
use goal::{Focus, check_scope};
use situation::{Situation, situations};
use sketch::{Goal, Sketch};

/// An immutable proof state.
#[derive(Clone)]
pub struct Proof {
    context: Rc<[Declaration]>,
    term: Sketch,
    /// In the order in which they are worked on.
    goals: Vec<Task>,
    /// The number for the next new goal.
    next: usize,
    derivation: Derivation,
    origin: Rc<Origin>,
}

/// What a proof set out to prove.
pub struct Origin {
    pub claim: Claim,
    /// The text that the goals' terms were read from, and the place of the claim in it.
    pub source: Rc<Source>,
    pub span: Span,
}

/// What is known of a goal beside its type.
#[derive(Clone)]
struct Task {
    number: usize,
    /// Of the hole that it came from.
    name: Option<Name>,
    /// The term to derive, if it is given.
    subject: Option<Expr>,
}

/// The moves, each with its arguments still as text.
#[derive(Clone, Copy)]
pub enum Move {
    Rule,
    Intro,
    Apply,
    Exact,
    Refine,
    Auto,
}

impl Proof {
    pub fn new(
        claim: &Statement,
        scope: &Scope,
        (source, span): (Rc<Source>, Span),
    ) -> Result<Self, Diagnostic> {
        let declare = |it: &Hypothesis| {
            Ok(Declaration { var: it.var, zone: it.zone, ty: exact(&it.annotation)?, depth: 0 })
        };
        let context = claim.context.iter().map(declare).collect::<Result<_, Diagnostic>>()?;
        if let Some(hole) = claim.term.as_ref().and_then(|term| term.holes().next()) {
            return Err(Diagnostic::usage("the term to derive has a hole")
                .label(hole.span(), "here")
                .help("open the goal with its type alone, then `:refine` it with this term"));
        }
        let task = Task { number: 0, name: None, subject: claim.term.clone() };
        let term = task.node(exact(&claim.ty)?, 0);
        let claim = Claim::written(&claim.context, claim.term.as_ref(), Some(&claim.ty));
        Self::settled(context, term, vec![task], 1, Rc::new(Origin { claim, source, span }), scope)
    }

    /// Has the kernel derive the term. A variable that nothing uses yet goes to one of the goals.
    fn settled(
        context: Rc<[Declaration]>,
        term: Sketch,
        goals: Vec<Task>,
        next: usize,
        origin: Rc<Origin>,
        scope: &Scope,
    ) -> Result<Self, Diagnostic> {
        let situations = situations(&context, &term);
        let mut in_order = situations.iter();
        let drawn = term.fill(&mut |goal| {
            let situation = in_order.next()?;
            let position = goals.iter().position(|task| task.number == goal.number)?;
            let idle = situation.resources.iter().filter(|it| it.idle && !it.is_spent());
            let uses = goal.uses.iter().copied().chain(idle.map(|it| it.declaration.var)).collect();
            let term = goals[position].term(position);
            let goal = Goal { number: position + 1, term, uses, ..goal.clone() };
            Some(Sketch::goal(situation.depth, goal))
        });
        let derivation = rebuild(&context, &drawn)
            .map_err(|error| refusal::by_kernel(&error, &mut Printer::new(scope)))?;
        for situation in &situations {
            check_scope(scope, situation)?;
        }
        Ok(Self { context, term, goals, next, derivation, origin })
    }

    /// The derivation so far. It is finished when no goal is left.
    pub fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// How many goals have been opened since an earlier state.
    pub fn opened_since(&self, earlier: &Self) -> usize {
        self.next - earlier.next
    }

    pub fn goal_count(&self) -> usize {
        self.goals.len()
    }

    pub fn goals(&self, scope: &Scope) -> Vec<GoalView> {
        let situations = self.situations().into_iter().zip(&self.goals).enumerate();
        let view = |(position, (situation, task)): (_, (Situation, &Task))| {
            GoalView::new(scope, &situation, &task.term(position))
        };
        situations.map(view).collect()
    }

    /// In the order of [`Self::goals`].
    fn situations(&self) -> Vec<Situation> {
        let mut situations = situations(&self.context, &self.term);
        situations.sort_by_cached_key(|it| {
            self.goals.iter().position(|task| task.number == it.goal.number)
        });
        situations
    }

    /// The same proof, with the goal at this position first and the ones before it last.
    pub fn focused_on(&self, position: usize, scope: &Scope) -> Result<Self, Diagnostic> {
        let Self { context, term, mut goals, next, origin, .. } = self.clone();
        goals.rotate_left(position);
        Self::settled(context, term, goals, next, origin, scope)
    }

    /// Makes a move on the first goal. Its arguments are at `arguments` in `source`.
    pub fn play(
        &self,
        play: Move,
        source: &Source,
        arguments: Span,
        scope: &Scope,
    ) -> Result<Self, Diagnostic> {
        let mut focus = self.focus(scope, source, arguments)?;
        let piece = match play {
            Move::Rule => focus.rule(),
            Move::Intro => focus.intro(),
            Move::Apply => focus.apply(),
            Move::Exact => focus.exact(),
            Move::Refine => focus.refine(),
            Move::Auto => focus.auto(),
        }?;
        let term = self.with(&piece);
        let next = self.next + focus.opened.len();
        let goals = focus.opened.into_iter().chain(self.goals[1..].iter().cloned()).collect();
        Self::settled(self.context.clone(), term, goals, next, self.origin.clone(), scope)
    }

    /// The term with `piece` in the place of the first goal.
    fn with(&self, piece: &Sketch) -> Sketch {
        self.term.fill(&mut |goal| (goal.number == self.goals[0].number).then(|| piece.clone()))
    }

    /// Whether the kernel accepts `piece`, which has no goal, in the place of the first goal.
    fn accepts(&self, piece: &Sketch) -> bool {
        rebuild(&self.context, &self.with(piece)).is_ok()
    }

    fn focus<'a>(
        &'a self,
        scope: &'a Scope,
        source: &'a Source,
        arguments: Span,
    ) -> Result<Focus<'a>, Diagnostic> {
        let no_goal =
            || Diagnostic::rule("no goal is left").help("finish with `:qed` or `:qed NAME`");
        let situation = self.situations().into_iter().next().ok_or_else(no_goal)?;
        Ok(Focus::new(self, situation, scope, source, arguments))
    }
}

/// The goal at each hole of an inferred term, from left to right.
pub fn holes(scope: &Scope, solution: &Solution) -> Vec<GoalView> {
    if !solution.term.is_open() {
        return Vec::new();
    }
    let situations = situations(&solution.context, &Sketch::inferred(&solution.term));
    situations.iter().map(|it| GoalView::new(scope, it, &it.goal.term)).collect()
}

impl Task {
    /// Its given term, or else its hole.
    fn term(&self, position: usize) -> Term {
        let hole = || self.name.unwrap_or_else(|| Name::new(&format!("?{}", position + 1)));
        self.subject.as_ref().map_or_else(|| Term::free(Var::named(hole())), Expr::erase)
    }

    fn node(&self, ty: Type, depth: u32) -> Sketch {
        let (term, is_given) = (self.term(0), self.subject.is_some());
        let uses = if is_given { free_variables(&term) } else { Vec::new() };
        Sketch::goal(depth, Goal { number: self.number, term, is_given, ty, uses })
    }
}

fn exact(annotation: &Annotation) -> Result<Type, Diagnostic> {
    annotation.partial.exact().ok_or_else(|| {
        Diagnostic::usage("a goal needs its type in full")
            .label(annotation.span, "this has a `→` or a `?`")
            .help("write `⊸` or `⇒`; `:check` can tell you which")
    })
}
