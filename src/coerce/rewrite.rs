//! The rewrites that may answer a conflict. Each keeps the value of the term.

use super::build::{At, value};
use super::explain::User;
use super::inline::inlined;
use super::lemmas::Coercions;
use super::share::Hoist;
use super::uses::{free_in, meet_at, no};
use crate::base::{Name, Span};
use crate::calculus::{Sugar, Var};
use crate::expr::{Expr, Global};
use crate::infer::{Link, Survey};
use crate::syntax::sugar::{self, notation};

#[derive(Clone)]
pub struct Insertion {
    pub kind: Kind,
    /// What it is applied to.
    pub subject: Expr,
}

#[derive(Clone)]
pub enum Kind {
    /// With this coercion so many times, or else with an `if`.
    Lift(Option<Global>, usize),
    /// The subject is a tuple if there are several `parts`.
    Share {
        coercion: Global,
        user: User,
        parts: usize,
    },
    Copy(Global, usize),
    /// For the sake of this variable.
    Inline(Var),
    Expand,
}

impl Insertion {
    pub fn count(&self) -> usize {
        if let Kind::Lift(_, times) = self.kind { times } else { 1 }
    }

    /// The same for the same rewrite, whichever others came before it.
    pub fn key(&self) -> (Span, u8) {
        let kind = match self.kind {
            Kind::Lift(..) => 0,
            Kind::Share { .. } => 1,
            Kind::Copy(..) => 2,
            Kind::Inline(_) => 3,
            Kind::Expand => 4,
        };
        (self.subject.span(), kind)
    }
}

pub struct Rewrite {
    pub term: Expr,
    pub insertions: Vec<Insertion>,
}

pub struct Rewriter<'a, 'b> {
    pub term: &'a Expr,
    pub survey: &'a Survey,
    pub coercions: &'a mut Coercions<'b>,
}

impl Rewriter<'_, '_> {
    /// The likeliest first.
    pub fn answers(&mut self, conflict: &[Link]) -> Vec<Rewrite> {
        let (mut found, mut unlikely) = (Vec::new(), Vec::new());
        for link in conflict {
            match link {
                Link::Boxed(application) => found.extend(self.boxed(application)),
                Link::Repeated(x) => found.extend(self.repeated(*x)),
                // Data that is computed inside a door may come out too deep.
                Link::Argument(application, 0) if self.survey.boxed.contains(&application.id()) => {
                    unlikely.extend(self.shared(application, Hoist::Values).map(|(_, it)| it))
                }
                Link::Argument(application, arrows) => {
                    unlikely.extend(self.expanded(application, *arrows))
                }
            }
        }
        found.into_iter().chain(unlikely).collect()
    }

    fn boxed(&mut self, application: &Expr) -> Vec<Rewrite> {
        let Some(argument) = application.argument() else { return Vec::new() };
        let mut shares: Vec<_> = [Hoist::Values, Hoist::Variables]
            .into_iter()
            .filter_map(|it| self.shared(application, it))
            .collect();
        shares.sort_by_key(|(parts, _)| *parts);
        let mut found: Vec<_> = shares.into_iter().map(|(_, rewrite)| rewrite).collect();
        let uses = free_in(argument);
        if let Some(x) = uses.first().and_then(|it| it.as_var())
            && uses.iter().all(|it| it.as_var() == Some(x))
        {
            let copied = self.copied(x, argument, |t| meet_at(x, t));
            found.splice(0..0, self.inlined(x, argument));
            found.extend(copied);
        }
        found
    }

    fn repeated(&mut self, x: Var) -> Vec<Rewrite> {
        let binder = self.term.nodes().find(|node| node.as_lam().is_some_and(|it| it.0.var == x));
        let body = under_parameters(binder.unwrap_or(self.term), usize::MAX);
        let at_once = if meet_at(x, body) { None } else { self.copied(x, body, |_| true) };
        [self.inlined(x, self.term), self.copied(x, self.term, |t| meet_at(x, t)), at_once]
            .into_iter()
            .flatten()
            .collect()
    }

    pub fn replaced(&self, old: &Expr, new: Expr, insertions: Vec<Insertion>) -> Option<Rewrite> {
        let term = self.term.replace(&mut |node| (node.id() == old.id()).then(|| new.clone()));
        (!insertions.is_empty()).then_some(Rewrite { term, insertions })
    }

    fn inlined(&self, x: Var, within: &Expr) -> Option<Rewrite> {
        let mut functions = Vec::new();
        let new = inlined(x, within, &mut functions);
        let insertion = |subject| Insertion { kind: Kind::Inline(x), subject };
        self.replaced(within, new, functions.into_iter().map(insertion).collect())
    }

    /// Copies x at each outermost subterm that uses it twice and `is_place`.
    fn copied(
        &mut self,
        x: Var,
        within: &Expr,
        is_place: impl Fn(&Expr) -> bool,
    ) -> Option<Rewrite> {
        let ty = self.survey.data.get(&within.uses(x).next()?.id())?;
        let mut insertions = Vec::new();
        let new = within.replace(&mut |t| {
            let count = no(x, t);
            if count < 2 {
                return Some(t.clone());
            }
            is_place(t).then_some(())?;
            let (at, dup) = (At::start_of(t), self.coercions.dup(ty, count)?);
            let copies = at.parameters(x.name(), count);
            let copy = &mut |y, k: usize, _| if y == x { copies[k].binder.var } else { y };
            let body = sugar::numbered(t, &mut Default::default(), copy);
            insertions.push(Insertion {
                kind: Kind::Copy(dup.clone(), count),
                subject: Expr::var(t.span(), x),
            });
            Some(at.unpacked(copies, at.call(dup, [at.var(x)]), body))
        });
        self.replaced(within, new, insertions)
    }

    /// `f` becomes `λx…. f x…`, where a lift can go.
    fn expanded(&self, application: &Expr, arrows: usize) -> Option<Rewrite> {
        let argument = application.argument()?;
        let mut function = (argument, arrows);
        while let (Some((_, body)), 1..) = (notation::parameter(function.0), function.1) {
            function = (body, function.1 - 1);
        }
        let (function, arrows @ 1..) = function else { return None };
        let parameters = At::start_of(function).parameters(Name::new("x"), arrows);
        let body = parameters.iter().map(value).fold(function.clone(), Expr::app);
        let insertion = Insertion { kind: Kind::Expand, subject: function.clone() };
        self.replaced(function, sugar::abstraction(parameters, body), vec![insertion])
    }
}

/// What is under the first `count` parameters of a function, or under all that it has.
pub fn under_parameters(mut t: &Expr, count: usize) -> &Expr {
    for _ in 0..count {
        match notation::parameter(t) {
            Some((_, body)) if !matches!(t.sugar(), Sugar::Pair | Sugar::List) => t = body,
            _ => break,
        }
    }
    t
}
