//! Sharing: data is taken out of a ⇒ argument, and comes back as a variable that ⇒ binds.

use rustc_hash::FxHashMap;

use super::derive::share;
use super::findings::Argument;
use super::insertion::{Coercion, Insertion, User};
use super::rewrite::{Rewrite, Rewriter};
use super::uses::{bound_in, free_in, in_order, no};
use crate::calculus::{PartialType, Var};
use crate::expr::Origin;
use crate::program::{Kind, Pattern, Place, Program};

/// What is taken out of a ⇒ argument, to be shared.
#[derive(Clone, Copy)]
pub enum Hoist {
    /// The largest subterms that are data.
    Values,
    Variables,
}

/// An argument of an application, or a branch of a loop with its pattern.
type Operand<'t> = (&'t Program, Option<&'t Pattern>);

impl<'t> Rewriter<'t, '_> {
    /// `f u[e]` becomes `share (λk. f u[k]) e`. Several e are packed in a tuple, and the ⇒ arguments
    /// beside u share it too, since they stand at one depth. Says how many there were.
    pub fn shared(&mut self, argument: &Argument, hoist: Hoist) -> Option<(usize, Rewrite)> {
        let whole = self.application_around(&argument.owner).filter(|it| !self.is_shared(it))?;
        let operands = operands(whole);
        let is_own = |term: &Program| argument.terms.iter().any(|it| it.anchor() == term.anchor());
        let mut runs = operands.split(|(term, _)| !self.findings.boxed.contains(&term.anchor()));
        let mut users = Vec::new();
        for &operand in runs.find(|run| run.iter().any(|it| is_own(it.0)))? {
            match self.hoisted(operand, hoist) {
                None if is_own(operand.0) => return None,
                Some(parts) if !parts.is_empty() => users.push((operand.0, parts)),
                _ => {}
            }
        }
        users.iter().find(|(term, _)| is_own(term))?;
        let mut parts: Vec<&Program> = Vec::new();
        for &part in users.iter().flat_map(|(_, parts)| parts) {
            if !parts.iter().any(|known| is_same(known, part)) {
                parts.push(part);
            }
        }
        let types = parts.iter().rev().map(|part| self.findings.data[&part.anchor()].clone());
        let share =
            share(self.lemmas, &types.reduce(|rest, first| PartialType::tensor(first, rest))?)?;

        let (at, shared) =
            (Place::inserted(whole.span()), Var::fresh(if parts.len() == 1 { "k" } else { "p" }));
        let change =
            |(term, own): &(&Program, Vec<_>)| (term.anchor(), taking(shared, &parts, term, own));
        let mut changes: FxHashMap<_, _> = users.iter().map(change).collect();
        let body = whole.replace(&mut |node| changes.remove(&node.anchor()));
        let subject =
            Place::inserted(parts[0].span()).tuple(parts.iter().map(|&it| it.clone()).collect());
        let new = at.call(share.clone(), [abstracted(at, shared, body), subject.clone()]);
        let user = User::of(&argument.owner, self.findings);
        let coercion = Coercion::Share { share, user, parts: parts.len() };
        Some((parts.len(), self.replaced(whole, new, vec![Insertion { coercion, subject }])?))
    }

    /// The whole application that this is the head or a part of, and else the node itself.
    fn application_around(&self, part: &Program) -> Option<&'t Program> {
        self.program.nodes().find(|&node| {
            std::iter::successors(Some(node), |it| it.function())
                .any(|it| it.anchor() == part.anchor())
        })
    }

    /// Whether this application is what a `share` is around. A second would move it from the
    /// depth of the first.
    fn is_shared(&self, whole: &Program) -> bool {
        self.program.nodes().any(|node| match node.kind() {
            Kind::App([share, function], _) if share.origin() == Origin::Inserted => {
                matches!(function.kind(), Kind::Lam(.., body) if body.anchor() == whole.anchor())
            }
            _ => false,
        })
    }

    /// Subterms that hold every free variable of a ⇒ argument, if data can.
    fn hoisted(&self, (argument, pattern): Operand<'t>, hoist: Hoist) -> Option<Vec<&'t Program>> {
        let (mut inner, mut todo, mut parts) = (bound_in(argument), vec![argument], Vec::new());
        inner.extend(pattern.into_iter().flat_map(Pattern::variables));
        // A closed argument gains only by being computed outside.
        let is_computed = pattern.is_none_or(|it| it.fields().is_empty())
            && matches!(
                argument.kind(),
                Kind::App(..) | Kind::Infix(..) | Kind::Let(..) | Kind::Match(_)
            );
        while let Some(t) = todo.pop() {
            let free = free_in(t);
            let is_outer = |it: &&Program| it.as_var().is_some_and(|x| !inner.contains(&x));
            let is_part = match hoist {
                Hoist::Values => free.iter().all(is_outer),
                Hoist::Variables => t.as_var().is_some(),
            };
            let has_outer = free.iter().any(is_outer);
            let is_needed = has_outer || is_computed && t.anchor() == argument.anchor();
            if is_needed && is_part && self.findings.data.contains_key(&t.anchor()) {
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

/// In the order in which the pure term takes them.
fn operands(whole: &Program) -> Vec<Operand<'_>> {
    let (head, arguments) = whole.spine();
    let mut operands = match head.kind() {
        Kind::Match(it) => {
            in_order(it).into_iter().map(|it| (&it.body, Some(&it.pattern))).collect()
        }
        Kind::Infix(.., sides) => sides.iter().map(|it| (it, None)).collect(),
        Kind::Let(_, [bound, _]) => vec![(bound, None)],
        _ => Vec::new(),
    };
    operands.extend(arguments.into_iter().map(|it| (it, None)));
    operands
}

/// Each use of one variable is the same part.
fn is_same(a: &Program, b: &Program) -> bool {
    a.anchor() == b.anchor() || a.as_var().is_some_and(|x| b.as_var() == Some(x))
}

/// The term with its `own` parts taken from `shared`, which is the tuple of all `parts`.
fn taking(shared: Var, parts: &[&Program], term: &Program, own: &[&Program]) -> Program {
    let variable = |part: &&Program| match part.as_var() {
        _ if parts.len() == 1 => shared,
        _ if !own.iter().any(|it| is_same(it, part)) => Var::fresh("_"),
        Some(x) => Var::fresh(x.name()),
        None => Var::fresh("k"),
    };
    let (at, variables) =
        (Place::inserted(term.span()), parts.iter().map(variable).collect::<Vec<_>>());
    let inside = term.replace(&mut |node| {
        Some(
            Place::inserted(node.span())
                .var(variables[parts.iter().position(|it| is_same(it, node))?]),
        )
    });
    if parts.len() == 1 { inside } else { at.unpacked(&variables, at.var(shared), inside) }
}

/// `λx. t`, or `f` if t is `f x`.
fn abstracted(at: Place, x: Var, body: Program) -> Program {
    match body.kind() {
        Kind::App([f, u], _) if u.as_var() == Some(x) && no(x, f) == 0 => f.clone(),
        _ => at.function(&[x], body),
    }
}
