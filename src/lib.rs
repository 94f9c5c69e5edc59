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
//! Limits and interruptions unwind to the start of the item, so the crate compiles only with
//! the default `panic = "unwind"`.
//!
//! The default feature `shell` brings the terminal, the disk, the clock and a deep stack. Without
//! it there is no `with_files` and no limit on time, and terms may nest only 200 deep.

// Much of the core is there for a front end to call.
#![cfg_attr(not(feature = "shell"), allow(dead_code, unused_imports))]

#[cfg(not(panic = "unwind"))]
compile_error!("dlal needs `panic = \"unwind\"`: a limit or an interruption would end the process");

mod analysis;
mod api;
mod base;
mod calculus;
mod certify;
mod coerce;
mod complexity;
mod dialogue;
mod draw;
mod encode;
mod eval;
mod explicit;
mod explore;
mod expr;
mod first_order;
mod foreign;
mod infer;
mod kb;
mod kernel;
mod ml;
mod playground;
mod print;
mod program;
mod prove;
mod recursion;
mod render;
mod session;
#[cfg(feature = "shell")]
mod shell;
mod sizes;
mod syntax;
#[cfg(test)]
mod tests;

pub use api::{Interrupter, Reply, Session};
pub use base::ErrorKind;
/// For the playground only: no part of the library's interface.
#[cfg(not(feature = "shell"))]
#[doc(hidden)]
pub use base::host::lend;
/// For the fuzz target `evaluator` only.
#[cfg(fuzzing)]
#[doc(hidden)]
pub use eval::oracle::fuzz as fuzz_evaluator;
/// For the playground only.
#[doc(hidden)]
pub use playground::Playground;
/// For the `dlal` binary only: no part of the library's interface.
#[cfg(feature = "shell")]
#[doc(hidden)]
pub use shell::main as command_line;
