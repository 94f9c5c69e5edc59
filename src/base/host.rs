//! What the core needs of the machine that it runs on: a clock, a stack and a heap.
//!
//! The crate's root chooses the host. With the `shell` feature it is the operating system, and
//! without it `Host::BARE`.

use std::time::Duration;

use crate::HOST;

pub struct Host {
    /// The time since some fixed moment.
    pub now: fn() -> Duration,
    /// How deep a term or a type may nest.
    pub nesting: fn() -> u32,
    /// Calls its argument once, on a stack that is deep enough for that nesting.
    pub on_deep_stack: fn(&mut dyn FnMut()),
    /// The bytes of that stack that are left for work, if that is known.
    pub stack_left: fn() -> Option<usize>,
    /// The bytes that the process can allocate in all, if they are few.
    pub heap: fn() -> Option<usize>,
}

impl Host {
    /// The caller's stack is all there is, and time stands still unless a page [lends](lend) a clock.
    #[cfg(not(feature = "shell"))]
    pub const BARE: Self = Self {
        now: || LENT.get().map_or(Duration::ZERO, |lent| (lent.now)()),
        nesting: || LENT.get().map_or(200, |lent| lent.nesting),
        on_deep_stack: |work| work(),
        stack_left: || None,
        heap: || None,
    };
}

#[cfg(not(feature = "shell"))]
struct Lent {
    now: fn() -> Duration,
    nesting: u32,
}

#[cfg(not(feature = "shell"))]
static LENT: std::sync::OnceLock<Lent> = std::sync::OnceLock::new();

/// Gives the bare host a clock, and the nesting that its stack allows. Only the first call counts.
#[cfg(not(feature = "shell"))]
pub fn lend(now: fn() -> Duration, nesting: u32) {
    LENT.get_or_init(|| Lent { now, nesting });
}

#[inline]
pub fn nesting() -> u32 {
    (HOST.nesting)()
}

/// Runs `work` on a stack that is deep enough for any term within the nesting limit.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    let (mut work, mut result) = (Some(work), None);
    (HOST.on_deep_stack)(&mut || result = work.take().map(|work| work()));
    result.expect("the host runs the work once")
}

pub fn stack_left() -> Option<usize> {
    (HOST.stack_left)()
}

pub fn heap() -> Option<usize> {
    (HOST.heap)()
}

/// Measures time by the host's clock.
#[derive(Clone, Copy)]
pub struct Stopwatch(Duration);

impl Stopwatch {
    pub fn start() -> Self {
        Self((HOST.now)())
    }

    pub fn elapsed(self) -> Duration {
        (HOST.now)().saturating_sub(self.0)
    }

    /// The same watch, as if it had stood still for `pause`.
    pub fn without(self, pause: Duration) -> Self {
        Self(self.0 + pause)
    }
}
