//! Skeletons as the user sees them, with names for their unknowns.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Shape, Skeleton, Skeletons};
use crate::base::Name;
use crate::calculus::{PartialType, TypeVar};

impl Skeletons {
    /// The names that the free variables have.
    fn rigid_names(&self) -> impl Iterator<Item = Name> {
        self.nodes.iter().filter_map(|node| match node.shape {
            Shape::Rigid(alpha) if alpha.is_named() => Some(alpha.name()),
            _ => None,
        })
    }

    /// The type for a message: as it was written where that is known, and else with `→`.
    pub fn show(
        &mut self,
        a: Skeleton,
        unknown: &mut impl FnMut(Skeleton) -> TypeVar,
    ) -> PartialType {
        self.count_step();
        let (a, shape) = self.force(a);
        if let Some(written) = self.written.get(&a).and_then(|convert| convert()) {
            return written;
        }
        match shape {
            Shape::Meta { .. } | Shape::Solved(_) => PartialType::var(unknown(a)),
            Shape::Bool => PartialType::boolean(),
            Shape::Rigid(alpha) => PartialType::var(alpha),
            Shape::Bound { index, .. } => PartialType::bound(index),
            Shape::Arrow(a, b) => {
                PartialType::arrow(None, self.show(a, unknown), self.show(b, unknown))
            }
            Shape::Forall { hint, body, .. } => match self.factors(body) {
                Some([a, b]) => PartialType::tensor(self.show(a, unknown), self.show(b, unknown)),
                None => PartialType::quantified(hint, self.show(body, unknown)),
            },
        }
    }

    /// A and B, if this is the body of A ⊗ B.
    fn factors(&mut self, body: Skeleton) -> Option<[Skeleton; 2]> {
        let mut sides =
            |a| if let Shape::Arrow(a, b) = self.shape(a) { Some((a, b)) } else { None };
        let (consumer, result) = sides(body)?;
        let (a, rest) = sides(consumer)?;
        let (b, answer) = sides(rest)?;
        let ends =
            [result, answer].map(|it| matches!(self.shape(it), Shape::Bound { index: 0, .. }));
        (ends == [true; 2] && self.loose(a) == 0 && self.loose(b) == 0).then_some([a, b])
    }
}

/// Names the metas that are never solved `a`, `b`, `c`, … in the order in which they are met.
pub struct Unknowns {
    taken: FxHashSet<Name>,
    names: FxHashMap<Skeleton, TypeVar>,
    next: usize,
}

impl Unknowns {
    pub fn avoiding(skeletons: &Skeletons) -> Self {
        Self { taken: skeletons.rigid_names().collect(), names: FxHashMap::default(), next: 0 }
    }

    pub fn name(&mut self, meta: Skeleton) -> TypeVar {
        const LETTERS: [&str; 5] = ["a", "b", "c", "d", "e"];
        while !self.names.contains_key(&meta) {
            let (round, letter) =
                (self.next / LETTERS.len(), Name::new(LETTERS[self.next % LETTERS.len()]));
            let name = if round == 0 { letter } else { letter.numbered(round) };
            self.next += 1;
            if !self.taken.contains(&name) {
                self.names.insert(meta, TypeVar::named(name));
            }
        }
        self.names[&meta]
    }

    pub fn into_variables(self) -> Vec<TypeVar> {
        self.names.into_values().collect()
    }
}
