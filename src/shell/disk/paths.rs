//! What a path leads to.

use std::path::{Path, PathBuf};

/// Where Linux takes a chain of links for a loop.
const MOST_LINKS: usize = 40;

/// Whether this is a pipe, a device or the like.
pub fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir())
}

/// The path, and then where each link leads in turn, even if there is nothing there yet.
pub fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(in_its_folder(&link.parent()?.join(link.read_link().ok()?)));
    std::iter::successors(Some(in_its_folder(path)), next).take(MOST_LINKS)
}

/// The absolute path, with no link in it but for its last part.
fn in_its_folder(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    resolved().unwrap_or(absolute)
}
