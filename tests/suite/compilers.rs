//! Formulas and Turing machines: the values of their terms, against direct evaluation.

use std::collections::BTreeMap;
use std::fs;

use dlal::Session;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;
use tempfile::TempDir;

use crate::common::{ROOT, Run, binary, dlal, ok, seeded, session};

/// The sample machines, each with words that it accepts and words that it rejects.
const MACHINES: [(&str, &[&str], &[&str]); 7] = [
    ("even_ones.txt", &["", "0", "1001"], &["1", "0111"]),
    ("brackets.txt", &["", "[[]]", "[a]b[]"], &["[", "][", "[]]"]),
    ("neighbours.atm", &["", "01", "01001"], &["0", "100", "10001"]),
    ("as_then_bs.yaml", &["", "aabb"], &["a", "ba", "abb"]),
    ("contains_aba.jff", &["aba", "baabab"], &["", "abba"]),
    ("counter.txt", &["", "0", "010"], &[]),
    ("two_tapes.jff", &["", "aabb"], &["aab", "abb", "ba"]),
];

/// The sample formulas, each with the line that a solver prints and its exit status.
const FORMULAS: [(&str, &str, i32); 3] = [
    ("copycat.qdimacs", "s cnf 1 2 2\n", 10),
    ("prophet.qdimacs", "s cnf 0 2 2\n", 20),
    ("triangle.cnf", "s cnf 0 3 6\n", 20),
];

fn samples() -> String {
    format!("{ROOT}/tests/samples")
}

pub fn sample(name: &str) -> String {
    crate::common::read(format!("{}/{name}", samples()))
}

pub fn folder_with(name: &str, content: impl AsRef<[u8]>) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    folder
}

/// `dlal COMMAND FILE REST…`, on a file with this content.
pub fn run(command: &str, name: &str, content: impl AsRef<[u8]>, rest: &[&str]) -> Run {
    let folder = folder_with(name, content);
    dlal(&folder, &[&[command, name], rest].concat())
}

pub fn replies(run: &Run) -> Vec<Value> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
fn assert_decides(
    name: &str,
    content: impl AsRef<[u8]>,
    options: &[&str],
    [accepted, rejected]: [&[&str]; 2],
) {
    let run = run("tm", name, content, &[&["--json"], options, accepted, rejected].concat());
    assert_eq!(run.status, 0, "{name}: {}", run.stdout);
    let verdicts: Vec<_> = replies(&run).iter().map(|it| it["accepts"].as_bool()).collect();
    let expected = [vec![Some(true); accepted.len()], vec![Some(false); rejected.len()]];
    assert_eq!(verdicts, expected.concat(), "{name}");
}

/// A session that has loaded a file with this content.
#[track_caller]
pub fn loaded(options: &str, name: &str, content: &str) -> Session {
    let folder = folder_with(name, content);
    let mut session = session().with_files(&folder);
    ok(&mut session, &format!(":load {options} {name}"));
    session
}

#[track_caller]
pub fn holds(session: &mut Session, term: &str) -> bool {
    let reply = ok(session, term);
    assert!(reply["value"] == "T" || reply["value"] == "F", "{reply}");
    reply["value"] == "T"
}

#[test]
fn every_sample_is_tested() {
    let files = fs::read_dir(samples()).unwrap();
    let mut found: Vec<_> = files.map(|file| file.unwrap().file_name()).collect();
    let mut tested = [&MACHINES.map(|it| it.0)[..], &FORMULAS.map(|it| it.0)].concat();
    found.sort();
    tested.sort_unstable();
    assert_eq!(found, tested);
}

/// A file as it is, and as editors on other systems save it.
fn saved_forms(text: &str) -> [Vec<u8>; 6] {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        text.into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into(),
        text.trim_end().replace('\n', "\r").into(),
        format!("\n{}", text.replace('\n', " \n\n")).into(),
        text.replace(' ', "\u{a0}").replace('\'', "’").replace('"', "”").into(),
    ]
}

#[test]
fn the_sample_machines_decide_their_languages_however_they_are_saved() {
    for (name, accepted, rejected) in MACHINES {
        for form in saved_forms(&sample(name)) {
            assert_decides(name, form, &[], [accepted, rejected]);
        }
        assert_decides("no extension", sample(name), &[], [accepted, rejected]);
    }
}

#[test]
fn the_sample_formulas_are_answered_as_solvers_do_however_they_are_saved() {
    for (name, line, status) in FORMULAS {
        for form in saved_forms(&sample(name)) {
            let run = run("qbf", name, form, &[]);
            assert_eq!((&*run.stdout, &*run.stderr, run.status), (line, "", status), "{name}");
        }
    }
}

#[test]
fn a_directive_in_lower_case_and_without_its_colon_still_counts() {
    let machine = sample("neighbours.atm").replace(";$UNIVERSAL:", "; $universal");
    assert_decides("m.atm", machine, &[], [&["01"], &["100"]]);
}

#[test]
fn without_a_word_the_files_own_input_is_decided() {
    let run = dlal(samples(), &["--json", "tm", "as_then_bs.yaml"]);
    let [reply] = &replies(&run)[..] else { panic!("{}", run.stdout) };
    assert!(reply["word"] == "aabb" && reply["accepts"] == true, "{reply}");
    assert!(reply["type"] == "$^6 Bool" && reply["depth"] == 7, "{reply}");
}

#[test]
fn the_accepting_state_and_the_blank_can_be_named() {
    let machine = "0 1 * r 0\n0 # * * done";
    assert_decides("m.txt", machine, &["--accept", "done", "--blank", "#"], [&["11"], &["10"]]);
    assert_decides("m.txt", machine, &["--accept", "done"], [&[], &["11"]]);
    assert_decides("m.txt", machine, &["--blank", "#"], [&[], &["11"]]);
    assert!(holds(&mut loaded("accept=done blank=#", "m.txt", machine), r#"M "11""#));
}

#[test]
fn the_start_state_can_be_named() {
    let machine = sample("even_ones.txt");
    assert_decides("m.txt", &machine, &["--start", "odd"], [&["1"], &["11"]]);
    assert!(holds(&mut loaded("start=odd", "m.txt", &machine), r#"M "1""#));
    assert_decides("m.yaml", sample("as_then_bs.yaml"), &["--start", "accept"], [&["ba"], &[]]);
}

#[test]
fn a_star_in_one_of_morphetts_words_marks_the_head() {
    // Accepts if the head starts just after `ab`.
    let machine = "0 * * l 1\n1 b * l 2\n2 a * * halt-accept";
    for (name, clock) in [("m.txt", "3"), ("m.atm", "n+1"), ("m.txt", "n^3")] {
        let words = [&["ab*", "cab*c", "ab*a*"][..], &["*ab", "ba*c", "a*b*"]];
        assert_decides(name, machine, &["--clock", clock], words);
    }
    let mut session = loaded("", "m.txt", "0 1 * l 1\n1 0 * * halt-accept\n;$INITIAL_TAPE: 10*1");
    assert!(holds(&mut session, r#"M_at "01" "1""#) && !holds(&mut session, r#"M_at "10" "1""#));
    assert!(holds(&mut session, r#"in_time_at "01" "1""#));
}

/// A JFLAP file in block mode whose first state reads one symbol. State 1 accepts, and 2 does not.
fn jflap(transitions: &[(&str, u8)]) -> String {
    let transition = |(read, to): &(&str, u8)| {
        format!(
            "<transition block='true'><from>0</from><to>{to}</to><read>{read}</read></transition>"
        )
    };
    format!(
        "<structure><type>turingbb</type><automaton><block id='0'><tag>M0</tag><initial/></block>
        <state id='1'><final/></state><state id='2'/>{}<M0/></automaton></structure>",
        transitions.iter().map(transition).collect::<String>()
    )
}

#[test]
fn jflap_tries_a_negation_last_and_tells_a_space_from_the_blank() {
    assert_decides("m.jff", jflap(&[("!a", 1), ("b", 2)]), &[], [&["c", ""], &["a", "b"]]);
    assert_decides("m.jff", jflap(&[("!a", 1), ("~", 2)]), &[], [&[], &["a", "b"]]);
    assert_decides("m.jff", jflap(&[("!", 1)]), &[], [&["!", "a", " "], &["", "□"]]);
    assert_decides("m.jff", jflap(&[(" ", 1)]), &[], [&[" "], &["", "a"]]);
}

#[test]
fn yaml_keys_are_merged_and_ordered_as_on_turingmachine_io() {
    for (row, words) in [
        ("{[0, a]: {R: no}, 0: {R: accept}, a: {R: accept}}", [&["a"][..], &["0"]]),
        ("{<<: *base, b: {R: no}}", [&["a"], &["b"]]),
        ("{[a, b]: {R: no}, <<: *base}", [&["a", "b"], &[]]),
        ("{',,a': {R: accept}, 01: {R: accept}}", [&[",", "a", "1"], &["0"]]),
    ] {
        let base = "&base {a: {R: accept}, b: {R: accept}}";
        let table = format!("  base: {base}\n  q: {row}\n  no: []\n  accept: NULL");
        assert_decides("m.yaml", format!("blank: _\nstart state: q\ntable:\n{table}"), &[], words);
    }
}

#[test]
fn a_dash_is_standard_input() {
    for (arguments, name, status) in
        [(&["qbf", "-"][..], "copycat.qdimacs", 10), (&["tm", "-"], "as_then_bs.yaml", 0)]
    {
        let input = fs::File::open(format!("{}/{name}", samples())).unwrap();
        let piped = Run::from(binary(ROOT).args(arguments).stdin(input).output().unwrap());
        let named = dlal(samples(), &[arguments[0], name]);
        assert_eq!((piped.status, piped.stdout), (status, named.stdout));
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (command, name, content, advice) in [
        ("qbf", "f", &b"#QCIR-G14\nexists(1)\noutput(1)"[..], "in QCIR"),
        ("qbf", "f", b"forall(a)\noutput(a)", "in QCIR"),
        ("qbf", "f", b"c soft\np wcnf 1 1 9\n3 1 0", "in WCNF"),
        ("qbf", "f", b"p cnf 2 1\na 1 0\nd 2 1 0\n2 0", "DQDIMACS"),
        ("qbf", "f", b"p cnf 2 1\nx1 2 0", "XOR"),
        ("qbf", "f.cnf.gz", b"\x1f\x8b\x08\x00", "`gzip -d`"),
        ("tm", "m.txt.xz", b"\xfd7zXZ\x00", "`xz -d`"),
        ("tm", "m.jflap", b"<structure type='turing'/>", "JFLAP 8"),
        ("tm", "m.json", br#"{"program":"0 1 * r 0\n0 _ * * halt"}"#, "Morphett"),
        ("tm", "m.txt", b"table:\n  a:", "`.yaml`"),
        ("tm", "m", b"p cnf 1 1\n1 0", "dlal qbf"),
    ] {
        let run = run(command, name, content, &[]);
        assert!(run.status == 1 && run.stderr.contains(advice), "{advice}: {}", run.stderr);
    }
}

#[test]
fn a_file_that_would_swamp_its_parser_is_refused() {
    let doubled = |n| format!("a{}: &a{0} [*a{n}, *a{n}]\n", n + 1);
    let aliases: String = (0..60).map(doubled).collect();
    let attributes: String = (0..100).map(|n| format!(" a{n}=''")).collect();
    for (name, content, kind, cause) in [
        ("m.yaml", format!("a0: &a0 x\n{aliases}"), "limit", "--limit tree=N"),
        ("m.yaml", "[".repeat(100_000), "syntax", "nested too deeply"),
        ("m.yaml", "- ".repeat(100_000), "syntax", "nested too deeply"),
        ("m.jff", "<".repeat(3_000_000), "limit", "tags and attributes"),
        ("m.jff", "<a/>".repeat(500_000), "limit", "--memory N"),
        ("m.jff", format!("<a{attributes}/>"), "limit", "attributes in an XML tag"),
        ("m.jff", "<a xmlns:b='c'>".repeat(100), "limit", "namespaces"),
        ("m.jff", "<a>".repeat(100_000), "syntax", "not XML"),
    ] {
        let error = &replies(&run("tm", name, content, &["--json", "--memory", "64"]))[0]["error"];
        assert!(error["kind"] == kind && error.to_string().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_mistake_on_every_line_gives_a_few_warnings_and_a_count() {
    let run = run("tm", "m.txt", "0 * * r halt-accept\n".repeat(101), &["1"]);
    assert_eq!(run.stderr.matches("two rules have").count(), 20);
    assert!(run.status == 0 && run.stderr.contains("80 more warnings"), "{}", run.stderr);
}

#[test]
fn an_emitted_file_loads_without_the_prelude() {
    for (command, name, term, value) in [
        ("qbf", "copycat.qdimacs", "formula", "T"),
        ("qbf", "triangle.cnf", "formula", "F"),
        ("tm", "even_ones.txt", r#"M "11" * M "10" * in_time "10""#, "T * F * T"),
        ("tm", "neighbours.atm", r#"M "01" * M "00""#, "T * F"),
        ("tm", "brackets.txt", "M (cons_lbracket (cons_rbracket empty_input))", "T"),
        ("tm", "as_then_bs.yaml", "M (cons_a (cons_b empty_input))", "T"),
        ("tm", "contains_aba.jff", "M (cons_a empty_input)", "F"),
        ("tm", "two_tapes.jff", "M (cons_a (cons_b empty_input))", "T"),
    ] {
        let emitted = dlal(samples(), &[command, name, "--emit"]);
        assert_eq!(emitted.status, 0, "{name}");
        let text = format!("{}\n{term}\n", emitted.stdout);
        let run = run("run", "emitted.dlal", text, &["--no-prelude", "--json"]);
        assert_eq!(run.status, 0, "{name}: {}", run.stdout);
        assert_eq!(replies(&run).pop().unwrap()["value"], value, "{name}");
    }
}

#[test]
fn loading_a_machine_renames_no_familiar_type() {
    for (name, ..) in MACHINES {
        let mut session = loaded("", name, &sample(name));
        for (term, ty) in [
            ("tm_halted", "tm_Conf -o Bool"),
            ("Left", "Bool^2"),
            ("T * T * T", "Bool^3"),
            ("copy T * copy T", "Bool^2 * Bool^2"),
            ("length", "W -o N"),
        ] {
            assert_eq!(ok(&mut session, &format!(":type {term}"))["type"], ty, "{name}");
        }
    }
}

#[test]
fn the_type_follows_the_clock_and_the_alphabet() {
    for (clock, machine, ty) in [
        ("7", "0 a * r 0", "N => $^2 Bool"),
        ("n+1", "0 a * r 0\n0 b * r 0", "W => $^4 Bool"),
        ("n^3", "0 a * r 0\n0 b * r 0\n0 c * r 0", "Input => $^8 Bool"),
    ] {
        let mut session = loaded(&format!("clock={clock}"), "m.txt", machine);
        assert_eq!(ok(&mut session, ":type M")["type"], ty);
        assert_eq!(ok(&mut session, ":type in_time")["type"], ty);
    }
}

#[test]
fn loaded_terms_run_on_the_abstract_machine() {
    let decide = |name, term| {
        ok(&mut loaded("", name, &sample(name)), &format!(":decide {term}"))["accepts"].as_bool()
    };
    assert_eq!(decide("copycat.qdimacs", "formula"), Some(true));
    assert_eq!(decide("prophet.qdimacs", "formula"), Some(false));
    assert_eq!(decide("even_ones.txt", r#"M "0""#), Some(true));
    assert_eq!(decide("even_ones.txt", r#"M "1""#), Some(false));
}

#[test]
fn a_short_clock_is_an_error_and_never_a_verdict() {
    let run = dlal(samples(), &["--json", "tm", "even_ones.txt", "--clock", "3", "111", "11"]);
    let [short, enough] = &replies(&run)[..] else { panic!("{}", run.stdout) };
    assert_eq!(short["error"]["kind"], "limit");
    assert!(short["error"]["message"].as_str().unwrap().contains("needs 4 steps"), "{short}");
    assert!(enough["accepts"] == true && run.status == 1, "{enough}");

    // The term itself answers wrongly there, and `in_time` is what gives that away.
    let mut session = loaded("clock=3", "m.txt", &sample("even_ones.txt"));
    assert!(holds(&mut session, r#"M "111""#) && !holds(&mut session, r#"in_time "111""#));
}

#[test]
fn a_malformed_file_is_an_error_at_its_line() {
    for (command, name, right, wrong, line) in [
        ("qbf", "copycat.qdimacs", "e 2 0", "e 1 0", 4),
        ("qbf", "triangle.cnf", "-1 -3 0", "-1 -3", 8),
        ("tm", "even_ones.txt", "odd 1 * r 0", "odd 1 * up 0", 8),
        ("tm", "neighbours.atm", "UNIVERSAL: 0", "UNIVERSAL: scan", 2),
        ("tm", "as_then_bs.yaml", "L: last", "L: lost", 13),
        ("tm", "contains_aba.jff", "<move>S", "<move>N", 14),
    ] {
        let run = run(command, name, sample(name).replace(right, wrong), &["--json"]);
        let error = &replies(&run)[0]["error"];
        assert!(run.status == 1 && error["kind"] == "syntax", "{name}: {error}");
        assert_eq!(error["line"], line, "{name}");
    }
}

#[test]
fn a_bad_call_says_why_and_gives_no_verdict() {
    for (arguments, status, message) in [
        (&["tm"][..], 2, "<FILE>"),
        (&["qbf", "triangle.cnf", "--clock", "n"], 2, "--clock"),
        (&["qbf", "missing.cnf"], 1, "no such file"),
        (&["tm", "triangle.cnf"], 1, "dlal qbf"),
        (&["tm", "contains_aba.jff"], 1, "no input"),
        (&["tm", "even_ones.txt", "--clock", "2^n"], 2, "polynomial"),
        (&["tm", "even_ones.txt", "--clock", "n^65"], 2, "degree"),
        (&["tm", "even_ones.txt", "--blank", "ab"], 2, "one character"),
        (&["tm", "even_ones.txt", "--limit", "steps=1"], 2, "simulation"),
        (&["tm", "even_ones.txt", "--limit", "simulation=2"], 1, "`--limit simulation=N`"),
        (&["tm", "as_then_bs.yaml", "--start", "lost"], 1, "did you mean `last`"),
        (&["qbf", "as_then_bs.yaml"], 1, "dlal tm"),
        (&["tm", "even_ones.txt", "--accept", "od"], 1, "did you mean `odd`"),
        (&["tm", "even_ones.txt", "--blank", "0"], 1, "had not halted"),
    ] {
        let run = dlal(samples(), arguments);
        assert_eq!((run.status, &*run.stdout), (status, ""), "{arguments:?}");
        assert!(run.stderr.contains(message), "{arguments:?}: {}", run.stderr);
    }
}

const VARIABLES: i32 = 5;

#[derive(Clone, Debug)]
struct Formula {
    /// Outermost first, each with its quantifier `a` or `e`. The other variables are free.
    prefix: Vec<(char, i32)>,
    clauses: Vec<Vec<i32>>,
}

impl Formula {
    fn arbitrary() -> impl Strategy<Value = Self> {
        let order = Just(Vec::from_iter(1..=VARIABLES)).prop_shuffle();
        let quantifiers = vec(select(&['a', 'e']), 0..=VARIABLES as usize);
        let literal = prop_oneof![1..=VARIABLES, -VARIABLES..0];
        let clause = prop_oneof![30 => vec(literal, 1..4), 1 => Just(Vec::new())];
        (quantifiers, order, vec(clause, 0..8)).prop_map(|(quantifiers, order, clauses)| Self {
            prefix: quantifiers.into_iter().zip(order).collect(),
            clauses,
        })
    }

    fn text(&self) -> String {
        let mut text = format!("p cnf {VARIABLES} {}\n", self.clauses.len());
        text.extend(self.prefix.iter().map(|(kind, variable)| format!("{kind} {variable} 0\n")));
        for clause in &self.clauses {
            text.extend(clause.iter().map(|literal| format!("{literal} ")));
            text += "0\n";
        }
        text
    }

    fn is_true(&self) -> bool {
        let free = (1..=VARIABLES).filter(|&it| self.prefix.iter().all(|bound| bound.1 != it));
        let closed: Vec<_> = free.map(|it| ('e', it)).chain(self.prefix.clone()).collect();
        self.is_true_under(&closed, &[])
    }

    fn is_true_under(&self, prefix: &[(char, i32)], chosen: &[i32]) -> bool {
        let Some((&(kind, variable), inner)) = prefix.split_first() else {
            return self.clauses.iter().all(|clause| clause.iter().any(|it| chosen.contains(it)));
        };
        let [yes, no] =
            [variable, -variable].map(|it| self.is_true_under(inner, &[chosen, &[it]].concat()));
        if kind == 'a' { yes && no } else { yes || no }
    }
}

const STATES: [&str; 5] = ["0", "p", "q", "halt-accept", "halt-reject"];
const RUNNING: usize = 3;
const SYMBOLS: [char; 4] = ['_', '0', '1', 'x'];
/// The steps that a random machine is given.
const CLOCK: u32 = 6;

/// What to write, how far to move, and the next state.
type Move = (char, i32, usize);

/// An alternating machine, run by its definition: it shares no code with the compiler.
#[derive(Clone, Debug)]
struct Machine {
    universal: [bool; RUNNING],
    /// By state, then by the symbol read.
    choices: Vec<Vec<Vec<Move>>>,
}

/// What a run comes to within some number of steps.
struct Outcome {
    verdict: Option<bool>,
    all_halt: bool,
}

impl Machine {
    fn arbitrary(most_choices: usize) -> impl Strategy<Value = Self> {
        let next = prop_oneof![6 => 0..RUNNING, 3 => Just(RUNNING), 1 => Just(RUNNING + 1)];
        let moves = vec((select(&SYMBOLS), -1..=1, next), 1..=most_choices);
        let choices = prop_oneof![9 => moves, 1 => Just(Vec::new())];
        (any::<[bool; RUNNING]>(), vec(vec(choices, SYMBOLS.len()), RUNNING))
            .prop_map(|(universal, choices)| Self { universal, choices })
    }

    fn text(&self) -> String {
        // These rules name every state, and never apply. The input makes the alphabet binary.
        let mut text = String::from(";$INITIAL_TAPE: 0\n");
        for (state, name) in STATES[..RUNNING].iter().enumerate() {
            text += &format!("{name} # # * halt-accept\n");
            if self.universal[state] {
                text += &format!(";$UNIVERSAL: {name}\n");
            }
            for (read, moves) in SYMBOLS.iter().zip(&self.choices[state]) {
                for &(write, step, next) in moves {
                    let direction = ["l", "*", "r"][(step + 1) as usize];
                    text += &format!("{name} {read} {write} {direction} {}\n", STATES[next]);
                }
            }
        }
        text
    }

    fn run(&self, word: &str, steps: u32) -> Outcome {
        self.run_from(0, 0, &(0..).zip(word.chars()).collect(), steps)
    }

    fn run_from(&self, state: usize, head: i32, tape: &BTreeMap<i32, char>, steps: u32) -> Outcome {
        if state >= RUNNING {
            return Outcome { verdict: Some(STATES[state] == "halt-accept"), all_halt: true };
        }
        if steps == 0 {
            return Outcome { verdict: None, all_halt: false };
        }
        let read = SYMBOLS.iter().position(|it| it == tape.get(&head).unwrap_or(&'_')).unwrap();
        let branch = |&(write, step, next): &Move| {
            let mut tape = tape.clone();
            tape.insert(head, write);
            self.run_from(next, head + step, &tape, steps - 1)
        };
        let branches: Vec<_> = self.choices[state][read].iter().map(branch).collect();
        let has = |verdict| branches.iter().any(|it| it.verdict == verdict);
        let decisive = !self.universal[state];
        let verdict = match branches[..] {
            [] => Some(false),
            _ if has(Some(decisive)) => Some(decisive),
            _ if has(None) => None,
            _ => Some(!decisive),
        };
        Outcome { verdict, all_halt: branches.iter().all(|it| it.all_halt) }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_formula_has_the_value_that_brute_force_finds(formula in Formula::arbitrary()) {
        let mut session = loaded("", "f.qdimacs", &formula.text());
        prop_assert_eq!(holds(&mut session, "formula"), formula.is_true());
        prop_assert_eq!(&ok(&mut session, ":type formula")["depth"], 0);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// With at most two choices, a step of the machine is exactly one step of the clock.
    #[test]
    fn a_term_agrees_with_simulation_step_for_step(
        machine in Machine::arbitrary(2),
        words in vec("[01]{0,4}", 6),
    ) {
        let mut session = loaded(&format!("clock={CLOCK}"), "m.atm", &machine.text());
        // Only a run that the clock lets finish has a verdict to compare.
        prop_assume!(words.iter().any(|word| machine.run(word, CLOCK).verdict.is_some()));
        for word in words {
            let Outcome { verdict, all_halt } = machine.run(&word, CLOCK);
            prop_assert_eq!(holds(&mut session, &format!("in_time {word:?}")), all_halt);
            let accepts = holds(&mut session, &format!("M {word:?}"));
            prop_assert!(verdict.is_none_or(|it| it == accepts), "{word}");

            // The paper's terms have the same values, also where the clock runs out.
            let paper = |step| format!("P (length {word:?}) {step} (init (deepen {word:?}))");
            prop_assert_eq!(holds(&mut session, &format!("snd ({})", paper("Step Kind"))), accepts);
            prop_assert_eq!(holds(&mut session, &paper("Halts halted")), all_halt);
        }
    }

    /// A choice among four takes two steps of the clock.
    #[test]
    fn the_command_agrees_with_simulation_on_wider_choices_and_alphabets(
        machine in Machine::arbitrary(4),
        words in vec("[01x]{0,4}", 6),
    ) {
        let settled = |verdict| -> Vec<_> {
            let words = words.iter().map(String::as_str);
            words.filter(|word| machine.run(word, CLOCK).verdict == Some(verdict)).collect()
        };
        let (accepted, rejected) = (settled(true), settled(false));
        prop_assume!(accepted.len() + rejected.len() > 0);
        let clock = (2 * CLOCK).to_string();
        assert_decides("m.atm", machine.text(), &["--clock", &clock], [&accepted, &rejected]);
    }
}
