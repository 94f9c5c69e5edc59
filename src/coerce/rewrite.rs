//! The rewrites that may answer a conflict. Each keeps the value of the term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::{At, value};
use super::derive::Coercions;
use super::explain::User;
use super::inline::inlined;
use super::uses::{bound_in, dealt, free_in, meet_at, no};
use crate::base::{Name, Span};
use crate::calculus::{Pattern, Sugar, Var};
use crate::infer::{Link, Survey};
use crate::syntax::sugar::{self, Parameter, notation};
use crate::syntax::{Expr, ExprKind, Global};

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

/// What is taken out of a ⇒ argument, to be shared.
#[derive(Clone, Copy)]
enum Hoist {
    /// The largest subterms that are data.
    Values,
    Variables,
}

impl<'t> Rewriter<'t, '_> {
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

    fn replaced(&self, old: &Expr, new: Expr, insertions: Vec<Insertion>) -> Option<Rewrite> {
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
            let body = dealt(x, t, &copies.iter().map(value).collect::<Vec<_>>(), &mut 0);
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

    /// `f u[e]` becomes `share (λk. f u[k]) e`. Several e are packed in a tuple, and the ⇒ arguments
    /// beside u share it too, since they stand at one depth. Says how many there were.
    fn shared(&mut self, application: &Expr, hoist: Hoist) -> Option<(usize, Rewrite)> {
        let (whole, applications) = self.spine_around(application)?;
        let own = self.hoisted(application.argument()?, hoist)?;
        if own.iter().any(|part| self.is_shared_at(part, whole)) {
            return None;
        }
        let mut arguments = Vec::new();
        for &neighbour in applications.iter().filter(|it| self.survey.boxed.contains(&it.id())) {
            let parts = self.hoisted(neighbour.argument()?, hoist).filter(|it| !it.is_empty());
            arguments.extend(parts.map(|parts| (neighbour, parts)));
        }
        // Each use of one variable is the same part.
        let same = |a: &Expr, b: &Expr| {
            a.id() == b.id() || a.as_var().is_some_and(|x| b.as_var() == Some(x))
        };
        let mut parts: Vec<&Expr> = Vec::new();
        for &part in arguments.iter().flat_map(|(_, parts)| parts) {
            if !parts.iter().any(|known| same(known, part)) {
                parts.push(part);
            }
        }
        let types = parts.iter().rev().map(|part| self.survey.data[&part.id()].clone());
        let coercion =
            self.coercions.share(&types.reduce(|rest, first| Pattern::tensor(first, rest))?)?;

        let at = At::start_of(whole);
        let shared = at.parameter(if parts.len() == 1 { "k" } else { "p" });
        let mut changes = FxHashMap::default();
        for (neighbour, uses) in &arguments {
            let ExprKind::App(_, argument, pin) = neighbour.kind() else { continue };
            let (body, at) = (
                under_parameters(argument, pin.encoded.unwrap_or(0).into()),
                At::start_of(argument),
            );
            let name = |part: &&Expr| match part.as_var() {
                _ if parts.len() == 1 => shared.clone(),
                _ if !uses.iter().any(|it| same(it, part)) => at.parameter("_"),
                Some(x) => Parameter::named(x.name(), at.0),
                None => at.parameter("k"),
            };
            let names: Vec<_> = parts.iter().map(name).collect();
            let inside = body.replace(&mut |node| {
                Some(
                    At::start_of(node)
                        .var(names[parts.iter().position(|it| same(it, node))?].binder.var),
                )
            });
            changes.insert(
                body.id(),
                if parts.len() == 1 {
                    inside
                } else {
                    At::start_of(body).unpacked(names, value(&shared), inside)
                },
            );
        }
        let body = whole.replace(&mut |node| changes.remove(&node.id()));
        let subject = sugar::tuple(parts.iter().map(|&it| it.clone()).collect());
        let new = at.call(coercion.clone(), [abstracted(shared, body), subject.clone()]);
        let kind =
            Kind::Share { coercion, user: User::of(application, self.survey), parts: parts.len() };
        Some((parts.len(), self.replaced(whole, new, vec![Insertion { kind, subject }])?))
    }

    /// The whole application of which this is a part, and each of its parts from the first.
    fn spine_around(&self, application: &Expr) -> Option<(&'t Expr, Vec<&'t Expr>)> {
        let functions = |t: &'t Expr| {
            let function = |t: &&'t Expr| match t.kind() {
                ExprKind::App(function, ..) | ExprKind::TypeApp(function, _) => Some(function),
                _ => None,
            };
            std::iter::successors(Some(t), function)
                .take_while(|it| it.argument().is_none_or(|it| it.sugar() != Sugar::Split))
        };
        let whole =
            self.term.nodes().find(|node| functions(node).any(|it| it.id() == application.id()))?;
        let mut applications: Vec<_> = functions(whole).collect();
        applications.reverse();
        Some((whole, applications))
    }

    /// Whether `part` is the variable that sharing has bound around this very application.
    fn is_shared_at(&self, part: &Expr, whole: &Expr) -> bool {
        let mut binders = self.term.nodes().filter_map(Expr::as_lam);
        part.is_inserted()
            && binders.any(|(x, body)| part.as_var() == Some(x.var) && body.id() == whole.id())
    }

    /// Subterms that hold every free variable of a ⇒ argument, if data can.
    fn hoisted<'u>(&self, argument: &'u Expr, hoist: Hoist) -> Option<Vec<&'u Expr>> {
        let (inner, mut todo, mut parts): (FxHashSet<_>, _, _) =
            (bound_in(argument), vec![argument], Vec::new());
        while let Some(t) = todo.pop() {
            let free = free_in(t);
            let is_outer = |it: &&Expr| it.as_var().is_some_and(|x| !inner.contains(&x));
            let is_part = match hoist {
                Hoist::Values => free.iter().all(is_outer),
                Hoist::Variables => t.as_var().is_some(),
            };
            let has_outer = free.iter().any(is_outer);
            // A closed argument gains only by being computed outside.
            let is_needed = has_outer || t.id() == argument.id() && t.argument().is_some();
            if is_needed && is_part && self.survey.data.contains_key(&t.id()) {
                parts.push(t);
            } else if has_outer && t.as_var().is_some() {
                return None;
            } else if has_outer {
                todo.extend(t.kind().children().rev());
            }
        }
        Some(parts)
    }
}

/// What is under the first `count` parameters of a function, or under all that it has.
fn under_parameters(mut t: &Expr, count: usize) -> &Expr {
    for _ in 0..count {
        match notation::parameter(t) {
            Some((_, body)) if !matches!(t.sugar(), Sugar::Pair | Sugar::List) => t = body,
            _ => break,
        }
    }
    t
}

/// `λx. t`, or `f` if t is `f x`.
fn abstracted(x: Parameter, body: Expr) -> Expr {
    let var = x.binder.var;
    match body.kind() {
        ExprKind::App(f, u, pin)
            if u.as_var() == Some(var) && no(var, f) == 0 && pin.encoded.is_none() =>
        {
            f.clone()
        }
        _ => sugar::abstraction(vec![x], body),
    }
}
