//! Programs on data alone, with no function as a value and no type variable.
//!
//! That is the form in which `sizes` can bound a recursion, and `recursion` can give it a type by
//! rule. [`specialise()`] makes it, with a copy of each function for the types and the functions that
//! it is given, and with a recursive function for each `iterate`.

mod data;
mod groups;
mod instances;
mod matching;
mod prelude;
mod run;
mod specialise;
mod term;
mod value;

pub use data::Data;
pub use groups::Group;
pub use instances::specialise;
pub use run::{Run, Stop, Tree};
pub use specialise::Unfit;
pub use term::{Arm, Function, Kind, Local, Term};

#[cfg(test)]
pub use prelude::described;
