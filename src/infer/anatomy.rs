//! What each written part of a term is, for those who ask.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::elaborate::skeletons;
use super::posed;
use super::skeleton::Unknowns;
use crate::base::Span;
use crate::calculus::{PartialType, Type, TypeKind};
use crate::explicit::Declaration;
use crate::expr::Judgement;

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

fn outermost_first(span: Span) -> (usize, Reverse<usize>) {
    (span.start(), Reverse(span.end()))
}

/// The `wanted` subterms in the order of an [`Anatomy`], each with its type in System F, as far
/// as stage 1 gets.
pub fn system_f_types(
    judgement: &Judgement,
    wanted: impl Fn(Span) -> bool,
) -> Vec<(Span, Option<PartialType>)> {
    let (mut skeletons, found) = posed(judgement, skeletons);
    let mut subterms = BTreeMap::new();
    for node in judgement.term.nodes().filter(|it| it.is_written() && wanted(it.span())) {
        let subterm = (node.span(), found.get(&node.id()).copied());
        subterms.entry(outermost_first(node.span())).or_insert(subterm);
    }
    let mut unknowns = Unknowns::avoiding(&skeletons);
    let mut show = |ty| erased(&skeletons.show(ty, &mut |meta| unknowns.name(meta)));
    subterms.into_values().map(|(span, ty)| (span, ty.map(&mut show))).collect()
}

/// With no § and no kinds of arrow, but inside the encodings, which keep their names that way.
fn erased(ty: &PartialType) -> PartialType {
    match ty.kind() {
        TypeKind::Forall(..) if ty.is_encoding() => ty.clone(),
        TypeKind::Para(_, a) | TypeKind::SomePara(a) => erased(a),
        TypeKind::Arrow(_, a, b) => PartialType::arrow(None, erased(a), erased(b)),
        _ => ty.map(|part, _| erased(part)),
    }
}
