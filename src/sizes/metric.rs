//! The sizes of a value.
//!
//! A numeral has one, itself. A tuple or a sum has those of its fields, with 0 for the fields of
//! the other constructors. A list or a tree has its number of nodes, and the total of each size of
//! its elements. If it holds numerals, the largest may be a size too.

use crate::first_order::{Data, Local};
use crate::program::Family;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counts {
    Numerals,
    /// The constructors that have recursive fields. None has more than so many.
    Nodes(usize),
    /// The largest of the numerals whose total is the size before this.
    Largest,
}

#[derive(Clone)]
pub struct Metric {
    pub counts: Counts,
    /// Whether it is about the elements of a list or a tree.
    pub is_of_elements: bool,
    /// The constructor, the field and the size of that field from which it comes. It has none if it
    /// counts the value's own constructors.
    pub source: Option<(usize, usize, usize)>,
    /// Among several values, the one that it is a size of.
    pub owner: usize,
}

/// Which sizes are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Metrics {
    Totals,
    /// This makes more paths, so it is tried second.
    WithLargest,
}

impl Metrics {
    pub fn of(self, ty: &Data) -> Vec<Metric> {
        let children =
            ty.constructors().iter().map(|it| it.iter().filter(|it| it.is_none()).count());
        let widest = children.max().unwrap_or(0);
        let counts =
            if *ty.family() == Family::Numeral { Counts::Numerals } else { Counts::Nodes(widest) };
        let own = Metric { counts, is_of_elements: false, source: None, owner: 0 };
        let mut metrics = Vec::from_iter((widest > 0).then_some(own));
        for (position, fields) in ty.constructors().iter().enumerate() {
            for (field, ty) in fields.iter().enumerate() {
                for (size, inner) in ty.iter().flat_map(|it| self.of(it)).enumerate() {
                    let is_of_elements = inner.is_of_elements || widest > 0;
                    let has_largest = self == Self::WithLargest
                        && inner.counts == Counts::Numerals
                        && is_of_elements != inner.is_of_elements;
                    let total =
                        Metric { is_of_elements, source: Some((position, field, size)), ..inner };
                    metrics.push(total.clone());
                    metrics
                        .extend(has_largest.then_some(Metric { counts: Counts::Largest, ..total }));
                }
            }
        }
        metrics
    }

    /// Those of each, one after another.
    pub fn of_all(self, values: &[Local]) -> Vec<Metric> {
        let own = |(owner, it): (usize, &Local)| {
            self.of(&it.ty).into_iter().map(move |it| Metric { owner, ..it })
        };
        values.iter().enumerate().flat_map(own).collect()
    }
}

/// Those of some sizes that add up to the size of the whole.
pub fn totals<'a, T>(metrics: &[Metric], sizes: &'a [T]) -> impl Iterator<Item = &'a T> {
    metrics.iter().zip(sizes).filter(|it| it.0.counts != Counts::Largest).map(|it| it.1)
}
