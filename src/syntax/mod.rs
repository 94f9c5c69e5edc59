//! From text to trees with spans, and from terms and types back to text.

pub mod declared;
pub mod expr;
pub mod foreign;
pub mod items;
pub mod keywords;
pub mod lexer;
pub mod parser;
pub mod print;
pub mod rule;
pub mod scope;
pub mod spelling;
pub mod sugar;
pub mod text;
pub mod unfinished;

pub use expr::{Annotation, Expr, ExprKind, Judgement};
pub use parser::Parser;
pub use print::Printer;
pub use scope::{Alias, Constructor, Field, Global, Scope};
pub use text::{Style, Text};
