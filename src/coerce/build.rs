//! Terms that nobody wrote.

use crate::base::{Name, Span};
use crate::calculus::{Sugar, Var};
use crate::expr::{Expr, ExprKind, Global};
use crate::syntax::sugar::{self, Parameter};

/// Where they go in the text, of which they cover nothing.
#[derive(Clone, Copy)]
pub struct At(pub Span);

impl At {
    pub fn nowhere() -> Self {
        Self(Span::new(0..0))
    }

    pub fn start_of(term: &Expr) -> Self {
        Self(Span::new(term.span().start()..term.span().start()))
    }

    pub fn parameter(self, name: &str) -> Parameter {
        Parameter::named(Name::new(name), self.0)
    }

    /// `x` if there is one, and else `x1`, `x2`, …
    pub fn parameters(self, name: Name, count: usize) -> Vec<Parameter> {
        let numbered = |k| if count == 1 { name } else { name.numbered(k) };
        (1..=count).map(|k| Parameter::named(numbered(k), self.0)).collect()
    }

    pub fn var(self, x: Var) -> Expr {
        Expr::var(self.0, x)
    }

    pub fn call(self, function: Global, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        arguments.into_iter().fold(Expr::new(self.0, ExprKind::Global(function)), Expr::app)
    }

    /// `let (x, y, …) = bound in body`
    pub fn unpacked(self, parts: Vec<Parameter>, bound: Expr, body: Expr) -> Expr {
        sugar::local(Parameter::tuple(parts).sugared(Sugar::Let), bound, body).at(self.0)
    }

    /// `if t then T else F`
    pub fn tested(self, t: Expr) -> Expr {
        let [yes, no] = [true, false].map(|value| sugar::boolean(value, self.0));
        Expr::new(self.0, ExprKind::If([t, yes, no]))
    }
}

pub fn value(parameter: &Parameter) -> Expr {
    Expr::var(parameter.binder.span, parameter.binder.var)
}
