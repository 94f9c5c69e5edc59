//! No wrong value, and no check that passes over a claim.

use serde_json::Value;

use crate::common::{ask, ok, session};
use crate::folder::Folder;

#[test]
fn a_boolean_that_a_dead_branch_names_keeps_its_value() {
    let programs = [
        "let a = not F; c = and F a in a || c || c",
        r"any (\x. let a = not x; c = and F a in if x then not (c || c) else a)",
        r"all (\x. let a = not x; c = and F a in if x then not (c || c) else a)",
    ];
    let mut session = session();
    for program in programs {
        assert_eq!(ok(&mut session, program)["value"], "T", "{program}");
        assert_eq!(ok(&mut session, &format!(":eval {program}"))["term"], "T", "{program}");
    }
}

#[test]
fn every_name_of_the_prelude_has_a_value_that_fits_its_type() {
    let mut session = session();
    for module in ["maybe", "arith", "sort", "completeness"] {
        ok(&mut session, &format!("import {module}"));
    }
    let environment = ok(&mut session, ":env");
    let definitions = environment["definitions"].as_array().unwrap().iter();
    let terms: Vec<_> = definitions.filter(|it| it["kind"] != "alias").collect();
    assert!(terms.len() > 100);
    for term in terms {
        ok(&mut session, term["name"].as_str().unwrap());
    }
}

/// The line of each error that `dlal check` reports.
fn errors(text: &str) -> Vec<u64> {
    let run = Folder::with(&[("a.dlal", text)]).run(&["--json", "check", "a.dlal"]);
    let replies = run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let lines: Vec<_> = replies.filter_map(|reply| reply["error"]["line"].as_u64()).collect();
    assert_eq!(run.status, i32::from(!lines.is_empty()), "{text}");
    lines
}

#[test]
fn a_signature_that_another_displaces_is_reported() {
    let text = "f : N\nf : Bool\nf = T";
    assert_eq!(errors(text), [1]);
    assert_eq!(errors("f : N\ng = 1\n:time f : Bool\nf : W\nf = \"\""), [1, 3]);
    assert!(errors("f : N\nf :: N\nf = 1\nf : Bool\nf = T").is_empty());

    // Such a file used to load, so it still does.
    let folder = Folder::with(&[("a.dlal", text), ("b.dlal", "import \"a.dlal\"")]);
    assert_eq!(folder.run(&["check", "b.dlal"]).status, 1);
    for run in [folder.run(&["run", "a.dlal"]), folder.run(&["a.dlal", "-e", "not f"])] {
        assert!(run.status == 0 && run.stderr.contains("`f` has two signatures"), "{}", run.stderr);
    }
}

#[test]
fn a_variable_has_one_written_type() {
    let mut session = session();
    for twice in [r"\(x : N) : A. x", r"\((x : N) : A). x", "let (x : N) : A = 1 in x"] {
        ok(&mut session, &twice.replace('A', "N"));
        assert_eq!(ask(&mut session, &twice.replace('A', "Bool"))["error"]["kind"], "scope");
    }
    assert_eq!(ok(&mut session, r":type \(x : N) y : Bool. y")["type"], "N -o Bool -o Bool");
}

#[test]
fn an_error_is_reported_unless_it_comes_of_a_failed_name() {
    let failures = "bad = nope\ntype Bad = Worse Nope | Worst\n";
    let independent = [
        r"f := \bad. succ T",
        "bad := succ T",
        "f := let bad = 1 in not bad",
        "f := succ nope bad",
        "f (x : bad) := succ T",
        "f Bad := succ T",
        "f Worst = succ T",
        "f = Worst (succ T)",
        "f : Nope := bad",
        "f x = case x of 0 -> bad",
        ":ty bad (succ T)",
        ":coerce \\bad. succ T",
        ":let f = \\bad. nope",
        ":load bad.dlal",
        ":restore bad",
        ":set bad 1",
        "import bad",
        ":prove \\bad. nope : N",
    ];
    for item in independent {
        assert_eq!(errors(&format!("{failures}{item}")), [1, 2, 3], "{item}");
    }
    let echoes = [
        "f := succ bad",
        ":let f = bad",
        "f (x : Bad) = x",
        "type Pair = Bad * Bad",
        "f x = case x of Worse _ -> T | Worst -> F",
        ":prove Bad\n:intro\n:qed",
        ":prove N\n:refine succ bad\n:qed one\nsucc one",
    ];
    for items in echoes {
        assert_eq!(errors(&format!("{failures}{items}")), [1, 2], "{items}");
    }
    let bound = ":prove N -o Bool\n:intro bad\n:exact bad\n:exact T\n:qed";
    assert_eq!(errors(&format!("{failures}{bound}")), [1, 2, 5]);
}

#[test]
fn a_transcript_fails_on_a_change_past_its_cut() {
    let (letters, booleans) = ("01".repeat(1500), "Bool -o ".repeat(40));
    let names: String = (0..45).map(|k| format!("d{k} = T\n")).collect();
    // A file in which `#` is 0 and then 1, and an item that shows the difference only past a cut.
    let cases = [
        (format!("t = \"{letters}#\""), "t".to_owned()),
        (format!("type A = {booleans}$^#W\nt = \\(x : A). x\ntype A = N"), ":step t".to_owned()),
        (names + "t : $^#Bool = T", ":diff c".to_owned()),
    ];
    for (file, item) in cases {
        let folder = Folder::with(&[("t.dlal", &file.replace('#', "0"))]);
        folder.feed(&[], format!(":record a.transcript\n:checkpoint c\n:load t.dlal\n{item}"));
        folder.assert_replays("a.transcript");
        let recorded = folder.read("a.transcript");
        let (older, _) = recorded.split_once("digest of").unwrap();
        folder.write("older.transcript", older);

        folder.write("t.dlal", file.replace('#', "1"));
        assert_eq!(folder.run(&["replay", "a.transcript"]).status, 1, "{item}");
        let run = folder.run(&["replay", "--exact", "older.transcript"]);
        assert!(run.stdout.ends_with("ok, 1 output compared only up to a cut\n"), "{}", run.stdout);
        folder.run(&["replay", "--bless", "older.transcript"]);
        assert!(folder.read("older.transcript").contains("digest of"));
    }
}
