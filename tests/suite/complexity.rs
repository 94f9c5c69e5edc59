//! `:class` and `:cost`.

use dlal::Session;
use serde_json::{Value, json};

use crate::common::{after, ask, literal, ok, read, session};
use crate::programs::programs;

fn class(session: &mut Session, term: &str) -> Value {
    ok(session, &format!(":class {term}"))
}

/// Each as `definition.variable`.
fn shared(reply: &Value) -> Vec<String> {
    let name = |it: &Value| it.as_str().unwrap_or("").to_owned();
    let place = |it: &Value| format!("{}.{}", name(&it["definition"]), name(&it["variable"]));
    reply["shared"].as_array().unwrap().iter().map(place).collect()
}

fn column(reply: &Value, name: &str) -> Vec<u64> {
    reply["rows"].as_array().unwrap().iter().filter_map(|row| row[name].as_u64()).collect()
}

#[test]
fn a_term_is_in_p_at_its_own_type_or_at_one_with_the_same_data() {
    let mut session = after("import arith\nimport maybe");
    for (term, ty) in [
        ("mult", "N => N -o $N"),
        (r"\b x y. if b then add x y else add y x", "Bool -o N -o N -o N"),
        ("equal", "N => N => $Bool"),
        ("all", "(Bool -o Bool) => $Bool"),
        (r"\(m : Maybe N). if is_nothing m then Nothing else m", "Maybe N => $(Maybe N)"),
        (r"\(l : List N). if is_zero (count l) then l else concat l nil", "List N => $(List N)"),
    ] {
        let reply = class(&mut session, term);
        assert_eq!((&reply["class"], &reply["type"]), (&json!("P"), &json!(ty)), "{term}");
    }
}

#[test]
fn only_what_has_to_be_shared_is_shown() {
    let mut session = session();
    for (term, expected) in [
        ("all_words", "all.p"),
        (r"\(n : N) (m : N). equal m 2 && any_word n parity", "any.p"),
        (r"\(n : N). n (\k b. if k b then k T else F) not T", ".k"),
    ] {
        let reply = class(&mut session, term);
        assert_eq!((&reply["class"], shared(&reply)), (&json!("PSPACE"), vec![expected.into()]));
    }
}

#[test]
fn an_if_is_shown_with_the_names_of_its_own_module() {
    let reply = class(&mut session(), r"\(n : N). n % 2 == 0");
    assert!(reply["shared"][0]["if"].as_str().unwrap().starts_with("if has_run_out c then succ q"));
}

#[test]
fn a_search_that_ends_at_its_limit_says_so() {
    let doubled = (1..30).map(|k| format!("\nd{k} : Bool -o Bool = \\b. d{0} (d{0} b)", k - 1));
    let first = r"d0 : Bool -o Bool = \b. if b then b else F".to_owned();
    let mut session = after(&doubled.fold(first, |text, line| text + &line));
    assert_eq!(class(&mut session, "d9")["cut_short"], false);
    assert_eq!(class(&mut session, "d29")["cut_short"], true);
}

/// With the ⇒ of its nodes read as ⊸, the type would have only the trees with one leaf.
#[test]
fn an_encoding_that_dlal_does_not_know_stays_data_too() {
    let mut session = after("type Tree = forall r. (r -o r -o r) => r => $r");
    let term = r"\(t : Tree). t (\k l b. if k b then l b else k (not b)) (\b. b) T";
    assert_eq!(class(&mut session, term)["class"], "PSPACE");
}

#[test]
fn the_starred_rule_hides_no_sharing() {
    let mut session = after(
        r":prove \k b. if k b then k (not b) else F : ($Bool -o $Bool) -o $Bool -o $Bool
:rule -o i
:rule -o i
:rule $ e* k b : $Bool
:auto
:auto
:qed step",
    );
    assert!(class(&mut session, "step")["type"].as_str().unwrap().contains("=>"));
    assert_eq!(shared(&class(&mut session, r"\(n : N). n step (\b. b) T")), ["step.k"]);
}

#[test]
fn a_fun_is_in_p_if_all_its_calls_are_few() {
    let mut session = after(
        r"fun gcd a b = if b == 0 then a else gcd b (a % b)
fun twice 0 = T | twice (succ n) = twice n && twice n
fun calls_twice 0 = T | calls_twice (succ n) = twice n && calls_twice n
fun searches 0 = T | searches (succ n) = all_words n parity || searches n
fun finds 0 = T | finds (succ n) = parity (least n parity) || finds n
coprime (n : N) := gcd n 6 == 1",
    );
    for term in ["gcd", "coprime", "gcd 12 8"] {
        let reply = class(&mut session, term);
        assert_eq!((&reply["class"], &reply["bounds"][0]["calls"]), (&json!("P"), &json!("b + 1")));
    }
    for term in ["twice", "calls_twice", "searches", "finds"] {
        assert_eq!(class(&mut session, term)["class"], "PSPACE", "{term}");
    }
}

#[test]
fn a_search_is_never_in_p() {
    let (text, mut seen) = (read("benches/workloads/recursion.dlal"), 0);
    for program in programs(&text) {
        let expected = match program.name {
            "merge_sort" | "lcs" | "bfs" => "P",
            "queens" | "subset_sum" => "PSPACE",
            _ => continue,
        };
        let main = program.run.unwrap().0.split(' ').next().unwrap();
        let mut session = after(&format!("import arith\n{}", program.text));
        assert_eq!(class(&mut session, main)["class"], expected, "{}", program.name);
        seen += 1;
    }
    assert_eq!(seen, 5);
}

#[test]
fn sharing_of_data_alone_is_not_called_p() {
    let reply = class(&mut after("import sort"), "sort");
    assert_eq!(shared(&reply), ["insert.x", "insert.held"]);
}

#[test]
fn each_column_gets_its_fit() {
    for (arguments, growth) in [
        ("even", json!({"steps": 1, "space": 1, "time": 1})),
        ("is_zero", json!({"steps": 0, "space": 0, "time": 0})),
        ("to=100 reverse", json!({"steps": 1, "space": 1})),
        (r"\n. even (square n)", json!({"steps": 2, "space": 2, "time": 3})),
        (r"to=10 \n. all_words n (\w. T)", json!({"steps": "exponential", "space": 1, "time": 1})),
        ("to=2 even", json!({})),
    ] {
        assert_eq!(
            ok(&mut session(), &format!(":cost {arguments}"))["growth"],
            growth,
            "{arguments}"
        );
    }
}

#[test]
fn a_row_has_the_figures_of_the_stepper_and_of_the_bound() {
    let mut session = session();
    for (function, argument) in [("parity", r#""101""#), (r"(\n. n not T)", "3")] {
        let row = ok(&mut session, &format!(":cost to=3 {function}"))["rows"][3].take();
        assert_eq!(row["time"], ok(&mut session, &format!(":bound {function} {argument}"))["time"]);
        ok(&mut session, &format!(":step {function} {argument}"));
        assert_eq!(row["steps"], ok(&mut session, ":run")["steps"]);
    }
}

#[test]
fn a_figure_past_a_limit_is_left_out_and_the_others_stay() {
    let cost = r":cost to=60 \n. all_words n (\w. T)";
    let reply = ok(&mut after(":set run-steps 1000"), cost);
    assert_eq!(column(&reply, "steps"), [6, 16, 38, 86, 190, 414, 894]);
    // The whole tree has 2⁶⁰ leaves.
    assert_eq!(column(&reply, "time").last(), Some(&671));
    assert!(reply["notes"][0].as_str().unwrap().contains(":set run-steps"));

    let reply = ok(&mut after(":set tree 50"), ":cost even");
    assert!(column(&reply, "time").len() < 17 && column(&reply, "steps").len() == 17);
    let doubling = r":cost \(n : N) b. n (\x. if b then x else x) T";
    let reply = ok(&mut after(":set nodes 1000"), doubling);
    assert!(reply["notes"][0].as_str().unwrap().contains(":set nodes"));
    let reply = ok(&mut session(), ":cost to=4000000000 is_zero");
    assert!(reply["notes"][0].as_str().unwrap().contains("nesting"));
}

#[test]
fn what_has_no_class_or_no_cost_is_refused() {
    for (item, kind) in [
        (":class", "usage"),
        (":class ; x : Bool |- x", "usage"),
        (":class not ?h", "usage"),
        (r":class \x. x x", "skeleton"),
        (":cost not", "usage"),
        (":cost 3", "usage"),
        (":cost to=-1 even", "usage"),
        (":cost to=4000000001 even", "usage"),
        (":cost to=3", "usage"),
    ] {
        assert_eq!(ask(&mut session(), item)["error"]["kind"], kind, "{item}");
    }
}

#[test]
fn the_tabulated_sums_are_those_of_the_runs() {
    let mut session = after("import tabulate");
    for code in 1..128_u32 {
        let word = &format!("{code:b}")[1..];
        let sums = word.split('0').fold(1_u32, |sums, run| sums | sums << run.len());
        let expected: String = (0..=word.len()).map(|it| (sums >> it & 1).to_string()).collect();
        assert_eq!(
            literal(&mut session, &format!("subset_sums {word:?}")),
            format!("{expected:?}")
        );
    }
}
