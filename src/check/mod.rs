//! The one gate that every typing passes, and certificates, which bring a derivation to it from
//! outside.

mod certificate;
mod explain;
mod gate;
mod verify;

pub use certificate::certificate;
pub use explain::{explain_refusal, explain_rule};
pub use gate::{Claim, Refusal, Theorem, certify, second_lemma};
pub use verify::{Verified, verify};
