//! `:explain`, and `dlal check` after a failure.

use std::fs;

use serde_json::Value;

use crate::common::{ask, dlal, ok, session};

/// Each subterm as `text @ depth : type`.
fn subterms(term: &str) -> Vec<String> {
    let (reply, characters) =
        (ok(&mut session(), &format!(":explain  {term}")), Vec::from_iter(term.chars()));
    let line = |node: &Value| {
        let [start, end] = ["start", "end"].map(|it| node[it].as_u64().unwrap() as usize);
        let text = String::from_iter(&characters[start..end]);
        format!("{text} @ {} : {}", node["depth"], node["type"].as_str().unwrap_or("none"))
    };
    reply["nodes"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn a_subterm_has_its_type_as_seen_from_its_depth() {
    let expected = [
        "λ𝑥. succ (lift 𝑥) @ 0 : N -o $N",
        "succ (lift 𝑥) @ 1 : N",
        "succ @ 1 : N -o N",
        "lift 𝑥 @ 0 : $N",
        "lift @ 0 : N -o $N",
        "𝑥 @ 0 : N",
    ];
    assert_eq!(subterms("λ𝑥. succ (lift 𝑥)"), expected);
    assert_eq!(subterms("x : a; |- x"), ["x @ 1 : a"]);
}

#[test]
fn sugar_shows_only_what_was_written() {
    for (term, parts) in [
        ("T * 1", "T|1"),
        ("[T, F]", "T|F"),
        (r"\(a, b) c. a && b", "a && b|a|b"),
        (r"let x = 1 in succ x", "1|succ x|succ|x"),
        (r"\n. case n of 0 -> 1 | succ m -> m", "case n of 0 -> 1 | succ m -> m|n|1|m"),
        (
            r"\w. iterate w of cons0 r -> not r | _ -> T",
            "iterate w of cons0 r -> not r | _ -> T|w|not r|not|r|T",
        ),
        (r"(/\a. \(x : a). x) [N]", r"/\a. \(x : a). x|\(x : a). x|x"),
    ] {
        let subterms = subterms(term);
        let found: Vec<_> = subterms.iter().map(|it| it.split(" @ ").next().unwrap()).collect();
        assert_eq!(found.join("|"), format!("{term}|{parts}"));
    }
}

/// The types of closed subterms are confirmed by the kernel.
#[test]
fn every_closed_subterm_checks_at_the_type_that_it_is_given() {
    let terms = [
        "succ (mult 2 (succ 3))",
        "square 2 (and T) (2 not F)",
        "fst (swap (length \"01\" * [1, 2]))",
        r"if even 2 then 2 (\b. b) T else (F : Bool)",
    ];
    let mut checked = 0;
    for line in terms.into_iter().flat_map(subterms) {
        let (term, rest) = line.split_once(" @ ").unwrap();
        if term != "b" {
            let (depth, ty) = rest.split_once(" : ").unwrap();
            let boxes = "$".repeat(depth.parse().unwrap());
            ok(&mut session(), &format!(":check ({term}) : {boxes}({ty})"));
            checked += 1;
        }
    }
    assert!(checked > 40);
}

#[test]
fn a_term_with_no_type_keeps_what_system_f_gives_it() {
    assert_eq!(
        subterms(r"\n. mult n n")[..3],
        [r"\n. mult n n @ null : N -> N", "mult n n @ null : N", "mult n @ null : N -> N",]
    );
    assert_eq!(
        subterms("not 1"),
        ["not 1 @ null : none", "not @ null : Bool -> Bool", "1 @ null : N"]
    );
    let reply = ok(&mut session(), r":explain \n. mult n n");
    assert_eq!((&reply["typed"], &reply["conflict"]["kind"]), (&false.into(), &"levels".into()));
    assert_eq!(ask(&mut session(), ":explain nope")["error"]["kind"], "scope");
}

#[test]
fn a_conflict_gives_the_level_of_a_value_and_the_level_that_is_needed() {
    let reply = ok(&mut session(), r":explain \n. add n (square n) : N => $^3 N");
    let labels = &reply["conflict"]["labels"];
    assert_eq!(labels[1]["message"], "at level 1: this has type `N`");
    assert_eq!(labels[3]["message"], "so `n` is at level 1, and is needed at level 3");
}

#[test]
fn a_check_reports_a_failure_and_not_its_users() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lib.dlal"), "bad : N -o N = nope\ngood = bad 1\n").unwrap();
    fs::write(folder.path().join("a.dlal"), "import \"lib.dlal\"\nx = bad good\nnot x\n").unwrap();
    let run = dlal(&folder, &["check", "a.dlal"]);
    let errors: Vec<_> = run
        .stderr
        .lines()
        .filter(|it| it.starts_with("error"))
        .map(|it| it.split(':').next().unwrap())
        .collect();
    assert_eq!(errors, ["error[scope]", "error[scope]", "error[skeleton]"], "{}", run.stderr);
    assert_eq!((run.status, &*run.stdout), (1, "a.dlal: 3 items, 2 errors\n"));
}
