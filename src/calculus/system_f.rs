//! The translation (·)* into System F (Definitions 6 and 7).

use super::{Pattern, Term, TermKind, Type, TypeKind};
use crate::base::Name;

/// (A)*. System F's arrow is the `→` of a [`Pattern`].
pub fn translate_type(a: &Type) -> Pattern {
    let arrow = |a, b| Pattern::arrow(None, a, b);
    match a.kind() {
        TypeKind::Bound(index) => Pattern::bound(*index),
        TypeKind::Free(alpha) => Pattern::var(*alpha),
        TypeKind::Arrow(_, a, b) => arrow(translate_type(a), translate_type(b)),
        TypeKind::Para(_, a) | TypeKind::SomePara(a) => translate_type(a),
        TypeKind::Forall(alpha, a) => Pattern::quantified(*alpha, translate_type(a)),
        TypeKind::Bool => {
            let alpha = || Pattern::bound(0);
            Pattern::quantified(Name::new("a"), arrow(alpha(), arrow(alpha(), alpha())))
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
