//! Files that keep dlal waiting.

#![cfg(unix)]

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::Stdio;
use std::thread;

use crate::common::binary;
use crate::folder::Folder;

#[test]
fn the_timeout_ends_the_wait_for_a_writer_or_for_its_text() {
    let folder = Folder::empty();
    let path = folder.fifo("pipe");
    let subcommands = ["run", "check", "replay", "verify", "tm", "qbf"].map(|it| [it, "pipe"]);
    let items = [":load pipe", "import \"pipe\""].map(|it| ["-e", it]);
    for has_writer in [false, true] {
        let _writer = has_writer.then(|| File::options().read(true).write(true).open(&path));
        for [first, second] in subcommands.into_iter().chain(items) {
            let run = folder.run(&["--timeout", "0.1", first, second]);
            assert!(run.status == 1 && run.stderr.starts_with("error[limit]"), "{}", run.stderr);
        }
    }
}

#[test]
fn the_timeout_ends_the_wait_for_standard_input_as_a_file() {
    let folder = Folder::empty();
    for subcommand in ["run", "qbf"] {
        let (reader, _writer) = std::io::pipe().unwrap();
        let mut command = binary(folder.path());
        let output = command.args(["--timeout", "0.1", subcommand, "-"]).stdin(reader).output();
        assert!(output.unwrap().stderr.starts_with(b"error[limit]"), "{subcommand}");
    }
}

#[test]
fn the_timeout_ends_the_wait_for_a_reader_or_for_room() {
    let folder = Folder::empty();
    let path = folder.fifo("pipe");
    let errors = |item: &str| {
        let long = format!("-- {}\na = T", "long ".repeat(300_000));
        folder.feed(&[], format!("{long}\n:step a\n:set timeout 1\n{item} force=yes pipe")).stderr
    };
    for item in [":save", ":record", ":export text"] {
        assert!(errors(item).starts_with("error[limit]"), "{item}");
    }
    let _reader = File::options().read(true).write(true).open(path).unwrap();
    assert!(errors(":save").starts_with("error[limit]"));
    assert!(errors(":record").contains("the recording has stopped"));
}

#[test]
fn a_wait_that_was_given_up_takes_nothing_from_the_next() {
    let folder = Folder::empty();
    let path = folder.fifo("pipe");
    let items = ":set timeout 0.1\n:load pipe\n:set timeout 60\n:load pipe\nsucc a";
    let mut command = binary(folder.path());
    command.args(["-e", items]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    File::create(path).unwrap().write_all(b"a = 41").unwrap();
    assert!(child.wait_with_output().unwrap().stdout.ends_with(b"42 : N\n"));
}

#[test]
fn the_reader_of_a_fifo_gets_the_whole_recording() {
    let folder = Folder::empty();
    let path = folder.fifo("pipe");
    let reader = thread::spawn(|| fs::read_to_string(path).unwrap());
    folder.feed(&[], "T\n:record force=yes pipe\nF");
    assert_eq!(reader.join().unwrap(), "dlal> T\nT : Bool\ndlal> F\nF : Bool\n");
}
