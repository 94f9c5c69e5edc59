//! Aliases by the look of their bodies, so that folding a type does not try them all.

use std::mem::{Discriminant, discriminant};
use std::rc::Rc;

use super::data::Alias;
use crate::base::persistent::{LargeMap, Stack, large_map};
use crate::calculus::{Arrow, PartialType, TypeKind};

/// The root of a body, and its size unless it has parameters.
type Look = (Discriminant<TypeKind<Option<Arrow>>>, Option<u32>);

#[derive(Clone)]
pub struct Aliases {
    /// Each with its rank, the highest first.
    by_look: LargeMap<Look, Stack<(usize, Rc<Alias>)>>,
    count: usize,
}

impl Aliases {
    pub fn new() -> Self {
        Self { by_look: large_map(), count: 0 }
    }

    /// It outranks those before it.
    pub fn add(&mut self, alias: Rc<Alias>) {
        let size = alias.parameters.is_empty().then(|| alias.body.size());
        let look = (discriminant(alias.body.kind()), size);
        let others = self.by_look.get(&look).cloned().unwrap_or_default();
        self.by_look.insert_mut(look, others.push_front((self.count, alias)));
        self.count += 1;
    }

    /// Those of which `ty` could be an instance, by rank.
    pub fn like(&self, ty: &PartialType) -> impl Iterator<Item = &Rc<Alias>> {
        let [mut closed, mut open] = [Some(ty.size()), None]
            .map(|size| self.by_look.get(&(discriminant(ty.kind()), size)))
            .map(|it| it.into_iter().flatten().peekable());
        std::iter::from_fn(move || {
            let is_closed = closed.peek().map(|it| it.0) > open.peek().map(|it| it.0);
            Some(&if is_closed { closed.next() } else { open.next() }?.1)
        })
    }
}
