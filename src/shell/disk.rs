//! Files on disk.

use std::cell::RefCell;
use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::monitor::Terminal;
use crate::session::Files;

/// The real files.
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Writes beside the file and then renames, so that nothing ever sees half of it.
    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        // A link stays a link, and a device or a pipe is written to, not replaced.
        let path = self.identity(path);
        let old = fs::metadata(&path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fs::write(path, text);
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let create = |path: &Path| File::create_new(path);
        let mut new =
            tempfile::Builder::new().make_in(path.parent().unwrap_or(Path::new(".")), create)?;
        new.write_all(text.as_bytes())?;
        old.map_or(Ok(()), |old| new.as_file().set_permissions(old.permissions()))?;
        new.as_file().sync_all()?;
        new.persist(path).map(drop).map_err(|failure| failure.error)
    }

    fn append(&self, path: &Path, text: &str) -> io::Result<()> {
        File::options().append(true).open(path)?.write_all(text.as_bytes())
    }

    fn is_occupied(&self, path: &Path) -> bool {
        path.symlink_metadata().is_ok() && !path.is_dir()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let in_its_folder =
            || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
        path.canonicalize().ok().or_else(in_its_folder).unwrap_or(absolute)
    }
}

/// The disk, with a memory of what was written to it.
pub struct Watched {
    terminal: Rc<Terminal>,
    written: RefCell<FxHashMap<PathBuf, Digest>>,
}

impl Watched {
    pub fn new(terminal: Rc<Terminal>) -> Self {
        Self { terminal, written: RefCell::default() }
    }
}

/// The length and the hash of a file.
type Digest = (u64, u64);

fn digest(bytes: &[u8]) -> Digest {
    (bytes.len() as u64, FxBuildHasher.hash_one(bytes))
}

impl Files for Watched {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        self.terminal.reading(|| Disk.read(path, most))
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        Disk.write(path, text)?;
        self.written.borrow_mut().insert(self.identity(path), digest(text.as_bytes()));
        Ok(())
    }

    fn append(&self, path: &Path, text: &str) -> io::Result<()> {
        self.written.borrow_mut().remove(&self.identity(path));
        Disk.append(path, text)
    }

    fn is_occupied(&self, path: &Path) -> bool {
        Disk.is_occupied(path)
    }

    fn has_changed(&self, path: &Path) -> bool {
        let is_as_written = |&written: &Digest| {
            self.read(path, written.0 + 1).is_ok_and(|bytes| digest(&bytes) == written)
        };
        // Reading a device or a pipe might never end.
        path.is_file()
            && !self.written.borrow().get(&self.identity(path)).is_some_and(is_as_written)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}

/// Reads from the disk, but keeps what is written in memory. Transcripts are replayed in one.
pub struct Sandbox {
    terminal: Rc<Terminal>,
    written: RefCell<FxHashMap<PathBuf, String>>,
}

impl Sandbox {
    pub fn new(terminal: Rc<Terminal>) -> Self {
        Self { terminal, written: RefCell::default() }
    }
}

impl Files for Sandbox {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        match self.written.borrow().get(&self.identity(path)) {
            Some(text) => Ok(text.clone().into_bytes()),
            None => self.terminal.reading(|| Disk.read(path, most)),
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
        self.written.borrow_mut().insert(path, text.to_owned());
        Ok(())
    }

    fn append(&self, path: &Path, text: &str) -> io::Result<()> {
        self.written.borrow_mut().entry(self.identity(path)).or_default().push_str(text);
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
