//! The grammar of patterns, which is also that of parameters.

use super::{Bracketed, Parser, Token};
use crate::syntax::surface::{Pattern, PatternKind};

impl Parser<'_> {
    pub(super) fn pattern(&mut self) -> Pattern {
        self.joined(Self::constructed)
    }

    /// In a `let`, what follows a name are its parameters and not its fields.
    pub(super) fn bound_pattern(&mut self) -> Pattern {
        self.joined(Self::atomic)
    }

    /// Any number of them.
    pub(super) fn parameters(&mut self) -> Vec<Pattern> {
        let mut parameters = Vec::new();
        while matches!(self.peek(), Token::Name | Token::Open) {
            parameters.push(self.atomic());
        }
        self.refuse_reserved();
        parameters
    }

    /// Parts with `::` and ⊗ between them.
    fn joined(&mut self, part: fn(&mut Self) -> Pattern) -> Pattern {
        let (start, first) = (self.span(), self.list(part));
        if !self.eat(Token::Tensor) {
            return first;
        }
        let second = self.nested(|parser| parser.joined(part));
        Pattern::new(self.since(start), PatternKind::Tensor([first, second]))
    }

    fn list(&mut self, part: fn(&mut Self) -> Pattern) -> Pattern {
        let (start, head) = (self.span(), part(self));
        if !self.eat(Token::DoubleColon) {
            return head;
        }
        let tail = self.nested(|parser| parser.list(part));
        Pattern::new(self.since(start), PatternKind::Cons([head, tail]))
    }

    fn constructed(&mut self) -> Pattern {
        if self.peek() != Token::Name {
            return self.atomic();
        }
        let (head, fields) = (self.name(), self.fields());
        Pattern::new(self.since(head.span), PatternKind::Names(head, fields))
    }

    /// What follows a constructor, or the name in a clause.
    pub(super) fn fields(&mut self) -> Vec<Pattern> {
        use Token::*;
        let mut fields = Vec::new();
        while matches!(self.peek(), Name | Number | Quoted | True | False | Open | OpenSquare) {
            fields.push(self.atomic());
        }
        self.refuse_reserved();
        fields
    }

    fn atomic(&mut self) -> Pattern {
        let start = self.span();
        let kind = match self.peek() {
            Token::Name => PatternKind::Names(self.name(), Vec::new()),
            Token::True | Token::False => PatternKind::Bool(self.boolean()),
            Token::Number | Token::Quoted => PatternKind::Literal(self.literal()),
            Token::OpenSquare => PatternKind::List(self.listed(|it| it.nested(Self::pattern))),
            Token::Open => match self.bracketed(|it| it.nested(Self::annotated)) {
                Bracketed::One(pattern) => return pattern,
                Bracketed::Several(parts) => PatternKind::Tuple(parts),
            },
            token => {
                let is_word = token.is_reserved(self.slice(start));
                self.fail(|it| it.expected(if is_word { "a name" } else { "a pattern" }));
                PatternKind::Invalid
            }
        };
        Pattern::new(self.since(start), kind)
    }

    fn annotated(&mut self) -> Pattern {
        let pattern = self.pattern();
        match self.signature() {
            Some(ty) => Pattern::new(pattern.span, PatternKind::Annotated(pattern, ty)),
            None => pattern,
        }
    }
}
