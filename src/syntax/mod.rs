//! From text to a tree of what was written. No name has a meaning here.

pub mod advice;
pub mod items;
pub mod lexer;
mod operator;
pub mod parser;
pub mod rule;
pub mod spelling;
pub mod surface;
pub mod unfinished;

pub use operator::{Operator, Precedence};
pub use parser::Parser;
