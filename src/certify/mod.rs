//! The one gate that every typing passes, and certificates, which bring a derivation to it from
//! outside. A derivation can also be handed to Coq, as a second kernel.

mod certificate;
mod coq;
mod explain;
mod gate;
mod sequential;
mod verify;

pub use certificate::certificate;
pub use coq::{SEQUENTIAL_PART, coq};
pub use explain::{explain_refusal, explain_rule};
pub use gate::{Claim, Refusal, Theorem, certify, second_lemma};
pub use sequential::{is_sequential, sharing_lemmas};
pub use verify::{Verified, verify};
