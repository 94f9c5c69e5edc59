//! The stepper: β, δ and δ̄ on a stratified term.
//!
//! Marks survive substitution, so each step works on the plain term alone. The typing is reduced
//! only when it is asked for, by taking the same steps again on the explicit term.

use std::rc::Rc;

use super::view::{StepState, View};
use super::{Outcome, Preferences};
use crate::base::Diagnostic;
use crate::base::persistent::Stack;
use crate::calculus::reduction::{Part, Redex, Reduction, Strategy};
use crate::calculus::{Term, Type, stratified};
use crate::certify::{Theorem, explain_rule};
use crate::explicit::{Declaration, Explicit, rebuild};
use crate::expr::Expr;
use crate::kernel::Derivation;
use crate::print::{Look, Printer};
use crate::program::Scope;

/// A long run keeps one term in this many, and makes the others again if they are visited.
const STRIDE: usize = 256;

pub struct Origin {
    pub term: Term,
    derivation: Option<Derivation>,
    /// The d of vect_d, if every λ has a mark.
    d: Option<u32>,
}

#[derive(Clone, PartialEq)]
enum Choice {
    By(Strategy),
    At(Redex),
}

#[derive(Clone)]
pub struct Reduct {
    pub origin: Rc<Origin>,
    /// The term is this many steps of a strategy away from `base`.
    base: Term,
    ahead: (Strategy, usize),
    /// Newest first.
    steps: Stack<(Reduction, Choice)>,
    ty: Option<Type>,
}

impl Reduct {
    pub fn typed(theorem: Theorem) -> Self {
        let (term, derivation) = (theorem.term().clone(), Some(theorem.derivation().clone()));
        Self::at(Origin { term, derivation, d: Some(theorem.depth()) })
    }

    /// A term with no type has a vector only if all its marks were written.
    pub fn untyped(written: &Expr) -> Self {
        let term = written.erase();
        let is_stratified = written.is_marked() && written.unmarked().is_none();
        let d = is_stratified.then(|| stratified::vect(&term).depth());
        Self::at(Origin { term, derivation: None, d })
    }

    fn at(origin: Origin) -> Self {
        let (base, ty) =
            (origin.term.clone(), origin.derivation.as_ref().map(|it| it.ty().clone()));
        Self { origin: Rc::new(origin), base, ahead: Default::default(), steps: Stack::new(), ty }
    }

    /// The reduct by the redex with this number among those of its kind, counted from 1.
    pub fn take(&self, reduction: Reduction, number: usize, scope: &Scope) -> Outcome<Self> {
        let term = self.term();
        let redexes: Vec<_> = match reduction {
            Reduction::DeltaBar(part) => term.delta_bar_redexes(part).take(number).collect(),
            _ => term.redexes().filter(|redex| redex.reduction == reduction).take(number).collect(),
        };
        let Some(redex) = redexes.get(number - 1) else {
            let (found, symbol) = (redexes.len(), reduction.symbol());
            let plural = if found == 1 { "" } else { "es" };
            return Err(Diagnostic::usage(format!("the term has {found} {symbol} redex{plural}"))
                .help("`:redexes` lists them"));
        };
        let step = (reduction, Choice::At(redex.clone()));
        let mut reduct = self.after(step, term.reduce(redex), Default::default());
        if reduction == Reduction::DeltaBar(Part::Condition) && reduct.ty.is_some() {
            reduct.ty = Some(reduct.derivation(scope)?.ty().clone());
        }
        Ok(reduct)
    }

    pub fn term(&self) -> Term {
        self.base.run(self.ahead.0, self.ahead.1).0
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub fn last_step(&self) -> Option<Reduction> {
        self.steps.first().map(|&(reduction, _)| reduction)
    }

    /// Whether its λ are shown with their depths.
    pub fn is_stratified(&self) -> bool {
        self.origin.d.is_some()
    }

    /// For two reducts of one term.
    pub fn is_same(&self, other: &Self) -> bool {
        let (own, others) = (self.steps.first(), other.steps.first());
        own == others || own.map(|it| it.0) == others.map(|it| it.0) && self.term() == other.term()
    }

    fn after(&self, step: (Reduction, Choice), base: Term, ahead: (Strategy, usize)) -> Self {
        Self { base, ahead, steps: self.steps.push_front(step), ..self.clone() }
    }

    pub fn vect(&self) -> Option<Vec<u128>> {
        self.origin.d.map(|d| stratified::vect(&self.term()).entries(d).collect())
    }

    /// Subject reduction, checked by the kernel.
    pub fn derivation(&self, scope: &Scope) -> Outcome<Derivation> {
        let original = self.origin.derivation.as_ref().ok_or_else(|| {
            Diagnostic::usage("the term being stepped has no type").help("`:type` on it says why")
        })?;
        let (mut term, mut explicit) = (self.origin.term.clone(), Explicit::of(original));
        for (_, choice) in self.steps.reverse().iter() {
            let redex = match choice {
                Choice::By(strategy) => term.next_redex(*strategy).expect("this step was taken"),
                Choice::At(redex) => redex.clone(),
            };
            (term, explicit) = (term.reduce(&redex), explicit.reduce(&redex));
        }
        rebuild(&Declaration::all_of(original), &explicit).map_err(|error| {
            let why = explain_rule(&error, &mut Printer::new(scope));
            Diagnostic::internal(format!("the kernel refused the reduct's derivation: {why}"))
        })
    }
}

/// What takes the redex with this number.
pub fn command(reduction: Reduction, number: usize) -> String {
    match reduction {
        Reduction::Beta => format!(":beta {number}"),
        Reduction::Delta => format!(":delta {number}"),
        Reduction::DeltaBar(part) => format!(":deltabar {} {number}", part.name()),
    }
}

/// Takes up to `most` steps, and gives each reduct to `visit` with the label of its step.
pub fn take_steps(
    mut reduct: Reduct,
    strategy: Strategy,
    mut most: usize,
    mut visit: impl FnMut(Rc<str>, Reduct),
) {
    let mut base = reduct.term();
    let labels: [Rc<str>; 2] = [Reduction::Beta, Reduction::Delta].map(|it| it.symbol().into());
    while most > 0 && !base.is_normal() {
        let (end, reductions) = base.run(strategy, most.min(STRIDE));
        for (taken, &reduction) in (1..).zip(&reductions) {
            let (from, ahead) = if taken == reductions.len() { (&end, 0) } else { (&base, taken) };
            reduct =
                reduct.after((reduction, Choice::By(strategy)), from.clone(), (strategy, ahead));
            let label = labels[usize::from(reduction == Reduction::Delta)].clone();
            visit(label, reduct.clone());
        }
        (base, most) = (end, most - reductions.len());
    }
}

pub fn view(
    reduct: &Reduct,
    before: Option<&Reduct>,
    scope: &Scope,
    preferences: Preferences,
) -> View {
    let (term, mut printer) = (reduct.term(), Printer::new(scope));
    let (next, marks) = (term.next_redex(preferences.strategy), reduct.is_stratified());
    let path = next.as_ref().map(|redex| &redex.path[..]);
    let (whole, exposed) = match path {
        _ if preferences.strat => (term.expand(), term.expand()),
        Some(path) => (term.clone(), term.exposing(path)),
        None => (term.clone(), term.clone()),
    };
    View::Step(Box::new(StepState {
        term: printer.term_as(&whole, Look { marks: marks && preferences.strat, ..Look::PLAIN }),
        steps: reduct.step_count() as u64,
        normal: next.is_none(),
        vect: reduct.vect(),
        ty: reduct.ty.as_ref().map(|ty| printer.ty(ty)),
        shown: printer.term_as(&exposed, Look { sugar: !marks, lists: !marks, marks, redex: path }),
        last: reduct.last_step().map(Reduction::symbol),
        next: next.as_ref().map(|redex| redex.reduction.symbol()),
        vect_before: before.and_then(Reduct::vect),
    }))
}
