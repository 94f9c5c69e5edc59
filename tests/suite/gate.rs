//! Nothing passes unless it was proved.

use serde_json::json;

use crate::common::{ask, ok, session};
use crate::folder::Folder;

const STARRED: &str = r"(\f z y. if y then f z else (\w. f w) z : (a -o $b) -o a -o $(Bool -o b))";

#[test]
fn check_fails_on_what_is_left_unproved() {
    let unproved = [
        ":prove forall a. a",
        ":prove forall a. a\n:done",
        ":prove Bool\n:exact T",
        ":prove forall a. a\n:prove Bool\n:exact T\n:qed",
        ":time :prove forall a. a",
        ":check ?h : forall a. a",
        "(?h : forall a. a)",
        "bad : forall a. a\nbad = ?h",
    ];
    for text in unproved {
        let folder = Folder::with(&[("a.dlal", text), ("loads.dlal", ":load a.dlal")]);
        for file in ["a.dlal", "loads.dlal"] {
            let run = folder.run(&["check", file]);
            assert!(
                run.status == 1 && run.stdout.ends_with(", 1 error\n"),
                "{text}: {}",
                run.stdout
            );
            assert_eq!(folder.run(&["run", file]).status, 0, "{text}");
        }
    }
}

#[test]
fn check_fails_on_what_an_import_leaves_unproved() {
    for text in [":prove forall a. a", "bad = ?h"] {
        let folder = Folder::with(&[("a.dlal", text), ("b.dlal", "import \"a.dlal\"")]);
        assert_eq!(folder.run(&["check", "b.dlal"]).status, 1, "{text}");
    }
}

#[test]
fn check_passes_a_question_and_a_finished_proof() {
    let text = ":type not ?b\n:prove Bool\n:step T\n:done\n:exact T\n:qed";
    assert_eq!(Folder::with(&[("a.dlal", text)]).run(&["check", "a.dlal"]).status, 0);
}

#[test]
fn a_name_does_not_hide_the_starred_rule() {
    let mut session = session();
    for item in [&format!("s = {STARRED}"), "t = s", ":type T * t", ":derive T * t"] {
        assert_eq!(ok(&mut session, item)["starred"], true, "{item}");
    }
}

#[test]
fn qed_compares_the_marks_that_were_claimed() {
    for (depth, holds) in [(0, true), (3, false)] {
        let mut session = session();
        for item in [&format!(r":prove \^{depth} x. x : a -o a"), ":intro", ":rule id"] {
            ok(&mut session, item);
        }
        assert_eq!(ask(&mut session, ":qed")["ok"], holds);
    }
}

#[test]
fn a_certificate_says_nothing_that_no_rule_checks() {
    let node = |rule, linear, term: &str, ty, premises| json!({"rule": rule, "bang": [], "linear": linear, "term": term, "type": ty, "premises": premises});
    let status = |term| {
        let body = node("id", json!([["x", "a"]]), "x", "a", json!([]));
        let root = node("-o i", json!([]), term, "a -o a", json!([body]));
        let certificate = json!({"format": 1, "lemmas": [], "derivation": root});
        Folder::with(&[("c.json", &certificate.to_string())]).run(&["verify", "c.json"]).status
    };
    assert_eq!(status(r"\x. x"), 0);
    for term in [r"(\x. x : forall a. a)", r"\(x : N). x", r"\x. x [N]", r"\^7 x. x", r"\x. ?x"] {
        assert_eq!(status(term), 1, "{term}");
    }
}
