//! Gives a file new contents, and keeps its links, its mode and its owner.
//!
//! The file is replaced atomically, unless it has hard links, or its folder or its owner rules that
//! out. It is then written in place.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::Disk;
use crate::session::Files;
use crate::shell::system;

/// Where it can, it writes beside the file and then renames, so that nothing ever sees half of it.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = Disk.identity(path);
    let old = match path.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return by_renaming(&path, None, bytes);
        }
        old => old?,
    };
    if old.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    // A rename asks only the folder, and the system refuses root nothing.
    if old.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let open = || File::options().write(true).open(&path);
    open()?;
    if !system::has_other_names(&old) {
        match by_renaming(&path, Some(&old), bytes) {
            Err(error) if is_only_about_renaming(&error) => {}
            done => return done,
        }
    }
    in_place(open()?, old.len(), bytes)
}

/// The folder or the owner is out of our reach, or the file is mounted on its own.
fn is_only_about_renaming(error: &io::Error) -> bool {
    use ErrorKind::*;
    matches!(
        error.kind(),
        PermissionDenied | ReadOnlyFilesystem | InvalidInput | Unsupported | ResourceBusy
    )
}

fn by_renaming(path: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    let mut new = beside(path, old)?;
    new.as_file_mut().write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
}

/// An empty file, which nobody could ever open who cannot open the old one.
fn beside(path: &Path, old: Option<&Metadata>) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.write(true).create_new(true);
    if old.is_some() {
        system::private(&mut options);
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    let new = tempfile::Builder::new().make_in(folder, |path| options.open(path))?;
    if let Some(old) = old {
        system::copy_owner(old, new.as_file())?;
        new.as_file().set_permissions(old.permissions())?;
    }
    Ok(new)
}

/// What lies past the old end is written first, so that a full disk leaves the file as it was.
fn in_place(mut file: File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let (start, rest) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    file.seek(SeekFrom::End(0))?;
    if let Err(error) = file.write_all(rest) {
        return file.set_len(old_length).and(Err(error));
    }
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
