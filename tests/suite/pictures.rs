//! A picture can be read, shows where the user is, and says what it leaves out.

use dlal::Session;
use serde_json::json;

use crate::common::{ask, export, ok, session};
use crate::folder::Folder;

/// The colour of the current node's border.
const HERE: &str = "#7a2e8e";
const MAX: &str = r"max : N -> N -> N = \m n. if leq m n then n else m";

fn after(items: &[&str]) -> Session {
    let mut session = session();
    items.iter().for_each(|item| drop(ok(&mut session, item)));
    session
}

fn notes(session: &mut Session, arguments: &str) -> String {
    ok(session, &format!(":export {arguments}"))["notes"].to_string()
}

fn size(svg: &str) -> [u32; 2] {
    let document = roxmltree::Document::parse(svg).unwrap();
    ["width", "height"].map(|key| document.root_element().attribute(key).unwrap().parse().unwrap())
}

/// The text of the current node in DOT, which must have just one.
#[track_caller]
fn current(dot: &str) -> String {
    let marked: Vec<_> = dot.lines().filter(|line| line.contains(HERE)).collect();
    assert_eq!(marked.len(), 1, "{dot}");
    marked[0].split('"').nth(1).unwrap().replace(r"\n", " ")
}

#[test]
fn a_large_graph_gives_way_to_a_close_up() {
    let cases: [&[&str]; 6] = [
        &[MAX, ":step max 1 2", ":next 6"],
        &[MAX, ":step max 1 2", ":run"],
        &[":step square 2"],
        &[r":step (\x. x x x) (\x. x x x)", ":next 4"],
        &[":machine even 8", ":next 300"],
        &[":transform even (square 3)", ":next 150"],
    ];
    for items in cases {
        let mut session = after(items);
        let svg = export(&mut session, "svg");
        let [width, height] = size(&svg);
        assert!(width <= 2400 && height <= 4000, "{items:?}: {width} by {height}");
        // The legend has the second mark.
        assert_eq!(svg.matches(HERE).count(), 2, "{items:?}");
        for format in ["svg", "latex"] {
            assert!(notes(&mut session, format).contains("this shows only"), "{items:?}");
            assert!(!export(&mut session, format).contains("whole"), "{items:?}");
        }
    }
}

#[test]
fn text_and_dot_have_a_close_up_only_past_the_limit() {
    let mut session = after(&[":machine even 4", ":next 20"]);
    let whole = export(&mut session, "dot");
    assert!(whole.matches(" -> ").count() > 60 && notes(&mut session, "dot") == "null", "{whole}");
    assert_eq!(ok(&mut session, ":export text")["notes"], json!(null));

    ok(&mut session, ":set picture 20");
    let near = export(&mut session, "dot");
    assert!(near.matches(" -> ").count() < 20, "{near}");
    assert!(notes(&mut session, "dot").contains("this shows only"));
    assert_eq!(current(&near), current(&whole));
    assert!(export(&mut session, "text").contains("◀ here"));
}

#[test]
fn the_whole_graph_can_be_asked_for() {
    let mut session = after(&[":machine even 4"]);
    assert!(size(&export(&mut session, "whole=yes svg"))[0] > 2400);
    let mut session = after(&[":set picture 10", ":step leq 1 2", ":run"]);
    let notes = ok(&mut session, ":export text whole=yes")["notes"].to_string();
    assert!(notes.contains("past these 10 nodes") && notes.contains("is not drawn"), "{notes}");
}

#[test]
fn the_mark_follows_the_machine_through_runs_and_to_verdicts() {
    for limit in [":set picture 2000", ":set picture 6"] {
        let mut session = after(&[limit, ":machine 2 not T"]);
        for _ in 0..30 {
            let state = ok(&mut session, ":next");
            let marked = current(&export(&mut session, "dot")).replace('λ', r"\");
            let goals = state["goals"].as_array().unwrap();
            for goal in goals {
                let [want, term] = ["want", "term"].map(|key| goal[key].as_str().unwrap());
                assert!(marked.contains(&format!("{{{want}; {term}}}")), "{marked} for {state}");
            }
            assert_eq!(goals.is_empty(), marked.contains("ing)⟧"), "{marked} for {state}");
        }
    }
}

#[test]
fn the_mark_follows_the_measure_through_runs() {
    let mut session = after(&[":transform leq 1 2"]);
    for _ in 0..30 {
        let a = ok(&mut session, ":next")["a"].to_string().replace(',', ", ");
        let marked = current(&export(&mut session, "dot"));
        assert!(marked.contains(&format!("a = ({})", a.trim_matches(['[', ']']))), "{marked}");
    }
}

#[test]
fn the_mark_follows_the_stepper_out_of_the_graph_and_round_a_loop() {
    let mut session = after(&[":step if even 2 then 1 else 0", ":deltabar cond"]);
    let dot = export(&mut session, "dot");
    assert_eq!(current(&dot), "even 2");
    assert!(dot.contains("δ̄"), "{dot}");
    let mut session = after(&[r":step (\x. x x) (\x. x x)", ":next 5", ":set picture 1"]);
    assert_eq!(current(&export(&mut session, "dot")), "(λx. x x) (λx. x x)");
}

#[test]
fn the_extension_gives_the_format() {
    let folder = Folder::empty();
    let graphs = [("a.SVG", "svg"), ("a.tex", "latex"), ("a.gv", "dot"), ("a.txt", "text")];
    let derivations = [("b.html", "html"), ("b.json", "json")];
    for (opener, files) in [(":machine not T", &graphs[..]), (":derive not", &derivations)] {
        let mut session = session().with_files(folder.path());
        ok(&mut session, opener);
        for (file, format) in files {
            ok(&mut session, &format!(":export {file}"));
            assert_eq!(folder.read(file), export(&mut session, format));
        }
    }

    let mut session = session().with_files(folder.path());
    ok(&mut session, ":machine not T");
    ok(&mut session, r#":export "my tree.svg""#);
    ok(&mut session, ":export force=yes dot a.tex");
    assert!(
        folder.read("my tree.svg").starts_with("<svg")
            && folder.read("a.tex").starts_with("digraph")
    );
    for wrong in
        ["c.png", "c.json", "tikz c.tex", "c.svg force=yes", "lemmas=yes c.svg", "whole=1 c.svg"]
    {
        assert_eq!(
            ask(&mut session, &format!(":export {wrong}"))["error"]["kind"],
            "usage",
            "{wrong}"
        );
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 7);
}

#[test]
fn lemmas_are_drawn_on_request_and_always_certified() {
    let mut session = after(&[":derive square 2"]);
    for format in ["svg", "latex", "html"] {
        assert!(!export(&mut session, format).contains("Lemma"), "{format}");
        let full = export(&mut session, &format!("lemmas=yes {format}"));
        assert_eq!(full.matches("Lemma ").count(), 4, "{format}");
    }
    let certificate: serde_json::Value = export(&mut session, "lemmas=no json").parse().unwrap();
    assert_eq!(certificate["lemmas"].as_array().unwrap().len(), 4);
}

#[test]
fn a_folded_derivation_says_so() {
    let folder = Folder::empty();
    let replies = folder.replies(":derive succ\n:export a.svg\n:set picture 4\n:export a.svg\n");
    assert_eq!(replies[1]["notes"], json!(null));
    assert!(replies[3]["notes"][0].as_str().unwrap().contains("no room"));
}
