//! `:record`, `dlal replay` and `--bless`.

use crate::folder::Folder;

const TRANSCRIPT: &str =
    "-- Kept.\ndlal> not T\nF : Bool\n\n-- Too.\ndlal> add 1 (\n  ... 2)\n3 : N\n";

/// Items whose answers depend on their place, on a comment or on the disk.
const AWKWARD: &str = "T\n:record a.transcript\nmissing\n-- Why.\nf : N\nf = T\n-- One.\ng = 1\n\
    :info g\n:load lib.dlal\n:save lib.dlal\n:save new.dlal\n:load new.dlal\n:step not T\n:next\n\
    :time l\n(\n  T T)\n";

#[test]
fn a_recording_replays_wherever_its_items_came_from() {
    for arguments in [&[][..], &["-e", AWKWARD], &["run", "-"]] {
        let folder = Folder::with(&[("lib.dlal", "l = 2")]);
        // In a file, an error may point at the signature above, which a prompt cannot.
        let input =
            if arguments.is_empty() { AWKWARD.into() } else { AWKWARD.replace("f : N\n", "") };
        folder.feed(arguments, input);
        let recording = folder.read("a.transcript");
        assert!(recording.starts_with("dlal> T\nT : Bool\ndlal> missing\n"), "{recording}");
        assert!(recording.contains("-- not written: :save lib.dlal\n"), "{recording}");
        folder.assert_replays("a.transcript");
    }
}

#[test]
fn a_recording_replays_from_another_folder_and_with_its_flags() {
    let folder = Folder::with(&[("lib.dlal", "l = T"), ("logs/other", "")]);
    let arguments = ["--no-prelude", "--timeout", "60", "lib.dlal"];
    folder.feed(&arguments, "l\n:record logs/a.transcript\nnot l\n");
    let header = "-- replay: folder ..\n-- replay: no-prelude\n-- replay: timeout 60\ndlal> ";
    assert!(folder.read("logs/a.transcript").starts_with(header));
    folder.assert_replays("logs");
}

#[test]
fn a_recording_can_be_taken_up_again_but_not_saved_over() {
    let folder = Folder::empty();
    let replies = folder.replies(":record a\n:save a\n:record off\nT\n:record a\n:record off\nF");
    assert_eq!(replies[1]["error"]["kind"], "io");
    assert_eq!(folder.read("a"), "-- not written: :save a\ndlal> T\nT : Bool\n");
}

#[test]
fn a_loaded_file_starts_no_recording() {
    let folder = Folder::with(&[("a.dlal", ":record force=yes kept"), ("kept", "text")]);
    assert!(folder.run(&["a.dlal"]).stderr.starts_with("warning"));
    assert_eq!(folder.read("kept"), "text");
}

#[test]
fn a_mismatch_is_shown_and_bless_mends_only_that() {
    let right = TRANSCRIPT.replace('\n', "\r\n");
    let folder = Folder::with(&[("a.transcript", &right.replace("3 : N", "4 : N"))]);
    let run = folder.run(&["replay", "."]);
    assert_eq!(run.status, 1);
    assert!(run.stdout.contains("a.transcript:6: add 1 (\n- 4 : N\n+ 3 : N\n"), "{}", run.stdout);
    assert_eq!(folder.run(&["replay", "--bless", "a.transcript"]).status, 0);
    assert_eq!(folder.read("a.transcript"), right);
}

#[test]
fn a_transcript_replays_however_it_was_saved() {
    let markdown = format!("# Title\n\n```dlal-session\n{TRANSCRIPT}```\n\ndlal> prose\n");
    for (name, text) in [("a.transcript", TRANSCRIPT), ("a.MD", &markdown)] {
        let forms: [Vec<u8>; 5] = [
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.replace('\n', " \r").into(),
            text.replace(' ', "\u{a0}").into(),
            text.replace("dlal> ", "\x1b[32mdlal> \x1b[0m").into(),
            [b"-- caf\xe9\n", text.as_bytes()].concat(),
        ];
        for form in forms {
            let folder = Folder::empty();
            folder.write(name, form);
            assert_eq!(folder.run(&["replay", name]).stdout, format!("{name}: 2 inputs, ok\n"));
        }
    }
}

#[test]
fn a_session_is_replayed_and_blessed_inside_any_other_block() {
    // What stands before the opening fence, and before each later line.
    let margins = [
        ("> ", "> "),
        ("- ", "  "),
        ("> 1. ", ">    "),
        ("- > > ", "  > > "),
        ("- item\n\n\t", "\t"),
        ("!!! note\n\n    ", "    "),
        ("<details>\n", ""),
    ];
    let session = "-- replay: no-prelude\n\ndlal> not\nerror[scope]: unknown name `not`\n   \
        ╭─[ input:1:1 ]\n 1 │ not\n   │ ─┬─\n   │  ╰─── not defined\n\
        help: `import bool` defines `not`\n```";
    for (start, margin) in margins {
        let lines: String = session.lines().map(|line| format!("{margin}{line}\n")).collect();
        let right = format!("{start}```dlal-session\n{lines}\nProse.\n");
        let folder = Folder::with(&[("a.md", &right.replace("scope", "levels"))]);
        assert!(folder.run(&["replay", "a.md"]).stdout.ends_with("1 output changed\n"), "{right}");
        folder.run(&["replay", "--bless", "a.md"]);
        assert_eq!(folder.read("a.md"), right);
        folder.assert_replays("a.md");
    }
}

#[test]
fn a_session_that_would_be_passed_over_is_an_error() {
    let slips = [
        "```sh\nls\n\n```dlal-session\ndlal> T\n```\n",
        "````\n```dlal-session\ndlal> T\n```\n",
        "> ```dlal-session\ndlal> T\n```\n",
        "<details>\n> ```dlal-session\n> dlal> T\n> ```\n",
        "```dlal-session,ignore\ndlal> T\n```\n",
    ];
    for slip in slips {
        let folder =
            Folder::with(&[("a.md", &format!("```dlal-session\n{TRANSCRIPT}```\n\n{slip}"))]);
        let run = folder.run(&["replay", "a.md"]);
        assert!(run.status == 1 && run.stderr.contains("would not be replayed"), "{slip}");
    }
}

#[test]
fn nothing_to_replay_is_a_failure() {
    let folder = Folder::with(&[("docs/a.md", "# Prose"), ("a.transcript", "-- No input.")]);
    for path in ["docs", "docs/a.md", "a.transcript", "missing"] {
        assert_eq!(folder.run(&["replay", path]).status, 1, "{path}");
    }
}

#[test]
fn replaying_writes_nothing() {
    let folder = Folder::with(&[("a.transcript", "dlal> :save b\ndlal> :load b\ndlal> :record c")]);
    assert!(folder.run(&["replay", "."]).stdout.contains("+ loaded `b`"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
