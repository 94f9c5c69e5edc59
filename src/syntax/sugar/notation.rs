//! The way back for a term: the notation that a node was written in, if it still has that shape.

use super::{Inductive, Parameter};
use crate::base::Name;
use crate::calculus::{Sugar, Var};
use crate::expr::{Expr, ExprKind};
use crate::program::Scope;

pub enum Notation<'t> {
    /// Of at least two parts.
    Tuple(Vec<&'t Expr>),
    List(Vec<&'t Expr>),
    Let {
        parameter: Parameter,
        bound: &'t Expr,
        body: &'t Expr,
    },
    And([&'t Expr; 2]),
    Or([&'t Expr; 2]),
    Matching {
        keyword: &'static str,
        scrutinee: &'t Expr,
        branches: Vec<Alternative<'t>>,
    },
}

pub struct Alternative<'t> {
    pub constructor: Name,
    pub fields: Vec<Parameter>,
    /// The variables that a `case` has passed in, each with the one that it stands for.
    pub passed: Vec<(Var, Var)>,
    pub body: &'t Expr,
}

pub fn notation<'t>(t: &'t Expr, scope: &Scope) -> Option<Notation<'t>> {
    match t.kind() {
        ExprKind::Lam(..) => tuple(t).map(Notation::Tuple),
        ExprKind::Annotated(inner, _) => list(inner).map(Notation::List),
        ExprKind::If([first, then, otherwise]) => match (then.kind(), otherwise.kind()) {
            // Each operator stands for both a constant and an annotation.
            (ExprKind::Annotated(second, it), ExprKind::Bool(false))
                if it.span == otherwise.span() =>
            {
                Some(Notation::And([first, second]))
            }
            (ExprKind::Bool(true), ExprKind::Annotated(second, it)) if it.span == then.span() => {
                Some(Notation::Or([first, second]))
            }
            _ => None,
        },
        ExprKind::App(_, _, pin) if pin.encoded.is_some() => matching(t, scope),
        ExprKind::App(function, bound, _) if function.sugar() == Sugar::Let => {
            let (parameter, body) = parameter(function)?;
            Some(Notation::Let { parameter, bound, body })
        }
        ExprKind::App(bound, consumer, _) => {
            let (parts, body) = split(consumer)?;
            Some(Notation::Let { parameter: Parameter::tuple(parts), bound, body })
        }
        _ => None,
    }
}

pub fn pair(t: &Expr) -> Option<[&Expr; 2]> {
    let (_, body) = t.as_lam().filter(|_| t.sugar() == Sugar::Pair)?;
    body.spine().1.try_into().ok()
}

fn tuple(mut t: &Expr) -> Option<Vec<&Expr>> {
    let mut parts = Vec::new();
    while let Some([first, rest]) = pair(t) {
        parts.push(first);
        t = rest;
    }
    parts.push(t);
    (parts.len() > 1).then_some(parts)
}

/// The elements, if this is the λ under the annotation of a list.
pub fn list(t: &Expr) -> Option<Vec<&Expr>> {
    let (_, inside) = t.as_lam().filter(|_| t.sugar() == Sugar::List)?;
    let (mut rest, mut elements) = (inside.as_lam()?.1, Vec::new());
    while let [element, tail] = rest.spine().1[..] {
        elements.push(element);
        rest = tail;
    }
    Some(elements)
}

/// What a λ binds, which may be a tuple, and its body.
pub fn parameter(t: &Expr) -> Option<(Parameter, &Expr)> {
    let (x, body) = t.as_lam()?;
    let tuple = match body.kind() {
        // The variable of a tuple has the place of its binder.
        ExprKind::App(p, consumer, _) if p.as_var() == Some(x.var) && p.span() == x.span => {
            split(consumer).filter(|_| consumer.uses(x.var).next().is_none())
        }
        _ => None,
    };
    let (parts, body) = tuple.unwrap_or((Vec::new(), body));
    Some((Parameter { binder: x.clone(), parts }, body))
}

/// The first `count` parameters of a function, and its body.
pub fn parameters(count: usize, mut t: &Expr) -> Option<(Vec<Parameter>, &Expr)> {
    let mut found = Vec::new();
    for _ in 0..count {
        let (next, body) = parameter(t)?;
        found.push(next);
        t = body;
    }
    Some((found, t))
}

fn split(consumer: &Expr) -> Option<(Vec<Parameter>, &Expr)> {
    (consumer.sugar() == Sugar::Split).then(|| parameters(2, consumer))?
}

fn matching<'t>(t: &'t Expr, scope: &Scope) -> Option<Notation<'t>> {
    let (head, arguments) = t.spine();
    let ExprKind::Annotated(scrutinee, annotation) = head.kind() else { return None };
    let data = Inductive::of(&annotation.partial, scope)?;
    let constructors = data.constructors();
    let (cases, outer) = arguments.split_at_checked(constructors.len())?;
    let outer: Vec<_> = outer.iter().map(|it| it.as_var()).collect::<Option<_>>()?;
    let alternatives = constructors.iter().zip(cases).map(|(constructor, case)| {
        let (fields, rest) = parameters(constructor.fields.len(), case)?;
        let (inner, body) = parameters(outer.len(), rest)?;
        let passed = inner.iter().map(|it| it.binder.var).zip(outer.iter().copied()).collect();
        Some(Alternative { constructor: constructor.name, fields, passed, body })
    });
    let mut branches: Vec<_> = alternatives.collect::<Option<_>>()?;
    branches.sort_by_key(|it| it.body.span().start());
    let keyword = if data.family.is_recursive() && outer.is_empty() { "iterate" } else { "case" };
    Some(Notation::Matching { keyword, scrutinee, branches })
}
