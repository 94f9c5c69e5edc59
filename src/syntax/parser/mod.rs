//! A recursive-descent parser, which looks names up as it goes.
//!
//! ```text
//! item      ::= import (name | "path") | type name name* = type
//!             | (type | data) name name* = |? name modal* (| name modal*)*
//!             | name (: | ::) type | let? name binder* (: type)? (= | :=) term | judgement
//! judgement ::= (context ; context ⊢)? term (: type)?
//! context   ::= (name : type), …
//!
//! term      ::= λ binder+ (: type)? . term | λ depth !? name . term | Λ name+ . term
//!             | if term then term else term | let binding; … in term
//!             | (case | iterate) term of |? branch (| branch)* | either (⊗ term)?
//! either    ::= both (|| either)?
//! both      ::= spine (&& both)?
//! spine     ::= atom (!? atom | [type])*        the last argument may start with a keyword
//! atom      ::= name | T | F | number | "bits" | ?name | (term (: type)?, …) | [term, …]
//! binding   ::= pattern binder* (: type)? = term | term be pattern
//! branch    ::= constructor binder* → term | (pattern, …) → term | _ → term
//! binder    ::= name | (name+ : type) | (pattern (: type)?, …)
//! pattern   ::= binder ⊗ … ⊗ binder
//!
//! type      ::= ∀ name+ . type | product ((⊸ | ⇒ | →) type)?
//! product   ::= modal (⊗ product)?
//! modal     ::= § (power | ?)? modal | alias simple* power? | simple power?
//! simple    ::= Bool | name | ? | (type, …)
//! ```

mod binders;
mod case;
mod data;
mod errors;
mod item;
mod names;
mod term;
mod types;

pub use item::{Defined, Item, Statement};
pub use term::NOT_BINARY;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::keywords;
use super::lexer::{self, Token};
use crate::base::host;
use crate::base::{Diagnostic, ErrorKind, Limit, Name, Span, guard};
use crate::calculus::{TypeVar, Var};
use crate::expr::Annotation;
use crate::program::{Alias, Scope};

type Parsed<T> = Result<T, Diagnostic>;

pub struct Parser<'a> {
    text: &'a str,
    scope: &'a Scope,
    /// Ends with [`Token::End`].
    tokens: Vec<(Token, Span)>,
    at: usize,
    locals: Locals<Var>,
    type_locals: Locals<TypeVar>,
    nesting: u32,
    /// The name being defined, which its own body cannot use.
    defining: Option<Name>,
    /// The data type being declared, as its own fields see it.
    declaring: Option<Alias>,
    /// About the first name that has no type. Only some commands mind.
    untypable: Option<Diagnostic>,
    /// Whether a hole may stand in for a name whose definition has failed.
    takes_stand_ins: bool,
    /// Whether an unknown `it` is the last value. Where any name will do, it is a free variable.
    recalls: bool,
    /// The places where it was, each with the text that it stood for.
    recalled: Vec<(Span, String)>,
    /// Kept only for those who ask.
    mentions: Option<BTreeMap<Span, Mention>>,
}

/// What a name is that only the grammar can tell from the name of a definition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mention {
    Variable(Var),
    TypeVariable(TypeVar),
    Type,
}

/// Variables in scope. Looking one up takes constant time however many there are.
struct Locals<V> {
    innermost: FxHashMap<Name, V>,
    /// Each binder, with the variable that it hides.
    binders: Vec<(Name, Option<V>)>,
}

impl<V: Copy> Locals<V> {
    fn new() -> Self {
        Self { innermost: FxHashMap::default(), binders: Vec::new() }
    }

    fn push(&mut self, name: Name, var: V) {
        self.binders.push((name, self.innermost.insert(name, var)));
    }

    fn pop(&mut self, count: usize) {
        for (name, hidden) in self.binders.split_off(self.binders.len() - count).into_iter().rev() {
            match hidden {
                Some(var) => self.innermost.insert(name, var),
                None => self.innermost.remove(&name),
            };
        }
    }
}

impl<'a> Parser<'a> {
    /// A parser for a part of `text`.
    pub fn new(text: &'a str, part: Span, scope: &'a Scope) -> Self {
        let mut tokens = keywords::tokens(text, part, scope);
        tokens.retain(|&(token, _)| token != Token::Comment);
        let depths = tokens.iter().scan(0, |open, (token, _)| {
            *open += token.brackets();
            Some(*open)
        });
        guard::within(Limit::Nesting, depths.max().unwrap_or(0).max(0) as u64);
        let end = tokens.last().map_or(part.start(), |(_, span)| span.end());
        tokens.push((Token::End, Span::new(end..end)));
        let (locals, type_locals) = (Locals::new(), Locals::new());
        let (defining, untypable) = (None, None);
        Self {
            text,
            scope,
            tokens,
            at: 0,
            locals,
            type_locals,
            nesting: 0,
            defining,
            untypable,
            declaring: None,
            takes_stand_ins: true,
            recalls: false,
            recalled: Vec::new(),
            mentions: None,
        }
    }

    /// The mentions that a rule of the grammar meets, until it ends or fails. A variable's first
    /// is its binder.
    pub fn mentions<T>(
        mut self,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> BTreeMap<Span, Mention> {
        self.mentions = Some(BTreeMap::new());
        _ = rule(&mut self);
        self.mentions.unwrap_or_default()
    }

    fn note(&mut self, span: Span, mention: Mention) {
        if let Some(mentions) = &mut self.mentions {
            mentions.insert(span, mention);
        }
    }

    /// Puts a variable in scope, under this name.
    pub fn bind(&mut self, name: Name, x: Var) {
        self.locals.push(name, x);
    }

    pub fn bind_type(&mut self, name: Name, alpha: TypeVar) {
        self.type_locals.push(name, alpha);
    }

    /// Parses all of the text by one rule of the grammar. Names need no type, or no meaning.
    pub fn untyped<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let parsed = rule(self).and_then(|parsed| match self.peek() {
            Token::End => Ok(parsed),
            Token::Close | Token::CloseSquare => {
                Err(Diagnostic::syntax("this bracket closes nothing").label(self.span(), "here"))
            }
            _ => Err(self.expected("the end")),
        });
        parsed.map_err(|error| self.with_foreign_advice(error))
    }

    /// Parses all of the text by one rule of the grammar. Each name must have a type.
    pub fn typed<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let parsed = self.recalling().untyped(rule)?;
        self.untypable.take().map_or(Ok(parsed), Err)
    }

    /// For a proof, where a hole would be taken for a goal.
    pub fn without_stand_ins(&mut self) -> &mut Self {
        self.takes_stand_ins = false;
        self
    }

    /// Lets `it` stand for the last value.
    pub fn recalling(&mut self) -> &mut Self {
        self.recalls = true;
        self
    }

    /// The text at `span`, with the value written in place of each `it`.
    pub fn text_to_keep(&self, span: Span) -> String {
        let (mut text, mut end) = (String::new(), span.start());
        for (place, value) in &self.recalled {
            text.extend([&self.text[end..place.start()], value]);
            end = place.end();
        }
        text + &self.text[end..span.end()]
    }

    /// Whether each name so far has a type.
    pub fn is_typable(&self) -> bool {
        self.untypable.is_none()
    }

    pub fn is_at_end(&self) -> bool {
        self.peek() == Token::End
    }

    pub fn name(&mut self) -> Parsed<(Name, Span)> {
        let span = self.expect(Token::Name, "a name")?;
        let name = lexer::name(self.slice(span));
        Ok((name, span))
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

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].1)
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(!self.is_at_end());
        span
    }

    /// Takes the first character of the present token, and leaves the rest as a token of its own.
    fn split_off(&mut self, first: char) -> Span {
        let whole = self.span();
        let rest = Span::new(whole.start() + first.len_utf8()..whole.end());
        match lexer::tokens(self.text, rest).next() {
            Some((token, span)) if span == rest => self.tokens[self.at] = (token, rest),
            Some(_) => self.tokens[self.at] = (Token::Unknown, rest),
            None => self.at += 1,
        }
        Span::new(whole.start()..rest.start())
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek() == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token, what: &str) -> Parsed<Span> {
        if self.peek() == token { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// Expects the token that completes what was opened at `opener`.
    fn complete(&mut self, opener: Span, token: Token, what: &str) -> Parsed<Span> {
        let opened = self.slice(opener);
        self.expect(token, what).map_err(|it| it.label(opener, format!("this `{opened}` needs it")))
    }

    /// One or more of something, with commas between, up to and including the `closer` of `opener`.
    fn separated<T>(
        &mut self,
        opener: Span,
        closer: Token,
        mut rule: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut parts = vec![rule(self)?];
        while self.eat(Token::Comma) && self.peek() != Token::CloseSquare {
            parts.push(rule(self)?);
        }
        self.complete(opener, closer, if closer == Token::Close { "`)`" } else { "`]`" })?;
        Ok(parts)
    }

    /// `: type`, if that comes next.
    fn signature(&mut self) -> Parsed<Option<Annotation>> {
        if self.eat(Token::Colon) { self.annotation().map(Some) } else { Ok(None) }
    }

    /// Runs a rule of the grammar one level further in.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        // A level may be written with brackets around it, and they count here too.
        if self.nesting > 2 * host::nesting() + 1 {
            guard::exceeded(Limit::Nesting);
        }
        self.nesting += 1;
        let parsed = rule(self);
        self.nesting -= 1;
        parsed
    }

    /// `³` or `^3`, if one comes next.
    fn power(&mut self) -> Parsed<Option<u32>> {
        let span = match self.peek() {
            Token::Superscript => self.advance(),
            _ if self.eat(Token::Caret) => self.expect(Token::Number, "a number")?,
            _ => return Ok(None),
        };
        let power =
            super::spelling::number(self.slice(span)).filter(|&it| it <= host::nesting().into());
        let too_large =
            || Limit::Nesting.passed(host::nesting().into()).label(span, "this is too large");
        power.map(|power| Some(power as u32)).ok_or_else(too_large)
    }
}

fn unknown(what: &str, name: Name, span: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::Scope, format!("unknown {what} `{name}`")).label(span, "not defined")
}
