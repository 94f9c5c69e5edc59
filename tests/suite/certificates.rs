//! `dlal verify` on certificates that are right, malformed and forged.

use serde_json::{Value, json};

use crate::common::{Run, dlal, ok, session};

fn exported(moves: &[&str]) -> Value {
    let mut session = session();
    moves.iter().for_each(|item| drop(ok(&mut session, item)));
    serde_json::from_str(ok(&mut session, ":export json")["text"].as_str().unwrap()).unwrap()
}

fn verify(certificate: impl ToString) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("c.json"), certificate.to_string()).unwrap();
    dlal(&folder, &["--json", "verify", "c.json"])
}

#[track_caller]
fn refused(certificate: impl ToString, cause: &str) {
    let run = verify(certificate);
    assert!(run.status == 1 && run.stdout.contains(cause), "{}", run.stdout);
}

#[test]
fn one_of_format_1_is_read() {
    let manual = include_str!("../../docs/derivations.md");
    let example = manual.split("```json").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(verify(example).status, 0);
}

#[test]
fn lemmas_get_names_that_nothing_else_has() {
    let certificate =
        exported(&["a = T", "b = not a", "a = F", r":derive not : a; |- \b1 a. and b a"]);
    let names: Vec<_> =
        certificate["lemmas"].as_array().unwrap().iter().map(|it| &it["name"]).collect();
    assert_eq!(names, ["and", "not1", "a1", "b"]);
    assert_eq!(verify(certificate).status, 0);
}

#[test]
fn each_node_of_a_derivation_has_a_certificate_of_its_own() {
    for (moves, nodes) in [(&[":derive succ"][..], 17), (&[":derive not T", ":go 1 1"], 6)] {
        let mut session = session();
        moves.iter().for_each(|item| drop(ok(&mut session, item)));
        for _ in 0..nodes {
            let node = ok(&mut session, ":next");
            let text = ok(&mut session, ":export here=yes json")["text"].take();
            let certificate: Value = serde_json::from_str(text.as_str().unwrap()).unwrap();
            assert_eq!(certificate["derivation"]["rule"], node["rule"]);
            assert_eq!(verify(&certificate).status, 0, "{certificate}");
        }
    }
}

#[test]
fn a_forgery_is_named_by_its_node_and_its_rule() {
    let genuine = exported(&[":derive 2"]);
    let forged = |pointer: &str, value: Value| {
        let mut certificate = genuine.clone();
        *certificate.pointer_mut(&format!("/derivation{pointer}")).unwrap() = value;
        certificate
    };
    refused(
        forged("/type", json!("W")),
        "the root of the derivation is not an instance of (forall i)",
    );
    let at_cntr = "node 1.1 of the derivation is not an instance of";
    refused(
        forged("/premises/0/premises/0/term", json!(r"\x. f x")),
        &format!("{at_cntr} (cntr): the rule gives the term"),
    );
    refused(forged("/premises/0/premises/0/rule", json!("magic")), &format!("{at_cntr} (magic)"));
    refused(
        forged("/premises/0/premises/0/premises", json!([])),
        &format!("{at_cntr} (cntr): it has 0 premises"),
    );
    refused(forged("/premises/0/premises/0/type", json!("a -> a")), "has a `->`");
    refused(forged("/premises/0/bang", json!(7)), "derivation.premises[0].bang");
}

#[test]
fn an_unfinished_proof_proves_nothing() {
    refused(exported(&[":prove a -o $a", ":intro x"]), "(open)");
}

#[test]
fn what_is_no_certificate_says_so() {
    refused("", "not a certificate");
    refused(json!({"format": 1, "lemmas": []}), "missing field `derivation`");
    refused(json!({"format": 2}), "format 1, not 2");
    refused(
        format!(r#"{{"format": 1, "x": {}{}}}"#, "[".repeat(900_000), "]".repeat(900_000)),
        "nesting",
    );
}
