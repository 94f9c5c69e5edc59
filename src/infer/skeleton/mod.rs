//! System F types with unknowns, and their unification.

mod polymorphism;
mod show;
mod written;

pub use show::Unknowns;

use rustc_hash::FxHashMap;

use super::limits::roomy;
use crate::base::{Limit, Name, guard};
use crate::calculus::{PartialType, Quantifier, TypeVar};

/// A type with its § and the kinds of its arrows forgotten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Skeleton(u32);

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// An unknown, which may mention the variables of the first `scope` Λ around it.
    Meta {
        scope: u32,
    },
    Solved(Skeleton),
    Bool,
    Arrow(Skeleton, Skeleton),
    /// If `nameable`, annotations in the term that is checked against it may use the name.
    Forall {
        hint: Quantifier,
        nameable: bool,
        body: Skeleton,
    },
    /// `offset` is the number of levels between the variable and its ∀, if it was written.
    Bound {
        index: u32,
        offset: Option<u32>,
    },
    Rigid(TypeVar),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    Mismatch,
    /// A type would have to contain itself.
    Cyclic,
    /// A type variable would be used outside its ∀.
    Escape,
}

struct Node {
    shape: Shape,
    /// How many enclosing ∀ it needs.
    loose: u32,
    /// It has no meta, and no variable but those known by name. Most written types are so.
    is_plain: bool,
    /// Once it is known to have no meta, the scope that its variables need.
    ground: Option<u32>,
    /// The last meta that was checked against it.
    admitted: Option<Skeleton>,
}

#[derive(Default)]
pub struct Skeletons {
    nodes: Vec<Node>,
    /// The number of Λ around each variable's scope. Those not listed are free.
    scopes: FxHashMap<TypeVar, u32>,
    /// How many metas have been made.
    metas: usize,
    /// The metas that have been solved, oldest first.
    pub solved: Vec<Skeleton>,
    /// How each outermost ∀ type was written. Only a message asks, so it is converted late.
    written: FxHashMap<Skeleton, Box<dyn Fn() -> Option<PartialType>>>,
    /// N and W fill most types, so each is converted once, nameable or not.
    churches: FxHashMap<((Quantifier, u32), bool), Skeleton>,
    variables: FxHashMap<Skeleton, Vec<TypeVar>>,
    /// The meta for each `?`.
    wildcards: FxHashMap<TypeVar, Skeleton>,
    steps: u64,
}

impl Skeletons {
    pub fn new() -> Self {
        Self { nodes: roomy(), solved: roomy(), ..Self::default() }
    }

    pub fn add(&mut self, shape: Shape) -> Skeleton {
        guard::tick();
        let loose = match shape {
            Shape::Arrow(a, b) => self.loose(a).max(self.loose(b)),
            Shape::Forall { body, .. } => self.loose(body).saturating_sub(1),
            Shape::Bound { index, .. } => index + 1,
            _ => 0,
        };
        let is_plain = match shape {
            Shape::Meta { .. } => false,
            Shape::Rigid(alpha) => alpha.is_named(),
            _ => parts(shape).all(|part| self.nodes[part.0 as usize].is_plain),
        };
        let ground = is_plain.then_some(0);
        self.nodes.push(Node { shape, loose, is_plain, ground, admitted: None });
        Skeleton(self.nodes.len() as u32 - 1)
    }

    pub fn meta(&mut self, scope: u32) -> Skeleton {
        self.metas += 1;
        self.add(Shape::Meta { scope })
    }

    pub fn is_all_solved(&self) -> bool {
        self.solved.len() == self.metas
    }

    /// A variable for the Λ that makes the scope this deep.
    pub fn rigid(&mut self, hint: impl Into<Quantifier>, scope: u32) -> (TypeVar, Skeleton) {
        let alpha = TypeVar::fresh(hint);
        self.scopes.insert(alpha, scope);
        (alpha, self.add(Shape::Rigid(alpha)))
    }

    /// `?a ⊗ ?b`
    pub fn tensor(&mut self, scope: u32) -> Skeleton {
        let result = self.add(Shape::Bound { index: 0, offset: Some(0) });
        let consumer = (0..2).fold(result, |rest, _| {
            let part = self.meta(scope);
            self.add(Shape::Arrow(part, rest))
        });
        let body = self.add(Shape::Arrow(consumer, result));
        self.add(Shape::Forall { hint: Name::new("r").into(), nameable: false, body })
    }

    fn node(&mut self, a: Skeleton) -> &mut Node {
        &mut self.nodes[a.0 as usize]
    }

    pub fn loose(&self, a: Skeleton) -> u32 {
        self.nodes[a.0 as usize].loose
    }

    /// What `a` has been solved to, and its shape, which is never [`Shape::Solved`].
    pub fn force(&mut self, a: Skeleton) -> (Skeleton, Shape) {
        let mut end = a;
        while let Shape::Solved(next) = self.node(end).shape {
            end = next;
        }
        let mut at = a;
        while let Shape::Solved(next) = &mut self.node(at).shape {
            at = std::mem::replace(next, end);
        }
        (end, self.node(end).shape)
    }

    pub fn shape(&mut self, a: Skeleton) -> Shape {
        self.force(a).1
    }

    pub fn unify(&mut self, a: Skeleton, b: Skeleton) -> Result<(), Clash> {
        self.count_step();
        let ((a, left), (b, right)) = (self.force(a), self.force(b));
        match (left, right) {
            _ if a == b => Ok(()),
            (_, Shape::Meta { scope }) => self.solve(b, scope, a),
            (Shape::Meta { scope }, _) => self.solve(a, scope, b),
            (Shape::Bool, Shape::Bool) => Ok(()),
            (Shape::Rigid(alpha), Shape::Rigid(beta)) if alpha == beta => Ok(()),
            // Offsets are left to the levels, which explain a difference better.
            (Shape::Bound { index: i, .. }, Shape::Bound { index: j, .. }) if i == j => Ok(()),
            (Shape::Arrow(a, b), Shape::Arrow(c, d)) => {
                self.unify(a, c).and_then(|()| self.unify(b, d))
            }
            (Shape::Forall { body: a, .. }, Shape::Forall { body: b, .. }) => self.unify(a, b),
            _ => Err(Clash::Mismatch),
        }
    }

    /// Types that share their parts can be exponentially larger than the term.
    pub fn count_step(&mut self) {
        guard::tick();
        self.steps += 1;
        if self.steps.is_multiple_of(1 << 16) {
            guard::within(Limit::Nodes, self.steps);
        }
    }

    fn solve(&mut self, meta: Skeleton, scope: u32, value: Skeleton) -> Result<(), Clash> {
        if self.loose(value) > 0 {
            return Err(Clash::Escape);
        }
        self.admit(meta, scope, value)?;
        self.node(meta).shape = Shape::Solved(value);
        self.solved.push(meta);
        Ok(())
    }

    /// Checks that `meta` may stand for `a`, and confines the metas of `a` to its scope.
    fn admit(&mut self, meta: Skeleton, scope: u32, a: Skeleton) -> Result<(), Clash> {
        guard::tick();
        let (a, shape) = self.force(a);
        let is_new = self.node(a).admitted.replace(meta) != Some(meta);
        match shape {
            Shape::Meta { .. } if a == meta => return Err(Clash::Cyclic),
            Shape::Meta { scope: own } => {
                self.node(a).shape = Shape::Meta { scope: own.min(scope) }
            }
            _ if is_new && self.node(a).ground.is_none() => {
                parts(shape).try_for_each(|part| self.admit(meta, scope, part))?;
                self.note_if_ground(a, shape);
            }
            _ => {}
        }
        if self.node(a).ground.is_some_and(|needed| needed > scope) {
            Err(Clash::Escape)
        } else {
            Ok(())
        }
    }

    fn note_if_ground(&mut self, a: Skeleton, shape: Shape) {
        let own = match shape {
            Shape::Rigid(alpha) => self.scopes.get(&alpha).copied().unwrap_or(0),
            _ => 0,
        };
        self.node(a).ground = parts(shape).try_fold(own, |needed, part| {
            let (part, _) = self.force(part);
            Some(needed.max(self.node(part).ground?))
        });
    }

    /// The leftmost meta in `a`.
    pub fn unsolved(&mut self, a: Skeleton) -> Option<Skeleton> {
        guard::tick();
        match self.force(a) {
            (a, Shape::Meta { .. }) => Some(a),
            (a, _) if self.node(a).ground.is_some() => None,
            (a, shape) => {
                let found = parts(shape).find_map(|part| self.unsolved(part));
                self.note_if_ground(a, shape);
                found
            }
        }
    }

    /// The variables in `a` that are not known by name alone. Ask only when all is unified.
    pub fn variables(&mut self, a: Skeleton) -> Vec<TypeVar> {
        guard::tick();
        let (a, shape) = self.force(a);
        if self.node(a).is_plain {
            return Vec::new();
        }
        if let Some(known) = self.variables.get(&a) {
            return known.clone();
        }
        let mut found: Vec<_> = parts(shape).flat_map(|it| self.variables(it)).collect();
        match shape {
            Shape::Rigid(alpha) if !alpha.is_named() => found.push(alpha),
            _ => found.sort(),
        }
        found.dedup();
        self.variables.entry(a).or_insert(found).clone()
    }
}

fn parts(shape: Shape) -> impl Iterator<Item = Skeleton> {
    let parts = match shape {
        Shape::Arrow(a, b) => [Some(a), Some(b)],
        Shape::Forall { body, .. } => [Some(body), None],
        _ => [None; 2],
    };
    parts.into_iter().flatten()
}
