//! The files of a session that is replayed.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::Disk;
use crate::session::Files;

/// Reads from the disk, but keeps what is written in memory.
#[derive(Default)]
pub struct Sandbox {
    written: RefCell<FxHashMap<PathBuf, String>>,
}

impl Sandbox {
    /// Gives a file a text, whether or not its folder is on the disk.
    pub fn put(&self, path: &Path, text: &str) {
        self.written.borrow_mut().insert(self.identity(path), text.to_owned());
    }
}

impl Files for Sandbox {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        match self.written.borrow().get(&self.identity(path)) {
            Some(text) => Ok(text.clone().into_bytes()),
            None => Disk.read(path, most),
        }
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        let path = self.identity(path);
        if path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if !path.parent().is_some_and(Path::is_dir) {
            return Err(io::ErrorKind::NotFound.into());
        }
        self.put(&path, text);
        Ok(())
    }

    /// The files that a session wrote when it was recorded are no obstacle to replaying it.
    fn is_occupied(&self, _: &Path) -> bool {
        false
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}
