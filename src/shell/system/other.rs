//! Systems other than Unix, where a wait cannot be cut short and files have no modes.

use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::path::Path;

/// The terminal, wherever the standard streams lead.
pub const TERMINAL: &str = "CONOUT$";

pub trait Descriptor {}

impl<T> Descriptor for T {}

pub fn open_at_once(options: &mut OpenOptions, path: &Path) -> io::Result<File> {
    options.open(path)
}

pub fn can_read(_: &impl Descriptor) -> bool {
    true
}

pub fn can_write(_: &impl Descriptor) -> bool {
    true
}

pub fn own_output(_: &Metadata) -> Option<File> {
    None
}

pub fn private(options: &mut OpenOptions) -> &mut OpenOptions {
    options
}

pub fn has_other_names(_: &Metadata) -> bool {
    false
}

pub fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

pub fn restore_terminal_on_signals() -> io::Result<()> {
    Ok(())
}
