//! What the core needs of the machine that it runs on: a clock, a stack and a heap.
//!
//! With the `shell` feature the host is the operating system, and without it a bare one. The choice
//! is made at compile time, as every constructor of a term asks for [`nesting`].

#[cfg_attr(feature = "shell", path = "native.rs")]
#[cfg_attr(not(feature = "shell"), path = "bare.rs")]
mod chosen;

use std::time::Duration;

#[cfg(not(feature = "shell"))]
pub use chosen::lend;
use chosen::now;
pub use chosen::{heap, nesting, stack_left, with_deep_stack};

/// Measures time by the host's clock.
#[derive(Clone, Copy)]
pub struct Stopwatch(Duration);

impl Stopwatch {
    pub fn start() -> Self {
        Self(now())
    }

    pub fn elapsed(self) -> Duration {
        now().saturating_sub(self.0)
    }

    /// The same watch, as if it had stood still for `pause`.
    pub fn without(self, pause: Duration) -> Self {
        Self(self.0 + pause)
    }
}
