//! The terms Λ_B, plain or stratified (Definition 8):
//!
//! ```text
//! t, u, v ::= x | F | T | λx. t | t u | if t then u else v
//! ```
//!
//! Bound variables are de Bruijn indices, so α-equal terms are equal. A [`Constant`] is a closed
//! term left folded; every function here treats it as the term that it stands for, unless it
//! says otherwise. Each node remembers a few facts about the term below it, so that work can skip
//! the subterms that it would not change.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::{Arrow, Constant, Hint, Var};
use crate::base::host;
use crate::base::{Limit, guard};

/// A term. Equality ignores the names of binders and the marks, and does not unfold constants.
#[derive(Clone)]
pub struct Term(Rc<Node>);

#[derive(Clone, Debug)]
pub enum TermKind {
    Bound(u32),
    Free(Var),
    Bool(bool),
    Lam(Binder, Term),
    /// With [`Arrow::Bang`], the stratified `t ! u`.
    App(Term, Term, Arrow),
    /// The condition and the branches, and the depth of their (B e).
    If([Term; 3], u32),
    /// The constant's stratified term `t[+k]`.
    Const(Constant, u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub hint: Hint,
    pub mark: Option<Mark>,
}

/// The annotation `k` or `k!` on a stratified λ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    pub depth: u32,
    pub arrow: Arrow,
}

/// What a term is at its root once constants are unfolded, as far as redexes care.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Root {
    Lam { depth: u32 },
    Bool,
    Other,
}

/// The level of the shallowest redex in a term that has none.
pub(super) const NO_REDEX: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Facts {
    /// How many enclosing binders the term needs.
    pub loose: u32,
    pub has_free: bool,
    /// In edges, with constants as leaves.
    pub height: u32,
    /// |t|, saturating.
    pub size: u32,
    pub root: Root,
    pub shallowest_redex: u32,
}

impl Facts {
    pub const LEAF: Facts = Facts {
        loose: 0,
        has_free: false,
        height: 0,
        size: 1,
        root: Root::Other,
        shallowest_redex: NO_REDEX,
    };

    fn of(kind: &TermKind) -> Facts {
        let mut facts = kind.children().fold(Facts::LEAF, |parent, child| {
            let child = child.facts();
            Facts {
                loose: parent.loose.max(child.loose),
                has_free: parent.has_free || child.has_free,
                height: parent.height.max(child.height + 1),
                size: parent.size.saturating_add(child.size),
                root: Root::Other,
                shallowest_redex: parent.shallowest_redex.min(child.shallowest_redex),
            }
        });
        match kind {
            TermKind::Bound(index) => facts.loose = index + 1,
            TermKind::Free(_) => facts.has_free = true,
            TermKind::Bool(_) => facts.root = Root::Bool,
            TermKind::Lam(binder, _) => {
                facts.loose = facts.loose.saturating_sub(1);
                facts.root = Root::Lam { depth: binder.mark.map_or(0, |mark| mark.depth) };
            }
            TermKind::App(..) | TermKind::If(..) => {
                let level = kind.redex_level().unwrap_or(NO_REDEX);
                facts.shallowest_redex = facts.shallowest_redex.min(level);
            }
            TermKind::Const(constant, depth) => facts = constant.facts(*depth),
        }
        facts
    }
}

struct Node {
    kind: TermKind,
    facts: Facts,
}

impl TermKind {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Term> {
        let children = match self {
            Self::Lam(_, body) => [Some(body), None, None],
            Self::App(function, argument, _) => [Some(function), Some(argument), None],
            Self::If(parts, _) => parts.each_ref().map(Some),
            Self::Bound(_) | Self::Free(_) | Self::Bool(_) | Self::Const(..) => [None; 3],
        };
        children.into_iter().flatten()
    }

    /// If this node is itself a redex, the depth of its λ or its `if`.
    pub(super) fn redex_level(&self) -> Option<u32> {
        match self {
            Self::App(function, ..) => match function.facts().root {
                Root::Lam { depth } => Some(depth),
                Root::Bool | Root::Other => None,
            },
            Self::If([condition, ..], depth) => {
                (condition.facts().root == Root::Bool).then_some(*depth)
            }
            _ => None,
        }
    }
}

impl Term {
    /// Every term is built here, so this is where the nesting limit holds.
    pub fn new(kind: TermKind) -> Self {
        guard::tick();
        let facts = Facts::of(&kind);
        if facts.height > host::nesting() {
            guard::exceeded(Limit::Nesting);
        }
        Self(Rc::new(Node { kind, facts }))
    }

    pub fn bound(index: u32) -> Self {
        Self::new(TermKind::Bound(index))
    }

    pub fn free(var: Var) -> Self {
        Self::new(TermKind::Free(var))
    }

    pub fn boolean(value: bool) -> Self {
        Self::new(TermKind::Bool(value))
    }

    pub fn lam(hint: impl Into<Hint>, body: Term) -> Self {
        Self::new(TermKind::Lam(Binder { hint: hint.into(), mark: None }, body))
    }

    pub fn app(function: Term, argument: Term) -> Self {
        Self::new(TermKind::App(function, argument, Arrow::Linear))
    }

    pub fn conditional(condition: Term, then: Term, otherwise: Term) -> Self {
        Self::new(TermKind::If([condition, then, otherwise], 0))
    }

    pub fn constant(constant: Constant) -> Self {
        Self::new(TermKind::Const(constant, 0))
    }

    pub fn kind(&self) -> &TermKind {
        &self.0.kind
    }

    pub(super) fn facts(&self) -> &Facts {
        &self.0.facts
    }

    /// How many enclosing binders the term needs: one more than its largest loose index.
    pub fn loose(&self) -> u32 {
        self.facts().loose
    }

    pub fn has_free(&self) -> bool {
        self.facts().has_free
    }

    pub fn is_closed(&self) -> bool {
        self.loose() == 0 && !self.has_free()
    }

    /// |t|, or `u32::MAX` if it is larger.
    pub fn size_hint(&self) -> u32 {
        self.facts().size
    }

    /// This node with each child replaced. `change` is given the child's position too.
    pub fn map(&self, mut change: impl FnMut(usize, &Term) -> Term) -> Term {
        Term::new(match self.kind() {
            TermKind::Lam(binder, body) => TermKind::Lam(*binder, change(0, body)),
            TermKind::App(t, u, arrow) => TermKind::App(change(0, t), change(1, u), *arrow),
            TermKind::If(parts, depth) => {
                TermKind::If(std::array::from_fn(|k| change(k, &parts[k])), *depth)
            }
            _ => return self.clone(),
        })
    }

    /// The number of binders that this node puts around its children.
    pub fn binders(&self) -> u32 {
        if matches!(self.kind(), TermKind::Lam(..)) { 1 } else { 0 }
    }

    /// The canonical composition N₀ N₁ … Nₘ (Definition 1), with constants left folded.
    pub fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let TermKind::App(function, argument, _) = head.kind() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        use TermKind::*;
        guard::tick();
        Rc::ptr_eq(&self.0, &other.0)
            || self.size_hint() == other.size_hint()
                && match (self.kind(), other.kind()) {
                    (Bound(i), Bound(j)) => i == j,
                    (Free(x), Free(y)) => x == y,
                    (Bool(a), Bool(b)) => a == b,
                    (Lam(_, t), Lam(_, u)) => t == u,
                    (App(f, t, _), App(g, u, _)) => f == g && t == u,
                    (If(ts, _), If(us, _)) => ts == us,
                    (Const(c, _), Const(d, _)) => c == d,
                    _ => false,
                }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        guard::tick();
        std::mem::discriminant(self.kind()).hash(state);
        match self.kind() {
            TermKind::Bound(index) => index.hash(state),
            TermKind::Free(var) => var.hash(state),
            TermKind::Bool(value) => value.hash(state),
            TermKind::Const(constant, _) => constant.hash(state),
            kind => kind.children().for_each(|child| child.hash(state)),
        }
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.kind().fmt(f)
    }
}
