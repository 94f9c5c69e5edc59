//! The limits on input and work, and their defaults.

use super::diagnostic::grouped;
use super::{Diagnostic, ErrorKind, host};

/// Something that may only grow so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Nesting,
    Source,
    Numeral,
    Nodes,
    Tree,
    Picture,
    Memory,
    Simulation,
    EvalSteps,
    RunSteps,
    Search,
    Timeout,
}

/// One row of the table of limits.
pub struct About {
    /// The key for `:set`, if the limit can be changed.
    pub key: Option<&'static str>,
    pub what: &'static str,
    pub unit: &'static str,
    pub default: u64,
}

impl Limit {
    pub const ALL: [Limit; 12] = [
        Self::Nesting,
        Self::Source,
        Self::Numeral,
        Self::Nodes,
        Self::Tree,
        Self::Picture,
        Self::Memory,
        Self::Simulation,
        Self::EvalSteps,
        Self::RunSteps,
        Self::Search,
        Self::Timeout,
    ];

    /// The limit that `:set` knows by this key.
    pub fn named(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|limit| limit.about().key == Some(key))
    }

    #[rustfmt::skip]
    pub fn about(self) -> About {
        let (key, what, unit, default) = match self {
            Self::Nesting    => (None,               "the nesting of a term or type",       " levels", host::nesting().into()),
            Self::Source     => (None,               "the size of a file",                  " MiB",    64),
            Self::Numeral    => (None,               "the size of a numeral",               "",        4_000_000_000),
            Self::Nodes      => (Some("nodes"),      "the size of what is spelled out",     " nodes",  50_000_000),
            Self::Tree       => (Some("tree"),       "the size of a tree walked whole",     " nodes",  10_000_000),
            Self::Picture    => (Some("picture"),    "the size of a picture",               " nodes",  2_000),
            Self::Memory     => (Some("memory"),     "the memory for one item",             " MiB",    2_048),
            Self::Simulation => (Some("simulation"), "the simulation of a Turing machine",  " steps",  1_000_000),
            Self::EvalSteps  => (Some("eval-steps"), "the length of an untyped evaluation", " steps",  1_000_000_000),
            Self::RunSteps   => (Some("run-steps"),  "the length of a run",                 " steps",  1_000_000),
            Self::Search     => (Some("search"),     "the time for a proof search",         " ms",     1_500),
            Self::Timeout    => (Some("timeout"),    "the time for one item",               " ms",     u64::MAX),
        };
        About { key, what, unit, default }
    }

    /// The error for passing this limit when it stands at `value`.
    pub fn passed(self, value: u64) -> Diagnostic {
        let About { key, what, unit, .. } = self.about();
        let amount = match self {
            Self::Search | Self::Timeout => format!("{} s", value as f64 / 1000.0),
            _ => format!("{}{unit}", grouped(value)),
        };
        let error = Diagnostic::new(ErrorKind::Limit, format!("{what} is limited to {amount}"));
        match key {
            Some(key) => error.help(format!("raise the limit with `:set {key} N`")),
            None => error,
        }
    }
}

/// The value in force for each [`Limit`].
#[derive(Clone, Copy, Debug)]
pub struct Limits([u64; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(Limit::ALL.map(|limit| limit.about().default))
    }
}

impl std::ops::Index<Limit> for Limits {
    type Output = u64;

    fn index(&self, limit: Limit) -> &u64 {
        &self.0[limit as usize]
    }
}

impl std::ops::IndexMut<Limit> for Limits {
    fn index_mut(&mut self, limit: Limit) -> &mut u64 {
        &mut self.0[limit as usize]
    }
}
