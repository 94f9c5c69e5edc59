//! The skeletons of written types.

use super::{Shape, Skeleton, Skeletons};
use crate::base::{Limit, guard};
use crate::calculus::{Arrows, Quantifier, Type, TypeKind, TypeVar};

/// Where a node stands in a written type.
#[derive(Clone, Copy, Default)]
struct Height {
    levels: u32,
    /// The `→` and `§?` above it, each of which may add more levels.
    open: u32,
}

struct Converter<'a> {
    skeletons: &'a mut Skeletons,
    nameable: bool,
    scope: u32,
    /// Of each ∀ around.
    binders: Vec<Height>,
}

impl Skeletons {
    /// Each `?` becomes a meta of this scope.
    pub fn of<A: Arrows>(&mut self, ty: &Type<A>, nameable: bool, scope: u32) -> Skeleton {
        guard::within(Limit::Nodes, ty.size().into());
        let mut converter = Converter { skeletons: self, nameable, scope, binders: Vec::new() };
        converter.convert(ty, Height::default())
    }

    /// What a `?` stands for. Its type has been converted.
    pub fn wildcard(&self, alpha: TypeVar) -> Skeleton {
        self.wildcards[&alpha]
    }
}

impl Converter<'_> {
    fn convert<A: Arrows>(&mut self, ty: &Type<A>, at: Height) -> Skeleton {
        let higher = |levels| Height { levels: at.levels + levels, ..at };
        let open = Height { open: at.open + 1, ..at };
        let shape = match ty.kind() {
            TypeKind::Bool => Shape::Bool,
            TypeKind::Free(alpha) if alpha.is_wildcard() => {
                let meta = self.skeletons.meta(self.scope);
                return *self.skeletons.wildcards.entry(*alpha).or_insert(meta);
            }
            TypeKind::Free(alpha) => Shape::Rigid(*alpha),
            TypeKind::Para(n, a) => return self.convert(a, higher(*n)),
            TypeKind::SomePara(a) => return self.convert(a, open),
            TypeKind::Bound(index) => {
                let binder = self.binders[self.binders.len() - 1 - *index as usize];
                let offset = (binder.open == at.open).then(|| at.levels - binder.levels);
                Shape::Bound { index: *index, offset }
            }
            TypeKind::Arrow(arrow, a, b) => {
                let (left, right) = match (*arrow).into() {
                    Some(arrow) => (higher(arrow.depth()), at),
                    None => (open, open),
                };
                Shape::Arrow(self.convert(a, left), self.convert(b, right))
            }
            TypeKind::Forall(hint, a) if self.binders.is_empty() => {
                return self.outermost(ty, |this| this.forall(*hint, a, at));
            }
            TypeKind::Forall(hint, a) => return self.forall(*hint, a, at),
        };
        self.skeletons.add(shape)
    }

    fn forall<A: Arrows>(&mut self, hint: Quantifier, body: &Type<A>, at: Height) -> Skeleton {
        self.binders.push(at);
        let body = self.convert(body, at);
        self.binders.pop();
        self.skeletons.add(Shape::Forall { hint, nameable: self.nameable, body })
    }

    /// Converts a ∀ type that is under no other, and keeps it as it was written.
    fn outermost<A: Arrows>(
        &mut self,
        ty: &Type<A>,
        convert: impl FnOnce(&mut Self) -> Skeleton,
    ) -> Skeleton {
        let church = ty.as_church().map(|it| (it, self.nameable));
        if let Some(&known) = church.and_then(|it| self.skeletons.churches.get(&it)) {
            return known;
        }
        let (forall, ty) = (convert(self), ty.clone());
        self.skeletons.written.insert(forall, Box::new(move || ty.convert(&|it| Some(it.into()))));
        if let Some(church) = church {
            self.skeletons.churches.insert(church, forall);
        }
        forall
    }
}
