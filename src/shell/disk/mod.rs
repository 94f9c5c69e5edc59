//! Files on disk.

mod paths;
mod replace;
mod sandbox;
mod stream;
mod watched;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub use paths::is_special;
pub use replace::replace;
pub use sandbox::Sandbox;
pub use stream::StandardInput;
pub use watched::Watched;

use crate::session::Files;
use paths::links;
use stream::Stream;

/// The real files.
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        // Windows would say that permission is denied.
        if path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if is_special(path) {
            at_most(most, Stream::reader(path)?)
        } else {
            at_most(most, File::open(path)?)
        }
    }

    fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        match Stream::writer(path)? {
            Some(mut stream) => stream.write_all(text.as_bytes()),
            None => replace(path, text.as_bytes()),
        }
    }

    fn is_occupied(&self, path: &Path) -> bool {
        path.symlink_metadata().is_ok() && !path.is_dir()
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let name = |entry: std::fs::DirEntry| {
            let end = if entry.path().is_dir() { "/" } else { "" };
            Some(entry.file_name().into_string().ok()? + end)
        };
        folder.read_dir().into_iter().flatten().flatten().filter_map(name).collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        let last_link = || links(path).last().unwrap_or_else(|| path.to_owned());
        path.canonicalize().unwrap_or_else(|_| last_link())
    }
}

/// The first `most` bytes, or all if there are fewer.
pub fn at_most(most: u64, input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(most).read_to_end(&mut bytes).map(|_| bytes)
}
