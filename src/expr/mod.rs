//! What inference reads: λ-terms with spans and annotations, in which every name is looked up.
//!
//! Each binder has a variable of its own, so nothing can be captured. Each node says where it came
//! from, and a span says only where to point.

mod copy;
mod erase;
mod global;
mod unfold;

pub use global::Global;
pub use unfold::Types;

use std::num::NonZeroUsize;
use std::rc::Rc;

use crate::base::host;
use crate::base::walk::preorder;
use crate::base::{Limit, Name, Span, guard};
use crate::calculus::{Arrow, Constant, PartialType, TypeVar, Var};
use crate::syntax::Operator;
use crate::syntax::surface::MatchKind;

#[derive(Clone, Debug)]
pub struct Expr(Rc<Node>);

/// Tells a node from all others that are alive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ExprId(*const Node);

#[derive(Clone, Debug)]
struct Node {
    span: Span,
    height: u32,
    size: u32,
    origin: Origin,
    anchor: Option<Anchor>,
    kind: ExprKind,
}

/// Where a node or a binder came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The text at its span is this very term.
    Written,
    /// It is part of an encoding, or of what an abbreviation stands for.
    Implied,
    /// It is part of a coercion.
    Inserted,
}

/// The node of a program that a node is the encoding of. A branch that is copied has it twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Anchor(pub NonZeroUsize);

#[derive(Clone, Debug)]
pub enum ExprKind {
    Var(Var),
    Global(Global),
    Literal(Constant),
    Bool(bool),
    Lam(Box<Binder>, Expr),
    App(Expr, Expr, Pin),
    If([Expr; 3]),
    Annotated(Expr, Annotation),
    /// `Λα. t`. The annotations in t know α as this variable.
    TypeLam(TypeVar, Expr),
    TypeApp(Expr, Annotation),
    Hole(Rc<Hole>),
}

#[derive(Clone, Debug)]
pub struct Binder {
    pub var: Var,
    pub span: Span,
    pub annotation: Option<Annotation>,
    pub pin: Pin,
    pub origin: Origin,
    pub role: Role,
}

/// What a λ is there for, if it is part of an encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Function,
    /// It is a pair.
    Pair,
    /// It takes the parts of the pair that it is given to.
    Split,
    /// It is applied to what a `let` binds.
    Let,
    /// Its variable stands for a use of one that the branches of a `case` share.
    Passed(Var),
}

/// What stratified marks or an encoding have settled about a λ or an application.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pin {
    pub depth: Option<u32>,
    pub arrow: Option<Arrow>,
    pub encoded: Option<Encoded>,
}

/// An application of which only the argument was written.
#[derive(Clone, Copy, Debug)]
pub struct Encoded {
    pub construct: Construct,
    /// The number of λ that the encoding has put around what was written.
    pub binders: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Construct {
    Pair,
    List,
    Match(MatchKind),
    Operator(Operator),
}

#[derive(Clone, Debug)]
pub struct Annotation {
    pub partial: PartialType,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Hole {
    pub name: Name,
    /// Whether it takes the place of a definition that failed, and so has that name.
    pub is_stand_in: bool,
    /// The term that must go here, when a proof is about a given term.
    pub content: Option<Expr>,
}

/// `x : A` in the context of a judgement.
#[derive(Clone, Debug)]
pub struct Hypothesis {
    pub var: Var,
    pub span: Span,
    pub zone: Arrow,
    pub annotation: Annotation,
}

/// `Γ; Δ ⊢ t : A`, of which all but the term may be left out.
#[derive(Clone, Debug)]
pub struct Judgement<T = Expr> {
    pub context: Vec<Hypothesis>,
    pub term: T,
    pub ty: Option<Annotation>,
}

/// `Γ; Δ ⊢ t : A`, of which all but the type may be left out.
pub struct Statement<T = Expr> {
    pub context: Vec<Hypothesis>,
    pub term: Option<T>,
    pub ty: Annotation,
}

impl<T> Judgement<T> {
    /// The same claim of another term.
    pub fn about<U>(&self, term: U) -> Judgement<U> {
        Judgement { context: self.context.clone(), term, ty: self.ty.clone() }
    }
}

impl Binder {
    /// One that nobody wrote.
    pub fn new(span: Span, var: Var) -> Self {
        let (pin, origin, role) = (Pin::default(), Origin::Implied, Role::Function);
        Self { var, span, annotation: None, pin, origin, role }
    }
}

impl ExprKind {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let children = match self {
            Self::Lam(_, t) | Self::Annotated(t, _) | Self::TypeLam(_, t) | Self::TypeApp(t, _) => {
                [Some(t), None, None]
            }
            Self::App(t, u, _) => [Some(t), Some(u), None],
            Self::If(parts) => parts.each_ref().map(Some),
            _ => [None; 3],
        };
        children.into_iter().flatten()
    }
}

impl Expr {
    pub fn new(span: Span, kind: ExprKind) -> Self {
        guard::tick();
        let height = kind.children().map(|child| child.0.height + 1).max().unwrap_or(0);
        // Annotations may double the height of a term that is within the limit.
        if height > 2 * host::nesting() + 1 {
            guard::exceeded(Limit::Nesting);
        }
        let size = kind.children().map(Expr::size).fold(1, u32::saturating_add);
        Self(Rc::new(Node { span, height, size, origin: Origin::Implied, anchor: None, kind }))
    }

    /// Says which node of a program this is the encoding of.
    pub fn encoding(mut self, anchor: Anchor, span: Span, origin: Origin) -> Self {
        let node = Rc::make_mut(&mut self.0);
        (node.anchor, node.span, node.origin) = (Some(anchor), span, origin);
        self
    }

    pub fn anchor(&self) -> Option<Anchor> {
        self.0.anchor
    }

    pub fn is_written(&self) -> bool {
        self.0.origin == Origin::Written
    }

    /// Another node from the same place.
    pub fn with(&self, kind: ExprKind) -> Self {
        let mut new = Self::new(self.span(), kind);
        let node = Rc::make_mut(&mut new.0);
        (node.anchor, node.origin) = (self.0.anchor, self.0.origin);
        new
    }

    pub fn var(span: Span, x: Var) -> Self {
        Self::new(span, ExprKind::Var(x))
    }

    pub fn lam(binder: Binder, body: Expr) -> Self {
        Self::new(binder.span.to(body.span()), ExprKind::Lam(Box::new(binder), body))
    }

    pub fn app(function: Expr, argument: Expr) -> Self {
        let span = function.span().to(argument.span());
        Self::new(span, ExprKind::App(function, argument, Pin::default()))
    }

    pub fn hole(span: Span, name: Name, content: Option<Expr>) -> Self {
        Self::new(span, ExprKind::Hole(Rc::new(Hole { name, is_stand_in: false, content })))
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn id(&self) -> ExprId {
        ExprId(Rc::as_ptr(&self.0))
    }

    /// Whether it is the hole that takes the place of a definition that failed.
    pub fn is_stand_in(&self) -> bool {
        matches!(self.kind(), ExprKind::Hole(hole) if hole.is_stand_in)
    }

    pub fn kind(&self) -> &ExprKind {
        &self.0.kind
    }

    /// The number of nodes as written.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    pub fn annotated(self, annotation: Annotation) -> Self {
        Self::new(self.span(), ExprKind::Annotated(self, annotation))
    }

    /// The term without the annotations at its root.
    pub fn bare(&self) -> &Self {
        match self.kind() {
            ExprKind::Annotated(t, _) | ExprKind::TypeLam(_, t) | ExprKind::TypeApp(t, _) => {
                t.bare()
            }
            _ => self,
        }
    }

    pub fn argument(&self) -> Option<&Self> {
        if let ExprKind::App(_, argument, _) = self.kind() { Some(argument) } else { None }
    }

    pub fn as_lam(&self) -> Option<(&Binder, &Self)> {
        if let ExprKind::Lam(x, body) = self.kind() { Some((x, body)) } else { None }
    }

    pub fn as_var(&self) -> Option<Var> {
        if let ExprKind::Var(x) = self.kind() { Some(*x) } else { None }
    }

    /// That of its binder, if it is a λ.
    pub fn role(&self) -> Role {
        self.as_lam().map_or(Role::Function, |(x, _)| x.role)
    }

    /// The name or the literal that this node is.
    pub fn constant(&self) -> Option<Constant> {
        match self.kind() {
            ExprKind::Global(global) => Some(Constant::Def(global.definition().clone())),
            ExprKind::Literal(literal) => Some(literal.clone()),
            _ => None,
        }
    }

    /// Every node, each before its children.
    pub fn nodes(&self) -> impl Iterator<Item = &Expr> {
        preorder(self, |node| node.kind().children())
    }

    /// From left to right.
    pub fn holes(&self) -> impl Iterator<Item = &Expr> {
        self.nodes().filter(|node| matches!(node.kind(), ExprKind::Hole(_)))
    }

    /// The occurrences of x, from left to right.
    pub fn uses(&self, x: Var) -> impl Iterator<Item = &Expr> {
        self.nodes().filter(move |node| matches!(node.kind(), ExprKind::Var(y) if *y == x))
    }

    /// Whether it has no annotation, mark or hole.
    pub fn is_plain(&self) -> bool {
        self.nodes().all(|node| match node.kind() {
            ExprKind::Annotated(..)
            | ExprKind::TypeLam(..)
            | ExprKind::TypeApp(..)
            | ExprKind::Hole(_) => false,
            ExprKind::Lam(x, _) => x.annotation.is_none() && x.pin.arrow.is_none(),
            ExprKind::App(_, _, pin) => pin.arrow.is_none(),
            _ => true,
        })
    }

    /// Whether some λ was written with a depth.
    pub fn is_marked(&self) -> bool {
        self.nodes().any(|node| matches!(node.kind(), ExprKind::Lam(x, _) if x.pin.depth.is_some()))
    }

    /// The first λ without a depth, or name without a typing that would give it one.
    pub fn unmarked(&self) -> Option<&Expr> {
        self.nodes().find(|node| match node.kind() {
            ExprKind::Lam(x, _) => x.pin.depth.is_none(),
            ExprKind::Global(global) => global.lemma().is_none(),
            _ => false,
        })
    }

    /// This node with each child replaced.
    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Self {
        let kind = match self.kind() {
            ExprKind::Lam(binder, t) => ExprKind::Lam(binder.clone(), change(t)),
            ExprKind::App(t, u, pin) => ExprKind::App(change(t), change(u), *pin),
            ExprKind::If(parts) => ExprKind::If(parts.each_ref().map(change)),
            ExprKind::Annotated(t, a) => ExprKind::Annotated(change(t), a.clone()),
            ExprKind::TypeLam(alpha, t) => ExprKind::TypeLam(*alpha, change(t)),
            ExprKind::TypeApp(t, a) => ExprKind::TypeApp(change(t), a.clone()),
            _ => return self.clone(),
        };
        self.with(kind)
    }

    /// Replaces the outermost subterms for which `replace` gives a term, from left to right.
    pub fn replace(&self, replace: &mut impl FnMut(&Expr) -> Option<Expr>) -> Self {
        replace(self).unwrap_or_else(|| self.map(|child| child.replace(replace)))
    }
}
