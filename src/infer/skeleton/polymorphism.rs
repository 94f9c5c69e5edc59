//! Taking a ∀ off a skeleton, putting one on, and telling what one is for.

use super::{Shape, Skeleton, Skeletons, parts};
use crate::base::Name;
use crate::calculus::TypeVar;

impl Skeletons {
    /// The body of a ∀ with `value` for its variable, which is the one with this index.
    pub fn open(&mut self, body: Skeleton, index: u32, value: Skeleton) -> Skeleton {
        let shape = match self.shape(body) {
            _ if self.loose(body) <= index => return body,
            Shape::Arrow(a, b) => {
                Shape::Arrow(self.open(a, index, value), self.open(b, index, value))
            }
            Shape::Forall { hint, nameable, body } => {
                Shape::Forall { hint, nameable, body: self.open(body, index + 1, value) }
            }
            _ => return value,
        };
        self.add(shape)
    }

    /// ∀α. a, as seen from `scope`, which is just outside α's. Its offsets are left open.
    pub fn close(&mut self, a: Skeleton, alpha: TypeVar, scope: u32) -> Skeleton {
        let body = self.abstracted(a, alpha, 0, scope);
        self.add(Shape::Forall { hint: alpha.hint(), nameable: false, body })
    }

    fn abstracted(&mut self, a: Skeleton, alpha: TypeVar, index: u32, scope: u32) -> Skeleton {
        self.count_step();
        let shape = match self.force(a) {
            (a, _) if self.node(a).is_plain => return a,
            (_, Shape::Rigid(beta)) if beta == alpha => Shape::Bound { index, offset: None },
            (_, Shape::Arrow(a, b)) => Shape::Arrow(
                self.abstracted(a, alpha, index, scope),
                self.abstracted(b, alpha, index, scope),
            ),
            (_, Shape::Forall { hint, nameable, body }) => Shape::Forall {
                hint,
                nameable,
                body: self.abstracted(body, alpha, index + 1, scope),
            },
            (a, Shape::Meta { scope: own }) => {
                self.node(a).shape = Shape::Meta { scope: own.min(scope) };
                return a;
            }
            (a, _) => return a,
        };
        self.add(shape)
    }

    /// Makes a new variable of each meta in `a` that nothing in `scope` knows of, and lists them.
    pub fn generalise(&mut self, a: Skeleton, scope: u32, variables: &mut Vec<TypeVar>) {
        self.count_step();
        match self.force(a) {
            (a, _) if self.node(a).is_plain => {}
            (meta, Shape::Meta { scope: own }) if own > scope => {
                let (alpha, rigid) = self.rigid(Name::new("a"), scope + 1);
                self.node(meta).shape = Shape::Solved(rigid);
                variables.push(alpha);
            }
            (_, shape) => parts(shape).for_each(|part| self.generalise(part, scope, variables)),
        }
    }

    /// Whether a term of type `a` could be given any type, once it has this many arguments.
    pub fn ends_in_variable(&mut self, mut a: Skeleton, mut arguments: usize) -> bool {
        loop {
            match self.shape(a) {
                Shape::Forall { body, .. } => a = body,
                Shape::Arrow(_, codomain) if arguments > 0 => {
                    (a, arguments) = (codomain, arguments - 1)
                }
                shape => return matches!(shape, Shape::Meta { .. } | Shape::Bound { .. }),
            }
        }
    }

    /// Whether ∀r. `body` is an encoding of data: `C₁ → … → Cₙ → r`, where each Cᵢ ends in r. The
    /// type of the identity has that shape too, but nobody means it so.
    pub fn is_data(&mut self, body: Skeleton) -> bool {
        let (constructors, result) = self.unrolled(body);
        let is_r = |shape| matches!(shape, Shape::Bound { index: 0, .. });
        let is_identity = matches!(constructors[..], [only] if is_r(self.shape(only)));
        is_r(result) && !is_identity && constructors.into_iter().all(|it| is_r(self.unrolled(it).1))
    }

    /// A₁ … Aₙ and B, for `A₁ → … → Aₙ → B`.
    fn unrolled(&mut self, mut a: Skeleton) -> (Vec<Skeleton>, Shape) {
        let mut domains = Vec::new();
        while let Shape::Arrow(domain, codomain) = self.shape(a) {
            domains.push(domain);
            a = codomain;
        }
        (domains, self.shape(a))
    }
}
