//! Bounded proof search: normal terms in order of size, until inference accepts one.
//!
//! The search ignores §, and knows of linearity only that a ⊸ variable is used once and never in
//! a ⇒ argument. It needs no `if`, since either branch alone would do.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

use super::rules::name_for;
use super::situation::Situation;
use super::sketch::Sketch;
use crate::base::host::Stopwatch;
use crate::base::persistent::Stack;
use crate::base::{Diagnostic, Limit, Span, guard};
use crate::calculus::{Arrow, Type, TypeKind, TypeVar, Var};
use crate::encode;
use crate::explicit::Declaration;
use crate::expr::{Binder, Expr, ExprKind};
use crate::program::Place;

const MOST_STEPS: u32 = 40;
/// Work is counted too, so that the search gives up at the same place on every machine that is
/// fast enough, and a transcript of it replays.
const WORK_PER_MILLISECOND: u64 = 2_000;
const WORK_PER_CANDIDATE: u64 = 40;

#[derive(Clone)]
struct Hypothesis {
    var: Var,
    zone: Arrow,
    ty: Type,
}

#[derive(Clone)]
struct Wanted {
    ty: Type,
    scope: Stack<Hypothesis>,
}

/// One node of a candidate. A list of them in prefix order is a term.
#[derive(Clone, Copy)]
enum Step {
    True,
    Lam(Var),
    Pair,
    Use {
        head: Var,
        arguments: usize,
    },
    /// `let x ⊗ y = head arguments in`, followed by the arguments and the body.
    Split {
        head: Var,
        arguments: usize,
        parts: [Var; 2],
    },
}

pub struct Search<F> {
    accept: F,
    span: Span,
    steps: Vec<Step>,
    spent: Vec<Var>,
    work_left: u64,
    started: Stopwatch,
    patience: Duration,
}

enum Stop {
    Found(Sketch),
    Exhausted,
}

impl<F: Fn(&Expr) -> Option<Sketch>> Search<F> {
    pub fn run(situation: &Situation, span: Span, accept: F) -> Result<Sketch, Diagnostic> {
        let hypothesis =
            |x: &Declaration| Hypothesis { var: x.var, zone: x.zone, ty: x.ty.clone() };
        let scope = situation.unspent().rev().map(hypothesis).collect();
        let goals = Stack::new().push_front(Wanted { ty: situation.goal.ty.clone(), scope });
        let milliseconds = guard::limit(Limit::Search).min(u32::MAX.into());
        let (started, patience) = (Stopwatch::start(), Duration::from_millis(milliseconds));
        let work_left = milliseconds * WORK_PER_MILLISECOND;
        let mut search = Self {
            accept,
            span,
            steps: Vec::new(),
            spent: Vec::new(),
            work_left,
            started,
            patience,
        };
        let gave_up = |size: u32| {
            Diagnostic::rule(format!("`:auto` gives up: it found no proof of up to {size} steps"))
                .note("that does not show that there is none")
        };
        for size in 1..=MOST_STEPS {
            match search.solve(&goals, size) {
                Continue(()) => {}
                Break(Stop::Found(piece)) => return Ok(piece),
                Break(Stop::Exhausted) => {
                    return Err(
                        gave_up(size - 1).help("`:set search SECONDS` lets it look further")
                    );
                }
            }
        }
        Err(gave_up(MOST_STEPS))
    }

    /// Tries every way to close `goals` in exactly `fuel` steps.
    fn solve(&mut self, goals: &Stack<Wanted>, fuel: u32) -> ControlFlow<Stop> {
        self.work(1)?;
        let (Some(goal), Some(rest)) = (goals.first(), goals.drop_first()) else {
            return if fuel == 0 { self.candidate() } else { Continue(()) };
        };
        if goals.len() > fuel as usize {
            return Continue(());
        }
        for hypothesis in goal.scope.iter() {
            if !self.spent.contains(&hypothesis.var) {
                let before = self.spent.len();
                if hypothesis.zone == Arrow::Linear {
                    self.spent.push(hypothesis.var);
                }
                self.eliminate(hypothesis, goal, &rest, fuel)?;
                self.spent.truncate(before);
            }
        }
        self.introduce(goal.ty.paragraphs().1, &goal.scope, &rest, fuel)
    }

    fn take(
        &mut self,
        step: Step,
        new: Vec<Wanted>,
        rest: &Stack<Wanted>,
        fuel: u32,
    ) -> ControlFlow<Stop> {
        self.steps.push(step);
        self.solve(
            &new.into_iter().rfold(rest.clone(), |goals, goal| goals.push_front(goal)),
            fuel - 1,
        )?;
        self.steps.pop();
        Continue(())
    }

    fn introduce(
        &mut self,
        ty: &Type,
        scope: &Stack<Hypothesis>,
        rest: &Stack<Wanted>,
        fuel: u32,
    ) -> ControlFlow<Stop> {
        let wanted =
            |ty: &Type, scope: &Stack<Hypothesis>| Wanted { ty: ty.clone(), scope: scope.clone() };
        match ty.kind() {
            _ if let Some((a, b)) = ty.as_tensor() => {
                self.take(Step::Pair, vec![wanted(a, scope), wanted(b, scope)], rest, fuel)
            }
            TypeKind::Bool => self.take(Step::True, Vec::new(), rest, fuel),
            TypeKind::Arrow(zone, a, b) => {
                let (x, scope) = declare(scope, *zone, a);
                self.take(Step::Lam(x), vec![wanted(b, &scope)], rest, fuel)
            }
            TypeKind::Forall(name, a) => {
                let body = a.instantiate(&Type::var(TypeVar::fresh(*name)));
                self.solve(&rest.push_front(wanted(&body, scope)), fuel)
            }
            _ => Continue(()),
        }
    }

    /// Tries the hypothesis with each number of arguments.
    fn eliminate(
        &mut self,
        head: &Hypothesis,
        goal: &Wanted,
        rest: &Stack<Wanted>,
        fuel: u32,
    ) -> ControlFlow<Stop> {
        let (mut result, mut domains, mut flexible) =
            (head.ty.paragraphs().1.clone(), Vec::new(), Vec::new());
        loop {
            self.work(1)?;
            let mut instance = Instance { flexible: &flexible, values: Vec::new() };
            let (head, arguments) = (head.var, domains.len());
            if instance.matches(&result, &goal.ty) {
                self.take(
                    Step::Use { head, arguments },
                    instance.arguments(&domains, goal),
                    rest,
                    fuel,
                )?;
            }
            if let Some((a, b)) = result.as_tensor() {
                instance.values.clear();
                let (x, scope) = declare(&goal.scope, Arrow::Linear, &instance.of(a));
                let (y, scope) = declare(&scope, Arrow::Linear, &instance.of(b));
                let mut new = instance.arguments(&domains, goal);
                new.push(Wanted { ty: goal.ty.clone(), scope });
                return self.take(Step::Split { head, arguments, parts: [x, y] }, new, rest, fuel);
            }
            let next = match result.kind() {
                TypeKind::Arrow(arrow, a, b) => {
                    domains.push((*arrow, a.clone()));
                    b.clone()
                }
                TypeKind::Forall(name, a) => {
                    let alpha = TypeVar::fresh(*name);
                    flexible.push(alpha);
                    a.instantiate(&Type::var(alpha))
                }
                _ => return Continue(()),
            };
            result = next.paragraphs().1.clone();
        }
    }

    fn candidate(&mut self) -> ControlFlow<Stop> {
        self.work(WORK_PER_CANDIDATE)?;
        let term = term(&mut self.steps.iter().copied(), self.span);
        match (self.accept)(&term) {
            Some(piece) => Break(Stop::Found(piece)),
            None => Continue(()),
        }
    }

    fn work(&mut self, amount: u64) -> ControlFlow<Stop> {
        guard::tick();
        if self.work_left < amount || self.started.elapsed() >= self.patience {
            return Break(Stop::Exhausted);
        }
        self.work_left -= amount;
        Continue(())
    }
}

fn declare(scope: &Stack<Hypothesis>, zone: Arrow, ty: &Type) -> (Var, Stack<Hypothesis>) {
    let name = name_for(ty, |name| scope.iter().any(|it| it.var.name() == name));
    let var = Var::fresh(name);
    (var, scope.push_front(Hypothesis { var, zone, ty: ty.clone() }))
}

fn term(steps: &mut impl Iterator<Item = Step>, span: Span) -> Expr {
    let step = steps.next().expect("each goal took a step");
    let mut next = || term(steps, span);
    let mut applied =
        |head, count| (0..count).fold(Expr::var(span, head), |it, _| Expr::app(it, next()));
    match step {
        Step::True => Expr::new(span, ExprKind::Bool(true)),
        Step::Use { head, arguments } => applied(head, arguments),
        Step::Split { head, arguments, parts } => {
            let parts = parts.map(|x| Place::implied(span).pattern(x));
            encode::split(parts.each_ref(), applied(head, arguments), next())
        }
        Step::Lam(x) => Expr::lam(Binder::new(span, x), next()),
        Step::Pair => encode::pair(next(), next()),
    }
}

/// Values for the ∀ variables of a hypothesis.
struct Instance<'a> {
    flexible: &'a [TypeVar],
    values: Vec<(TypeVar, Type)>,
}

impl Instance<'_> {
    /// Whether some values make the types equal, but for § and the kinds of arrow.
    fn matches(&mut self, pattern: &Type, ty: &Type) -> bool {
        let (pattern, ty) = (pattern.paragraphs().1, ty.paragraphs().1);
        match (pattern.kind(), ty.kind()) {
            (TypeKind::Free(alpha), _) if self.flexible.contains(alpha) => {
                match self.values.iter().find(|(known, _)| known == alpha).cloned() {
                    Some((_, value)) => self.matches(&value, ty),
                    None if ty.loose() > 0 => false,
                    None => {
                        self.values.push((*alpha, ty.clone()));
                        true
                    }
                }
            }
            (TypeKind::Arrow(..), TypeKind::Arrow(..))
            | (TypeKind::Forall(..), TypeKind::Forall(..)) => {
                pattern.children().zip(ty.children()).all(|(pattern, ty)| self.matches(pattern, ty))
            }
            _ => pattern == ty,
        }
    }

    /// A variable that nothing settles is Bool, which always has a proof.
    fn of(&self, ty: &Type) -> Type {
        let settled =
            self.values.iter().fold(ty.clone(), |ty, (alpha, value)| ty.substitute(*alpha, value));
        self.flexible.iter().fold(settled, |ty, &alpha| ty.substitute(alpha, &Type::boolean()))
    }

    fn arguments(&self, domains: &[(Arrow, Type)], goal: &Wanted) -> Vec<Wanted> {
        let wanted = |(arrow, ty): &(Arrow, Type)| {
            let scope = match arrow {
                Arrow::Linear => goal.scope.clone(),
                Arrow::Bang => {
                    goal.scope.iter().filter(|it| it.zone == Arrow::Bang).cloned().collect()
                }
            };
            Wanted { ty: self.of(ty), scope }
        };
        domains.iter().map(wanted).collect()
    }
}
