//! The grammar of types. Aliases and ⊗ are expanded here.

use super::{Mention, Parsed, Parser, Token, unknown};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Limit, Name, Span, guard};
use crate::calculus::{Arrow, PartialType, TypeVar};
use crate::expr::Annotation;
use crate::program::Alias;

impl Parser<'_> {
    pub fn annotation(&mut self) -> Parsed<Annotation> {
        let start = self.span();
        let partial = self.ty()?;
        guard::within(Limit::Nodes, partial.size().into());
        Ok(Annotation { partial, span: self.since(start) })
    }

    fn ty(&mut self) -> Parsed<PartialType> {
        self.nested(|parser| {
            let domain = parser.product()?;
            let arrow = match parser.peek() {
                Token::LinearArrow => Some(Arrow::Linear),
                Token::BangArrow => Some(Arrow::Bang),
                Token::OpenArrow => None,
                _ => return Ok(domain),
            };
            parser.advance();
            Ok(PartialType::arrow(arrow, domain, parser.ty()?))
        })
    }

    /// Any number of type variables, which it puts in scope.
    pub(super) fn type_binders(&mut self, variable: fn(Name) -> TypeVar) -> Parsed<Vec<TypeVar>> {
        let mut variables = Vec::new();
        while self.peek() == Token::Name {
            let (name, span) = self.name()?;
            let alpha = variable(name);
            self.bind_type(name, alpha);
            self.note(span, Mention::TypeVariable(alpha));
            variables.push(alpha);
        }
        self.refuse_reserved()?;
        Ok(variables)
    }

    /// The variables and the dot that follow the ∀ or the Λ at `start`.
    pub(super) fn quantifier(
        &mut self,
        start: Span,
        variable: fn(Name) -> TypeVar,
    ) -> Parsed<Vec<TypeVar>> {
        let variables = self.type_binders(variable)?;
        if variables.is_empty() {
            return Err(self.expected("the name of a type variable"));
        }
        self.complete(start, Token::Dot, "`.`").map(|_| variables)
    }

    fn quantified(&mut self) -> Parsed<PartialType> {
        let start = self.advance();
        let variables = self.quantifier(start, TypeVar::fresh)?;
        let body = self.ty()?;
        self.type_locals.pop(variables.len());
        Ok(variables.into_iter().rfold(body, |body, alpha| PartialType::forall(alpha, &body)))
    }

    fn product(&mut self) -> Parsed<PartialType> {
        let left = self.modal(true)?;
        if !self.eat(Token::Tensor) {
            return Ok(left);
        }
        Ok(PartialType::tensor(left, self.nested(Self::product)?))
    }

    /// An alias takes its arguments only if this is the `head` of an application.
    pub(super) fn modal(&mut self, head: bool) -> Parsed<PartialType> {
        if self.eat(Token::Paragraph) {
            if self.peek() == Token::Hole {
                return self.some_paragraphs();
            }
            let count = self.power()?.unwrap_or(1);
            return Ok(self.nested(|parser| parser.modal(true))?.para(count));
        }
        let (start, base) = (self.span(), self.simple(head)?);
        match self.power()? {
            Some(0) => Err(Diagnostic::syntax("a power has at least one factor")
                .label(self.since(start), "this has none")),
            Some(n) => {
                Ok((1..n).fold(base.clone(), |rest, _| PartialType::tensor(base.clone(), rest)))
            }
            None => Ok(base),
        }
    }

    /// After a §, `?A` asks for some number of them, and `?` alone for some type.
    fn some_paragraphs(&mut self) -> Parsed<PartialType> {
        use Token::*;
        self.split_off('?');
        match self.peek() {
            Name | Bool | Open | Forall | Paragraph | Hole => {
                Ok(self.nested(|parser| parser.modal(true))?.some_para())
            }
            _ => Ok(PartialType::var(TypeVar::wildcard()).para(1)),
        }
    }

    fn simple(&mut self, head: bool) -> Parsed<PartialType> {
        match self.peek() {
            Token::Forall => self.quantified(),
            Token::Name => self.type_name(head),
            Token::Hole if self.slice(self.span()) == "?" => {
                self.advance();
                Ok(PartialType::var(TypeVar::wildcard()))
            }
            Token::Open => {
                let opener = self.advance();
                let parts = self.separated(opener, Token::Close, Self::ty)?.into_iter().rev();
                Ok(parts
                    .reduce(|rest, first| PartialType::tensor(first, rest))
                    .expect("there is one"))
            }
            _ => self.expect(Token::Bool, "a type").map(|_| PartialType::boolean()),
        }
    }

    fn type_name(&mut self, head: bool) -> Parsed<PartialType> {
        let (name, span) = self.name()?;
        if let Some(&alpha) = self.type_locals.innermost.get(&name) {
            return Ok(self.type_variable(alpha, span));
        }
        self.note(span, Mention::Type);
        let declaring = self.declaring.clone().filter(|own| own.name == name);
        if declaring.is_none() && self.scope.is_failed_type(name) {
            return Err(Diagnostic::echo(span));
        }
        match declaring.as_ref().or_else(|| self.scope.alias(name)) {
            Some(alias) => self.alias_application(alias, span, head),
            None if looks_like_a_type_name(name.as_str()) => {
                let known = self.scope.aliases().map(|alias| alias.name).chain([Name::new("Bool")]);
                Err(unknown("type", name, span).suggest_at(span, name.nearest(known)).note(
                    "the built-in types are `Bool`, `N` and `W`; a type variable is in lower \
                     case, or one capital letter",
                ))
            }
            None => Ok(self.type_variable(TypeVar::named(name), span)),
        }
    }

    fn type_variable(&mut self, alpha: TypeVar, span: Span) -> PartialType {
        self.note(span, Mention::TypeVariable(alpha));
        PartialType::var(alpha)
    }

    fn alias_application(&mut self, alias: &Alias, span: Span, head: bool) -> Parsed<PartialType> {
        let mut arguments = Vec::new();
        while arguments.len() < alias.parameters.len() {
            arguments.push(match self.peek() {
                Token::Name | Token::Bool | Token::Hole | Token::Open if head => {
                    self.simple(false)?
                }
                Token::Paragraph if head => self.nested(|parser| parser.modal(true))?,
                _ => {
                    let takes = counted(alias.parameters.len(), "argument");
                    let error = Diagnostic::syntax(format!("`{}` takes {takes}", alias.name));
                    let advice = if head { "too few here" } else { "put it in brackets with them" };
                    return Err(error.label(self.since(span), advice));
                }
            });
        }
        Ok(alias.apply(&arguments))
    }
}

/// `Nat` and `bool` are slips. Read as variables, they would fail later and less clearly.
fn looks_like_a_type_name(name: &str) -> bool {
    let is_capitalised = name.starts_with(|c: char| c.is_ascii_uppercase());
    name == "bool" || is_capitalised && name.chars().filter(char::is_ascii_lowercase).count() > 1
}
