//! Exit statuses.

pub const FAILED: u8 = 1;
/// What solvers of formulas answer.
pub const TRUE: u8 = 10;
pub const FALSE: u8 = 20;
/// What shells report for a process whose reader has gone.
pub const CLOSED_PIPE: u8 = 141;
