//! One reader for each format of machine, and what they have in common.

mod jflap;
mod morphett;
mod states;
mod turingmachine_io;
mod xml;
mod yaml;

use rustc_hash::FxHashMap;

use super::rules::{Kind, Rule, Rules};
use crate::base::{Diagnostic, guard};
use crate::foreign::Format;
use states::chosen;

/// All that a file says.
#[derive(Debug)]
pub struct File {
    pub rules: Rules,
    pub input: Option<String>,
    pub warnings: Vec<Diagnostic>,
}

/// What takes the place of the file's own start state, accepting states and blank.
#[derive(Clone, Copy, Default)]
pub struct Overrides<'a> {
    pub start: Option<&'a str>,
    pub accept: Option<&'a str>,
    pub blank: Option<char>,
}

pub fn file(format: Format, text: &str, overrides: Overrides) -> Result<File, Diagnostic> {
    let file = match format {
        Format::Morphett => morphett::read(text, overrides).map(File::deterministic),
        Format::Alternating => morphett::read_alternating(text, overrides),
        Format::Yaml => turingmachine_io::read(text, overrides).map(File::deterministic),
        Format::Jflap => jflap::read(text, overrides),
        Format::Qdimacs => {
            return Err(Diagnostic::usage("this file is a formula, not a Turing machine")
                .help("decide it with `dlal qbf`"));
        }
    };
    let mut file = file.map_err(|error| format.blame(text, error))?;
    let states = &file.rules.states;
    if let Some(name) = overrides.accept {
        chosen(name, states)?;
    }
    if states.iter().all(|state| state.kind != Kind::Accepting) {
        let warning =
            Diagnostic::usage("the machine has no accepting state, so it accepts no word");
        file.warnings.push(warning.help("name one with `--accept`, or `accept=` in `:load`"));
    }
    Ok(file)
}

impl File {
    /// Keeps the last of the rules for one state and symbol, as the formats' own simulators do.
    fn deterministic(mut self) -> Self {
        let mut last = FxHashMap::default();
        let mut kept: Vec<Rule> = Vec::new();
        for rule in self.rules.rules {
            guard::tick();
            let place = *last.entry((rule.state, rule.read.clone())).or_insert(kept.len());
            match kept.get_mut(place) {
                None => kept.push(rule),
                Some(earlier) => {
                    let warning = Diagnostic::syntax("two rules have the same state and symbol")
                        .label(rule.span, "this one is used")
                        .label(earlier.span, "this one is not");
                    self.warnings.push(warning);
                    *earlier = rule;
                }
            }
        }
        self.rules.rules = kept;
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::foreign::text::located;
    use crate::foreign::tm::rules::{Act, Pattern};

    /// Leaves the file as it is.
    pub const OWN: Overrides = Overrides { start: None, accept: None, blank: None };

    /// Each rule as `state read write direction next`, with the middle three for each tape.
    pub fn listed(File { rules, .. }: &File) -> Vec<String> {
        let name = |state: Option<usize>| state.map_or("*", |it| &rules.states[it].name);
        let tape = |(read, Act { write, direction }): (&Pattern, &Act<char>)| {
            let read = match read {
                Pattern::Just(symbol) => format!("{symbol}"),
                Pattern::Except(symbol) => format!("!{symbol}"),
                Pattern::Any => "*".into(),
            };
            format!("{read} {} {direction:?} ", write.unwrap_or('*'))
        };
        let line = |Rule { state, read, action, .. }: &Rule| {
            let tapes: String = read.iter().zip(&action.acts).map(tape).collect();
            format!("{} {tapes}{}", name(*state), name(action.next))
        };
        rules.rules.iter().map(line).collect()
    }

    pub fn states_of(file: &File, kind: Kind) -> Vec<&str> {
        let states = file.rules.states.iter().filter(|state| state.kind == kind);
        states.map(|state| state.name.as_str()).collect()
    }

    /// Checks that reading fails with `message`, and points at text that starts with `place`.
    /// An empty `place` asks that it point at none.
    #[track_caller]
    pub fn refused(format: Format, text: &str, message: &str, place: &str) {
        let found = located(&file(format, text, OWN).unwrap_err(), text);
        let is_there =
            if place.is_empty() { found.1.is_empty() } else { found.1.starts_with(place) };
        assert!(found.0.contains(message) && is_there, "{text}: {found:?}");
    }

    #[test]
    fn the_last_of_two_equal_rules_wins_with_a_warning() {
        let text = "0 a b r halt-accept\n0 a c l 0";
        let read = file(Format::Morphett, text, OWN).unwrap();
        assert_eq!(listed(&read), ["0 a c Left 0"]);
        assert_eq!(read.warnings.len(), 1);
        assert_eq!(listed(&file(Format::Alternating, text, OWN).unwrap()).len(), 2);
    }

    #[test]
    fn the_accepting_state_must_exist() {
        let read = |accept| file(Format::Morphett, "0 * * r halt", Overrides { accept, ..OWN });
        assert!(read(None).unwrap().warnings[0].message.contains("no accepting state"));
        assert!(read(Some("halt")).unwrap().warnings.is_empty());
        assert_eq!(read(Some("hallt")).unwrap_err().help, ["did you mean `halt`?"]);
    }
}
