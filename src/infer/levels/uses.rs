//! The free variables of a subterm, gathered from the leaves up.

use std::collections::{BTreeMap, BTreeSet};

use crate::calculus::Var;
use crate::infer::error::Use;

/// One use of a term variable, and a second if no(x, t) ≥ 2.
type Count = (Use, Option<Use>);

/// Variables are known by the position of their binder, counted from the outside.
#[derive(Default)]
pub struct Uses {
    terms: BTreeMap<usize, Count>,
    pub types: BTreeSet<usize>,
    pub has_hole: bool,
}

impl Uses {
    pub fn single(binder: usize, used: Use) -> Self {
        Self { terms: [(binder, (used, None))].into(), ..Self::default() }
    }

    /// The uses in `t u`, which add up.
    pub fn sum(self, other: Self) -> Self {
        self.merge(other, added)
    }

    /// The uses in an `if`, of whose parts the larger counts. Those of a variable in the condition and
    /// in a branch add up, unless it `may_be_shared`.
    pub fn conditional(
        [condition, then, otherwise]: [Self; 3],
        mut may_be_shared: impl FnMut(Var) -> bool,
    ) -> Self {
        condition.merge(then.merge(otherwise, larger), |left, right| {
            if may_be_shared(left.0.var) { larger(left, right) } else { added(left, right) }
        })
    }

    /// Moves the smaller into the larger, which keeps a whole term near linear.
    fn merge(mut self, mut other: Self, mut both: impl FnMut(Count, Count) -> Count) -> Self {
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

    pub fn remove(&mut self, binder: usize) -> Option<Count> {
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

fn added((first, second): Count, (other, _): Count) -> Count {
    (first, second.or(Some(other)))
}

fn larger(left: Count, right: Count) -> Count {
    if left.1.is_some() || right.1.is_none() { left } else { right }
}
