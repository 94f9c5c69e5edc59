//! What every other room stands on: names, source text, diagnostics and limits.

pub mod chain;
#[cfg(any(test, fuzzing))]
pub mod choices;
pub mod decode;
pub mod diagnostic;
pub mod guard;
pub mod host;
pub mod limit;
pub mod lines;
pub mod name;
pub mod persistent;
#[cfg(test)]
pub mod property;
pub mod source;
pub mod walk;

pub use diagnostic::{Diagnostic, ErrorKind, Repair};
pub use limit::{Limit, Limits};
pub use name::Name;
pub use source::{Source, Span};
