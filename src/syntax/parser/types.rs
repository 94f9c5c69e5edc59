//! The grammar of types.

use super::{Parser, Token};
use crate::base::Span;
use crate::calculus::Arrow;
use crate::syntax::surface::{Ident, Piece, PieceKind, Type, TypeKind};

impl Parser<'_> {
    pub fn ty(&mut self) -> Type {
        self.nested(|parser| {
            let (start, domain) = (parser.span(), parser.product());
            let arrow = match parser.peek() {
                Token::LinearArrow => Some(Arrow::Linear),
                Token::BangArrow => Some(Arrow::Bang),
                Token::OpenArrow => None,
                _ => return domain,
            };
            parser.advance();
            let codomain = parser.ty();
            Type::new(parser.since(start), TypeKind::Arrow(arrow, domain, codomain))
        })
    }

    /// Whether a type could have each token from this one up to the first `end`.
    pub(super) fn is_type_until(&self, first: usize, end: Token) -> bool {
        use Token::*;
        let pairs = self.tokens[first - 1..].windows(2).map(|pair| (pair[0].0, pair[1].0));
        pairs.take_while(|&(_, token)| token != end).all(|(before, token)| match token {
            Number => before == Caret,
            Name | Bool | Hole | Open | Close | Comma | Forall | Dot | Paragraph | Tensor => true,
            LinearArrow | BangArrow | OpenArrow | Caret | Superscript => true,
            _ => false,
        })
    }

    /// The variables and the dot that follow the ∀ or the Λ at `start`.
    pub(super) fn type_variables(&mut self, start: Span) -> Vec<Ident> {
        let variables = self.names();
        if variables.is_empty() {
            self.fail(|it| it.expected("the name of a type variable"));
        }
        self.complete(start, Token::Dot, "`.`");
        variables
    }

    fn product(&mut self) -> Type {
        let start = self.span();
        let mut factors = vec![self.row()];
        while self.eat(Token::Tensor) {
            factors.push(self.row());
        }
        self.tensor(start, factors)
    }

    fn tensor(&self, start: Span, mut factors: Vec<Type>) -> Type {
        if factors.len() == 1 {
            return factors.remove(0);
        }
        Type::new(self.since(start), TypeKind::Tensor(factors))
    }

    fn row(&mut self) -> Type {
        let (start, pieces) = (self.span(), self.pieces());
        if pieces.is_empty() {
            self.fail(|it| it.expected("a type"));
            return Type::new(start, TypeKind::Invalid);
        }
        Type::new(self.since(start), TypeKind::Row(pieces))
    }

    /// Any number of them. The last is no §, and a power follows only what is none either.
    pub(super) fn pieces(&mut self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        while self.is_at_piece() {
            self.piece(&mut pieces);
            let start = self.span();
            if let Some(power) = self.power() {
                pieces.push(Piece { span: self.since(start), kind: PieceKind::Power(power) });
            }
        }
        pieces
    }

    fn is_at_piece(&self) -> bool {
        use Token::*;
        matches!(self.peek(), Name | Bool | Open | Forall | Paragraph)
            || self.peek() == Hole && self.slice(self.span()) == "?"
    }

    /// With the § in front of it.
    fn piece(&mut self, pieces: &mut Vec<Piece>) {
        let start = self.span();
        let kind = match self.peek() {
            _ if !self.is_at_piece() => {
                self.fail(|it| it.expected("a type"));
                PieceKind::Unknown
            }
            Token::Paragraph => return self.nested(|parser| parser.paragraphs(pieces)),
            Token::Name => PieceKind::Name(self.name().name),
            Token::Open => {
                let factors = self.bracketed(Self::ty).into();
                PieceKind::Bracketed(self.tensor(start, factors))
            }
            Token::Forall => {
                self.advance();
                PieceKind::Forall(self.type_variables(start), self.ty())
            }
            token => {
                self.advance();
                if token == Token::Bool { PieceKind::Bool } else { PieceKind::Unknown }
            }
        };
        pieces.push(Piece { span: self.since(start), kind });
    }

    /// After a §, `?A` asks for some number of them, and `?` alone for some type.
    fn paragraphs(&mut self, pieces: &mut Vec<Piece>) {
        use Token::*;
        let span = self.advance();
        let next = || self.rest_of_token().map_or_else(|| self.tokens[self.at + 1].0, |it| it.0);
        if self.peek() == Hole && matches!(next(), Name | Bool | Open | Forall | Paragraph | Hole) {
            pieces.push(Piece { span, kind: PieceKind::Paragraphs(None) });
            return self.split_off(|parser| parser.piece(pieces));
        }
        let count = self.power().unwrap_or(1);
        pieces.push(Piece { span, kind: PieceKind::Paragraphs(Some(count)) });
        self.piece(pieces);
    }
}
