//! Pipes, devices and open descriptors: files that are written through, and may keep us waiting.
//!
//! No call here blocks for more than a moment, and the guard gets a look between two. A thread
//! left to block would be simpler, but would go on to take what was meant for a later command.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use super::paths::{is_special, links};
use crate::base::guard;
use crate::shell::system;

pub struct Stream(File);

impl Stream {
    pub fn reader(path: &Path) -> io::Result<Self> {
        let file = system::open_at_once(File::options().read(true), path)?;
        // Until a FIFO has had a writer, a read would take it to have ended.
        while !system::can_read(&file) {
            guard::look();
        }
        Ok(Self(file))
    }

    /// `None` for a file that can be replaced, or is not there.
    pub fn writer(path: &Path) -> io::Result<Option<Self>> {
        // Opened again, it would have a position of its own, and the answers would write over it.
        if let Some(output) = own_output(path) {
            return Ok(Some(Self(output)));
        }
        if !is_stream(path) {
            return Ok(None);
        }
        loop {
            match system::open_at_once(File::options().append(true), path) {
                Err(error) if would_block(&error) => guard::look(),
                opened => return opened.map(|file| Some(Self(file))),
            }
            std::thread::sleep(Duration::from_millis(system::MOMENT_MS.into()));
        }
    }
}

/// Whether the file is written through, and never replaced.
pub fn is_stream(path: &Path) -> bool {
    is_special(path) || is_descriptor(path) || own_output(path).is_some()
}

fn own_output(path: &Path) -> Option<File> {
    system::own_output(&path.metadata().ok()?)
}

fn would_block(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::WouldBlock
}

/// Whether the path leads through `/dev/fd/N` or `/proc/PID/fd/N`.
fn is_descriptor(path: &Path) -> bool {
    let has_descriptors = |folder: &Path| {
        folder == "/dev/fd" || folder.starts_with("/proc") && folder.ends_with("fd")
    };
    links(path).any(|link| link.parent().is_some_and(has_descriptors))
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            guard::look();
            match self.0.read(buffer) {
                Err(error) if would_block(&error) => system::can_read(&self.0),
                read => return read,
            };
        }
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(system::PIPE_ROOM)];
        loop {
            guard::look();
            // Our own output does block, so it is asked first.
            if system::can_write(&self.0) {
                match self.0.write(piece) {
                    Err(error) if would_block(&error) => {}
                    written => return written,
                }
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard input, to be read to its end.
pub struct StandardInput;

impl Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            guard::look();
            if system::can_read(&io::stdin()) {
                return io::stdin().read(buffer);
            }
        }
    }
}
