//! Figure 1, and the only code that a typing has to trust.
//!
//! The functions of [`rules`] are the only way to make a [`Derivation`], and each checks every
//! side condition of its rule. The kernel knows nothing of inference or of syntax.

mod context;
mod derivation;
mod error;
pub mod rules;
mod subject;
#[cfg(test)]
mod tests;

pub use context::{Assumption, Context};
pub use derivation::{Derivation, Lemma, Rule};
pub use error::RuleError;
