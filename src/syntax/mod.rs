//! From text to trees with spans, and from terms and types back to text.

pub mod advice;
pub mod declared;
pub mod items;
pub mod keywords;
pub mod lexer;
pub mod parser;
pub mod rule;
pub mod spelling;
pub mod sugar;
pub mod unfinished;

pub use parser::Parser;
