//! The paper's section 3: the alternating machine K_B, the tree T(M) and the measure.

mod bound;
mod kb;
mod measure;
mod subject;
mod transformation;

pub use bound::{Extent, Survey, extent, survey};
pub use kb::{Configuration, Quantifier, decide};
pub use measure::Magnitude;
pub use subject::{Assignment, Subject};
pub use transformation::{Counters, Node, Program, TreeRule};
