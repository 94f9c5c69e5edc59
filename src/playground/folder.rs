//! The files of a page, which are in memory.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::base::Diagnostic;
use crate::dialogue::FrontEnd;
use crate::session::Files;

#[derive(Default)]
pub struct Folder {
    files: RefCell<BTreeMap<PathBuf, String>>,
    /// Those that the page has not been told of.
    written: RefCell<BTreeSet<PathBuf>>,
    /// Those that the user gave, and the session has not written since.
    given: RefCell<BTreeSet<PathBuf>>,
    log: RefCell<Option<PathBuf>>,
    /// What `:edit` has asked the page to show.
    pub to_edit: RefCell<Option<PathBuf>>,
}

impl Folder {
    pub fn put(&self, name: &str, text: String) {
        let path = self.identity(Path::new(name));
        self.given.borrow_mut().insert(path.clone());
        self.files.borrow_mut().insert(path, text);
    }

    /// The name and the text of each file that the session has written since this was last asked.
    pub fn take_written(&self) -> Vec<(PathBuf, String)> {
        let files = self.files.borrow();
        self.written.take().into_iter().map(|path| (path.clone(), files[&path].clone())).collect()
    }

    fn change(&self, path: PathBuf, change: impl FnOnce(&mut String)) {
        self.given.borrow_mut().remove(&path);
        self.written.borrow_mut().insert(path.clone());
        change(self.files.borrow_mut().entry(path).or_default());
    }
}

impl Files for Folder {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let files = self.files.borrow();
        let text = files.get(&self.identity(path)).ok_or(io::ErrorKind::NotFound)?;
        Ok(text.bytes().take(most.try_into().unwrap_or(usize::MAX)).collect())
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        let path = self.identity(path);
        path.file_name().ok_or(io::ErrorKind::IsADirectory)?;
        self.change(path, |old| text.clone_into(old));
        Ok(())
    }

    fn open_log(&self, path: &Path) -> io::Result<()> {
        self.write(path, "").inspect(|()| _ = self.log.replace(Some(self.identity(path))))
    }

    fn add_to_log(&self, text: &str) -> io::Result<()> {
        if let Some(path) = self.log.borrow().clone() {
            self.change(path, |old| *old += text);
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
            self.write(path, "").map_err(|it| crate::session::failure("write", path, &it))?;
        }
        self.to_edit.replace(Some(path.to_owned()));
        Ok(())
    }

    fn heading(&self, _: &Path, _: &Path) -> String {
        String::new()
    }
}
