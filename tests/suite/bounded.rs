//! Bounded recursion: what it accepts, what it says of the rest, and all that can be done with its terms.

use dlal::Session;

use crate::common::{after, ask, literal, ok, read, session};
use crate::folder::Folder;
use crate::programs::programs;

const GCD: &str = "fun gcd a b = if b == 0 then a else gcd b (a % b)";
const TOTAL: &str = "fun total 0 p = 0 | total (succ n) p = p n + total n p";
/// ML cannot read its program.
const OPAQUE: &str = "opaque (n : N) = n (\\x. succ (succ x)) 0";

#[test]
fn each_program_of_the_benchmark_has_its_value_or_is_refused() {
    for program in programs(&read("benches/workloads/recursion.dlal")) {
        let mut session = after("import arith");
        let failure = session.run(program.text).into_iter().find_map(|it| it.error_kind());
        assert_eq!(
            failure,
            program.run.is_none().then_some(dlal::ErrorKind::Bound),
            "{}",
            program.name
        );
        if let Some((call, value)) = program.run {
            assert_eq!(
                literal(&mut session, call),
                literal(&mut session, value),
                "{}",
                program.name
            );
        }
    }
}

#[test]
fn a_refusal_names_the_question_and_points_at_the_call() {
    let mut session =
        after(&format!("{TOTAL}\n{OPAQUE}\nfun twice n = n + n\nsq (n : N) := n × n"));
    for (item, place, words) in [
        (
            "fun f 0 a = a | f (succ n) a = f n a + f (succ n) 0",
            "f (succ n) 0",
            &["does not always end", "`f 1 0` again"][..],
        ),
        (
            "fun f 0 = T | f (succ n) = g n | g n = f (n + 1)",
            "f (n + 1)",
            &["`f 1` calls `g 0`, then `f 1` again"],
        ),
        (
            "fun f n = n == 0 || f (twice n)",
            "f (twice",
            &["the depth of `f`", "through `twice`", "counts down"],
        ),
        (
            "fun f 0 a = a | f (succ n) a = f n (twice a)",
            "f n (tw",
            &["the argument `a`", "through `twice`", "1, 2, 4, 8, 16"],
        ),
        (
            "fun f 0 = 2 | f (succ n) = sq (f n)",
            "f n)",
            &["the results of `f`", "through `sq`", "2, 4, 16, 256, 65536"],
        ),
        (
            "fun f 0 = 1 | f (succ n) = f n + f n",
            "f n +",
            &["the number of calls", "1, 2, 4, 8, 16"],
        ),
        (
            "fun f n = total n (\\i. f i) % 7",
            "f i",
            &["the number of calls", "`total` leads back to `f`"],
        ),
        (
            "fun f 0 = 1 | f (succ n) = opaque (f n)",
            "f n)",
            &["no bound is known for the result of `opaque`"],
        ),
        (
            "fun f a = a < 2 || (let z = opaque a in f (a / 2) && z > 1)",
            "opaque",
            &["kept while a call is made"],
        ),
        (
            "fun f 0 k = k 0 | f (succ n) k = f (n / 2) (\\x. k (x + 1))",
            "f (n / 2)",
            &["a larger function at each call"],
        ),
        (
            "fun f n (g, x) = if n < 2 then g x else f (n / 2) (g, x)",
            "f n (g",
            &["a value of type `(N -> N) * N`", "needs plain data"],
        ),
    ] {
        let error = &ask(&mut session, item)["error"];
        assert_eq!(
            (&error["kind"], &error["column"]),
            (&"bound".into(), &(item.rfind(place).unwrap() + 1).into()),
            "{item}: {error}"
        );
        assert!(words.iter().all(|it| error.to_string().contains(it)), "{item}: {error}");
    }
}

#[test]
fn no_run_is_shown_for_a_function_that_stays_polynomial() {
    let mut session = after("import sort");
    for item in [
        "fun f [] = [] | f (p :: r) = f (filter (\\x. x < p) r) ++ p :: f (filter (\\x. x >= p) r)",
        "fun f n = if n > 100 then n - 10 else f (f (n + 11))",
        "fun f 0 = 1 | f (succ n) = if f n == 0 then 0 else n × n × n × n × n + 1",
    ] {
        let reply = ask(&mut session, item).to_string();
        assert!(
            reply.contains(r#""ok":true"#) || reply.contains("it may well have one"),
            "{item}: {reply}"
        );
    }
}

#[test]
fn what_looks_bounded_and_is_not_is_refused() {
    let mut session = after(&format!("import arith\n{TOTAL}\nfun same n = n\nfun pred n = n"));
    for item in [
        "fun f n = if n == 0 then 0 else f (pred n)",
        "fun f n = if n == 1 then 0 else f (n - 1)",
        "fun f n = if n == 0 then 0 else f ((n + 1) / 2)",
        "fun f a b = if a == b then 0 else f (a + 1) b",
        "fun f a b = if b == 0 then a else f b (mod b (a - a))",
        "fun f 0 x = x | f (succ n) x = f n (mod (x + x) 0)",
        "fun f 0 x = x | f (succ n) x = f n (max (x + x) 1)",
        "fun f 0 x = x | f (succ n) x = f n (f n (x + 1))",
        "fun f 0 = 1 | f (succ n) = let x = f n in total x (\\i. 2)",
        "fun f 0 l = l | f (succ n) l = f n (map (\\x. x + x) l)",
        "fun f 0 w = w | f (succ n) w = f n (append w w)",
        "fun f 0 (a, b) = a | f (succ n) (a, b) = f n (b, a + b)",
        "fun f n = let x = f n in if n == 0 then 0 else f (n - 1) + x",
        "fun f n = n == 0 || f (g n) | g n = if f n then 0 else 0",
        "fun f 0 0 = T | f (succ a) 0 = f a (same a + 1) | f a (succ b) = f (a + 1) b",
    ] {
        assert_eq!(ask(&mut session, item)["error"]["kind"], "bound", "{item}");
    }
}

#[test]
fn a_result_without_a_bound_may_be_tested_or_used_afterwards() {
    let mut session = after(&format!("{OPAQUE}\n{GCD}"));
    ok(&mut session, "fun f a = if a == 0 || opaque a < 3 then 0 else 1 + f (a / 2)");
    ok(&mut session, "fun g a = opaque (gcd (f a) 6)");
    assert_eq!(literal(&mut session, "g 9"), "6");
}

#[test]
fn a_bound_that_is_not_used_costs_nothing() {
    let mut session = after(
        "fun f 0 x = x | f (succ n) x = f (n / 2) (if x == 9 then x + 4000000000 × n × n else x + 1)",
    );
    assert_eq!(literal(&mut session, "f 4 0"), "2");
}

#[test]
fn a_function_is_made_again_for_its_types_and_its_functions() {
    let mut session =
        after("import sort\nfun nub [] = [] | nub (x :: r) = x :: nub (filter (\\y. y != x) r)");
    assert_eq!(literal(&mut session, "nub [[T], [], [T]]"), "[[T], []]");
    let reply = ok(&mut session, "fun until p f x = if p x then x else until p f (f x)");
    assert!(reply["recursion"] == "bounded" && reply.get("type").is_none(), "{reply}");
    ok(&mut session, "fun above k = until (\\x. x > k) (\\x. x + 3) 0");
    assert_eq!(literal(&mut session, "above 10"), "12");
    assert!(
        ask(&mut session, "until (\\x. x == 10) succ 11")["error"]
            .to_string()
            .contains("the depth of `until`")
    );
}

#[test]
fn a_signature_with_levels_is_met_by_lifts_or_not_at_all() {
    assert_eq!(ok(&mut after("gcd : N -o N -o $^9 N"), GCD)["type"], "N -o N -o $^9 N");
    let error = &ask(&mut after("gcd : N -o N -o N"), GCD)["error"];
    assert!(error["kind"] == "levels" && error.to_string().contains("without it"), "{error}");
}

#[test]
fn a_loop_gets_its_bounds_from_the_colon_and_keeps_its_kind_of_error() {
    let (mut session, body) = (session(), "iterate n of 0 -> 3 | succ r -> r × r % 7");
    assert!(
        ask(&mut session, &format!("f (n : N) = {body}"))["error"]
            .to_string()
            .contains("polynomial bounds")
    );
    assert_eq!(ok(&mut session, &format!("f (n : N) := {body}"))["bounds"][0]["depth"], "n");
    ok(
        &mut session,
        "g (l : List N) := (iterate l of [] -> \\a. a | x :: r -> \\a. r (f a × x % 5)) 1",
    );
    assert_eq!(literal(&mut session, "[f 2, g [2, 3]]"), "[4, 2]");
    let error = &ask(&mut session, "p (n : N) := iterate n of 0 -> 1 | succ x -> add x x")["error"];
    assert!(
        error["kind"] == "duplication" && error.to_string().contains("1, 2, 4, 8, 16"),
        "{error}"
    );
}

#[test]
fn it_means_the_same_whatever_names_are_taken() {
    let taken = "type Next_gcd = Done | Call_gcd | Left\ngcd_start = T\nlower_next_gcd = T\nshare_nat = T\ndup_nat = T\nadd = T";
    for mut session in [after(taken), Session::without_prelude()] {
        ok(&mut session, GCD);
        assert_eq!(literal(&mut session, "gcd 12 18"), "6");
    }
}

#[test]
fn the_search_for_bounds_has_a_limit_in_steps() {
    let calls = Vec::from_iter((0..24).map(|k| format!("(if f (n / 2) (a + {k}) then a else n)")));
    let error =
        &ask(&mut session(), &format!("fun f n a = n == 0 || {} > 3", calls.join(" + ")))["error"];
    assert!(error["kind"] == "bound" && error.to_string().contains("2,000,000 steps"), "{error}");
}

#[test]
fn it_is_saved_stepped_and_certified_like_any_term() {
    let folder = Folder::empty();
    let script = format!(
        "{GCD}\n:save a.dlal\n:derive gcd\n:export a.json\n:done\n:undo\n:load a.dlal\n:decide gcd 2 1 == 1\n:info gcd\n"
    );
    let replies = folder.replies(&script);
    assert!(replies.iter().all(|it| it["ok"] == true), "{replies:?}");
    assert_eq!(replies[7]["accepts"], true);
    assert_eq!(replies[8]["bounds"][0]["measures"][0], "b");
    assert_eq!(folder.run(&["verify", "a.json"]).status, 0);
}
