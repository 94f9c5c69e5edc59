//! Each test marks its place in a text with `▸`.

use std::path::Path;
use std::rc::Rc;

use super::*;
use crate::base::Span;
use crate::base::guard::Unattended;
use crate::session::NoFiles;

fn empty(monitor: Rc<dyn Monitor>) -> Analysis {
    thread_local!(static PRELUDE: Session = {
        let mut session = Session::new(Rc::new(NoFiles), Rc::new(Unattended));
        session.load_prelude().unwrap();
        session.settings.limits[Limit::Timeout] = 600_000;
        session
    });
    let mut session = PRELUDE.with(Session::clone);
    session.monitor = monitor;
    Analysis::new(session, Path::new("test.dlal"))
}

fn analysed(marked: &str) -> (Analysis, usize) {
    let mut analysis = empty(Rc::new(Unattended));
    analysis.edit(marked.replace('▸', ""));
    analysis.resume().unwrap();
    (analysis, marked.find('▸').unwrap_or(0))
}

/// From 1.
fn line(analysis: &Analysis, span: Span) -> usize {
    analysis.source().position(span.start()).0
}

fn lines_with_errors(text: &str) -> Vec<usize> {
    let (analysis, _) = analysed(text);
    let errors = analysis.problems().filter(|it| it.severity == Severity::Error);
    errors.map(|it| line(&analysis, it.span)).collect()
}

#[test]
fn one_mistake_is_one_error() {
    let users = [
        "a = bad 1\nb = a\nc = add b b",
        "a : N -o N = \\n. bad (bad n)\n:check a : N -o N\nbad 2",
        "a n := mult (bad n) n\nb = a 1\n:coerce bad",
        "fun a 0 = 0 | a (succ n) = bad n + a n\nb = a 1",
        ":let a = bad\n:time b = bad 1\nc = b",
        ":prove N\n:apply bad\n:exact 1\n:qed one\ntwo = succ one",
        ":prove bad : N -o N\n:auto\n:qed same\nsame 1\n:prove Bool\n:exact T\n:qed yes",
    ];
    let failures = [
        "bad = nope",
        "bad : N -o N = \\n. (n",
        "bad : N -o N = \\n. add n n",
        "bad (n : N) : N = nope",
        "bad : N -o N",
        "bad :=",
        "fun bad 0 = 0",
        "fun bad n = bad n",
    ];
    for (failure, user) in failures.iter().flat_map(|it| users.map(|user| (it, user))) {
        assert_eq!(lines_with_errors(&format!("{failure}\n{user}")), [1], "{failure}\n{user}");
    }
    let data = "type Tri = Aa Nope | Bb\nf : Tri -o Tri = \\x. x\ng x = case x of Aa _ -> T | Bb -> F\nf Bb";
    assert_eq!(lines_with_errors(data), [1]);
}

#[test]
fn the_users_of_a_failure_are_still_checked() {
    assert_eq!(lines_with_errors("bad : N -o N\nbad = nope\na = bad T\nb = bad nope"), [2, 3, 4]);
    assert_eq!(
        lines_with_errors("bad : a -o a = nope\na = bad T * bad 1\nb = not (bad 1)"),
        [1, 3]
    );
    assert_eq!(lines_with_errors("x = 1\nx : Bool = nope\na = not x\nx = 2\nb = not x"), [2, 5]);
}

#[test]
fn a_signature_is_reported_when_an_edit_displaces_it() {
    let (mut analysis, _) = analysed("f : N\nf = 1");
    analysis.edit("f : N\n-- Longer than all that was here.\nf : Bool\nf = T".to_owned());
    assert!(analysis.resume().is_ok());
    let problems: Vec<_> = analysis.problems().map(|it| line(&analysis, it.span)).collect();
    assert_eq!(problems, [1]);
}

#[test]
fn nothing_is_proved_from_a_failure() {
    let (analysis, _) = analysed("bad : forall a. a = nope\nuser : Bool = bad");
    assert!(analysis.before(2).scope().global(crate::base::Name::new("user")).is_none());
}

#[test]
fn a_file_neither_runs_nor_steers() {
    let text =
        ":quit\n:set nodes 1\n:eval (\\x. x x) (\\x. x x)\n:save a\nall_words 99 (\\w. T)\nnope";
    assert_eq!(lines_with_errors(text), [6]);
}

#[test]
fn an_edit_keeps_the_items_above_it() {
    let text = "a = 1\nb : N\nc = a\nb = c\nd = b\n";
    for (old, new, kept) in [
        ("d = b", "d = a", 4),
        ("c = a\n", "c = a\n  -- why\n", 3),
        ("c = a\n", "c = a\n  succ 0\n", 2),
        ("b = c", "e = c", 1),
        ("a = 1", "a = 2", 0),
    ] {
        let (mut analysis, _) = analysed(text);
        analysis.edit(text.replace(old, new));
        assert_eq!(analysis.checked.len(), kept, "{new}");
    }
}

#[test]
fn typing_a_file_letter_by_letter_agrees_with_opening_it() {
    let text = "type P a = | P a N\n-- Twice.\nd : N => $N\nd = \\n. add n n\n\
        f (P x) = x\ng p = case p of P x n -> ?h\nλx. mult x x\n:prove a -o a\n:auto\n:qed i\n";
    let summary = |analysis: &Analysis| -> Vec<_> {
        analysis.problems().map(|it| (it.span, it.message())).collect()
    };
    let mut typed = empty(Rc::new(Unattended));
    for (end, _) in text.char_indices() {
        typed.edit(text[..end].to_owned());
        typed.resume().unwrap();
        assert_eq!(summary(&typed), summary(&analysed(&text[..end]).0), "{}", &text[..end]);
        assert!(typed.problems().all(|it| it.diagnostic.kind != ErrorKind::Internal));
        assert!(typed.classes().is_sorted_by(|a, b| a.0.end() <= b.0.start()));
    }
}

#[test]
fn an_interrupted_analysis_goes_on_where_it_stopped() {
    struct EveryThird(Cell<u32>);
    impl Monitor for EveryThird {
        fn poll(&self, _: Duration) -> bool {
            self.0.replace(self.0.get() + 1) % 3 == 2
        }
    }
    let mut analysis = empty(Rc::new(EveryThird(Cell::new(0))));
    analysis.edit("T\n".repeat(9) + "nope");
    let stops = std::iter::from_fn(|| analysis.resume().err()).take(99).count();
    assert!((4..99).contains(&stops), "{stops}");
    assert_eq!(analysis.problems().count(), 1);
}

#[test]
fn a_file_of_errors_is_given_up_on() {
    let (analysis, _) = analysed(&"@\n".repeat(2 * MOST_PROBLEMS));
    assert_eq!(analysis.problems().count(), MOST_PROBLEMS + 1);
    assert_eq!(analysis.problems().last().unwrap().diagnostic.kind, ErrorKind::Limit);
}

#[test]
fn a_long_file_is_checked_and_listed_in_part() {
    let (analysis, _) = analysed(&"a = T\n".repeat(MOST_ITEMS + 2));
    let lines: Vec<_> = analysis.problems().map(|it| line(&analysis, it.span)).collect();
    assert_eq!((lines, analysis.outline().len()), (vec![MOST_ITEMS + 1], MOST_ITEMS));
}

#[test]
fn a_hover_tells_of_the_smallest_subterm() {
    for (text, expected) in [
        ("d = \\n. add▸ n n", "add n : N ⊸ N|At depth 1."),
        ("d = \\n. add n ▸n", "n : N|At depth 1."),
        ("d ▸n = add n n", "n : N|Bound by ⇒ at depth 0: it may be copied, at depth 1."),
        ("-- Twice.\n▸d n = add n n", "d : N ⇒ §N|Twice."),
        ("-- Twice.\n▸d : N => $N\nd n = add n n", "d : N ⇒ §N|Twice."),
        ("i = \\x. x\n▸i T", "i : ∀a. a ⊸ a|At depth 0, and used at `Bool ⊸ Bool`."),
        ("s n := mult n ▸n", "n : N|At depth 1."),
        (
            "s n = mult▸ n n",
            "mult n : N → N|In System F. The whole term has no type, so there is no depth.",
        ),
        (
            "s (n : N) := iterate n of 0 -> 9 | succ r -> ▸r % 4",
            "r : N|In System F. The depths are in the program that `:=` makes of it.",
        ),
        ("f : N -o N = \\n. succ ▸?m", "?m : N|n : N  -- in Δ|A goal at depth 0."),
        ("f = \\(a, b). [not ▸a]", "a : Bool|At depth 1."),
        (":eval not▸ T", "not T : Bool|At depth 0."),
        (
            "b : N = nope\n▸b",
            "b : N|Not defined: it has an error or a hole, or uses a name that has.",
        ),
        (
            "fun f [] = T | f (x :: ▸r) = x && f r",
            "r : List Bool|In ML. The depths are in the program that `:info` shows.",
        ),
        (
            "fun f a 0 = a | f ▸b (succ n) = f (not b) n",
            "b : Bool|In ML. The depths are in the program that `:info` shows.",
        ),
        ("f : ▸N = 1", "type N = ∀a. (a ⊸ a) ⇒ §(a ⊸ a)"),
    ] {
        let (analysis, offset) = analysed(text);
        let hover = analysis.hover(offset).map(|it| [it.code, it.prose].concat().join("|"));
        assert_eq!(hover.as_deref(), Some(expected), "{text}");
    }
}

#[test]
fn references_follow_scopes_and_namespaces() {
    for (text, expected) in [
        ("x = 1\nf = \\x. x\ng = ▸x\nx = succ x\nh = x", "1:1 3:5 4:10"),
        ("f = \\x. (\\x. x) ▸x", "1:6 1:17"),
        ("f : N\n▸f = 1\n:eval f", "1:1 2:1 3:7"),
        ("type P = | P P\nf : ▸P -o P = P", "1:6 1:14 2:5 2:10"),
        ("type P = A | B\nf x = case x of ▸A -> B | B -> A", "1:10 2:17 2:31"),
        ("f : ▸a -o (forall a. a) -o a = nope", "1:5 1:27"),
        ("fun f 0 = T | f (succ n) = g n | g f = ▸g f\nx = g", "1:28 1:34 1:40 2:5"),
        ("b = (\nc = ▸b b )", "1:1 2:5 2:7"),
    ] {
        let (analysis, offset) = analysed(text);
        let mut places = analysis.references(&analysis.symbol_at(offset).unwrap().1);
        places.sort();
        let places = places.iter().map(|it| analysis.source().position(it.start()));
        let places: Vec<_> = places.map(|(line, column)| format!("{line}:{column}")).collect();
        assert_eq!(places.join(" "), expected, "{text}");
    }
}

#[test]
fn each_action_leaves_a_file_without_errors() {
    for (text, title, expected) in [
        ("d n = add n n", "Write the signature of `d`", "d : N => $N\nd n = add n n"),
        ("d = λn. add n n", "Write the signature of `d`", "d : N ⇒ §N\nd = λn. add n n"),
        ("s n = mult n n", "Have `:=` place the coercions", "s n := mult n n"),
        (
            "s (n : N) = iterate n of 0 -> 9 | succ r -> r % 4",
            "Have `:=` place the coercions",
            "s (n : N) := iterate n of 0 -> 9 | succ r -> r % 4",
        ),
        (
            "s n = mult n n -- why",
            "Insert the coercions",
            "s n = share_nat (\\k. mult k (lift n)) n -- why",
        ),
        (
            "g r p = case p of -- two\n  T -> (let (r,k)=(r,T) in r)\n  | F -> r×r",
            "Insert the coercions",
            "g r p = case p of -- two\n  T -> (lift (lift (let (r,k)=(r,T) in r)))\n  \
             | F -> share_nat (λk. k×lift r) r",
        ),
        ("λn. mult n n", "Insert the coercions", "λn. share_nat (λk. mult k (lift n)) n"),
        ("s : N -o $N := \\n. n", "Write the coercions out", "s : N -o $N = \\n. lift n"),
        (
            "f 0 = 1\n-- why\nf (succ n) = f n\nx = f 2",
            "Define `f` with `fun`",
            "fun f 0 = 1\n-- why\n  | f (succ n) = f n\nx = f 2",
        ),
        (
            "let rec f n = n == 0 || f (n - 1)",
            "Define `f` with `fun`",
            "fun f n = n == 0 || f (n - 1)",
        ),
        ("fun f T = 0\nfun f F = 1", "Define `f` with `fun`", "fun f T = 0\n  | f F = 1"),
        ("fun f x = x == x", "Write the signature of `f`", "f : a -> Bool\nfun f x = x == x"),
        ("x = lenght", "Change to `length`", "x = length"),
        ("x : Boool = T", "Change to `Bool`", "x : Bool = T"),
        ("#!dlal\nx = Nothing", "Import `maybe`", "#!dlal\nimport maybe\nx = Nothing"),
        (
            "d : N -o N\nd = \\n. add n n",
            "Change the type to `N ⇒ §N`",
            "d : N => $N\nd = \\n. add n n",
        ),
        (
            "f = \\i. i T * i 1",
            "Annotate `i` with `∀a. a ⊸ a`",
            "f = \\(i : forall a. a -o a). i T * i 1",
        ),
    ] {
        let (analysis, _) = analysed(text);
        let changes: Vec<_> =
            analysis.actions(analysis.source().whole()).into_iter().map(|it| it.change).collect();
        let change = changes.iter().find(|it| it.title == title);
        let (mut mended, change) =
            (text.to_owned(), change.unwrap_or_else(|| panic!("{text}: {changes:?}")));
        mended.replace_range(change.span.range(), &change.text);
        assert_eq!(mended, expected);
        assert!(lines_with_errors(&mended).is_empty(), "{mended}");
    }
}

#[test]
fn only_a_definition_without_a_signature_gets_a_hint() {
    let (analysis, _) = analysed("a = 1\nb : N = 2\nc : N\nc = 3\nd n =\n  not n\ne = nope\nf = e");
    let hints = analysis.hints(analysis.source().whole()).into_iter();
    let hints: Vec<_> = hints.map(|it| (analysis.source().position(it.offset), it.label)).collect();
    assert_eq!(hints, [((1, 2), ": N".to_owned()), ((5, 6), "-- d : Bool ⊸ Bool".to_owned())]);
}

#[test]
fn completion_knows_what_is_in_scope() {
    for (text, expected) in [
        ("zig = 1\nzag = nope\nf = \\zed. (z▸\nzoo = 2", "zag zed zig"),
        ("x : N \\loll▸", "⊸"),
        ("fun zig 0 = 0 | zig zed = z▸", "zed zig"),
        ("import ar▸", "arith"),
        ("-- su▸", ""),
    ] {
        let (analysis, offset) = analysed(text);
        let words: Vec<_> = analysis.completions(offset).1.into_iter().map(|it| it.text).collect();
        assert_eq!(words.join(" "), expected, "{text}");
    }
}

#[test]
fn a_hover_on_a_proof_gives_the_goals_after_that_line() {
    const GOAL: &str = "-- goal 1 of 1, at depth 0|x : a  -- in Γ|⊢ ?1 : §(a ⊗ a)";
    for (text, expected) in [
        (":pr▸ove a -o a", "-- goal 1 of 1, at depth 0|⊢ ?1 : a ⊸ a|1 goal at the start.".into()),
        (":prove a => $(a * a)\n:in▸tro x\n:auto", format!("{GOAL}|1 goal after this.")),
        (":prove a => $(a * a)\n:intro x\n:rule i▸d", format!("{GOAL}|1 goal before this.")),
        (":prove a => $(a * a)\n:intro x\n:q▸ed", format!("{GOAL}|1 goal before this.")),
        // The variable hides the prelude's name.
        (":prove a -o a\n:intro not\n:exact n▸ot", "λnot. not|No goal after this.".into()),
        (":prove a -o a\n:rule $ i\n:intro▸ x", String::new()),
        (":prove N\n:prove (\n:intro▸ x", String::new()),
    ] {
        let (analysis, offset) = analysed(text);
        let hover = analysis.hover(offset).map(|it| [it.code, it.prose].concat().join("|"));
        assert_eq!(hover.unwrap_or_default(), expected, "{text}");
    }
    let (analysis, offset) = analysed(":prove N\n:apply a▸dd");
    let code = analysis.hover(offset).unwrap().code;
    assert!(code[0].starts_with("add : ") && code.contains(&"⊢ ?2 : N".to_owned()), "{code:?}");
}

#[test]
fn a_question_needs_only_the_items_up_to_its_place() {
    let mut analysis = empty(Rc::new(Unattended));
    analysis.edit("a : N\nb = 1\na = b\nc = a\n".to_owned());
    analysis.reach(0).unwrap();
    assert!(analysis.has_reached(13) && !analysis.has_reached(18) && !analysis.is_done());
    assert_eq!(analysis.hover(0).unwrap().code, ["a : N"]);
}

/// The text with the name at its mark renamed.
fn renamed(marked: &str, name: &str) -> Result<String, String> {
    let (analysis, offset) = analysed(marked);
    let (span, symbol) = analysis.renamable(offset)?;
    let renaming = analysis.renaming(&symbol, name)?;
    let text = renaming.applied_to(&analysis.source().text);
    let (after, _) = analysed(&text);
    let symbol = renaming.new_place_of(span).and_then(|it| after.symbol_at(it.start()));
    renaming.verify(&after, symbol.map(|it| it.1).as_ref()).map(|()| text)
}

/// `@` stands for the old name where it is to change, and `_` for it where it is not.
#[test]
fn a_renaming_reaches_each_use_and_no_other() {
    for (text, old, new) in [
        ("@ : N\n▸@ = 1\nb = (λ_. _) @\n_ = succ @\nc = _", "d", "new"),
        (
            "fun ▸@ 0 = 0 | @ (succ n) = @ n\n:assert @ 1 = 0\n:fails levels :check @ : N\n:info @",
            "d",
            "new",
        ),
        (
            "▸@ = 1\n:vect _=1 @\n:cost to=1 add @\n:prove N\n:rule def @\n:qed\n:prove N -o N\n:intro _\n:exact _\n:qed",
            "d",
            "new",
        ),
        (
            "type ▸@ = Bool\n:prove Bool\n:rule -o e @\n:auto\n:auto\n:qed\n_ = λ(x : @). x",
            "Old",
            "New",
        ),
        ("type C = @ | B\nf x = case x of ▸@ -> B | B -> @", "Old", "New"),
        ("f ▸@ = (@, λ_. _)\ng _ = _", "x", "y"),
    ] {
        let spelled = |own| text.replace('@', own).replace('_', old);
        assert_eq!(renamed(&spelled(old), new), Ok(spelled(new).replace('▸', "")));
    }
}

#[test]
fn a_renaming_that_would_change_a_meaning_is_refused() {
    for (text, new, why) in [
        ("▸a = 1\nf x = a", "x", "would capture the one at test.dlal:2"),
        ("▸a = 1\nb = succ 2", "succ", "it would capture the `succ` at test.dlal:2"),
        ("▸a = 1\n:eval y", "y", "capture"),
        ("▸a = 1\n:prove Bool -o N\n:intro x\n:exact a\n:qed", "x", "capture"),
        ("type C = ▸A | B\nf m = case m of [x] -> x | _ -> B", "x", "capture"),
        ("f x ▸y = x", "x", "capture"),
        ("f n = case n of 0 -> 0 | ▸m -> m", "Big", "Big"),
        ("▸a = 1\nb = 2", "b", "defined already, at test.dlal:2"),
        ("▸a = 1", "if", "not a name"),
        ("▸a = 1", "b c", "not a name"),
        ("▸a = 1", "", "not a name"),
        ("▸succ", "next", "of the prelude"),
        (":prove λ▸f. f : a -o a", "g", "later moves"),
        ("▸1", "one", "nothing to rename"),
    ] {
        let refusal = renamed(text, new).unwrap_err();
        assert!(refusal.contains(why), "{text}: {refusal}");
    }
}

/// Each line is `x = λy. z`. The oracle finds each z's binder by looking left and then up.
#[test]
fn a_renaming_is_refused_if_and_only_if_some_name_would_change_its_binder() {
    use proptest::prelude::*;
    const NAMES: [&str; 5] = ["a", "b", "c", "d", "not"];
    let binder = |words: &[usize], at: usize| {
        let earlier = (0..at / 3).rev().map(|line| 3 * line);
        let mut candidates = [at - at % 3 + 1].into_iter().chain(earlier);
        if at % 3 < 2 { Some(at) } else { candidates.find(|&it| words[it] == words[at]) }
    };
    let binders =
        |words: &[usize]| (0..words.len()).map(|at| binder(words, at)).collect::<Vec<_>>();
    let text = |words: &[usize], mark: Option<usize>| -> String {
        let word = |(at, &word): (usize, &usize)| {
            [if mark == Some(at) { "▸" } else { "" }, NAMES[word], [" = λ", ". ", "\n"][at % 3]]
                .concat()
        };
        words.iter().enumerate().map(word).collect()
    };
    let refusals = Cell::new(0);
    let cases = (prop::collection::vec(0..5usize, 12), 0..12usize, 0..5usize);
    crate::base::property::holds(2011, 100, 400, cases, |(words, mark, new)| {
        let before = binders(&words);
        let Some(target) = before[mark].filter(|_| words[mark] != new) else { return false };
        let change = |(&word, &binder)| if binder == Some(target) { new } else { word };
        let changed: Vec<_> = words.iter().zip(&before).map(change).collect();
        let is_taken = target % 3 == 0 && words.iter().step_by(3).any(|&it| it == new);
        let is_safe = binders(&changed) == before && !is_taken;
        let expected = is_safe.then(|| text(&changed, None));
        assert_eq!(renamed(&text(&words, Some(mark)), NAMES[new]).ok(), expected);
        refusals.set(refusals.get() + u32::from(!is_taken && !is_safe));
        is_safe
    });
    assert!(refusals.get() >= 20, "{refusals:?}");
}
