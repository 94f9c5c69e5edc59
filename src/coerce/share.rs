//! Sharing: data is taken out of a ⇒ argument, and comes back as a variable that ⇒ binds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::{At, value};
use super::explain::User;
use super::rewrite::{Insertion, Kind, Rewrite, Rewriter, under_parameters};
use super::uses::{bound_in, free_in, no};
use crate::calculus::{PartialType, Sugar};
use crate::expr::{Expr, ExprKind};
use crate::syntax::sugar::{self, Parameter};

/// What is taken out of a ⇒ argument, to be shared.
#[derive(Clone, Copy)]
pub enum Hoist {
    /// The largest subterms that are data.
    Values,
    Variables,
}

impl<'t> Rewriter<'t, '_> {
    /// `f u[e]` becomes `share (λk. f u[k]) e`. Several e are packed in a tuple, and the ⇒ arguments
    /// beside u share it too, since they stand at one depth. Says how many there were.
    pub fn shared(&mut self, application: &Expr, hoist: Hoist) -> Option<(usize, Rewrite)> {
        let (whole, applications) = self.spine_around(application)?;
        self.hoisted(application.argument()?, hoist)
            .filter(|it| !it.is_empty() && !self.is_shared(whole))?;
        let mut runs = applications.split(|it| !self.survey.boxed.contains(&it.id()));
        let mut arguments = Vec::new();
        for &neighbour in runs.find(|run| run.iter().any(|it| it.id() == application.id()))? {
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
            self.coercions.share(&types.reduce(|rest, first| PartialType::tensor(first, rest))?)?;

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

    /// Whether this application is what a `share` is around. A second would move it from the
    /// depth of the first.
    fn is_shared(&self, whole: &Expr) -> bool {
        self.term.nodes().any(|node| match node.kind() {
            ExprKind::App(share, function, _) if share.is_inserted() => {
                function.as_lam().is_some_and(|(_, body)| body.id() == whole.id())
            }
            _ => false,
        })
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
