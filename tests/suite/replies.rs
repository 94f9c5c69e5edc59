//! The JSON that scripts rely on, and the limits, through the library.

use serde_json::{Value, json};

use crate::common::{ask, ok, session};

/// Runs the items in one session. Each reply must have the fields that are given for it.
#[track_caller]
fn check(exchanges: &[(&str, Value)]) {
    let mut session = session();
    for (item, fields) in exchanges {
        let reply = ask(&mut session, item);
        let reply = if fields.get("kind").is_some() && reply["ok"] == false {
            &reply["error"]
        } else {
            &reply
        };
        for (name, value) in fields.as_object().unwrap() {
            assert_eq!(&reply[name], value, "`{name}` of {item:.80}: {reply:.300}");
        }
    }
}

fn fails(kind: &str) -> Value {
    json!({"kind": kind})
}

#[test]
fn types() {
    let cases = [
        (r"\x y z. x z (y z)", "($a -o b -o c) -o ($a -o b) -o a => c"),
        ("even (square 3)", "$^3 Bool"),
        (r"\(x : forall a. a -o a). x x", "(forall a. a -o a) => $(forall a. a -o a)"),
        (r"\x. succ (3 (\y. y) x)", "$(N -o N)"),
        (r"fun p => let x * y * z = p in z * x", "a * b * c -o c * a"),
        ("fst [N] [W]", "N * W -o N"),
        ("T ⊗ F : §²Bool²", "$^2 Bool^2"),
    ];
    let mut session = session();
    for (term, ty) in cases {
        assert_eq!(ok(&mut session, &format!(":type {term}"))["type"], ty);
    }
    for judgement in ["a -o $a", "$a -o a", "a => a", "$(a * b) -o $a * $b"] {
        assert_eq!(
            ask(&mut session, &format!(r":check \x. x : {judgement}"))["error"]["kind"],
            "levels"
        );
    }
}

#[test]
fn definitions() {
    check(&[
        (r"id : a -o a = \(x : a). x", json!({"name": "id", "type": "forall a. a -o a"})),
        ("id id 3", json!({"value": "3", "type": "N", "depth": 1})),
        ("two : Bool", json!({"ok": true})),
        ("two = 2", fails("skeleton")),
        ("two = 2", json!({"type": "N"})),
        (":type λx. ¬x", json!({"kind": "syntax", "line": 1, "column": 11})),
        (r"hole = \(b : Bool). not ?h", json!({"type": "Bool -o Bool"})),
        ("hole", fails("scope")),
    ]);
}

#[test]
fn the_papers_figures() {
    check(&[
        (":size 2 not T", json!({"size": 15, "r": 2})),
        (":no not not not", json!({"count": 2})),
        (
            ":strat 2 not T",
            json!({"term": r"(\^0!f. \^1 x. f (f x)) ! (\^1 b. if b then F else T) T", "depth": 1}),
        ),
        (":vect d=3 2 not T", json!({"vect": [1, 2, 0, 0, 1]})),
        (":spine f (g x) y", json!({"head": "f", "arguments": ["g x", "y"]})),
        (
            r#":bound parity "101""#,
            json!({"m": 24, "r": 2, "d": 1, "measure": "124049843736", "time": 20, "configurations": 56, "nodes": 22, "height": 17, "broken": null}),
        ),
        (
            &format!(":bound is_zero {}0{}", "(lift ".repeat(12), ")".repeat(12)),
            json!({"measure": null, "accepts": true}),
        ),
    ]);
}

#[test]
fn explorers_nest_and_branch() {
    check(&[
        (r":step (\x. T) ((\y. y) F)", json!({"steps": 0, "normal": false, "vect": [2, 0]})),
        (":beta 3", fails("usage")),
        (":next", json!({"term": "T", "normal": true})),
        (":machine not T", json!({"kind": "exists", "goals": [{"want": "yes", "term": "not T"}]})),
        (":go 1 2", json!({"kind": "forall", "context": [["b_0", "T"]]})),
        (":run", json!({"kind": "rejecting", "accepts": false})),
        (":beta", fails("usage")),
        (":done", json!({"ok": true})),
        (":back", json!({"steps": 0})),
        (":beta 2", json!({"term": r"(\x. T) F"})),
        (":switch 1", json!({"term": "T"})),
        (":step mult 20 20", json!({"steps": 0})),
        (":run", json!({"steps": 124, "normal": true})),
        (":back 3", json!({"steps": 121, "normal": false})),
        (":derive", json!({"type": "$N"})),
    ]);
}

#[test]
fn a_move_that_does_not_apply_changes_nothing() {
    let mut session = session();
    let start = ok(&mut session, r":prove f : a -o a; x : a |- f x : a");
    let moves = [
        "id", "-o i", "=> e", "$ i", "$ e x", "forall i", "B e", "B0 i", "* i", "weak x", "cntr x",
        "cntr f 2",
    ];
    for rule in moves {
        assert_eq!(ask(&mut session, &format!(":rule {rule}"))["error"]["kind"], "rule", "{rule}");
    }
    for tactic in [":intro y", ":apply x", ":exact x", ":auto", ":qed"] {
        assert_eq!(ask(&mut session, tactic)["error"]["kind"], "rule", "{tactic}");
    }
    assert_eq!(ok(&mut session, ":goals"), start);
}

#[test]
fn search_finds_proofs_and_admits_defeat() {
    let mut session = session();
    let mut proves = |goal: &str| {
        ok(&mut session, &format!(":prove {goal}"))["ok"] == ask(&mut session, ":auto")["ok"]
    };
    for goal in
        ["$a * $b -o $(a * b)", "(a => b) -o (a => c) -o a => b * c", "(forall a. a) -o b", "W"]
    {
        assert!(proves(goal), "{goal}");
    }
    for goal in ["a -o a * a", "$(a * b) -o $a * $b", "a => a"] {
        assert!(!proves(goal), "{goal}");
    }
}

#[test]
fn deep_terms_survive_and_deeper_ones_are_refused() {
    let nested = |n| format!("{}T{}", "not (".repeat(n), ")".repeat(n));
    check(&[
        (&nested(100_000), json!({"value": "T"})),
        (&nested(100_001), fails("limit")),
        (&format!("{}T{}", "(".repeat(500_000), ")".repeat(500_000)), fails("limit")),
        (&format!(":size {}x", r"\x. ".repeat(100_000)), json!({"size": 100_001})),
        ("mult 1000 1000", json!({"value": "1000000"})),
    ]);
}

#[test]
fn each_limit_is_an_error() {
    check(&[
        ("4000000001", fails("limit")),
        (":size 4000000000", json!({"size": 8_000_000_003u64})),
        (":expand 4000000000", fails("limit")),
        (":check T : $^100001 Bool", fails("limit")),
        (":set tree 1000", json!({"value": "1000"})),
        (r":bound all_words 40 (\w. T)", fails("limit")),
        (":set eval-steps 1000", json!({"ok": true})),
        (r":eval (\x. x x) (\x. x x)", fails("limit")),
        (":set timeout 0.05", json!({"ok": true})),
        (r"all_words 60 (\w. T)", fails("limit")),
    ]);
}

#[test]
fn a_huge_pure_term_is_measured_without_being_spelled_out() {
    let mut session = session();
    ok(&mut session, "d0 = T");
    (0..80).for_each(|k| drop(ok(&mut session, &format!("d{} = and d{k} d{k}", k + 1))));
    // |d(k+1)| = 2·|d(k)| + 8
    assert!(
        session.run(":size d80")[0]
            .json()
            .contains(&format!(r#""size":{},"#, 9 * (1u128 << 80) - 8))
    );
    assert_eq!(ask(&mut session, ":expand d80")["error"]["kind"], "limit");
    assert_eq!(ok(&mut session, "d80")["value"], "T");
}
