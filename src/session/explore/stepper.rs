//! The stepper: β, δ and δ̄ on a stratified term.
//!
//! Marks survive substitution, so each step works on the plain term alone. The typing is reduced
//! only when it is asked for, by taking the same steps again on the explicit term.

use std::rc::Rc;

use super::{Explorer, State, is_same_move};
use crate::base::persistent::Stack;
use crate::base::{Diagnostic, guard};
use crate::calculus::reduction::{Part, Redex, Reduction, Strategy};
use crate::calculus::{Term, Type, stratified};
use crate::explicit::{Declaration, Explicit, rebuild};
use crate::infer::{explain_rule, infer};
use crate::kernel::Derivation;
use crate::session::inspect::{is_marked, lacks_a_mark};
use crate::session::reply::StepState;
use crate::session::{Answer, Call, Reply, Session};
use crate::syntax::Parser;
use crate::syntax::print::Look;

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
    pub fn term(&self) -> Term {
        self.base.run(self.ahead.0, self.ahead.1).0
    }

    /// For two reducts of one term.
    pub fn is_same(&self, other: &Self) -> bool {
        let (own, others) = (self.steps.first(), other.steps.first());
        own == others || own.map(|it| it.0) == others.map(|it| it.0) && self.term() == other.term()
    }

    fn after(&self, step: (Reduction, Choice), base: Term, ahead: (Strategy, usize)) -> Self {
        Self { base, ahead, steps: self.steps.push_front(step), ..self.clone() }
    }

    fn vect(&self) -> Option<Vec<u128>> {
        self.origin.d.map(|d| stratified::vect(&self.term()).entries(d).collect())
    }

    /// Subject reduction, checked by the kernel.
    pub fn derivation(&self, session: &Session) -> Answer<Derivation> {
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
            let why = explain_rule(&error, &mut session.printer());
            Diagnostic::internal(format!("the kernel refused the reduct's derivation: {why}"))
        })
    }
}

/// Takes up to `most` steps, each of which is a moment of the history.
pub fn take_steps(explorer: &mut Explorer, strategy: Strategy, mut most: usize) {
    let State::Step(start) = &explorer.now().state else { return };
    let (mut reduct, mut base) = (start.clone(), start.term());
    let labels: [Rc<str>; 2] = [Reduction::Beta, Reduction::Delta].map(|it| it.symbol().into());
    while most > 0 && !base.is_normal() {
        let (end, reductions) = base.run(strategy, most.min(STRIDE));
        for (taken, &reduction) in (1..).zip(&reductions) {
            let (from, ahead) = if taken == reductions.len() { (&end, 0) } else { (&base, taken) };
            reduct =
                reduct.after((reduction, Choice::By(strategy)), from.clone(), (strategy, ahead));
            let label = labels[usize::from(reduction == Reduction::Delta)].clone();
            explorer.advance(label, State::Step(reduct.clone()), is_same_move);
        }
        (base, most) = (end, most - reductions.len());
    }
}

impl Session {
    /// `:step t`
    pub(in crate::session) fn step(&mut self, call: Call) -> Answer {
        let mut parser = call.parser(self.scope())?;
        let judgement = parser.untyped(Parser::judgement)?;
        let written = &judgement.term;
        let typing = if judgement.ty.is_some() || !judgement.context.is_empty() {
            Some(self.typing(call)?)
        } else {
            let may_type = parser.is_typable() && written.holes().next().is_none();
            may_type.then(|| guard::attempt(|| infer(&judgement).ok())).flatten().flatten()
        };
        let origin = match typing {
            Some(it) => Origin {
                term: it.term,
                d: Some(it.derivation.depth()),
                derivation: Some(it.derivation),
            },
            None => {
                let (term, is_stratified) =
                    (written.erase(), is_marked(written) && !written.nodes().any(lacks_a_mark));
                Origin {
                    d: is_stratified.then(|| stratified::vect(&term).depth()),
                    term,
                    derivation: None,
                }
            }
        };
        let (base, ty) =
            (origin.term.clone(), origin.derivation.as_ref().map(|it| it.ty().clone()));
        let (origin, ahead, steps) = (Rc::new(origin), Default::default(), Stack::new());
        self.open(call, State::Step(Reduct { origin, base, ahead, steps, ty }))
    }

    fn reduct(&self) -> Answer<&Reduct> {
        if let Ok(State::Step(reduct)) = self.state() {
            Ok(reduct)
        } else {
            Err(self.outside("step"))
        }
    }

    /// `:beta [K]`
    pub(in crate::session) fn beta(&mut self, call: Call) -> Answer {
        self.take(Reduction::Beta, call)
    }

    /// `:delta [K]`
    pub(in crate::session) fn delta(&mut self, call: Call) -> Answer {
        self.take(Reduction::Delta, call)
    }

    /// `:deltabar cond|then|else [K]`
    pub(in crate::session) fn delta_bar(&mut self, mut call: Call) -> Answer {
        let word = call.word().map(|word| word.text);
        let part = Part::ALL.into_iter().find(|part| Some(part.name()) == word.as_deref());
        self.take(
            Reduction::DeltaBar(part.ok_or_else(|| call.misused("needs the part to keep"))?),
            call,
        )
    }

    fn take(&mut self, reduction: Reduction, mut call: Call) -> Answer {
        let (before, number) = (self.reduct()?, call.count()?);
        let term = before.term();
        let mut redexes: Vec<_> = match reduction {
            Reduction::DeltaBar(part) => term.delta_bar_redexes(part).take(number).collect(),
            _ => term.redexes().filter(|redex| redex.reduction == reduction).take(number).collect(),
        };
        let found = redexes.len();
        let redex = redexes.pop().filter(|_| found == number).ok_or_else(|| {
            let plural = if found == 1 { "" } else { "es" };
            let error = Diagnostic::usage(format!(
                "the term has {found} {} redex{plural}",
                reduction.symbol()
            ));
            error.help("`:redexes` lists them")
        })?;
        let mut reduct = before.after(
            (reduction, Choice::At(redex.clone())),
            term.reduce(&redex),
            Default::default(),
        );
        if reduction == Reduction::DeltaBar(Part::Condition) && reduct.ty.is_some() {
            reduct.ty = Some(reduct.derivation(self)?.ty().clone());
        }
        self.make(&reduction.label(number), State::Step(reduct))
    }

    /// `:redexes`
    pub(in crate::session) fn redexes(&mut self, call: Call) -> Answer {
        call.end()?;
        let term = self.reduct()?.term();
        let all = term.redexes().chain(term.delta_bar_redexes(Part::Then));
        let mut redexes = self.listed(&term, all, |redex| (term.subterm(&redex.path), Look::PLAIN));
        redexes.iter_mut().for_each(|redex| redex.label = redex.label.replace(" then", ""));
        Ok(Reply::Redexes { redexes })
    }

    pub(super) fn show_step(&self, reduct: &Reduct, before: Option<&Reduct>) -> Reply {
        let (term, mut printer) = (reduct.term(), self.printer());
        let (next, marks) = (term.next_redex(self.settings.strategy), reduct.origin.d.is_some());
        let path = next.as_ref().map(|redex| &redex.path[..]);
        let (whole, exposed) = match path {
            _ if self.settings.strat => (term.expand(), term.expand()),
            Some(path) => (term.clone(), term.exposing(path)),
            None => (term.clone(), term.clone()),
        };
        Reply::Step(Box::new(StepState {
            term: printer
                .term_as(&whole, Look { marks: marks && self.settings.strat, ..Look::PLAIN }),
            steps: reduct.steps.len() as u64,
            normal: next.is_none(),
            vect: reduct.vect(),
            ty: reduct.ty.as_ref().map(|ty| printer.ty(ty)),
            shown: printer.term_as(&exposed, Look { sugar: !marks, marks, redex: path }),
            last: reduct.steps.first().map(|(reduction, _)| reduction.symbol()),
            next: next.as_ref().map(|redex| redex.reduction.symbol()),
            vect_before: before.and_then(Reduct::vect),
        }))
    }
}
