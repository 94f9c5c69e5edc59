//! The files that a server sees: an editor's buffers over the disk, and a copy of the prelude.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use etcetera::BaseStrategy;

use super::document::Document;
use crate::base::decode::{as_saved, with_padded_line_ends, with_plain_line_ends};
use crate::base::{Limit, Name};
use crate::session::{Files, MODULES};
use crate::shell::disk::{self, Disk};

/// How many names in a workspace are looked at, in a search for source files.
const MOST_ENTRIES: usize = 20_000;

/// The text of each open file, by its identity.
#[derive(Clone, Default)]
pub struct Buffers(RefCell<BTreeMap<PathBuf, Rc<str>>>);

impl Buffers {
    /// Gives the present text of a document to those that import it.
    pub fn share(&self, document: &Document) {
        self.put(&document.path, document.lines.text());
    }

    pub fn put(&self, identity: &Path, text: &str) {
        self.0.borrow_mut().insert(identity.to_owned(), text.into());
    }

    pub fn close(&self, identity: &Path) {
        self.0.borrow_mut().remove(identity);
    }

    pub fn is_open(&self, identity: &Path) -> bool {
        self.0.borrow().contains_key(identity)
    }

    /// A file as the editor has it, or would have it on opening it.
    pub fn text(&self, path: &Path) -> Option<String> {
        if let Some(open) = self.0.borrow().get(&self.identity(path)) {
            return Some(open.to_string());
        }
        let most = Limit::Source.about().default << 20;
        as_saved(&saved(path, most + 1).ok().filter(|it| it.len() as u64 <= most)?).ok()
    }
}

fn saved(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    // It may never end, and may be where the editor's messages come from.
    if disk::is_special(path) {
        return Err(io::Error::other("it is a pipe or a device"));
    }
    Disk.read(path, most)
}

impl Files for Buffers {
    /// Offsets in what is read are offsets in the [text](Self::text) too.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        match self.text(path) {
            Some(text) => disk::at_most(most, with_padded_line_ends(&text).as_bytes()),
            None => saved(path, most),
        }
    }

    fn write(&self, _: &Path, _: &str) -> io::Result<()> {
        Err(io::ErrorKind::PermissionDenied.into())
    }

    fn is_occupied(&self, path: &Path) -> bool {
        Disk.is_occupied(path)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        Disk.list(folder)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }
}

/// The source files in these folders and below, but not in hidden ones, nor through links.
pub fn sources_in(mut folders: Vec<PathBuf>) -> Vec<PathBuf> {
    let (mut sources, mut left) = (Vec::new(), MOST_ENTRIES);
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().into_iter().flatten().flatten().take(left) {
            left -= 1;
            let (path, is_hidden) =
                (entry.path(), entry.file_name().to_string_lossy().starts_with('.'));
            if entry.file_type().is_ok_and(|it| it.is_dir()) && !is_hidden {
                folders.push(path);
            } else if path.extension().is_some_and(|it| it == "dlal") {
                sources.push(Disk.identity(&path));
            }
        }
    }
    sources
}

/// A file that an editor can open, with the text of a prelude module. It is kept in the cache.
pub fn copy_of_module(name: Name) -> Option<PathBuf> {
    let (_, text) = MODULES.iter().find(|(known, _)| *known == name.as_str())?;
    let text = with_plain_line_ends(text);
    let folder = etcetera::choose_base_strategy().ok()?.cache_dir().join("dlal").join("prelude");
    let path = folder.join(format!("{name}.dlal"));
    if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
        fs::create_dir_all(folder).and_then(|()| disk::replace(&path, text.as_bytes())).ok()?;
    }
    Some(path)
}
