//! What the first release wrote, and what was written against it, still works.

#[rustfmt::skip]
#[path = "../releases/1/program.rs"]
mod program;

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::common::{self, ROOT, dlal, ok, session};

/// The fields of a reply that are words for people.
const WORDING: [&str; 3] = ["message", "text", "warnings"];

fn release() -> PathBuf {
    Path::new(ROOT).join("tests/releases/1")
}

fn read(name: &str) -> String {
    common::read(release().join(name))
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
            "error" => has_fields(old, new, |name, old, new| name != "kind" || old == new),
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
    let calls: [(&str, &[&str], i32); 5] = [
        ("replies.jsonl", &["run", "script.dlal"], 1),
        ("verify.jsonl", &["verify", "proof.json"], 0),
        ("qbf.jsonl", &["qbf", "formula.qdimacs"], 10),
        ("tm.jsonl", &["tm", "machine.txt", "11", "10"], 0),
        ("replay.jsonl", &["replay", "wrong.txt"], 1),
    ];
    for (name, arguments, status) in calls {
        let (replies, run) = (read(name), dlal(release(), &[&["--json"], arguments].concat()));
        assert_eq!(run.status, status, "{name}");
        assert_eq!(run.stdout.lines().count(), replies.lines().count(), "{name}");
        for (old, new) in replies.lines().zip(run.stdout.lines()) {
            assert!(is_kept(&json(old), &json(new)), "{name}:\nwas {old}\nis  {new}");
        }
    }
}

/// A wrong result that is corrected is no break.
const WRONGLY_REFUSED: [&str; 1] = [r"id : forall a. a -> a = \x. x"];

#[test]
fn transcripts_replay() {
    let run = dlal(release(), &["--json", "replay", "session.transcript", "transcripts"]);
    let reports: Vec<_> = run.stdout.lines().map(json).collect();
    assert_eq!(reports.len(), 8, "{}", run.stderr);
    let mismatches = reports.iter().flat_map(|report| report["mismatches"].as_array().unwrap());
    let changed: Vec<_> = mismatches.map(|mismatch| &mismatch["input"]).collect();
    assert_eq!(changed, WRONGLY_REFUSED, "{}", run.stdout);
}

#[test]
fn a_saved_file_loads_whole() {
    let mut session = session().with_files(release());
    assert_eq!(ok(&mut session, ":load saved.dlal").get("warnings"), None);
    let environment = ok(&mut session, ":env");
    let definitions = environment["definitions"].as_array().unwrap().iter();
    let own: Vec<_> =
        definitions.filter(|it| it["module"].is_null()).map(|it| &it["name"]).collect();
    let saved = "double iszero poly Pair dup data case iterate it both";
    assert_eq!(own, saved.split(' ').collect::<Vec<_>>());
    assert_eq!(ok(&mut session, "iterate case succ (length it)")["value"], "5");
}

#[test]
fn the_prelude_keeps_each_name_with_its_type() {
    let mut session = session();
    ok(&mut session, "import completeness");
    for old in json(&read("prelude.json"))["definitions"].as_array().unwrap() {
        let new = ok(&mut session, &format!(":info {}", old["name"].as_str().unwrap()));
        assert!(is_kept(old, &new), "was {old}\nis  {new}");
    }
}

#[test]
fn each_prefix_names_the_command_that_it_named() {
    let mut session = session();
    for line in read("commands.txt").lines() {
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
        let home = Folder::with(&[(".local/state/dlal/history", &read("history"))]);
        let before = Terminal::open(&home).expect(&format!("{}\r", CTRL_P.repeat(age)), answer);
        assert!(!before.contains("error"), "{before}");
    }
}

#[test]
fn a_program_against_the_library_runs() {
    program::run(&release());
}
