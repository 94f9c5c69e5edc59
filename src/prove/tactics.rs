//! Tactics. They choose depths, and leave the doors and the contractions to the rebuilder.

use super::Origin;
use super::goal::{Focus, Outcome};
use super::search::Search;
use super::situation::situations;
use super::sketch::Sketch;
use super::subject::{matched, under_forall, variables};
use crate::base::{Diagnostic, ErrorKind, Name, Source, Span};
use crate::calculus::{Type, TypeKind};
use crate::explicit::Kind;
use crate::expr::{Annotation, Expr, ExprKind, Hypothesis};
use crate::infer::{Effort, Explainer, Given, Problem, Solution, Untypable};

/// `:apply` tries up to this many arguments.
const MOST_ARGUMENTS: usize = 16;

impl Focus<'_> {
    /// `:intro [x…]`
    pub fn intro(&mut self) -> Outcome {
        let mut names: Vec<_> = self.names()?.into_iter().map(Some).collect();
        if names.is_empty() {
            names.push(None);
        }
        self.introduce(&names, self.subject.cloned(), self.ty(), self.depth())
    }

    fn introduce(
        &mut self,
        names: &[Option<Name>],
        subject: Option<Expr>,
        ty: Type,
        depth: u32,
    ) -> Outcome {
        let [name, rest @ ..] = names else { return Ok(self.open(subject, ty, depth)) };
        match ty.kind() {
            TypeKind::Para(n, a) => self.introduce(names, subject, a.clone(), depth + n),
            TypeKind::Forall(wish, a) => {
                let (wish, subject) = under_forall(subject, *wish);
                let alpha = self.fresh_type_variable(wish);
                let body =
                    self.introduce(names, subject, a.instantiate(&Type::var(alpha)), depth)?;
                Ok(Sketch::new(depth, Kind::TypeLam(alpha), [body]))
            }
            TypeKind::Arrow(arrow, a, b) => {
                let (x, body) = self.binder(*name, subject, (*arrow, a, depth))?;
                Ok(Sketch::lam(x, self.introduce(rest, body, b.clone(), depth)?))
            }
            _ => {
                let what = name.map_or_else(|| "a variable".to_owned(), |name| format!("`{name}`"));
                Err(Diagnostic::rule(format!(
                    "there is no arrow in {} to bind {what}",
                    self.show_type(&ty)
                )))
            }
        }
    }

    /// `:apply t`, with as few arguments as make it fit.
    pub fn apply(&mut self) -> Outcome {
        let function = self.term("apply")?;
        with_rising_effort(|effort| self.applied(&function, effort))
    }

    fn applied(&mut self, function: &Expr, effort: Effort) -> Outcome {
        let hole = Expr::hole(function.span(), Name::new("?"), None);
        let applied = std::iter::successors(Some(function.clone()), |it| {
            Some(Expr::app(it.clone(), hole.clone()))
        });
        let mut nearest = None;
        for term in applied.take(MOST_ARGUMENTS + 1) {
            match self.place(&term, effort) {
                Ok(piece) => return Ok(piece),
                Err(error) if error.kind == ErrorKind::Skeleton => {}
                Err(error) => nearest = nearest.or(Some(error)),
            }
        }
        let own = self.inferred(function, None).map(|it| self.show_type(it.ty()));
        let (function, ty) = (self.show_term(function), self.show_type(&self.ty()));
        let goal = self
            .subject
            .map_or(ty.clone(), |term| format!("{} of type {ty}", self.show_term(term)));
        let never = Diagnostic::rule(format!("no arguments make {function} give {goal}"));
        let never =
            own.into_iter().fold(never, |it, own| it.note(format!("{function} has type {own}")));
        Err(nearest.unwrap_or(never).of_kind(ErrorKind::Rule))
    }

    /// `:exact t`
    pub fn exact(&mut self) -> Outcome {
        let term = self.term("exact")?;
        if let Some(hole) = term.holes().next() {
            return Err(Diagnostic::usage("`:exact` takes a whole term")
                .label(hole.span(), "use `:refine` for holes"));
        }
        with_rising_effort(|effort| self.place(&term, effort))
            .map_err(|error| error.of_kind(ErrorKind::Rule))
    }

    /// `:refine t`
    pub fn refine(&mut self) -> Outcome {
        let term = self.term("refine")?;
        with_rising_effort(|effort| self.place(&term, effort))
            .map_err(|error| error.of_kind(ErrorKind::Rule))
    }

    /// `:auto`
    pub fn auto(&mut self) -> Outcome {
        self.no_argument()?;
        let Some(term) = self.subject else {
            let fits = |term: &Expr| {
                Some(Sketch::inferred(
                    &self.solve(term, self.origin(), Effort::AsWritten).ok()?.term,
                ))
            };
            return Search::run(&self.situation, self.origin(), |term| {
                fits(term).filter(|it| self.proof.accepts(it))
            });
        };
        let Origin { source, span, .. } = self.proof.origin();
        let solution =
            with_rising_effort(|effort| self.solve(term, *span, effort)).map_err(|error| {
                let hope = if error.needs_search() {
                    "; it guesses no ∀, so a derivation may still exist"
                } else {
                    ""
                };
                let error =
                    self.explain(&error, source).of_kind(ErrorKind::Rule).within(source, *span);
                error.note(format!("`:auto` gives up, as inference finds no type{hope}"))
            })?;
        Ok(Sketch::inferred(&solution.term))
    }

    fn term(&mut self, tactic: &str) -> Outcome<Expr> {
        let term = self.parse_term()?;
        let term = term.ok_or_else(|| Diagnostic::usage(format!("`:{tactic}` needs a term")))?;
        let is_local = |x: &_| self.situation.resources.iter().any(|it| it.declaration.var == *x);
        let used: Vec<_> = variables(&term).into_iter().filter(is_local).collect();
        for x in used {
            self.usable(x)?;
        }
        Ok(term)
    }

    /// Types `term` at the goal, and opens a goal for each of its holes.
    fn place(&mut self, term: &Expr, effort: Effort) -> Outcome {
        let filled = match self.subject {
            Some(own) => matched(term, own)
                .ok_or_else(|| self.other_term(own).of_kind(ErrorKind::Skeleton))?,
            None => term.clone(),
        };
        // The holes' terms help to settle their types, but may themselves lead nowhere.
        let solution = self
            .solve(&filled, term.span(), effort)
            .or_else(|_| self.solve(term, term.span(), effort));
        let solution = solution.map_err(|error| self.unplaced(term, &error))?;
        let piece = Sketch::inferred(&solution.term);
        let mut goals = situations(&[], &piece).into_iter();
        let is_unsettled = |ty: &Type| solution.unknowns.iter().any(|&alpha| ty.mentions(alpha));
        if let Some(unsettled) =
            goals.as_slice().iter().find(|it| self.subject.is_none() && is_unsettled(&it.goal.ty))
        {
            let hole = &solution.holes[unsettled.goal.number];
            return Err(Diagnostic::rule("nothing settles the type of a new goal")
                .label(hole.span(), format!("it would be {}", self.show_type(&unsettled.goal.ty)))
                .help("give the type, as in `:refine f (?x : A)` or `:apply f [A]`"));
        }
        let mut holes = filled.holes();
        Ok(piece.fill(&mut |goal| {
            let ExprKind::Hole(hole) = holes.next()?.kind() else { return None };
            let name = Some(hole.name).filter(|name| name.as_str() != "?");
            Some(self.open_named(name, hole.content.clone(), goal.ty.clone(), goals.next()?.depth))
        }))
    }

    /// Inference in the goal's situation. It cuts a subterm out of a door only if it must.
    fn solve(&self, term: &Expr, span: Span, effort: Effort) -> Result<Solution, Untypable> {
        let annotation = |ty: &Type| Annotation { partial: ty.partial(), span };
        let given = self.situation.unspent().map(|x| {
            // A variable of the goal is declared in no text, so its first use stands for it.
            let span = term.uses(x.var).next().map_or(span, Expr::span);
            let hypothesis =
                Hypothesis { var: x.var, span, zone: x.zone, annotation: annotation(&x.ty) };
            Given { hypothesis, depth: x.depth }
        });
        let problem = Problem {
            context: &given.collect::<Vec<_>>(),
            type_variables: &self.situation.type_variables,
            term,
            goal: Some(&annotation(&self.ty())),
            depth: self.depth(),
            floor: self.depth(),
            holes_see_all: true,
            keeps_anatomy: false,
        };
        let lenient = Problem { floor: self.situation.floor, holes_see_all: false, ..problem };
        problem.solve(effort).or_else(|_| lenient.solve(effort))
    }

    /// Why `term` does not fit the goal. Levels say little to one who has just gone through a door.
    fn unplaced(&mut self, term: &Expr, error: &Untypable) -> Diagnostic {
        let told = self.explain(error, self.source);
        if told.kind != ErrorKind::Levels {
            return told;
        }
        for x in variables(term) {
            if let Some(outside) = self.outside(x) {
                let place = term.uses(x).next().unwrap_or(term).span();
                let is_alone = matches!(term.kind(), ExprKind::Var(_));
                return if is_alone {
                    outside.label(place, "here")
                } else {
                    told.note(&outside.message)
                };
            }
        }
        match variables(term).into_iter().find(|&x| self.is_in_gamma(x)) {
            Some(x) => told.note(format!(
                "{} is in Γ, so a use of it has one more § than its type",
                self.show_var(x)
            )),
            None => told,
        }
    }

    fn explain(&self, error: &Untypable, source: &Source) -> Diagnostic {
        Explainer::new(self.scope, source).printing_with(self.printer.clone()).explain(error)
    }
}

/// Every way to type a term as it is written comes before any that takes a search.
fn with_rising_effort<T, E>(mut attempt: impl FnMut(Effort) -> Result<T, E>) -> Result<T, E> {
    attempt(Effort::AsWritten).or_else(|_| attempt(Effort::Search))
}
