//! The program as it was written: what is printed for it, and what its errors name.

use dlal::Session;

use crate::common::{after, ask, ok, session};

#[test]
fn a_program_prints_as_it_was_written_and_pastes_back() {
    let mut session = after("import maybe");
    for (written, printed) in [
        (
            r"\r p m. case m of Nothing -> (let (r, k) = p in r) | Just x -> add x r",
            r"\r p m. case m of | Nothing -> let (r, k) = p in r | Just x -> add x r",
        ),
        (r"\l. case l of [] -> T | cons x _ -> F", r"\l. case l of | [] -> T | cons x _ -> F"),
        (r"\l. case l of [x] -> x | _ :: _ :: _ -> 1 | [] -> 0", "| [x] -> x | _ :: _ :: _ -> 1"),
        (r"\a b c. (a || b) && c", r"\a b c. (a || b) && c"),
        (r"\a b c. a - (b + c)", r"\a b c. a - (b + c)"),
        (
            r"\m n. case m of Nothing -> mult (sub n n) (add n n) | Just _ -> n",
            "| Just _ -> lift (lift (lift n))",
        ),
        (r"\lift. lift *. lift", r"share_nat (\k. k *. lift "),
    ] {
        let reply = ok(&mut session, &format!("f := {written}"));
        let [term, ty] = ["term", "type"].map(|it| reply[it].as_str().unwrap());
        assert!(term.contains(printed), "{term}");
        ok(&mut session, &format!("g : {ty} = {term}"));
    }
}

/// Each type is the one that the Church encoding can be coerced to.
#[test]
fn a_case_is_no_obstacle_to_a_coercion() {
    let mut session = after("type Tree = Leaf | Node Tree N Tree");
    for (ty, program) in [
        ("Tree => $^2 Tree", r"\t. case t of Leaf -> t | _ -> t"),
        ("N => Tree -o $^3 N", r"\n t. case t of Node _ x _ -> add n x | _ -> mult n n"),
        ("N => $^2 W", r#"\n. iterate n of 0 -> "" | succ w -> case n of 0 -> w | _ -> w"#),
        ("N => $^4 N", r"\n. case sub n n of 0 -> n | succ m -> iterate n of 0 -> m | succ _ -> m"),
        ("W => $^3 W", r#"\w. iterate w of "" -> w | cons0 _ -> w | _ -> w"#),
    ] {
        ok(&mut session, &format!("f : {ty} := {program}"));
    }
    let large = format!(r"(\_. count l) [{}]", ["T"; 400].join(", "));
    ok(&mut session, &format!("f (l : List N) := case l of [_, y] -> y | _ -> {large}"));
    assert_eq!(ok(&mut session, "f [7, 8, 9]")["literal"], "3");
}

#[test]
fn an_error_gives_the_true_cause() {
    let mut session = after(
        "type Suit = Heart | Club\ntype Reply = No | Yes Suit\n\
         type Light = Red | Green\ntype Wine = Red | White",
    );
    for (item, message) in [
        ("case Yes Heart of No -> 0 | Yes Club -> 1", "there is no branch for `Yes Heart`"),
        ("case [T] of [] -> 0 | [_, _] -> 1", "there is no branch for `[_]`"),
        ("type Box a a = a", "`a` is declared twice"),
        ("case Green of Red -> 0 | Green -> 1", "`Red` is no longer a constructor of `Light`"),
        ("case T of _ -> 1 | F -> 2", "the branch for `F` can never be taken"),
        ("case 1 of 0 -> 1 | succ T -> 2", "`T` is not a constructor of `N`"),
        ("let 1 = T in 1", "a `let` can only bind variables and tuples"),
        ("let (No, x) = (No, 1) in x", "a `let` can only bind variables and tuples"),
        ("1 < 2 < 3", "comparisons do not chain"),
    ] {
        assert_eq!(ask(&mut session, item)["error"]["message"], message, "{item}");
    }
}

#[test]
fn a_value_keeps_its_constructors_when_its_type_is_declared_again() {
    let mut session = after("type Way = Up | Down\nw = Up\ntype Way = Left | Right");
    let reply = ok(&mut session, "w");
    assert_eq!(reply["literal"], "Up");
    assert!(reply["notes"][0].as_str().unwrap().contains("the earlier `Way`"));
}

#[test]
fn a_let_is_polymorphic_through_another() {
    let reply = ok(&mut session(), r"let i = \x. x; j = \x. i x in (j T, j 1)");
    assert_eq!(reply["literal"], "T * 1");
}

#[test]
fn operators_and_patterns_need_no_prelude_and_ignore_what_is_defined() {
    let mut session = Session::without_prelude();
    session.run("add = T\nmult = T\ncons = T\nlift = T\nequal = T\npred = T");
    let term = "case (1 + 2) *. 2 :: [4] of [6, succ n] -> n == 3 | _ -> F";
    assert_eq!(ok(&mut session, term)["literal"], "T");
}

#[test]
fn only_a_term_that_is_run_gets_coercions_unasked() {
    let mut session = session();
    let term = "(1 - 1) *. (2 *. 3) + 1 :: (let n = 3 in [n *. n])";
    assert_eq!(ok(&mut session, term)["literal"], "[1, 9]");
    for item in [format!(":type {term}"), format!(":check {term}"), format!("t = {term}")] {
        assert_eq!(ask(&mut session, &item)["ok"], false, "{item}");
    }
}

#[test]
fn a_list_may_be_longer_than_a_term_may_be_deep() {
    let mut session = session();
    let elements = ["T"; 110_000].join(", ");
    let reply = ok(&mut session, "(110000 (cons T) [], 1)");
    assert!(reply["literal"] == format!("[{elements}] * 1"));
    assert_eq!(reply["value"].as_str().unwrap().matches("c T").count(), 110_000);

    // Inside a function, it is a term like any other.
    let reply = ok(&mut session, r"\x. 30000 (cons T) []");
    assert!(
        reply["literal"]
            == format!(r"\x c z. c T {}z{}", "(c T ".repeat(29_999), ")".repeat(29_999))
    );
    assert_eq!(ask(&mut session, r"\x. 110000 (cons T) []")["error"]["kind"], "limit");
}
