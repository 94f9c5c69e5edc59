//! The words that are keywords only where they could not be names.
//!
//! `case`, `iterate` and `of` are not reserved. But a term is never followed by `->` or `|`, so
//! `case … of P ->` and `case … of |` have no other reading.

use super::lexer::{self, Token};
use crate::base::{Name, Span};
use crate::program::Scope;

/// The tokens in a part of `text`, comments included, with those words marked.
pub fn tokens(text: &str, part: Span, scope: &Scope) -> Vec<(Token, Span)> {
    // Room for most items, which then never move.
    let mut tokens = Vec::with_capacity(64);
    tokens.extend(lexer::tokens(text, part));
    let (mut outer, mut level) = (Vec::new(), Level::default());
    for at in 0..tokens.len() {
        let (token, span) = tokens[at];
        match (token, &text[span.range()]) {
            (Token::Name, "case" | "iterate") if level.reads_terms() => level.openers.push(at),
            (Token::Name, "of") if level.reads_terms() && starts_branches(&tokens[at + 1..]) => {
                let word = |at: usize| &text[tokens[at].1.range()];
                let is_undefined = |&at: &usize| scope.global(Name::new(word(at))).is_none();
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
            Colon | DoubleColon => self.in_type = true,
            Type => self.in_alias = true,
            Dot if self.in_binders => (self.in_binders, self.in_type) = (false, false),
            OpenArrow | BangArrow if !self.in_type => self.in_binders = false,
            Equals | ColonEquals | Comma | Turnstile => self.in_type = false,
            _ => {}
        }
    }
}

fn starts_branches(tokens: &[(Token, Span)]) -> bool {
    use Token::*;
    let mut tokens = tokens.iter().map(|&(token, _)| token).filter(|&it| it != Comment).peekable();
    if matches!(tokens.peek(), Some(OpenArrow | BangArrow)) {
        return false;
    }
    let mut brackets = 0;
    // No pattern is this long, and the bound keeps a run of `of` linear.
    let after_pattern = tokens.take(2_000).find(|token| {
        brackets += token.brackets();
        let is_part = matches!(token, Name | Number | Quoted | True | False | Close | CloseSquare);
        brackets < 0 || brackets == 0 && !is_part
    });
    matches!(after_pattern, Some(Bar | OpenArrow | BangArrow))
}

/// Whether an item that starts so is `let name … = t`, if no `in` comes to close its `let`.
pub fn may_define(start: &[Token]) -> bool {
    use Token::*;
    matches!(start, [Let, Name, Equals | ColonEquals | Name | Open | Colon, ..])
}

/// Whether these are the tokens of `let name … = t`.
pub fn is_let_definition(tokens: &[Token]) -> bool {
    let count = |wanted| tokens.iter().filter(|&&token| token == wanted).count();
    let has_sign = tokens.iter().any(|token| token.defines());
    may_define(tokens) && has_sign && count(Token::Let) > count(Token::In)
}

/// Whether a `=` or a `:=` comes before any `let`, which would take it for its own.
pub fn has_own_sign(tokens: &[Token]) -> bool {
    tokens.iter().find(|it| it.defines() || **it == Token::Let).is_some_and(|it| it.defines())
}

/// Whether these are the tokens of a data type, where the first spells `word`.
pub fn is_declaration(word: &str, tokens: &[Token]) -> bool {
    matches!(word, "type" | "data") && tokens.contains(&Token::Bar) && !tokens.contains(&Token::Of)
}
