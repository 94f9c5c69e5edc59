//! The `dlal` command.

use std::alloc::System;
use std::process::ExitCode;

use cap::Cap;

/// Counts the bytes in use, for `--memory`.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    dlal::command_line(std::env::args_os(), || ALLOCATOR.allocated())
}
