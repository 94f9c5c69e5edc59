//! What the file defines, and the types that it leaves unsaid.

use std::ops::Range;

use super::Analysis;
use super::class::Class;
use super::limits::MOST_ITEMS;
use crate::base::{Name, Span};
use crate::print::{MOST_OF_A_TYPE, Text};
use crate::syntax::lexer::{self, Token};
use crate::syntax::parser::{Declared, Kind};

pub struct Heading {
    pub name: Name,
    pub class: Class,
    /// Of the name.
    pub span: Span,
    pub item: Span,
    pub ty: Option<String>,
    /// The constructors of a data type, or the later names of a `fun`.
    pub parts: Vec<Heading>,
}

/// Text to show in the file that is not part of it.
pub struct Hint {
    pub offset: usize,
    pub label: String,
}

impl Analysis {
    pub fn outline(&self) -> Vec<Heading> {
        let of_item = |index: usize| {
            let ty = self.checked.get(index).and_then(|it| it.ty.as_ref());
            let heading = |Declared { kind, name, span }| {
                let (class, item) = match kind {
                    Kind::Signature => return None,
                    Kind::Definition => (Class::Definition, self.script.items[index]),
                    Kind::Type => (Class::Type, self.script.items[index]),
                    Kind::Constructor => (Class::Constructor, span),
                };
                let ty = ty.map(|it| it.clipped(MOST_OF_A_TYPE).to_string());
                Some(Heading { name, class, span, item, ty, parts: Vec::new() })
            };
            let mut headings = self.script.declared(index).into_iter().filter_map(heading);
            let first = headings.next()?;
            Some(Heading {
                parts: headings.map(|it| Heading { ty: None, ..it }).collect(),
                ..first
            })
        };
        (0..self.script.items.len().min(MOST_ITEMS)).filter_map(of_item).collect()
    }

    /// The type of each definition in `part` that has no signature.
    pub fn hints(&self, part: Span) -> Vec<Hint> {
        let hint = |index| {
            let (Declared { name, span, .. }, ty) = self.unsigned(index)?;
            let (item, ty) = (self.script.items[index], ty.clipped(MOST_OF_A_TYPE));
            // After parameters, a type would be read as that of the result.
            Some(if self.after(span, item).is_some_and(Token::defines) {
                Hint { offset: span.end(), label: format!(": {ty}") }
            } else {
                let line = self.source().slice(item).lines().next().unwrap_or_default().trim_end();
                Hint { offset: item.start() + line.len(), label: format!("-- {name} : {ty}") }
            })
        };
        self.items_in(part).filter_map(hint).collect()
    }

    /// The name and the type of a definition that has no signature.
    pub(super) fn unsigned(&self, index: usize) -> Option<(Declared, &Text)> {
        let ty = self.checked.get(index)?.ty.as_ref()?;
        let declared = *self.script.declared(index).first()?;
        let next = self.after(declared.span, self.script.items[index]);
        let is_signed = matches!(next, Some(Token::Colon | Token::DoubleColon))
            || self.before(index).awaits(declared.name);
        (!is_signed).then_some((declared, ty))
    }

    /// The token that follows `span` in an item.
    pub(super) fn after(&self, span: Span, item: Span) -> Option<Token> {
        let rest = self.source().slice(Span::new(span.end()..item.end()));
        lexer::meaningful(rest).next().map(|(token, _)| token)
    }

    /// The items that overlap or touch `part`.
    pub(super) fn items_in(&self, part: Span) -> Range<usize> {
        let items = &self.script.items;
        items.partition_point(|it| it.end() < part.start())
            ..items.partition_point(|it| it.start() <= part.end())
    }
}
