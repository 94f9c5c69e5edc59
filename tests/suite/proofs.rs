//! What a proof says of its goals, and of a mistake.

use crate::common::{after, ask, ok, session};
use crate::folder::Folder;

const TWO: [&str; 11] = [
    r":prove \f x. f (f x) : (a -o a) => $(a -o a)",
    ":rule => i",
    ":rule cntr f",
    ":rule $ i",
    ":rule -o i",
    ":rule -o e",
    ":rule id",
    ":rule -o e",
    ":rule id",
    ":rule id",
    ":qed two",
];

#[test]
fn any_one_mistake_in_a_proof_is_one_error() {
    let folder = Folder::empty();
    for line in 0..TWO.len() {
        for mistake in ["", ":rlue id", ":rule B e", ":prove (", "rule id"] {
            // A proof that is opened and never closed, or a `:qed` that is lost too, is a second one.
            let is_last = line + 1 == TWO.len();
            if mistake == ":prove (" && line > 0 || is_last && !mistake.is_empty() {
                continue;
            }
            let mut lines = TWO.to_vec();
            lines[line] = mistake;
            let user = if is_last { "" } else { "four = two two" };
            folder.write(
                "a.dlal",
                format!("{}\n{user}\n:prove N\n:exact 1\n:qed one\nnot one", lines.join("\n")),
            );
            let run = folder.run(&["check", "a.dlal"]);
            assert!(run.stdout.ends_with(" 2 errors\n"), "{lines:?}\n{}", run.stderr);
            assert!(run.stderr.contains("`one` does not have the type"), "{}", run.stderr);
        }
    }
}

#[test]
fn a_load_reports_it_once_too_and_an_inner_proof_is_still_checked() {
    let text = ":prove N\n:rule $ i\n:prove Bool\n:exact 1\n:qed yes\n:exact 1\n:qed one";
    let replies = Folder::with(&[("a.dlal", text)]).replies(":load a.dlal\n");
    let lines: Vec<_> = replies[0]["error"]["causes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["line"].clone())
        .collect();
    assert_eq!(lines, [2, 4]);
}

#[test]
fn an_unfinished_proof_shows_its_goals() {
    for end in ["", ":qed", ":done"] {
        let folder = Folder::with(&[("a.dlal", &format!(":prove a => b -o b\n:intro x y\n{end}"))]);
        let run = folder.run(&["check", "a.dlal"]);
        assert!(
            run.stdout.ends_with(" 1 error\n") && run.stderr.contains("`x : a; y : b ⊢ ?1 : b`"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn back_says_what_it_took_back() {
    let mut session = after(&TWO[..5].join("\n"));
    let text = session.run(":back")[0].text().to_owned();
    assert!(
        text.starts_with("goal 1 of 1") && text.ends_with("took back `:rule -o i`\n"),
        "{text}"
    );
    assert_eq!(
        ok(&mut session, ":back 9")["notes"][0],
        "took back 3 moves, from `:rule => i` to `:rule $ i`"
    );
}

#[test]
fn only_a_derivation_that_can_be_walked_offers_moves() {
    let mut session = after(&[&TWO[..10], &[":derive add"]].concat().join("\n"));
    let mut shown = |item: &str| session.run(item).last().unwrap().text().to_owned();
    assert!(shown(":show").contains("D₁ (:go") && shown(":export text").contains("D₁ (:go"));
    assert!(!shown(":go 1\n:export text").contains("(:go"));
    let proof = shown(
        ":prove add : N -o N -o N\n:back\n:prove \\m n f x. m f (n f x) : N -o N -o N\n:auto\n:show",
    );
    assert!(proof.contains("D₁") && !proof.contains("(:go"), "{proof}");
}

#[test]
fn goals_has_each_context() {
    let mut session = after(":prove (a -o a) * (b -o b)\n:refine (\\x. ?l) * (\\y. ?r)");
    let text = session.run(":goals")[0].text().to_owned();
    assert!(text.contains("goal 2: ?r : b\n  Δ  y : b"), "{text}");
}

#[test]
fn a_typing_that_only_a_search_finds_tells_its_own_conflict() {
    let mut session = session();
    ok(&mut session, "type B = forall a. a -o a -o a");
    let error = ask(
        &mut session,
        r":check \(a:B) (b:B). a (b (\x y. y) (\x y. x)) b : B -o B -o B",
    )["error"]
        .take();
    assert_eq!(error["kind"], "duplication");
    assert!(error["message"].as_str().unwrap().starts_with("`b` is used twice"));
    let explained =
        ok(&mut session, r":explain \(a:B) (b:B). a (b (\x y. y) (\x y. x)) b : B -o B -o B");
    assert!(explained["nodes"].as_array().unwrap().iter().all(|it| it["type"].is_string()));
}

#[test]
fn what_version_1_said_of_a_proof_still_replays() {
    let older = "dlal> :prove a * b -o b * a\ngoal 1 of 1, at depth 0\n  ⊢  ?1 : a ⊗ b ⊸ b ⊗ a\n\
        prove> :refine \\(x, y). ?l * ?r\nSPLIT\nGOALS\nprove> :goals\nGOALS\nprove> :goal 2\nTURNED\nprove> :back\nSPLIT\nGOALS\n";
    let mut session = after(":prove a * b -o b * a");
    let mut shown = |item| session.run(item)[0].text().trim_end().to_owned();
    let (refined, turned) = (shown(":refine \\(x, y). ?l * ?r"), shown(":goal 2"));
    let (split, goals) = refined.split_once('\n').unwrap();
    let older = older.replace("SPLIT", split).replace("GOALS", goals).replace("TURNED", &turned);
    let folder = Folder::with(&[("same", &older), ("other", &older.replace("?r : a", "?r : b"))]);
    assert!(folder.run(&["replay", "same"]).stdout.contains("2 outputs only reworded"));
    assert!(folder.run(&["replay", "other"]).stdout.contains("changed"));
}
