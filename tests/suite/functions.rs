//! `fun`: its types, its errors, and all that can be done with a definition.

use dlal::Session;

use crate::common::{after, ask, literal, ok, read, session};
use crate::folder::Folder;

const LEN: &str = "fun len [] = 0 | len (_ :: r) = 1 + len r";
const TWICE: &str = "fun twice [] = [] | twice (x :: r) = x :: x :: twice r";

#[test]
fn the_usual_functions_have_the_types_that_they_have_by_hand() {
    let mut session = after("type Tree a = Leaf | Node (Tree a) a (Tree a)");
    for (clauses, ty) in [
        (LEN, "forall a. List a -o $N"),
        (
            "fun f g [] = [] | f g (x :: r) = g x :: f g r",
            "forall a b. (a -o $b) => List a -o $(List b)",
        ),
        (
            "fun f g z [] = z | f g z (x :: r) = f g (g z x) r",
            "forall a b. (a -o b -o a) => $a -o List b -o $a",
        ),
        ("fun f 0 = 0 | f 1 = 0 | f n = 1 + f (n - 2)", "N -o $N"),
        ("fun f (x :: y :: r) = x <= y && f (y :: r) | f _ = T", "List N -o $Bool"),
        (
            "fun f 0 l = l | f _ [] = [] | f (succ n) (_ :: r) = f n r",
            "forall a. N -o $(List a -o List a)",
        ),
        (
            "fun f [] n = 0 | f (x :: r) n = if n == 0 then x else f r (n - 1)",
            "List N -o $(N -o N)",
        ),
        ("fun f Leaf = 0 | f (Node l _ r) = f l + 1 + f r", "forall a. Tree a -o $N"),
        ("fun f (0, m) = m | f (succ n, m) = f (n, succ m)", "N * $N -o $N"),
        ("fun f l = case l of [] -> T | _ :: r -> not (f r)", "forall a. List a -o $Bool"),
    ] {
        let reply = ok(&mut session, clauses);
        assert_eq!(
            (&reply["type"], &reply["recursion"]),
            (&ty.into(), &"fold".into()),
            "{clauses}"
        );
    }
    assert_eq!(ok(&mut session, "fun f x = x + x")["recursion"], "none");
}

#[test]
fn each_textbook_function_is_accepted_again_under_its_own_type() {
    let mut session = session();
    for item in read("benches/workloads/functions.dlal")
        .lines()
        .filter(|it| !it.is_empty() && !it.starts_with("--"))
    {
        let reply = ask(&mut session, item);
        assert_eq!(
            reply["error"]["kind"] == "bound",
            item.ends_with("-- refused"),
            "{item}: {reply}"
        );
        if reply["remade"] == false {
            let mut again = session.clone();
            ok(
                &mut again,
                &format!(
                    "{} : {}",
                    reply["name"].as_str().unwrap(),
                    reply["type"].as_str().unwrap()
                ),
            );
            ok(&mut again, item);
        }
    }
}

#[test]
fn before_a_dot_or_an_arrow_it_is_still_a_lambda() {
    for lambda in
        ["fun f x => f x", "fun f x -> f x", "fun f x. f x", "fun f (x : N) => let y = x in f y"]
    {
        assert_eq!(literal(&mut session(), &format!("({lambda}) succ 1")), "2");
        assert!(ok(&mut session(), lambda).get("name").is_none(), "{lambda}");
    }
}

#[test]
fn a_clause_ends_the_case_before_it_and_a_bracket_is_a_list() {
    let mut session = after(LEN);
    ok(&mut session, "fun f [] b = case b of T -> 1 | F -> 2 | f (x :: _) _ = len [x]");
    ok(&mut session, "y = 7");
    assert_eq!(literal(&mut session, "[f [] F, f [y] T]"), "[2, 1]");
}

#[test]
fn a_mistake_is_named_in_the_words_of_its_clause() {
    for (item, kind, words) in [
        ("fun f [] = 0 | f [x] = x", "syntax", "no clause for `f (_ :: _ :: _)`"),
        ("fun f 0 T = 0 | f _ F = 1", "syntax", "no clause for `f (succ _) T`"),
        ("fun f n = 0 | f 1 = 1", "syntax", "can never be taken"),
        ("fun f 0 = 0 | f succ n = 1", "syntax", "`succ` has 1 field"),
        ("fun f 0 = 0 | f m n = 1", "syntax", "number of patterns"),
        ("fun f x :: r = 1", "syntax", "brackets"),
        ("fun f n | n > 0 = 1", "syntax", "no guard"),
        ("fun f x = \\^0 y. y", "syntax", "marks"),
        ("fun f 0 = _ | f n = n", "scope", "no term"),
        ("fun half 0 = 0 | hlaf n = half 0", "scope", "did you mean `half`"),
        ("fun f 0 = 0 | f [] = 1", "skeleton", "different types"),
        ("fun f T 0 = 0 | f (succ a) (succ b) = 1 | f _ _ = 2", "skeleton", "different types"),
        ("fun f 0 = T | f (succ n) = n", "skeleton", "in clause 2 of `f`, `n` has type `N`"),
        ("fun f [] = 0 | f (_ :: r) = 1 + f r r", "skeleton", "is no function"),
        ("fun f x = x x", "skeleton", "a part of itself"),
        ("fun f (n : N) : Bool = n", "skeleton", "this asks for `Bool`"),
        ("fun f x = not == x", "skeleton", "not functions"),
        // It would be refused too, but the mistake comes first.
        ("fun f n = f (n + 1) && n", "skeleton", "`n` has type `N`"),
        ("fun f 0 = ?h | f _ = [T]", "usage", "`List Bool`"),
    ] {
        let error = &ask(&mut session(), item)["error"];
        assert!(error["kind"] == kind && error.to_string().contains(words), "{item}: {error}");
    }
}

#[test]
fn a_plain_definition_that_was_meant_as_a_fun_is_shown_that() {
    let mut session = after("import maybe");
    for (item, fun) in [
        ("h n := if n == 0 then 0 else h (n - 1)", "`fun h n = if n == 0 then 0 else h (n - 1)`"),
        ("f 0 = 1", "`fun f 0 = 1`"),
        ("f (x :: r) = x", "`fun f (x :: r) = x`"),
        ("f Nothing = 1", "`fun f Nothing = 1`"),
        ("let rec f x = f x", "`fun f x = f x`"),
        ("let rec g x = g x in g 1", "with `fun`"),
    ] {
        let reply = ask(&mut session, item);
        let advice = format!("{}{}", reply["error"]["help"], reply["warnings"][0]["help"]);
        assert!(advice.contains(fun), "{item}: {reply}");
    }
    assert!(!ask(&mut session, "f X = nope").to_string().contains("fun"));
}

#[test]
fn a_signature_is_an_ml_type_or_is_met_exactly() {
    let signed = |signature: &str, clauses| ask(&mut after(signature), clauses);
    assert_eq!(
        signed("twice : List Bool -> List Bool", TWICE)["type"],
        "List Bool -o $(List Bool)"
    );
    assert_eq!(signed("twice : forall a. List a -> List a", TWICE)["remade"], true);
    assert_eq!(signed("len : List a -o $$N", LEN)["type"], "forall a. List a -o $^2 N");
    assert_eq!(signed("len : List a -o N", LEN)["error"]["kind"], "levels");
    assert_eq!(signed("len : a -> N", LEN)["error"]["kind"], "skeleton");
    assert_eq!(
        signed("g : N -o $$N", "fun f n = g n | g n = n")["others"][0]["type"],
        "N -o $^2 N"
    );
    assert!(ok(&mut session(), "fun f (n : $N) = n")["warnings"][0].is_object());
}

#[test]
fn every_command_gets_the_function_that_is_made_for_its_use() {
    let mut session = after(TWICE);
    assert_eq!(ok(&mut session, ":type twice")["type"], "List N -o $^2 (List N)");
    assert_eq!(ok(&mut session, ":type twice [T]")["type"], "$(List Bool)");
    assert_eq!(
        ok(&mut session, ":eval twice [T]")["term"],
        ok(&mut session, ":eval [T, T]")["term"]
    );
    ok(&mut session, ":let both = twice [F]");
    assert_eq!(ok(&mut session, ":eval both")["term"], ok(&mut session, ":eval [F, F]")["term"]);
    let reply = ok(&mut session, "four l := twice (twice (T :: l))");
    assert!(reply["term"].as_str().unwrap().contains("twice ("), "{reply}");
    ok(
        &mut session,
        &format!(
            "again : {} = {}",
            reply["type"].as_str().unwrap(),
            reply["term"].as_str().unwrap()
        ),
    );
    assert_eq!(literal(&mut session, "again []"), "[T, T, T, T]");
    ok(&mut session, "type Nat = O | S Nat");
    assert_eq!(literal(&mut session, "twice [S O]"), "[S O, S O]");
    assert_eq!(ask(&mut session, "twice [not]")["error"]["kind"], "bound");
    ok(&mut session, ":step twice [T]");
    assert_eq!(ok(&mut session, ":run")["term"], r"\c z. c T (c T z)");
}

#[test]
fn a_function_is_written_in_where_the_general_type_cannot_take_it() {
    let mut session = after("fun total f [] = 0 | total f (x :: r) = f x + total f r");
    assert_eq!(ask(&mut session, r":type total (\x. x *. x)")["ok"], false);
    assert_eq!(literal(&mut session, r"total (\x. x *. x) [1, 2, 3]"), "14");
    ok(&mut session, r"fun scaled k l = total (\x. k *. x) l");
    assert_eq!(literal(&mut session, "scaled 2 [1, 2, 3]"), "12");
}

#[test]
fn a_fold_means_the_same_whatever_names_are_taken() {
    let mut session =
        after("pred n = 0\nis_zero n = T\ntail_list l = l\ntype Two = Nothing | Just");
    ok(&mut session, "fun evens (x :: _ :: r) = x :: evens r | evens l = l");
    ok(&mut session, "fun tri 0 = 0 | tri (succ n) = succ n + tri n");
    assert_eq!(literal(&mut session, "tri 4 :: evens [1, 2, 3]"), "[10, 1, 3]");
    assert_eq!(ok(&mut session, "fun f 0 = 0 | f n = 1 + f (pred n)")["recursion"], "bounded");
    assert_eq!(literal(&mut session, "f 5"), "1");

    let mut bare = Session::without_prelude();
    ok(&mut bare, "fun last [] = 0 | last [x] = x + 1 | last (_ :: r) = last r");
    assert_eq!(literal(&mut bare, "last [1, 2]"), "3");
}

#[test]
fn a_fun_is_saved_undone_and_certified_as_one_item() {
    let folder = Folder::empty();
    let script = "-- Parity.\npong : N -> Bool\nfun ping 0 = T\n| ping (succ n) = pong n\n\
        | pong 0 = F | pong (succ n) = ping n\n:save a.dlal\n:derive pong\n:export a.json\n:done\n\
        :undo\nping\npong\n:load a.dlal\npong 3\n:info ping\n";
    let replies = folder.replies(script);
    let failed: Vec<_> = replies.iter().map(|it| it["ok"] == false).collect();
    assert_eq!(failed, [0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0].map(|it| it == 1), "{replies:?}");
    assert_eq!(folder.read("a.dlal").matches("fun ").count(), 1);
    assert_eq!(replies[10]["literal"], "T");
    assert_eq!(replies[11]["doc"], "Parity.");
    assert!(replies[11]["program"][0].as_str().unwrap().contains("iterate n of"));
    assert_eq!(folder.run(&["verify", "a.json"]).status, 0);
}
