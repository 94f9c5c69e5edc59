//! The paper's section 3: the alternating machine K_B, the tree T(M) and the measure.

mod bound;
mod configuration;
mod measure;
mod subject;
mod time;
mod transformation;

pub use bound::{Extent, Measurement, extent, measured};
pub use configuration::{Configuration, Quantifier, decide};
pub use measure::Magnitude;
pub use subject::{Assignment, Subject};
pub use time::time;
pub use transformation::{Counters, Node, Program, TreeRule};
