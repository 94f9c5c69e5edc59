//! A host where the caller's stack is all there is, and time stands still unless a page lends a clock.

use std::sync::OnceLock;
use std::time::Duration;

/// What any caller's stack is taken to hold.
const NESTING: u32 = 200;

struct Lent {
    now: fn() -> Duration,
    nesting: u32,
}

static LENT: OnceLock<Lent> = OnceLock::new();

/// Gives the bare host a clock, and the nesting that its stack allows. Only the first call counts.
pub fn lend(now: fn() -> Duration, nesting: u32) {
    LENT.get_or_init(|| Lent { now, nesting });
}

pub fn now() -> Duration {
    LENT.get().map_or(Duration::ZERO, |lent| (lent.now)())
}

#[inline]
pub fn nesting() -> u32 {
    LENT.get().map_or(NESTING, |lent| lent.nesting)
}

pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    work()
}

pub fn stack_left() -> Option<usize> {
    None
}

pub fn heap() -> Option<usize> {
    None
}
