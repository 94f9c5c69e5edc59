//! A function of the symbols under the heads, as a decision tree. A table of all the tuples would
//! be exponential in the number of tapes.

use crate::base::guard;

/// The nodes at depth i look at tape i.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decision<T> {
    /// Symbols that make no difference share a branch.
    Read {
        branch_of: Vec<usize>,
        branches: Vec<Self>,
    },
    Leaf(T),
}

impl<T> Decision<T> {
    /// The leaf for these symbols, one for each tape.
    pub fn on(&self, read: &[usize]) -> &T {
        match self {
            Self::Leaf(leaf) => leaf,
            Self::Read { branch_of, branches } => branches[branch_of[read[0]]].on(&read[1..]),
        }
    }

    pub fn all(&self, holds: &impl Fn(&T) -> bool) -> bool {
        match self {
            Self::Leaf(leaf) => holds(leaf),
            Self::Read { branches, .. } => branches.iter().all(|branch| branch.all(holds)),
        }
    }

    pub fn map<'a, U>(&'a self, change: &mut impl FnMut(&'a T) -> U) -> Decision<U> {
        guard::tick();
        match self {
            Self::Leaf(leaf) => Decision::Leaf(change(leaf)),
            Self::Read { branch_of, branches } => Decision::Read {
                branch_of: branch_of.clone(),
                branches: branches.iter().map(|branch| branch.map(change)).collect(),
            },
        }
    }
}
