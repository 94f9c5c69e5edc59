//! The free variables of a subterm, gathered from the leaves up.

use std::collections::{BTreeMap, BTreeSet};

use crate::infer::error::Use;

/// Variables are known by the position of their binder, counted from the outside.
#[derive(Default)]
pub struct Uses {
    /// One use of each term variable, and a second if no(x, t) ≥ 2.
    terms: BTreeMap<usize, (Use, Option<Use>)>,
    pub types: BTreeSet<usize>,
    pub has_hole: bool,
}

impl Uses {
    pub fn single(binder: usize, used: Use) -> Self {
        Self { terms: [(binder, (used, None))].into(), ..Self::default() }
    }

    /// The uses in `t u`, which add up.
    pub fn sum(self, other: Self) -> Self {
        self.merge(other, |(first, second), (other, _)| (first, second.or(Some(other))))
    }

    /// The uses in two parts of an `if`, of which the larger counts.
    pub fn max(self, other: Self) -> Self {
        self.merge(
            other,
            |left, right| if left.1.is_some() || right.1.is_none() { left } else { right },
        )
    }

    /// Moves the smaller into the larger, which keeps a whole term near linear.
    fn merge(
        mut self,
        mut other: Self,
        both: impl Fn((Use, Option<Use>), (Use, Option<Use>)) -> (Use, Option<Use>),
    ) -> Self {
        let swapped = self.terms.len() < other.terms.len();
        if swapped {
            std::mem::swap(&mut self.terms, &mut other.terms);
        }
        for (binder, new) in other.terms {
            let merge =
                |old: &mut _| *old = if swapped { both(new, *old) } else { both(*old, new) };
            self.terms.entry(binder).and_modify(merge).or_insert(new);
        }
        if self.types.len() < other.types.len() {
            std::mem::swap(&mut self.types, &mut other.types);
        }
        self.types.extend(other.types);
        Self { has_hole: self.has_hole || other.has_hole, ..self }
    }

    pub fn remove(&mut self, binder: usize) -> Option<(Use, Option<Use>)> {
        self.types.remove(&binder);
        self.terms.remove(&binder)
    }

    /// The two uses whose binders are outermost, each with its binder.
    pub fn first_two(&self) -> [Option<(usize, Use)>; 2] {
        let mut uses = self.terms.iter().flat_map(|(&binder, &(first, second))| {
            std::iter::once(first).chain(second).map(move |used| (binder, used))
        });
        [uses.next(), uses.next()]
    }

    /// The innermost binder that is used, and a use of it if it binds a term variable.
    pub fn innermost(&self) -> Option<(usize, Option<Use>)> {
        let term = self.terms.last_key_value().map(|(&binder, &(used, _))| (binder, Some(used)));
        let ty = self.types.last().map(|&binder| (binder, None));
        term.into_iter().chain(ty).max_by_key(|&(binder, _)| binder)
    }
}
