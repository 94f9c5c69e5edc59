//! The translation (·)* into System F (Definitions 6 and 7).

use super::{PartialType, Term, TermKind, Type, TypeKind};
use crate::base::Name;

/// (A)*. System F's arrow is the `→` of a [`PartialType`].
pub fn translate_type(a: &Type) -> PartialType {
    let arrow = |a, b| PartialType::arrow(None, a, b);
    match a.kind() {
        TypeKind::Bound(index) => PartialType::bound(*index),
        TypeKind::Free(alpha) => PartialType::var(*alpha),
        TypeKind::Arrow(_, a, b) => arrow(translate_type(a), translate_type(b)),
        TypeKind::Para(_, a) | TypeKind::SomePara(a) => translate_type(a),
        TypeKind::Forall(alpha, a) => PartialType::quantified(*alpha, translate_type(a)),
        TypeKind::Bool => {
            let alpha = || PartialType::bound(0);
            PartialType::quantified(Name::new("a"), arrow(alpha(), arrow(alpha(), alpha())))
        }
    }
}

/// (t)*, for a pure term.
pub fn translate_term(t: &Term) -> Term {
    match t.kind() {
        TermKind::Bool(value) => Term::lam("x", Term::lam("y", Term::bound((*value).into()))),
        TermKind::If(parts, _) => {
            let [t, u, v] = parts.each_ref().map(translate_term);
            Term::app(Term::app(t, u), v)
        }
        _ => t.map(|_, child| translate_term(child)),
    }
}
