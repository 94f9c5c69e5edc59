//! What a program costs: whether it is known to be in P, and how its time and space are seen to grow.
//!
//! A [sequential derivation](crate::certify::is_sequential) proves polynomial time, by the theorem
//! `sequential_time_bound`, and [`few_calls`] argues for it from sizes. All else here only measures.

mod calls;
mod cost;
mod growth;
mod machine;

pub use calls::few_calls;
pub use cost::{Cost, Gap, Input, Series};
pub use growth::Growth;
#[cfg(test)]
pub use machine::{Run, run};
