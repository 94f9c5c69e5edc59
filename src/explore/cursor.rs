//! A place in a tree that is built as it is walked. K_B, T(M) and derivations are such trees.

use super::Outcome;
use crate::base::Diagnostic;
use crate::base::diagnostic::counted;
use crate::base::persistent::Stack;

pub trait Walk: Clone {
    /// What the tree calls a son.
    const SON: &str;

    fn sons(&self) -> Vec<Self>;

    /// The son that a depth-first walk takes after the one it comes back from.
    fn next_son(&self, after: Option<usize>) -> Option<usize> {
        Some(after.map_or(0, |position| position + 1))
    }

    /// This node, with what was learnt in one of its sons.
    fn back_from(&self, _position: usize, _son: &Self) -> Self {
        self.clone()
    }
}

#[derive(Clone, Copy)]
pub enum Direction {
    Up,
    /// Counted from 1.
    Son(usize),
}

#[derive(Clone)]
pub struct Cursor<N> {
    pub node: N,
    /// The ancestors, nearest first, each with the position of the son that was taken.
    pub above: Stack<(N, usize)>,
}

impl<N: Walk> Cursor<N> {
    pub fn new(root: N) -> Self {
        Self { node: root, above: Stack::new() }
    }

    pub fn root(&self) -> &N {
        self.above.last().map_or(&self.node, |(root, _)| root)
    }

    /// The sons taken from the root, counted from 0.
    pub fn way(&self) -> Vec<usize> {
        let mut way: Vec<_> = self.above.iter().map(|&(_, position)| position).collect();
        way.reverse();
        way
    }

    fn down(&self, position: usize) -> Option<Self> {
        let node = self.node.sons().into_iter().nth(position)?;
        Some(Self { node, above: self.above.push_front((self.node.clone(), position)) })
    }

    /// The father, and which of his sons this is.
    pub fn father(&self) -> Option<(Self, usize)> {
        let (father, position) = self.above.first()?;
        let node = father.back_from(*position, &self.node);
        Some((Self { node, above: self.above.drop_first()? }, *position))
    }

    /// The next node depth first, if the walk is not over.
    pub fn next(&self) -> Option<Self> {
        let ancestors = std::iter::successors(self.father(), |(cursor, _)| cursor.father());
        let mut places =
            std::iter::once((self.clone(), None)).chain(ancestors.map(|(it, k)| (it, Some(k))));
        places.find_map(|(cursor, after)| cursor.down(cursor.node.next_son(after)?))
    }

    pub fn moved(&self, direction: Direction) -> Outcome<Self> {
        match direction {
            Direction::Up => self
                .father()
                .map(|(father, _)| father)
                .ok_or_else(|| Diagnostic::usage("this is the root")),
            Direction::Son(number) => self.down(number - 1).ok_or_else(|| {
                Diagnostic::usage(format!(
                    "this node has {}",
                    counted(self.node.sons().len(), N::SON)
                ))
            }),
        }
    }
}
