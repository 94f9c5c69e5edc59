//! What the standard library does not offer on every system. Only Unix has all of it.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "other.rs")]
mod native;

pub use native::*;

/// The most bytes that a pipe with any room takes without a wait. POSIX promises no more than 512.
pub const PIPE_ROOM: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

/// The longest that one wait lasts, and so the time that it may take to notice Ctrl-C.
pub const MOMENT_MS: u8 = 20;
