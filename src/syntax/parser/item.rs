//! The grammar of judgements, and of the items that are not commands.

use super::{Mention, Parsed, Parser, Token};
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::{Arrow, PartialType, TypeVar, Var};
use crate::expr::{Annotation, Expr, Hypothesis, Judgement};
use crate::program::Alias;
use crate::syntax::keywords;
use crate::syntax::sugar::Parameter;

pub enum Item {
    ImportModule(Name, Span),
    ImportFile(String, Span),
    Alias(Alias),
    DataType(Alias),
    Signature(Name, Annotation),
    Definition(Defined),
    Term(Judgement),
}

/// `name : A = t`
pub struct Defined {
    pub name: Name,
    pub name_span: Span,
    pub signature: Option<Annotation>,
    pub body: Expr,
    /// Whether it was written with `:=`.
    pub is_coerced: bool,
}

/// `Γ; Δ ⊢ t : A`, of which all but the type may be left out.
pub struct Statement {
    pub context: Vec<Hypothesis>,
    pub term: Option<Expr>,
    pub ty: Annotation,
}

impl Parser<'_> {
    pub fn item(&mut self) -> Parsed<Item> {
        let tokens: Vec<_> = self.ahead().collect();
        match tokens[..] {
            [Token::Import | Token::Type, sign, ..] if sign.defines() => self.definition(),
            [Token::Import, ..] => self.import(),
            _ if keywords::is_declaration(self.slice(self.span()), &tokens) => self.data_type(),
            [Token::Type, ..] => self.alias(),
            _ if self.comes(Token::Turnstile) => self.judgement().map(Item::Term),
            _ if keywords::is_let_definition(&tokens) => {
                self.advance();
                self.definition()
            }
            [_, Token::Equals | Token::ColonEquals, ..]
            | [Token::Name, Token::Colon | Token::DoubleColon, ..] => self.definition(),
            [Token::Name, ..] if keywords::has_own_sign(&tokens) => self.definition(),
            _ => self.judgement().map(Item::Term),
        }
    }

    fn import(&mut self) -> Parsed<Item> {
        self.advance();
        if self.peek() == Token::Name {
            return self.name().map(|(name, span)| Item::ImportModule(name, span));
        }
        let span = self.expect(Token::Quoted, "a module or a quoted path")?;
        let mut path = self.slice(span).chars();
        path.next();
        path.next_back();
        Ok(Item::ImportFile(path.collect(), span))
    }

    /// A definition, or a signature on its own.
    pub fn definition(&mut self) -> Parsed<Item> {
        let (name, name_span) = self.name()?;
        let (parameters, written) = self.head()?;
        // After parameters, the type is that of the result.
        let (signature, result) = match written {
            Some(it) if parameters.is_empty() && self.is_at_end() => {
                return Ok(Item::Signature(name, it));
            }
            written if parameters.is_empty() => (written, None),
            written => (None, written),
        };
        self.defining = Some(name);
        let is_coerced = self.eat(Token::ColonEquals);
        if !is_coerced {
            self.equals()?;
        }
        let body = self.defined_as(parameters, result)?;
        Ok(Item::Definition(Defined { name, name_span, signature, body, is_coerced }))
    }

    /// The parameters and the type that follow the name of a definition.
    fn head(&mut self) -> Parsed<(Vec<Parameter>, Option<Annotation>)> {
        let parameters = self.binders()?;
        let written =
            if self.eat(Token::DoubleColon) { Some(self.annotation()?) } else { self.signature()? };
        Ok((parameters, written))
    }

    /// What a definition says of its type, read from just after its name, whatever its body is.
    pub fn declared_type(&mut self) -> Option<PartialType> {
        let (parameters, written) = self.head().ok()?;
        let is_whole = self.is_at_end() || self.peek().defines();
        let arrow = |codomain, parameter: Parameter| {
            let domain = parameter.binder.annotation.map(|it| it.partial);
            PartialType::arrow(
                None,
                domain.unwrap_or(PartialType::var(TypeVar::wildcard())),
                codomain,
            )
        };
        written.filter(|_| is_whole).map(|it| parameters.into_iter().rfold(it.partial, arrow))
    }

    pub fn judgement(&mut self) -> Parsed<Judgement> {
        let (context, term) = (self.context()?, self.term()?);
        let ty = self.signature()?;
        Ok(Judgement { context, term, ty })
    }

    pub fn claim(&mut self) -> Parsed<Statement> {
        let context = self.context()?;
        let term = self.comes(Token::Colon).then(|| self.term()).transpose()?;
        if term.is_some() {
            self.expect(Token::Colon, "`:`")?;
        }
        Ok(Statement { context, term, ty: self.annotation()? })
    }

    /// `Γ; Δ ⊢`, if it is there. With no `;`, the variables are linear.
    fn context(&mut self) -> Parsed<Vec<Hypothesis>> {
        let mut context = Vec::new();
        if !self.comes(Token::Turnstile) {
            return Ok(context);
        }
        self.hypotheses(&mut context)?;
        if self.eat(Token::Semicolon) {
            context.iter_mut().for_each(|hypothesis| hypothesis.zone = Arrow::Bang);
            self.hypotheses(&mut context)?;
        }
        self.expect(Token::Turnstile, "`⊢`").map(|_| context)
    }

    fn hypotheses(&mut self, context: &mut Vec<Hypothesis>) -> Parsed<()> {
        let mut more = self.peek() == Token::Name;
        while more {
            let (name, span) = self.name()?;
            if self.locals.innermost.contains_key(&name) {
                let error =
                    Diagnostic::new(ErrorKind::Scope, format!("`{name}` is declared twice"));
                return Err(error.label(span, "a context has each variable once"));
            }
            self.expect(Token::Colon, "`:`")?;
            let (var, annotation) = (Var::fresh(name), self.annotation()?);
            self.bind(name, var);
            self.note(span, Mention::Variable(var));
            context.push(Hypothesis { var, span, zone: Arrow::Linear, annotation });
            more = self.eat(Token::Comma);
        }
        Ok(())
    }
}
