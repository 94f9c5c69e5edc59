//! A machine as its file describes it: the one shape that all the formats are read into.

use crate::base::Span;

#[derive(Debug)]
pub struct Rules {
    pub states: Vec<State>,
    pub start: usize,
    /// The number of tapes. The input is on the first.
    pub tapes: usize,
    pub blank: Blank,
    /// The character that, in a word, stands before the cell on which the head starts.
    pub head_mark: Option<char>,
    pub rules: Vec<Rule>,
}

impl Rules {
    /// The symbols that some rule names as read.
    pub fn symbols_read(&self) -> impl Iterator<Item = char> {
        self.rules.iter().flat_map(|rule| &rule.read).filter_map(|pattern| pattern.symbol())
    }
}

#[derive(Debug)]
pub struct State {
    pub name: String,
    pub kind: Kind,
}

/// The paper's characteristic states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Accepting,
    Rejecting,
    Universal,
    Existential,
}

#[derive(Clone, Copy, Debug)]
pub struct Blank {
    pub symbol: char,
    /// Whether a space in a word is a blank too.
    pub or_space: bool,
}

impl Blank {
    /// The symbol that a character of a word puts on the tape.
    pub fn standing_for(self, typed: char) -> char {
        if self.or_space && typed.is_whitespace() { self.symbol } else { typed }
    }
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// `None` matches every state.
    pub state: Option<usize>,
    /// A pattern for each tape.
    pub read: Vec<Pattern>,
    /// Of the rules that match, those of the least rank are the machine's choices.
    pub rank: u8,
    pub action: Action,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Just(char),
    Except(char),
    Any,
}

impl Pattern {
    /// The one symbol that it treats unlike the others.
    pub fn symbol(self) -> Option<char> {
        match self {
            Self::Just(symbol) | Self::Except(symbol) => Some(symbol),
            Self::Any => None,
        }
    }

    pub fn matches(self, symbol: char) -> bool {
        match self {
            Self::Just(wanted) => symbol == wanted,
            Self::Except(unwanted) => symbol != unwanted,
            Self::Any => true,
        }
    }
}

/// What a rule does.
#[derive(Clone, Debug)]
pub struct Action {
    pub acts: Vec<Act<char>>,
    /// `None` keeps the state.
    pub next: Option<usize>,
}

impl Action {
    pub fn on_one_tape(write: Option<char>, direction: Direction, next: Option<usize>) -> Self {
        Self { acts: vec![Act { write, direction }], next }
    }
}

/// What is done on one tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Act<S> {
    /// `None` keeps the symbol.
    pub write: Option<S>,
    pub direction: Direction,
}

impl<S> Act<S> {
    pub const NOTHING: Self = Self { write: None, direction: Direction::Stay };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    Left,
    Stay,
    Right,
}
