//! What each release wrote, and what was written against it, still works.

#[rustfmt::skip]
#[path = "../releases/1/program.rs"]
mod first_program;
#[rustfmt::skip]
#[path = "../releases/2/program.rs"]
mod second_program;

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::common::{self, ROOT, dlal, ok, session};

/// The fields of a reply that are words for people.
const WORDING: [&str; 4] = ["message", "notes", "text", "warnings"];

const RELEASES: [u32; 2] = [1, 2];

fn folder(release: u32) -> PathBuf {
    Path::new(ROOT).join(format!("tests/releases/{release}"))
}

fn read(release: u32, name: &str) -> String {
    common::read(folder(release).join(name))
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Whether `new` has every field of `old`, and `is_same` holds of their values.
fn has_fields(old: &Value, new: &Value, is_same: fn(&str, &Value, &Value) -> bool) -> bool {
    let mut fields = old.as_object().unwrap().iter();
    fields.all(|(name, old)| new.get(name).is_some_and(|new| is_same(name, old, new)))
}

/// Fields may be added, words may change, and of an error only the kind is promised.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(_), _) => has_fields(old, new, |name, old, new| match name {
            "error" | "conflict" => {
                has_fields(old, new, |name, old, new| name != "kind" || old == new)
            }
            _ => WORDING.contains(&name) || is_kept(old, new),
        }),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn replies_keep_their_fields_and_each_subcommand_its_status() {
    let calls = [
        (1, "replies.jsonl", "run script.dlal", 1),
        (1, "verify.jsonl", "verify proof.json", 0),
        (1, "qbf.jsonl", "qbf formula.qdimacs", 10),
        (1, "tm.jsonl", "tm machine.txt 11 10", 0),
        (1, "replay.jsonl", "replay wrong.txt", 1),
        (2, "replies.jsonl", "run script.dlal", 1),
        (2, "check.jsonl", "check checked.dlal", 1),
        (2, "verify.jsonl", "verify proof.json", 0),
        (2, "qbf.jsonl", "qbf --limit nodes=100000 formula.qdimacs", 20),
        (2, "tm.jsonl", "tm machine.jff abab abba", 0),
        (2, "replay.jsonl", "replay wrong.txt", 1),
    ];
    for (release, name, call, status) in calls {
        let arguments: Vec<_> = ["--json"].into_iter().chain(call.split(' ')).collect();
        let (replies, run) = (read(release, name), dlal(folder(release), &arguments));
        assert_eq!(run.status, status, "{release}/{name}");
        assert_eq!(run.stdout.lines().count(), replies.lines().count(), "{release}/{name}");
        for (old, new) in replies.lines().zip(run.stdout.lines()) {
            assert!(is_kept(&json(old), &json(new)), "{release}/{name}:\nwas {old}\nis  {new}");
        }
    }
}

#[test]
fn transcripts_replay() {
    // A wrong result that is corrected is no break.
    let wrongly_refused = [r"id : forall a. a -> a = \x. x"];
    // Nor is text that was refused, and has come to mean something.
    let operators = ["1 + 2", "1 == 1"];
    for (release, count, corrected) in [(1, 8, &wrongly_refused[..]), (2, 16, &operators)] {
        let run = dlal(folder(release), &["--json", "replay", "."]);
        let reports: Vec<_> = run.stdout.lines().map(json).collect();
        assert_eq!(reports.len(), count, "{}", run.stderr);
        let mismatches = reports.iter().flat_map(|it| it["mismatches"].as_array().unwrap());
        let changed: Vec<_> = mismatches.map(|it| it["input"].as_str().unwrap()).collect();
        assert_eq!(changed, corrected, "{}", run.stdout);
    }
}

#[test]
fn a_saved_file_loads_whole() {
    let first = "double iszero poly Pair dup data case iterate it both";
    let second = "Tree Leaf Node Colour Red Green Blue flatten is_red twice both count sq rec dup";
    let files = [
        (1, first, "iterate case succ (length it)", "5"),
        (2, second, "fst (dup (sq count))", "17"),
    ];
    for (release, names, program, value) in files {
        let mut session = session().with_files(folder(release));
        assert_eq!(ok(&mut session, ":load saved.dlal").get("warnings"), None);
        let environment = ok(&mut session, ":env");
        let definitions = environment["definitions"].as_array().unwrap().iter();
        let own: Vec<_> =
            definitions.filter(|it| it["module"].is_null()).map(|it| &it["name"]).collect();
        assert_eq!(own, names.split(' ').collect::<Vec<_>>());
        assert_eq!(ok(&mut session, program)["value"], value);
    }
}

#[test]
fn the_prelude_keeps_each_name_with_its_type() {
    for release in RELEASES {
        let mut session = session();
        for old in json(&read(release, "prelude.json"))["definitions"].as_array().unwrap() {
            let [name, module] = ["name", "module"].map(|field| old[field].as_str().unwrap());
            ok(&mut session, &format!("import {module}"));
            let new = ok(&mut session, &format!(":info {name}"));
            assert!(is_kept(old, &new), "was {old}\nis  {new}");
        }
    }
}

#[test]
fn each_prefix_names_the_command_that_it_named() {
    let mut session = session();
    for line in RELEASES.map(|release| read(release, "commands.txt")).concat().lines() {
        let spellings: Vec<_> = line.split(' ').collect();
        for spelling in &spellings {
            let page = ok(&mut session, &format!(":help {spelling}"));
            let command = page["text"].as_str().unwrap().split_whitespace().next();
            assert_eq!(command, Some(spellings[0]), "{spelling}");
        }
    }
}

#[test]
#[cfg(unix)]
fn history_is_recalled() {
    use crate::folder::Folder;
    use crate::terminal::Terminal;

    // Up would stop at each line of an entry.
    const CTRL_P: &str = "\x10";
    let newest_first = [r#"T ⊗ "01" :"#, "123 : N", "11 : N", "42 : §N"];
    for (answer, age) in newest_first.into_iter().zip(1..) {
        let home = Folder::with(&[(".local/state/dlal/history", &read(1, "history"))]);
        let before = Terminal::open(&home).expect(&format!("{}\r", CTRL_P.repeat(age)), answer);
        assert!(!before.contains("error"), "{before}");
    }
}

#[test]
fn a_program_against_the_library_runs() {
    first_program::run(&folder(1));
    second_program::run(&folder(2));
}
