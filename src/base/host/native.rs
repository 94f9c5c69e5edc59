//! The operating system as the core's host.

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// The stack for the deepest terms, and their nesting. Only the part in use takes memory.
const FULL_STACK: usize = 1 << 30;
const FULL_NESTING: u32 = 100_000;
/// Windows commits the whole of a fiber's stack.
const MOST_STACK: usize = if cfg!(windows) { FULL_STACK / 8 } else { FULL_STACK };
const LEAST_STACK: usize = 1 << 20;
/// A heap of this size is no limit of its own.
const AMPLE_HEAP: u64 = 8 << 30;

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);
static ROOM: LazyLock<Room> = LazyLock::new(Room::measure);

/// The time since some fixed moment.
pub fn now() -> Duration {
    STARTED.elapsed()
}

/// How deep a term or a type may nest.
#[inline]
pub fn nesting() -> u32 {
    ROOM.nesting
}

/// Runs `work` on a stack that is deep enough for any term within the nesting limit.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ROOM.stack / 2, ROOM.stack, work)
}

/// The bytes of that stack that are left for work, if that is known.
pub fn stack_left() -> Option<usize> {
    // An eighth is for the frames between two looks, and for dropping the deepest terms.
    Some(stacker::remaining_stack()?.saturating_sub(ROOM.stack / 8))
}

/// The bytes that the process can allocate in all, if they are few.
pub fn heap() -> Option<usize> {
    ROOM.heap
}

/// What the system lets this process have. Asking for it is the one way that works everywhere.
struct Room {
    stack: usize,
    nesting: u32,
    heap: Option<usize>,
}

impl Room {
    /// The stack takes at most half of what there is.
    fn measure() -> Self {
        let (mut held, mut total, mut piece) = (Vec::new(), 0, MOST_STACK);
        let mut largest = None;
        while piece >= LEAST_STACK && total < AMPLE_HEAP {
            match reserved(piece) {
                Some(space) => {
                    held.push(space);
                    total += piece as u64;
                    largest.get_or_insert(piece);
                }
                None => piece /= 2,
            }
        }
        let mut sizes = std::iter::successors(largest, |size| Some(size / 2));
        let stack = sizes.find(|&it| 2 * it as u64 <= total).unwrap_or(0).max(LEAST_STACK);
        Self {
            stack,
            nesting: FULL_NESTING / (FULL_STACK / stack) as u32,
            heap: (total < AMPLE_HEAP).then(|| (total as usize).saturating_sub(stack)),
        }
    }
}

/// Address space, which is never touched.
fn reserved(bytes: usize) -> Option<Vec<u8>> {
    let mut space = Vec::new();
    space.try_reserve_exact(bytes).ok()?;
    Some(black_box(space))
}
