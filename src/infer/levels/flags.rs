//! Which arrows are ⇒: Horn clauses, solved by a search from the flag that is ⇒ by definition.

use std::collections::VecDeque;

use super::graph::{Because, Successors};
use crate::calculus::Arrow;
use crate::infer::limits::roomy;

/// Stands for the kind of one arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flag(u32);

impl From<Arrow> for Flag {
    fn from(arrow: Arrow) -> Self {
        Self(arrow.depth())
    }
}

impl Flag {
    /// Whether it is ⊸ or ⇒ by definition.
    pub fn is_known(self) -> bool {
        self.0 < 2
    }
}

pub struct Flags {
    count: u32,
    /// If the first is ⇒, so is the second.
    implications: Vec<(Flag, Flag, Because)>,
    /// For each flag that must be ⇒, the implication that forced it.
    forced: Vec<Option<usize>>,
}

impl Default for Flags {
    fn default() -> Self {
        Self { count: 2, implications: roomy(), forced: Vec::new() }
    }
}

impl Flags {
    pub fn fresh(&mut self) -> Flag {
        self.count += 1;
        Flag(self.count - 1)
    }

    pub fn implies(&mut self, premise: impl Into<Flag>, conclusion: impl Into<Flag>, why: Because) {
        let (premise, conclusion) = (premise.into(), conclusion.into());
        if premise != conclusion
            && premise != Arrow::Linear.into()
            && conclusion != Arrow::Bang.into()
        {
            self.implications.push((premise, conclusion, why));
        }
    }

    pub fn equal(&mut self, a: Flag, b: Flag, why: Because) {
        self.implies(a, b, why);
        self.implies(b, a, why);
    }

    /// Finds the least solution, or else the shortest chain from ⇒ to ⊸.
    pub fn solve(&mut self) -> Result<(), Vec<Because>> {
        let successors = Successors::new(self.count, self.implications.iter().map(|it| it.0.0));
        self.forced = vec![None; self.count as usize];
        let mut queue = VecDeque::from([Flag::from(Arrow::Bang)]);
        while let Some(flag) = queue.pop_front() {
            for index in successors.of(flag.0) {
                let (_, next, _) = self.implications[index];
                if self.forced[next.0 as usize].is_none() {
                    self.forced[next.0 as usize] = Some(index);
                    queue.push_back(next);
                }
            }
        }
        let chain = self.why(Arrow::Linear.into());
        if chain.is_empty() { Ok(()) } else { Err(chain) }
    }

    /// The chain of implications that makes the flag ⇒, from its start.
    pub fn why(&self, flag: Flag) -> Vec<Because> {
        let cause = |flag: Flag| self.forced[flag.0 as usize].map(|index| self.implications[index]);
        let chain = std::iter::successors(cause(flag), |&(premise, ..)| cause(premise));
        let mut chain: Vec<_> = chain.map(|(.., why)| why).collect();
        chain.reverse();
        chain
    }

    pub fn arrow(&self, flag: Flag) -> Arrow {
        let is_bang = if flag.is_known() {
            flag == Arrow::Bang.into()
        } else {
            self.forced[flag.0 as usize].is_some()
        };
        if is_bang { Arrow::Bang } else { Arrow::Linear }
    }
}
