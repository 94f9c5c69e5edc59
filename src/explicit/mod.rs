//! Terms that say where each rule goes, and the way between them and derivations.
//!
//! An [`Explicit`] term is a term of System F in which each node has a depth. It leaves out the
//! doors, the contractions and the weakenings, which is what makes it easy to infer and to
//! reduce. [`rebuild`] puts them back, through the kernel, so nothing here has to be trusted.

mod goals;
mod read;
mod rebuild;
mod reduce;

use std::rc::Rc;

pub use goals::{Situation, situations};
pub use rebuild::rebuild;

use crate::base::chain::drop_link;
use crate::base::guard;
use crate::calculus::{Arrow, Constant, Term, TermKind, Type, TypeVar, Var};
use crate::kernel::Lemma;

#[derive(Clone, Debug)]
pub struct Explicit(Rc<Node>);

#[derive(Debug)]
struct Node {
    depth: u32,
    kind: Kind,
    children: Box<[Explicit]>,
    has_goal: bool,
}

/// What a node is. Its types are those seen from its own depth.
#[derive(Clone, Debug)]
pub enum Kind {
    /// It has no depth of its own, and stands wherever its parent does.
    Var(Var),
    Bool(bool),
    Literal(Constant),
    Def(Lemma),
    Lam(Declaration),
    App(Arrow),
    If,
    TypeLam(TypeVar),
    TypeApp(Type),
    /// The rest are put in by a person who builds a derivation, and chooses where they go.
    Door,
    /// (§ e) on its two children, with this variable for the first in the second.
    Cut(Declaration),
    Cntr(Var, [Var; 2]),
    Weak(Vec<Var>),
    Goal(Rc<Goal>),
}

/// A variable, as a λ or a judgement declares it.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub var: Var,
    pub zone: Arrow,
    pub ty: Type,
    pub depth: u32,
}

/// A part of the derivation that is still to be built.
#[derive(Clone, Debug)]
pub struct Goal {
    pub number: usize,
    /// A hole, unless the term `is_given`.
    pub term: Term,
    pub is_given: bool,
    pub ty: Type,
    pub uses: Vec<Var>,
}

impl Declaration {
    /// Whether a sequent at `depth` can have the variable in its context.
    pub fn is_visible_at(&self, depth: u32) -> bool {
        self.depth == depth || self.seen_from(depth).is_some()
    }

    /// The type at which the variable is used at `depth`, if it can get there.
    pub fn seen_from(&self, depth: u32) -> Option<Type> {
        self.ty.unpara(depth.checked_sub(self.depth + self.zone.depth())?)
    }
}

impl Explicit {
    pub fn new(depth: u32, kind: Kind, children: impl IntoIterator<Item = Explicit>) -> Self {
        guard::tick();
        let children: Box<[_]> = children.into_iter().collect();
        let has_goal = matches!(kind, Kind::Goal(_)) || children.iter().any(Self::has_goal);
        Self(Rc::new(Node { depth, kind, children, has_goal }))
    }

    pub fn var(x: Var) -> Self {
        Self::new(0, Kind::Var(x), [])
    }

    pub fn lam(x: Declaration, body: Explicit) -> Self {
        Self::new(x.depth, Kind::Lam(x), [body])
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn children(&self) -> &[Explicit] {
        &self.0.children
    }

    pub fn has_goal(&self) -> bool {
        self.0.has_goal
    }

    /// This node with each child replaced. `change` is given the child's position too.
    pub fn map(&self, mut change: impl FnMut(usize, &Explicit) -> Explicit) -> Self {
        let children = self.children().iter().enumerate().map(|(k, child)| change(k, child));
        Self::new(self.depth(), self.kind().clone(), children)
    }

    /// The plain term, with a free variable for each that is bound outside.
    pub fn erase(&self) -> Term {
        self.erase_under(&mut Vec::new())
    }

    fn erase_under(&self, binders: &mut Vec<Var>) -> Term {
        guard::tick();
        let mut child = |k: usize| self.children()[k].erase_under(binders);
        match self.kind() {
            Kind::Var(x) => match binders.iter().rev().position(|binder| binder == x) {
                Some(index) => Term::bound(index as u32),
                None => Term::free(*x),
            },
            Kind::Bool(value) => Term::boolean(*value),
            Kind::Literal(literal) => Term::constant(literal.clone()),
            Kind::Def(lemma) => Term::constant(Constant::Def(lemma.definition().clone())),
            Kind::Lam(x) => {
                binders.push(x.var);
                let body = self.children()[0].erase_under(binders);
                binders.pop();
                Term::lam(x.var.hint(), body)
            }
            Kind::App(_) => Term::app(child(0), child(1)),
            Kind::If => Term::new(TermKind::If([0, 1, 2].map(child), 0)),
            Kind::TypeLam(_) | Kind::TypeApp(_) | Kind::Door | Kind::Weak(_) => child(0),
            Kind::Cut(x) => child(1).substitute(x.var, &child(0)),
            Kind::Cntr(x, copies) => {
                let original = Explicit::var(*x).erase_under(binders);
                let body = self.children()[0].erase_under(binders);
                copies.iter().fold(body, |body, &copy| body.substitute(copy, &original))
            }
            Kind::Goal(goal) => goal.term.map_free(&mut |x, under| {
                Some(Explicit::var(x).erase_under(binders).lifted(under))
            }),
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        drop_link(std::mem::take(&mut self.children));
    }
}
