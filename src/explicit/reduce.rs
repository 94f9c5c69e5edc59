//! Reduction that keeps the typing: the content of subject reduction (Theorem 1).

use rustc_hash::FxHashMap;

use super::{Declaration, Explicit, Kind};
use crate::calculus::reduction::{Part, Redex, Reduction};
use crate::calculus::{Type, TypeVar, Var};

impl Explicit {
    /// The reduct by a redex of the pure term.
    pub fn reduce(&self, redex: &Redex) -> Self {
        self.reduce_at(&redex.path, redex.reduction)
    }

    fn reduce_at(&self, path: &[u8], reduction: Reduction) -> Self {
        if let Some(body) = self.unfold() {
            return body.reduce_at(path, reduction);
        }
        let (position, rest) = match (self.kind(), path) {
            // A path is in the pure term, which has no types.
            (Kind::TypeLam(_) | Kind::TypeApp(_), _) => (0, path),
            (_, [position, rest @ ..]) => (usize::from(*position), rest),
            (_, []) => return self.contract(reduction),
        };
        let reduct = self.children()[position].reduce_at(rest, reduction);
        // δ̄ to a condition keeps nothing of the term around it.
        if reduction == Reduction::DeltaBar(Part::Condition) {
            return reduct;
        }
        self.map(|k, child| if k == position { reduct.clone() } else { child.clone() })
    }

    fn contract(&self, reduction: Reduction) -> Self {
        let children = self.children();
        if let Reduction::DeltaBar(part) = reduction {
            return children[part as usize].clone();
        }
        let operator = children[0].exposed();
        match operator.kind() {
            Kind::Lam(x) => operator.children()[0].substitute(x.var, &children[1]),
            Kind::Bool(true) => children[1].clone(),
            Kind::Bool(false) => children[2].clone(),
            _ => unreachable!("the pure term has a redex here"),
        }
    }

    /// The same term with no constant and no (Λα. t) [B] at its root.
    fn exposed(&self) -> Self {
        if let Some(body) = self.unfold() {
            return body.exposed();
        }
        if !matches!(self.kind(), Kind::TypeApp(_)) {
            return self.clone();
        }
        let application = self.map(|_, function| function.exposed());
        match application.type_reduct() {
            Some(reduct) => reduct.exposed(),
            None => application,
        }
    }

    /// t[B/α], if this is (Λα. t) [B].
    fn type_reduct(&self) -> Option<Self> {
        let (Kind::TypeApp(b), [function]) = (self.kind(), self.children()) else { return None };
        let Kind::TypeLam(alpha) = function.kind() else { return None };
        let mut refresher = Refresher::default();
        refresher.types.insert(*alpha, b.clone());
        Some(refresher.term(&function.children()[0]))
    }

    /// The term without any (Λα. t) [B]. Its derivation is ∀§-normal, as rebuilding leaves no
    /// other detour.
    pub fn without_detours(&self) -> Self {
        let term = self.map(|_, child| child.without_detours());
        term.type_reduct().unwrap_or(term)
    }

    fn substitute(&self, x: Var, u: &Self) -> Self {
        match self.kind() {
            Kind::Var(y) if *y == x => u.refreshed(0),
            _ => self.map(|_, child| child.substitute(x, u)),
        }
    }

    /// The same term with new binders, and every depth increased by `deeper`.
    pub(super) fn refreshed(&self, deeper: u32) -> Self {
        Refresher { deeper, ..Refresher::default() }.term(self)
    }
}

/// Gives each binder a new variable. No two binders then have the same one, so substitution
/// cannot capture.
#[derive(Default)]
struct Refresher {
    deeper: u32,
    variables: FxHashMap<Var, Var>,
    types: FxHashMap<TypeVar, Type>,
}

impl Refresher {
    fn term(&mut self, t: &Explicit) -> Explicit {
        let depth = t.depth() + self.deeper;
        let kind = match t.kind() {
            Kind::Var(x) => Kind::Var(*self.variables.get(x).unwrap_or(x)),
            Kind::Lam(x) => {
                let var = Var::fresh(x.var.hint());
                self.variables.insert(x.var, var);
                Kind::Lam(Declaration { var, zone: x.zone, ty: self.ty(&x.ty), depth })
            }
            Kind::TypeLam(alpha) => {
                let new = TypeVar::fresh(alpha.hint());
                self.types.insert(*alpha, Type::var(new));
                Kind::TypeLam(new)
            }
            Kind::TypeApp(b) => Kind::TypeApp(self.ty(b)),
            other => other.clone(),
        };
        Explicit::new(depth, kind, t.children().iter().map(|child| self.term(child)))
    }

    fn ty(&self, ty: &Type) -> Type {
        let replaced =
            ty.free_variables().into_iter().filter_map(|it| self.types.get_key_value(&it));
        replaced.fold(ty.clone(), |ty, (alpha, b)| ty.substitute(*alpha, b))
    }
}
