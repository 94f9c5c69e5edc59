//! The grammar of aliases and data types.

use super::{Item, Parsed, Parser, Token, unknown};
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::{Arrow, PartialType, TypeKind, TypeVar};
use crate::expr::Annotation;
use crate::program::{Alias, Constructor, Field, Scope};
use crate::syntax::sugar;

impl Parser<'_> {
    /// `type Name a b =`, whose parameters it puts in scope.
    fn type_head(&mut self) -> Parsed<(Name, Vec<TypeVar>)> {
        self.advance();
        let (name, span) = self.name()?;
        if Scope::is_built_in(name) {
            let error = Diagnostic::new(ErrorKind::Scope, format!("the type `{name}` is built in"));
            return Err(error.label(span, "choose another name"));
        }
        let parameters = self.type_binders(TypeVar::fresh)?;
        self.expect(Token::Equals, "`=`").map(|_| (name, parameters))
    }

    pub(super) fn alias(&mut self) -> Parsed<Item> {
        let (name, parameters) = self.type_head()?;
        let is_capital = self.slice(self.span()).starts_with(char::is_uppercase);
        let first = self.span();
        let body = self.annotation().and_then(|Annotation { partial, span }| {
            closed(&partial, span, name, &parameters).map(|()| partial)
        });
        let body = body.map_err(|error| match error.labels.first() {
            Some(&(span, _)) if is_capital && error.kind == ErrorKind::Scope && span == first => {
                let advice = "if this is the one constructor of a data type, put a `|` before it";
                if self.is_at_end() {
                    error.help(advice)
                } else {
                    error.without_help().help(advice)
                }
            }
            _ => error,
        })?;
        Ok(Item::Alias(Alias { name, parameters, body, constructors: Vec::new() }))
    }

    pub(super) fn data_type(&mut self) -> Parsed<Item> {
        let (name, parameters) = self.type_head()?;
        // Until it has an encoding, the type stands for a mark applied to its arguments.
        let mark = TypeVar::fresh(name);
        let applied =
            |rest, &alpha| PartialType::arrow(Arrow::Linear, PartialType::var(alpha), rest);
        let body =
            PartialType::quantified(name, parameters.iter().rfold(PartialType::var(mark), applied));
        self.declaring = Some(Alias { name, parameters, body, constructors: Vec::new() });

        self.eat(Token::Bar);
        let mut constructors: Vec<Constructor> = Vec::new();
        while constructors.is_empty() || self.eat(Token::Bar) {
            let (name, span) = self.name()?;
            if name.as_str() == "_" || constructors.iter().any(|it| it.name == name) {
                let why = if name.as_str() == "_" {
                    "a pattern would take it for the rest"
                } else {
                    "it is one already"
                };
                let error = Diagnostic::new(
                    ErrorKind::Scope,
                    format!("`{name}` cannot be a new constructor"),
                );
                return Err(error.label(span, why));
            }
            let mut fields = Vec::new();
            while !matches!(self.peek(), Token::Bar | Token::End) {
                fields.push(self.field(name, mark)?);
            }
            constructors.push(Constructor { name, fields });
        }
        let parameters = self.declaring.take().map(|it| it.parameters).unwrap_or_default();
        Ok(Item::DataType(sugar::declare(name, parameters, constructors)))
    }

    fn field(&mut self, constructor: Name, mark: TypeVar) -> Parsed<Field> {
        let within =
            |error: Diagnostic| error.note(format!("that is in a field of `{constructor}`"));
        let start = self.span();
        let (ty, span) = (self.modal(false).map_err(within)?, self.since(start));
        let Alias { name, parameters, body: itself, .. } =
            self.declaring.as_ref().expect("it is being declared");
        if ty == *itself {
            return Ok(Field::Recursive);
        }
        if ty.mentions(mark) {
            let place = match ty.kind() {
                TypeKind::Forall(hint, _) if hint.name == *name => "at other parameters",
                TypeKind::Arrow(_, domain, _) if domain.mentions(mark) => "to the left of an arrow",
                _ => "inside another type",
            };
            return Err(Diagnostic::syntax(format!(
                "a field of `{constructor}` has `{name}` {place}"
            ))
            .label(span, "this one")
            .note("a data type can recur only as a whole field, at its own parameters"));
        }
        if ty.exact().is_none() {
            return Err(Diagnostic::syntax(format!(
                "a field of `{constructor}` needs its type in full"
            ))
            .label(span, "this has a `→` or a `?`")
            .help("write `⊸` or `⇒` for an arrow"));
        }
        closed(&ty, span, *name, parameters).map_err(within)?;
        Ok(Field::Other(ty))
    }
}

/// The definition of the type `name` may use no variable but its parameters.
fn closed(ty: &PartialType, span: Span, name: Name, parameters: &[TypeVar]) -> Parsed<()> {
    match ty.free_variables().into_iter().find(|alpha| !parameters.contains(alpha)) {
        Some(alpha) if alpha.is_wildcard() => Err(Diagnostic::syntax("an alias cannot have a `?`")
            .label(span, "in this type")
            .help(format!("give it a parameter, and write `{name} ?` where it is used"))),
        Some(alpha) => Err(unknown("type variable", alpha.name(), span)
            .help(format!("make it a parameter: `type {name} {} = …`", alpha.name()))),
        None => Ok(()),
    }
}
