//! How long the clock must be, found by running the machine directly.
//!
//! A branch that is cut short has no answer, and a configuration has one when those of its
//! successors settle it. If the start has an answer within some depth, then whatever `M` makes
//! of the branches cut short, it is right with that clock and any longer one. The answer itself
//! never leaves this module.

use super::rules::{Direction, Kind};
use super::table::{BLANK, Move, Symbol, Table, Tape};
use crate::base::{Limit, guard};

/// The least depth that settles the verdict, unless [`Limit::Simulation`] comes first.
pub fn steps_needed(table: &Table, word: &Tape) -> Option<u64> {
    let limit = guard::limit(Limit::Simulation);
    let settled = |depth| Run::new(table, word).answer(depth, limit).is_some();

    // Deepen by doubling, since a branch that never halts may come before the one that counts.
    let (mut low, mut high) = (0, 0);
    while !settled(high) {
        if high == limit {
            return None;
        }
        (low, high) = (high + 1, high.saturating_mul(2).clamp(1, limit));
    }
    while low < high {
        let middle = low.midpoint(high);
        if settled(middle) { high = middle } else { low = middle + 1 }
    }
    Some(high)
}

/// `None` for a configuration that the depth does not settle.
type Answer = Option<bool>;

/// A depth-first walk, on one tape that is restored on the way back.
struct Run<'a> {
    table: &'a Table,
    /// The cells left of the word, nearest first, and those from its start on.
    tape: [Vec<Symbol>; 2],
    head: isize,
    state: usize,
    path: Vec<Fork>,
}

/// A configuration on the way to the current one.
#[derive(Clone, Copy)]
struct Fork {
    state: usize,
    head: isize,
    read: Symbol,
    /// The answer of the first move, once it is known.
    first: Option<Answer>,
}

impl<'a> Run<'a> {
    fn new(table: &'a Table, word: &Tape) -> Self {
        let tape = [Vec::new(), word.cells.clone()];
        Self { table, tape, head: word.head.cast_signed(), state: table.start, path: Vec::new() }
    }

    /// Has none either if it takes more than `steps` over all branches.
    fn answer(mut self, depth: u64, mut steps: u64) -> Answer {
        loop {
            guard::tick();
            let answer = match self.table.states[self.state].kind {
                Kind::Accepting => Some(true),
                Kind::Rejecting => Some(false),
                _ if self.path.len() as u64 == depth => None,
                _ => {
                    steps = steps.checked_sub(1)?;
                    let read = *self.cell();
                    self.take(Fork { state: self.state, head: self.head, read, first: None });
                    continue;
                }
            };
            if let Some(at_start) = self.back_up(answer) {
                return at_start;
            }
        }
    }

    /// Hands an answer up to the nearest fork that needs its second move, and takes that move.
    /// If there is none, gives the answer of the start.
    fn back_up(&mut self, mut answer: Answer) -> Option<Answer> {
        while let Some(fork) = self.path.pop() {
            self.head = fork.head;
            *self.cell() = fork.read;
            let decisive = Some(self.table.states[fork.state].kind == Kind::Existential);
            match fork.first {
                _ if answer == decisive => {}
                Some(first) => answer = first.and(answer),
                None => {
                    self.take(Fork { first: Some(answer), ..fork });
                    return None;
                }
            }
        }
        Some(answer)
    }

    /// Takes the first move of a fork that has not been taken.
    fn take(&mut self, fork: Fork) {
        let function = &self.table.states[fork.state].moves[usize::from(fork.first.is_some())];
        let Move { write, direction, next } = function[fork.read];
        *self.cell() = write.unwrap_or(fork.read);
        self.head += match direction {
            Direction::Left => -1,
            Direction::Stay => 0,
            Direction::Right => 1,
        };
        self.state = next;
        self.path.push(fork);
    }

    fn cell(&mut self) -> &mut Symbol {
        let (half, index) = match usize::try_from(self.head) {
            Ok(index) => (&mut self.tape[1], index),
            Err(_) => (&mut self.tape[0], self.head.unsigned_abs() - 1),
        };
        if index >= half.len() {
            half.resize(index + 1, BLANK);
        }
        &mut half[index]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::tm::table::alternating;

    fn needed(text: &str, word: &str) -> Option<u64> {
        let table = alternating(text);
        steps_needed(&table, &table.spell(word).unwrap())
    }

    #[test]
    fn a_deterministic_machine_needs_its_running_time() {
        let there_and_back = "0 * * r 0\n0 _ _ l back\nback * * l back\nback _ _ l halt";
        for n in [0, 1, 2, 7, 20_000] {
            assert_eq!(needed(there_and_back, &"1".repeat(n)), Some(2 * n as u64 + 2));
        }
    }

    #[test]
    fn a_loop_matters_only_if_the_verdict_depends_on_it() {
        let machine = |header, end| format!("{header}\n0 * * r loop\n0 * * r {end}\nloop * * r *");
        assert_eq!(needed(&machine("", "halt-accept"), ""), Some(1));
        assert_eq!(needed(&machine("", "halt-reject"), ""), None);
        assert_eq!(needed(&machine(";$UNIVERSAL: 0", "halt-reject"), ""), Some(1));
        assert_eq!(needed(&machine(";$UNIVERSAL: 0", "halt-accept"), ""), None);
    }

    #[test]
    fn the_second_branch_sees_the_tape_as_it_was() {
        let machine = "0 0 1 r a\n0 0 0 r b\na _ 1 l halt\nb _ _ l b\nb 0 0 * halt-accept";
        assert_eq!(needed(machine, "0"), Some(3));
    }

    #[test]
    fn a_lucky_first_guess_spares_the_whole_tree() {
        let guess = "0 1 0 r 0\n0 1 1 r 0\n0 _ _ * halt-accept";
        assert_eq!(needed(guess, &"1".repeat(40)), Some(41));
    }
}
