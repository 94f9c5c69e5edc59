//! The operating system as the core's host.

use std::sync::LazyLock;
use std::time::Instant;

use crate::base::host::Host;

/// Address space, of which only the part in use takes memory.
const STACK: usize = 1 << 30;
/// Room for the frames between two looks, and for dropping the deepest terms.
const STACK_RESERVE: usize = 128 << 20;

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

pub const NATIVE: Host = Host {
    now: || STARTED.elapsed(),
    nesting: 100_000,
    on_deep_stack: |work| stacker::maybe_grow(STACK / 2, STACK, work),
    is_stack_low: || stacker::remaining_stack().is_some_and(|left| left < STACK_RESERVE),
};
