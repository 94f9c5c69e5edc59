//! What the suite's modules share.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use dlal::Session;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A file of the repository, with `\n` for its line ends however it was checked out.
pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(path)).unwrap().replace("\r\n", "\n")
}

/// At any depth.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

/// The JSON reply to one item, whether it succeeds or not.
#[track_caller]
pub fn ask(session: &mut Session, item: &str) -> Value {
    let replies = session.run(item);
    assert_eq!(replies.len(), 1, "not one item: {item}");
    serde_json::from_str(replies[0].json()).unwrap()
}

/// The JSON reply to an item that must succeed.
#[track_caller]
pub fn ok(session: &mut Session, item: &str) -> Value {
    let reply = ask(session, item);
    assert_eq!(reply["ok"], true, "{item}: {}", reply["error"]);
    reply
}

/// A new session with the prelude, which is checked once for each thread.
pub fn session() -> Session {
    thread_local!(static PRELUDE: Session = Session::new());
    PRELUDE.with(Session::clone)
}

/// The same cases at every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2011), failure_persistence: None, ..Config::default() }
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The binary, to be run in `folder`.
pub fn binary(folder: impl AsRef<Path>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dlal"));
    command.current_dir(folder);
    command
}

/// Runs the binary in `folder`, with nothing on its standard input.
pub fn dlal(folder: impl AsRef<Path>, arguments: &[impl AsRef<OsStr>]) -> Run {
    binary(folder).args(arguments).stdin(Stdio::null()).output().unwrap().into()
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Self { status: output.status.code().expect("a signal ended it"), stdout, stderr }
    }
}

/// A session that has run these items.
pub fn after(items: &str) -> Session {
    let mut session = session();
    assert!(session.run(items).iter().all(|it| it.is_ok()), "{items}");
    session
}

/// The value of an item, as it is written.
#[track_caller]
pub fn literal(session: &mut Session, item: &str) -> String {
    ok(session, item)["literal"].as_str().unwrap().to_owned()
}

/// What `:export` prints with these arguments.
#[track_caller]
pub fn export(session: &mut Session, arguments: &str) -> String {
    ok(session, &format!(":export {arguments}"))["text"].as_str().unwrap().to_owned()
}
