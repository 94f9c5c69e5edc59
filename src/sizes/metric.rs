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

/// The finer ones make more paths, so each is tried only if those before it find no bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Plain,
    /// The largest numeral is a size too, and a result may be bounded by the largest of some arguments.
    Largest,
    /// A function has other facts where its result is empty, as `drop` has.
    Emptiness,
}

impl Metric {
    /// Whether it is the value of one numeral.
    pub fn is_a_numeral(&self) -> bool {
        self.counts == Counts::Largest || self.counts == Counts::Numerals && !self.is_of_elements
    }

    /// Whether it is the number of nodes of one list or tree.
    pub fn is_a_length(&self) -> bool {
        matches!(self.counts, Counts::Nodes(_)) && !self.is_of_elements
    }
}

impl Precision {
    pub fn metrics(self, ty: &Data) -> Vec<Metric> {
        let children =
            ty.constructors().iter().map(|it| it.iter().filter(|it| it.is_none()).count());
        let widest = children.max().unwrap_or(0);
        let counts =
            if *ty.family() == Family::Numeral { Counts::Numerals } else { Counts::Nodes(widest) };
        let own = Metric { counts, is_of_elements: false, source: None, owner: 0 };
        let mut metrics = Vec::from_iter((widest > 0).then_some(own));
        for (position, fields) in ty.constructors().iter().enumerate() {
            for (field, ty) in fields.iter().enumerate() {
                for (size, inner) in ty.iter().flat_map(|it| self.metrics(it)).enumerate() {
                    let is_of_elements = inner.is_of_elements || widest > 0;
                    let has_largest = self == Self::Largest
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
    pub fn all_metrics(self, values: &[Local]) -> Vec<Metric> {
        let own = |(owner, it): (usize, &Local)| {
            self.metrics(&it.ty).into_iter().map(move |it| Metric { owner, ..it })
        };
        values.iter().enumerate().flat_map(own).collect()
    }
}

/// Those of some sizes that add up to the size of the whole.
pub fn totals<'a, T>(metrics: &[Metric], sizes: &'a [T]) -> impl Iterator<Item = &'a T> {
    metrics.iter().zip(sizes).filter(|it| it.0.counts != Counts::Largest).map(|it| it.1)
}
