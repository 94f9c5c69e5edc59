//! The lines of Anthony Morphett's simulator, and `.atm`, which adds alternation to them.
//!
//! ```text
//! state read write direction next [!]     ; a comment
//! ;$INITIAL_TAPE: word
//! ;$UNIVERSAL: state …                    only in .atm
//! ```
//!
//! Unlike the simulator, this reads `$INITIAL_TAPE` on any line and not only the last, and refuses
//! a malformed line. The simulator's one-ended tape and random choices have no counterpart. The
//! machine stops as soon as it enters the state that `--accept` names.

use super::states::{States, chosen};
use super::{File, Overrides};
use crate::base::name::nearest;
use crate::base::{Diagnostic, Span};
use crate::foreign::text::{Piece, quoted, symbol};
use crate::foreign::tm::rules::{Action, Blank, Direction, Kind, Pattern, Rule, Rules};

const START: &str = "0";
const WILDCARD: &str = "*";
const HEAD_MARK: char = '*';
const INPUT: &str = "INITIAL_TAPE";
const UNIVERSAL: &str = "UNIVERSAL";

pub fn read(text: &str, overrides: Overrides) -> Result<File, Diagnostic> {
    let lines = Lines::read(text)?;
    if let Some(name) = lines.universal.first() {
        return Err(Diagnostic::syntax("Morphett's format has no universal states")
            .label(name.span(), "declared universal here")
            .help("give an alternating machine's file the extension `.atm`"));
    }
    lines.into_file(overrides)
}

pub fn read_alternating(text: &str, overrides: Overrides) -> Result<File, Diagnostic> {
    let mut lines = Lines::read(text)?;
    for name in &lines.universal {
        let state = lines.states.find(name.text, name.span())?;
        lines.states.all[state].kind = Kind::Universal;
    }
    lines.into_file(overrides)
}

#[derive(Default)]
struct Lines<'a> {
    states: States,
    rules: Vec<Rule>,
    input: Option<Piece<'a>>,
    universal: Vec<Piece<'a>>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Lines<'a> {
    fn read(text: &'a str) -> Result<Self, Diagnostic> {
        let mut lines = Self::default();
        for line in Piece::whole(text).lines() {
            let (rule, comment) = line.around(";").unwrap_or((line, Piece::whole("")));
            if !rule.text.is_empty() {
                lines.rule(rule)?;
            }
            if let Some((name, value)) = directive(comment) {
                lines.obey(name, value);
            }
        }
        if lines.rules.is_empty() {
            return Err(Diagnostic::syntax("the file has no rules")
                .label(Span::default(), "expected `state read write direction next`"));
        }
        Ok(lines)
    }

    /// A misspelt directive would pass for a comment, and change the verdict unnoticed.
    fn obey(&mut self, name: Piece, value: Piece<'a>) {
        match name.text.to_ascii_uppercase().as_str() {
            INPUT => self.input = Some(value),
            UNIVERSAL => self.universal.extend(value.words()),
            _ => self.warnings.extend(nearest(name.text, [INPUT, UNIVERSAL]).map(|meant| {
                Diagnostic::syntax(format!("there is no directive {}", quoted(name.text)))
                    .label(name.span(), "read as a comment")
                    .suggest(Some(meant))
            })),
        }
    }

    fn rule(&mut self, line: Piece) -> Result<(), Diagnostic> {
        let mut fields: Vec<_> = line.words().take(7).collect();
        // A sixth field `!` is a breakpoint in the simulator.
        if fields.len() == 6 {
            fields.pop_if(|last| last.text == "!");
        }
        let [state, read, write, direction, next] = fields[..] else {
            return Err(line.is_not("a rule `state read write direction next`"));
        };
        let (state, read, write) = (self.state(state), named(read)?, named(write)?);
        let direction = match direction.text {
            "l" | "L" => Direction::Left,
            "r" | "R" => Direction::Right,
            WILDCARD => Direction::Stay,
            _ => return Err(direction.is_not("the direction `l`, `r` or `*`")),
        };
        let action = Action::on_one_tape(write, direction, self.state(next));
        let rank = 2 * u8::from(state.is_none()) + u8::from(read.is_none());
        let read = vec![read.map_or(Pattern::Any, Pattern::Just)];
        self.rules.push(Rule { state, read, rank, action, span: line.span() });
        Ok(())
    }

    /// The state that a field names, unless it is the wildcard.
    fn state(&mut self, field: Piece) -> Option<usize> {
        (field.text != WILDCARD).then(|| self.states.declare(field.text))
    }

    fn into_file(mut self, overrides: Overrides) -> Result<File, Diagnostic> {
        let Overrides { start, accept, blank } = overrides;
        // A rule for every state is one for a start state that the file never names.
        let start = match start {
            Some(name) if self.rules.iter().all(|rule| rule.state.is_some()) => {
                chosen(name, &self.states.all)?
            }
            name => self.states.declare(name.unwrap_or(START)),
        };
        for state in &mut self.states.all {
            let name = state.name.to_ascii_lowercase();
            if accept.map_or(name == "halt-accept", |accept| state.name == accept) {
                state.kind = Kind::Accepting;
            } else if name.starts_with("halt") {
                state.kind = Kind::Rejecting;
            }
        }
        self.warn_if_stuck(start);
        let blank = Blank { symbol: blank.unwrap_or('_'), or_space: true };
        let (states, rules) = (self.states.all, self.rules);
        let rules = Rules { states, start, tapes: 1, blank, head_mark: Some(HEAD_MARK), rules };
        Ok(File { rules, input: self.input.map(|word| word.text.into()), warnings: self.warnings })
    }

    /// The simulator has a field for the start state, which is not saved with the rules.
    fn warn_if_stuck(&mut self, start: usize) {
        if let Some(first) = self.rules.first()
            && self.rules.iter().all(|rule| rule.state.is_some_and(|state| state != start))
        {
            let name = quoted(&self.states.all[start].name);
            let warning = Diagnostic::syntax(format!("the start state {name} has no rules"))
                .label(first.span, "the machine does not start here")
                .help("name another with `--start`, or `start=` in `:load`");
            self.warnings.push(warning);
        }
    }
}

/// The name and value of `$NAME: value`. The colon may be left out if this starts the comment.
fn directive(comment: Piece) -> Option<(Piece, Piece)> {
    let (before, rest) = comment.around("$")?;
    let (name, rest) = rest.leading(|c| c.is_ascii_alphabetic() || "_-".contains(c));
    match rest.around(":") {
        Some((gap, value)) if gap.text.is_empty() => Some((name, value)),
        _ => before.text.trim_matches(';').is_empty().then_some((name, rest)),
    }
}

/// The symbol that a field names, unless it is the wildcard.
fn named(field: Piece) -> Result<Option<char>, Diagnostic> {
    (field.text != WILDCARD).then(|| symbol(field.text, field.span())).transpose()
}

#[cfg(test)]
mod tests {
    use super::super::tests::{OWN, listed, refused, states_of};
    use super::*;
    use crate::foreign::Format;

    #[test]
    fn rules_comments_and_the_input_are_read() {
        let text = "; x\n0\t! é R a ! ; y\n\n* *\u{a0}* * *\n;$INITIAL_TAPE: 1 1 \n";
        let file = read(text, OWN).unwrap();
        assert_eq!(listed(&file), ["0 ! é Right a", "* * * Stay *"]);
        assert_eq!(file.input.as_deref(), Some("1 1"));
    }

    #[test]
    fn a_directive_is_read_however_it_is_typed() {
        let read = |comment| read_alternating(&format!("0 * * r 0 {comment}"), OWN).unwrap();
        for comment in ["; $universal : 0", ";;$UNIVERSAL 0", "; all of them $Universal:0"] {
            assert_eq!(states_of(&read(comment), Kind::Universal), ["0"], "{comment}");
        }
        assert_eq!(read(";$INITIAL_TAPE a:b$").input.as_deref(), Some("a:b$"));
        assert_eq!(read(";$UNIVERSL: 0").warnings[0].help, ["did you mean `UNIVERSAL`?"]);
        for comment in ["; no $UNIVERSAL line", ";$DEBUG: 1", "; $ ends the word"] {
            let file = read(comment);
            assert!(file.warnings.is_empty() && states_of(&file, Kind::Universal).is_empty());
        }
    }

    #[test]
    fn names_tell_which_states_halt() {
        let text = ";$UNIVERSAL: 0\n0 a a r accept\n0 b b r halt-accept\n0 c c r halted";
        let file = read_alternating(text, OWN).unwrap();
        assert_eq!(states_of(&file, Kind::Universal), ["0"]);
        assert_eq!(states_of(&file, Kind::Accepting), ["halt-accept"]);
        assert_eq!(states_of(&file, Kind::Rejecting), ["halted"]);
        let file = read_alternating(text, Overrides { accept: Some("accept"), ..OWN }).unwrap();
        assert_eq!(states_of(&file, Kind::Accepting), ["accept"]);
    }

    #[test]
    fn the_start_state_is_0_unless_another_is_named() {
        let from = |start, text| read(text, Overrides { start, ..OWN });
        assert!(from(None, "go * * r go").unwrap().warnings[0].help[0].contains("--start"));
        assert!(from(Some("go"), "go * * r go").unwrap().warnings.is_empty());
        assert_eq!(from(Some("goo"), "go * * r go").unwrap_err().help, ["did you mean `go`?"]);
        let Rules { states, start, .. } = from(Some("any"), "* * * r go").unwrap().rules;
        assert_eq!(states[start].name, "any");
    }

    #[test]
    fn errors_point_at_their_cause() {
        refused(Format::Morphett, "; nothing", "no rules", "");
        refused(Format::Morphett, "0 a b r", "expected a rule", "0 a b r");
        refused(Format::Morphett, "0 a b r 0 ?", "expected a rule", "0 a b r 0 ?");
        refused(Format::Morphett, "0 ab b r 0", "one character", "ab");
        refused(Format::Morphett, "0 a b up 0", "the direction", "up");
        refused(Format::Morphett, "0 a b r q\n;$UNIVERSAL: q", "no universal states", "q");
        refused(Format::Alternating, "0 a b r q\n;$UNIVERSAL: p", "no state `p`", "p");
    }
}
