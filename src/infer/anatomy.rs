//! What each written part of a term is, for those who ask.

use std::cmp::Reverse;

use crate::base::Span;
use crate::calculus::Type;
use crate::explicit::Declaration;

/// The depth and the type of each subterm that was written.
#[derive(Debug, Default)]
pub struct Anatomy {
    /// From left to right, and each before its parts.
    pub subterms: Vec<Subterm>,
    /// What each written binder declares, by the place of its variable.
    pub binders: Vec<(Span, Declaration)>,
}

#[derive(Debug)]
pub struct Subterm {
    pub span: Span,
    pub depth: u32,
    /// As seen from that depth.
    pub ty: Type,
    /// The type at which it is used, if that is another.
    pub instance: Option<Type>,
}

impl Subterm {
    pub fn level(&self) -> u32 {
        self.depth + self.ty.paragraphs().0
    }
}

impl Anatomy {
    /// Sugar moves what was written, and copies some of it. The first copy stands for all.
    pub(super) fn in_order(mut self) -> Self {
        self.subterms.sort_by_key(|it| outermost_first(it.span));
        self.subterms.dedup_by_key(|it| it.span);
        self
    }

    pub fn at(&self, span: Span) -> Option<&Subterm> {
        self.subterms.iter().find(|it| it.span == span)
    }
}

pub(super) fn outermost_first(span: Span) -> (usize, Reverse<usize>) {
    (span.start(), Reverse(span.end()))
}
