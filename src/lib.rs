//! A REPL for DLAL_B, the light linear type system of L. Capdevielle's *A type system for PSPACE
//! derived from light linear logic* (DICE 2011).
//!
//! The library offers what the prompt does: a [`Session`] takes items and gives a [`Reply`] to
//! each, as text or as JSON.
//!
//! ```
//! use dlal::{ErrorKind, Session};
//!
//! let mut session = Session::new();
//! let replies = session.run("double = \\n. add n n\ndouble 21");
//! assert_eq!(replies[0].text(), "double : N ⇒ §N\n");
//! assert!(replies[1].json().contains(r#""value":"42""#));
//!
//! // A session is a value, so a copy is a checkpoint.
//! let mut trial = session.clone();
//! assert_eq!(trial.run("3 double 1")[0].error_kind(), Some(ErrorKind::Duplication));
//! ```
//!
//! Limits and interruptions unwind to the start of the item, so the crate needs the default
//! `panic = "unwind"`.

mod api;
mod base;
mod calculus;
mod compile;
mod eval;
mod explicit;
mod export;
mod infer;
mod kernel;
mod machine;
mod outline;
mod prove;
mod render;
mod session;
mod shell;
mod syntax;
#[cfg(test)]
mod tests;

pub use api::{Reply, Session};
pub use base::ErrorKind;
/// For the `dlal` binary only: no part of the library's interface.
#[doc(hidden)]
pub use shell::main as command_line;
