//! Turing machines, after section 4 of the paper.
//!
//! A reader gives the [`Rules`] as its format has them. Once the words fix the alphabet, these
//! become the paper's machine, a [`Table`] with two transition functions, which `emit` writes
//! out. `simulate` runs the table too, but only to learn how long the clock must be.

mod clock;
mod decision;
mod emit;
mod ending;
mod pace;
mod read;
mod rules;
mod simulate;
mod table;

use std::collections::BTreeSet;

use serde::Serialize;

use self::clock::Clock;
use self::emit::Names;
pub use self::ending::Ending;
use self::read::Overrides;
use self::rules::Rules;
use self::table::{Table, Tape};
use super::Format;
use super::text::{quoted, single};
use crate::base::diagnostic::{counted, grouped};
use crate::base::{Diagnostic, ErrorKind, Limit, guard};
use crate::calculus::Term;
use crate::complexity::Growth;

/// What the user may say about a machine beyond its file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// A polynomial in `n`, the length of the word.
    pub clock: Option<String>,
    /// The start state, in place of the file's own.
    pub start: Option<String>,
    /// The accepting state, in place of the file's own.
    pub accept: Option<String>,
    /// The blank symbol, in place of the file's own.
    pub blank: Option<String>,
}

impl Options {
    /// Fails if an option is wrong whatever the machine.
    pub fn check(&self) -> Result<(), Diagnostic> {
        self.clock().and(self.overrides()).map(drop)
    }

    fn clock(&self) -> Result<Option<Clock>, Diagnostic> {
        self.clock.as_deref().map(Clock::parse).transpose()
    }

    fn overrides(&self) -> Result<Overrides<'_>, Diagnostic> {
        let blank = self.blank.as_deref().map(blank).transpose()?;
        Ok(Overrides { start: self.start.as_deref(), accept: self.accept.as_deref(), blank })
    }
}

/// An alternating machine, as read from a file.
#[derive(Debug)]
pub struct Machine {
    /// The word that the file gives as its input.
    pub input: Option<String>,
    /// What was wrong with the file, but did not stop it from being read.
    pub warnings: Vec<Diagnostic>,
    rules: Rules,
    clock: Option<Clock>,
}

impl Machine {
    /// Reads a machine in the given format.
    pub fn read(format: Format, text: &str, options: &Options) -> Result<Self, Diagnostic> {
        let clock = options.clock()?;
        let read::File { rules, input, warnings } = read::file(format, text, options.overrides()?)?;
        Ok(Self { input, warnings, rules, clock })
    }

    /// The machine as a term, with an alphabet and a clock that suit `words` and its own input.
    pub fn compile(&self, words: &[String]) -> Result<Program, Diagnostic> {
        let words: Vec<_> = words.iter().chain(&self.input).map(String::as_str).collect();
        let table = Table::new(&self.rules, &self.letters(&words));
        let tapes: Vec<_> = words.iter().map(|word| table.spell(word)).collect::<Result<_, _>>()?;
        let clock = self.clock.clone().unwrap_or_else(|| clock_for(&table, &tapes));
        let names = Names::new(&table);
        let source = emit::source(&table, &names, &clock, tapes.iter().any(|tape| tape.head > 0));
        Ok(Program { source, table, names, clock })
    }

    /// The input alphabet. It is {0, 1} wherever that will do, so that `M` takes the paper's W.
    fn letters(&self, words: &[&str]) -> BTreeSet<char> {
        let binary = BTreeSet::from(['0', '1']);
        let typed = words.iter().flat_map(|word| word.chars());
        let typed = typed.filter(|&it| Some(it) != self.rules.head_mark);
        let mut letters: BTreeSet<_> = typed.map(|it| self.rules.blank.standing_for(it)).collect();
        if words.is_empty() || !letters.is_subset(&binary) {
            letters.extend(self.rules.symbols_read().filter(|&it| it != self.rules.blank.symbol));
        }
        if letters.is_subset(&binary) { binary } else { letters }
    }
}

fn blank(option: &str) -> Result<char, Diagnostic> {
    single(option).ok_or_else(|| {
        Diagnostic::usage(format!("the blank must be one character, not {}", quoted(option)))
    })
}

/// The default clock, raised for the words that need it. A word for which no clock is found is
/// left to [`Program::run`] to report, so that the other words still run.
fn clock_for(table: &Table, tapes: &[Tape]) -> Clock {
    let run = |tape: &Tape| Some((tape.cells.len(), simulate::steps_needed(table, tape)?));
    Clock::covering(tapes.iter().filter_map(run))
}

/// A compiled machine.
#[derive(Debug)]
pub struct Program {
    /// Source text that defines `M` and `in_time`.
    pub source: String,
    table: Table,
    names: Names,
    clock: Clock,
}

/// The terms for a machine on one word.
#[derive(Debug)]
pub struct Run {
    /// `M` applied to the word.
    pub verdict: String,
    /// For a deterministic machine, a term for both the verdict and the tapes.
    pub outcome: Option<String>,
    pub timing: Timing,
}

/// A run beside its clock.
#[derive(Debug, Serialize)]
pub struct Timing {
    /// As `--clock` takes it.
    pub clock: String,
    /// On the longest branch that the verdict depends on.
    pub steps: u64,
    #[serde(skip)]
    pub allowed: u64,
    /// Of the steps on words like this one, if they outgrow the clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub growth: Option<Growth>,
}

impl Timing {
    pub fn warning(&self) -> Option<Diagnostic> {
        let message = format!("the steps outgrow the clock `{}`", self.clock);
        Some(Diagnostic::new(ErrorKind::Limit, message).note(format!(
            "on short words like this one their fit is {}, so `M` may be wrong on longer words",
            self.growth?
        )))
    }
}

impl Program {
    /// The source, with a prime on each `tm_` name that is taken, and a warning if any is.
    pub fn source_avoiding(&self, is_taken: impl Fn(&str) -> bool) -> (String, Option<Diagnostic>) {
        let (source, primed) = emit::avoiding(&self.source, is_taken);
        if primed.is_empty() {
            return (source, None);
        }
        let names = primed.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
        let message = format!("to keep your own definitions, the machine's are named {names}");
        (source, Some(Diagnostic::usage(message)))
    }

    /// When its clock runs out, `M` answers all the same, so a word for which that could change
    /// the answer is refused.
    pub fn run(&self, word: &str) -> Result<Run, Diagnostic> {
        let tape = self.table.spell(word)?;
        let timing = self.timing(word, &tape)?;
        let applied = |function| emit::application(function, &self.table, &self.names, &tape);
        let outcome = || format!("tm_outcome ({})", applied("tm_final"));
        let outcome = self.table.is_deterministic.then(outcome);
        Ok(Run { verdict: applied("M"), outcome, timing })
    }

    /// The term that `M` takes for a word over the machine's letters.
    pub fn word(&self, word: &str) -> Result<String, Diagnostic> {
        Ok(emit::word(&self.table, &self.names, &self.table.spell(word)?.cells))
    }

    /// The same word as a literal, if the machine has two letters, so that its words are of type W.
    pub fn literal(&self, word: &str) -> Option<String> {
        let [zero, _] = self.table.letters[..] else { return None };
        let cells = self.table.spell(word).ok()?.cells;
        let bits: String = cells.iter().map(|&it| if it == zero { '0' } else { '1' }).collect();
        Some(format!("\"{bits}\""))
    }

    /// What the value of either term of a [`Run`] says.
    pub fn ending(&self, value: &Term) -> Ending {
        Ending::of(value, &self.table).expect("a closed normal form has the shape of its type")
    }

    fn timing(&self, word: &str, tape: &Tape) -> Result<Timing, Diagnostic> {
        let word = if word.is_empty() { "the empty word".into() } else { quoted(word) };
        let Some(needed) = simulate::steps_needed(&self.table, tape) else {
            let limit = Limit::Simulation.passed(guard::limit(Limit::Simulation));
            let message = format!("no clock was found for {word}: {}", limit.message);
            return Err(Diagnostic::new(ErrorKind::Limit, message)
                .note("a branch that the verdict depends on had not halted by then")
                .help(format!("if it halts later, {}", limit.help.concat())));
        };
        let allowed = self.clock.at(tape.cells.len());
        if needed <= allowed {
            let growth = pace::outgrowing(&self.clock, &self.table, &tape.cells);
            return Ok(Timing { clock: self.clock.to_string(), steps: needed, allowed, growth });
        }
        let (clock, needed, allowed) = (&self.clock, counted(needed, "step"), grouped(allowed));
        let message = format!("{word} needs {needed}, but the clock `{clock}` allows {allowed}");
        Err(Diagnostic::new(ErrorKind::Limit, message)
            .help("give a longer clock, or give none and one is chosen"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Goes to the end of the word and accepts, in n + 1 steps.
    const WALK: &str = "0 _ _ * halt-accept\n0 a b r 0\n0 * * r 0";

    fn compiled(text: &str, clock: Option<&str>, words: &[&str]) -> Program {
        let options = Options { clock: clock.map(String::from), ..Options::default() };
        let words: Vec<_> = words.iter().map(|word| word.to_string()).collect();
        Machine::read(Format::Morphett, text, &options).unwrap().compile(&words).unwrap()
    }

    #[test]
    fn binary_words_are_literals_and_others_are_spelled() {
        assert_eq!(compiled(WALK, None, &["10"]).run("10").unwrap().verdict, "M \"10\"");
        assert_eq!(
            compiled(WALK, None, &["( "]).run("a( ").unwrap().verdict,
            "M (cons_a (cons_lparen (cons_blank empty_input)))"
        );
    }

    #[test]
    fn the_first_star_marks_the_head_and_none_is_a_letter() {
        let program = compiled(WALK, None, &["10*1"]);
        assert_eq!(program.run("10*1*1").unwrap().verdict, r#"M_at "01" "11""#);
        assert_eq!(program.run("*10").unwrap().verdict, r#"M "10""#);
    }

    #[test]
    fn a_letter_outside_the_alphabet_is_refused() {
        let error = compiled(WALK, None, &["10"]).run("1a").unwrap_err();
        assert_eq!(error.message, "`a` is not a letter of the machine's input");
    }

    #[test]
    fn a_short_clock_is_no_verdict() {
        assert!(compiled(WALK, Some("n + 1"), &["101"]).run("101").is_ok());
        let error = compiled(WALK, Some("n"), &["101"]).run("101").unwrap_err();
        assert_eq!(error.message, "`101` needs 4 steps, but the clock `n` allows 3");
    }

    #[test]
    fn the_default_clock_is_raised_for_the_files_own_input() {
        let chain: String = (0..10).map(|at| format!("{at} * * r {}\n", at + 1)).collect();
        let program = compiled(&format!("{chain};$INITIAL_TAPE:"), None, &[]);
        assert_eq!(program.clock.to_string(), "3*n^2 + 12*n + 12");
    }

    #[test]
    fn a_word_that_loops_fails_alone() {
        let program = compiled("0 0 0 * 0\n0 1 1 * halt-accept", None, &["0", "1"]);
        assert!(program.run("1").is_ok());
        let error = program.run("0").unwrap_err();
        assert!(error.kind == ErrorKind::Limit && error.message.contains("1,000,000 steps"));
    }

    #[test]
    fn a_blank_is_one_character() {
        let options = Options { blank: Some("ab".into()), ..Options::default() };
        let error = Machine::read(Format::Morphett, WALK, &options).unwrap_err();
        assert_eq!(error.kind, ErrorKind::Usage);
    }
}
