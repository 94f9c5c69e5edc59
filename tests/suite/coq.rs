//! `:export coq`, as far as that needs no Coq. `theory/check-exports` has Coq read what it writes.

use crate::common::{ask, ok, session};

fn exported(script: &[&str]) -> String {
    let mut session = session();
    script.iter().for_each(|item| _ = ok(&mut session, item));
    ok(&mut session, ":export coq")["text"].as_str().unwrap().to_owned()
}

#[test]
fn a_lemma_is_proved_once_and_before_its_use() {
    let file = exported(&[":derive not (not T)"]);
    for name in [" typing1_not", " sequential_typing1_not"] {
        let places: Vec<_> = file.match_indices(name).map(|(at, _)| &file[at - 5..at]).collect();
        assert_eq!(places, ["Lemma", "lemma", "lemma"]);
    }
}

#[test]
fn only_a_program_gets_a_time_bound() {
    for (judgement, is_bounded) in
        [("2 not T", true), ("T", false), ("not", false), ("; x : Bool |- not x", false)]
    {
        let file = exported(&[&format!(":derive {judgement}")]);
        assert_eq!(file.contains("Theorem time_bound"), is_bounded, "{judgement}");
    }
}

#[test]
fn no_name_or_comment_of_the_user_is_read_as_coq() {
    let file = exported(&["-- *) Axiom\nQed'é = T", "Var = Qed'é", ":derive Var -- *) Axiom"]);
    assert!(file.contains("Definition term1_Qed := T.") && !file.contains("Axiom"), "{file}");
}

#[test]
fn what_coq_could_not_check_is_refused() {
    for (opener, kind) in
        [(":prove Bool", "usage"), (":derive even 4000000000", "limit"), (":step T", "usage")]
    {
        let mut session = session();
        ok(&mut session, opener);
        assert_eq!(ask(&mut session, ":export coq")["error"]["kind"], kind, "{opener}");
    }
}

#[test]
fn a_program_that_has_a_sequential_derivation_gets_that_bound_too() {
    for (judgement, is_sequential) in
        [("2 not T", true), ("equal 2 2", true), ("all_words 2 parity", false), ("equal", false)]
    {
        let file = exported(&[&format!(":derive {judgement}")]);
        assert_eq!(file.contains("Theorem sequential_time"), is_sequential, "{judgement}");
    }
}
