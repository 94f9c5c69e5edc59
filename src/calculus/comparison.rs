//! Whether a term or a type is the one that was written. The gate relies on these.

use rustc_hash::FxHashSet;

use super::{Arrow, Constant, PartialType, Term, TermKind, Type, TypeKind};
use crate::base::guard;

impl Term {
    /// Whether the two are equal once names and literals are unfolded. A constant is unfolded only
    /// where it faces something else, and each pair of constants is compared once.
    pub fn has_pure_term_of(&self, other: &Term) -> bool {
        let mut compared = FxHashSet::<(Constant, Constant)>::default();
        let mut todo = vec![(self.clone(), other.clone())];
        while let Some((t, u)) = todo.pop() {
            use TermKind::*;
            guard::tick();
            match (t.kind(), u.kind()) {
                _ if t.size_hint() != u.size_hint() => return false,
                (Const(c, _), Const(d, _))
                    if c == d || !compared.insert((c.clone(), d.clone())) => {}
                (Const(Constant::Def(it), _), _) => todo.push((it.body().clone(), u.clone())),
                (_, Const(Constant::Def(it), _)) => todo.push((t.clone(), it.body().clone())),
                // No numeral is a word, as they bind different numbers of variables.
                (Const(..), Const(..)) => return false,
                (Const(literal, _), _) => todo.push((literal.body(), u.clone())),
                (_, Const(literal, _)) => todo.push((t.clone(), literal.body())),
                (a @ Lam(..), b @ Lam(..))
                | (a @ App(..), b @ App(..))
                | (a @ If(..), b @ If(..)) => {
                    todo.extend(a.children().cloned().zip(b.children().cloned()));
                }
                _ if t == u => {}
                _ => return false,
            }
        }
        true
    }

    /// Whether `stratified`, which has the same pure term, has each mark that this term has
    /// outside its constants.
    pub fn is_marked_like(&self, stratified: &Term) -> bool {
        guard::tick();
        let is_same = match (self.kind(), stratified.kind()) {
            (TermKind::Const(..), _) => return true,
            (_, TermKind::Const(..)) => return self.is_marked_like(&stratified.unfolded()),
            (TermKind::Lam(x, _), TermKind::Lam(y, _)) => x.mark.is_none() || x.mark == y.mark,
            (TermKind::App(_, _, Arrow::Bang), TermKind::App(_, _, arrow)) => *arrow == Arrow::Bang,
            _ => true,
        };
        let mut parts = self.kind().children().zip(stratified.kind().children());
        is_same && parts.all(|(t, u)| t.is_marked_like(u))
    }
}

impl PartialType {
    /// Whether `ty` is this type, with a choice made wherever it leaves one. A `→` leaves open
    /// the arrow, and the § in front of its two sides.
    pub fn admits(&self, ty: &Type) -> bool {
        use TypeKind::*;
        guard::tick();
        match (self.kind(), ty.kind()) {
            (Free(alpha), _) if alpha.is_wildcard() => true,
            (Para(n, a), _) => ty.unpara(*n).is_some_and(|b| a.admits(&b)),
            (SomePara(a), _) => a.paragraphs().0 <= ty.paragraphs().0 && a.admits_core(ty),
            (Arrow(None, a, b), Arrow(_, c, d)) => a.admits_core(c) && b.admits_core(d),
            (Arrow(Some(k), a, b), Arrow(l, c, d)) => k == l && a.admits(c) && b.admits(d),
            (Forall(_, a), Forall(_, b)) => a.admits(b),
            (Bound(i), Bound(j)) => i == j,
            (Free(alpha), Free(beta)) => alpha == beta,
            (Bool, Bool) => true,
            _ => false,
        }
    }

    /// The same, whatever § stand in front of the two.
    fn admits_core(&self, ty: &Type) -> bool {
        match self.kind() {
            TypeKind::Para(_, a) | TypeKind::SomePara(a) => a.admits_core(ty),
            _ => self.admits(ty.paragraphs().1),
        }
    }
}
