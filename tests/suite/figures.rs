//! Paths and fragments. `tests/latex/run` compiles them.

use dlal::Session;

use crate::common::{after, ask, export, ok};
use crate::folder::Folder;

/// The cells of each line under the headings.
fn path(session: &mut Session) -> Vec<Vec<String>> {
    let cells = |line: &str| {
        line.split("  ").map(str::trim).filter(|it| !it.is_empty()).map(String::from).collect()
    };
    export(session, "path=yes text").lines().skip(1).map(cells).collect()
}

#[test]
fn a_path_is_the_way_that_was_taken_and_reads_back_as_a_chain() {
    let mut session = after(":step 2 not T\n:run\n:back 5\n:beta 2\n:next\n:deltabar else");
    let rows = path(&mut session);
    assert_eq!(rows[0], ["2 ! not T", "(1, 2, 1)"]);
    assert_eq!(rows[2], ["→ β", "(λ¹x. if not x then F else T) T", "(0, 2, 2)"]);
    assert_eq!(rows[4], ["→ δ̄", "T", "(0, 0, 0)"]);
    let terms: Vec<_> = rows.iter().map(|row| &*row[row.len() - 2]).collect();
    ok(&mut session, &format!(":assert {}", terms.join(" ~> ")));
}

#[test]
fn a_branch_has_every_transition_that_the_explorer_shows() {
    for opener in [":machine 2 not T", ":transform 2 not T"] {
        let (mut session, mut rules) = (after(opener), Vec::new());
        while let Some(rule) = ask(&mut session, ":go 1")["rule"].as_str() {
            rules.push(format!("→ ({})", rule.replace("beta", "β")));
        }
        let rows = path(&mut session);
        let drawn: Vec<_> = rows[1..].iter().map(|row| row[0].trim_end_matches(" 1")).collect();
        assert!(rules.len() > 10 && drawn == rules, "{drawn:?}");
    }
}

#[test]
fn an_assignment_keeps_its_mark() {
    let mut session = after(":transform 2 not T\n:next");
    for format in ["text", "dot", "svg", "path=yes text", "path=yes dot", "path=yes svg"] {
        assert!(export(&mut session, format).contains("f_0! := not"), "{format}");
    }
    assert!(export(&mut session, "latex").contains("f_{0}{!}"));
}

#[test]
fn a_long_path_says_what_it_leaves_out() {
    let mut session = after(":set picture 6\n:step (\\x. x x) (\\x. x x)\n:next 99");
    let reply = ok(&mut session, ":export path=yes text");
    assert_eq!(reply["text"].as_str().unwrap().lines().count(), 7);
    assert!(reply["notes"][0].as_str().unwrap().contains("94 steps"));
    assert_eq!(export(&mut session, "path=yes whole=yes text").lines().count(), 100);
}

#[test]
fn a_fragment_names_its_packages_and_defines_nothing() {
    for (opener, option, package) in [
        (":derive add", "", "bussproofs"),
        (":machine not T", "", "tikz"),
        (":step not T", "path=yes", "graphicx"),
    ] {
        let fragment = export(&mut after(opener), &format!("{option} fragment=yes latex"));
        let (comment, figure) = fragment.split_once('\n').unwrap();
        assert!(comment.starts_with('%') && comment.contains(package), "{comment}");
        assert!(
            ["document", "usepackage", r"\newcommand", "#"].iter().all(|it| !figure.contains(it))
        );
    }
}

#[test]
fn an_option_that_does_not_apply_is_refused() {
    for (opener, arguments) in [
        (":derive not", "path=yes text"),
        (":step T", "fragment=yes svg"),
        (":step T", "path=yes json"),
        (":step T", "path=yes lemmas=yes text"),
        (":step T", "latex a.tex fragment=yes"),
    ] {
        assert_eq!(
            ask(&mut after(opener), &format!(":export {arguments}"))["error"]["kind"],
            "usage"
        );
    }
}

#[test]
fn a_note_never_follows_a_document_on_standard_output() {
    let run = Folder::empty().run(&["-e", ":machine even 8", "-e", ":export svg"]);
    assert!(run.stdout.ends_with("</svg>\n") && run.stderr.contains("whole=yes"), "{}", run.stderr);
}
