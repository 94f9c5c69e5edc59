//! No command loses what was there before it.

use std::fs;

use crate::folder::Folder;

#[test]
fn reload_takes_the_last_file_that_could_be_read() {
    let folder =
        Folder::with(&[("good", "a = T"), ("wrong", "a = b"), ("binary", "\0"), ("folder/a", "")]);
    for unread in ["typo", "binary", "folder"] {
        let replies = folder.replies(format!(":load good\n:load {unread}\n:reload"));
        assert_eq!(replies[2]["message"], "loaded `good`: 1 definition", "{unread}");
    }
    assert_eq!(folder.successes(":load good\n:load wrong\n:reload"), [true, false, false]);
}

#[test]
fn undo_in_an_explorer_leaves_earlier_definitions_however_a_file_is_read() {
    for opener in [":prove a -o a", ":step not T", ":machine T", ":transform T", ":derive T"] {
        let source = format!("kept = T\n{opener}\nlater = T\n:undo 5\n:undo\n:done\nkept\n");
        let folder = Folder::with(&[("a.dlal", &source)]);
        assert_eq!(folder.successes(&source), [true, true, true, true, false, true, true]);
        let errors = folder.run(&["check", "a.dlal"]).stderr;
        assert!(errors.contains("`:back`") && !errors.contains("unknown name"), "{errors}");
    }
}

#[test]
fn a_recording_stops_when_its_file_is_replaced() {
    let folder = Folder::empty();
    let run = folder.feed(&[], ":record a\nb = T\n:save force=yes a\nb");
    assert!(run.stderr.contains("the recording has stopped"), "{}", run.stderr);
    assert!(folder.read("a").ends_with("\nb = T\n"));
}

/// Asserts that blessing `old` gives `new`, when both are saved in this form.
#[track_caller]
fn assert_blessed(old: &str, new: &str, form: fn(&str) -> Vec<u8>) {
    let folder = Folder::empty();
    folder.write("a.md", form(old));
    let run = folder.run(&["replay", "--bless", "a.md"]);
    assert_eq!(fs::read(folder.path().join("a.md")).unwrap(), form(new), "{}", run.stderr);
    folder.assert_replays("a.md");
}

#[test]
fn bless_keeps_every_byte_outside_the_outputs_that_differ() {
    let page = "one\u{c}two\u{2028}café\u{85}\x1b[1mbold\x1b[0m  \r\nUnix\nMac\r\r\n\n\
        ```dlal-session\n\x1b[32mdlal>\x1b[0m T\n\x1b[1mT\x1b[0m : Bool \n\
        dlal> no = not\r\n-- Why.\r\nOUTPUT\r\n\n-- Last.\n```\nno line end";
    let (old, new) = (page.replace("OUTPUT", "a\n\nb"), page.replace("OUTPUT", "no : Bool ⊸ Bool"));
    assert_blessed(&old, &new, |text| text.into());
    assert_blessed(&old, &new, |text| format!("\u{feff}{text}\u{1a}").into());
    assert_blessed(&old, &new, |text| [b"\xe9\n", text.as_bytes()].concat());
    assert_blessed(&old, &new, |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect());
    assert_blessed(&old, &new, |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect());
}

#[test]
fn bless_keeps_an_old_encoding_or_refuses() {
    let latin = |text: &str| text.chars().map(|c| c as u8).collect();
    let page = |session| format!("é é é é é é\n```dlal-session\n{session}\n```\n");
    assert_blessed(&page("dlal> mult 2 3"), &page("dlal> mult 2 3\n6 : §N"), latin);

    let (folder, old) = (Folder::empty(), latin(&page("dlal> no = not")));
    folder.write("a.md", &old);
    assert!(folder.run(&["replay", "--bless", "a.md"]).stderr.contains("its encoding"));
    assert_eq!(fs::read(folder.path().join("a.md")).unwrap(), old);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;
    use crate::common::binary;

    const WRITERS: [&str; 3] = [":save", ":record", ":export text"];

    #[test]
    fn an_edit_from_outside_stops_each_command_after_each_other() {
        for (first, second) in WRITERS.into_iter().flat_map(|it| WRITERS.map(|next| (it, next))) {
            let folder = Folder::empty();
            let items = format!(":step T\n{first} k\n:edit k\n{second} k");
            let mut command = binary(folder.path());
            command.env("VISUAL", "echo '-- precious' >>").args(["-e", &items]);
            let errors = String::from_utf8(command.output().unwrap().stderr).unwrap();
            assert!(errors.contains("has changed since"), "{first}, {second}: {errors}");
            assert!(folder.read("k").contains("-- precious"), "{first}, {second}");
        }
    }

    #[test]
    fn links_modes_and_owners_stay() {
        for writer in WRITERS {
            let folder = Folder::with(&[("target", "old"), ("twin", &"old".repeat(999))]);
            let path = |name| folder.path().join(name);
            let access = || path("target").metadata().map(|it| (it.mode(), it.uid(), it.gid()));
            fs::set_permissions(path("target"), fs::Permissions::from_mode(0o640)).unwrap();
            // Only root may give a file away.
            let _ = chown(path("target"), Some(4321), Some(4321));
            symlink("target", path("soft")).unwrap();
            symlink("absent", path("dangling")).unwrap();
            fs::hard_link(path("twin"), path("hard")).unwrap();
            let before = access().unwrap();
            for (link, file) in [("soft", "target"), ("dangling", "absent"), ("hard", "twin")] {
                folder.replies(format!("new = T\n:step new\n{writer} force=yes {link}"));
                let text = folder.read(file);
                assert!(!text.is_empty() && !text.contains("oldold") && text != "old", "{link}");
                assert_eq!(folder.read(link), text, "{writer} {link}");
            }
            assert_eq!(access().unwrap(), before);
        }
    }

    #[test]
    fn a_descriptor_is_written_through() {
        for writer in WRITERS {
            for (number, redirection) in [(1, ">>log"), (1, ">log"), (2, "2>>log"), (3, "3>>log")] {
                let folder = Folder::with(&[("log", "old\n")]);
                symlink(format!("/dev/fd/{number}"), folder.path().join("link")).unwrap();
                let script = format!(
                    "{{ echo before >&{number}; \"$0\" -e ':step T' -e '{writer} force=yes link' \
                     -e 4321; }} {redirection}; echo after >>log"
                );
                assert_eq!(folder.shell(&script).output().unwrap().stderr, b"");
                let log = folder.read("log");
                assert_eq!(log.starts_with("old\nbefore\n"), redirection.contains(">>"), "{log}");
                assert!(log.contains("before\n") && !log.ends_with("before\nafter\n"), "{log}");
                assert!(number != 1 || log.contains("\n4321 : N\n"), "{log}");
            }
        }
    }
}
