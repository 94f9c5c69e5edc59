//! Terms that say where each rule goes, and the way between them and derivations.
//!
//! An [`Explicit`] term is a term of System F in which each node has a *depth*: the number of
//! [boxes] around its rule. It leaves out the rules of §, the contractions and the weakenings,
//! which is what makes it easy to infer and to reduce. [`rebuild()`] puts them back, through the
//! kernel, so nothing here has to be trusted.

mod boxes;
mod hole;
mod read;
mod rebuild;
mod reduce;

use std::rc::Rc;

pub use boxes::Door;
pub use hole::Hole;
pub use rebuild::{Rebuilder, put_back, rebuild, rebuild_sequential, spelled_out};

use crate::base::chain::drop_link;
use crate::base::guard;
use crate::calculus::{Arrow, Constant, Term, Type, TypeVar, Var};
use crate::kernel::{Derivation, Lemma, RuleError};

#[derive(Clone, Debug)]
pub struct Explicit<X: Extension = Hole>(Rc<Node<X>>);

#[derive(Debug)]
struct Node<X: Extension> {
    depth: u32,
    kind: Kind<X>,
    children: Box<[Explicit<X>]>,
    is_open: bool,
}

/// What a node is. Its types are those seen from its own depth.
#[derive(Clone, Debug)]
pub enum Kind<X = Hole> {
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
    Extra(X),
}

/// Nodes beside those of System F: a [`Hole`] in an inferred term, and more in a proof.
pub trait Extension: Clone + 'static {
    /// Whether the node stands for a derivation that is still to be found.
    fn is_open(&self) -> bool;

    /// The node's derivation. The rebuilder is at the node's depth.
    fn derive(
        &self,
        children: &[Explicit<Self>],
        rebuilder: &mut Rebuilder<Self>,
    ) -> Result<Derivation, RuleError>;

    /// The node's plain term, as [`Explicit::erase`] gives it.
    fn erase(&self, children: &[Explicit<Self>]) -> Term;
}

/// A variable, as a λ or a judgement declares it.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub var: Var,
    /// The arrow that would discharge it: ⇒ in Γ, and ⊸ in Δ.
    pub zone: Arrow,
    pub ty: Type,
    /// That of its binder.
    pub depth: u32,
}

impl Declaration {
    /// Whether a sequent at `depth` can have the variable in its context.
    pub fn is_visible_at(&self, depth: u32) -> bool {
        self.depth == depth || self.seen_from(depth).is_some()
    }

    /// The type at which the variable is used at `depth`, if it can get there. Each door
    /// takes one § off its type, but for the first that a ⇒ variable passes.
    pub fn seen_from(&self, depth: u32) -> Option<Type> {
        self.ty.unpara(depth.checked_sub(self.depth + self.zone.depth())?)
    }
}

impl<X: Extension> Explicit<X> {
    pub fn new(depth: u32, kind: Kind<X>, children: impl IntoIterator<Item = Self>) -> Self {
        guard::tick();
        let children: Box<[_]> = children.into_iter().collect();
        let is_open = matches!(&kind, Kind::Extra(extra) if extra.is_open())
            || children.iter().any(Self::is_open);
        Self(Rc::new(Node { depth, kind, children, is_open }))
    }

    pub fn var(x: Var) -> Self {
        Self::new(0, Kind::Var(x), [])
    }

    pub fn lam(x: Declaration, body: Self) -> Self {
        Self::new(x.depth, Kind::Lam(x), [body])
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    pub fn kind(&self) -> &Kind<X> {
        &self.0.kind
    }

    pub fn children(&self) -> &[Self] {
        &self.0.children
    }

    /// Whether some node of the term [is open](Extension::is_open).
    pub fn is_open(&self) -> bool {
        self.0.is_open
    }

    /// This node with each child replaced. `change` is given the child's position too.
    pub fn map(&self, mut change: impl FnMut(usize, &Self) -> Self) -> Self {
        let children = self.children().iter().enumerate().map(|(k, child)| change(k, child));
        Self::new(self.depth(), self.kind().clone(), children)
    }

    /// The same term in another extension.
    pub fn convert<Y: Extension>(&self, change: &impl Fn(&X) -> Y) -> Explicit<Y> {
        let kind = match self.kind().clone() {
            Kind::Var(x) => Kind::Var(x),
            Kind::Bool(value) => Kind::Bool(value),
            Kind::Literal(literal) => Kind::Literal(literal),
            Kind::Def(lemma) => Kind::Def(lemma),
            Kind::Lam(x) => Kind::Lam(x),
            Kind::App(arrow) => Kind::App(arrow),
            Kind::If => Kind::If,
            Kind::TypeLam(alpha) => Kind::TypeLam(alpha),
            Kind::TypeApp(b) => Kind::TypeApp(b),
            Kind::Extra(extra) => Kind::Extra(change(&extra)),
        };
        Explicit::new(self.depth(), kind, self.children().iter().map(|child| child.convert(change)))
    }

    /// The plain term, with a free variable for each that is bound outside.
    pub fn erase(&self) -> Term {
        self.erase_under(&mut Vec::new())
    }

    fn erase_under(&self, binders: &mut Vec<Var>) -> Term {
        guard::tick();
        let mut child = |k: usize| self.children()[k].erase_under(binders);
        match self.kind() {
            Kind::Var(x) => variable(*x, binders),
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
            Kind::If => Term::conditional(child(0), child(1), child(2)),
            Kind::TypeLam(_) | Kind::TypeApp(_) => child(0),
            Kind::Extra(extra) => extra
                .erase(self.children())
                .map_free(&mut |x, under| Some(variable(x, binders).lifted(under))),
        }
    }
}

/// x as a plain term under these binders, of which the innermost is the last.
fn variable(x: Var, binders: &[Var]) -> Term {
    match binders.iter().rev().position(|&binder| binder == x) {
        Some(index) => Term::bound(index as u32),
        None => Term::free(x),
    }
}

impl<X: Extension> Drop for Node<X> {
    fn drop(&mut self) {
        drop_link(std::mem::take(&mut self.children));
    }
}
