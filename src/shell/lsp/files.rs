//! The files that a server sees: an editor's buffers over the disk, and a copy of the prelude.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use etcetera::BaseStrategy;
use ls_types::Uri;

use crate::base::decode::with_plain_line_ends;
use crate::base::{Name, Source};
use crate::session::{Files, MODULES};
use crate::shell::disk::{self, Disk};

/// How many names in a workspace are looked at, in a search for source files.
const MOST_ENTRIES: usize = 20_000;

/// The text of each open file, by its identity.
#[derive(Default)]
pub struct Buffers(pub RefCell<BTreeMap<PathBuf, Rc<Source>>>);

impl Files for Buffers {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        match self.0.borrow().get(&self.identity(path)) {
            Some(open) => disk::at_most(most, open.text.as_bytes()),
            // It may never end, and may be where the editor's messages come from.
            None if disk::is_special(path) => Err(io::Error::other("it is a pipe or a device")),
            None => Disk.read(path, most),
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
pub fn copy_of_module(name: Name) -> Option<(PathBuf, Source)> {
    let (_, text) = MODULES.iter().find(|(known, _)| *known == name.as_str())?;
    let text = with_plain_line_ends(text);
    let folder = etcetera::choose_base_strategy().ok()?.cache_dir().join("dlal").join("prelude");
    let path = folder.join(format!("{name}.dlal"));
    if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
        fs::create_dir_all(folder).and_then(|()| disk::replace(&path, text.as_bytes())).ok()?;
    }
    Some((path, Source::new(name.as_str(), text)))
}

pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.to_file_path().filter(|_| uri.scheme().as_str() == "file").map(PathBuf::from)
}
