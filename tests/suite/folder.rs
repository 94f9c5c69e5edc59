//! A temporary folder in which to run the binary.

use std::fs;
use std::io::{Seek, Write};
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::{Run, binary, dlal};

pub struct Folder(TempDir);

impl Folder {
    /// A folder with these files, each a name and a text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn empty() -> Self {
        Self::with(&[])
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[cfg(unix)]
    pub fn fifo(&self, name: &str) -> std::path::PathBuf {
        let path = self.path().join(name);
        assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        dlal(self.path(), arguments)
    }

    /// Runs with `input` on standard input, and this folder for a home.
    pub fn feed(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_ref()).and_then(|()| file.rewind()).unwrap();
        let mut command = binary(self.path());
        command.envs([("HOME", self.path()), ("USERPROFILE", self.path())]);
        command.args(arguments).stdin(file).output().unwrap().into()
    }

    /// The JSON replies to piped items.
    pub fn replies(&self, input: impl AsRef<[u8]>) -> Vec<Value> {
        let run = self.feed(&["--json"], input);
        run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Whether each piped item succeeds.
    pub fn successes(&self, input: &str) -> Vec<bool> {
        self.replies(input).iter().map(|reply| reply["ok"] == true).collect()
    }

    /// A script of `sh`, in which `$0` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> std::process::Command {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_dlal")]).current_dir(self.path());
        shell
    }

    #[track_caller]
    pub fn assert_replays(&self, name: &str) {
        let run = self.run(&["replay", "--exact", name]);
        assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
    }
}
