//! How long the clock must be, found by running the machine directly.
//!
//! A branch that is cut short has no answer, and a configuration has one when those of its
//! successors settle it. If the start has an answer within some depth, then whatever `M` makes
//! of the branches cut short, it is right with that clock and any longer one. The answer itself
//! never leaves this module.

use super::rules::{Act, Direction, Kind};
use super::table::{BLANK, Move, Symbol, Table, Tape};
use crate::base::{Limit, guard};

/// The least depth that settles the verdict, unless [`Limit::Simulation`] comes first.
pub fn steps_needed(table: &Table, word: &Tape) -> Option<u64> {
    steps_within(guard::limit(Limit::Simulation), table, word)
}

pub fn steps_within(limit: u64, table: &Table, word: &Tape) -> Option<u64> {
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

/// A depth-first walk, on tapes that are restored on the way back.
struct Run<'a> {
    table: &'a Table,
    heads: Vec<Head>,
    state: usize,
    path: Vec<Fork<'a>>,
    /// What each head read, at each fork of the path.
    trail: Vec<Symbol>,
}

/// A configuration on the way to the current one.
#[derive(Clone, Copy)]
struct Fork<'a> {
    state: usize,
    taken: &'a Move,
    /// The answer of the first move, once it is known.
    first: Option<Answer>,
}

impl<'a> Run<'a> {
    fn new(table: &'a Table, word: &Tape) -> Self {
        let mut heads = vec![Head::default(); table.tapes];
        heads[0] = Head { tape: [Vec::new(), word.cells.clone()], place: word.head.cast_signed() };
        Self { table, heads, state: table.start, path: Vec::new(), trail: Vec::new() }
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
                    self.take(None);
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
            self.undo(fork);
            let decisive = Some(self.table.states[fork.state].kind == Kind::Existential);
            match fork.first {
                _ if answer == decisive => {}
                Some(first) => answer = first.and(answer),
                None => {
                    self.take(Some(answer));
                    return None;
                }
            }
        }
        Some(answer)
    }

    /// Takes the first move, or the second if the answer of the `first` is known.
    fn take(&mut self, first: Option<Answer>) {
        let start = self.trail.len();
        self.trail.extend(self.heads.iter_mut().map(|head| *head.cell()));
        let function = &self.table.states[self.state].moves[usize::from(first.is_some())];
        let taken = function.on(&self.trail[start..]);
        for (head, &Act { write, direction }) in self.heads.iter_mut().zip(&taken.acts) {
            if let Some(symbol) = write {
                *head.cell() = symbol;
            }
            head.place += offset(direction);
        }
        self.path.push(Fork { state: self.state, taken, first });
        self.state = taken.next;
    }

    fn undo(&mut self, fork: Fork) {
        let read = self.trail.drain(self.trail.len() - self.heads.len()..);
        for ((head, act), symbol) in self.heads.iter_mut().zip(&fork.taken.acts).zip(read) {
            head.place -= offset(act.direction);
            *head.cell() = symbol;
        }
        self.state = fork.state;
    }
}

fn offset(direction: Direction) -> isize {
    match direction {
        Direction::Left => -1,
        Direction::Stay => 0,
        Direction::Right => 1,
    }
}

#[derive(Clone, Default)]
struct Head {
    /// The cells left of the word, nearest first, and those from its start on.
    tape: [Vec<Symbol>; 2],
    place: isize,
}

impl Head {
    fn cell(&mut self) -> &mut Symbol {
        let (half, index) = match usize::try_from(self.place) {
            Ok(index) => (&mut self.tape[1], index),
            Err(_) => (&mut self.tape[0], self.place.unsigned_abs() - 1),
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
    use crate::foreign::tm::table::alternating;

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
