//! How much of a file is analysed.

/// The milliseconds for one item, unless the session has a limit of its own.
pub const TIME_FOR_AN_ITEM: u64 = 2_000;
/// The time for all that an edit makes stale is as much as for this many items.
pub const ITEMS_OF_TIME: u32 = 3;
pub const MOST_PROBLEMS: usize = 1_000;
/// No more are checked, listed or coloured.
pub const MOST_ITEMS: usize = 20_000;
/// The characters of a type or a goal that a hover shows.
pub const MOST_SHOWN: usize = 1_000;
