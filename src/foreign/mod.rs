//! Quantified boolean formulas and Turing machines, read and turned into source text.
//!
//! Nothing here is trusted. The text goes through the same type checker, kernel and evaluator as
//! what a user types, and the answer is the value of the term.

mod format;
mod qbf;
mod text;
mod tm;
mod unread;

pub use format::Format;
pub use qbf::Formula;
pub use tm::{Ending, Machine, Options, Program, Run, Timing};
