//! What the tree means.

mod scope;

pub use scope::{Alias, Constructor, Field, Scope};
