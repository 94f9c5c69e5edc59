//! Goals that wait for a meta, so that elaboration never guesses early.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::infer::skeleton::{Shape, Skeleton, Skeletons};

/// What is guessed when every goal waits. The safest guess comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guess {
    /// A term other than a λ, checked against a meta, is inferred.
    Infer,
    /// A meta that meets a ∀ type is that type; a term with an unknown in it is inferred before
    /// it is generalised.
    Polymorphic,
    /// What is applied is a function.
    Applied,
    /// What a λ is checked against is an arrow.
    Abstracted,
    /// A meta is whatever it meets.
    Unify,
    /// One of the two guesses of an arrow, which a [plan](super::Plan) has put off.
    Deferred,
}

pub enum Turn<G> {
    /// Its meta has been solved.
    Resume(G),
    Guess(Guess, G),
}

/// Goals are known by their age, and older ones go first.
pub struct Agenda<G> {
    goals: Vec<Option<G>>,
    waiting_for: FxHashMap<Skeleton, Vec<usize>>,
    ready: BinaryHeap<Reverse<usize>>,
    guesses: BinaryHeap<Reverse<(Guess, usize)>>,
    /// How many of the solved metas it has woken the goals of.
    seen: usize,
}

impl<G> Agenda<G> {
    pub fn new(skeletons: &Skeletons) -> Self {
        let (goals, waiting_for, ready, guesses) = Default::default();
        Self { goals, waiting_for, ready, guesses, seen: skeletons.solved.len() }
    }

    /// `meta` is unsolved.
    pub fn postpone(&mut self, meta: Skeleton, guess: Guess, goal: G) {
        let age = self.goals.len();
        self.goals.push(Some(goal));
        self.waiting_for.entry(meta).or_default().push(age);
        self.guesses.push(Reverse((guess, age)));
    }

    pub fn next(&mut self, skeletons: &mut Skeletons) -> Option<Turn<G>> {
        while let Some(&meta) = skeletons.solved.get(self.seen) {
            self.seen += 1;
            let Some(mut ages) = self.waiting_for.remove(&meta) else { continue };
            if let (other, Shape::Meta { .. }) = skeletons.force(meta) {
                let others = self.waiting_for.entry(other).or_default();
                if others.len() < ages.len() {
                    std::mem::swap(others, &mut ages);
                }
                others.append(&mut ages);
            }
            self.ready.extend(ages.into_iter().map(Reverse));
        }
        while let Some(Reverse(age)) = self.ready.pop() {
            if let Some(goal) = self.goals[age].take() {
                return Some(Turn::Resume(goal));
            }
        }
        while let Some(Reverse((guess, age))) = self.guesses.pop() {
            if let Some(goal) = self.goals[age].take() {
                return Some(Turn::Guess(guess, goal));
            }
        }
        None
    }
}
