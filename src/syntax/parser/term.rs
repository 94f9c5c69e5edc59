//! The grammar of terms.

use super::binders::annotate;
use super::{Parsed, Parser, Token};
use crate::base::{Diagnostic, Limit, Name, Span, guard};
use crate::calculus::{Arrow, Constant, TypeVar};
use crate::expr::{Annotation, Expr, ExprKind, Pin};
use crate::syntax::{spelling, sugar};

impl Parser<'_> {
    pub fn term(&mut self) -> Parsed<Expr> {
        let term = self.nested(|parser| match parser.peek() {
            Token::Lambda => parser.abstraction(),
            Token::If => parser.conditional(),
            Token::Let => parser.local_names(),
            Token::Case | Token::Iterate => parser.matching(),
            _ if parser.is_at_type_lambda() => parser.type_abstraction(),
            _ => {
                let (start, left) = (parser.span(), parser.either()?);
                if parser.eat(Token::Tensor) {
                    Ok(Expr::pair(left, parser.term()?).at(parser.since(start)))
                } else {
                    Ok(left)
                }
            }
        });
        term.map(Expr::written)
    }

    /// Whether a term starts here that extends as far right as it can.
    fn is_at_keyword(&self) -> bool {
        use Token::*;
        matches!(self.peek(), Lambda | If | Let | Case | Iterate) || self.is_at_type_lambda()
    }

    fn either(&mut self) -> Parsed<Expr> {
        let (start, left) = (self.span(), self.both()?);
        if self.peek() != Token::Or {
            return Ok(left);
        }
        Ok(sugar::or(left, self.advance(), self.nested(Self::either)?)
            .at(self.since(start))
            .written())
    }

    fn both(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let left = if self.is_at_keyword() { self.term()? } else { self.spine()? };
        if self.peek() != Token::And {
            return Ok(left);
        }
        Ok(sugar::and(left, self.advance(), self.nested(Self::both)?)
            .at(self.since(start))
            .written())
    }

    fn abstraction(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let depth = self.power()?;
        let arrow = depth.map(|_| if self.eat(Token::Bang) { Arrow::Bang } else { Arrow::Linear });
        let mut binders = self.binders()?;
        match &mut binders[..] {
            [] => return Err(self.expected("the name of a variable")),
            [only] => only.binder.pin = Pin { depth, arrow, encoded: None },
            [_, second, ..] if depth.is_some() => {
                let error = Diagnostic::syntax("a λ with a depth binds one variable");
                return Err(error.label(second.binder.span, "this needs a λ of its own"));
            }
            _ => {}
        }
        if let Some(annotation) = self.signature()? {
            // It is for the variables that have no type of their own, if there are any.
            let is_spare = binders.iter().all(|it| it.binder.annotation.is_some());
            for parameter in &mut binders {
                if is_spare || parameter.binder.annotation.is_none() {
                    annotate(parameter, annotation.clone())?;
                }
            }
        }
        let has_dot =
            [Token::Dot, Token::OpenArrow, Token::BangArrow].iter().any(|&it| self.eat(it));
        if !has_dot && self.peek() != Token::Lambda {
            let error = Diagnostic::syntax("this λ has no dot")
                .label(self.since(start), "these are all read as its variables");
            return Err(error.help("a dot goes between the variables and the body: `λx y. t`"));
        }
        let body = self.term()?;
        Ok(self.abstracted(binders, body).at(self.since(start)))
    }

    /// `Λ` is a letter, so only the dot after its variables tells it from the start of a name.
    fn is_at_type_lambda(&self) -> bool {
        match self.peek() {
            Token::TypeLambda => true,
            Token::Name if self.slice(self.span()).starts_with('Λ') => {
                self.ahead().find(|&token| token != Token::Name) == Some(Token::Dot)
            }
            _ => false,
        }
    }

    /// Its variables are known by name, like those of a signature.
    fn type_abstraction(&mut self) -> Parsed<Expr> {
        let start = if self.peek() == Token::Name { self.split_off('Λ') } else { self.advance() };
        let variables = self.quantifier(start, TypeVar::named)?;
        let body = self.term()?;
        self.type_locals.pop(variables.len());
        let span = self.since(start);
        Ok(variables
            .into_iter()
            .rfold(body, |t, alpha| Expr::new(span, ExprKind::TypeLam(alpha, t))))
    }

    fn conditional(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let condition = self.term()?;
        self.complete(start, Token::Then, "`then`")?;
        let then = self.term()?;
        self.complete(start, Token::Else, "`else`")?;
        let parts = [condition, then, self.term()?];
        Ok(Expr::new(self.since(start), ExprKind::If(parts)))
    }

    fn spine(&mut self) -> Parsed<Expr> {
        use Token::*;
        let start = self.span();
        let mut term = self.atom()?.written();
        loop {
            let pin = Pin { arrow: self.eat(Bang).then_some(Arrow::Bang), ..Pin::default() };
            let kind = match self.peek() {
                _ if self.is_at_keyword() => ExprKind::App(term, self.term()?, pin),
                OpenSquare if pin.arrow.is_none() => self.square_argument(term)?,
                Name | Hole | Number | Quoted | True | False | Open | OpenSquare => {
                    ExprKind::App(term, self.atom()?.written(), pin)
                }
                _ if pin.arrow.is_some() => return Err(self.expected("an argument")),
                _ => return Ok(term),
            };
            term = Expr::new(self.since(start), kind).written();
        }
    }

    /// After a function, a bracket that reads as a type is one. Any other is a list.
    fn square_argument(&mut self, function: Expr) -> Parsed<ExprKind> {
        let (start, types, was_typable) =
            (self.at, self.type_locals.binders.len(), self.is_typable());
        let opener = self.advance();
        let as_type = self.annotation().and_then(|annotation| {
            self.complete(opener, Token::CloseSquare, "`]`").map(|_| annotation)
        });
        let (not_a_type, reached) = match as_type {
            Ok(annotation) => return Ok(ExprKind::TypeApp(function, annotation)),
            Err(error) => (error, std::mem::replace(&mut self.at, start)),
        };
        self.type_locals.pop(self.type_locals.binders.len() - types);
        match self.list() {
            // One word that names neither a type nor a term is likelier a slip in a type.
            Ok(_) if self.at == start + 3 && was_typable && !self.is_typable() => Err(not_a_type),
            Ok(list) => Ok(ExprKind::App(function, list.written(), Pin::default())),
            Err(_) if reached > self.at => Err(not_a_type),
            Err(not_a_list) => Err(not_a_list),
        }
    }

    fn list(&mut self) -> Parsed<Expr> {
        let opener = self.advance();
        let elements = match self.eat(Token::CloseSquare) {
            true => Vec::new(),
            false => self.separated(opener, Token::CloseSquare, Self::term)?,
        };
        Ok(sugar::list(elements, self.since(opener)))
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let span = self.span();
        let kind = match self.peek() {
            Token::Open => return self.bracketed(),
            Token::OpenSquare => return self.list(),
            Token::Name => return self.name().map(|(name, _)| self.look_up(name, span)),
            Token::Hole => {
                self.advance();
                return Ok(Expr::hole(span, Name::new(self.slice(span)), None));
            }
            Token::True => ExprKind::Bool(true),
            Token::False => ExprKind::Bool(false),
            Token::Number => ExprKind::Literal(self.numeral(span)?),
            Token::Quoted => ExprKind::Literal(self.word(span)?),
            Token::Paragraph => return Err(self.expected("a term").help(NO_MODALITY)),
            _ => return Err(self.expected("a term")),
        };
        self.advance();
        Ok(Expr::new(span, kind))
    }

    fn bracketed(&mut self) -> Parsed<Expr> {
        let opener = self.advance();
        let part = |parser: &mut Self| Ok((parser.term()?, parser.signature()?));
        let parts = self.separated(opener, Token::Close, part)?;
        let annotated = |(term, annotation): (Expr, Option<Annotation>)| match annotation {
            Some(it) => Expr::new(term.span().to(it.span), ExprKind::Annotated(term, it)),
            None => term,
        };
        let is_plain = matches!(parts[..], [(_, None)]);
        let term = sugar::tuple(parts.into_iter().map(annotated).collect());
        Ok(if is_plain { term } else { term.at(self.since(opener)) })
    }

    fn numeral(&self, span: Span) -> Parsed<Constant> {
        let limit = guard::limit(Limit::Numeral);
        match spelling::number(self.slice(span)).filter(|&n| n <= limit) {
            Some(n) => Ok(Constant::Numeral(n as u32)),
            None => Err(Limit::Numeral.passed(limit).label(span, "this is too large")),
        }
    }

    fn word(&self, span: Span) -> Parsed<Constant> {
        let mut letters = self.slice(span).char_indices();
        letters.next();
        letters.next_back();
        let bits = letters.map(|(at, letter)| match letter {
            '0' | '1' => Ok(letter == '1'),
            _ => {
                let at = span.start() + at;
                let error = Diagnostic::syntax(NOT_BINARY);
                Err(error.label(Span::new(at..at + letter.len_utf8()), "this is neither"))
            }
        });
        bits.collect::<Parsed<_>>().map(Constant::Word)
    }
}

pub const NOT_BINARY: &str = "a word is made of `0` and `1`";
const NO_MODALITY: &str = "terms carry no §: inference places it, and `(t : §A)` asks for it";
