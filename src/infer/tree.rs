//! The System F term that stage 1 hands to stage 2.

use super::limits::roomy;
use super::skeleton::{Skeleton, Skeletons};
use crate::calculus::{Type, TypeVar};
use crate::expr::{Annotation, Expr, ExprKind, Pin};

/// A place for a node. Goals are solved in any order, so a parent may exist before its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub usize);

#[derive(Clone, Debug)]
pub enum Node {
    Pending,
    Same(Slot),
    /// A variable, a name, a literal or a boolean, as the source says.
    Leaf,
    /// A name or a literal, with the typing of its term for stage 2 to use if it opens it.
    Openable(Slot),
    Hole(Skeleton),
    Lam {
        domain: Skeleton,
        annotation: Option<Annotation>,
        body: Slot,
    },
    App {
        function: Slot,
        argument: Slot,
        pin: Pin,
    },
    If([Slot; 3]),
    Annotated(Slot, Annotation),
    TypeLam {
        alpha: TypeVar,
        forall: Skeleton,
        body: Slot,
    },
    TypeApp {
        function: Slot,
        instance: Skeleton,
        annotation: Option<Annotation>,
    },
}

pub struct Tree {
    pub nodes: Nodes,
    pub skeletons: Skeletons,
}

/// Each node, with the source that it stands for.
pub struct Nodes(Vec<(Node, Expr)>);

impl Default for Tree {
    fn default() -> Self {
        Self { nodes: Nodes(roomy()), skeletons: Skeletons::new() }
    }
}

impl Slot {
    pub const ROOT: Slot = Slot(0);
}

impl Nodes {
    pub fn add(&mut self, node: Node, source: &Expr) -> Slot {
        self.0.push((node, source.clone()));
        Slot(self.0.len() - 1)
    }

    pub fn set(&mut self, slot: Slot, node: Node) {
        self.0[slot.0].0 = node;
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn node(&self, slot: Slot) -> &Node {
        &self.0[slot.0].0
    }

    /// The slot that really holds the node.
    pub fn settled(&self, slot: Slot) -> Slot {
        if let Node::Same(inner) = *self.node(slot) { self.settled(inner) } else { slot }
    }

    pub fn source(&self, slot: Slot) -> &Expr {
        &self.0[slot.0].1
    }
}

impl Node {
    pub fn children(&self) -> impl Iterator<Item = Slot> + use<> {
        let children = match *self {
            Self::Pending | Self::Leaf | Self::Hole(_) => [None; 3],
            Self::App { function, argument, .. } => [Some(function), Some(argument), None],
            Self::If(parts) => parts.map(Some),
            Self::Same(only)
            | Self::Openable(only)
            | Self::Annotated(only, _)
            | Self::Lam { body: only, .. }
            | Self::TypeLam { body: only, .. }
            | Self::TypeApp { function: only, .. } => [Some(only), None, None],
        };
        children.into_iter().flatten()
    }
}

/// The type of a leaf other than a variable.
pub fn constant_type(leaf: &Expr) -> Type {
    match leaf.kind() {
        ExprKind::Global(global) => global.lemma().expect("the parser checked it").ty().clone(),
        ExprKind::Literal(literal) => literal.literal_type().expect("it is a literal"),
        _ => Type::boolean(),
    }
}
