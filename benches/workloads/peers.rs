//! The same computations in dlal, Coq and OCaml, and those that only GHC is given.

use crate::sources::{before, definitions, each, nested, quantified, tautology};

pub struct Workload {
    pub name: &'static str,
    pub source: String,
    pub answer: &'static str,
    coq_definitions: String,
    coq_term: String,
    pub ocaml: Ocaml,
}

pub enum Ocaml {
    /// A program that prints the answer. Its compilation is not timed.
    Run(String),
    /// A text on which only the type checker is timed.
    Check(String),
}

/// The prelude's encodings, in impredicative Set.
const COQ_PRELUDE: &str = "\
Definition N : Set := forall a : Set, (a -> a) -> a -> a.
Definition zero : N := fun a f x => x.
Definition succ (n : N) : N := fun a f x => f (n a f x).
Definition add (n m : N) : N := fun a f x => n a f (m a f x).
Definition mult (n m : N) : N := m N (add n) zero.
Definition not (b : bool) := if b then false else true.
Definition even (n : N) := n bool not true.
Definition xor (a b : bool) := if a then not b else b.
Definition all (h : bool -> bool) := if h true then h false else false.
";

/// The same, with a record to hold the ∀.
const OCAML_PRELUDE: &str = "\
type nat = { iterate : 'a. ('a -> 'a) -> 'a -> 'a }
let zero = { iterate = fun _ x -> x }
let succ n = { iterate = fun f x -> f (n.iterate f x) }
let add n m = { iterate = fun f x -> n.iterate f (m.iterate f x) }
let mult n m = m.iterate (add n) zero
let not b = if b then false else true
let even n = n.iterate not true
let xor a b = if a then not b else b
let all h = if h true then h false else false
let show_nat n = print_int (n.iterate Stdlib.succ 0)
let show_bool b = print_string (if b then \"T\" else \"F\")
";

impl Workload {
    pub fn coq(&self, strategy: &str) -> String {
        let Self { coq_definitions, coq_term, .. } = self;
        format!(
            "{COQ_PRELUDE}{coq_definitions}Goal True. let r := eval {strategy} in ({coq_term}) in idtac. Abort.\n"
        )
    }
}

fn coq_numeral(n: usize) -> String {
    format!("(fun (a : Set) (f : a -> a) (x : a) => {})", nested("f (", "x", n))
}

fn ocaml_numeral(n: usize) -> String {
    format!("{{ iterate = fun f x -> {} }}", nested("f (", "x", n))
}

/// One term, written in dlal, Coq and OCaml.
fn evaluation(name: &'static str, answer: &'static str, terms: [String; 3]) -> Workload {
    let [source, coq_term, ocaml] = terms;
    let show = if answer == "T" { "show_bool" } else { "show_nat" };
    let ocaml = Ocaml::Run(format!("{OCAML_PRELUDE}let () = {show} ({ocaml})\n"));
    Workload { name, source, answer, coq_definitions: String::new(), coq_term, ocaml }
}

fn checking(count: usize) -> Workload {
    let in_coq = |k| {
        format!("Definition d{k} : N -> N := fun n => add {} ({} n).\n", coq_numeral(2), before(k))
    };
    let in_ocaml = |k| {
        format!("let d{k} : nat -> nat = fun n -> add {} ({} n)\n", ocaml_numeral(2), before(k))
    };
    Workload {
        name: "definitions",
        source: definitions(count, true),
        answer: "22",
        coq_definitions: each(count, in_coq),
        coq_term: format!("d9 {}", coq_numeral(1)),
        ocaml: Ocaml::Check(OCAML_PRELUDE.to_owned() + &each(count, in_ocaml)),
    }
}

pub fn workloads() -> [Workload; 4] {
    let numerals: [fn(usize) -> String; 3] = [|n| n.to_string(), coq_numeral, ocaml_numeral];
    let product = |n, m| numerals.map(|numeral| format!("mult {} {}", numeral(n), numeral(m)));
    let formula = [
        tautology(20),
        quantified(20, |x| format!("fun {x} : bool =>"), ["true", "false"]),
        quantified(20, |x| format!("fun {x} ->"), ["true", "false"]),
    ];
    [
        evaluation("numeral", "2000000", product(2000, 1000)),
        evaluation("parity", "T", product(2500, 2000).map(|n| format!("even ({n})"))),
        evaluation("formula", "T", formula),
        checking(10_000),
    ]
}

/// Programs of the prelude, each with its name and its answer.
pub fn programs() -> [(&'static str, String, &'static str); 5] {
    let (list, word) = (Vec::from_iter((0..200).map(|k| k * 37 % 31)), "0110".repeat(80));
    let is_even = if list.iter().sum::<u32>() % 2 == 0 { "T" } else { "F" };
    [
        ("prime", "is_prime 101".to_owned(), "T"),
        ("remainder", "is_zero (mod 600 300)".to_owned(), "T"),
        ("search", r"all_words 20 (\w. if parity w then T else T)".to_owned(), "T"),
        ("sort", format!("even (sum (sort {list:?}))"), is_even),
        ("words", format!("word_equal {word:?} {word:?}"), "T"),
    ]
}
