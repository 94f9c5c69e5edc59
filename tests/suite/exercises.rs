//! Assertions say what is so, and a marking script can be trusted.

use serde_json::json;

use crate::common::{after, ask, ok, read, session};
use crate::folder::Folder;

#[test]
fn what_is_so_holds() {
    let mut session =
        after(":let omega = \\x. x x\nfun fact 0 = 1 | fact (succ n) = 1 + fact n\n2 + 2");
    for claim in [
        "even 4",
        "fact 3 == 4",
        "it = 4",
        "T = not F",
        "if T then F else T = F",
        "let x = 1 in x = let y = 1 in y",
        "case 1 of 0 -> T | succ _ -> F = F",
        "omega (\\x. x) = \\y. y",
        "(\\x. T) (omega omega) = T",
        "(1, [T]) = 1 * cons T nil",
        "mult 400 400 = 160000",
        "omega omega ~> omega omega ⇝ omega omega",
        "(\\x. x) y\n  ~> y",
    ] {
        assert_eq!(ok(&mut session, &format!(":assert {claim}"))["holds"], true);
    }
    let chain =
        ok(&mut session, ":assert if not T then 1 else 2 ~> not T ~> if T then F else T ~> F");
    assert_eq!(chain["steps"], json!(["deltabar", "beta", "delta"]));
}

#[test]
fn what_is_not_so_is_shown() {
    for (claim, shown) in [
        ("even 3", ["is not `T`", "`F`"]),
        ("succ 3", ["`4`", ":assert t = u"]),
        ("add 2 2 = 5", ["`4`", "`5`"]),
        ("[1] ++ [2] = [2, 1]", ["`[1, 2]`", "`[2, 1]`"]),
        ("mult 400 400 = 160001", ["`160000`", "`160001`"]),
        ("(\\f. f : N) = 1", ["f. f`", "η"]),
        ("(\\x. not x) T ~> not T ~> F", ["step 2", "`if T then F else T`"]),
        (
            "(\\x. x) (not T) ~> (\\x. x) (if T then T else F)",
            ["step 1", "x) (if T then F else T)`"],
        ),
        ("1 ~> \\f x. f x", ["no step", "one pure term"]),
        ("nope ~> T", ["no step", "read as a variable"]),
    ] {
        let error = ask(&mut session(), &format!(":assert {claim}"))["error"].take();
        assert_eq!(error["kind"], "assertion", "{claim}");
        assert!(shown.iter().all(|it| error.to_string().contains(it)), "{claim}: {error}");
    }
}

#[test]
fn what_is_malformed_is_no_verdict() {
    let nested = ":fails ".repeat(100_000) + "T";
    for (item, kind) in [
        (":assert", "usage"),
        (":assert ?h = 1", "usage"),
        (":assert T =", "syntax"),
        (":assert ~> T", "syntax"),
        (":assert not T ~>", "syntax"),
        (":assert not T -> F", "syntax"),
        (":assert T = T = T", "syntax"),
        (":assert T ~> T = T", "syntax"),
        (":assert not : Bool -o Bool", "syntax"),
        (":assert nope", "scope"),
        (":assert nope = nope", "scope"),
        (":assert (\\x. T) nope = T", "scope"),
        (":assert even (2 2)", "duplication"),
        (":fails", "usage"),
        (":fails levels", "usage"),
        (":fails level \\n. mult n n", "usage"),
        (":fails Scope nope", "usage"),
        (":fails typing :check T : N", "usage"),
        (&nested, "usage"),
    ] {
        assert_eq!(ask(&mut session(), item)["error"]["kind"], kind, "{item:.40}");
    }
}

#[test]
fn fails_asks_for_a_failure_of_its_kind() {
    let mut session = after(":set eval-steps 1000");
    for (item, kind) in [
        ("2 2", "duplication"),
        ("scope nope", "scope"),
        ("nope 2", "scope"),
        ("level = nope", "scope"),
        ("syntax (T", "syntax"),
        ("levels sq =\n  \\n. mult n n", "levels"),
        ("limit :eval (\\x. x x) (\\x. x x)", "limit"),
        ("assertion :fails T", "assertion"),
    ] {
        assert_eq!(ok(&mut session, &format!(":fails {item}"))["kind"], kind);
    }
    for item in ["not T", "scope 2 2", ":quit"] {
        assert_eq!(ask(&mut session, &format!(":fails {item}"))["error"]["kind"], "assertion");
    }
}

#[test]
fn fails_changes_nothing() {
    let folder = Folder::with(&[("writes.dlal", ":save a.dlal\nnope"), ("one.dlal", "one = 1")]);
    let tried = ":load one.dlal\n:fails x = T\n:fails :undo\n:fails :step T\n:fails :set strat on\n\
        :fails :save a.dlal\n:fails :record a.dlal\n:fails :load writes.dlal\n:fails syntax (";
    let replies = folder.replies(format!("{tried}\nx\n:next\none\n:reload\n"));
    let last: Vec<_> = replies[7..].iter().map(|it| it["ok"] == true).collect();
    assert_eq!(last, [true, true, false, false, true, true]);
    assert!(!folder.path().join("a.dlal").exists());
}

#[test]
fn a_check_reads_assertions_and_an_import_skips_them() {
    let folder = Folder::with(&[
        (
            "false.dlal",
            "x = 1\n:assert x = 2\n:assert even x\n:fails x\n:fails x = T\n:check x : N",
        ),
        ("unread.dlal", ":assert nope = 1\n:assert T ~>\n:fails level T"),
    ]);
    let statuses = [
        ["check", "false.dlal"],
        ["-e", ":import false.dlal"],
        ["run", "false.dlal"],
        ["-e", ":load false.dlal"],
    ];
    assert_eq!(statuses.map(|it| folder.run(&it).status), [0, 0, 1, 1]);
    assert!(folder.run(&["check", "unread.dlal"]).stdout.contains("3 errors"));
}

#[test]
fn a_partial_load_keeps_what_checks_and_nothing_in_place_of_the_rest() {
    let answers = "plus = add\nadd = nope\nmult : N -> N -> N\npred = ?todo\nuser = add 1\n\
        :prove a -o a\n:rule $ i\n:auto\n:qed succ\nnext = plus 1";
    let folder = Folder::with(&[("a.dlal", answers)]);
    let replies = folder.replies(
        ":load partial=yes a.dlal\n:assert next 2 = 3\nadd\nmult\npred\nuser\nsucc\n:undo\nadd\n",
    );
    assert_eq!(
        replies[0]["message"],
        "loaded `a.dlal`: 2 definitions; left out `add`, `mult`, `pred`, `user`, `succ`"
    );
    let lines: Vec<_> =
        replies[0]["warnings"].as_array().unwrap().iter().map(|it| it["line"].clone()).collect();
    assert_eq!(lines, [2, 3, 4, 7]);
    assert_eq!(replies[1]["holds"], true);
    for reply in &replies[2..7] {
        assert!(reply["error"]["notes"][0].as_str().unwrap().contains("a.dlal:"), "{reply}");
    }
    assert_eq!(replies[8]["ok"], true);
}

#[test]
fn a_partial_load_reads_past_any_number_of_errors_and_is_reloaded_as_one() {
    let folder = Folder::with(&[("a.dlal", &("nope\n".repeat(50) + "last = T"))]);
    assert_eq!(folder.successes(":load partial=yes a.dlal\n:reload\nlast\n"), [true; 3]);
}

#[test]
fn answers_neither_write_nor_steer() {
    let answers = ":save force=yes marks.dlal\n:set nodes 1\n:quit\n:load more.dlal\nyes = T";
    let marks = ":load partial=yes answers.dlal\n:assert yes\n:assert add 2 2 = 4";
    let folder =
        Folder::with(&[("answers.dlal", answers), ("more.dlal", ":save a"), ("marks.dlal", marks)]);
    assert_eq!(folder.run(&["run", "marks.dlal"]).status, 0);
    assert!(folder.read("marks.dlal") == marks && !folder.path().join("a").exists());
}

#[test]
fn a_script_never_passes_on_a_file_that_it_could_not_read() {
    let folder =
        Folder::with(&[("marks.dlal", ":load partial=yes a.dlal\n:fails plus T\n:assert even 2")]);
    let fails = || ["run", "check"].map(|it| folder.run(&[it, "marks.dlal"]).status) == [1, 1];
    assert!(fails());
    for content in [
        &b"PK\x03\x04"[..],
        b"\x7fELF\x02\x01\x01\0\0\0\0\0",
        b"%PDF-1.5\n<< /Type /Page >>",
        b"Sorry, I was ill.",
    ] {
        folder.write("a.dlal", content);
        assert!(fails(), "{content:?}");
    }
}

#[test]
fn the_sheet_in_the_manual_is_marked_as_it_says() {
    let page = read("docs/teaching.md");
    let block = |start: &str| {
        format!("{start}{}", page.split(start).nth(1).unwrap().split("```").next().unwrap())
    };
    let (sheet, marks) = (block("-- answers.dlal"), block("-- marks.dlal"));
    let solutions =
        ["\\m n f x. m f (n f x)", "\\b. if b then T else F", "\\p. let (x, y) = p in (y, x)"];
    let solved = solutions.iter().fold(sheet.clone(), |text, it| text.replacen("?todo", it, 1));
    let wrong = solved.replace("m f (n f x)", "m f x");
    for (answers, score) in [(sheet, 0), (wrong, 4), (solved, 5)] {
        let folder = Folder::with(&[("answers.dlal", &answers), ("marks.dlal", &marks)]);
        let run = folder.run(&["--json", "run", "marks.dlal"]);
        assert_eq!(
            (run.stdout.matches(r#""holds":true"#).count(), run.status),
            (score, (score < 5).into()),
            "{answers}"
        );
    }
}
