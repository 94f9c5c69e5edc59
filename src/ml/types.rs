//! ML types as they are written, and the types of DLAL_B that they stand for.

use crate::calculus::{PartialType, TypeKind, TypeVar};
use crate::encode::Inductive;
use crate::program::Scope;

/// Without the ∀ at its front, whose variables are then known by name.
pub fn rigid(ty: &PartialType) -> PartialType {
    match ty.kind() {
        TypeKind::Forall(hint, body) if !ty.is_encoding() => {
            rigid(&body.instantiate(&PartialType::var(TypeVar::named(hint.name))))
        }
        _ => ty.clone(),
    }
}

/// Whether a type says nothing of levels, or of the kinds of its arrows.
pub fn is_ml(ty: &PartialType, scope: &Scope) -> bool {
    fn is_plain(ty: &PartialType, scope: &Scope) -> bool {
        match (ty.kind(), Inductive::of(ty, scope)) {
            (_, Some(data)) => data.arguments.iter().all(|it| is_plain(it, scope)),
            (TypeKind::Free(_) | TypeKind::Arrow(None, ..), _) => {
                ty.children().all(|it| is_plain(it, scope))
            }
            _ => false,
        }
    }
    is_plain(&rigid(ty), scope)
}

/// With room for any § in each of its parts. An arrow has that on both sides already.
pub fn opened(ty: &PartialType, scope: &Scope) -> PartialType {
    match (ty.kind(), Inductive::of(ty, scope)) {
        (_, Some(Inductive { family, arguments })) => {
            let arguments = arguments.iter().map(|it| opened(it, scope).some_para()).collect();
            Inductive { family, arguments }.partial()
        }
        (TypeKind::Arrow(..), _) => ty.map(|part, _| opened(part, scope)),
        _ => ty.clone(),
    }
}

/// With N for each variable.
pub fn at_numerals(ty: &PartialType) -> PartialType {
    let numeral = PartialType::church(1);
    ty.free_variables().into_iter().fold(ty.clone(), |ty, alpha| ty.substitute(alpha, &numeral))
}

/// The types that a function takes, and the one that it gives.
pub fn spine(mut ty: &PartialType) -> (Vec<&PartialType>, &PartialType) {
    let mut domains = Vec::new();
    while let TypeKind::Arrow(_, domain, codomain) = ty.kind() {
        domains.push(domain);
        ty = codomain;
    }
    (domains, ty)
}
