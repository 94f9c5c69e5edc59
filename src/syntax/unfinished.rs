//! Whether an item that arrives line by line has come to its end.

use std::rc::Rc;

use super::lexer::{self, Token};
use super::parser::{Parsed, may_define};
use super::surface::{Item, Pattern, PatternKind};
use super::{Parser, items};
use crate::base::guard::{self, Unattended};
use crate::base::{Limits, Span};

/// A longer item is parsed again only when it has doubled, or reading it would be quadratic.
const LONGEST_REPARSED: usize = 4_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Finished,
    /// It cannot end here.
    Open,
    /// `let x = t`, which is a definition unless an `in` follows.
    Let,
    /// Its branches, clauses or constructors are on lines of their own, so there may be another.
    Branches,
}

/// What the start of a term, a type or a definition has left open.
#[derive(Default)]
pub struct Openings {
    /// Whether it is the argument of a command, which defines nothing.
    is_argument: bool,
    /// The first three tokens.
    start: Vec<Token>,
    last: Option<Token>,
    brackets: isize,
    /// Each `if` without its `else`, and each `let` without its `in`.
    keywords: isize,
    has_equals: bool,
    has_case: bool,
    has_branch_lines: bool,
    text: String,
    /// How much of the text the parser has seen.
    parsed: usize,
    /// Nothing that follows could make it parse.
    is_hopeless: bool,
}

impl Openings {
    pub fn of_argument() -> Self {
        Self { is_argument: true, ..Self::default() }
    }

    pub fn feed(&mut self, text: &str) {
        use Token::*;
        for line in text.lines() {
            let mut last_word = "";
            for (position, (token, span)) in lexer::meaningful(line).enumerate() {
                self.has_case |= matches!(last_word, "case" | "iterate");
                last_word = &line[span.range()];
                self.brackets += token.brackets();
                self.keywords += isize::from(matches!(token, If | Let))
                    - isize::from(matches!(token, Else | In));
                self.has_equals |= token.defines();
                self.has_branch_lines |= position == 0 && token == Bar;
                self.last = Some(token);
                if self.start.len() < 3 {
                    self.start.push(token);
                }
            }
            self.has_branch_lines |= self.has_case && last_word == "of";
            self.text.extend([line, "\n"]);
        }
        let may_be_a_fun =
            self.start.first() == Some(&Lambda) && self.text.len() <= LONGEST_REPARSED;
        if may_be_a_fun && self.progress() == Progress::Finished {
            self.has_branch_lines = lacks_clauses(&self.text);
        }
        let is_due = self.text.len() <= LONGEST_REPARSED || self.text.len() >= 2 * self.parsed;
        if is_due && self.progress() != Progress::Finished {
            (self.is_hopeless, self.parsed) = (!could_parse(&self.text), self.text.len());
        }
    }

    pub fn progress(&self) -> Progress {
        use Token::*;
        let ends_well = matches!(
            self.last,
            None | Some(
                Name | Hole
                    | Number
                    | Superscript
                    | Quoted
                    | True
                    | False
                    | Bool
                    | Close
                    | CloseSquare
            )
        );
        let is_let =
            !self.is_argument && may_define(&self.start) && self.has_equals && self.keywords == 1;
        if self.is_hopeless {
            Progress::Finished
        } else if self.brackets > 0 || !ends_well || self.keywords > 0 && !is_let {
            Progress::Open
        } else if self.has_branch_lines {
            Progress::Branches
        } else if is_let {
            Progress::Let
        } else {
            Progress::Finished
        }
    }

    /// Whether the next line belongs to the item, though a file might start another there.
    pub fn takes(&self, line: &str) -> bool {
        if items::command(line).is_some() {
            return false;
        }
        match self.progress() {
            Progress::Finished => false,
            Progress::Open => true,
            _ if items::continues(line) => true,
            _ => self.keywords > 0 && closes_a_let(line),
        }
    }
}

/// Whether the text is an item or the argument of a command, or the start of one.
fn could_parse(text: &str) -> bool {
    let rules: [fn(&mut Parser); 4] = [
        |it| _ = it.item(),
        |it| _ = it.assertion(),
        |it| _ = it.statement(),
        |it| _ = it.context(),
    ];
    let starts = |parser: &mut Parser, rule| {
        let parsed = parser.whole(rule);
        parsed.error.is_none() || parsed.wants_more
    };
    parsing(text, |parser| rules.into_iter().any(|rule| starts(parser, rule))).unwrap_or(true)
}

/// Whether the text is a `fun` that is seen to leave some value to a later clause: it has only one,
/// or only literals for some parameter.
fn lacks_clauses(text: &str) -> bool {
    let lacks = |parser: &mut Parser| {
        let Parsed { tree: Item::Fun(clauses), error: None, .. } = parser.whole(Parser::item)
        else {
            return false;
        };
        let is_literal =
            |it: &Pattern| matches!(*it.kind, PatternKind::Literal(_) | PatternKind::List(_));
        let has_only_literals =
            |k| clauses.iter().all(|it| it.function.parameters.get(k).is_some_and(is_literal));
        let first = &clauses[0].function.parameters;
        clauses.len() == 1 && first.iter().any(Pattern::looks_refutable)
            || (0..first.len()).any(has_only_literals)
    };
    parsing(text, lacks).unwrap_or(false)
}

/// `None` if it passes a limit, which is reported when the item is run.
fn parsing<T>(text: &str, work: impl FnOnce(&mut Parser) -> T) -> Option<T> {
    let mut parser = Parser::new(text, Span::new(0..text.len()));
    guard::run(Limits::default(), Rc::new(Unattended), || Ok(work(&mut parser))).ok()
}

/// Whether the line makes sense only as more of a `let`.
fn closes_a_let(line: &str) -> bool {
    use Token::*;
    let tokens: Vec<_> = lexer::meaningful(line).map(|(token, _)| token).collect();
    let count = |wanted| tokens.iter().filter(|&&token| token == wanted).count();
    count(In) > count(Let) || matches!(tokens[..], [Semicolon | Tensor | Infix(_), ..])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn openings(text: &str) -> Openings {
        let mut openings = Openings::default();
        openings.feed(text);
        openings
    }

    #[test]
    fn progress_of_items() {
        let cases: [(Progress, &[&str]); 8] = [
            (
                Progress::Open,
                &["f =", "(a b", r"\x.", "if a then b", "let x * y = p", "f : N -o -- why"],
            ),
            (
                Progress::Finished,
                &["", "f = x", "a) (", r"\x x", "(¬", r"\if. x", "case b of T -> 1"],
            ),
            (
                Progress::Finished,
                &["succ 1.", "succ 1;", r"\(x, if). x", "let type = 3 in type", "(1 + +"],
            ),
            (Progress::Open, &["Λa.", "f : forall a.", "x : a;", ";", "let x = y;", "1 +", "x ::"]),
            (
                Progress::Branches,
                &["fun f 0 = 1 | f 1 = 1", "fun f x Leaf =\n  x", "fun f x = x\n| g y = y"],
            ),
            (Progress::Finished, &["fun f (x, y) = x", "fun f T = 0 | f F = 1", "fun x => x"]),
            (Progress::Let, &["let x = y", "let f x = let y = x in y"]),
            (Progress::Branches, &["f n = case n of", "type C =\n  | Red"]),
        ];
        for (progress, texts) in cases {
            for text in texts {
                assert_eq!(openings(text).progress(), progress, "{text}");
            }
        }
    }

    #[test]
    fn a_let_takes_only_what_could_not_stand_alone() {
        let lines = ["in x", "  y", "; y = 2", "1 in x", "x", "let y = 2", ":env"];
        let taken = lines.map(|line| openings("let x = f").takes(line));
        assert_eq!(taken, [true, true, true, true, false, false, false]);
    }
}
