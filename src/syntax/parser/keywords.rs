//! The words that are keywords only where they could not be names.
//!
//! `case`, `iterate` and `of` are not reserved. But a term is never followed by `->` or `|`, so
//! `case … of P ->` and `case … of |` have no other reading.

use crate::base::{Name, Span};
use crate::syntax::lexer::{self, Token};

/// The tokens in a part of `text`, comments included, with those words marked. Of two that could
/// open one `of`, the nearer does, unless only the other is not a name that `is_defined`.
pub fn tokens(text: &str, part: Span, is_defined: impl Fn(Name) -> bool) -> Vec<(Token, Span)> {
    // Room for most items, which then never move.
    let mut tokens = Vec::with_capacity(64);
    tokens.extend(lexer::tokens(text, part));
    if !text[part.range()].contains("of") {
        return tokens;
    }
    let (mut outer, mut level) = (Vec::new(), Level::default());
    for at in 0..tokens.len() {
        let (token, span) = tokens[at];
        match (token, &text[span.range()]) {
            (Token::Name, "case" | "iterate") if level.reads_terms() => level.openers.push(at),
            (Token::Name, "of")
                if level.reads_terms() && starts_branches(text, &tokens[at + 1..]) =>
            {
                let word = |at: usize| &text[tokens[at].1.range()];
                let is_undefined = |&at: &usize| !is_defined(Name::new(word(at)));
                let nearest = level.openers.len().checked_sub(1);
                if let Some(chosen) = level.openers.iter().rposition(is_undefined).or(nearest) {
                    let opener = level.openers[chosen];
                    level.openers.truncate(chosen);
                    let keyword = if word(opener) == "case" { Token::Case } else { Token::Iterate };
                    (tokens[opener].0, tokens[at].0) = (keyword, Token::Of);
                }
            }
            (Token::Open | Token::OpenSquare, _) => {
                let inner = Level { in_type: !level.reads_terms(), ..Level::default() };
                outer.push(std::mem::replace(&mut level, inner));
            }
            (Token::Close | Token::CloseSquare, _) => level = outer.pop().unwrap_or_default(),
            _ => level.pass(token),
        }
    }
    tokens
}

/// What is known inside one pair of brackets.
#[derive(Default)]
struct Level {
    /// Each `case` and `iterate` that an `of` could belong to.
    openers: Vec<usize>,
    in_binders: bool,
    in_type: bool,
    /// The item is an alias, so a type follows its `=`.
    in_alias: bool,
}

impl Level {
    fn reads_terms(&self) -> bool {
        !self.in_binders && !self.in_type && !self.in_alias
    }

    fn pass(&mut self, token: Token) {
        use Token::*;
        match token {
            Lambda => self.in_binders = true,
            Colon => self.in_type = true,
            Type => self.in_alias = true,
            Dot if self.in_binders => (self.in_binders, self.in_type) = (false, false),
            OpenArrow | BangArrow if !self.in_type => self.in_binders = false,
            // The patterns of a clause follow `fun`, as the variables of a λ do.
            Equals => (self.in_binders, self.in_type) = (false, false),
            ColonEquals | Comma | Turnstile => self.in_type = false,
            _ => {}
        }
    }
}

fn starts_branches(text: &str, tokens: &[(Token, Span)]) -> bool {
    use Token::*;
    // Stopping at a far `of` keeps a run of them linear.
    let near =
        tokens.iter().enumerate().take_while(|(k, it)| *k < 2_000 || &text[it.1.range()] != "of");
    let mut tokens = near.map(|(_, it)| it.0).filter(|&it| it != Comment).peekable();
    if matches!(tokens.peek(), Some(OpenArrow | BangArrow)) {
        return false;
    }
    let mut brackets = 0;
    let after_pattern = tokens.find(|token| {
        brackets += token.brackets();
        brackets < 0 || brackets == 0 && !token.is_in_patterns()
    });
    matches!(after_pattern, Some(Bar | OpenArrow | BangArrow))
}

/// Whether an item that starts so is `let name … = t`, if no `in` comes to close its `let`.
pub fn may_define(start: &[Token]) -> bool {
    use Token::*;
    matches!(start, [Let, Name, Equals | ColonEquals | Name | Open | Colon, ..])
}
