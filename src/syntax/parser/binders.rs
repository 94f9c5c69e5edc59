//! The grammar of what binds variables: parameters, patterns and `let`.

use rustc_hash::FxHashSet;

use super::{Mention, Parsed, Parser, Token};
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::calculus::Sugar;
use crate::expr::{Annotation, Expr};
use crate::syntax::sugar::{self, Parameter};

impl Parser<'_> {
    /// Any number of binders, which it puts in scope.
    pub(super) fn binders(&mut self) -> Parsed<Vec<Parameter>> {
        let mut parameters = Vec::new();
        while matches!(self.peek(), Token::Name | Token::Open) {
            let is_group = self.peek() == Token::Open
                && self.ahead().skip(1).find(|&token| token != Token::Name) == Some(Token::Colon)
                && self.ahead().nth(2) == Some(Token::Name);
            parameters.extend(if is_group { self.group()? } else { vec![self.binder()?] });
        }
        self.refuse_reserved()?;
        parameters.iter().for_each(|parameter| self.declare(parameter));
        Ok(parameters)
    }

    /// `(x y : A)`
    fn group(&mut self) -> Parsed<Vec<Parameter>> {
        let (opener, mut group) = (self.advance(), Vec::new());
        while self.peek() == Token::Name {
            group.push(self.binder()?);
        }
        let annotation = self.signature()?;
        self.complete(opener, Token::Close, "`)`")?;
        group.iter_mut().for_each(|parameter| parameter.binder.annotation = annotation.clone());
        Ok(group)
    }

    fn binder(&mut self) -> Parsed<Parameter> {
        if self.peek() != Token::Open {
            let (name, span) = self.name().map_err(|error| self.in_pattern(error))?;
            return Ok(Parameter::named(name, span));
        }
        let opener = self.advance();
        let part = |parser: &mut Self| {
            let mut part = parser.nested(Self::partial)?;
            parser.refuse_reserved()?;
            if !matches!(parser.peek(), Token::Colon | Token::Comma | Token::Close) {
                return Err(parser.in_pattern(parser.expected("`,` or `)`")));
            }
            if let Some(annotation) = parser.signature()? {
                annotate(&mut part, annotation)?;
            }
            Ok(part)
        };
        let parts = self.separated(opener, Token::Close, part)?;
        if parts.len() > 1 {
            self.distinct(&parts)?;
        }
        Ok(Parameter::tuple(parts))
    }

    /// Advice for what looks like a constructor where only variables and tuples may stand.
    pub(super) fn in_pattern(&self, error: Diagnostic) -> Diagnostic {
        use Token::*;
        match self.peek() {
            Name | Number | Quoted | OpenSquare => error
                .help("only variables and tuples can stand here: a `case` takes the rest apart"),
            _ => error,
        }
    }

    /// `x ⊗ y ⊗ z`, or a binder alone. Its variables are not in scope yet.
    pub(super) fn partial(&mut self) -> Parsed<Parameter> {
        let mut parts = vec![self.binder()?];
        while self.eat(Token::Tensor) {
            parts.push(self.binder()?);
        }
        Ok(Parameter::tuple(parts))
    }

    pub(super) fn declare(&mut self, parameter: &Parameter) {
        for binder in parameter.variables() {
            self.bind(binder.var.name(), binder.var);
            self.note(binder.span, Mention::Variable(binder.var));
        }
    }

    pub(super) fn undeclare(&mut self, parameters: &[Parameter]) {
        self.locals.pop(parameters.iter().map(|it| it.variables().len()).sum());
    }

    /// The parts of a pattern have a name each, or `_`.
    pub(super) fn distinct(&self, fields: &[Parameter]) -> Parsed<()> {
        let mut seen = FxHashSet::default();
        let mut named =
            fields.iter().flat_map(Parameter::variables).filter(|x| x.var.name().as_str() != "_");
        named.find(|x| !seen.insert(x.var.name())).map_or(Ok(()), |x| {
            let message = format!("`{}` is in this pattern twice", x.var.name());
            Err(Diagnostic::new(ErrorKind::Scope, message).label(x.span, "a second time"))
        })
    }

    /// Puts the parameters around the body, and takes them out of scope.
    pub(super) fn abstracted(&mut self, parameters: Vec<Parameter>, body: Expr) -> Expr {
        self.undeclare(&parameters);
        sugar::abstraction(parameters, body)
    }

    /// The `=` after the parameters of a definition.
    pub(super) fn equals(&mut self) -> Parsed<Span> {
        self.expect(Token::Equals, "`=`").map_err(|error| match self.peek() {
            Token::ColonEquals => {
                error.help("a `let` takes `=`: only a whole definition is coerced")
            }
            _ => self.in_pattern(error),
        })
    }

    /// What follows the `=` in a definition, as a term of those parameters.
    pub(super) fn defined_as(
        &mut self,
        parameters: Vec<Parameter>,
        result: Option<Annotation>,
    ) -> Parsed<Expr> {
        let body = match (self.term()?, result) {
            (body, Some(Annotation { partial, span })) => body.annotated(partial, span),
            (body, None) => body,
        };
        Ok(self.abstracted(parameters, body))
    }

    pub(super) fn local_names(&mut self) -> Parsed<Expr> {
        self.refuse_reserved_name()?;
        let start = self.advance();
        let mut bindings = vec![self.binding(start)?];
        while self.eat(Token::Semicolon) && self.peek() != Token::In {
            bindings.push(self.binding(start)?);
        }
        self.complete(start, Token::In, "`in`")?;
        let body = self.term()?;
        let term = bindings.into_iter().rfold(body, |body, (parameter, bound)| {
            self.undeclare(std::slice::from_ref(&parameter));
            sugar::local(parameter, bound, body)
        });
        Ok(term.at(self.since(start)))
    }

    /// Its variables are in scope until the end of the `let`.
    fn binding(&mut self, start: Span) -> Parsed<(Parameter, Expr)> {
        self.refuse_reserved_name()?;
        let mut brackets = 0;
        let after_pattern = self.ahead().find(|token| {
            brackets += token.brackets();
            let is_part = matches!(token, Token::Name | Token::Tensor | Token::Close);
            brackets < 0 || brackets == 0 && !is_part || *token == Token::Let
        });
        let (mut parameter, bound) =
            if after_pattern.is_some_and(|it| it.defines() || it == Token::Colon) {
                let (mut parameter, parameters) = (self.partial()?, self.binders()?);
                let mut result = self.signature()?;
                if let Some(annotation) = result.take_if(|_| parameters.is_empty()) {
                    annotate(&mut parameter, annotation)?;
                }
                self.equals()?;
                (parameter, self.defined_as(parameters, result)?)
            } else {
                let bound = self.term()?;
                self.complete(start, Token::Be, "`=` or `be`")?;
                (self.partial()?, bound)
            };
        if parameter.parts.is_empty() {
            parameter = parameter.sugared(Sugar::Let);
        }
        self.declare(&parameter);
        Ok((parameter, bound))
    }
}

/// Gives a parameter its type. If it had another, that one would go unchecked.
pub(super) fn annotate(parameter: &mut Parameter, annotation: Annotation) -> Parsed<()> {
    match &parameter.binder.annotation {
        Some(own) if own.partial != annotation.partial => {
            Err(Diagnostic::new(ErrorKind::Scope, "this variable is given two types")
                .label(annotation.span, "this differs from the one before")
                .help("to give the type of a term, write `(t : A)`"))
        }
        _ => {
            parameter.binder.annotation = Some(annotation);
            Ok(())
        }
    }
}
