//! The intermediate language: terms with `let`, calls of several arguments, and named variables.
//!
//! Each binder has a [`Local`] of its own, so an expression can move without being renumbered.

use crate::calculus::Hint;
use crate::eval::value::Value;

/// A bound variable. They are numbered from 0 in each definition.
#[derive(Clone, Copy)]
pub struct Local(pub usize);

/// What costs nothing to evaluate twice, and so needs no thunk.
#[derive(Clone, Copy)]
pub enum Atom {
    Local(Local),
    Constant(Value),
}

pub enum Expr {
    Atom(Atom),
    Lam(Local, Hint, Box<Expr>),
    /// The arguments come in the order of pushing: the last first.
    App(Box<Expr>, Vec<Expr>),
    If(Box<[Expr; 3]>),
    Let(Box<Let>),
}

pub struct Let {
    pub local: Local,
    pub value: Expr,
    pub body: Expr,
    pub kind: LetKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LetKind {
    Plain,
    /// The variable occurs at most once and under no λ, so the value may take its place.
    Inline,
    /// It has been moved out of a λ, which is the body or follows more of these.
    Part,
}
