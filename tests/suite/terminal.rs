//! The prompt, through a pseudo-terminal.

#![cfg(unix)]

use std::process::Command;

use rexpect::process::{Signal, WaitStatus};
use rexpect::session::{PtySession, spawn_command};

use crate::common::binary;
use crate::folder::Folder;

/// Only a test that fails waits this long.
const PATIENCE_MS: u64 = 60_000;
/// The editor turns bracketed paste on when it starts to read keys.
const READING: &str = "\x1b[?2004h";
const UP: &str = "\x1b[A";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

pub struct Terminal(PtySession);

impl Terminal {
    pub fn open(folder: &Folder) -> Self {
        Self::with(folder, &[("NO_COLOR", "1")])
    }

    /// A session at its first prompt, whose home is `folder`.
    fn with(folder: &Folder, variables: &[(&str, &str)]) -> Self {
        let mut command = binary(folder.path());
        command.env_clear().env("HOME", folder.path()).env("TERM", "xterm");
        command.envs(variables.iter().copied());
        let mut terminal = Self(spawn_command(command, Some(PATIENCE_MS)).unwrap());
        terminal.wait_for(READING);
        terminal
    }

    fn in_shell(folder: &Folder, script: &str) -> Self {
        let mut shell = folder.shell(script);
        shell.env("XDG_STATE_HOME", folder.path()).env("TERM", "xterm");
        Self(spawn_command(shell, Some(PATIENCE_MS)).unwrap())
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self
    }

    /// What is shown before `text` is.
    #[track_caller]
    fn wait_for(&mut self, text: &str) -> String {
        // rexpect takes each byte for a character.
        let before = self.0.exp_string(&text.bytes().map(char::from).collect::<String>()).unwrap();
        String::from_utf8_lossy(&before.chars().map(|c| c as u8).collect::<Vec<_>>()).into()
    }

    /// Presses keys, and waits for `answer` and for the prompt after it.
    #[track_caller]
    pub fn expect(&mut self, keys: &str, answer: &str) -> String {
        let before = self.press(keys).wait_for(answer);
        self.wait_for(READING);
        before
    }

    #[track_caller]
    fn assert_ends_well(&mut self, keys: &str) {
        self.press(keys).0.exp_eof().unwrap();
        assert!(matches!(self.0.process().wait().unwrap(), WaitStatus::Exited(_, 0)));
    }
}

fn pasted(text: &str) -> String {
    format!("\x1b[200~{}\x1b[201~\r", text.replace('\n', "\r"))
}

#[test]
fn an_editor_has_the_terminal_until_it_ends() {
    let script = "printf 'which? '; read value; echo \"wombat = $value\" > \"$1\"";
    let folder = Folder::with(&[("editor", script)]);
    let path = std::env::var("PATH").unwrap();
    let mut terminal =
        Terminal::with(&folder, &[("NO_COLOR", "1"), ("EDITOR", "sh editor"), ("PATH", &path)]);
    terminal.press(":edit new.dlal\r").wait_for("which? ");
    terminal.expect("41\r", "1 definition");
    terminal.expect("succ wombat\r", "42 : N");
}

#[test]
fn tab_completes_commands_names_symbols_paths_and_rules() {
    let folder = Folder::with(&[("my work/long name.dlal", "wombat = 7")]);
    let mut terminal = Terminal::open(&folder);
    terminal.expect(":typ\trever\t\r", "W ⊸ W");
    terminal.expect("(\\lambda\tx. x) T \\otim\t F\r", "T ⊗ F : Bool²");
    terminal.expect(":load my w\tlo\t\r", "1 definition");
    terminal.expect("succ womb\t\r", "8 : N");
    terminal.expect(":prove a -o a\r", "goal 1");
    terminal.press(":rule fora\t\t").wait_for("forall i");
}

#[test]
fn an_item_goes_on_until_it_is_finished_or_given_up() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.press("x = (mult 6\r").wait_for("  ... ");
    terminal.expect("7)\rx\r", "42 :");
    terminal.expect("add 1\x1b\r\t2\r", "3 : N");
    terminal.expect("(T\r\r", "error[syntax]");
    terminal.press("x =\r").wait_for("  ... ");
    terminal.expect(CTRL_C, "\n");
    terminal.expect("x\r", "42 :");
    terminal.assert_ends_well(CTRL_D);
}

#[test]
fn clauses_are_typed_line_by_line() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.press("fun len [] = 0\r").wait_for("  ... ");
    terminal.expect("| len (_ :: r) = 1 + len r\r\r", "a fold");
    terminal.expect("fun two x = len [x, x]\r", "does not call itself");
    terminal.press("fun three x = more (two x) |\r").wait_for("  ... ");
    terminal.expect("more n = n + 1\r", "more :");
    terminal.expect("three T\r", "3 :");
}

#[test]
fn an_empty_line_goes_on_in_an_explorer() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.press(":step not T\r").wait_for("step> ");
    terminal.expect("\r", "step 1");
    terminal.assert_ends_well(":quit\r");
}

#[test]
fn a_paste_is_read_as_a_file_is() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.expect(&pasted("-- The sum.\nsum = add\n\n\t1\n  2\n\nsum\n"), "3 : N");
    terminal.expect(":info sum\r", "The sum.");
    terminal.expect(&pasted("  late\nsucc sum"), "4 : N");
}

#[test]
fn a_paste_that_is_not_marked_loses_no_line() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    // More than the terminal and the editor hold at once.
    let lines = (0..200).map(|k| format!("-- After {k}.\rn{} =\r\tsucc n{k}\r\r", k + 1));
    let keys = format!("n0 = 0\r{}n200\r", lines.collect::<String>());
    for piece in keys.as_bytes().chunks(1000) {
        terminal.press(str::from_utf8(piece).unwrap());
    }
    assert!(!terminal.expect("", "\n200 : N").contains("error"));
    terminal.expect(":info n7\r", "After 6.");
}

#[test]
fn lines_that_came_too_late_can_be_called_back_with_their_item() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.expect("add\r  1\r", "press Up twice");
    terminal.expect("  2\r", "press Up twice");
    terminal.expect(&format!("{UP}{UP}\r"), "3 : N");
}

#[test]
fn ctrl_c_stops_long_work_and_keeps_the_session() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.press(&pasted("kept = 41\nall_words 60 (\\w. T)\nkept = 0")).wait_for("working for");
    terminal.expect(CTRL_C, "1 later item not run");
    terminal.expect("succ kept\r", "42 : N");
    terminal.assert_ends_well(CTRL_D);
}

#[test]
fn a_long_cost_says_how_far_it_is_and_stops() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.expect(":set run-steps 1000000000000\r", "run-steps =");
    terminal.press(":cost to=60 \\n. all_words n (\\w. T)\r").wait_for("of 60; Ctrl-C stops it");
    terminal.expect(CTRL_C, "error[interrupted]");
    terminal.press("all_words 60 (\\w. T)\r").wait_for(" s; Ctrl-C stops it");
    terminal.expect(CTRL_C, "error[interrupted]");
    terminal.assert_ends_well(CTRL_D);
}

#[test]
fn history_is_shared_between_sessions_as_it_is_typed() {
    let folder = Folder::empty();
    let (mut first, mut second) = (Terminal::open(&folder), Terminal::open(&folder));
    first.expect("succ 1\r", "2 : N");
    second.expect("succ 2\r", "3 : N");
    first.expect("succ (\r3)\r", "4 : N");
    assert!(folder.read(".local/state/dlal/history").ends_with("succ 1\nsucc 2\nsucc (\\n3)\n"));
    Terminal::open(&folder).expect(&format!("{UP}\r"), "4 : N");
}

#[test]
fn a_history_that_cannot_be_written_is_said_once() {
    let folder = Folder::with(&[("state", "not a folder")]);
    let state = folder.path().join("state");
    let mut terminal = Terminal::with(&folder, &[("XDG_STATE_HOME", state.to_str().unwrap())]);
    terminal.expect("T\r", "warning");
    assert!(!terminal.expect("succ 4320\r", "4321").contains("warning"));
}

#[test]
fn the_line_is_coloured_unless_colour_is_off() {
    let folder = Folder::empty();
    Terminal::with(&folder, &[]).press("(T)").wait_for("\x1b[7m(");
    let shown = Terminal::open(&folder).expect("(T) T\r", "error");
    assert!(!shown.contains("\x1b[0m"), "{shown:?}");
}

#[test]
fn save_keeps_what_was_edited_since_the_last_save() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.expect(":save mine\r", "saved");
    folder.write("mine", "edited = T");
    terminal.expect(":save mine\r", "has changed");
    assert_eq!(folder.read("mine"), "edited = T");
}

#[test]
fn a_recording_survives_a_kill() {
    let folder = Folder::empty();
    let mut terminal = Terminal::open(&folder);
    terminal.expect("-- Before.\rx =\r1\r:record a.transcript\r", "recording in");
    terminal.expect(&pasted("y : N\ny = T\n:info x\nsucc x"), "2 : N");
    terminal.press("all_words 60 (\\w. T)\r").wait_for("working for");
    terminal.0.process_mut().kill(Signal::SIGKILL).unwrap();
    assert!(folder.read("a.transcript").ends_with("dlal> succ x\n2 : N\n"));
    folder.assert_replays("a.transcript");
}

#[test]
fn ctrl_c_stops_the_wait_for_a_fifo() {
    let folder = Folder::empty();
    folder.fifo("pipe");
    let mut terminal = Terminal::open(&folder);
    for item in [":load pipe\r", ":save force=yes pipe\r"] {
        terminal.press(item).wait_for("working for");
        terminal.expect(CTRL_C, "error[interrupted]");
    }
    terminal.assert_ends_well(CTRL_D);
}

#[test]
fn leaving_an_unfinished_proof_takes_two_tries_in_a_row() {
    let folder = Folder::empty();
    for keys in [":quit\r", CTRL_D] {
        let mut terminal = Terminal::open(&folder);
        terminal.expect(":prove a -o a\r", "goal 1");
        terminal.expect(keys, "Ctrl-D again");
        terminal.expect(":step not T\r", "step 0");
        terminal.expect(keys, "Ctrl-D again");
        terminal.assert_ends_well(keys);
    }
}

#[test]
fn a_signal_leaves_the_terminal_as_it_was_found() {
    let folder = Folder::empty();
    for (name, status) in [("TERM", 143), ("ALRM", 142), ("USR1", 128 + Signal::SIGUSR1 as i32)] {
        let mut terminal = Terminal::in_shell(
            &folder,
            r#"old=$(stty -g); sh -c 'echo $$ > pid; exec "$0"' "$0"
            status=$?; [ "$old" = "$(stty -g)" ] && echo "restored, $status""#,
        );
        terminal.wait_for(READING);
        let mut kill = Command::new("kill");
        assert!(kill.args(["-s", name, folder.read("pid").trim()]).status().unwrap().success());
        terminal.wait_for("\x1b[?2004l");
        terminal.wait_for(&format!("restored, {status}"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_that_the_caller_ignores_stays_ignored() {
    let folder = Folder::empty();
    let mut terminal = Terminal::in_shell(&folder, r#"trap '' HUP; exec "$0""#);
    terminal.wait_for(READING);
    terminal.0.process_mut().signal(Signal::SIGHUP).unwrap();
    terminal.expect("succ 4320\r", "4321");
    terminal.assert_ends_well(CTRL_D);
}

#[test]
fn at_a_dumb_terminal_ctrl_c_drops_the_input_and_prompts_stay_on_the_screen() {
    let folder = Folder::empty();
    let mut terminal = Terminal::in_shell(&folder, r#"TERM=dumb exec "$0" > answers"#);
    terminal.wait_for("dlal> ");
    terminal.press("add (\r").wait_for("... ");
    terminal.press(CTRL_C).wait_for("dlal> ");
    terminal.press("succ 1\r").wait_for("dlal> ");
    terminal.assert_ends_well(CTRL_D);
    assert_eq!(folder.read("answers"), "2 : N\n");
}
