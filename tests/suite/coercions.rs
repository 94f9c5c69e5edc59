//! `:coerce` and `:=`.

use dlal::Session;
use proptest::prelude::*;
use proptest::test_runner::TestRng;
use serde_json::Value;

use crate::common::{ask, ok, seeded, session};
use crate::folder::Folder;

const TYPES: [&str; 2] = ["import maybe", "type Tree a = Leaf | Node (Tree a) a (Tree a)"];

fn with_types() -> Session {
    thread_local!(static SESSION: Session = {
        let mut session = session();
        TYPES.iter().for_each(|item| drop(ok(&mut session, item)));
        session
    });
    SESSION.with(Session::clone)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// Defines `p`, and checks that the term of the reply has the type of the reply as it stands.
#[track_caller]
fn coerced(session: &mut Session, definition: &str) -> Value {
    let reply = ok(session, definition);
    ok(session, &format!(":check {} : {}", text(&reply["term"]), text(&reply["type"])));
    reply
}

#[test]
fn each_rewrite_is_placed_where_it_is_needed() {
    for (definition, term) in [
        ("p : N -o $N := \\n. n", r"\n. lift n"),
        ("p : W -o $^2 W := \\w. w", r"\w. coer (coer w)"),
        ("p : N -o Bool := \\n. even n", r"\n. if even n then T else F"),
        ("p n := mult n n", r"\n. share_nat (\k. mult k (lift n)) n"),
        ("p : N -o $N := \\n. add n n", r"\n. let (n1, n2) = dup_nat n in add n1 n2"),
        ("p : N -o Bool := \\n. or (is_zero n) (leq 5 n)", r"\n. if is_zero n then T else leq 5 n"),
        (
            "p (l : List N) := fold add 0 (map succ l)",
            r"\(l : List N). fold add 0 (map (\x. lift (succ x)) l)",
        ),
    ] {
        assert_eq!(coerced(&mut session(), definition)["term"], term);
    }
}

#[test]
fn a_term_that_has_a_type_is_left_as_it_is_written() {
    let mut session = with_types();
    for term in [
        r"\(n : N). add n n",
        r"\(a, b) c. (b, [a, a], is_zero c && even 2 || F)",
        r"\m d. case m of | Just x -> add x d | Nothing -> d",
        r"\t. iterate t of | Node l _ r -> (case Just l of | Nothing -> 0 | Just x -> add x r) | Leaf -> 1",
        r"/\a. \(x : a). let y = x in fst [a] (y, T)",
        r"\^0!f. \^1 x. f (f x)",
    ] {
        let reply = ok(&mut session, &format!(":coerce {term}"));
        assert_eq!((text(&reply["term"]), &reply["coercions"]), (term, &0.into()));
    }
}

#[test]
fn coercions_are_derived_for_every_data_type() {
    let mut session = with_types();
    ok(&mut session, "type Row = End | Cell Bool ($W) (Maybe (List N)) Row");
    for (ty, value) in [
        ("Bool", "T"),
        ("W", "\"0111\""),
        ("N * W * Bool", "2 * \"10\" * F"),
        ("List (List N)", "[[1, 2], [], [3]]"),
        ("Either N W", "Right \"01\""),
        ("Tree (N * Bool)", "Node (Node Leaf (1 * T) Leaf) (2 * F) (Node Leaf (3 * T) Leaf)"),
        ("Row", "Cell T \"10\" (Just [2, 0]) (Cell F \"\" Nothing End)"),
    ] {
        ok(&mut session, &format!("twice : ({ty}) => $(({ty}) * ({ty})) = \\x. (x, x)"));
        for (result, body, copies) in [
            (format!("$^2 ({ty})"), "x", 1),
            (format!("$^3 (({ty}) * ({ty}) * ({ty}))"), "(x, x, x)", 3),
            (format!("$^4 (({ty}) * ({ty}))"), "twice x", 2),
        ] {
            coerced(&mut session, &format!("p : ({ty}) -o {result} := \\x. {body}"));
            let expected = ok(&mut session, &format!("({})", vec![value; copies].join(", ")));
            let found = ok(&mut session, &format!("p ({value})"));
            assert_eq!(found["literal"], expected["literal"], "{ty}: {body}");
        }
    }
}

#[test]
fn the_prelude_is_not_needed_and_its_names_may_mean_anything() {
    let mut session = session();
    for item in ["lift = T", "share_nat = T", "succ = T", "cons = T", "lift_nat = T"] {
        ok(&mut session, item);
    }
    coerced(&mut session, "p (k : N) (pred : List N) := (mult k k, fold add k pred)");
    assert_eq!(ok(&mut session, "p 3 [1, 2]")["literal"], "9 * 6");
    coerced(&mut session, "q : List N -o $(List N) := \\l. l");
    assert_eq!(ok(&mut session, "q [1, 2]")["literal"], "[1, 2]");
}

#[test]
fn data_is_taken_out_of_a_door_and_of_an_annotation() {
    let mut session = session();
    coerced(&mut session, "p (m : N) := mult (mult m 2) m");
    assert_eq!(ok(&mut session, "p 3")["literal"], "18");
    coerced(&mut session, "q : List ($N) := ([1, 2] : List N)");
    assert_eq!(ok(&mut session, "q")["literal"], "[1, 2]");
}

#[test]
fn a_variable_does_not_hide_a_coercion() {
    let reply = coerced(&mut session(), "p : N -o $N := \\lift. lift");
    assert_eq!(reply["term"], r"\lift1. lift lift1");
}

#[test]
fn a_refusal_names_the_loop_and_what_it_does_to_its_accumulator() {
    for (term, words) in [
        (r"n (\x. add x x) 1", "the loop over `n` would have to copy its accumulator `x`"),
        (
            r"n (\x. mult n x) 1",
            "the loop over `n` would have to deepen its accumulator through `mult`",
        ),
        (
            "iterate succ n of 0 -> 2 | succ y -> square y",
            "the loop over `succ n` would have to deepen",
        ),
        (
            r"fold (\_ r s. add (r s) (r s)) succ [n,] 0",
            "`fold` would have to copy its accumulator `r`",
        ),
    ] {
        for sign in ["=", ":="] {
            let error = &ask(&mut session(), &format!("p (n : N) {sign} {term}"))["error"];
            assert!(matches!(text(&error["kind"]), "duplication" | "levels"), "{error}");
            assert!(error.to_string().contains(words), "{error}");
        }
    }
}

#[test]
fn only_what_asks_for_coercions_gets_them() {
    for item in [r"p = \n. mult n n", r":type \n. mult n n", r":check \n. mult n n : N -> N"] {
        let help = ask(&mut session(), item)["error"]["help"].to_string();
        let advice = [r"share_nat (\\k. mult k (lift n)) n", "N => $^3 N", ":="];
        assert!(advice.iter().all(|it| help.contains(it)), "{help}");
    }
    let too_tight = ask(&mut session(), r"p : N -o N := \n. mult n n");
    assert!(too_tight["error"]["help"].to_string().contains("N => $^3 N"));
}

#[test]
fn the_whole_reply_can_be_pasted_and_the_definition_saved() {
    let folder = Folder::empty();
    let definition = r"p (n : N) (a : N) (b : N) := n (\x. if leq x a then add b x else x) 0";
    let reply = folder.run(&["-e", definition, "-e", ":save saved.dlal"]).stdout;
    let (pasted, _) = reply.trim_end().rsplit_once('\n').unwrap();
    folder.write("pasted.dlal", pasted);
    for file in ["saved.dlal", "pasted.dlal"] {
        let run = folder.run(&["-e", &format!(":load {file}"), "-e", "p 5 4 3"]);
        assert!(run.stdout.contains("\n6 : "), "{file}: {}{}", run.stdout, run.stderr);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Nat,
    Bool,
    Word,
    List,
    Pair,
    Tree,
    Maybe,
}

/// Each sort with its type, and two of its values.
const SORTS: [(Sort, &str, [&str; 2]); 7] = [
    (Sort::Nat, "N", ["2", "1"]),
    (Sort::Bool, "Bool", ["T", "F"]),
    (Sort::Word, "W", ["\"10\"", "\"\""]),
    (Sort::List, "List N", ["([2, 1] : List N)", "([] : List N)"]),
    (Sort::Pair, "N * W", ["(1, \"01\")", "(2, \"1\")"]),
    (Sort::Tree, "Tree N", ["(Node (Node Leaf 1 Leaf) 2 Leaf)", "(Leaf : Tree N)"]),
    (Sort::Maybe, "Maybe N", ["(Just 2)", "(Nothing : Maybe N)"]),
];

/// The forms of each sort. `{N}` is any term of the sort with that initial, `{N+}` may use the
/// numeral `$` too, and `@` is an accumulator, which is used once.
fn forms(sort: Sort) -> &'static [&'static str] {
    match sort {
        Sort::Nat => &[
            "succ {N}",
            "add {N} {N}",
            "mult {N} {N}",
            "sub {N} {N}",
            "length {W}",
            "count {L}",
            "fst {P}",
            "let $ = {N} in {N+}",
            "case {N} of 0 -> {N} | succ $ -> {N+}",
            "case {M} of Nothing -> {N} | Just $ -> {N+}",
            "iterate {N} of 0 -> {N} | succ @ -> add {N} @",
            "({N} : N) (\\@. if leq @ {N} then succ @ else @) {N}",
            "fold (\\$ @. add {N+} @) {N} {L}",
            "iterate {T} of Leaf -> {N} | Node @ $ @r -> add @ (add {N+} @r)",
        ],
        Sort::Bool => &[
            "leq {N} {N}",
            "even {N}",
            "parity {W}",
            "xor {B} {B}",
            "and {B} {B}",
            "{B} || {B}",
            "iterate {L} of [] -> {B} | cons $ @ -> or (leq {N+} 2) @",
        ],
        Sort::Word => &[
            "append {W} {W}",
            "snd {P}",
            "iterate {W} of \"\" -> {W} | cons0 @ -> append {W} @ | cons1 @ -> cons0 @",
        ],
        Sort::List => &["cons {N} {L}", "concat {L} {L}", "[{N}, {N}]", "map (\\$. {N+}) {L}"],
        Sort::Pair => &["({N}, {W})"],
        Sort::Tree => &["Node {T} {N} {T}"],
        Sort::Maybe => &["Just {N}"],
    }
}

struct Generator {
    random: TestRng,
    names: usize,
}

impl Generator {
    fn pick<T: Clone>(&mut self, among: &[T]) -> T {
        among[self.random.next_u32() as usize % among.len()].clone()
    }

    fn term(&mut self, sort: Sort, depth: u32, variables: &[(Sort, String)]) -> String {
        let own: Vec<_> =
            variables.iter().filter(|it| it.0 == sort).map(|it| it.1.clone()).collect();
        if depth == 0 || !own.is_empty() && self.pick(&[true, false, false]) {
            let values = SORTS.iter().find(|it| it.0 == sort).unwrap().2;
            return if own.is_empty() { self.pick(&values).to_owned() } else { self.pick(&own) };
        }
        if self.random.next_u32().is_multiple_of(10) {
            let [condition, then, otherwise] =
                [Sort::Bool, sort, sort].map(|it| self.term(it, depth - 1, variables));
            return format!("(if {condition} then {then} else {otherwise})");
        }
        self.names += 1;
        let (bound, accumulator) = (format!("x{}", self.names), format!("a{}", self.names));
        let form = self.pick(forms(sort)).replace('$', &bound).replace('@', &accumulator);
        let inner = [variables, &[(Sort::Nat, bound)]].concat();
        let parts = form.split(['{', '}']).enumerate().map(|(position, part)| {
            if position % 2 == 0 {
                return part.to_owned();
            }
            let sort = SORTS["NBWLPTM".find(&part[..1]).unwrap()].0;
            self.term(sort, depth - 1, if part.ends_with('+') { &inner } else { variables })
        });
        format!("({})", parts.collect::<String>())
    }

    /// A function, and two lists of arguments.
    fn program(&mut self) -> (String, [String; 2]) {
        let sorts = [SORTS[0], self.pick(&SORTS), self.pick(&SORTS)];
        let variables: Vec<_> =
            sorts.iter().zip(["n", "u", "v"]).map(|(it, name)| (it.0, name.to_owned())).collect();
        let binders: String =
            sorts.iter().zip(&variables).map(|(it, x)| format!("({} : {})", x.1, it.1)).collect();
        let result = self.pick(&[Sort::Nat, Sort::Nat, Sort::Bool, Sort::Word]);
        let body = self.term(result, 3, &variables);
        (format!("\\{binders}. {body}"), [0, 1].map(|k| sorts.map(|it| it.2[k]).join(" ")))
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// No loop here copies or deepens its accumulator, so each program can be coerced.
    #[test]
    fn a_coerced_program_has_the_values_of_the_original(
        (program, inputs) in Just(()).prop_perturb(|(), random| Generator { random, names: 0 }.program())
    ) {
        let mut session = with_types();
        coerced(&mut session, &format!("p := {program}"));
        for arguments in inputs {
            let [original, mended] = [&*program, "p"].map(|it| ok(&mut session, &format!(":eval ({it}) {arguments}")));
            prop_assert_eq!(&original["term"], &mended["term"], "{} on {}", program, arguments);
        }
    }
}
