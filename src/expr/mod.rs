//! Terms as they were written: with spans and annotations, and with every name looked up.
//!
//! Each binder has a variable of its own, so nothing can be captured. Sugar is expanded, and
//! leaves its trace in the [`Sugar`](crate::calculus::Sugar) of the λ that it made.

mod global;

pub use global::Global;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::host;
use crate::base::{Limit, Name, Span, guard};
use crate::calculus::{self, Arrow, Constant, Mark, PartialType, Term, TermKind, TypeVar, Var};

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
    is_written: bool,
    kind: ExprKind,
}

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
}

/// What stratified marks or sugar have settled about a λ or an application.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pin {
    pub depth: Option<u32>,
    pub arrow: Option<Arrow>,
    /// If the application is part of an encoding, and only its argument was written: the number of
    /// λ that the encoding has put around that.
    pub encoded: Option<u16>,
}

#[derive(Clone, Debug)]
pub struct Annotation {
    pub partial: PartialType,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Hole {
    /// With its `?`, unless the hole stands in for a definition that failed.
    pub name: Name,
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
pub struct Judgement {
    pub context: Vec<Hypothesis>,
    pub term: Expr,
    pub ty: Option<Annotation>,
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
        Self(Rc::new(Node { span, height, size, is_written: false, kind }))
    }

    /// Says that the text at its span is this very term.
    pub fn written(mut self) -> Self {
        Rc::make_mut(&mut self.0).is_written = true;
        self
    }

    /// The nodes that sugar makes are not: they only borrow a place.
    pub fn is_written(&self) -> bool {
        self.0.is_written
    }

    /// Another node that stands for the same text.
    pub fn with(&self, kind: ExprKind) -> Self {
        let node = Self::new(self.span(), kind);
        if self.is_written() { node.written() } else { node }
    }

    pub fn var(span: Span, x: Var) -> Self {
        Self::new(span, ExprKind::Var(x))
    }

    /// An abstraction with no annotation, whose binder is at `span`.
    pub fn lam(span: Span, var: Var, body: Expr) -> Self {
        let binder = Binder { var, span, annotation: None, pin: Pin::default() };
        Self::new(span.to(body.span()), ExprKind::Lam(Box::new(binder), body))
    }

    pub fn app(function: Expr, argument: Expr) -> Self {
        let span = function.span().to(argument.span());
        Self::new(span, ExprKind::App(function, argument, Pin::default()))
    }

    /// `t ⊗ u`, which is `λk. k t u`.
    pub fn pair(t: Expr, u: Expr) -> Self {
        let k = Var::fresh(calculus::Hint { name: Name::new("k"), sugar: calculus::Sugar::Pair });
        let span = t.span().to(u.span());
        Self::lam(span, k, Self::app(Self::app(Self::var(span, k), t), u))
    }

    pub fn hole(span: Span, name: Name, content: Option<Expr>) -> Self {
        Self::new(span, ExprKind::Hole(Rc::new(Hole { name, content })))
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn id(&self) -> ExprId {
        ExprId(Rc::as_ptr(&self.0))
    }

    /// Whether it is the hole that takes the place of a definition that failed.
    pub fn is_stand_in(&self) -> bool {
        matches!(self.kind(), ExprKind::Hole(hole) if !hole.name.as_str().starts_with('?'))
    }

    /// Whether nobody wrote it.
    pub fn is_inserted(&self) -> bool {
        self.span().range().is_empty()
    }

    pub fn kind(&self) -> &ExprKind {
        &self.0.kind
    }

    /// The number of nodes as written.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    pub fn at(&self, span: Span) -> Self {
        Self::new(span, self.kind().clone())
    }

    /// The whole term placed at `span`, for one that was read from other text.
    pub fn moved(&self, span: Span) -> Self {
        let annotation = |it: &Annotation| Annotation { span, ..it.clone() };
        let kind = match self.map(|child| child.moved(span)).kind().clone() {
            ExprKind::Lam(mut binder, body) => {
                (binder.span, binder.annotation) =
                    (span, binder.annotation.as_ref().map(annotation));
                ExprKind::Lam(binder, body)
            }
            ExprKind::Annotated(t, it) => ExprKind::Annotated(t, annotation(&it)),
            ExprKind::TypeApp(t, it) => ExprKind::TypeApp(t, annotation(&it)),
            other => other,
        };
        Self::new(span, kind)
    }

    /// A copy with binders of its own, so that the two can stand in one term.
    pub fn refreshed(&self) -> Self {
        fn copy(t: &Expr, copies: &mut FxHashMap<Var, Var>) -> Expr {
            match t.kind() {
                ExprKind::Var(x) => t.with(ExprKind::Var(*copies.get(x).unwrap_or(x))),
                ExprKind::Lam(x, body) => {
                    let binder = Binder { var: Var::fresh(x.var.hint()), ..*x.clone() };
                    copies.insert(x.var, binder.var);
                    t.with(ExprKind::Lam(Box::new(binder), copy(body, copies)))
                }
                _ => t.map(|child| copy(child, copies)),
            }
        }
        copy(self, &mut FxHashMap::default())
    }

    pub fn annotated(self, partial: PartialType, span: Span) -> Self {
        Self::new(self.span(), ExprKind::Annotated(self, Annotation { partial, span }))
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

    /// The head of an application and its arguments. Any other term is its own head.
    pub fn spine(&self) -> (&Self, Vec<&Self>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let ExprKind::App(function, ..) | ExprKind::TypeApp(function, _) = head.kind() {
            arguments.extend(head.argument());
            head = function;
        }
        arguments.reverse();
        (head, arguments)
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

    /// The notation that made this λ.
    pub fn sugar(&self) -> calculus::Sugar {
        self.as_lam().map_or(calculus::Sugar::None, |(x, _)| x.var.hint().sugar)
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
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            guard::tick();
            let node = todo.pop()?;
            todo.extend(node.kind().children().rev());
            Some(node)
        })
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

    /// The term of the calculus, with the marks that were written. A hole is a free variable.
    pub fn erase(&self) -> Term {
        Eraser::default().erase(self, 0)
    }
}

#[derive(Default)]
struct Eraser {
    /// For each variable in scope, the number of λ around its binder.
    binders: FxHashMap<Var, u32>,
}

impl Eraser {
    /// A name or an `if` has no mark, and takes `depth` from the marks around it.
    fn erase(&mut self, t: &Expr, depth: u32) -> Term {
        let binders = self.binders.len() as u32;
        Term::new(match t.kind() {
            ExprKind::Var(x) => match self.binders.get(x) {
                Some(outside) => TermKind::Bound(binders - 1 - outside),
                None => TermKind::Free(*x),
            },
            ExprKind::Hole(hole) => TermKind::Free(Var::named(hole.name)),
            ExprKind::Global(it) => TermKind::Const(Constant::Def(it.definition().clone()), depth),
            ExprKind::Literal(literal) => TermKind::Const(literal.clone(), depth),
            ExprKind::Bool(value) => TermKind::Bool(*value),
            ExprKind::Lam(binder, body) => {
                let Pin { depth: own, arrow, .. } = binder.pin;
                self.binders.insert(binder.var, binders);
                let body = self.erase(body, own.unwrap_or(depth));
                self.binders.remove(&binder.var);
                let mark = own.zip(arrow).map(|(depth, arrow)| Mark { depth, arrow });
                TermKind::Lam(calculus::Binder { hint: binder.var.hint(), mark }, body)
            }
            ExprKind::App(t, u, pin) => {
                let arrow = pin.arrow.unwrap_or(Arrow::Linear);
                TermKind::App(self.erase(t, depth), self.erase(u, depth + arrow.depth()), arrow)
            }
            ExprKind::If(parts) => {
                TermKind::If(parts.each_ref().map(|part| self.erase(part, depth)), depth)
            }
            ExprKind::Annotated(t, _) | ExprKind::TypeLam(_, t) | ExprKind::TypeApp(t, _) => {
                return self.erase(t, depth);
            }
        })
    }
}
