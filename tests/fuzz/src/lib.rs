//! What the fuzz targets share.
//!
//! A finding is a panic, which libFuzzer's hook turns into an abort even where the product would
//! catch it, or a reply of kind `internal`. A passed limit unwinds without calling the hook.

pub mod grammar;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use dlal::{ErrorKind, Reply, Session};

const SECONDS: &str = "0.05";

/// A session with the prelude, short of time and without access to files.
pub fn session() -> Session {
    thread_local!(static START: Session = {
        let mut session = Session::new();
        run(&mut session, &format!(":set search 0.01\n:set timeout {SECONDS}"));
        session
    });
    START.with(Session::clone)
}

/// Runs the items of a text, none of which may show a fault in the product.
pub fn run(session: &mut Session, text: &str) -> Vec<Reply> {
    let replies = session.run(text);
    for reply in &replies {
        assert_ne!(reply.error_kind(), Some(ErrorKind::Internal), "{text}\n{}", reply.text());
        assert_eq!(reply.json().lines().count(), 1, "{text}");
    }
    replies
}

/// The input without the lines that might raise a limit on time, or name a file outside its folder.
pub fn tamed(bytes: &[u8]) -> Vec<u8> {
    let is_tame = |line: &&[u8]| {
        // Zeros are dropped so that UTF-16 hides nothing.
        let line = String::from_utf8_lossy(line).replace('\0', "");
        !["timeout", "search", "/"].iter().any(|word| line.contains(word))
    };
    bytes.split_inclusive(|&byte| byte == b'\n').filter(is_tame).flatten().copied().collect()
}

/// Calls `read` with a temporary folder, and the path of the only file in it.
fn with_file(name: &str, bytes: &[u8], read: impl FnOnce(&Path, PathBuf)) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    read(folder.path(), path);
}

/// Loads a formula or a machine, whose name says its format, and runs `program` if that worked.
pub fn load(name: &str, bytes: &[u8], program: &str) {
    with_file(name, bytes, |folder, _| {
        let mut session = session().with_files(folder);
        if run(&mut session, &format!(":load {name}"))[0].is_ok() {
            run(&mut session, program);
        }
    });
}

/// Runs a subcommand on a file.
pub fn command(subcommand: &str, name: &str, bytes: &[u8]) {
    with_file(name, bytes, |_, path| {
        let words = ["dlal", "--no-prelude", "--timeout", SECONDS, subcommand].map(OsString::from);
        dlal::command_line(words.into_iter().chain([path.into()]), || 0);
    });
}

/// Replays a transcript. Without `--bless`, what it writes stays in memory.
pub fn replay(name: &str, bytes: &[u8]) {
    command("replay", name, &tamed(bytes));
}
