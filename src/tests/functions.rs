//! Folds, and functions that are made again, against the interpreter.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::meaning::{answer, assert_means, holds, read};
use super::programs::Sort::{self, Bool, List, Maybe, Nat, Tree, Word};
use super::programs::{Generator, Variables, filled, parts};
use crate::base::Name;
use crate::program::interpreter::{interpret, recursive};
use crate::program::{Item, Kind, Reader};
use crate::syntax::lexer;
use crate::{ErrorKind, Session};

/// No term of the generator binds these.
const VARIABLES: [(&str, Sort); 14] = [
    ("i", Nat),
    ("j", Nat),
    ("h", Nat),
    ("a", Nat),
    ("s", List),
    ("t", List),
    ("l", List),
    ("w", Word),
    ("u", Tree),
    ("v", Tree),
    ("z", Tree),
    ("o", Tree),
    ("b", Bool),
    ("e", Bool),
];

/// A pattern, and the proper parts of what it matches.
type Head = (&'static str, &'static [&'static str]);

/// Each has a pattern for every value of the argument that is folded.
const FOLDED: [(Sort, &[Head]); 15] = [
    (Nat, &[("0", &[]), ("succ i", &["i"])]),
    (Nat, &[("0", &[]), ("i", &["i - 1", "pred i"])]),
    (Nat, &[("0", &[]), ("1", &["0"]), ("succ (succ i)", &["i", "succ i", "1 + i"])]),
    (Nat, &[("succ (succ (succ i))", &["i", "i + 1", "succ (succ i)"]), ("i", &[])]),
    (Nat, &[("5", &[]), ("0", &[]), ("succ i", &["i"])]),
    (List, &[("[]", &[]), ("i :: s", &["s"])]),
    (List, &[("i :: j :: s", &["s", "j :: s"]), ("[i]", &["[]"]), ("[]", &[])]),
    (List, &[("0 :: s", &["s"]), ("i :: _ :: j :: s", &["s", "cons j s"]), ("s", &[])]),
    (List, &[("[_]", &[]), ("succ i :: s", &["s"]), ("_", &[])]),
    (Word, &[("\"\"", &[]), ("cons0 w", &["w"]), ("cons1 w", &["w"])]),
    (Word, &[("cons1 (cons0 w)", &["w", "cons0 w"]), ("\"\"", &[]), ("w", &["tail w"])]),
    (Tree, &[("Leaf", &[]), ("Node u b v", &["u", "v"])]),
    (Tree, &[("Node Leaf b v", &["v"]), ("Node u _ v", &["u", "v"]), ("Leaf", &[])]),
    (Tree, &[("Node (Node u b v) _ z", &["u", "v", "z", "Node u b v"]), ("u", &[])]),
    (Tree, &[("Node u T (Node _ b (Node v _ _))", &["u", "v"]), ("_", &[])]),
];

/// Another parameter: its patterns, and what a call may pass for it beside any term.
const OTHERS: [(Sort, &[&str], &[&str]); 7] = [
    (Nat, &["a"], &["a", "a + 1", "a - 2"]),
    (Nat, &["0", "succ a"], &["a"]),
    (Bool, &["e"], &["e", "not e"]),
    (Bool, &["T", "F"], &["F"]),
    (List, &["l"], &["l", "l", "1 :: l"]),
    (List, &["[]", "h :: l"], &["l"]),
    (Tree, &["Node o e _", "Leaf"], &["o"]),
];

/// Ways to use the results of calls that a loop may allow.
fn uses(result: Sort) -> &'static [&'static str] {
    match result {
        Nat => &["succ CALL", "#1 + CALL", "CALL + CALL", "if CALL < #1 then #1 else CALL"],
        Bool => &["not CALL", "#0 && CALL", "CALL || CALL", "if CALL then #0 else CALL"],
        List => &["#1 :: CALL", "#3 ++ CALL", "CALL ++ CALL", "if #0 then CALL else #3"],
        Tree => &["Node CALL #0 CALL", "Node #7 #0 CALL", "if #0 then #7 else CALL"],
        _ => &["CALL", "if #0 then CALL else #5"],
    }
}

fn variables_of(text: &str) -> Variables {
    let words: Vec<_> = lexer::meaningful(text).map(|(_, span)| &text[span.range()]).collect();
    VARIABLES.into_iter().filter(|it| words.contains(&it.0)).collect()
}

/// Its patterns and its body.
type Clause = (Vec<String>, String);

/// Random structural functions with one type.
struct Functions {
    /// The folded one, and the other if there is one.
    sorts: Vec<Sort>,
    clauses: Vec<(&'static str, Vec<Clause>)>,
}

impl Functions {
    fn new(generator: &mut Generator) -> Self {
        let (sort, heads) = generator.choices.of(&FOLDED);
        let other = (generator.choices.below(3) > 0).then(|| generator.choices.of(&OTHERS));
        let names = generator.choices.of(&[&["f"][..], &["f"], &["f"], &["f", "g"]]);
        let (result, is_first) = (
            generator.choices.of(&[Nat, Bool, List, Tree, Maybe]),
            generator.choices.below(2) == 0,
        );
        let ordered = |own: String, other: Option<String>| -> Vec<_> {
            if is_first {
                [own].into_iter().chain(other).collect()
            } else {
                other.into_iter().chain([own]).collect()
            }
        };
        let mut clause = |(pattern, proper): Head, second: Option<&str>| {
            let patterns = ordered(format!("({pattern})"), second.map(|it| format!("({it})")));
            let variables = variables_of(&patterns.concat());
            let mut body = match generator.choices.below(4) {
                _ if proper.is_empty() => generator.term(result, 1, &variables),
                0 => generator.term(result, 2, &[&variables[..], &[("CALL", result); 3]].concat()),
                _ => {
                    let form = generator.choices.of(uses(result));
                    filled(form, parts(form).map(|it| generator.term(it, 1, &variables)))
                }
            };
            while body.contains("CALL") {
                let passed = other.map(|(sort, _, usual)| match generator.choices.of(usual) {
                    it if variables_of(it).iter().all(|x| variables.contains(x))
                        && generator.choices.below(4) > 0 =>
                    {
                        format!("({it})")
                    }
                    _ => generator.term(sort, 1, &variables),
                });
                let arguments = ordered(format!("({})", generator.choices.of(proper)), passed);
                body = body.replacen(
                    "CALL",
                    &format!("({} {})", generator.choices.of(names), arguments.join(" ")),
                    1,
                );
            }
            (patterns, body)
        };
        let seconds = other.map_or(vec![None], |it| it.1.iter().copied().map(Some).collect());
        let rows: Vec<_> =
            heads.iter().flat_map(|&head| seconds.iter().map(move |&it| (head, it))).collect();
        let clauses = names
            .iter()
            .map(|&name| (name, rows.iter().map(|it| clause(it.0, it.1)).collect()))
            .collect();
        let mut sorts: Vec<_> = [sort].into_iter().chain(other.map(|it| it.0)).collect();
        if !is_first {
            sorts.reverse();
        }
        Self { sorts, clauses }
    }

    fn by_clauses(&self) -> String {
        let clauses = self.clauses.iter().flat_map(|(name, clauses)| {
            clauses
                .iter()
                .map(move |(patterns, body)| format!("{name} {} = {body}", patterns.join(" ")))
        });
        format!("fun {}", clauses.collect::<Vec<_>>().join("\n  | "))
    }

    /// For the interpreter, which so owes nothing to the way that clauses are joined.
    fn by_cases(&self) -> String {
        let parameters = &["p", "q"][..self.sorts.len()];
        let functions = self.clauses.iter().map(|(name, clauses)| {
            let branches: Vec<_> = clauses
                .iter()
                .map(|(patterns, body)| format!("({}) -> {body}", patterns.join(", ")))
                .collect();
            format!(
                "{name} {} = (case ({}) of {})",
                parameters.join(" "),
                parameters.join(", "),
                branches.join(" | ")
            )
        });
        format!("fun {}", functions.collect::<Vec<_>>().join("\n  | "))
    }
}

/// With room for several rounds.
pub fn long_value(generator: &mut Generator, sort: Sort, depth: u32) -> String {
    let forms = sort.constructors();
    let Some(deeper) = depth.checked_sub(1).filter(|_| generator.choices.below(6) > 0) else {
        return generator.value(sort, 0);
    };
    let form = generator.choices.of(&forms[1..]);
    filled(
        form,
        parts(form).map(|it| {
            if it == sort { long_value(generator, it, deeper) } else { generator.value(it, 2) }
        }),
    )
}

/// The ways of folding that have left their names in the program for `f`.
fn ways(session: &mut Session) -> Vec<&'static str> {
    let program = session.inner().scope().def(Name::new("f")).unwrap().program().unwrap();
    let patterns =
        program.nodes().flat_map(|it| it.kind().scopes()).flat_map(|it| it.0.variables());
    let definitions = program
        .nodes()
        .filter_map(|it| if let Kind::Def(def) = it.kind() { Some(def.name()) } else { None });
    let names: Vec<_> = patterns.map(|x| x.name()).chain(definitions).map(Name::as_str).collect();
    WAYS.into_iter().filter(|it| names.contains(it)).collect()
}

/// A plain result, a window, a descent, a selector, and each kind of projection.
const WAYS: [&str; 8] =
    ["f_s", "held", "down", "which", "pred", "tail", "tail_list", "node_field1"];

#[test]
fn the_fold_of_a_structural_function_has_the_value_that_the_interpreter_gives_its_clauses() {
    let reached = RefCell::new(BTreeMap::new());
    holds(125, 250, |session, mut generator| {
        let functions = Functions::new(&mut generator);
        let (text, oracle) = (functions.by_clauses(), functions.by_cases());
        let reply = session.run(&text).remove(0);
        if !reply.is_ok() {
            let is_slip = reply.text().contains("never calls");
            assert!(
                is_slip || reply.error_kind() == Some(ErrorKind::Bound),
                "{text}\n{}",
                reply.text()
            );
            assert!(!reply.text().contains("the depth of"), "{text}\n{}", reply.text());
            return false;
        }
        let Ok(Item::Fun(oracle)) = Reader::of(&oracle, generator.scope).item() else {
            panic!("{oracle}")
        };
        for _ in 0..5 {
            let arguments: Vec<_> = functions
                .sorts
                .iter()
                .map(|&it| long_value(&mut generator, it, if it == Tree { 4 } else { 7 }))
                .collect();
            let call = format!("f {}", arguments.join(" "));
            let found = answer(session, &call)["literal"].as_str().unwrap().to_owned();
            let value = |text: &str| interpret(&read(generator.scope, text));
            let expected = arguments
                .iter()
                .fold(recursive(oracle.as_slice().into(), 0), |f, it| f.apply(value(it)));
            assert!(value(&found).equals(&expected), "{text}\n{call}\nis not {found}");
        }
        if !reply.json().contains(r#""recursion":"fold""#) {
            return false;
        }
        ways(session).into_iter().for_each(|it| *reached.borrow_mut().entry(it).or_insert(0) += 1);
        true
    });
    let reached = reached.into_inner();
    assert!(WAYS.iter().all(|it| reached.get(it) >= Some(&5)), "{reached:?}");
}

#[test]
fn a_numeral_may_be_tested_in_place_of_a_pattern() {
    holds(60, 60, |session, mut generator| {
        let (k, step) = (generator.choices.below(7), 1 + generator.choices.below(2));
        // Each is a test that the numeral is small, and the least that it is if the test fails.
        let tests = [
            ("n < K", k),
            ("n <= K", k + 1),
            ("K > n", k),
            ("not (n >= K)", k),
            ("n == 0 || n == 1", 2),
            ("is_zero n", 1),
            ("not (0 != n)", 1),
        ];
        let (test, least) = generator.choices.of(&tests);
        let (test, rest) = (
            test.replace('K', &k.to_string()),
            generator.choices.of(&["1", "n", "if n == 3 then 7 else 0"]),
        );
        let reply = session
            .run(&format!("fun f n = if {test} then n else ({rest}) + f (n - {step})"))
            .remove(0);
        let is_fold = reply.json().contains(r#""recursion":"fold""#);
        assert_eq!(
            (is_fold, reply.is_ok()),
            (step <= least, least > 0),
            "{test}, {step}\n{}",
            reply.text()
        );
        for n in (0..10).filter(|_| reply.is_ok()) {
            let scope = session.inner().scope().clone();
            assert_means(session, &format!("f {n}"), &scope, &format!("f {n}"));
        }
        true
    });
}

/// None of these has its general type.
const REMADE: &str = "fun same a b = a == b\n\
    fun twice [] = [] | twice (x :: r) = x :: x :: twice r\n\
    fun without x [] = [] | without x (y :: r) = if x != y then y :: without x r else without x r\n\
    fun zip (x :: r) (y :: s) = (x, y) :: zip r s | zip _ _ = []\n\
    fun both f g [] = [] | both f g (x :: r) = (f x, g x) :: both f g r";

#[test]
fn a_function_that_is_made_again_has_the_value_of_its_clauses_at_each_type() {
    let equal = RefCell::new([0, 0]);
    holds(40, 40, |session, mut generator| {
        assert!(session.run(REMADE).iter().all(|it| it.json().contains(r#""remade":true"#)));
        let (scope, sort) = (session.inner().scope().clone(), generator.sort());
        let [a, b, c] = [(); 3].map(|()| generator.value(sort, 3));
        let calls = [
            format!("(same {a} {b}, same {c} {c})"),
            format!("twice [{a}, {b}]"),
            format!("without {a} [{b}, {a}, {c}]"),
            format!("zip [{a}, {b}, {c}] [[{c}], []]"),
            format!("(\\k. both (\\x. same x k) (\\x. [x, k]) [{a}, {b}]) {b}"),
        ];
        calls.iter().for_each(|call| assert_means(session, call, &scope, call));
        equal.borrow_mut()[usize::from(a == b)] += 1;
        true
    });
    assert!(equal.borrow().iter().all(|&it| it >= 3), "{equal:?}");
}
