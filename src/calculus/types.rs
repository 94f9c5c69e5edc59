//! The types of DLAL_B:
//!
//! ```text
//! A, B ::= α | A ⊸ B | A ⇒ B | §A | ∀α. A | Bool
//! ```
//!
//! As in terms, a bound variable is an index. N, W and ⊗ are their definitions and nothing more.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{DataId, Quantifier, TypeVar};
use crate::base::host;
use crate::base::{Limit, Name, guard};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arrow {
    /// ⊸
    Linear,
    /// ⇒
    Bang,
}

impl Arrow {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Linear => "⊸",
            Self::Bang => "⇒",
        }
    }

    /// How much deeper than the application its argument stands.
    pub fn depth(self) -> u32 {
        match self {
            Self::Linear => 0,
            Self::Bang => 1,
        }
    }
}

/// What a type may have at its arrows.
pub trait Arrows: Copy + Eq + From<Arrow> + Into<Option<Arrow>> + 'static {
    /// Whether the type may leave parts to inference.
    const MAY_BE_OPEN: bool;
}

impl Arrows for Arrow {
    const MAY_BE_OPEN: bool = false;
}

impl Arrows for Option<Arrow> {
    const MAY_BE_OPEN: bool = true;
}

/// A type. Equality ignores the names of bound variables.
#[derive(Clone)]
pub struct Type<A = Arrow>(Rc<Node<A>>);

/// A type as it may be written, where `→`, `§?` and `?` leave parts to inference.
pub type PartialType = Type<Option<Arrow>>;

#[derive(Clone, Debug)]
pub enum TypeKind<A = Arrow> {
    Bound(u32),
    Free(TypeVar),
    Bool,
    Arrow(A, Type<A>, Type<A>),
    /// §ⁿA, where n ≥ 1 and A does not start with §.
    Para(u32, Type<A>),
    /// §?A, which only a [`PartialType`] has.
    SomePara(Type<A>),
    Forall(Quantifier, Type<A>),
}

struct Node<A> {
    kind: TypeKind<A>,
    /// How many enclosing ∀ the type needs.
    loose: u32,
    /// The latest [`TypeVar::birth`] of a free variable, or 0.
    youngest: u64,
    height: u32,
    /// Saturating.
    size: u32,
}

impl<A: Arrows> Type<A> {
    fn new(kind: TypeKind<A>) -> Self {
        guard::tick();
        let (loose, youngest, height, size) = match &kind {
            TypeKind::Bound(index) => (index + 1, 0, 0, 0),
            TypeKind::Free(var) => (0, var.birth(), 0, 0),
            TypeKind::Bool => (0, 0, 0, 0),
            TypeKind::Arrow(_, Type(a), Type(b)) => (
                a.loose.max(b.loose),
                a.youngest.max(b.youngest),
                a.height.max(b.height) + 1,
                a.size.saturating_add(b.size),
            ),
            TypeKind::Para(n, Type(a)) => {
                (a.loose, a.youngest, a.height.saturating_add(*n), a.size)
            }
            TypeKind::SomePara(Type(a)) => (a.loose, a.youngest, a.height + 1, a.size),
            TypeKind::Forall(_, Type(a)) => {
                (a.loose.saturating_sub(1), a.youngest, a.height + 1, a.size)
            }
        };
        if height > host::nesting() {
            guard::exceeded(Limit::Nesting);
        }
        Self(Rc::new(Node { kind, loose, youngest, height, size: size.saturating_add(1) }))
    }

    pub fn bound(index: u32) -> Self {
        Self::new(TypeKind::Bound(index))
    }

    pub fn var(var: TypeVar) -> Self {
        Self::new(TypeKind::Free(var))
    }

    pub fn boolean() -> Self {
        Self::new(TypeKind::Bool)
    }

    pub fn arrow(arrow: impl Into<A>, domain: Self, codomain: Self) -> Self {
        Self::new(TypeKind::Arrow(arrow.into(), domain, codomain))
    }

    /// §ⁿA
    pub fn para(&self, n: u32) -> Self {
        if n == 0 {
            return self.clone();
        }
        let (own, core) = self.paragraphs();
        Self::new(TypeKind::Para(own.saturating_add(n), core.clone()))
    }

    /// ∀ around a body in which index 0 is its variable.
    pub fn quantified(hint: impl Into<Quantifier>, body: Self) -> Self {
        Self::new(TypeKind::Forall(hint.into(), body))
    }

    /// ∀α. A, for a free α.
    pub fn forall(alpha: TypeVar, body: &Self) -> Self {
        Self::quantified(alpha.hint(), body.replace(alpha, 0, &Self::bound))
    }

    /// With a ∀ for each free variable that is no `?`, as the type of a definition has.
    pub fn generalised(&self) -> Self {
        let variables = self.free_variables().into_iter().filter(|alpha| !alpha.is_wildcard());
        variables.rfold(self.clone(), |ty, alpha| Self::forall(alpha, &ty))
    }

    /// A ⊗ B = ∀α. (A ⊸ B ⊸ α) ⊸ α. Neither has a loose index.
    pub fn tensor(a: Self, b: Self) -> Self {
        let linear = |a, b| Self::arrow(Arrow::Linear, a, b);
        let consumer = linear(a, linear(b, Self::bound(0)));
        Self::quantified(Name::new("r"), linear(consumer, Self::bound(0)))
    }

    /// ∀α. (α ⊸ α) ⇒ … ⇒ §(α ⊸ α): N with one constructor, and W with two.
    pub fn church(constructors: u32) -> Self {
        let step = Self::arrow(Arrow::Linear, Self::bound(0), Self::bound(0));
        let takes_step = |rest, _| Self::arrow(Arrow::Bang, step.clone(), rest);
        Self::quantified(Name::new("a"), (0..constructors).fold(step.para(1), takes_step))
    }

    /// The hint and the number of constructors, if this is a [Church type](Self::church).
    pub fn as_church(&self) -> Option<(Quantifier, u32)> {
        let is_alpha = |ty: &Self| matches!(ty.kind(), TypeKind::Bound(0));
        let is_step =
            |ty: &Self| ty.as_arrow(Arrow::Linear).is_some_and(|(a, b)| is_alpha(a) && is_alpha(b));
        let TypeKind::Forall(hint, body) = self.kind() else { return None };
        let (mut rest, mut constructors) = (body, 0);
        while let Some((_, codomain)) = rest.as_arrow(Arrow::Bang).filter(|(a, _)| is_step(a)) {
            (rest, constructors) = (codomain, constructors + 1);
        }
        matches!(rest.paragraphs(), (1, core) if is_step(core)).then_some((*hint, constructors))
    }

    /// ∀α. (A ⊸ α ⊸ α) ⇒ §(α ⊸ α), for an A with no loose index.
    pub fn list(a: Self) -> Self {
        let step = Self::arrow(Arrow::Linear, Self::bound(0), Self::bound(0));
        let cons = Self::arrow(Arrow::Linear, a, step.clone());
        Self::quantified(Name::new("r"), Self::arrow(Arrow::Bang, cons, step.para(1)))
    }

    /// A, if this is the type of lists of A.
    pub fn as_list(&self) -> Option<&Self> {
        let TypeKind::Forall(_, body) = self.kind() else { return None };
        let (a, _) = body.as_arrow(Arrow::Bang)?.0.as_arrow(Arrow::Linear)?;
        (a.loose() == 0 && *self == Self::list(a.clone())).then_some(a)
    }

    /// Whether it is N, W, a ⊗, a list or a data type, whose § the user did not choose.
    pub fn is_encoding(&self) -> bool {
        matches!(self.as_church(), Some((_, 1 | 2)))
            || self.as_tensor().is_some()
            || self.as_list().is_some()
            || self.declared().is_some()
    }

    /// The data type that this was written as.
    pub fn declared(&self) -> Option<DataId> {
        if let TypeKind::Forall(hint, _) = self.kind() { hint.declared } else { None }
    }

    pub fn kind(&self) -> &TypeKind<A> {
        &self.0.kind
    }

    /// The number of nodes, or `u32::MAX` if it is larger.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// How many enclosing ∀ the type needs: one more than its largest loose index.
    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    /// The latest [`TypeVar::birth`] of a free variable, or 0 if there is none.
    pub fn youngest(&self) -> u64 {
        self.0.youngest
    }

    /// n and A, for the largest n such that this is §ⁿA.
    pub fn paragraphs(&self) -> (u32, &Self) {
        match self.kind() {
            TypeKind::Para(n, core) => (*n, core),
            _ => (0, self),
        }
    }

    /// A, if this is §ⁿA.
    pub fn unpara(&self, n: u32) -> Option<Self> {
        let (own, core) = self.paragraphs();
        if n == 0 { Some(self.clone()) } else { own.checked_sub(n).map(|left| core.para(left)) }
    }

    /// Whether this is §ⁿBool, the type of a program.
    pub fn is_boolean(&self) -> bool {
        matches!(self.paragraphs().1.kind(), TypeKind::Bool)
    }

    /// A and B, if this is A ⊗ B and neither has a loose index.
    pub fn as_tensor(&self) -> Option<(&Self, &Self)> {
        self.tensor_shape().filter(|(a, b)| a.loose() == 0 && b.loose() == 0)
    }

    /// A and B, if this is ∀α. (A ⊸ B ⊸ α) ⊸ α. They stand under that ∀, and may use it.
    pub fn tensor_shape(&self) -> Option<(&Self, &Self)> {
        let TypeKind::Forall(_, body) = self.kind() else { return None };
        let (consumer, result) = body.as_arrow(Arrow::Linear)?;
        let (a, rest) = consumer.as_arrow(Arrow::Linear)?;
        let (b, answer) = rest.as_arrow(Arrow::Linear)?;
        let is_alpha = |ty: &Self| matches!(ty.kind(), TypeKind::Bound(0));
        (is_alpha(result) && is_alpha(answer)).then_some((a, b))
    }

    /// The domain and the codomain, if this is an arrow of that kind.
    pub fn as_arrow(&self, arrow: Arrow) -> Option<(&Self, &Self)> {
        match self.kind() {
            TypeKind::Arrow(own, a, b) if *own == arrow.into() => Some((a, b)),
            _ => None,
        }
    }

    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Self> {
        let children = match self.kind() {
            TypeKind::Arrow(_, a, b) => [Some(a), Some(b)],
            TypeKind::Para(_, a) | TypeKind::SomePara(a) | TypeKind::Forall(_, a) => {
                [Some(a), None]
            }
            TypeKind::Bound(_) | TypeKind::Free(_) | TypeKind::Bool => [None; 2],
        };
        children.into_iter().flatten()
    }

    /// This node with each child replaced. `change` is told how many ∀ the node adds.
    pub fn map(&self, mut change: impl FnMut(&Self, u32) -> Self) -> Self {
        match self.kind() {
            TypeKind::Arrow(arrow, a, b) => Self::arrow(*arrow, change(a, 0), change(b, 0)),
            TypeKind::Para(n, a) => change(a, 0).para(*n),
            TypeKind::SomePara(a) => Self::new(TypeKind::SomePara(change(a, 0))),
            TypeKind::Forall(name, a) => Self::quantified(*name, change(a, 1)),
            TypeKind::Bound(_) | TypeKind::Free(_) | TypeKind::Bool => self.clone(),
        }
    }

    /// A[B/α], where `self` is the body A of ∀α. A, and B has no loose index.
    pub fn instantiate(&self, b: &Self) -> Self {
        fn walk<A: Arrows>(a: &Type<A>, index: u32, b: &Type<A>) -> Type<A> {
            match a.kind() {
                _ if a.loose() <= index => a.clone(),
                TypeKind::Bound(own) if *own == index => b.clone(),
                TypeKind::Bound(own) => Type::bound(own - 1),
                _ => a.map(|child, binders| walk(child, index + binders, b)),
            }
        }
        walk(self, 0, b)
    }

    /// A[B/α], for a free α and a B with no loose index.
    pub fn substitute(&self, alpha: TypeVar, b: &Self) -> Self {
        self.replace(alpha, 0, &|_| b.clone())
    }

    fn replace(&self, alpha: TypeVar, under: u32, by: &impl Fn(u32) -> Self) -> Self {
        match self.kind() {
            _ if self.youngest() < alpha.birth() => self.clone(),
            TypeKind::Free(var) if *var == alpha => by(under),
            _ => self.map(|child, binders| child.replace(alpha, under + binders, by)),
        }
    }

    pub fn mentions(&self, alpha: TypeVar) -> bool {
        guard::tick();
        match self.kind() {
            _ if self.youngest() < alpha.birth() => false,
            TypeKind::Free(var) => *var == alpha,
            _ => self.children().any(|child| child.mentions(alpha)),
        }
    }

    /// The free variables, in the order of first occurrence.
    pub fn free_variables(&self) -> Vec<TypeVar> {
        let (mut found, mut todo) = (Vec::new(), vec![self]);
        let (mut variables, mut nodes) = (FxHashSet::default(), FxHashSet::default());
        while let Some(ty) = todo.pop() {
            match ty.kind() {
                _ if ty.youngest() == 0 || !nodes.insert(Rc::as_ptr(&ty.0)) => {}
                TypeKind::Free(var) if variables.insert(*var) => found.push(*var),
                _ => todo.extend(ty.children().rev()),
            }
        }
        found
    }

    /// The same type with other arrows, if `arrow` has one for each.
    pub fn convert<B: Arrows>(&self, arrow: &impl Fn(A) -> Option<B>) -> Option<Type<B>> {
        Some(match self.kind() {
            TypeKind::Bound(index) => Type::bound(*index),
            TypeKind::Free(var) if var.is_wildcard() && !B::MAY_BE_OPEN => return None,
            TypeKind::SomePara(_) if !B::MAY_BE_OPEN => return None,
            TypeKind::SomePara(a) => Type::new(TypeKind::SomePara(a.convert(arrow)?)),
            TypeKind::Free(var) => Type::var(*var),
            TypeKind::Bool => Type::boolean(),
            TypeKind::Arrow(own, a, b) => {
                Type::<B>::arrow(arrow(*own)?, a.convert(arrow)?, b.convert(arrow)?)
            }
            TypeKind::Para(n, a) => a.convert(arrow)?.para(*n),
            TypeKind::Forall(name, a) => Type::quantified(*name, a.convert(arrow)?),
        })
    }
}

impl Type {
    /// For ∀α. A, the only B for which A[B/α] could be `instance`; Bool if nothing tells.
    pub fn argument_for(&self, instance: &Type) -> Type {
        fn find(a: &Type, index: u32, instance: &Type) -> Option<Type> {
            let (n, core) = a.paragraphs();
            let instance = instance.unpara(n).filter(|_| a.loose() > index)?;
            match core.kind() {
                TypeKind::Bound(_) => Some(instance).filter(|b| b.loose() == 0),
                TypeKind::Forall(_, a) => find(a, index + 1, instance.children().next()?),
                _ => core.children().zip(instance.children()).find_map(|(a, b)| find(a, index, b)),
            }
        }
        let body = self.children().next().filter(|_| matches!(self.kind(), TypeKind::Forall(..)));
        body.and_then(|a| find(a, 0, instance)).unwrap_or_else(Type::boolean)
    }

    pub fn partial(&self) -> PartialType {
        guard::within(Limit::Nodes, self.size().into());
        self.convert(&|arrow| Some(Some(arrow))).expect("every arrow has a pattern")
    }
}

impl PartialType {
    /// `?`
    pub fn unknown() -> Self {
        Self::var(TypeVar::wildcard())
    }

    /// §?A
    pub fn some_para(self) -> Self {
        Self::new(TypeKind::SomePara(self))
    }

    /// With `→` for each arrow and no §, but for those under a ∀.
    pub fn loosened(&self) -> Self {
        match self.paragraphs().1.kind() {
            TypeKind::Arrow(_, a, b) => Self::arrow(None, a.loosened(), b.loosened()),
            TypeKind::SomePara(a) => a.loosened(),
            _ => self.paragraphs().1.clone(),
        }
    }

    /// The one type that matches, if nothing is left open.
    pub fn exact(&self) -> Option<Type> {
        self.convert(&|arrow| arrow)
    }
}

impl<A: Arrows> PartialEq for Type<A> {
    fn eq(&self, other: &Self) -> bool {
        use TypeKind::*;
        guard::tick();
        Rc::ptr_eq(&self.0, &other.0)
            || match (self.kind(), other.kind()) {
                (Bound(i), Bound(j)) => i == j,
                (Free(alpha), Free(beta)) => alpha == beta,
                (Bool, Bool) => true,
                (Arrow(k, a, b), Arrow(l, c, d)) => k == l && a == c && b == d,
                (Para(n, a), Para(m, b)) => n == m && a == b,
                (SomePara(a), SomePara(b)) | (Forall(_, a), Forall(_, b)) => a == b,
                _ => false,
            }
    }
}

impl<A: Arrows> Eq for Type<A> {}

impl<A: std::fmt::Debug> std::fmt::Debug for Type<A> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.kind.fmt(f)
    }
}
