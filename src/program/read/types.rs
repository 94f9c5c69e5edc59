//! Types. Aliases and ⊗ are expanded here.

use super::names::unknown;
use super::{Mention, Read, Reader};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Limit, Name, Span, guard};
use crate::calculus::{PartialType, TypeVar};
use crate::expr::Annotation;
use crate::program::data::Alias;
use crate::syntax::surface::{Ident, Piece, PieceKind, Type, TypeKind};

/// The pieces of a row that are left, and the place of the last that was taken.
pub(super) struct Row<'a> {
    pub rest: &'a [Piece],
    pub last: Span,
}

impl<'a> Row<'a> {
    pub fn new(rest: &'a [Piece]) -> Self {
        Self { rest, last: Span::default() }
    }

    fn peek(&self) -> Option<&'a PieceKind> {
        self.rest.first().map(|it| &it.kind)
    }

    fn take(&mut self) -> &'a Piece {
        let piece = self.rest.split_off_first().expect("a row does not end in a §");
        self.last = piece.span;
        piece
    }
}

impl Reader<'_> {
    pub(super) fn resolve_annotation(&mut self, ty: &Type) -> Annotation {
        let partial = self.ty(ty);
        guard::within(Limit::Nodes, partial.size().into());
        Annotation { partial, span: ty.span }
    }

    /// For text that has another reading. If it is no type, it leaves no trace.
    pub(super) fn try_annotation(&mut self, ty: &Type) -> Read<Annotation> {
        let (earlier, annotation) = (self.error.take(), self.resolve_annotation(ty));
        let Some(error) = std::mem::replace(&mut self.error, earlier) else {
            return Ok(annotation);
        };
        if let Some(mentions) = &mut self.mentions {
            mentions
                .extract_if(Span::at(ty.span.start())..Span::at(ty.span.end()), |_, _| true)
                .count();
        }
        Err(error)
    }

    fn ty(&mut self, ty: &Type) -> PartialType {
        match &*ty.kind {
            TypeKind::Arrow(arrow, a, b) => PartialType::arrow(*arrow, self.ty(a), self.ty(b)),
            TypeKind::Tensor(factors) => {
                let factors: Vec<_> = factors.iter().map(|it| self.ty(it)).collect();
                let tensor = |rest, first| PartialType::tensor(first, rest);
                factors.into_iter().rev().reduce(tensor).expect("a product has factors")
            }
            TypeKind::Row(pieces) => {
                let mut row = Row::new(pieces);
                let ty = self.modal(&mut row, true);
                if let Some(spare) = row.rest.first() {
                    self.fail(|_| {
                        Diagnostic::syntax("this type takes no more arguments")
                            .label(spare.span, "this is one too many")
                            .label(pieces[0].span.to(row.last), "after this")
                    });
                }
                ty
            }
            TypeKind::Invalid => PartialType::unknown(),
        }
    }

    /// It puts them in scope.
    pub(super) fn type_binders(
        &mut self,
        names: &[Ident],
        new: fn(Name) -> TypeVar,
    ) -> Vec<TypeVar> {
        let bind = |&Ident { name, span }: &Ident| {
            let alpha = new(name);
            self.bind_type(name, alpha);
            self.note(span, Mention::TypeVariable(alpha));
            alpha
        };
        names.iter().map(bind).collect()
    }

    /// Takes one type from a row that is not empty. An alias takes its arguments only if it is the
    /// `head` of an application.
    pub(super) fn modal(&mut self, row: &mut Row, head: bool) -> PartialType {
        let start = row.rest[0].span;
        if let Some(&PieceKind::Paragraphs(count)) = row.peek() {
            row.take();
            let ty = self.modal(row, true);
            return count.map_or_else(|| ty.clone().some_para(), |count| ty.para(count));
        }
        let base = self.simple(row, head);
        let Some(&PieceKind::Power(n)) = row.peek() else { return base };
        let span = start.to(row.take().span);
        if n == 0 {
            self.fail(|_| {
                Diagnostic::syntax("a power has at least one factor").label(span, "this has none")
            });
        }
        (1..n).fold(base.clone(), |rest, _| PartialType::tensor(base.clone(), rest))
    }

    fn simple(&mut self, row: &mut Row, head: bool) -> PartialType {
        let Piece { span, kind } = row.take();
        match kind {
            PieceKind::Name(name) => self.type_name(Ident { name: *name, span: *span }, row, head),
            PieceKind::Bool => PartialType::boolean(),
            PieceKind::Bracketed(ty) => self.ty(ty),
            PieceKind::Forall(names, body) => {
                let outside = self.type_locals.len();
                let (variables, body) = (self.type_binders(names, TypeVar::fresh), self.ty(body));
                self.type_locals.truncate(outside);
                variables.into_iter().rfold(body, |body, alpha| PartialType::forall(alpha, &body))
            }
            PieceKind::Unknown => PartialType::unknown(),
            // Only a type that has failed leaves one of these behind.
            PieceKind::Paragraphs(_) | PieceKind::Power(_) => PartialType::unknown(),
        }
    }

    fn type_name(&mut self, Ident { name, span }: Ident, row: &mut Row, head: bool) -> PartialType {
        if let Some(&alpha) = self.type_locals.innermost.get(&name) {
            return self.type_variable(alpha, span);
        }
        self.note(span, Mention::Type);
        let declaring = self.declaring.clone().filter(|own| own.name == name);
        match declaring.as_ref().or_else(|| self.scope.alias(name)) {
            _ if declaring.is_none() && self.scope.is_failed_type(name) => {
                self.fail(|_| Diagnostic::echo(span));
            }
            Some(alias) => return self.alias_application(alias, row, head),
            None if looks_like_a_type_name(name.as_str()) => self.fail(|it| {
                let known = it.scope.type_names().chain([Name::new("Bool")]);
                unknown("type", name, span).suggest_at(span, name.nearest(known)).note(
                    "the built-in types are `Bool`, `N` and `W`; a type variable is in lower \
                     case, or one capital letter",
                )
            }),
            None => return self.type_variable(TypeVar::named(name), span),
        }
        PartialType::unknown()
    }

    fn type_variable(&mut self, alpha: TypeVar, span: Span) -> PartialType {
        self.note(span, Mention::TypeVariable(alpha));
        PartialType::var(alpha)
    }

    fn alias_application(&mut self, alias: &Alias, row: &mut Row, head: bool) -> PartialType {
        let (start, mut arguments) = (row.last, Vec::new());
        while arguments.len() < alias.parameters.len() {
            arguments.push(match row.peek().filter(|_| head) {
                Some(PieceKind::Paragraphs(_)) => self.modal(row, true),
                None | Some(PieceKind::Power(_) | PieceKind::Forall(..)) => {
                    let takes = counted(alias.parameters.len(), "argument");
                    let error = Diagnostic::syntax(format!("`{}` takes {takes}", alias.name));
                    let advice = if head { "too few here" } else { "put it in brackets with them" };
                    self.fail(|_| error.label(start.to(row.last), advice));
                    return PartialType::unknown();
                }
                Some(_) => self.simple(row, false),
            });
        }
        alias.apply(&arguments)
    }
}

/// `Nat` and `bool` are slips. Read as variables, they would fail later and less clearly.
fn looks_like_a_type_name(name: &str) -> bool {
    let is_capitalised = name.starts_with(|c: char| c.is_ascii_uppercase());
    name == "bool" || is_capitalised && name.chars().filter(char::is_ascii_lowercase).count() > 1
}
