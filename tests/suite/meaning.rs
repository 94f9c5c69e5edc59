//! What `dlal replay` takes for a change, and what for other words.

use serde_json::Value;

use crate::folder::Folder;

const SETUP: &str = "dlal> type Pair a = a * a\ntype Pair a = a ⊗ a\n\
    dlal> big = 4000000000\nbig : N\n";

/// An input, outputs that mean what it gives, and outputs that do not.
#[rustfmt::skip]
const CASES: &[(&str, &[&str], &[&str])] = &[
    ("2 2",
        &["error[duplication]: older\n  words\nnote: and\n  more"],
        &["error[levels]: older", "4 : N", "", "error[duplication]: older\n4 : N",
          "error[duplication]: older\n dlal> 4"]),
    ("not T",
        &["false : Bool", "F : Bool\nnote: a remark\n  of two lines\nhelp: and a hint"],
        &["T : Bool", "F", "F : N", "F : Bool : Bool", "not T : Bool", "F ) : Bool", "",
          "F : Bool  -- depth 1", "error[scope]: no", "warning: w\nF : Bool", "F : Bool\nF : Bool"]),
    ("cons 1 nil",
        &["\\f y.\n  f (\\s z. s z) y\n  : forall r. (N -o r -o r) => $(r -o r)"],
        &["λf y. f 2 y : List N", "λf y. y 1 f : List N", "λc z. c 1 z : §(List N)"]),
    ("1 * 1", &["λk. k 1 1 : N * N"], &["1 ⊗ 1 : N -> N", "1 ⊗ 1 : Pair"]),
    (":check big",
        &["; |- 4000000000 : N  -- holds, at depth 1"],
        &["; ⊢ 3999999999 : N  -- holds, at depth 1", "; ⊢ λf. big : N  -- holds, at depth 1"]),
    (":check x : a; |- \\y. x",
        &["x : a; |- \\z. x : b -o $a\n  -- holds, at depth 1"],
        &["x : a; |- \\x. x : b -o $a  -- holds, at depth 1"]),
    (":check x : Pair N |- x",
        &["; x : N * N |- x : N * N  -- holds, at depth 0"],
        &["x : N * N; |- x : N * N  -- holds, at depth 0", "; x : N |- x : N * N  -- holds, at depth 0",
          "x : N * N  -- holds, at depth 0"]),
    ("id = \\x. x", &["id : forall z. z -o z"], &["di : ∀a. a ⊸ a", "id : a ⊸ a"]),
    (":type 2 not", &["$(Bool -o Bool) -- depth 1"], &["§(Bool ⊸ Bool)  -- depth 2", "§(Bool ⊸ Bool)"]),
    (":type \\(p : Pair N). (?h : N)",
        &["N * N -o N  -- depth 0\n?h : (N)\n  Δ  p : N * N"],
        &["N * N -o N  -- depth 0\n?h : N\n  Γ  p : N * N", "N * N -o N  -- depth 0\n?h : N",
          "N * N -o N  -- depth 0\n?g : N\n  Δ  p : N * N", "N * N -o N  -- depth 0"]),
    (":eval (\\x y. x) y", &["\\z. y"], &["λy. y", "λy1. z"]),
    (":expand \"1\"", &["\"1\"", "λa. 1"], &["\"0\"", "1"]),
    (":strat 1 not",
        &["(\\^0!g. \\^1 y. g y) ! not  -- depth 1"],
        &["(λ⁰!f. λ²x. f x) ! not  -- depth 1", "(λ⁰f. λ¹x. f x) ! not  -- depth 1",
          "(λ⁰!f. λ¹x. f x) (λ¹b. if b then F else T)  -- depth 1", "(λf x. f x) not  -- depth 1"]),
    (":systemf T", &["\\t f. t : forall b. b -> b -> b"], &["λx y. x : ∀a. a ⊸ a ⊸ a", "T : Bool"]),
    ("type Fn a b = a -o b",
        &["type Fn b a = b -o a"],
        &["type Fn b a = a -o b", "type Fn a b c = a -o b", "type Gn a b = a -o b"]),
    (":prove \\x. x : a -o a\n  ... :auto\n  ... :qed same",
        &["goal 1 of 1, at depth 0\n  ⊢  λx. x : a ⊸ a\nclosed a goal\nno goal is left: λx. x\n\
           same : forall b. b -o b  -- proved; depth 0\nsame = \\y. y"],
        &["goal 1 of 1, at depth 0\n  ⊢  λx. x : a ⊸ a\nclosed a goal\nno goal is left: λx. x\n\
           same : forall b. b -o b  -- proved; depth 0\nsame = \\y. T"]),
    (":help", &["Other\nwords."], &["error[usage]: no help", "Words.\nerror[usage]: no help",
          "Words.\n dlal> T\nF : Bool"]),
    (":env", &["bool  not"], &["error[usage]: no list"]),
    (":tutorial", &["1/2  Shorter"], &["error[usage]: no tour"]),
    ("import completeness",
        &["imported `completeness`: 1 definition"],
        &["imported `nat`: 36 definitions", "loaded `completeness`: 36 definitions", "imported"]),
    ("f : N\n  ... T", &["warning: other words\nT : Bool"], &["T : Bool", "error[scope]: f\nT : Bool"]),
    (":size T", &[], &["size |t| = 2, r = 0", "size  |t| = 1, r = 0"]),
];

/// The report on each output, as the answer to its input in a transcript of its own.
fn reports(cases: &[(&str, &str)]) -> Vec<Value> {
    let folder = Folder::empty();
    for (index, (input, output)) in cases.iter().enumerate() {
        folder
            .write(&format!("{index:03}.transcript"), format!("{SETUP}dlal> {input}\n{output}\n"));
    }
    let run = folder.run(&["--json", "replay", "."]);
    assert_eq!(run.stdout.lines().count(), cases.len());
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn other_words_pass() {
    let cases: Vec<_> =
        CASES.iter().flat_map(|(input, same, _)| same.iter().map(|it| (*input, *it))).collect();
    for report in reports(&cases) {
        assert!(report["ok"] == true && report["reworded"] == 1, "{report}");
    }
}

#[test]
fn another_meaning_fails() {
    let cases: Vec<_> =
        CASES.iter().flat_map(|(input, _, other)| other.iter().map(|it| (*input, *it))).collect();
    for (report, case) in reports(&cases).iter().zip(&cases) {
        assert_eq!(report["mismatches"].as_array().map(Vec::len), Some(1), "{case:?}: {report}");
    }
}

#[test]
fn text_that_is_too_much_to_compare_has_changed() {
    let deep = format!("{}T{} : Bool", "(".repeat(200_000), ")".repeat(200_000));
    let cases =
        [("T", &*deep), ("T", "T : ((a^1000)^1000)^1000"), ("T", "99999999999999999999 : N")];
    for report in reports(&cases) {
        assert_eq!(report["mismatches"].as_array().map(Vec::len), Some(1));
    }
}

#[test]
fn rewording_is_counted_and_fails_only_an_exact_replay_until_it_is_blessed() {
    let folder = Folder::with(&[("a", "dlal> not T\nfalse : Bool\ndlal> T\nT : Bool\n")]);
    let calls: [(&[&str], i32, &str); 4] = [
        (&["replay", "a"], 0, "ok, 1 output only reworded"),
        (&["replay", "--exact", "a"], 1, "1 output changed"),
        (&["replay", "--bless", "a"], 0, "1 output rewritten, 1 output only reworded"),
        (&["replay", "--exact", "a"], 0, "ok"),
    ];
    for (arguments, status, result) in calls {
        let run = folder.run(arguments);
        assert_eq!(run.stdout.lines().last(), Some(&*format!("a: 2 inputs, {result}")));
        assert_eq!(run.status, status, "{arguments:?}");
    }
}
