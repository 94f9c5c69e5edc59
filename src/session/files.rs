//! The one door through which a session reaches files.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Answer, Session};
use crate::base::decode::decode;
use crate::base::{Diagnostic, ErrorKind, Limit, Limits, Source, guard};

/// Any wait for a pipe or a device is stopped as other work is, by the guard.
pub trait Files {
    /// At most `most` bytes from the start of a file.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>>;

    /// Replaces the file whole, or leaves it as it was.
    fn write(&self, path: &Path, text: &str) -> io::Result<()>;

    /// Empties a file, and makes it the log: the one file that grows.
    fn open_log(&self, path: &Path) -> io::Result<()> {
        self.write(path, "")
    }

    /// Adds to the end of the log at once, where a log is kept at all.
    fn add_to_log(&self, _text: &str) -> io::Result<()> {
        Ok(())
    }

    fn close_log(&self) {}

    /// Whether writing here would replace something.
    fn is_occupied(&self, path: &Path) -> bool;

    /// Whether a file is no longer what was written to it, as far as that is known.
    fn has_changed(&self, _path: &Path) -> bool {
        false
    }

    /// The names in a folder, where those of folders end in `/`.
    fn list(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }

    /// The same path for every way to name one file.
    fn identity(&self, path: &Path) -> PathBuf;
}

/// For a session that must not touch the disk.
pub struct NoFiles;

impl NoFiles {
    fn refuse<T>() -> io::Result<T> {
        Err(io::Error::other("this session has no access to files"))
    }
}

impl Files for NoFiles {
    fn read(&self, _: &Path, _: u64) -> io::Result<Vec<u8>> {
        Self::refuse()
    }

    fn write(&self, _: &Path, _: &str) -> io::Result<()> {
        Self::refuse()
    }

    fn is_occupied(&self, _: &Path) -> bool {
        false
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

impl dyn Files {
    /// A file as text. Diagnostics call it `name`.
    pub fn source(&self, path: &Path, name: &Path) -> Answer<Rc<Source>> {
        Self::decoded(name, |most| self.read(path, most))
    }

    /// The text of what `read` gives, when it is told how many bytes to stop at.
    pub fn decoded(
        name: &Path,
        read: impl FnOnce(u64) -> io::Result<Vec<u8>>,
    ) -> Answer<Rc<Source>> {
        let mebibytes = Limit::Source.about().default;
        let bytes = read((mebibytes << 20) + 1).map_err(|error| failure("read", name, &error))?;
        if bytes.len() as u64 > mebibytes << 20 {
            return Err(Limit::Source
                .passed(mebibytes)
                .note(format!("`{}` is larger", name.display())));
        }
        let text = decode(&bytes).map_err(|why| failure("read", name, &io::Error::other(why)))?;
        Ok(Rc::new(Source::new(name.display().to_string(), text)))
    }
}

/// Words of our own for the usual causes, which are then the same on every system.
pub fn failure(verb: &str, name: &Path, error: &io::Error) -> Diagnostic {
    let cause = match error.kind() {
        io::ErrorKind::NotFound if verb == "read" => "there is no such file".to_owned(),
        io::ErrorKind::NotFound => "there is no such folder".to_owned(),
        io::ErrorKind::NotADirectory => "a part of its path is not a folder".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        io::ErrorKind::PermissionDenied => "permission denied".to_owned(),
        _ => error.to_string(),
    };
    Diagnostic::new(ErrorKind::Io, format!("cannot {verb} `{}`: {cause}", name.display()))
}

/// How a session wrote a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Written {
    Whole,
    AsLog,
}

impl Session {
    /// Where a path leads from the file being read, or from home if it starts with `~`.
    pub fn resolve(&self, name: &Path) -> PathBuf {
        let in_home = name.strip_prefix("~").ok().zip(std::env::home_dir());
        in_home.map_or_else(|| self.reading.folder.join(name), |(rest, home)| home.join(rest))
    }

    /// Uses the file `name` outside any item, but stops waiting for it when an item would.
    pub fn waiting_for<T>(&self, name: &Path, work: impl FnOnce() -> Answer<T>) -> Answer<T> {
        let mut limits = Limits::default();
        limits[Limit::Timeout] = self.settings.limits[Limit::Timeout];
        guard::run(limits, self.monitor.clone(), || Ok(work())).map_err(|stop| {
            stop.without_help().note(format!("dlal was waiting for `{}`", name.display()))
        })?
    }

    /// A file that the command line names, as text.
    pub fn argument(&self, path: &Path) -> Answer<Rc<Source>> {
        self.waiting_for(path, || self.files.source(path, path))
    }

    /// Writes a file, but not over someone else's work unless `force` says so.
    pub(super) fn write(&mut self, name: &Path, text: &str, force: bool) -> Answer<()> {
        let path = self.claim(name, Written::Whole, force)?;
        self.files.write(&path, text).map_err(|error| failure("write", name, &error))
    }

    /// Opens the log, with the same care, and tells where it is.
    pub(super) fn open_log(&mut self, name: &Path, force: bool) -> Answer<PathBuf> {
        let path = self.claim(name, Written::AsLog, force)?;
        self.files.open_log(&path).map_err(|error| failure("write", name, &error))?;
        Ok(path)
    }

    /// The path of a file that is about to be written, unless that would lose something.
    fn claim(&mut self, name: &Path, how: Written, force: bool) -> Answer<PathBuf> {
        let path = self.resolve(name);
        let obstacle = match self.written.insert(self.files.identity(&path), how) {
            _ if force || !self.files.is_occupied(&path) => return Ok(path),
            None => "exists already",
            Some(_) if self.files.has_changed(&path) => "has changed since it was written",
            // A new recording starts with all that the old one had.
            Some(Written::AsLog) if how == Written::Whole => "is a recording",
            Some(_) => return Ok(path),
        };
        Err(Diagnostic::new(ErrorKind::Io, format!("`{}` {obstacle}", name.display()))
            .help("to replace it, put `force=yes` before the file's name"))
    }
}
