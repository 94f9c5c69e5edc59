//! The lines of Anthony Morphett's simulator, and `.atm`, which adds alternation to them.
//!
//! ```text
//! state read write direction next [!]     ; a comment
//! ;$INITIAL_TAPE: word
//! ;$UNIVERSAL: state …                    only in .atm
//! ```

use super::{File, States, symbol};
use crate::base::{Diagnostic, Span};
use crate::compile::text::Piece;
use crate::compile::tm::rules::{Action, Blank, Direction, Kind, Pattern, Rule, Rules};

const START: &str = "0";
const WILDCARD: &str = "*";

pub fn read(text: &str, blank: Option<char>, accept: Option<&str>) -> Result<File, Diagnostic> {
    let lines = Lines::read(text)?;
    if let Some(name) = lines.universal.first() {
        return Err(Diagnostic::syntax("Morphett's format has no universal states")
            .label(name.span(), "declared universal here")
            .help("give an alternating machine's file the extension `.atm`"));
    }
    Ok(lines.into_file(blank, accept))
}

pub fn read_alternating(
    text: &str,
    blank: Option<char>,
    accept: Option<&str>,
) -> Result<File, Diagnostic> {
    let mut lines = Lines::read(text)?;
    for name in &lines.universal {
        let state = lines.states.find(name.text, name.span())?;
        lines.states.all[state].kind = Kind::Universal;
    }
    Ok(lines.into_file(blank, accept))
}

#[derive(Default)]
struct Lines<'a> {
    states: States,
    rules: Vec<Rule>,
    input: Option<Piece<'a>>,
    universal: Vec<Piece<'a>>,
}

impl<'a> Lines<'a> {
    fn read(text: &'a str) -> Result<Self, Diagnostic> {
        let mut lines = Self::default();
        for line in Piece::whole(text).lines() {
            let (rule, comment) = line.around(";").unwrap_or((line, Piece::whole("")));
            if !rule.text.is_empty() {
                lines.rule(rule)?;
            }
            if let Some((_, word)) = comment.around("$INITIAL_TAPE:") {
                lines.input = Some(word);
            } else if let Some((_, names)) = comment.around("$UNIVERSAL:") {
                lines.universal.extend(names.words());
            }
        }
        if lines.rules.is_empty() {
            return Err(Diagnostic::syntax("the file has no rules")
                .label(Span::default(), "expected `state read write direction next`"));
        }
        Ok(lines)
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
        let action = Action { write, direction, next: self.state(next) };
        let rank = 2 * u8::from(state.is_none()) + u8::from(read.is_none());
        let read = read.map_or(Pattern::Any, Pattern::Just);
        self.rules.push(Rule { state, read, rank, action, span: line.span() });
        Ok(())
    }

    /// The state that a field names, unless it is the wildcard.
    fn state(&mut self, field: Piece) -> Option<usize> {
        (field.text != WILDCARD).then(|| self.states.declare(field.text))
    }

    fn into_file(mut self, blank: Option<char>, accept: Option<&str>) -> File {
        let start = self.states.declare(START);
        for state in &mut self.states.all {
            let name = state.name.to_ascii_lowercase();
            if accept.map_or(name == "halt-accept", |accept| state.name == accept) {
                state.kind = Kind::Accepting;
            } else if name.starts_with("halt") {
                state.kind = Kind::Rejecting;
            }
        }
        let warnings = self.doubts(start);
        let blank = Blank { symbol: blank.unwrap_or('_'), or_space: true };
        let rules = Rules { states: self.states.all, start, blank, rules: self.rules };
        File { rules, input: self.input.map(|word| word.text.into()), warnings }
    }

    /// What is well formed, but would not do what its author meant.
    fn doubts(&self, start: usize) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if let Some(first) = self.rules.first()
            && self.rules.iter().all(|rule| rule.state.is_some_and(|state| state != start))
        {
            let warning = Diagnostic::syntax("the start state `0` has no rules");
            warnings.push(warning.label(first.span, "the machine does not start here"));
        }
        if let Some(input) = self.input.filter(|word| word.text.contains(WILDCARD)) {
            let warning = Diagnostic::syntax("`*` in the input is read as a symbol");
            warnings.push(warning.label(input.span(), "the head starts on the first symbol"));
        }
        warnings
    }
}

/// The symbol that a field names, unless it is the wildcard.
fn named(field: Piece) -> Result<Option<char>, Diagnostic> {
    (field.text != WILDCARD).then(|| symbol(field.text, field.span())).transpose()
}

#[cfg(test)]
mod tests {
    use super::super::tests::{listed, refused, states_of};
    use super::*;
    use crate::compile::Format;

    #[test]
    fn rules_comments_and_the_input_are_read() {
        let text = "; x\n0\t! é R a ! ; y\n\n* *\u{a0}* * *\n;$INITIAL_TAPE: 1 1 \n";
        let file = read(text, None, None).unwrap();
        assert_eq!(listed(&file), ["0 ! é Right a", "* * * Stay *"]);
        assert_eq!(file.input.as_deref(), Some("1 1"));
    }

    #[test]
    fn names_tell_which_states_halt() {
        let text = ";$UNIVERSAL: 0\n0 a a r accept\n0 b b r halt-accept\n0 c c r halted";
        let file = read_alternating(text, None, None).unwrap();
        assert_eq!(states_of(&file, Kind::Universal), ["0"]);
        assert_eq!(states_of(&file, Kind::Accepting), ["halt-accept"]);
        assert_eq!(states_of(&file, Kind::Rejecting), ["halted"]);
        let file = read_alternating(text, None, Some("accept")).unwrap();
        assert_eq!(states_of(&file, Kind::Accepting), ["accept"]);
    }

    #[test]
    fn doubtful_files_are_read_with_a_warning() {
        assert_eq!(read("q * * r q\n;$INITIAL_TAPE: 1*1", None, None).unwrap().warnings.len(), 2);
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
