//! Whether a normal form could have a type: the last check on a value before it is shown.
//!
//! This is bidirectional checking in System F, without unification. Where a variable's ∀ would be
//! instantiated, anything is taken to fit. So it refuses no normal form that has the type.

use super::{pieces, shape};
use crate::base::guard;
use crate::base::persistent::SmallMap;
use crate::calculus::{Term, TermKind, Type, TypeKind, TypeVar};

pub fn fits(normal: &Term, ty: &Type) -> bool {
    let ty = Scoped { ty, quantifiers: 0, rigid: SmallMap::new() };
    Checker { binders: Vec::new() }.check(normal, Some(ty)).is_some()
}

/// A part of a type, with what the ∀ around it stand for.
#[derive(Clone)]
struct Scoped<'a> {
    ty: &'a Type,
    quantifiers: u32,
    /// By the number of ∀ further out. Any other has been instantiated, and is not known.
    rigid: SmallMap<u32, TypeVar>,
}

/// A type at its root, under any § and ∀.
enum Root<'a> {
    Unknown,
    Bool,
    Rigid(TypeVar),
    Arrow(Scoped<'a>, Scoped<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Forall {
    Introduced,
    Eliminated,
}

fn root(ty: Option<Scoped<'_>>, forall: Forall) -> Root<'_> {
    let Some(mut at) = ty else { return Root::Unknown };
    loop {
        guard::tick();
        at.ty = match at.ty.kind() {
            TypeKind::Para(_, inner) | TypeKind::SomePara(inner) => inner,
            TypeKind::Forall(hint, body) => {
                if forall == Forall::Introduced {
                    at.rigid.insert_mut(at.quantifiers, TypeVar::fresh(hint.name));
                }
                at.quantifiers += 1;
                body
            }
            TypeKind::Bool => return Root::Bool,
            TypeKind::Free(alpha) => return Root::Rigid(*alpha),
            TypeKind::Bound(index) => {
                let alpha = at.rigid.get(&(at.quantifiers - 1 - index));
                return alpha.map_or(Root::Unknown, |&alpha| Root::Rigid(alpha));
            }
            TypeKind::Arrow(_, a, b) => {
                return Root::Arrow(Scoped { ty: a, ..at.clone() }, Scoped { ty: b, ..at });
            }
        };
    }
}

struct Checker<'a> {
    /// The type of each λ around this point, outermost first, if it is known.
    binders: Vec<Option<Scoped<'a>>>,
}

impl<'a> Checker<'a> {
    fn check(&mut self, t: &Term, ty: Option<Scoped<'a>>) -> Option<()> {
        guard::tick();
        match t.kind() {
            TermKind::Const(literal, _) => {
                let constructors = literal.literal_shape().map(|(count, _)| count as usize);
                ty.is_none_or(|it| shape::constructors(it.ty) == constructors).then_some(())
            }
            TermKind::Lam(_, body) => {
                let (domain, codomain) = function(root(ty, Forall::Introduced))?;
                self.binders.push(domain);
                self.check(body, codomain)?;
                self.binders.pop().map(drop)
            }
            TermKind::If([condition, then, otherwise], _) => {
                agree(self.infer(condition)?, Root::Bool)?;
                self.check(then, ty.clone())?;
                self.check(otherwise, ty)
            }
            _ => agree(self.infer(t)?, root(ty, Forall::Introduced)),
        }
    }

    fn infer(&mut self, t: &Term) -> Option<Root<'a>> {
        let ty = match t.kind() {
            TermKind::Bool(_) => return Some(Root::Bool),
            // It would be applied or tested, and no typed normal form does either to a function.
            TermKind::Lam(..) | TermKind::Const(..) => return None,
            TermKind::Free(_) => None,
            TermKind::Bound(index) => {
                self.binders[self.binders.len() - 1 - *index as usize].clone()
            }
            TermKind::App(head, ..) if let Some(cells) = pieces::piece(head) => {
                return self.infer(cells).map(|_| Root::Unknown);
            }
            TermKind::App(head, argument, _) => {
                let (domain, codomain) = function(self.infer(head)?)?;
                self.check(argument, domain)?;
                codomain
            }
            TermKind::If(..) => return self.check(t, None).map(|()| Root::Unknown),
        };
        Some(root(ty, Forall::Eliminated))
    }
}

/// The domain and the codomain, unless this is no function.
fn function(root: Root<'_>) -> Option<(Option<Scoped<'_>>, Option<Scoped<'_>>)> {
    match root {
        Root::Arrow(domain, codomain) => Some((Some(domain), Some(codomain))),
        Root::Unknown => Some((None, None)),
        Root::Bool | Root::Rigid(_) => None,
    }
}

fn agree(found: Root, wanted: Root) -> Option<()> {
    match (found, wanted) {
        (Root::Unknown, _) | (_, Root::Unknown) => Some(()),
        (Root::Bool, Root::Bool) | (Root::Arrow(..), Root::Arrow(..)) => Some(()),
        (Root::Rigid(alpha), Root::Rigid(beta)) => (alpha == beta).then_some(()),
        _ => None,
    }
}
