//! Measures, escapes and typesets the text that the REPL prints.

pub mod columns;
pub mod markup;
mod symbols;
pub mod tex;
mod token;

pub use token::{subscript, superscript};

/// What a line of text is, which decides its font.
#[derive(Clone, Copy, PartialEq)]
pub enum Face {
    Formula,
    Prose,
}

/// The point of a line of text that its position gives.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}
