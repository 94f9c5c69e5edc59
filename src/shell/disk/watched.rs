//! The files of a session at the command line.

use std::cell::RefCell;
use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHasher};

use super::{Disk, Stream, replace, stream};
use crate::session::Files;
use crate::shell::system;

/// The disk, with a memory of what was written to it.
#[derive(Default)]
pub struct Watched {
    written: RefCell<FxHashMap<PathBuf, Digest>>,
    log: RefCell<Option<Log>>,
}

enum Log {
    /// It is opened for each addition, as an editor may have put a new file in its place.
    File(PathBuf),
    /// It is kept open, or its reader would take it to have ended.
    Stream(Stream),
}

/// The length and the hash of a file, in whatever pieces it was written.
#[derive(Default)]
struct Digest {
    length: u64,
    hasher: FxHasher,
}

impl Digest {
    fn of(bytes: &[u8]) -> Self {
        let mut digest = Self::default();
        digest.add(bytes);
        digest
    }

    fn add(&mut self, bytes: &[u8]) {
        self.length += bytes.len() as u64;
        bytes.iter().for_each(|&byte| self.hasher.write_u8(byte));
    }

    fn is_of(&self, bytes: &[u8]) -> bool {
        let other = Self::of(bytes);
        (self.length, self.hasher.finish()) == (other.length, other.hasher.finish())
    }
}

impl Watched {
    fn replace(&self, path: &Path, text: &str) -> io::Result<()> {
        replace(path, text.as_bytes())?;
        let path = self.identity(path);
        // What is added to the log must not spoil what has taken its place.
        self.log.borrow_mut().take_if(|log| matches!(log, Log::File(own) if *own == path));
        self.written.borrow_mut().insert(path, Digest::of(text.as_bytes()));
        Ok(())
    }
}

impl Files for Watched {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        Disk.read(path, most)
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        match Stream::writer(path)? {
            Some(mut stream) => stream.write_all(text.as_bytes()),
            None => self.replace(path, text),
        }
    }

    fn open_log(&self, path: &Path) -> io::Result<()> {
        let log = match Stream::writer(path)? {
            Some(stream) => Log::Stream(stream),
            None => self.replace(path, "").map(|()| Log::File(self.identity(path)))?,
        };
        self.log.replace(Some(log));
        Ok(())
    }

    fn add_to_log(&self, text: &str) -> io::Result<()> {
        match &mut *self.log.borrow_mut() {
            Some(Log::Stream(stream)) => stream.write_all(text.as_bytes()),
            Some(Log::File(path)) => {
                let mut file = system::open_at_once(File::options().append(true), path)?;
                file.write_all(text.as_bytes())?;
                self.written.borrow_mut().entry(path.clone()).or_default().add(text.as_bytes());
                Ok(())
            }
            None => Err(io::Error::other("it has been replaced")),
        }
    }

    fn close_log(&self) {
        self.log.take();
    }

    fn is_occupied(&self, path: &Path) -> bool {
        Disk.is_occupied(path)
    }

    fn has_changed(&self, path: &Path) -> bool {
        let is_as_written = |written: &Digest| {
            self.read(path, written.length + 1).is_ok_and(|bytes| written.is_of(&bytes))
        };
        // Writing through a stream loses nothing, and reading one might never end.
        !stream::is_stream(path)
            && !self.written.borrow().get(&self.identity(path)).is_some_and(is_as_written)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        Disk.list(folder)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}
