//! The files as an analysis has them: never written, and with a memory of what was read.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use crate::session::Files;

pub struct ReadOnly {
    files: Rc<dyn Files>,
    reads: RefCell<Vec<Read>>,
}

pub struct Read {
    path: PathBuf,
    most: u64,
    /// `None` if the file could not be read.
    hash: Option<u64>,
}

fn hash(bytes: &io::Result<Vec<u8>>) -> Option<u64> {
    bytes.as_ref().ok().map(|bytes| FxBuildHasher.hash_one(bytes))
}

impl ReadOnly {
    pub fn new(files: Rc<dyn Files>) -> Self {
        Self { files, reads: RefCell::default() }
    }

    /// Those since the last call.
    pub fn take_reads(&self) -> Vec<Read> {
        self.reads.take()
    }

    pub fn has_outdated(&self, read: &Read) -> bool {
        hash(&self.files.read(&read.path, read.most)) != read.hash
    }
}

impl Files for ReadOnly {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let bytes = self.files.read(path, most);
        self.reads.borrow_mut().push(Read { path: path.to_owned(), most, hash: hash(&bytes) });
        bytes
    }

    fn write(&self, _: &Path, _: &str) -> io::Result<()> {
        Err(io::Error::other("an analysis writes nothing"))
    }

    fn is_occupied(&self, path: &Path) -> bool {
        self.files.is_occupied(path)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        self.files.list(folder)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.files.identity(path)
    }
}
