//! Ctrl-C away from the prompt.

#![cfg(unix)]

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::common::binary;
use crate::folder::Folder;

const SIGINT: i32 = 2;
const ENDLESS: &str = r"all_words 60 (\w. T)";

fn start(folder: &Folder, arguments: &[&str]) -> Child {
    let mut command = binary(folder.path());
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn press_ctrl_c(child: &Child) {
    assert!(
        Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap().success()
    );
}

/// Waits until the process has written something, and so has its handler.
fn wait_for_output(child: &mut Child) {
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
}

#[test]
fn it_ends_a_run_by_the_signal_after_the_message() {
    let folder = Folder::with(&[
        ("a.dlal", &format!("T\n{ENDLESS}\n4321\n")),
        ("a.transcript", "dlal> T\nT : Bool\n"),
        ("b.transcript", &format!("dlal> {ENDLESS}\n")),
    ]);
    let calls: [&[&str]; 2] = [&["run", "a.dlal"], &["-e", "T", "-e", ENDLESS, "-e", "4321"]];
    for arguments in calls {
        let mut child = start(&folder, arguments);
        wait_for_output(&mut child);
        press_ctrl_c(&child);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(SIGINT), "{arguments:?}");
        assert!(output.stderr.starts_with(b"error[interrupted]"), "{output:?}");
        assert!(!String::from_utf8_lossy(&output.stdout).contains("4321"));
    }
    let mut child = start(&folder, &["replay", "--bless", "."]);
    wait_for_output(&mut child);
    press_ctrl_c(&child);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
    assert_eq!(folder.read("b.transcript"), format!("dlal> {ENDLESS}\n"));
}

#[test]
fn it_ends_each_subcommand_that_waits_for_its_file() {
    let folder = Folder::empty();
    let path = folder.fifo("pipe");
    for subcommand in ["run", "check", "replay", "verify", "tm", "qbf"] {
        let mut child = start(&folder, &[subcommand, "pipe"]);
        // This returns once the other end is open.
        let _writer = File::create(&path).unwrap();
        press_ctrl_c(&child);
        assert_eq!(child.wait().unwrap().signal(), Some(SIGINT), "{subcommand}");
    }
}

#[test]
fn it_stops_one_item_of_a_pipe_and_ends_the_wait_for_the_next() {
    let folder = Folder::empty();
    let mut child = start(&folder, &["--json"]);
    let mut input = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    // A command ends the open item and then runs, so the process is not idle between the two.
    writeln!(input, "(T\n:time {ENDLESS}").unwrap();
    assert!(replies.next().unwrap().contains("syntax"));
    press_ctrl_c(&child);
    assert!(replies.next().unwrap().contains("interrupted"));
    writeln!(input, "4321").unwrap();
    assert!(replies.next().unwrap().contains("4321"));
    press_ctrl_c(&child);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
}

#[test]
fn it_ends_the_wait_for_a_reader_of_the_output() {
    let folder = Folder::with(&[("a.dlal", &":help\n".repeat(999))]);
    let mut child = start(&folder, &["run", "a.dlal", "--json"]);
    wait_for_output(&mut child);
    press_ctrl_c(&child);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
}
