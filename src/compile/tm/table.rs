//! The paper's machine: in each running state, on each symbol, exactly two moves.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::{Action, Blank, Direction, Kind, Rule, Rules};
use crate::base::{Diagnostic, guard};
use crate::compile::text::quoted;

/// An index into [`Table::symbols`].
pub type Symbol = usize;

pub const BLANK: Symbol = 0;
/// All the halting states of a file become these two.
pub const ACCEPTED: usize = 0;
pub const REJECTED: usize = 1;

#[derive(Debug)]
pub struct Table {
    /// The tape alphabet: the blank, then the others in order.
    pub symbols: Vec<char>,
    /// The input alphabet, in the order of its characters.
    pub letters: Vec<Symbol>,
    /// The halting states, then those that can be reached.
    pub states: Vec<State>,
    pub start: usize,
    blank: Blank,
    head_mark: Option<char>,
}

/// A word as the machine finds it.
pub struct Tape {
    pub cells: Vec<Symbol>,
    /// The number of cells left of the head.
    pub head: usize,
}

#[derive(Debug)]
pub struct State {
    pub name: String,
    pub kind: Kind,
    /// Whether this state only carries on a choice of more than two in the state of its name.
    pub helper: bool,
    /// The two transition functions, by the symbol read. Empty in a halting state.
    pub moves: [Vec<Move>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    /// `None` keeps the symbol, so that more symbols have the same move.
    pub write: Option<Symbol>,
    pub direction: Direction,
    pub next: usize,
}

impl Move {
    /// Changes nothing but the state.
    pub fn jump(next: usize) -> Self {
        Self { write: None, direction: Direction::Stay, next }
    }
}

impl Table {
    pub fn new(rules: &Rules, letters: &BTreeSet<char>) -> Self {
        let blank = rules.blank;
        let written = rules.rules.iter().filter_map(|rule| rule.action.write);
        let mut others: BTreeSet<_> = letters.iter().copied().chain(written).collect();
        others.remove(&blank.symbol);
        let symbols: Vec<_> = [blank.symbol].into_iter().chain(others).collect();

        let mut builder = Builder::new(rules, &symbols);
        let start = builder.reach(rules.start);
        while let Some((described, state)) = builder.waiting.pop_front() {
            let choices: Vec<_> =
                symbols.iter().map(|&it| builder.choices(described, it)).collect();
            builder.fill(state, &choices.iter().map(Vec::as_slice).collect::<Vec<_>>());
        }
        let letters = letters.iter().map(|letter| builder.codes[letter]).collect();
        Self { letters, states: builder.states, symbols, start, blank, head_mark: rules.head_mark }
    }

    /// The tape that holds a word.
    pub fn spell(&self, word: &str) -> Result<Tape, Diagnostic> {
        let letter = |typed: char| {
            let wanted = self.blank.standing_for(typed);
            let found = self.letters.binary_search_by_key(&wanted, |&it| self.symbols[it]);
            found.map(|index| self.letters[index]).map_err(|_| {
                let typed = quoted(&typed.to_string());
                Diagnostic::usage(format!("{typed} is not a letter of the machine's input"))
            })
        };
        let is_mark = |typed| Some(typed) == self.head_mark;
        let cells = word.chars().filter(|&it| !is_mark(it)).map(letter);
        let head = word.chars().position(is_mark).unwrap_or(0);
        Ok(Tape { cells: cells.collect::<Result<_, _>>()?, head })
    }
}

struct Builder<'a> {
    rules: &'a Rules,
    by_state: FxHashMap<Option<usize>, Vec<&'a Rule>>,
    codes: FxHashMap<char, Symbol>,
    states: Vec<State>,
    /// From a state of the file to its place in `states`.
    reached: FxHashMap<usize, usize>,
    /// The entries of `reached` that have no moves yet.
    waiting: VecDeque<(usize, usize)>,
}

impl<'a> Builder<'a> {
    fn new(rules: &'a Rules, symbols: &[char]) -> Self {
        let mut builder = Self {
            rules,
            by_state: FxHashMap::default(),
            codes: symbols.iter().copied().zip(0..).collect(),
            states: Vec::new(),
            reached: FxHashMap::default(),
            waiting: VecDeque::new(),
        };
        for rule in &rules.rules {
            builder.by_state.entry(rule.state).or_default().push(rule);
        }
        builder.add("Accepted".into(), Kind::Accepting, false);
        builder.add("Rejected".into(), Kind::Rejecting, false);
        builder
    }

    fn add(&mut self, name: String, kind: Kind, helper: bool) -> usize {
        self.states.push(State { name, kind, helper, moves: Default::default() });
        self.states.len() - 1
    }

    /// The place of a state of the file.
    fn reach(&mut self, described: usize) -> usize {
        let state = &self.rules.states[described];
        let has_rules = [Some(described), None].iter().any(|key| self.by_state.contains_key(key));
        match (state.kind, self.reached.get(&described)) {
            (Kind::Accepting, _) => ACCEPTED,
            (Kind::Rejecting, _) => REJECTED,
            _ if !has_rules => REJECTED,
            (_, Some(&place)) => place,
            (kind, None) => {
                let place = self.add(state.name.clone(), kind, false);
                self.reached.insert(described, place);
                self.waiting.push_back((described, place));
                place
            }
        }
    }

    /// The different moves that the file allows, in its order.
    fn choices(&mut self, described: usize, read: char) -> Vec<Move> {
        guard::tick();
        let groups = [Some(described), None].into_iter().filter_map(|key| self.by_state.get(&key));
        let candidates = groups.flatten().copied().inspect(|_| guard::tick());
        let matching: Vec<_> = candidates.filter(|rule| rule.read.matches(read)).collect();
        let best = matching.iter().map(|rule| rule.rank).min();

        let mut seen = FxHashSet::default();
        let chosen = matching.into_iter().filter(|rule| Some(rule.rank) == best);
        let moves = chosen.map(|&Rule { action: Action { write, direction, next }, .. }| Move {
            write: write.filter(|&symbol| symbol != read).map(|symbol| self.codes[&symbol]),
            direction,
            next: self.reach(next.unwrap_or(described)),
        });
        moves.filter(|&choice| seen.insert(choice)).collect()
    }

    /// Gives each transition function of `state` half of the choices on each symbol.
    fn fill(&mut self, state: usize, choices: &[&[Move]]) {
        // With no second choice, halt with the answer that changes nothing. To repeat the first
        // would double the work at every step.
        let neutral = if self.states[state].kind == Kind::Universal { ACCEPTED } else { REJECTED };
        let (first, second): (Vec<_>, Vec<_>) =
            choices.iter().map(|moves| moves.split_at(moves.len().div_ceil(2))).unzip();
        self.states[state].moves =
            [self.function(state, &first, REJECTED), self.function(state, &second, neutral)];
    }

    /// One move on each symbol. Where there are several choices, it leads to a helper state.
    fn function(&mut self, state: usize, choices: &[&[Move]], otherwise: usize) -> Vec<Move> {
        let mut helper = None;
        let mut moves = Vec::new();
        for on_symbol in choices {
            moves.push(match on_symbol {
                [] => Move::jump(otherwise),
                [only] => *only,
                _ => Move::jump(*helper.get_or_insert_with(|| self.helper(state, choices))),
            });
        }
        moves
    }

    fn helper(&mut self, state: usize, choices: &[&[Move]]) -> usize {
        let State { name, kind, .. } = &self.states[state];
        let helper = self.add(name.clone(), *kind, true);
        self.fill(helper, choices);
        helper
    }
}

/// The table of a machine in the `.atm` format, over {0, 1}.
#[cfg(test)]
pub fn alternating(text: &str) -> Table {
    let file = super::read::file(crate::compile::Format::Alternating, text, Default::default());
    Table::new(&file.unwrap().rules, &BTreeSet::from(['0', '1']))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn next_states(table: &Table, state: usize, function: usize) -> Vec<&str> {
        let moves = &table.states[state].moves[function];
        moves.iter().map(|it| table.states[it.next].name.as_str()).collect()
    }

    #[test]
    fn the_most_specific_rule_wins() {
        let table = alternating("* * * r d\n* 0 * r c\n* 1 * r c\n0 1 * r a\nd * * r b\nd _ * r a");
        assert_eq!(table.symbols, ['_', '0', '1']);
        assert_eq!(next_states(&table, table.start, 0), ["d", "c", "a"]);
        assert_eq!(next_states(&table, table.start + 1, 0), ["a", "b", "b"]);
    }

    #[test]
    fn a_missing_move_rejects_and_a_missing_choice_is_neutral() {
        let table = alternating(";$UNIVERSAL: 0\n0 0 0 r 0\n0 0 * r 0");
        assert_eq!(next_states(&table, table.start, 0), ["Rejected", "0", "Rejected"]);
        assert_eq!(next_states(&table, table.start, 1), ["Accepted"; 3]);
    }

    #[test]
    fn symbols_share_their_helper_states() {
        let table = alternating("0 * * l 0\n0 * * r 0\n0 * * * halt\nunreached * * r 0");
        assert_eq!(table.states.iter().filter(|state| state.helper).count(), 1);
        assert_eq!(table.states.len(), 4);
    }
}
