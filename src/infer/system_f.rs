//! The System F types of the parts of a term, for one that may have no decoration.

use std::collections::BTreeMap;

use super::Untypable;
use super::anatomy::outermost_first;
use super::elaborate::skeletons;
use super::skeleton::Unknowns;
use super::stages::posed;
use crate::base::Span;
use crate::calculus::{PartialType, TypeKind};
use crate::expr::Judgement;

/// The `wanted` subterms in the order of an [`Anatomy`](super::Anatomy), each with its type in System F, as far
/// as stage 1 gets. That is in the typing which its `error` is about.
pub fn system_f_types(
    judgement: &Judgement,
    error: &Untypable,
    wanted: impl Fn(Span) -> bool,
) -> Vec<(Span, Option<PartialType>)> {
    let plan = error.plan.clone().unwrap_or_default();
    let (mut skeletons, found) = posed(judgement, |problem| skeletons(problem, &plan));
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
