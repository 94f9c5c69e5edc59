//! An error names its cause in the user's own text, and what it offers works.

use serde_json::Value;

use crate::common::{ask, dlal, ok, session};
use crate::folder::Folder;

/// The error of the last item, after the others have succeeded.
#[track_caller]
fn error(items: &[&str]) -> Value {
    let (mut session, (last, before)) = (session(), items.split_last().unwrap());
    for item in before {
        ok(&mut session, item);
    }
    let reply = ask(&mut session, last);
    assert_eq!(reply["ok"], false, "{last}");
    reply["error"].clone()
}

fn texts(list: &Value) -> Vec<&str> {
    let entries = list.as_array().into_iter().flatten();
    entries.map(|it| it.get("message").unwrap_or(it).as_str().unwrap()).collect()
}

#[track_caller]
fn assert_says(list: &Value, words: &str) {
    assert!(texts(list).iter().any(|it| it.contains(words)), "no `{words}` in {list}");
}

/// The rows of source in a picture, without their margin.
fn source_rows(screen: &str) -> Vec<&str> {
    let rows = screen.lines().filter_map(|line| Some(line.split_once("│ ")?.1));
    rows.filter(|row| !row.contains(['─', '┬', '│'])).collect()
}

#[test]
fn a_long_line_is_wrapped_and_loses_nothing() {
    let padding = "漢字 = T; ".repeat(6);
    for item in [
        r"prime : N -> Bool = \n. if leq n 1 then F else equal (n (\k. if leq k n then k else succ k) 2) n",
        &format!(
            "let {padding} x = 1 in succ (if T then if F then T else F else if T then F else T)"
        ),
        &format!("succ {}", "x".repeat(200)),
    ] {
        let screen = dlal(".", &["-e", item]).stderr;
        assert_eq!(source_rows(&screen).concat().replace(' ', ""), item.replace(' ', ""));
        let columns =
            |row: &&str| row.chars().map(|c| 1 + usize::from(c > '\u{3000}')).sum::<usize>();
        assert!(source_rows(&screen).iter().all(|row| columns(row) <= 75), "{screen}");
    }
}

#[test]
fn a_huge_line_shows_the_rows_that_are_pointed_at() {
    let item = format!("[{}nonsense, {}0]", "1, ".repeat(2_000), "2, ".repeat(2_000));
    let screen = dlal(".", &["-e", &item]).stderr;
    let rows = source_rows(&screen);
    assert!(
        matches!(rows[..], [row] if row.contains("nonsense") && item.contains(row)),
        "{screen}"
    );
}

#[test]
fn an_imported_file_goes_under_a_path_that_opens() {
    let folder = Folder::empty();
    folder.write("lib/main.dlal", "import \"deep/wrong.dlal\"\n");
    folder.write("lib/deep/wrong.dlal", "x = succ T\n");
    let screen = folder.run(&["run", "lib/main.dlal"]).stderr;
    assert!(screen.contains("[ lib/deep/wrong.dlal:1:10 ]"), "{screen}");
}

#[test]
fn each_link_of_a_story_has_a_type() {
    for item in [
        r"myeq : N -> N -> Bool = \m n. and (is_zero (n pred m)) (is_zero (m pred n))",
        r"f : N -o N = \n. succ (succ (mult 2 n))",
        r"f : N => $^3 N = \n. add n (square n)",
        r"f : N * N -o N = \(x, y). mult 2 x",
        r"f : N -o N = \n. case n of 0 -> 1 | succ r -> mult 2 r",
        r"f n = iterate n of 0 -> 1 | succ r -> mult 2 r",
        r"\n. mult n n",
    ] {
        let error = error(&[item]);
        assert!(texts(&error["labels"]).len() > 2, "{item}");
        for label in texts(&error["labels"]) {
            assert!(
                label.split('`').skip(1).step_by(2).any(|it| it.contains('N')),
                "{item}: {label}"
            );
        }
    }
    assert_says(&error(&[r"\(n : N). n (\k. add k n) 2"])["labels"], "is a level deeper");
    let twice_wrong = error(&[r"\(n : N). n (\k. mult k n) 2"]);
    assert_says(&twice_wrong["labels"], "needs an argument of type `N -o N`");
}

#[test]
fn only_whole_terms_are_quoted() {
    for item in [
        r"g : N -o N = \y. let w = y; x = mult 2 w in x",
        r"\(y : N). let x = mult 2 y in mult x x",
        r"\(y : N). y (\y. let x = mult 2 y in x) 0",
    ] {
        let error = error(&[item]);
        assert_says(&error["labels"], "`let x` takes this");
        assert!(!error.to_string().contains("`x = "), "{error}");
    }
    let pair = error(&["not ((T) * (F))"]);
    assert!(pair["message"].as_str().unwrap().starts_with("`(T) * (F)`"), "{pair}");
}

#[test]
fn an_alias_without_its_paragraph_is_pointed_at_and_mended() {
    let wrong = "type M = forall a. (a -o a) => a -o a";
    for item in [r"s : M -> M = \n f x. f (n f x)", r"s (n : M) : M = \f x. f (n f x)"] {
        let error = error(&[wrong, item]);
        let label = error["labels"].as_array().unwrap().last().unwrap();
        assert_eq!(label["column"], item.find('M').unwrap() + 1);
        let offered = texts(&error["help"])[0].split('`').nth(3).unwrap();
        let mut session = session();
        ok(&mut session, &format!("type M = {offered}"));
        assert_eq!(ok(&mut session, item)["type"], "N -o N");
    }
}

#[test]
fn open_arrows_are_offered_only_where_they_were_not_written() {
    let offers = |items: &[&str]| error(items)["help"].to_string().contains("write `->`");
    assert!(offers(&[r"f : N -o Bool = \n. even n"]));
    assert!(!offers(&[r"f : (N -> N) -> N -o Bool = \g n. even n"]));
    assert!(!offers(&[":prove a => a", ":intro x", ":exact x"]));
}

#[test]
fn a_parameter_that_could_be_data_gets_a_note_that_is_true() {
    for (term, ty) in [
        (r"\n. n (\x. F) T", "N -o $Bool"),
        (r"\w. w not not T", "W -o $Bool"),
        (r"\l. l (\x r. succ r) 0", "List a -o $N"),
        (r"\n m f x. n f (m f x)", "N -o N -o (a -o a) => $(a -o a)"),
    ] {
        for item in [format!("f = {term}"), format!(":type {term}")] {
            assert_says(&ok(&mut session(), &item)["notes"], &format!("type `{ty}`"));
        }
        assert_eq!(ok(&mut session(), &format!("f : {ty} = {term}")).get("notes"), None);
    }
    for item in ["id x = x", "compose f g x = f (g x)", "f (n : N) = n not T"] {
        assert_eq!(ok(&mut session(), item).get("notes"), None, "{item}");
    }
}

#[test]
fn a_variable_that_a_goal_lacks_is_accounted_for() {
    let cases: [(&[&str], &str); 6] = [
        (&[":prove a -o $a", ":intro x", ":rule $ i"], "outside the door of ($ i)"),
        (&[":prove (a => b) -o a -o b", ":intro f x", ":apply f"], "outside the door of (=> e)"),
        (&[":prove a -o $(b -o a)", ":intro x y"], "is outside the door"),
        (&[":prove a -o a", ":intro x", ":rule weak x"], "dropped by (Weak)"),
        (&[":prove a => $a", ":intro x", ":rule cntr x"], "into `x1` and `x2`"),
        (
            &[":prove forall a. a -o $(forall b. b -o a)", ":intro y x", ":apply succ"],
            "is bound behind a door",
        ),
    ];
    for (moves, whereabouts) in cases {
        for last in [":exact x", ":rule id x"] {
            let error = error(&[moves, &[last]].concat());
            assert!(error["message"].as_str().unwrap().contains(whereabouts), "{moves:?}: {error}");
        }
    }
}

#[test]
fn a_line_that_should_be_indented_is_named() {
    let folder = Folder::empty();
    for (text, word) in
        [("f = let x = (1\n) ;\nin x\n", "in"), ("f = if T\n-- why\nthen 1 else 2\n", "then")]
    {
        folder.write("cut.dlal", text);
        let screen = folder.run(&["run", "cut.dlal"]).stderr;
        assert!(screen.contains(&format!("indent the line that starts with `{word}`")), "{screen}");
        assert!(screen.contains(&format!("`{word}` is in the first column")), "{screen}");
        assert!(!screen.contains("the input ends"), "{screen}");
    }
}

#[test]
fn a_reserved_word_is_refused_as_one_wherever_it_would_be_bound() {
    let places = [
        r"\@. 1",
        r"\x @. 1",
        r"\(x, @). 1",
        r"\(x @ : N). 1",
        "@ = 1",
        "f @ = 1",
        "let @ = 1 in 2",
        "type A @ = Bool",
        "f : forall a @. a",
    ];
    for word in "if then else let be in fun forall type import T F Bool".split(' ') {
        // In a branch, `T` and `F` are patterns.
        let branch = (word.len() > 1).then_some("case 1 of 0 -> 1 | succ @ -> 2");
        for place in places.into_iter().chain(branch) {
            let error = error(&[&place.replace('@', word)]);
            let expected = format!("`{word}` is a reserved word, so it cannot be a name");
            assert_eq!(error["message"], expected, "{place}");
        }
        ok(&mut session(), &format!("{word}' = 1"));
    }
}

#[test]
fn the_habits_of_other_languages_get_the_spelling_of_this_one() {
    for (item, advice) in [
        ("succ 1.", "leave out the `.`"),
        ("succ 1;;", "ends with its line"),
        ("1 /= 2", "`m != n`"),
        ("(+) 1 2", "an operator is no term"),
        ("f x = y where y = x", "`let y = u in t`"),
        ("{- why -} 1", "`--`"),
        ("(* why *) 1", "`--`"),
    ] {
        assert_says(&error(&[item])["help"], advice);
    }
    assert_says(&error(&["succ (2 * 3)"])["help"], "`m *. n`");
}

#[test]
fn what_has_another_meaning_here_keeps_it_and_gains_a_note() {
    let pair = ok(&mut session(), "2 * 3");
    assert_eq!(pair["value"], "2 * 3");
    assert_says(&pair["notes"], "`mult 2 3`");
    assert_says(&ok(&mut session(), "1 + 2 * 3")["notes"], "`m *. n`");
    assert_eq!(ok(&mut session(), "fst (2 * 3)").get("notes"), None);
    assert_says(&ok(&mut session(), "def f = 1")["notes"], "defines `def`");
    assert_eq!(ok(&mut session(), r"(\where. where) 1")["value"], "1");

    let comment = dlal(".", &["-e", "#check succ", "-e", "# check this"]);
    assert_eq!((comment.status, &*comment.stdout), (0, ""));
    assert_eq!(comment.stderr, "note: `#` starts a comment: the command is `:check`\n");
    assert_eq!(dlal(".", &["--json", "-e", "#check succ"]).stdout, "");
}
