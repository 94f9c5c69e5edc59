//! The tree of states that an explorer has been in. Going back loses nothing.

use std::rc::Rc;

use crate::base::persistent::Seq;

pub struct History<S> {
    /// Oldest first, so the root is at 0 and each moment comes after its parent.
    moments: Seq<Rc<Moment<S>>>,
    /// The last moment of each branch, oldest branch first.
    tips: Seq<usize>,
    now: usize,
}

pub struct Moment<S> {
    parent: Option<usize>,
    /// The number of moves from the root.
    pub moves: usize,
    /// The move that led here.
    pub label: Rc<str>,
    pub state: S,
}

impl<S> Clone for History<S> {
    fn clone(&self) -> Self {
        Self { moments: self.moments.clone(), tips: self.tips.clone(), now: self.now }
    }
}

impl<S> History<S> {
    pub fn new(label: &str, state: S) -> Self {
        let root = Moment { parent: None, moves: 0, label: label.into(), state };
        Self { moments: Seq::unit(Rc::new(root)), tips: Seq::unit(0), now: 0 }
    }

    pub fn now(&self) -> &Moment<S> {
        &self.moments[self.now]
    }

    /// From the present moment back to the root.
    pub fn way_back(&self) -> impl Iterator<Item = &Moment<S>> {
        std::iter::successors(Some(self.now()), |moment| moment.parent.map(|it| &*self.moments[it]))
    }

    /// Makes a move. If it was made from here before, as `is_same` tells, it is no new branch.
    pub fn advance(
        &mut self,
        label: Rc<str>,
        state: S,
        is_same: impl Fn(&Moment<S>, &Moment<S>) -> bool,
    ) {
        let (parent, new) = (self.now, self.moments.len());
        let moment = Moment { parent: Some(parent), moves: self.now().moves + 1, label, state };
        match self.tips.index_of(&parent) {
            Some(branch) => self.tips[branch] = new,
            None => {
                let is_known = |&k: &usize| {
                    self.moments[k].parent == Some(parent) && is_same(&self.moments[k], &moment)
                };
                if let Some(known) = (parent + 1..new).find(is_known) {
                    self.now = known;
                    return;
                }
                self.tips.push_back(new);
            }
        }
        self.moments.push_back(Rc::new(moment));
        self.now = new;
    }

    /// Takes back one move, if there is one.
    pub fn back(&mut self) -> bool {
        let Some(parent) = self.now().parent else { return false };
        self.now = parent;
        true
    }

    /// The tip of each branch, and whether the present moment is on the way to it.
    pub fn branches(&self) -> impl Iterator<Item = (&Moment<S>, bool)> {
        self.tips.iter().map(|&tip| {
            let mut way = std::iter::successors(Some(tip), |&at| self.moments[at].parent);
            (&*self.moments[tip], way.any(|at| at == self.now))
        })
    }

    /// Goes to the tip of a branch, counted from 0, if there is such a branch.
    pub fn switch(&mut self, branch: usize) -> bool {
        let Some(&tip) = self.tips.get(branch) else { return false };
        self.now = tip;
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tips(history: &History<char>) -> Vec<(char, bool)> {
        history.branches().map(|(tip, current)| (tip.state, current)).collect()
    }

    #[test]
    fn another_way_is_a_branch_and_the_same_way_is_not() {
        let mut history = History::new("", 'o');
        let play = |history: &mut History<char>, state| {
            history.advance("".into(), state, |a, b| a.state == b.state)
        };
        play(&mut history, 'a');
        assert!(history.back() && !history.back());
        play(&mut history, 'a');
        assert_eq!(tips(&history), [('a', true)]);
        history.back();
        play(&mut history, 'b');
        assert!(history.switch(0) && !history.switch(2));
        play(&mut history, 'c');
        assert_eq!(tips(&history), [('c', true), ('b', false)]);
    }
}
