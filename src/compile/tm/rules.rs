//! A machine as its file describes it: the one shape that all the formats are read into.

use crate::base::Span;

#[derive(Debug)]
pub struct Rules {
    pub states: Vec<State>,
    pub start: usize,
    pub blank: Blank,
    /// The character that, in a word, stands before the cell on which the head starts.
    pub head_mark: Option<char>,
    pub rules: Vec<Rule>,
}

impl Rules {
    /// The symbols that some rule names as read.
    pub fn symbols_read(&self) -> impl Iterator<Item = char> {
        self.rules.iter().filter_map(|rule| match rule.read {
            Pattern::Just(symbol) | Pattern::Except(symbol) => Some(symbol),
            Pattern::Any => None,
        })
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
    pub read: Pattern,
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
    pub fn matches(self, symbol: char) -> bool {
        match self {
            Self::Just(wanted) => symbol == wanted,
            Self::Except(unwanted) => symbol != unwanted,
            Self::Any => true,
        }
    }
}

/// What a rule does. `None` keeps the symbol or the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action {
    pub write: Option<char>,
    pub direction: Direction,
    pub next: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    Left,
    Stay,
    Right,
}
