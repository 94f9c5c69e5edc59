//! Derivations as people and other programs read them: with named variables, with the derived
//! rules, and as certificates.

mod certificate;
mod sequent;
mod verify;
mod view;

pub use certificate::certificate;
pub use verify::{Verified, verify};
pub use view::{View, document, drawing};
