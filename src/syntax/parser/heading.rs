//! What kind of item the tokens are, and the names that it introduces. It need not parse.

use rustc_hash::FxHashSet;

use super::{Parser, Token, may_define};
use crate::base::{Name, Span};
use crate::syntax::lexer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heading {
    Import,
    Alias,
    DataType,
    Signature,
    Definition,
    /// `let name … = t`, with no `in` to close it.
    LetDefinition,
    Fun,
    Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Definition,
    /// On a line of its own.
    Signature,
    Type,
    Constructor,
}

#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub kind: Kind,
    pub name: Name,
    pub span: Span,
}

impl Parser<'_> {
    pub(super) fn heading(&self) -> Heading {
        use Token::*;
        let tokens: Vec<_> = self.ahead().collect();
        let count = |wanted| tokens.iter().filter(|&&token| token == wanted).count();
        // A `let` would take the sign for its own.
        let first_sign = tokens.iter().find(|it| it.defines() || **it == Let);
        let has_own_sign = first_sign.is_some_and(|it| it.defines());
        let may_declare = matches!(self.slice(self.span()), "type" | "data");
        match tokens[..] {
            [Import | Type, sign, ..] if sign.defines() => Heading::Definition,
            [Import, ..] => Heading::Import,
            _ if self.is_at_fun() => Heading::Fun,
            _ if may_declare && count(Bar) > 0 && count(Of) == 0 => Heading::DataType,
            [Type, ..] => Heading::Alias,
            _ if self.comes(Turnstile) => Heading::Term,
            _ if may_define(&tokens)
                && tokens.iter().any(|it| it.defines())
                && count(Let) > count(In) =>
            {
                Heading::LetDefinition
            }
            [_, Equals | ColonEquals, ..] => Heading::Definition,
            [Name, ..] if has_own_sign => Heading::Definition,
            [Name, Colon, ..] => Heading::Signature,
            [Name, DoubleColon, ..] if self.is_type_until(2, End) => Heading::Signature,
            _ => Heading::Term,
        }
    }

    /// Of an item. A data type comes before its constructors.
    pub fn declared(&self) -> Vec<Declared> {
        let (kind, at) = match self.heading() {
            Heading::Import | Heading::Term => return Vec::new(),
            Heading::DataType => {
                let Some(data) = self.declared_at(1, Kind::Type) else { return Vec::new() };
                let starts = (2..self.tokens.len())
                    .filter(|at| matches!(self.tokens[at - 1].0, Token::Equals | Token::Bar));
                let constructors = starts.filter_map(|at| self.declared_at(at, Kind::Constructor));
                return [data].into_iter().chain(constructors).collect();
            }
            Heading::Fun => {
                let starts = (2..self.tokens.len())
                    .filter(|&at| self.tokens[at - 1].0 == Token::Bar && self.is_clause_at(at));
                let names = [1].into_iter().chain(starts);
                let (names, mut seen) = (
                    names.filter_map(|at| self.declared_at(at, Kind::Definition)),
                    FxHashSet::default(),
                );
                return names.filter(|it| seen.insert(it.name)).collect();
            }
            Heading::Alias => (Kind::Type, 1),
            Heading::Signature => (Kind::Signature, 0),
            Heading::Definition => (Kind::Definition, 0),
            Heading::LetDefinition => (Kind::Definition, 1),
        };
        Vec::from_iter(self.declared_at(at, kind))
    }

    /// Of the arguments of a command that defines the first of them.
    pub fn declared_first(&self) -> Option<Declared> {
        self.declared_at(0, Kind::Definition)
    }

    fn declared_at(&self, at: usize, kind: Kind) -> Option<Declared> {
        let &(Token::Name, span) = self.tokens.get(at)? else { return None };
        Some(Declared { kind, name: lexer::name(self.slice(span)), span })
    }
}
