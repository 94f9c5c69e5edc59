//! The paper's machine: in each running state, whatever it reads, exactly two moves.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::decision::Decision;
use super::rules::{Act, Blank, Kind, Rule, Rules};
use crate::base::{Diagnostic, guard};
use crate::foreign::text::quoted;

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
    pub tapes: usize,
    /// Whether the file never leaves a choice.
    pub is_deterministic: bool,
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
    /// The two transition functions.
    pub moves: [Decision<Move>; 2],
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    /// One for each tape. None of them writes what it read, so that more symbols share a move.
    pub acts: Vec<Act<Symbol>>,
    pub next: usize,
}

impl Move {
    /// Changes nothing but the state.
    pub fn jump(next: usize, tapes: usize) -> Self {
        Self { acts: vec![Act::NOTHING; tapes], next }
    }
}

impl Table {
    pub fn new(rules: &Rules, letters: &BTreeSet<char>) -> Self {
        let blank = rules.blank;
        let written =
            rules.rules.iter().flat_map(|rule| &rule.action.acts).filter_map(|it| it.write);
        let mut others: BTreeSet<_> = letters.iter().copied().chain(written).collect();
        others.remove(&blank.symbol);
        let symbols: Vec<_> = [blank.symbol].into_iter().chain(others).collect();

        let mut builder = Builder::new(rules, &symbols);
        let start = builder.reach(rules.start);
        let mut is_deterministic = true;
        while let Some((described, state)) = builder.waiting.pop_front() {
            let choices = builder.decision(described, &builder.rules_of(described), &[]);
            is_deterministic &= choices.all(&|moves| moves.len() <= 1);
            builder.fill(state, &choices.map(&mut Vec::as_slice));
        }
        Self {
            letters: letters.iter().map(|letter| builder.codes[letter]).collect(),
            states: builder.states,
            symbols,
            start,
            tapes: rules.tapes,
            is_deterministic,
            blank,
            head_mark: rules.head_mark,
        }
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

type Choices<'a> = Decision<&'a [Move]>;

struct Builder<'a> {
    rules: &'a Rules,
    by_state: FxHashMap<Option<usize>, Vec<&'a Rule>>,
    symbols: &'a [char],
    codes: FxHashMap<char, Symbol>,
    states: Vec<State>,
    /// From a state of the file to its place in `states`.
    reached: FxHashMap<usize, usize>,
    /// The entries of `reached` that have no moves yet.
    waiting: VecDeque<(usize, usize)>,
}

impl<'a> Builder<'a> {
    fn new(rules: &'a Rules, symbols: &'a [char]) -> Self {
        let mut builder = Self {
            rules,
            by_state: FxHashMap::default(),
            symbols,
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
        let moves = [(); 2].map(|()| Decision::Leaf(self.jump(REJECTED)));
        self.states.push(State { name, kind, helper, moves });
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

    fn jump(&self, next: usize) -> Move {
        Move::jump(next, self.rules.tapes)
    }

    fn rules_of(&self, described: usize) -> Vec<&'a Rule> {
        let groups = [Some(described), None].into_iter().filter_map(|key| self.by_state.get(&key));
        groups.flatten().copied().collect()
    }

    /// The choices of a state, given the symbols `read` on the first tapes and the `rules` that
    /// match those.
    fn decision(
        &mut self,
        described: usize,
        rules: &[&Rule],
        read: &[char],
    ) -> Decision<Vec<Move>> {
        let tape = read.len();
        if tape == self.rules.tapes || rules.is_empty() {
            return Decision::Leaf(self.choices(described, rules, read));
        }
        let named =
            rules.iter().flat_map(|it| [it.read[tape].symbol(), it.action.acts[tape].write]);
        let named: FxHashSet<_> = named.flatten().collect();
        let (mut places, mut branch_of, mut branches) = (FxHashMap::default(), vec![], vec![]);
        for &symbol in self.symbols {
            guard::tick();
            // The symbols that no rule names have the one branch `None`.
            branch_of.push(*places.entry(named.get(&symbol)).or_insert_with(|| {
                let candidates = rules.iter().copied().inspect(|_| guard::tick());
                let matching: Vec<_> =
                    candidates.filter(|rule| rule.read[tape].matches(symbol)).collect();
                branches.push(self.decision(described, &matching, &[read, &[symbol]].concat()));
                branches.len() - 1
            }));
        }
        Decision::Read { branch_of, branches }
    }

    /// The different moves that the `matching` rules allow, in the file's order.
    fn choices(&mut self, described: usize, matching: &[&Rule], read: &[char]) -> Vec<Move> {
        let best = matching.iter().map(|rule| rule.rank).min();
        let mut seen = FxHashSet::default();
        let chosen = matching.iter().filter(|rule| Some(rule.rank) == best);
        let moves = chosen.map(|Rule { action, .. }| Move {
            acts: action.acts.iter().zip(read).map(|(&act, &read)| self.coded(act, read)).collect(),
            next: self.reach(action.next.unwrap_or(described)),
        });
        moves.filter(|choice| seen.insert(choice.clone())).collect()
    }

    fn coded(&self, Act { write, direction }: Act<char>, read: char) -> Act<Symbol> {
        Act { write: write.filter(|&it| it != read).map(|it| self.codes[&it]), direction }
    }

    /// Gives each transition function of `state` half of the choices, whatever is read.
    fn fill(&mut self, state: usize, choices: &Choices) {
        // With no second choice, halt with the answer that changes nothing. To repeat the first
        // would double the work at every step.
        let neutral = if self.states[state].kind == Kind::Universal { ACCEPTED } else { REJECTED };
        let first = choices.map(&mut |moves| &moves[..moves.len().div_ceil(2)]);
        let second = choices.map(&mut |moves| &moves[moves.len().div_ceil(2)..]);
        self.states[state].moves =
            [self.function(state, &first, REJECTED), self.function(state, &second, neutral)];
    }

    /// One move for what is read. Where there are several choices, it leads to a helper state.
    fn function(&mut self, state: usize, choices: &Choices, otherwise: usize) -> Decision<Move> {
        let mut helper = None;
        choices.map(&mut |moves| match moves {
            [] => self.jump(otherwise),
            [only] => only.clone(),
            _ => {
                let next = *helper.get_or_insert_with(|| self.helper(state, choices));
                self.jump(next)
            }
        })
    }

    fn helper(&mut self, state: usize, choices: &Choices) -> usize {
        let State { name, kind, .. } = &self.states[state];
        let helper = self.add(name.clone(), *kind, true);
        self.fill(helper, choices);
        helper
    }
}

/// The table of a machine in the `.atm` format, over {0, 1}.
#[cfg(test)]
pub fn alternating(text: &str) -> Table {
    let file = super::read::file(crate::foreign::Format::Alternating, text, Default::default());
    Table::new(&file.unwrap().rules, &BTreeSet::from(['0', '1']))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn next_states(table: &Table, state: usize, function: usize) -> Vec<&str> {
        let moves = &table.states[state].moves[function];
        let next = |read| table.states[moves.on(&[read]).next].name.as_str();
        (0..table.symbols.len()).map(next).collect()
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
