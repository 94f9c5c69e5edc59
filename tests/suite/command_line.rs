//! Flags, exit statuses and pipes.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use crate::common::{Run, binary};
use crate::folder::Folder;

#[test]
fn the_status_tells_a_failed_item_from_a_wrong_call() {
    let folder = Folder::with(&[("good.dlal", "T\n"), ("bad.dlal", "T T\n")]);
    let calls: [(&[&str], i32); 10] = [
        (&["-e", "T"], 0),
        (&["run", "good.dlal"], 0),
        (&["-e", "T T", "-e", "T"], 1),
        (&["-e", "f : N"], 1),
        (&["check", "good.dlal", "bad.dlal"], 1),
        (&["run", "missing.dlal"], 1),
        (&["run"], 2),
        (&["--frobnicate"], 2),
        (&["--timeout", "soon", "-e", "T"], 2),
        (&["-e", "T", "run", "good.dlal"], 2),
    ];
    for (arguments, status) in calls {
        assert_eq!(folder.run(arguments).status, status, "{arguments:?}");
    }
}

#[test]
fn answers_and_errors_go_to_their_own_streams_and_the_rest_still_runs() {
    let run = Folder::empty().run(&["-e", "missing", "-e", "not T", "-e", ":quit", "-e", "3"]);
    assert_eq!(run.stdout, "F : Bool\n");
    assert!(run.stderr.starts_with("error[scope]"), "{}", run.stderr);
}

#[test]
fn flags_stand_before_or_after_a_subcommand() {
    let folder = Folder::with(&[("a.dlal", "n : N => $N = \\n. n")]);
    for arguments in [["--ascii", "run", "a.dlal"], ["run", "a.dlal", "--ascii"]] {
        assert_eq!(folder.run(&arguments).stdout, "n : N => $N\n");
    }
}

#[test]
fn ascii_output_is_ascii() {
    let items = ":help\n:env\n:info mult\n\\x. x x\n(\n:step 2 not T\n:derive\n:machine not T\n\
        :transform 2 not T\n:bound not T\n:prove N -o N\n:rules\n:tutorial 2\n:set\n";
    let folder = Folder::empty();
    for run in [folder.feed(&["--ascii"], items), folder.run(&["--help"])] {
        let text = run.stdout + &run.stderr;
        assert_eq!(text.lines().find(|line| !line.is_ascii()), None);
    }
}

#[test]
fn a_pipe_gets_colour_only_if_it_is_asked_for() {
    let is_coloured =
        |when| Folder::empty().run(&["--color", when, "-e", "T T"]).stderr.contains('\x1b');
    assert_eq!(["auto", "always", "never"].map(is_coloured), [false, true, false]);
}

#[test]
fn the_flags_set_limits_and_leave_out_the_prelude() {
    let cases = [
        (["--timeout", "0.05"], r"all_words 60 (\w. T)", "the time for one item"),
        (["--memory", "1"], r":eval (\x. x x x) (\x. x x x)", "the memory for one item"),
        (["--no-prelude", "--ascii"], "not T", "unknown name `not`"),
    ];
    for ([flag, value], item, message) in cases {
        let run = Folder::empty().run(&[flag, value, "-e", item]);
        assert!(run.stderr.contains(message), "{}", run.stderr);
    }
}

#[test]
fn check_evaluates_nothing() {
    let folder = Folder::with(&[("a.dlal", "slow = all_words 60 (\\w. T)\nslow\n:decide slow\n")]);
    assert_eq!(folder.run(&["check", "a.dlal"]).stdout, "a.dlal: 3 items, 0 errors\n");
}

#[test]
fn quit_ends_a_run_but_only_one_file_of_a_check() {
    let folder = Folder::with(&[("a.dlal", "T\n:quit\nT T\nF\n"), ("b.dlal", "T T\n")]);
    assert_eq!(folder.run(&["run", "a.dlal", "b.dlal"]).status, 0);
    let run = folder.run(&["check", "a.dlal", "b.dlal"]);
    assert_eq!(
        (run.status, &*run.stdout),
        (1, "a.dlal: 2 items, 0 errors\nb.dlal: 1 item, 1 error\n")
    );
    assert!(run.stderr.starts_with("warning: `:quit` leaves 2 items unchecked"), "{}", run.stderr);
}

#[test]
fn what_a_file_leaves_undone_is_an_error_of_that_file() {
    let folder = Folder::with(&[("a.dlal", "f : N\n:quit\nf = 1\n"), ("b.dlal", "T\n")]);
    let run = folder.run(&["check", "a.dlal", "b.dlal"]);
    assert_eq!(
        (run.status, &*run.stdout),
        (1, "a.dlal: 2 items, 1 error\nb.dlal: 1 item, 0 errors\n")
    );
    let replies = folder.run(&["--json", "check", "a.dlal"]).stdout;
    assert!(replies.lines().last().unwrap().contains(r#""kind":"scope""#), "{replies}");
}

#[test]
fn a_file_for_another_subcommand_is_sent_there() {
    let run = Folder::with(&[("a.cnf", "p cnf 1 1\n1 0\n")]).run(&["run", "a.cnf"]);
    assert!(run.status == 1 && run.stderr.contains("`dlal qbf`"), "{}", run.stderr);
}

#[test]
fn each_shell_gets_its_completions() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(Folder::empty().run(&["completions", shell]).stdout.contains("no-prelude"));
    }
}

#[test]
fn a_piped_item_is_answered_before_the_next_is_written() {
    let mut command = binary(".");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (item, answer) in [("not T\n", "F : Bool"), ("x =\n\n(succ\n 1)\n", "x : N")] {
        input.write_all(item.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn json_has_one_line_for_each_item_and_counts_lines_from_the_start() {
    let replies = Folder::empty().replies("-- why\nx : N\nx = 1\n\n(λy. é)\nx\0\n(T\n:type x");
    let place = |reply: &serde_json::Value| {
        reply["error"]["line"].as_u64().zip(reply["error"]["column"].as_u64())
    };
    let places: Vec<_> = replies.iter().map(place).collect();
    assert_eq!(places, [None, None, Some((5, 6)), Some((6, 2)), Some((7, 3)), None]);
}

#[test]
fn an_indented_line_is_too_late_on_a_pipe_but_not_in_a_file_read_whole() {
    let (folder, text) = (Folder::empty(), "add 1\n  2\n");
    assert!(folder.feed(&[], text).stderr.contains("`dlal run FILE`"));
    assert_eq!(folder.feed(&["run", "-"], text).stdout, "3 : N\n");
}

#[test]
fn a_closed_pipe_ends_the_process_quietly_but_not_as_a_success() {
    let mut command = binary(".");
    command.args(["-e", ":expand 45000", "-e", ":expand 45000"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, &*run.stderr), (141, ""));
}
