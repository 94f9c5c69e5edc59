//! What a type says about the normal forms that have it.
//!
//! Only the shape matters: § is ignored, and a type variable says nothing, whether bound or free.
//! So no quantifier is ever instantiated, and loose indices do no harm.

use crate::base::guard;
use crate::calculus::{Arrow, Type, TypeKind};

/// The domain and the codomain, under any § and ∀.
pub fn function(mut ty: &Type) -> Option<(&Type, &Type)> {
    loop {
        match ty.kind() {
            TypeKind::Para(_, inner) | TypeKind::SomePara(inner) | TypeKind::Forall(_, inner) => {
                ty = inner
            }
            TypeKind::Arrow(_, domain, codomain) => return Some((domain, codomain)),
            TypeKind::Bound(_) | TypeKind::Free(_) | TypeKind::Bool => return None,
        }
    }
}

/// 1 for N and 2 for W.
pub fn constructors(ty: &Type) -> Option<usize> {
    let is_step = |ty| arrow(ty, Arrow::Linear).is_some_and(|(a, b)| is_alpha(a) && is_alpha(b));
    let (mut rest, mut count) = (quantified(ty)?, 0);
    while let Some((step, after)) = arrow(rest, Arrow::Bang)
        && is_step(step)
    {
        (rest, count) = (after, count + 1);
    }
    (is_step(rest) && matches!(count, 1 | 2)).then_some(count)
}

/// Whether this is ∀α. (A ⊸ B ⊸ α) ⊸ α.
pub fn is_tensor(ty: &Type) -> bool {
    let results = || {
        let (consumer, result) = arrow(quantified(ty)?, Arrow::Linear)?;
        let (_, answer) = arrow(arrow(consumer, Arrow::Linear)?.1, Arrow::Linear)?;
        Some([answer, result])
    };
    results().is_some_and(|results| results.into_iter().all(is_alpha))
}

/// Whether no variable of a normal form of this type can give a boolean, as is so when neither
/// Bool nor ∀ stands in a negative position. In a closed term, no `if` is then ever stuck.
pub fn takes_no_boolean(ty: &Type) -> bool {
    fn holds(ty: &Type, positive: bool) -> bool {
        guard::tick();
        match ty.kind() {
            TypeKind::Bound(_) | TypeKind::Free(_) => true,
            TypeKind::Bool => positive,
            TypeKind::Forall(_, body) => positive && holds(body, positive),
            TypeKind::Para(_, inner) | TypeKind::SomePara(inner) => holds(inner, positive),
            TypeKind::Arrow(_, a, b) => holds(a, !positive) && holds(b, positive),
        }
    }
    // A type that shares its parts can be far too large to walk, and `false` is always safe.
    const LARGEST: u32 = 1 << 20;
    ty.size() <= LARGEST && holds(ty, true)
}

fn quantified(ty: &Type) -> Option<&Type> {
    match ty.paragraphs().1.kind() {
        TypeKind::Forall(_, body) => Some(body),
        _ => None,
    }
}

fn arrow(ty: &Type, arrow: Arrow) -> Option<(&Type, &Type)> {
    ty.paragraphs().1.as_arrow(arrow)
}

/// Whether this is the variable of the nearest ∀.
fn is_alpha(ty: &Type) -> bool {
    matches!(ty.paragraphs().1.kind(), TypeKind::Bound(0))
}
