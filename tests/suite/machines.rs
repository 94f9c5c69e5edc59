//! Turing machines at length, their final tapes, and machines with several tapes.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::common::{ask, ok, read, seeded, session};
use crate::compilers::{folder_with, holds, loaded, replies, run, sample};

/// The reply of `dlal tm` for one word.
#[track_caller]
fn ran(name: &str, content: &str, arguments: &[&str]) -> Value {
    let run = run("tm", name, content, &[&["--json"], arguments].concat());
    assert_eq!(run.status, 0, "{}", run.stdout);
    replies(&run).remove(0)
}

#[test]
fn a_long_run_ends_in_little_memory_with_or_without_a_choice() {
    let (sweep, word) = (read("benches/workloads/sweep.txt"), "1".repeat(99));
    let with_choice = format!("{sweep}0 1 1 r dead\ndead * * * halt-reject");
    for (name, machine) in [("m.txt", sweep), ("m.atm", with_choice)] {
        assert_eq!(ran(name, &machine, &["--memory", "32", &word])["accepts"], true, "{name}");
    }
}

#[test]
fn a_clock_too_long_to_count_down_is_harmless() {
    let word = "1".repeat(50);
    for name in ["even_ones.txt", "neighbours.atm"] {
        assert_eq!(ran(name, &sample(name), &["--clock", "n^10", &word])["accepts"], true);
    }
}

#[test]
fn a_tape_keeps_its_inner_blanks_and_loses_the_outer() {
    let machine = "0 * * l a\na * x l b\nb * _ l c\nc * y l d\nd * * l halt";
    for (arguments, tape) in [
        (&["01"][..], "y_x01"),
        (&[" 0 1  "], "y_x_0_1"),
        (&["01101*0"], "01y_x0"),
        (&["--blank", "0", "010"], "y_x01"),
        (&["--start", "d", ""], ""),
        (&["--start", "halt", "1"], "1"),
    ] {
        assert_eq!(ran("m.txt", machine, arguments)["tapes"], json!([tape]), "{arguments:?}");
    }
}

#[test]
fn only_a_machine_without_choices_has_tapes() {
    assert_eq!(ran("m.atm", "0 1 0 r halt-accept", &["1"])["tapes"], json!(["0"]));
    assert_eq!(ran("m.atm", "0 1 0 r halt-accept\n0 1 1 * halt", &["1"]).get("tapes"), None);
}

#[test]
fn tapes_are_printed_under_the_verdict_as_they_are() {
    let two = run("tm", "m.jff", sample("two_tapes.jff"), &["aab"]).stdout;
    assert!(two.contains("\n  tape 1: \"aab\"\n  tape 2: \"ab\"\n"), "{two}");
    let one = run("tm", "m.txt", "0 * λ r halt-accept", &["--ascii", "0\u{7}"]).stdout;
    assert!(one.contains("\n  tape: \"λ\\u{7}\"\n"), "{one}");
}

#[test]
fn the_tapes_are_a_typed_term() {
    let mut session = loaded("clock=1", "m.txt", "0 * 0 * halt\n;$INITIAL_TAPE: 1*1");
    assert_eq!(ok(&mut session, ":type tm_tapes")["type"], "W => $^2 (List (Bool^2))");
    for term in [r#"tm_tapes "111""#, r#"tm_tapes_at "" "111""#] {
        assert_eq!(ok(&mut session, term)["literal"], "[F * T, T * F, T * F]");
    }
}

#[test]
fn a_machine_replaces_the_tapes_of_another_but_no_name_of_the_user() {
    let folder = folder_with("m.txt", sample("even_ones.txt"));
    let mut session = session().with_files(&folder);
    ok(&mut session, ":load m.txt");
    ok(&mut session, "tm_tapes = 7");
    ok(&mut session, "type tm_Stack = N * W");
    for _ in 0..2 {
        let warnings = ok(&mut session, ":load m.txt")["warnings"].to_string();
        assert!(warnings.contains("are named `tm_Stack'`, `tm_tapes'`"), "{warnings}");
    }
    assert_eq!(ok(&mut session, "tm_tapes")["value"], "7");
    ok(&mut session, r#"(1 * "" : tm_Stack)"#);
    ok(&mut session, r#"tm_tapes' "1""#);
    assert_eq!(ask(&mut session, "tm_push'")["ok"], false);
    assert!(holds(&mut session, r#"M "11""#));
}

#[test]
fn five_tapes_over_many_symbols_make_no_table_of_all_tuples() {
    let copy = |letter| Rule {
        from: 0,
        to: 0,
        tapes: [vec![(letter, '~', 'R')], vec![('~', letter, 'L'); 4]].concat(),
    };
    let machine = Machine { tapes: 5, rules: ('a'..='z').map(copy).collect() };
    let tapes = json!(["lambda", "adbmal", "adbmal", "adbmal", "adbmal"]);
    assert_eq!(ran("m.jff", &machine.text(), &["--memory", "128", "lambda"])["tapes"], tapes);
}

const BLANK: char = '□';
const FINAL: usize = 3;
/// The steps that a random machine is given.
const CLOCK: u32 = 12;

#[derive(Clone, Debug)]
struct Rule {
    from: usize,
    to: usize,
    /// What is read and written, and the move. `~` is JFLAP's wildcard.
    tapes: Vec<(char, char, char)>,
}

/// A JFLAP machine, run by its definition: it shares no code with the compiler.
#[derive(Clone, Debug)]
struct Machine {
    tapes: usize,
    rules: Vec<Rule>,
}

#[derive(Clone, Default)]
struct Tape {
    cells: BTreeMap<i32, char>,
    head: i32,
}

impl Machine {
    fn arbitrary() -> impl Strategy<Value = Self> {
        (1..=3_usize).prop_flat_map(|tapes| {
            let read = select(&['a', 'b', BLANK, '~', '~', '~']);
            let act = (read, select(&['a', 'b', 'x', BLANK, '~']), select(&['L', 'R', 'S']));
            let rule = (0..FINAL, 0..=FINAL, vec(act, tapes));
            let rule = rule.prop_map(|(from, to, tapes)| Rule { from, to, tapes });
            vec(rule, 3..10).prop_map(move |rules| Self { tapes, rules })
        })
    }

    /// Without the rules that could apply together with an earlier one.
    fn deterministic(mut self) -> Self {
        for rule in std::mem::take(&mut self.rules) {
            let overlaps = |other: &Rule| {
                let mut reads = rule.tapes.iter().zip(&other.tapes).map(|(a, b)| [a.0, b.0]);
                rule.from == other.from && reads.all(|it| it[0] == it[1] || it.contains(&'~'))
            };
            if !self.rules.iter().any(overlaps) {
                self.rules.push(rule);
            }
        }
        self
    }

    fn text(&self) -> String {
        let mut text = format!(
            "<structure><type>turing</type><tapes>{}</tapes><state id='0'><initial/></state>
            <state id='1'/><state id='2'/><state id='{FINAL}'><final/></state>",
            self.tapes
        );
        for Rule { from, to, tapes } in &self.rules {
            text += &format!("<transition><from>{from}</from><to>{to}</to>");
            for (tape, (read, write, way)) in (1..).zip(tapes) {
                for (tag, value) in [("read", read), ("write", write), ("move", way)] {
                    text += &format!("<{tag} tape='{tape}'>{value}</{tag}>");
                }
            }
            text += "</transition>";
        }
        text.replace(BLANK, "") + "</structure>"
    }

    /// The verdict and the tapes of each branch, if they all halt in time.
    fn run(&self, word: &str) -> Option<Vec<(bool, Vec<String>)>> {
        let mut tapes = vec![Tape::default(); self.tapes];
        tapes[0].cells = (0..).zip(word.chars()).collect();
        self.run_from(0, &tapes, CLOCK)
    }

    fn run_from(
        &self,
        state: usize,
        tapes: &[Tape],
        steps: u32,
    ) -> Option<Vec<(bool, Vec<String>)>> {
        let applies = |rule: &&Rule| {
            let reads = |(tape, act): (&Tape, &(char, _, _))| ['~', tape.read()].contains(&act.0);
            rule.from == state && tapes.iter().zip(&rule.tapes).all(reads)
        };
        let mut ends = Vec::new();
        for rule in self.rules.iter().filter(applies) {
            let after = tapes.iter().zip(&rule.tapes).map(|(tape, act)| tape.after(act.1, act.2));
            ends.extend(self.run_from(
                rule.to,
                &after.collect::<Vec<_>>(),
                steps.checked_sub(1)?,
            )?);
        }
        if ends.is_empty() {
            ends.push((state == FINAL, tapes.iter().map(Tape::text).collect()));
        }
        Some(ends)
    }
}

impl Tape {
    fn read(&self) -> char {
        self.cells.get(&self.head).copied().unwrap_or(BLANK)
    }

    fn after(&self, write: char, way: char) -> Self {
        let mut cells = self.cells.clone();
        cells.insert(self.head, if write == '~' { self.read() } else { write });
        Self { cells, head: self.head + i32::from(way == 'R') - i32::from(way == 'L') }
    }

    fn text(&self) -> String {
        self.cells.values().collect::<String>().trim_matches(BLANK).into()
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_deterministic_machine_leaves_the_tapes_that_simulation_finds(
        machine in Machine::arbitrary().prop_map(Machine::deterministic),
        word in "[ab]{0,5}",
    ) {
        let ends = machine.run(&word).unwrap_or_default();
        prop_assume!(ends.first().is_some_and(|(_, tapes)| tapes.concat() != word));
        let reply = ran("m.jff", &machine.text(), &[&word]);
        prop_assert_eq!(json!([[reply["accepts"], reply["tapes"]]]), json!(ends));
    }

    #[test]
    fn a_machine_with_choices_accepts_if_a_branch_does(
        machine in Machine::arbitrary(),
        word in "[ab]{0,5}",
    ) {
        let ends = machine.run(&word).unwrap_or_default();
        prop_assume!(ends.len() > 1);
        let reply = ran("m.jff", &machine.text(), &[&word]);
        prop_assert_eq!(&reply["accepts"], ends.iter().any(|&(accepts, _)| accepts));
    }
}

#[test]
fn the_clock_is_told_and_so_are_steps_that_outgrow_it() {
    let (counter, sweep) = (sample("counter.txt"), read("benches/workloads/sweep.txt"));
    for (machine, arguments, clock, growth) in [
        (&counter, &["00000000"][..], "11*n^2 + 44*n + 44", json!("exponential")),
        (&counter, &["0"], "n^2 + 4*n + 4", json!("exponential")),
        (&sweep, &["111"], "n^2 + 4*n + 4", Value::Null),
        (&sweep, &["--clock", "100n", "111"], "100*n", json!(2)),
    ] {
        let reply = ran("m.txt", machine, arguments);
        assert_eq!((&reply["clock"], &reply["growth"]), (&json!(clock), &growth));
        assert_eq!(reply["warnings"].is_null(), growth.is_null());
    }
    assert_eq!(run("tm", "m.txt", &counter, &["00", "01"]).stderr.matches("outgrow").count(), 1);
}
