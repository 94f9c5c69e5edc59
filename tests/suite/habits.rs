//! What a newcomer types out of habit either works, or is shown the way to write it.

use std::fs;
use std::path::Path;
#[cfg(unix)]
use std::process::Stdio;

use serde_json::Value;

use crate::common::{ROOT, ask, ok, session};
#[cfg(unix)]
use crate::common::{Run, binary};
use crate::folder::Folder;

fn names(reply: &Value) -> Vec<&str> {
    reply["definitions"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect()
}

#[test]
fn a_command_without_its_colon_is_spelled_out() {
    let cases = [
        ("help", ":help"),
        ("help levels", ":help levels"),
        ("exit", ":quit"),
        ("quit()", ":quit"),
        ("intro n", ":intro n"),
        ("intros m n.", ":intro m n"),
        ("Qed.", ":qed"),
        ("type succ", ":type succ"),
        ("load mine.dlal", ":load mine.dlal"),
    ];
    let mut session = session();
    ok(&mut session, ":prove N -o N");
    for (item, command) in cases {
        let help = ask(&mut session, item)["error"]["help"].to_string();
        assert!(help.contains(&format!("`{command}`")), "{item}: {help}");
    }
}

#[test]
fn other_errors_get_no_such_advice() {
    let mut session = session();
    ok(&mut session, "help = succ");
    assert_eq!(ok(&mut session, "help 1")["value"], "2");
    for item in ["help nope", "n", "step x = nope", "step : N -o )", "type A = )", "quit smoking"] {
        let reply = ask(&mut session, item);
        assert_eq!(reply["ok"], false, "{item}");
        assert!(!reply.to_string().contains("with a colon"), "{reply}");
    }
}

#[test]
fn other_spellings_do_the_same() {
    let pairs = [
        (":?", ":help"),
        (":? levels", ":help levels"),
        (":exit", ":quit"),
        (":i succ", ":info succ"),
        (":doc succ", ":info succ"),
        (":import nat", "import nat"),
        (":import arith", "import arith"),
        (":import mine.dlal", r#"import "mine.dlal""#),
        (r#":import "nat""#, r#"import "nat""#),
    ];
    let folder = Folder::with(&[("mine.dlal", "one = 1\n:type nope"), ("nat", "two = 2")]);
    for (habit, own) in pairs {
        let [habit, own] = [habit, own].map(|it| ok(&mut session().with_files(folder.path()), it));
        assert_eq!(habit, own);
    }
}

#[test]
fn an_indented_open_type_is_no_call_for_help() {
    assert_eq!(ok(&mut session(), "one\n  :? = 1")["type"], "N");
}

#[test]
fn each_built_in_word_has_a_page_whose_example_works() {
    let pages = fs::read_to_string(Path::new(ROOT).join("src/session/help/words.txt")).unwrap();
    for page in pages["== ".len()..].split("\n== ") {
        let lines: Vec<_> = page.lines().collect();
        for word in lines[0].split(' ') {
            let text = ok(&mut session(), &format!(":info {word}"))["text"].clone();
            assert!(text.as_str().unwrap().starts_with(&lines[1]["# ".len()..]), "{word}: {text}");
        }
        for example in lines.iter().filter_map(|line| line.strip_prefix("    ")) {
            ok(&mut session(), example);
        }
    }
    let mut session = session();
    assert_eq!(ok(&mut session, ":help Bool"), ok(&mut session, ":info Bool"));
    ok(&mut session, "case = 1");
    assert_eq!(ok(&mut session, ":info case")["type"], "N");
}

#[test]
fn browsing_lists_a_module_and_defines_nothing() {
    let mut session = session();
    ok(&mut session, "concat = T");
    let list = ok(&mut session, ":browse list");
    let concat = list["definitions"].as_array().unwrap().iter().find(|it| it["name"] == "concat");
    assert_eq!(concat.unwrap()["type"], "forall a. List a -o List a -o List a");
    assert!(!names(&list).contains(&"not") && list["notes"].is_null());

    let sort = ok(&mut session, ":browse sort");
    assert!(names(&sort).contains(&"sort") && sort["notes"].to_string().contains("import sort"));
    assert_eq!(ask(&mut session, "sort")["error"]["kind"], "scope");
    assert_eq!(names(&ok(&mut session, ":browse")), ["concat"]);
}

/// The replies to some items, and the run, when `EDITOR` is `editor`.
#[cfg(unix)]
fn with_editor(folder: &Folder, editor: &str, arguments: &[&str]) -> (Vec<Value>, Run) {
    let mut command = binary(folder.path());
    command.env_remove("VISUAL").env("EDITOR", editor).stdin(Stdio::null());
    let run = Run::from(command.arg("--json").args(arguments).output().unwrap());
    (run.stdout.lines().map(|line| line.parse().unwrap()).collect(), run)
}

#[test]
#[cfg(unix)]
fn editing_reloads_the_last_file_even_if_it_failed() {
    for before in ["old = 1", "old = nope"] {
        let folder = Folder::with(&[("a $b; c.dlal", before), ("new text", "new = 2")]);
        let items = ["-e", ":load a $b; c.dlal", "-e", ":edit", "-e", ":browse"];
        let (replies, run) = with_editor(&folder, "echo noise; cp 'new text'", &items);
        assert_eq!(replies.len(), 3, "{}", run.stderr);
        assert_eq!(names(&replies[2]), ["new"]);
    }
}

#[test]
#[cfg(unix)]
fn an_edit_is_recorded_as_its_load() {
    let folder = Folder::with(&[("text", "new = 2")]);
    with_editor(&folder, "cp text", &["-e", ":record log", "-e", ":edit a.dlal", "-e", "new"]);
    assert!(folder.read("log").starts_with("dlal> :load a.dlal\n"), "{}", folder.read("log"));
    folder.assert_replays("log");
}

#[test]
#[cfg(unix)]
fn an_editor_that_fails_loads_nothing() {
    let folder = Folder::with(&[("a.dlal", "one = 1")]);
    for editor in ["false", ""] {
        let (replies, _) = with_editor(&folder, editor, &["-e", ":edit a.dlal", "-e", "one"]);
        assert_eq!([0, 1].map(|at| &replies[at]["error"]["kind"]), ["io", "scope"]);
    }
}

#[test]
#[cfg(unix)]
fn no_file_starts_an_editor() {
    let folder = Folder::with(&[("a.dlal", ":edit made"), ("a.transcript", "dlal> :edit made\n")]);
    for arguments in [&["run", "a.dlal"], &["-e", ":load a.dlal"], &["replay", "a.transcript"]] {
        let (_, run) = with_editor(&folder, "touch", arguments);
        assert!(run.stdout.contains("only at the prompt"), "{}", run.stdout);
    }
    assert_eq!(ask(&mut session(), ":edit made")["error"]["kind"], "usage");
    assert!(!folder.path().join("made").exists());
}
