//! The file of earlier input, which all sessions share.
//!
//! The format is rustyline's. Its own code gives up at a byte that is not UTF-8, and empties the
//! file before it writes it anew, so it is not used.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

use etcetera::BaseStrategy;

use crate::shell::{disk, system};

pub const MOST_ENTRIES: usize = 10_000;
/// The file may grow this much longer, so that it is seldom rewritten.
const SLACK: usize = 1_000;
/// Starts a file in which line ends and backslashes are escaped.
const HEADER: &str = "#V2";

pub struct History {
    pub path: PathBuf,
}

impl History {
    /// `None` if there is no home, or if a device or a pipe has been put in the file's place.
    pub fn of_user() -> Option<Self> {
        let places = etcetera::choose_base_strategy().ok()?;
        let folder = places.state_dir().unwrap_or_else(|| places.data_dir());
        let path = folder.join("dlal").join("history");
        (!disk::is_special(&path)).then_some(Self { path })
    }

    /// Oldest first. The first session has none.
    pub fn entries(&self) -> Vec<String> {
        entries(&fs::read(&self.path).unwrap_or_default())
    }

    pub fn add(&self, entry: &str) -> io::Result<()> {
        self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut file =
            system::private(File::options().append(true).create(true)).open(&self.path)?;
        let old = fs::read(&self.path)?;
        let length = old.iter().filter(|&&byte| byte == b'\n').count();
        let start = if old.is_empty() {
            format!("{HEADER}\n")
        } else if old.starts_with(HEADER.as_bytes()) && length <= MOST_ENTRIES + SLACK {
            if old.ends_with(b"\n") { "" } else { "\n" }.to_owned()
        } else {
            let entries = entries(&old);
            let newest = &entries[entries.len().saturating_sub(MOST_ENTRIES)..];
            let kept: String = newest.iter().map(|entry| line(entry)).collect();
            drop(file);
            return disk::replace(
                &self.path,
                format!("{HEADER}\n{kept}{}", line(entry)).as_bytes(),
            );
        };
        // One write, so that no other session's comes in between.
        file.write_all((start + &line(entry)).as_bytes())
    }
}

/// A line that is not UTF-8 is skipped.
fn entries(file: &[u8]) -> Vec<String> {
    let is_escaped = file.starts_with(HEADER.as_bytes());
    let lines = file.split(|&byte| byte == b'\n').skip(usize::from(is_escaped));
    let lines = lines.filter_map(|line| str::from_utf8(line.trim_ascii_end()).ok());
    let entry = |line: &str| if is_escaped { unescaped(line) } else { line.to_owned() };
    lines.filter(|line| !line.is_empty()).map(entry).collect()
}

fn line(entry: &str) -> String {
    entry.replace('\\', r"\\").replace('\n', r"\n") + "\n"
}

fn unescaped(line: &str) -> String {
    line.split(r"\\").map(|piece| piece.replace(r"\n", "\n")).collect::<Vec<_>>().join(r"\")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_adding(old: &[u8], entry: &str) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        let history = History { path: folder.path().join("history") };
        fs::write(&history.path, old).unwrap();
        history.add(entry).unwrap();
        history.entries()
    }

    #[test]
    fn a_damaged_file_loses_only_its_damaged_lines() {
        let entry = "\\n. (\n\\\\n)\\\n";
        let files: [&[u8]; 4] =
            [b"#V2\na\n\xff\nb\n", b"#V2\r\na\r\nb", b"\xff\na\nb\n", b"#V2\xff\na\nb\n\xce"];
        for old in files {
            assert_eq!(after_adding(old, entry), ["a", "b", entry], "{old:?}");
        }
    }

    #[test]
    fn a_long_file_loses_its_oldest_entries() {
        let old: String = (0..2 * MOST_ENTRIES).map(|number| format!("{number}\n")).collect();
        let entries = after_adding(format!("{HEADER}\n{old}").as_bytes(), "new");
        assert_eq!(entries[0], MOST_ENTRIES.to_string());
        assert_eq!(entries[MOST_ENTRIES..], ["new"]);
    }
}
