//! Bounded recursion against the interpreter: its values, and the bounds that it claims.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use serde_json::Value;

use super::functions::long_value;
use super::meaning::{answer, assert_means, holds, read};
use super::programs::Sort::{self, Bool, List, Nat, Tree, Word};
use super::programs::{Generator, SORTS, filled, parts};
use crate::base::{Name, guard};
use crate::complexity::few_calls;
use crate::first_order::described;
use crate::program::interpreter::{Datum, interpret, recursive, watched};
use crate::program::{Item, Reader, Scope};
use crate::{ErrorKind, Session};

const HELPERS: &str = "fun twice n = n + n\n\
    fun len [] = 0 | len (_ :: r) = 1 + len r\n\
    fun evens (x :: _ :: r) = x :: evens r | evens l = l\n\
    fun each f [] = [] | each f (x :: r) = f x :: each f r\n\
    fun put x [] = [x] | put x (y :: r) = if x <= y then x :: y :: r else y :: put x r\n\
    fun top [] = 0 | top (x :: r) = if x < top r then top r else x\n\
    fun some 0 p = F | some (succ n) p = p n || some n p\n\
    fun rest (cons0 w) = w | rest (cons1 w) = w | rest w = w\n\
    fun drop 0 l = l | drop _ [] = [] | drop (succ n) (_ :: r) = drop n r\n\
    fun mix m (x :: r) (y :: s) = (x + y) % m :: mix m r s | mix m [] s = s | mix m r _ = r\n\
    fun first (a, _) = a\n\
    fun flip Leaf = Leaf | flip (Node u b v) = Node (flip v) b (flip u)";

/// The parameters of a function, when it stops, and what a call may pass for each.
struct Scheme {
    parameters: &'static [(&'static str, Sort)],
    /// CALLS is what it does otherwise, and STOP what it does then.
    bodies: &'static [&'static str],
    /// Those that a body binds for its calls.
    fields: &'static [(&'static str, Sort)],
    /// In `a ; b`, the first call passes a and the later ones b.
    arguments: &'static [&'static [&'static str]],
}

/// Each has ways to end that are right, and ways that are nearly right.
const SCHEMES: [Scheme; 7] = [
    Scheme {
        parameters: &[("i", Nat), ("j", Nat)],
        bodies: &[
            "if i == 0 then STOP else CALLS",
            "if i < 2 then STOP else CALLS",
            "if i == 0 || j == 0 then STOP else CALLS",
        ],
        fields: &[],
        arguments: &[
            &[
                "i - 1",
                "i / 2 ; (i - 1) / 2",
                "i / 2",
                "i - 2",
                "i - j",
                "j % i",
                "i / j",
                "(i + 1) / 2",
                "i × 2 / 3",
            ],
            &[
                "j",
                "j + 1",
                "j + i",
                "j + i × i",
                "twice j",
                "j × j % 7",
                "j - 1",
                "i",
                "j × i",
                "#1",
            ],
        ],
    },
    Scheme {
        parameters: &[("i", Nat), ("j", Nat)],
        bodies: &[
            "if i >= j then STOP else CALLS",
            "if i × i > j then STOP else CALLS",
            "if i == j then STOP else CALLS",
            "if i > 9 then STOP else CALLS",
        ],
        fields: &[],
        arguments: &[
            &["i + 1", "i + 1", "i + 2", "twice i + 1", "twice i", "(i + j + 1) / 2"],
            &["j", "j", "j - 1", "j + 1", "j / 2"],
        ],
    },
    Scheme {
        parameters: &[("i", Nat), ("j", Nat), ("a", Nat)],
        bodies: &[
            "if i == 0 then STOP else if j == 0 then f (i - 1) a (a + 1) else CALLS",
            "if i == 0 then STOP else if j > i then f (i - 1) 0 a else CALLS",
        ],
        fields: &[],
        arguments: &[&["i"], &["j - 1", "j + 1", "j / 2"], &["a", "a", "a + 1", "i", "a - 1"]],
    },
    Scheme {
        parameters: &[("l", List), ("j", Nat)],
        bodies: &["case l of [] -> STOP | h :: s -> CALLS"],
        fields: &[("h", Nat), ("s", List)],
        arguments: &[
            &[
                "s",
                "s",
                "evens s",
                "drop (succ j) l",
                "drop j l",
                "evens l",
                "each (\\x. x + h) s",
                "each twice s",
                "each (\\x. x + j) s",
                "put j s",
                "#3",
            ],
            &["j", "j + h", "j + len s", "top l", "j × h", "h", "#1"],
        ],
    },
    Scheme {
        parameters: &[("l", List), ("t", List)],
        bodies: &["case l of h :: a :: s -> CALLS | _ -> STOP"],
        fields: &[("h", Nat), ("a", Nat), ("s", List)],
        arguments: &[
            &[
                "s",
                "evens l ; evens (a :: s)",
                "h + a :: s",
                "s ++ [a]",
                "evens l",
                "h × a :: s",
                "a :: h :: s",
                "t",
            ],
            &[
                "t",
                "h :: t",
                "put h t",
                "t ++ s",
                "t ++ t",
                "mix 5 (0 :: t) t",
                "s",
                "len t :: t",
                "each succ t",
            ],
        ],
    },
    Scheme {
        parameters: &[("z", Tree), ("j", Nat)],
        bodies: &["case z of Leaf -> STOP | Node u b v -> CALLS"],
        fields: &[("u", Tree), ("b", Bool), ("v", Tree)],
        arguments: &[
            &["u ; v", "v ; u", "flip u ; v", "u", "flip v", "Node u b Leaf"],
            &["j", "j + 1", "twice j", "j × j % 5"],
        ],
    },
    Scheme {
        parameters: &[("w", Word), ("i", Nat)],
        bodies: &["if w == \"\" then STOP else CALLS", "if i == 0 then STOP else CALLS"],
        fields: &[],
        arguments: &[
            &["rest w", "rest w", "cons1 w", "cons0 (rest w)"],
            &["i - 1", "i / 2", "i + 2"],
        ],
    },
];

/// Its calls pass some arguments on unchanged.
const WITH_FIXED: Scheme = Scheme {
    parameters: &[("j", Nat), ("i", Nat), ("l", List)],
    bodies: &["if i == 0 then STOP else CALLS"],
    fields: &[],
    arguments: &[
        &["j"],
        &["i / 2 ; (i - 1) / 2", "i / 2 ; (i - 1) / 2", "i - 1"],
        &["l", "l", "j :: l"],
    ],
};

/// Ways to use the results of calls.
fn uses(result: Sort) -> &'static [&'static str] {
    match result {
        Nat => &[
            "CALL",
            "CALL",
            "#1 + CALL",
            "CALL - #1",
            "CALL × #1 % 11",
            "CALL + CALL",
            "twice CALL",
            "CALL / 2 + #1",
            "CALL × #1",
            "let o = CALL in if o < #1 then o + 1 else o",
            "let o = CALL in o + o",
            "(if #0 then CALL else #1) + (if #0 then #1 else CALL)",
            "if CALL == 0 then #1 else CALL",
        ],
        Bool => &[
            "CALL",
            "not CALL",
            "CALL || CALL",
            "if CALL then #0 else not CALL",
            "some #1 (\\q. q > 0 && CALL)",
            "CALL == CALL",
        ],
        List => &[
            "CALL",
            "#1 :: CALL",
            "put #1 CALL",
            "CALL ++ #3",
            "CALL ++ CALL",
            "each succ CALL",
            "each twice CALL",
            "let o = CALL in len o :: o",
            "evens CALL",
            "let o = CALL in mix #1 (1 :: o) o",
        ],
        Tree => {
            &["Node CALL #0 CALL", "flip CALL", "Node Leaf #0 CALL", "let o = CALL in Node o #0 o"]
        }
        _ => &[
            "CALL",
            "if #0 then CALL else #5",
            "case CALL of Nothing -> #5 | Just o -> Just (#1 :: o)",
        ],
    }
}

/// A `fun` for `f`, which may go through a partner `g`.
fn function(generator: &mut Generator, scheme: &Scheme) -> String {
    let result = generator.choices.of(&[Nat, Nat, Bool, Bool, List, List, Tree, Sort::Maybe]);
    let variables = [scheme.parameters, scheme.fields].concat();
    let with_parts = |generator: &mut Generator, form: &str| {
        filled(form, parts(form).map(|it| generator.term(it, 1, &variables)))
    };
    let (call, partner) = generator.choices.of(&[
        ("f @", ""),
        ("f @", ""),
        ("f @", ""),
        ("f @", ""),
        ("g @", " | g @ = f @"),
        ("first (g @)", " | g @ = (f @, 1)"),
    ]);
    let (form, mut passed) = (generator.choices.of(uses(result)), vec![""; scheme.arguments.len()]);
    let mut calls = with_parts(generator, form);
    while calls.contains("CALL") {
        for (last, forms) in passed.iter_mut().zip(scheme.arguments) {
            *last = last.split_once(" ; ").map_or_else(|| generator.choices.of(forms), |it| it.1);
        }
        let arguments =
            passed.iter().map(|it| with_parts(generator, it.split(" ; ").next().unwrap()));
        calls = calls.replacen(
            "CALL",
            &format!("({})", call.replace('@', &Vec::from_iter(arguments).join(" "))),
            1,
        );
    }
    let stop = format!(
        "({} : {})",
        generator.term(result, 2, &scheme.parameters.to_vec()),
        result.written()
    );
    let body = generator.choices.of(scheme.bodies).replace("CALLS", &calls).replace("STOP", &stop);
    let names = Vec::from_iter(scheme.parameters.iter().map(|it| it.0)).join(" ");
    let typed = Vec::from_iter(
        scheme.parameters.iter().map(|(x, sort)| format!("({x} : {})", sort.written())),
    )
    .join(" ");
    format!("fun f {typed} = ({body}){}", partner.replace('@', &names))
}

/// What the interpreter has seen of a recursion.
#[derive(Default)]
struct Seen {
    waiting: Cell<u128>,
    depth: Cell<u128>,
    calls: Cell<u128>,
    size: Cell<u128>,
}

/// A game may make exponentially many calls, so a long run is cut off, and has no value.
fn run(text: &str, arguments: &[Datum], scope: &Scope) -> (Option<Datum>, Rc<Seen>) {
    let Ok(Item::Fun(functions)) = Reader::of(text, scope).item() else { panic!("{text}") };
    let (seen, shown) = (Rc::new(Seen::default()), text.to_owned());
    let notes = seen.clone();
    let watcher = move |arguments: &[Datum], call: &dyn Fn() -> Datum| {
        let waiting = notes.waiting.replace(notes.waiting.get() + 1);
        assert!(waiting < 2_000, "{shown}\nwas accepted, and does not seem to end");
        notes.depth.update(|it| it.max(waiting));
        notes.calls.update(|it| it + 1);
        if notes.calls.get() > 20_000 {
            guard::give_up();
        }
        let result = call();
        notes.waiting.set(waiting);
        arguments
            .iter()
            .chain([&result])
            .for_each(|it| notes.size.update(|most| most.max(it.size() as u128)));
        result
    };
    let function = watched(functions.into(), 0, Rc::new(watcher));
    (guard::attempt(|| arguments.iter().cloned().fold(function, |f, it| f.apply(it))), seen)
}

/// The value of a polynomial as a reply writes it.
fn evaluated(polynomial: &str, scheme: &Scheme, arguments: &[Datum]) -> u128 {
    let size = |name: &str| {
        let (how, x) = name
            .trim_matches(['(', ')', '|'])
            .rsplit_once(' ')
            .unwrap_or(("", name.trim_matches('|')));
        let position = scheme.parameters.iter().position(|it| it.0 == x).expect(polynomial);
        let numerals = || arguments[position].elements().into_iter().map(|it| it.count());
        match (how, scheme.parameters[position].1) {
            ("sum", _) => numerals().sum(),
            ("max", _) => numerals().max().unwrap_or(0),
            (_, List) => numerals().count(),
            _ => arguments[position].size(),
        }
    };
    let factor = |it: &str| {
        let (base, exponent) = it.split_once('^').unwrap_or((it, "1"));
        base.parse().unwrap_or_else(|_| size(base) as u128).pow(exponent.parse().unwrap())
    };
    polynomial.split(" + ").map(|it| it.split(" × ").map(factor).product::<u128>()).sum()
}

/// The constructions that have left their marks in what `:info` shows.
fn ways(session: &mut Session, bounds: &Value) -> Vec<&'static str> {
    let program = answer(session, ":info f")["program"].to_string();
    let marks = [
        ("Call_f", "tail call"),
        ("Wait_", "wait"),
        ("Frame_", "stack"),
        ("At_resume", "test"),
        ("Tree", "tree"),
    ];
    // A loop shares a tuple `p` if it has fixed arguments beside the size.
    let beside_fixed = [
        ("Call_f", "fixed in a tail call"),
        ("Wait_", "fixed in a wait"),
        ("Frame_", "fixed in a stack"),
        ("g_start", "fixed in a partner"),
    ];
    let marks = marks.iter().chain(beside_fixed.iter().filter(|_| program.contains("p. f_rounds")));
    let is_lexicographic = bounds["measures"].as_array().unwrap().len() > 1;
    let is_nonlinear = bounds["size"].as_str().unwrap().contains('^');
    let found = marks.filter(|it| program.contains(it.0)).map(|it| it.1);
    found
        .chain(is_lexicographic.then_some("lexicographic"))
        .chain(is_nonlinear.then_some("nonlinear"))
        .collect()
}

fn holds_with_helpers(least: u32, cases: u32, property: impl Fn(&mut Session, Generator) -> bool) {
    let with_helpers = RefCell::new(None::<Session>);
    holds(least, cases, |session, generator| {
        let mut session = with_helpers
            .borrow_mut()
            .get_or_insert_with(|| {
                assert!(session.run(HELPERS).iter().all(|it| it.is_ok()));
                session.clone()
            })
            .clone();
        property(&mut session, generator)
    });
}

/// As they are written, and for the interpreter.
fn arguments(
    generator: &mut Generator,
    scheme: &Scheme,
    scope: &Scope,
) -> (Vec<String>, Vec<Datum>) {
    let value = |it: &(_, Sort)| long_value(generator, it.1, if it.1 == Nat { 5 } else { 3 });
    let written: Vec<_> = scheme.parameters.iter().map(value).collect();
    let values = written.iter().map(|it| interpret(&read(scope, it))).collect();
    (written, values)
}

/// Each of `floors` has the number of cases in which it must come up once.
fn is_right_and_within_bounds(schemes: &[Scheme], cases: u32, floors: &[(&str, u32)]) {
    let reached = RefCell::new(BTreeMap::<_, u32>::new());
    let count = |what| *reached.borrow_mut().entry(what).or_default() += 1;
    holds_with_helpers(cases / 4, cases, |session, mut generator| {
        let scheme = &schemes[generator.choices.below(schemes.len())];
        let (text, scope) = (function(&mut generator, scheme), session.inner().scope().clone());
        let reply = session.run(&text).remove(0);
        if !reply.is_ok() {
            assert_eq!(reply.error_kind(), Some(ErrorKind::Bound), "{text}\n{}", reply.text());
            count("refused");
            return false;
        }
        let reply: Value = serde_json::from_str(reply.json()).unwrap();
        let Some(bounds) = reply["bounds"].get(0) else { return false };
        for _ in 0..4 {
            let (written, arguments) = arguments(&mut generator, scheme, &scope);
            let ((expected, seen), call) =
                (run(&text, &arguments, &scope), format!("f {}", written.join(" ")));
            for (what, seen) in
                [("depth", &seen.depth), ("size", &seen.size), ("calls", &seen.calls)]
            {
                let claimed =
                    bounds[what].as_str().map_or(u128::MAX, |it| evaluated(it, scheme, &arguments));
                assert!(
                    seen.get() <= claimed,
                    "{text}\n{call} has {what} {}\n{bounds}",
                    seen.get()
                );
            }
            // Numerals are unary, and each round reads all its data.
            let is_small =
                seen.calls.get() * seen.size.get().pow(2) < 50_000 && seen.size.get() < 60;
            if let Some(expected) = expected.filter(|_| is_small) {
                let found = answer(session, &call)["literal"].as_str().unwrap().to_owned();
                assert!(
                    interpret(&read(&scope, &found)).equals(&expected),
                    "{text}\n{call}\nis not {found}"
                );
                count(if seen.depth.get() > 1 { "deep run" } else { "shallow run" });
            }
        }
        ways(session, bounds).into_iter().for_each(count);
        true
    });
    let reached = reached.into_inner();
    assert!(
        floors.iter().all(|(what, share)| reached.get(what) >= Some(&(cases / share))),
        "{reached:?}"
    );
}

#[test]
fn an_accepted_recursion_has_the_value_of_its_clauses_and_keeps_within_its_bounds() {
    let floors = [
        ("refused", 4),
        ("deep run", 4),
        ("tail call", 20),
        ("wait", 20),
        ("stack", 20),
        ("test", 20),
        ("tree", 20),
        ("lexicographic", 40),
        ("nonlinear", 20),
    ];
    is_right_and_within_bounds(&SCHEMES, 320, &floors);
}

#[test]
fn a_recursion_with_fixed_arguments_has_the_value_of_its_clauses() {
    let floors =
        ["fixed in a tail call", "fixed in a wait", "fixed in a stack", "fixed in a partner"];
    is_right_and_within_bounds(&[WITH_FIXED], 80, &floors.map(|it| (it, 16)));
}

/// A term needs no bound on calls that give booleans, or on those of a fold. `:class` does.
#[test]
fn a_recursion_that_is_called_polynomial_makes_no_more_calls_than_it_says() {
    let (branching, refused) = (Cell::new(0), Cell::new(0));
    holds_with_helpers(60, 300, |session, mut generator| {
        let scheme = &SCHEMES[generator.choices.below(SCHEMES.len())];
        let text = function(&mut generator, scheme);
        if !session.run(&text)[0].is_ok() {
            return false;
        }
        let scope = session.inner().scope().clone();
        let Some(claims) = few_calls(&read(&scope, "f"), &scope) else {
            refused.update(|it| it + 1);
            return false;
        };
        let calls = claims.iter().find(|it| it.function.as_str() == "f").unwrap().calls.as_ref();
        for _ in 0..4 {
            let (written, arguments) = arguments(&mut generator, scheme, &scope);
            let (_, seen) = run(&text, &arguments, &scope);
            let claimed = evaluated(calls.unwrap(), scheme, &arguments);
            assert!(seen.calls.get() <= claimed, "{text}\n{written:?}");
            branching.update(|it| it + u32::from(seen.calls.get() > seen.depth.get() + 1));
        }
        true
    });
    assert!(branching.get() >= 10 && refused.get() >= 10, "{branching:?}, {refused:?}");
}

#[test]
fn data_of_any_type_comes_back_as_it_was() {
    holds(24, 24, |session, mut generator| {
        let (sorts, scope) = ([(); 2].map(|()| generator.choices.of(&SORTS)), generator.scope);
        let ty = format!("List (({}) * {})", sorts[0].written(), sorts[1].written());
        let text = format!(
            "fun f n (x : {ty}) = if n > 1 then x else if x == x then f (n + 1) (x ++ [] ++ fst ([], x)) else []"
        );
        assert_eq!(answer(session, &text)["recursion"], "bounded");
        let mut pair =
            || format!("({}, {})", generator.value(sorts[0], 4), generator.value(sorts[1], 4));
        let value = format!("[{}, {}, {}]", pair(), pair(), pair());
        assert_means(session, &format!("f 0 {value}"), scope, &value);
        true
    });
}

/// The stack that holds a code gains a level each time its length doubles.
#[test]
fn a_code_of_any_length_comes_back_as_it_was() {
    let session = &mut Session::new();
    answer(session, "fun f i w = if i > 0 then w else f (i + 1) (cons1 (coer w))");
    for length in (0..40).chain([500]) {
        let word: String =
            (0..length).map(|k: u32| char::from(b'0' + (k.count_ones() % 2) as u8)).collect();
        assert_eq!(answer(session, &format!("f 0 {word:?}"))["literal"], format!("\"1{word}\""));
    }
    assert!(answer(session, ":info f")["program"].to_string().contains("lower_next_f"));
}

/// An argument is fixed only if every way round the group brings it back to its own place.
#[test]
fn arguments_that_change_places_are_not_fixed() {
    for (clauses, fixed) in [
        ("f i a b = if i > 2 then [a, b] else f (i + 1) a b", 2),
        ("f i a b = if i > 2 then [a, b] else f (i + 1) b a", 0),
        ("f i a b = if i > 2 then [a, b] else f (i + 1) a a", 1),
        ("f i a b = if i > 2 then [a, b] else g b a i | g x y i = y :: f (i + 1) y x", 2),
        ("f i a b = if i > 2 then [a, b] else g b a i | g x y i = y :: f (i + 1) x y", 0),
        (
            "f i a b = if i > 2 then [a] else if i == 1 then g a i b else g b i b | g x i y = x :: f (i + 1) x y",
            1,
        ),
    ] {
        let (session, text) = (&mut Session::new(), format!("fun {clauses}"));
        let scope = session.inner().scope().clone();
        answer(session, &text);
        let program = answer(session, ":info f")["program"].to_string();
        let shared =
            program.split_once("p. f_rounds").map_or("", |it| it.0.rsplit(' ').nth(1).unwrap());
        assert_eq!(shared.matches("_nat").count().saturating_sub(1), fixed, "{program}");
        let arguments = ["0", "4", "7"].map(|it| interpret(&read(&scope, it)));
        let found = answer(session, "f 0 4 7")["literal"].as_str().unwrap().to_owned();
        assert!(
            interpret(&read(&scope, &found)).equals(&run(&text, &arguments, &scope).0.unwrap()),
            "{text}"
        );
    }
}

#[test]
fn a_program_without_recursion_keeps_its_value_when_it_is_typed_by_rule() {
    holds(100, 100, |session, mut generator| {
        // The call that counts up is no fold, so the whole body is typed by rule.
        let (sorts, scope) = ([(); 3].map(|()| generator.sort()), generator.scope);
        let body = generator.term(sorts[2], 3, &vec![("x", sorts[0]), ("y", sorts[1])]);
        let [x, y, result] = sorts.map(Sort::written);
        let text = format!(
            "fun f i (x : {x}) (y : {y}) = if i > 0 then ({body} : {result}) else f (i + 1) x y"
        );
        assert_eq!(answer(session, &text)["recursion"], "bounded");
        for _ in 0..3 {
            let [x, y] = [sorts[0], sorts[1]].map(|it| generator.value(it, 3));
            assert_means(
                session,
                &format!("f 0 {x} {y}"),
                scope,
                &format!("(\\x y. {body}) {x} {y}"),
            );
        }
        true
    });
}

/// For each function of the prelude that has clauses, its arguments. `#K` is a value of a sort.
const DESCRIBED: [(&str, &[&str]); 11] = [
    ("#1", &["pred", "lift", "is_zero", "even", "odd", "dup_nat", "square"]),
    ("#1 #1", &["add", "sub", "mult", "leq", "less", "equal", "div_mod"]),
    ("#1 #1", &["at_most", "below", "same", "minus", "quotient", "remainder"]),
    (
        "#2",
        &["coer", "is_empty", "head", "tail", "reverse", "length", "parity", "carry", "dup_word"],
    ),
    ("#2 #2", &["append", "word_equal"]),
    (
        "#3",
        &[
            "count",
            "reverse_list",
            "tail_list",
            "is_nil",
            "concat [2]",
            "map (\\x. x × 2)",
            "map_under succ",
            "fold (\\x r. x :: 0 :: r) [5]",
        ],
    ),
    ("[#0, #0]", &["map_not"]),
    ("#1 #3", &["insert"]),
    ("#1", &["share_nat (\\n. n + n)"]),
    ("#2", &["share_word (\\w. (w, w))"]),
    (
        "",
        &[
            "all_words 2 (\\w. not (word_equal w \"10\"))",
            "all_words 3 (\\w. not (word_equal w \"10\"))",
            "any_word 2 (\\w. word_equal w \"01\")",
            "any_word 1 is_empty",
        ],
    ),
];

#[test]
fn the_clauses_for_a_function_of_the_prelude_give_what_its_term_does() {
    let name = |use_: &str| use_.split(' ').next().unwrap().to_owned();
    let tested: Vec<_> = DESCRIBED.iter().flat_map(|it| it.1).map(|it| name(it)).collect();
    let clauses = include_str!("../first_order/prelude.dlal")
        .lines()
        .filter_map(|it| it.strip_prefix("fun "));
    assert!(clauses.map(name).all(|it| tested.contains(&it)));
    holds(12, 12, |session, mut generator| {
        assert!(
            session.run("import arith\nimport sort\nimport operators").iter().all(|it| it.is_ok())
        );
        let scope = session.inner().scope().clone();
        for (arguments, use_) in DESCRIBED
            .iter()
            .flat_map(|(arguments, uses)| uses.iter().map(move |it| (arguments, it)))
        {
            let values = parts(arguments).map(|it| long_value(&mut generator, it, 4));
            let call = filled(&format!("{use_} {arguments}"), values);
            let clauses =
                described(scope.def(Name::new(&name(use_))).unwrap(), &scope).expect(use_);
            let arguments = read(&scope, &call);
            let expected = arguments
                .spine()
                .1
                .into_iter()
                .fold(recursive(clauses.into(), 0), |f, it| f.apply(interpret(it)));
            answer(session, &format!("found := {call}"));
            let found = answer(session, "found")["literal"].as_str().unwrap().to_owned();
            assert!(interpret(&read(&scope, &found)).equals(&expected), "{call} is not {found}");
        }
        true
    });
}
