//! A recursive-descent parser.
//!
//! ```text
//! item      ::= import (name | "path") | type name name* = type
//!             | (type | data) name name* = |? name piece* (| name piece*)*
//!             | name (: | ::) type | let? name atomic* (: type)? (= | :=) term
//!             | fun clause (| clause)* | judgement
//! clause    ::= name atomic* (: type)? = term
//! judgement ::= (context ; context ⊢)? term (: type)?
//! assertion ::= term | term = term | term (⇝ term)+
//! context   ::= (name : type), …
//!
//! term      ::= λ atomic+ (: type)? . term | λ depth !? name . term | Λ name+ . term
//!             | if term then term else term | let binding; … in term
//!             | (case | iterate) term of |? branch (| branch)* | operation (⊗ term)?
//! operation ::= spine (operator spine)*         grouped by precedence
//! spine     ::= atom (!? atom | [type])*        the last argument may start with a keyword
//! atom      ::= name | T | F | number | "bits" | ?name | (term (: type)?, …) | [term, …]
//! binding   ::= pattern atomic* (: type)? = term | term be pattern
//! branch    ::= pattern → term
//!
//! pattern   ::= (name atomic* | atomic) ((:: | ⊗) pattern)?
//! atomic    ::= name | T | F | number | "bits" | (pattern (: type)?, …) | [pattern, …]
//!
//! type      ::= product ((⊸ | ⇒ | →) type)?
//! product   ::= piece+ (⊗ product)?
//! piece     ::= name | Bool | ? | (type, …) | ∀ name+ . type | § (power | ?)? | power
//! ```
//!
//! No rule fails. The first error is kept and ends the input, so each rule that has begun returns
//! what it has read.

mod assertion;
mod clause;
mod errors;
mod heading;
mod item;
mod keywords;
mod pattern;
mod term;
mod types;

pub use heading::{Declared, Kind};
pub use keywords::{may_define, tokens};
pub use term::NOT_BINARY;

use super::lexer::{self, Token};
use super::surface::{Ident, Type};
use crate::base::host;
use crate::base::{Diagnostic, Limit, Name, Span, guard};

pub struct Parser<'a> {
    text: &'a str,
    /// Ends with [`Token::End`].
    tokens: Vec<(Token, Span)>,
    at: usize,
    nesting: u32,
    /// Whether the clauses of a `fun` are being read.
    in_fun: bool,
    failure: Option<Failure>,
}

struct Failure {
    error: Diagnostic,
    /// The token that could not be read.
    at: usize,
}

pub struct Parsed<T> {
    /// It has invalid nodes if there is an error.
    pub tree: T,
    pub error: Option<Diagnostic>,
    /// Whether the error is only that the text ends too soon.
    pub wants_more: bool,
}

/// What stands in round brackets. Most only group, and then need no vector.
enum Bracketed<T> {
    One(T),
    Several(Vec<T>),
}

impl<T> From<Bracketed<T>> for Vec<T> {
    fn from(parts: Bracketed<T>) -> Self {
        match parts {
            Bracketed::One(only) => vec![only],
            Bracketed::Several(parts) => parts,
        }
    }
}

impl<'a> Parser<'a> {
    /// A parser for a part of `text`.
    pub fn new(text: &'a str, part: Span) -> Self {
        Self::among(text, part, |_| false)
    }

    /// The same, where `case` or `iterate` may be a name that `is_defined`. That matters only
    /// where two of these words could open one `of`.
    pub fn among(text: &'a str, part: Span, is_defined: impl Fn(Name) -> bool) -> Self {
        let mut tokens = tokens(text, part, is_defined);
        tokens.retain(|&(token, _)| token != Token::Comment);
        let end = tokens.last().map_or(part.start(), |(_, span)| span.end());
        tokens.push((Token::End, Span::at(end)));
        Self { text, tokens, at: 0, nesting: 0, in_fun: false, failure: None }
    }

    /// Parses all of the text by one rule of the grammar.
    pub fn whole<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> Parsed<T> {
        let depths = self.ahead().scan(0, |open, token| {
            *open += token.brackets();
            Some(*open)
        });
        guard::within(Limit::Nesting, depths.max().unwrap_or(0).max(0) as u64);
        let tree = rule(self);
        match self.peek() {
            Token::End => {}
            Token::Close | Token::CloseSquare => self.fail(|it| {
                Diagnostic::syntax("this bracket closes nothing").label(it.span(), "here")
            }),
            _ => self.fail(|it| it.expected("the end")),
        }
        let failure = self.failure.take();
        self.at = 0;
        Parsed {
            tree,
            wants_more: failure.as_ref().is_some_and(|it| self.tokens[it.at].0 == Token::End),
            error: failure.map(|it| self.with_symbol_advice(it.error)),
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.peek() == Token::End
    }

    pub fn name(&mut self) -> Ident {
        if self.peek() != Token::Name {
            self.fail(|it| it.expected("a name"));
        }
        let span = self.advance();
        Ident { name: lexer::name(self.slice(span)), span }
    }

    /// Any number of names.
    pub fn names(&mut self) -> Vec<Ident> {
        let mut names = Vec::new();
        while self.peek() == Token::Name {
            names.push(self.name());
        }
        self.refuse_reserved();
        names
    }

    /// Keeps the error, unless one came before, and goes to the end.
    fn fail(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.failure.is_none() {
            self.failure = Some(Failure { error: error(self), at: self.at });
        }
        self.at = self.tokens.len() - 1;
    }

    /// What a rule reads from here and where it ends, unless it fails. Nothing is taken.
    fn attempt<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> Option<(T, usize)> {
        let (start, earlier) = (self.at, self.failure.take());
        let tree = rule(self);
        let end = std::mem::replace(&mut self.at, start);
        std::mem::replace(&mut self.failure, earlier).is_none().then_some((tree, end))
    }

    fn peek(&self) -> Token {
        self.tokens[self.at].0
    }

    /// The tokens from here on.
    fn ahead(&self) -> impl Iterator<Item = Token> {
        self.tokens[self.at..].iter().map(|&(token, _)| token)
    }

    /// Whether `wanted` comes later, outside any bracket.
    fn comes(&self, wanted: Token) -> bool {
        let mut brackets = 0;
        self.ahead().any(|token| {
            brackets += token.brackets();
            token == wanted && brackets == 0
        })
    }

    fn span(&self) -> Span {
        self.tokens[self.at].1
    }

    fn last_taken(&self) -> Span {
        self.tokens[self.at.saturating_sub(1)].1
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.last_taken())
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(!self.is_at_end());
        span
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token, what: &str) {
        if !self.eat(token) {
            self.fail(|it| it.expected(what));
        }
    }

    /// Expects the token that completes what was opened at `opener`.
    fn complete(&mut self, opener: Span, token: Token, what: &str) {
        if !self.eat(token) {
            self.fail(|it| {
                it.expected(what).label(opener, format!("this `{}` needs it", it.slice(opener)))
            });
        }
    }

    /// One or more of something in round brackets, with commas between.
    fn bracketed<T>(&mut self, mut rule: impl FnMut(&mut Self) -> T) -> Bracketed<T> {
        let (opener, first) = (self.advance(), rule(self));
        if self.peek() != Token::Comma {
            self.complete(opener, Token::Close, "`)`");
            return Bracketed::One(first);
        }
        let mut parts = vec![first];
        while self.eat(Token::Comma) {
            parts.push(rule(self));
        }
        self.complete(opener, Token::Close, "`)`");
        Bracketed::Several(parts)
    }

    /// Any number of something in square brackets. The last may have a comma too.
    fn listed<T>(&mut self, mut rule: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let (opener, mut parts) = (self.advance(), Vec::new());
        while self.peek() != Token::CloseSquare && (parts.is_empty() || self.eat(Token::Comma)) {
            if self.peek() != Token::CloseSquare {
                parts.push(rule(self));
            }
        }
        self.complete(opener, Token::CloseSquare, "`]`");
        parts
    }

    /// `: type`, if that comes next.
    fn signature(&mut self) -> Option<Type> {
        self.eat(Token::Colon).then(|| self.ty())
    }

    /// Runs a rule of the grammar one level further in.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.nesting;
        self.deepen();
        let parsed = rule(self);
        self.nesting = outside;
        parsed
    }

    fn deepen(&mut self) {
        // A level may be written with brackets around it, and they count here too.
        if self.nesting > 2 * host::nesting() + 1 {
            guard::exceeded(Limit::Nesting);
        }
        self.nesting += 1;
    }

    /// `³` or `^3`, if one comes next.
    fn power(&mut self) -> Option<u32> {
        if self.peek() != Token::Superscript {
            if !self.eat(Token::Caret) {
                return None;
            }
            if self.peek() != Token::Number {
                self.fail(|it| it.expected("a number"));
            }
        }
        Some(self.number(Limit::Nesting, host::nesting().into()))
    }

    /// Takes the present token as a number, which a limit holds to at `most`.
    fn number(&mut self, limit: Limit, most: u64) -> u32 {
        let number = super::spelling::number(self.slice(self.span())).filter(|&it| it <= most);
        if number.is_none() {
            self.fail(|it| limit.passed(most).label(it.span(), "this is too large"));
        }
        self.advance();
        number.unwrap_or(1) as u32
    }

    /// What follows the first character of the present token, which is `Λ` or `?`.
    fn rest_of_token(&self) -> Option<(Token, Span)> {
        let whole = self.span();
        let rest = Span::new(self.text.ceil_char_boundary(whole.start() + 1)..whole.end());
        let (token, span) = lexer::tokens(self.text, rest).next()?;
        Some((if span == rest { token } else { Token::Unknown }, rest))
    }

    /// Runs a rule on what follows the first character of the present token.
    fn split_off<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        let (at, whole) = (self.at, self.tokens[self.at]);
        match self.rest_of_token() {
            Some(rest) => self.tokens[at] = rest,
            None => self.at += 1,
        }
        let parsed = rule(self);
        // The text may be read again in another way.
        self.tokens[at] = whole;
        parsed
    }
}
