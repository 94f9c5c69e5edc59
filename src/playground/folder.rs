//! The files of a page, which are in memory.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Component, Path, PathBuf};

use serde::Serialize;

use crate::base::Diagnostic;
use crate::base::decode::decode;
use crate::dialogue::FrontEnd;
use crate::session::{Files, Session, failure};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Written {
    name: PathBuf,
    text: String,
    /// Whether the item asked for it. A recording is also written by every later item.
    is_new: bool,
    /// Whether it is the recording.
    grows: bool,
}

#[derive(Clone, Default)]
pub struct Folder {
    files: RefCell<BTreeMap<PathBuf, String>>,
    /// Those that the page has not been told of, and whether each [`Written::is_new`].
    written: RefCell<BTreeMap<PathBuf, bool>>,
    /// Those that the user gave, and the session has not written since.
    given: RefCell<BTreeSet<PathBuf>>,
    /// Those of them that no item has read, so that the transcript does not hold them.
    unread: RefCell<BTreeSet<PathBuf>>,
    /// What the present item was the first to read.
    needed: RefCell<Vec<(String, String)>>,
    /// Whether an item has read a file since this was last asked.
    pub was_read: Cell<bool>,
    log: RefCell<Option<PathBuf>>,
    /// What `:edit` has asked the page to show.
    pub to_edit: RefCell<Option<PathBuf>>,
}

impl Folder {
    pub fn put(&self, name: &str, text: String) {
        let path = self.identity(Path::new(name));
        self.given.borrow_mut().insert(path.clone());
        self.unread.borrow_mut().insert(path.clone());
        self.files.borrow_mut().insert(path, text);
    }

    /// The files that are as they were when `session` got its definitions from them.
    pub fn loaded(&self, session: &Session) -> Vec<PathBuf> {
        let is_loaded = |(path, text): &(&PathBuf, &String)| {
            session.loaded_text(path).is_some_and(|it| decode(text.as_bytes()).as_deref() == Ok(it))
        };
        self.files.borrow().iter().filter(is_loaded).map(|(path, _)| path.clone()).collect()
    }

    /// The files that the session has written since this was last asked.
    pub fn take_written(&self) -> Vec<Written> {
        let (files, log) = (self.files.borrow(), self.log.borrow());
        let written = |(name, is_new): (PathBuf, bool)| Written {
            text: files[&name].clone(),
            is_new,
            grows: log.as_ref() == Some(&name),
            name,
        };
        self.written.take().into_iter().map(written).collect()
    }

    fn change(&self, path: PathBuf, is_new: bool, change: impl FnOnce(&mut String)) {
        self.given.borrow_mut().remove(&path);
        self.unread.borrow_mut().remove(&path);
        *self.written.borrow_mut().entry(path.clone()).or_default() |= is_new;
        change(self.files.borrow_mut().entry(path).or_default());
    }
}

impl Files for Folder {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let (files, path) = (self.files.borrow(), self.identity(path));
        let text = files.get(&path).ok_or(io::ErrorKind::NotFound)?;
        self.was_read.set(true);
        // A file that cannot be decoded would make the whole transcript unreadable.
        if self.unread.borrow_mut().remove(&path)
            && let Ok(text) = decode(text.as_bytes())
        {
            self.needed.borrow_mut().push((path.display().to_string(), text));
        }
        Ok(text.bytes().take(most.try_into().unwrap_or(usize::MAX)).collect())
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        let path = self.identity(path);
        path.file_name().ok_or(io::ErrorKind::IsADirectory)?;
        self.change(path, true, |old| text.clone_into(old));
        Ok(())
    }

    fn open_log(&self, path: &Path) -> io::Result<()> {
        self.write(path, "").inspect(|()| _ = self.log.replace(Some(self.identity(path))))
    }

    fn add_to_log(&self, text: &str) -> io::Result<()> {
        if let Some(path) = self.log.borrow().clone() {
            self.change(path, false, |old| *old += text);
        }
        Ok(())
    }

    fn close_log(&self) {
        self.log.take();
    }

    fn is_occupied(&self, path: &Path) -> bool {
        self.files.borrow().contains_key(&self.identity(path))
    }

    fn has_changed(&self, path: &Path) -> bool {
        self.given.borrow().contains(&self.identity(path))
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let (files, folder) = (self.files.borrow(), self.identity(folder));
        let inside = files.keys().filter_map(|path| path.strip_prefix(&folder).ok());
        inside.map(|path| path.display().to_string()).collect()
    }

    /// There is nothing above the one folder.
    fn identity(&self, path: &Path) -> PathBuf {
        let mut identity = PathBuf::new();
        for component in path.components() {
            match component {
                Component::Normal(name) => identity.push(name),
                Component::ParentDir => _ = identity.pop(),
                _ => {}
            }
        }
        identity
    }
}

impl FrontEnd for Folder {
    /// The page's editor stays open, so the file is loaded as it is now.
    fn edit(&self, path: &Path) -> Result<(), Diagnostic> {
        if !self.is_occupied(path) {
            self.write(path, "").map_err(|it| failure("write", path, &it))?;
            // The transcript has the load, and not the command that made the file.
            self.unread.borrow_mut().insert(self.identity(path));
            self.written.borrow_mut().insert(self.identity(path), false);
        }
        self.to_edit.replace(Some(path.to_owned()));
        Ok(())
    }

    fn heading(&self, _: &Path, _: &Path) -> String {
        String::new()
    }

    fn take_needed(&self) -> Vec<(String, String)> {
        self.needed.take()
    }
}
