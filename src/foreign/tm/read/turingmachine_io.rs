//! The YAML of turingmachine.io.
//!
//! ```yaml
//! input: '1011'
//! blank: ' '
//! start state: right
//! synonyms: {done: {R: accept}}
//! table:
//!   right:
//!     [0, 1]: R
//!     x: {write: 1, L: right}
//!     ' ': done
//!   accept:
//! ```
//!
//! Where this departs from the site: the state `accept` accepts; `input: 0` and `input: false` are
//! words, not empty; a list is refused as an input or a row (but `[]` is a row with no rules), and
//! a mapping as a key. Of two keys that name one symbol the later wins, and integer keys count as
//! the earliest, so `[0, 1]` beats `0`.

use rustc_hash::FxHashMap;

use super::states::{States, chosen};
use super::yaml::{Entry, Node, Value};
use super::{File, Overrides};
use crate::base::{Diagnostic, Span, guard};
use crate::foreign::text::{expected, quoted, single, symbol};
use crate::foreign::tm::rules::{Action, Blank, Direction, Kind, Pattern, Rule, Rules, State};

const INSTRUCTION: &str = "`L`, `R`, a synonym, or an instruction such as `{write: x, R: next}`";

pub fn read(text: &str, overrides: Overrides) -> Result<File, Diagnostic> {
    // The files that the site itself saves hold the machine as text, beside its layout.
    let root = Node::parse(text, "source code")?;
    let table = required(&root, "table")?.entries("a mapping from states to their rules")?;
    let mut reader = Reader::default();
    let mut rows = Vec::new();
    for Entry { key: name, value: row, .. } in table {
        rows.push((reader.states.declare(name), row));
    }
    if let Some(synonyms) = root.get("synonyms") {
        reader.synonyms(synonyms)?;
    }
    for (state, row) in rows {
        reader.row(state, row)?;
    }
    let start = match overrides.start {
        Some(name) => chosen(name, &reader.states.all)?,
        None => reader.state(required(&root, "start state")?)?,
    };
    let symbol = overrides.blank.map_or_else(|| one_symbol(required(&root, "blank")?), Ok)?;
    let input = root.get("input").map(|it| reader.input(it)).transpose()?;
    reader.accept_in(overrides.accept.unwrap_or("accept"));

    let Reader { states, rules, warnings, .. } = reader;
    let blank = Blank { symbol, or_space: false };
    let rules = Rules { states: states.all, start, tapes: 1, blank, head_mark: None, rules };
    Ok(File { rules, input, warnings })
}

fn required<'a>(root: &'a Node, key: &str) -> Result<&'a Node, Diagnostic> {
    root.get(key).ok_or_else(|| {
        let start = Span::new(root.span.start()..root.span.start());
        Diagnostic::syntax(format!("the machine has no `{key}`")).label(start, "in this mapping")
    })
}

#[derive(Default)]
struct Reader<'a> {
    states: States,
    synonyms: FxHashMap<&'a str, Action>,
    rules: Vec<Rule>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn synonyms(&mut self, synonyms: &'a Node) -> Result<(), Diagnostic> {
        for Entry { key, value, .. } in synonyms.entries("a mapping from names to instructions")? {
            if value.text(INSTRUCTION).is_ok_and(|name| direction(name).is_none()) {
                return Err(value.is_not("`L`, `R` or a mapping: a synonym cannot name another"));
            }
            self.synonyms.insert(key, self.action(value)?);
        }
        Ok(())
    }

    fn row(&mut self, state: usize, row: &Node) -> Result<(), Diagnostic> {
        for Entry { key, span, value } in row.entries("a mapping from symbols to instructions")? {
            let (state, action, span) = (Some(state), self.action(value)?, *span);
            for item in items(key) {
                guard::tick();
                match single(item) {
                    Some(symbol) => {
                        let (read, action) = (vec![Pattern::Just(symbol)], action.clone());
                        self.rules.push(Rule { state, read, rank: 0, action, span });
                    }
                    None => self.warnings.push(
                        expected("a symbol of one character", item, span)
                            .note("as on turingmachine.io, this matches nothing"),
                    ),
                }
            }
        }
        Ok(())
    }

    /// The word as it is typed. Nobody who writes `0011` means the octal number that the site sees.
    fn input(&mut self, word: &Node) -> Result<String, Diagnostic> {
        let Value::Text { meant, typed } = &word.value else {
            return word.text("a word").map(String::from);
        };
        if meant != typed {
            let message = format!("turingmachine.io would read this input as {}", quoted(meant));
            let warning = Diagnostic::syntax(message).label(word.span, "read here as it is typed");
            self.warnings.push(warning.help("put it in quotes"));
        }
        Ok(typed.to_string())
    }

    fn action(&self, instruction: &Node) -> Result<Action, Diagnostic> {
        if let Value::Text { meant: name, .. } = &instruction.value {
            let moved = direction(name).map(|it| Action::on_one_tape(None, it, None));
            let known = moved.or_else(|| self.synonyms.get(&**name).cloned());
            return known.ok_or_else(|| expected(INSTRUCTION, name, instruction.span));
        }
        let (mut write, mut moved) = (None, None);
        for Entry { key, span, value } in instruction.entries(INSTRUCTION)? {
            match direction(key) {
                None if **key == *"write" => write = Some(one_symbol(value)?),
                None => return Err(expected("`write`, `L` or `R`", key, *span)),
                Some(_) if moved.is_some() => {
                    return Err(
                        Diagnostic::syntax("expected only one of `L` and `R`").label(*span, "here")
                    );
                }
                Some(direction) if value.is_null() => moved = Some((direction, None)),
                Some(direction) => moved = Some((direction, Some(self.state(value)?))),
            }
        }
        let (direction, next) = moved.ok_or_else(|| instruction.is_not("a move, `L` or `R`"))?;
        Ok(Action::on_one_tape(write, direction, next))
    }

    fn state(&self, name: &Node) -> Result<usize, Diagnostic> {
        self.states.find(name.text("the name of a state")?, name.span)
    }

    /// The machine accepts by halting in this state, so only where none of its rules applies.
    fn accept_in(&mut self, name: &str) {
        let Some(&state) = self.states.places.get(name) else { return };
        let states = &mut self.states.all;
        if self.rules.iter().all(|rule| rule.state != Some(state)) {
            states[state].kind = Kind::Accepting;
            return;
        }
        let action = Action::on_one_tape(None, Direction::Stay, Some(states.len()));
        states.push(State { name: name.into(), kind: Kind::Accepting });
        let (state, span) = (Some(state), Span::default());
        self.rules.push(Rule { state, read: vec![Pattern::Any], rank: 1, action, span });
    }
}

fn direction(name: &str) -> Option<Direction> {
    match name {
        "L" => Some(Direction::Left),
        "R" => Some(Direction::Right),
        _ => None,
    }
}

/// The site cuts a key at its commas, and takes two empty items in a row for a comma.
fn items(key: &str) -> impl Iterator<Item = &str> {
    let mut pieces = key.split(',').peekable();
    std::iter::from_fn(move || {
        let piece = pieces.next()?;
        Some(if piece.is_empty() && pieces.next_if_eq(&"").is_some() { "," } else { piece })
    })
}

fn one_symbol(node: &Node) -> Result<char, Diagnostic> {
    symbol(node.text("a symbol, in quotes if it is special in YAML")?, node.span)
}

#[cfg(test)]
mod tests {
    use super::super::tests::{OWN, listed, refused, states_of};
    use super::*;
    use crate::foreign::Format;

    const MACHINE: &str = "\
input: 0011
blank: ‘_’
start state: 1
synonyms: {done: {R: accept}}
table:
  1:
    [0, ',']: &back {write: x, L}
    a,b: R
    c: *back
    _: done
  accept:
";

    fn nested(machine: &str) -> String {
        let indented: String = machine.lines().map(|line| format!("  {line}\n")).collect();
        format!("name: é\nsource code: |\n{indented}positions:\n  1: {{x: 0, y: 0}}\n")
    }

    #[test]
    fn a_machine_is_read_alone_or_as_the_site_saves_it() {
        let quoted = format!("source code: {MACHINE:?}");
        for text in [MACHINE, &nested(MACHINE), &nested(&format!("---\n{MACHINE}")), &quoted] {
            let file = read(text, OWN).unwrap();
            let rules = "1 0 x Left *|1 , x Left *|1 a * Right *|1 b * Right *|1 c x Left *|";
            assert_eq!(listed(&file).join("|"), format!("{rules}1 _ * Right accept"));
            assert_eq!((file.input.as_deref(), file.rules.blank.symbol), (Some("0011"), '_'));
            assert_eq!(states_of(&file, Kind::Accepting), ["accept"]);
        }
    }

    #[test]
    fn doubtful_files_are_read_with_a_warning() {
        let file = read(&MACHINE.replace("a,b", "a, b"), OWN).unwrap();
        let [key, input] = &file.warnings[..] else { panic!("{:?}", file.warnings) };
        assert!(key.message.ends_with("found ` b`") && input.message.ends_with("as `9`"));
        assert_eq!(listed(&file)[2..4], ["1 a * Right *", "1 c x Left *"]);
    }

    #[test]
    fn an_accepting_state_runs_while_it_has_a_rule() {
        let file = read(MACHINE, Overrides { accept: Some("1"), ..OWN }).unwrap();
        assert_eq!(states_of(&file, Kind::Existential), ["1", "accept"]);
        assert_eq!(listed(&file).last().unwrap(), "1 * * Stay 1");
    }

    #[test]
    fn errors_point_at_their_cause() {
        for (right, wrong, message, place) in [
            ("blank", "blanks", "has no `blank`", ""),
            ("state: 1", "state: one", "no state `one`", "one"),
            ("R: accept", "R: acept", "no state `acept`", "acept"),
            ("_: done", "_: gone", "a synonym", "gone"),
            ("write: x", "write: xy", "one character", "xy"),
            ("  accept:", "  01:", "`1` is duplicated", "01"),
            ("c: *back", "<<: c", "a mapping to merge", "c"),
            ("accept}}", "accept}, over: done}", "cannot name another", "done"),
            ("_: done", "_: !x done", "tag is unknown", "done"),
            ("x, L", "x", "a move", "{write"),
            ("x, L", "x, L, R", "only one", "R"),
            ("x, L", "x, S", "`write`, `L` or `R`", "S"),
            ("c: *back", "c: ]", "not YAML", "]"),
        ] {
            let text = MACHINE.replace(right, wrong);
            refused(Format::Yaml, &text, message, place);
            refused(Format::Yaml, &nested(&text), message, place);
        }
        refused(Format::Yaml, &format!("{MACHINE}---\n"), "more than one", "---");
        refused(Format::Yaml, "", "has no `table`", "");
    }
}
