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

use rustc_hash::FxHashMap;

use super::yaml::{Node, Value};
use super::{File, States, symbol};
use crate::base::{Diagnostic, Span, guard};
use crate::compile::text::{expected, single};
use crate::compile::tm::rules::{Action, Blank, Direction, Kind, Pattern, Rule, Rules, State};

const INSTRUCTION: &str = "`L`, `R`, a synonym, or an instruction such as `{write: x, R: next}`";

pub fn read(text: &str, blank: Option<char>, accept: Option<&str>) -> Result<File, Diagnostic> {
    // The files that the site itself saves hold the machine as text, beside its layout.
    let root = Node::parse(text, "source code")?;
    let table = required(&root, "table")?.entries("a mapping from states to their rules")?;
    let mut reader = Reader::default();
    let mut rows = Vec::new();
    for (name, row) in table {
        rows.push((reader.states.declare(name.text("the name of a state")?), row));
    }
    if let Some(synonyms) = root.get("synonyms") {
        reader.synonyms(synonyms)?;
    }
    for (state, row) in rows {
        reader.row(state, row)?;
    }
    let start = reader.state(required(&root, "start state")?)?;
    let symbol = blank.map_or_else(|| one_symbol(required(&root, "blank")?), Ok)?;
    let input = root.get("input").map(|it| it.text("a word").map(String::from)).transpose()?;
    reader.accept_in(accept.unwrap_or("accept"));

    let blank = Blank { symbol, or_space: false };
    let rules = Rules { states: reader.states.all, start, blank, rules: reader.rules };
    Ok(File { rules, input, warnings: Vec::new() })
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
}

impl<'a> Reader<'a> {
    fn synonyms(&mut self, synonyms: &'a Node) -> Result<(), Diagnostic> {
        for (name, meaning) in synonyms.entries("a mapping from names to instructions")? {
            self.synonyms.insert(name.text("the name of a synonym")?, self.action(meaning)?);
        }
        Ok(())
    }

    fn row(&mut self, state: usize, row: &Node) -> Result<(), Diagnostic> {
        for (key, instruction) in row.entries("a mapping from symbols to instructions")? {
            let (state, action, span) = (Some(state), self.action(instruction)?, key.span);
            for symbol in symbols(key)? {
                guard::tick();
                self.rules.push(Rule { state, read: Pattern::Just(symbol), rank: 0, action, span });
            }
        }
        Ok(())
    }

    fn action(&self, instruction: &Node) -> Result<Action, Diagnostic> {
        if let Value::Text(name) = &instruction.value {
            let moved = direction(name).map(|it| Action { write: None, direction: it, next: None });
            let known = moved.or_else(|| self.synonyms.get(&**name).copied());
            return known.ok_or_else(|| expected(INSTRUCTION, name, instruction.span));
        }
        let (mut write, mut moved) = (None, None);
        for (key, value) in instruction.entries(INSTRUCTION)? {
            let name = key.text("`write`, `L` or `R`")?;
            match direction(name) {
                None if name == "write" => write = Some(one_symbol(value)?),
                None => return Err(expected("`write`, `L` or `R`", name, key.span)),
                Some(_) if moved.is_some() => return Err(key.is_not("only one of `L` and `R`")),
                Some(direction) if value.is_null() => moved = Some((direction, None)),
                Some(direction) => moved = Some((direction, Some(self.state(value)?))),
            }
        }
        let (direction, next) = moved.ok_or_else(|| instruction.is_not("a move, `L` or `R`"))?;
        Ok(Action { write, direction, next })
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
        let action = Action { write: None, direction: Direction::Stay, next: Some(states.len()) };
        states.push(State { name: name.into(), kind: Kind::Accepting });
        let (state, span) = (Some(state), Span::default());
        self.rules.push(Rule { state, read: Pattern::Any, rank: 1, action, span });
    }
}

fn direction(name: &str) -> Option<Direction> {
    match name {
        "L" => Some(Direction::Left),
        "R" => Some(Direction::Right),
        _ => None,
    }
}

/// The symbols of a key: `a`, `[a, b]`, or `a,b`, which the site takes for the same list.
fn symbols(key: &Node) -> Result<Vec<char>, Diagnostic> {
    match &key.value {
        Value::List(items) => items.iter().map(one_symbol).collect(),
        Value::Text(text) if single(text).is_none() => {
            text.split(',').map(|item| symbol(item, key.span)).collect()
        }
        _ => Ok(vec![one_symbol(key)?]),
    }
}

fn one_symbol(node: &Node) -> Result<char, Diagnostic> {
    symbol(node.text("a symbol, in quotes if it is special in YAML")?, node.span)
}

#[cfg(test)]
mod tests {
    use super::super::tests::{listed, refused, states_of};
    use super::*;
    use crate::compile::Format;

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
        for text in [MACHINE, &nested(MACHINE), &quoted] {
            let file = read(text, None, None).unwrap();
            let rules = "1 0 x Left *|1 , x Left *|1 a * Right *|1 b * Right *|1 c x Left *|";
            assert_eq!(listed(&file).join("|"), format!("{rules}1 _ * Right accept"));
            assert_eq!((file.input.as_deref(), file.rules.blank.symbol), (Some("0011"), '_'));
            assert_eq!(states_of(&file, Kind::Accepting), ["accept"]);
        }
    }

    #[test]
    fn an_accepting_state_runs_while_it_has_a_rule() {
        let file = read(MACHINE, None, Some("1")).unwrap();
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
            ("a,b", "ab", "one character", "ab"),
            ("x, L", "x", "a move", "{write"),
            ("x, L", "x, L, R", "only one", "R"),
            ("x, L", "x, S", "`write`, `L` or `R`", "S"),
            ("c: *back", "c: ]", "not YAML", "]"),
        ] {
            let text = MACHINE.replace(right, wrong);
            refused(Format::Yaml, &text, message, place);
            refused(Format::Yaml, &nested(&text), message, place);
        }
        refused(Format::Yaml, "", "has no `table`", "");
    }
}
