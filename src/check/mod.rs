//! The one gate that every typing passes, and certificates, which bring a derivation to it from
//! outside.

mod certificate;
mod explain;
mod verify;

pub use certificate::certificate;
pub use explain::explain_rule;
pub use verify::{Verified, verify};
