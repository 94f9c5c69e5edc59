//! Judgements, and the items that are not commands.

use rustc_hash::FxHashSet;

use super::names::unknown;
use super::types::Row;
use super::{Defining, Mention, Reader};
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::{Arrow, PartialType, TypeKind, TypeVar, Var};
use crate::expr::{Annotation, Hypothesis, Judgement, Statement};
use crate::program::data::{Alias, Constructor, Declaration, Field};
use crate::program::function::Function;
use crate::program::pattern::Pattern;
use crate::program::scope::Scope;
use crate::program::tree::Program;
use crate::syntax::Parser;
use crate::syntax::surface::{self, Ident, Piece, PieceKind, Type, TypeHead};

pub enum Item {
    ImportModule(Name, Span),
    ImportFile(String, Span),
    Alias(Alias),
    DataType(Declaration),
    Signature(Name, Annotation),
    Definition(Defined),
    Fun(Vec<Function>),
    Term(Judgement<Program>),
}

/// `name : A = t`
pub struct Defined {
    pub name: Name,
    pub name_span: Span,
    pub signature: Option<Annotation>,
    /// With a λ for each parameter.
    pub body: Program,
    /// From the end of the name if it has parameters, and else from the sign, to the end of the sign.
    pub head: Span,
    /// The `=` or the `:=`.
    pub sign: Span,
    /// Its last token.
    pub end: Span,
    pub is_coerced: bool,
}

impl Reader<'_> {
    pub(super) fn resolve_item(&mut self, item: &surface::Item) -> Item {
        match item {
            surface::Item::ImportModule(it) => Item::ImportModule(it.name, it.span),
            surface::Item::ImportFile(path, span) => Item::ImportFile(path.clone(), *span),
            surface::Item::Alias { head, body } => Item::Alias(self.alias(head, body)),
            surface::Item::DataType { head, constructors } => {
                Item::DataType(self.data_type(head, constructors))
            }
            surface::Item::Signature { name, ty, as_term } => {
                self.signature(*name, ty, as_term.as_ref())
            }
            surface::Item::Definition(it) => Item::Definition(self.resolve_definition(it)),
            surface::Item::Fun(clauses) => Item::Fun(self.functions(clauses)),
            surface::Item::Term(judgement) => Item::Term(self.resolve_judgement(judgement)),
        }
    }

    /// `x :: u` is a list only if u is no type, and is a term that has a meaning.
    fn signature(&mut self, name: Ident, ty: &Type, as_term: Option<&surface::Judgement>) -> Item {
        let not_a_type = match self.try_annotation(ty) {
            Ok(annotation) => return Item::Signature(name.name, annotation),
            Err(error) => error,
        };
        match as_term.map(|it| self.resolve_judgement(it)) {
            Some(judgement) if self.untypable.is_none() => Item::Term(judgement),
            _ => {
                self.error = Some(not_a_type);
                Item::Signature(name.name, self.resolve_annotation(ty))
            }
        }
    }

    pub(super) fn resolve_definition(&mut self, definition: &surface::Definition) -> Defined {
        let &surface::Definition {
            name: Ident { name, span },
            sign,
            end,
            is_coerced,
            ref function,
        } = definition;
        self.defining = Some(Defining { name, call: None });
        let (signature, body) = match function.parameters[..] {
            [] => (
                function.ty.as_ref().map(|it| self.resolve_annotation(it)),
                self.resolve(&function.body),
            ),
            _ => (None, self.function(function)),
        };
        let head =
            if function.parameters.is_empty() { sign } else { Span::at(span.end()).to(sign) };
        Defined { name, name_span: span, signature, body, head, sign, end, is_coerced }
    }

    /// What a definition or a signature says of its type, whatever its body is.
    pub fn declared_type(&mut self) -> Option<PartialType> {
        let parsed = self.parser.whole(Parser::item);
        let (parameters, ty) = match &parsed.tree {
            surface::Item::Signature { ty, .. } if parsed.error.is_none() => (&[][..], ty),
            surface::Item::Definition(it) if matches!(self.slice(it.sign), "=" | ":=") => {
                let surface::Function { parameters, ty, .. } = &it.function;
                (&parameters[..], ty.as_ref()?)
            }
            _ => return None,
        };
        let (parameters, result) = (self.parameters(parameters), self.resolve_annotation(ty));
        let arrow = |codomain, parameter: Pattern| {
            let domain = parameter.annotation.map_or_else(PartialType::unknown, |it| it.partial);
            PartialType::arrow(None, domain, codomain)
        };
        self.error.is_none().then(|| parameters.into_iter().rfold(result.partial, arrow))
    }

    pub(super) fn resolve_judgement(&mut self, it: &surface::Judgement) -> Judgement<Program> {
        let (context, term) = (self.context(&it.context), self.resolve(&it.term));
        Judgement { context, term, ty: it.ty.as_ref().map(|ty| self.resolve_annotation(ty)) }
    }

    pub(super) fn resolve_statement(&mut self, it: &surface::Statement) -> Statement<Program> {
        let (context, term) =
            (self.context(&it.context), it.term.as_ref().map(|t| self.resolve(t)));
        Statement { context, term, ty: self.resolve_annotation(&it.ty) }
    }

    fn context(&mut self, hypotheses: &[surface::Hypothesis]) -> Vec<Hypothesis> {
        let hypothesis = |it: &surface::Hypothesis| {
            let Ident { name, span } = it.name;
            if self.locals.innermost.contains_key(&name) {
                self.fail(|_| declared_twice(it.name, "a context has each variable once"));
            }
            let (var, annotation) = (Var::fresh(name), self.resolve_annotation(&it.ty));
            self.bind(name, var);
            self.note(span, Mention::Variable(var));
            Hypothesis { var, span, zone: it.zone, annotation }
        };
        hypotheses.iter().map(hypothesis).collect()
    }

    /// It puts the parameters in scope.
    fn type_head(&mut self, TypeHead { name, parameters }: &TypeHead) -> (Name, Vec<TypeVar>) {
        if Scope::is_built_in(name.name) {
            let error =
                Diagnostic::new(ErrorKind::Scope, format!("the type `{}` is built in", name.name));
            self.fail(|_| error.label(name.span, "choose another name"));
        }
        let mut seen = FxHashSet::default();
        if let Some(&second) =
            parameters.iter().find(|it| it.name.as_str() != "_" && !seen.insert(it.name))
        {
            self.fail(|_| declared_twice(second, "each parameter needs a name of its own"));
        }
        (name.name, self.type_binders(parameters, TypeVar::fresh))
    }

    fn alias(&mut self, head: &TypeHead, body: &Type) -> Alias {
        let (name, parameters) = self.type_head(head);
        let first = match &*body.kind {
            surface::TypeKind::Row(pieces) if let PieceKind::Name(first) = pieces[0].kind => {
                let is_new = self.scope.alias(first).is_none() && self.error.is_none();
                (is_new && first.as_str().starts_with(char::is_uppercase)).then_some(pieces.len())
            }
            _ => None,
        };
        let Annotation { partial: body, span } = self.resolve_annotation(body);
        self.refuse_free_variables(&body, span, name, &parameters);
        if let Some(pieces) = first {
            let advice = "if this is the one constructor of a data type, put a `|` before it";
            let error = self.error.take();
            self.error =
                error.map(|it| if pieces > 1 { it.without_help() } else { it }.help(advice));
        }
        Alias { name, parameters, body }
    }

    fn data_type(&mut self, head: &TypeHead, written: &[(Ident, Vec<Piece>)]) -> Declaration {
        let (name, parameters) = self.type_head(head);
        // Until it has an encoding, the type stands for a mark applied to its arguments.
        let mark = TypeVar::fresh(name);
        let applied =
            |rest, &alpha| PartialType::arrow(Arrow::Linear, PartialType::var(alpha), rest);
        let body =
            PartialType::quantified(name, parameters.iter().rfold(PartialType::var(mark), applied));
        let itself = Alias { name, parameters, body };
        self.declaring = Some(itself.clone());

        let (mut constructors, mut seen) = (Vec::new(), FxHashSet::default());
        for (Ident { name, span }, pieces) in written {
            if name.as_str() == "_" || !seen.insert(name) {
                let why = match name.as_str() {
                    "_" => "a pattern would take it for the rest",
                    _ => "it is one already",
                };
                let message = format!("`{name}` cannot be a new constructor");
                self.fail(|_| Diagnostic::new(ErrorKind::Scope, message).label(*span, why));
            }
            let (mut row, mut fields) = (Row::new(pieces), Vec::new());
            while !row.rest.is_empty() {
                fields.push(self.field(&mut row, *name, &itself, mark));
            }
            constructors.push(Constructor { name: *name, fields });
        }
        Declaration { name, parameters: itself.parameters, constructors }
    }

    fn field(&mut self, row: &mut Row, constructor: Name, itself: &Alias, mark: TypeVar) -> Field {
        let (start, was_sound) = (row.rest[0].span, self.error.is_none());
        let (ty, name) = (self.modal(row, false), itself.name);
        let span = start.to(row.last);
        if ty == itself.body {
            return Field::Recursive;
        }
        let error = if self.error.is_some() {
            None
        } else if ty.mentions(mark) {
            let place = match ty.kind() {
                TypeKind::Forall(hint, _) if hint.name == name => "at other parameters",
                TypeKind::Arrow(_, domain, _) if domain.mentions(mark) => "to the left of an arrow",
                _ => "inside another type",
            };
            Some(
                Diagnostic::syntax(format!("a field of `{constructor}` has `{name}` {place}"))
                    .label(span, "this one")
                    .note("a data type can recur only as a whole field, at its own parameters"),
            )
        } else if ty.exact().is_none() {
            Some(
                Diagnostic::syntax(format!("a field of `{constructor}` needs its type in full"))
                    .label(span, "this has a `→` or a `?`")
                    .help("write `⊸` or `⇒` for an arrow"),
            )
        } else {
            self.refuse_free_variables(&ty, span, name, &itself.parameters);
            None
        };
        if was_sound {
            let within = |it: Diagnostic| it.note(format!("that is in a field of `{constructor}`"));
            self.error = self.error.take().map(within).or(error);
        }
        Field::Other(ty)
    }

    /// The definition of the type `name` may use no variable but its parameters.
    fn refuse_free_variables(
        &mut self,
        ty: &PartialType,
        span: Span,
        name: Name,
        parameters: &[TypeVar],
    ) {
        let Some(alpha) = ty.free_variables().into_iter().find(|it| !parameters.contains(it))
        else {
            return;
        };
        self.fail(|_| match alpha.is_wildcard() {
            true => Diagnostic::syntax("an alias cannot have a `?`")
                .label(span, "in this type")
                .help(format!("give it a parameter, and write `{name} ?` where it is used")),
            false => unknown("type variable", alpha.name(), span)
                .help(format!("make it a parameter: `type {name} {} = …`", alpha.name())),
        });
    }
}

fn declared_twice(Ident { name, span }: Ident, rule: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Scope, format!("`{name}` is declared twice")).label(span, rule)
}
