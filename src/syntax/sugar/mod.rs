//! What the sugar means. The parser reads it, and inference sees only what it is turned into here.
//!
//! Each encoding leaves its trace in the hints of its λ, so that it can be printed as it was
//! written, and in the spans of its nodes, so that an error points at what was written.

mod case;
mod data;
mod family;
pub mod notation;
mod share;
mod value;

pub use case::{Branch, Matching, Motive};
pub use data::{constructor, declare};
pub use family::{Family, Inductive};
pub use share::numbered;
pub use value::folded;

use crate::base::{Name, Span};
use crate::calculus::{Hint, PartialType, Sugar, TypeVar, Var};
use crate::expr::{Annotation, Binder, Expr, ExprKind, Pin};

/// What a λ, a `let` or a field binds: a variable, or a tuple of these.
#[derive(Clone)]
pub struct Parameter {
    pub binder: Binder,
    /// If there are any, the binder is for the tuple, and has no name that a term could use.
    pub parts: Vec<Parameter>,
}

impl Parameter {
    pub fn named(name: Name, span: Span) -> Self {
        let binder = Binder { var: Var::fresh(name), span, annotation: None, pin: Pin::default() };
        Self { binder, parts: Vec::new() }
    }

    /// `(x, y, z)` is `(x, (y, z))`. There is at least one part.
    pub fn tuple(parts: Vec<Self>) -> Self {
        let pair = |second: Self, first: Self| {
            let whole = Self::named(Name::new("p"), first.binder.span.to(second.binder.span));
            Self { parts: vec![first.sugared(Sugar::Split), second], ..whole }
        };
        parts.into_iter().rev().reduce(pair).expect("a tuple has parts")
    }

    pub fn sugared(mut self, sugar: Sugar) -> Self {
        self.binder.var = self.binder.var.sugared(sugar);
        self
    }

    /// The binders of its variables, from left to right.
    pub fn variables(&self) -> Vec<&Binder> {
        let (mut found, mut todo) = (Vec::new(), vec![self]);
        while let Some(parameter) = todo.pop() {
            match &parameter.parts[..] {
                [] => found.push(&parameter.binder),
                parts => todo.extend(parts.iter().rev()),
            }
        }
        found
    }
}

/// `λ(x, y). t` is `λp. let x ⊗ y = p in t`.
pub fn abstraction(parameters: Vec<Parameter>, body: Expr) -> Expr {
    parameters.into_iter().rfold(body, |body, Parameter { binder, parts }| {
        let body = match parts.is_empty() {
            true => body,
            false => split(parts, Expr::var(binder.span, binder.var), body),
        };
        Expr::new(binder.span.to(body.span()), ExprKind::Lam(Box::new(binder), body))
    })
}

/// `let x ⊗ y = u in t` is `u (λx y. t)`.
fn split(parts: Vec<Parameter>, pair: Expr, body: Expr) -> Expr {
    Expr::app(pair, abstraction(parts, body))
}

/// `let x = u in t` is `(λx. t) u`.
pub fn local(parameter: Parameter, bound: Expr, body: Expr) -> Expr {
    if parameter.parts.is_empty() {
        return Expr::app(abstraction(vec![parameter], body), bound);
    }
    let pair = match parameter.binder.annotation {
        Some(Annotation { partial, span }) => bound.annotated(partial, span),
        None => bound,
    };
    split(parameter.parts, pair, body)
}

/// `(t, u, v)` is `t ⊗ u ⊗ v`. There is at least one part.
pub fn tuple(parts: Vec<Expr>) -> Expr {
    parts
        .into_iter()
        .rev()
        .reduce(|rest, first| Expr::pair(first, rest))
        .expect("a tuple has parts")
}

/// `[t, u]` is `λc z. c t (c u z)`, of some type of lists. `span` is that of the whole.
pub fn list(elements: Vec<Expr>, span: Span) -> Expr {
    let bracket = Span::new(span.start()..span.end().min(span.start() + 1));
    let variable = |name, sugar| Var::fresh(Hint { name: Name::new(name), sugar });
    let (c, z) = (variable("c", Sugar::List), variable("z", Sugar::ListEnd));
    let body = elements.into_iter().rfold(Expr::var(bracket, z), |rest, element| {
        let cell = given(Expr::var(bracket, c), element, 0, bracket);
        given(cell, rest, 0, bracket)
    });
    Expr::lam(span, c, Expr::lam(span, z, body)).annotated(PartialType::list(unknown()), span)
}

/// `t && u` is `if t then u else F`.
pub fn and(t: Expr, operator: Span, u: Expr) -> Expr {
    conditional([t, u.annotated(PartialType::boolean(), operator), boolean(false, operator)])
}

/// `t || u` is `if t then T else u`.
pub fn or(t: Expr, operator: Span, u: Expr) -> Expr {
    conditional([t, boolean(true, operator), u.annotated(PartialType::boolean(), operator)])
}

pub fn boolean(value: bool, span: Span) -> Expr {
    Expr::new(span, ExprKind::Bool(value))
}

pub fn conditional(parts: [Expr; 3]) -> Expr {
    let span = parts.iter().fold(parts[0].span(), |span, part| span.to(part.span()));
    Expr::new(span, ExprKind::If(parts))
}

fn unknown() -> PartialType {
    PartialType::var(TypeVar::wildcard())
}

/// An application that only an encoding has, placed at its `keyword`. The encoding has put this
/// many `binders` around the argument that was written.
fn given(function: Expr, argument: Expr, binders: usize, keyword: Span) -> Expr {
    let pin = Pin { encoded: Some(binders.try_into().unwrap_or(u16::MAX)), ..Pin::default() };
    Expr::new(keyword, ExprKind::App(function.at(keyword), argument, pin))
}
