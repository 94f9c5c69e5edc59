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
            (Kind::TypeLam(_) | Kind::TypeApp(_), _) => (0, path),
            (_, [position, rest @ ..]) => (usize::from(*position), rest),
            (_, []) => return self.contract(reduction),
        };
        let reduct = self.children()[position].reduce_at(rest, reduction);
        if reduction == Reduction::DeltaBar(Part::Condition) {
            return reduct;
        }
        self.map(|k, child| if k == position { &reduct } else { child }.clone())
    }

    fn contract(&self, reduction: Reduction) -> Self {
        let children = self.children();
        if let Reduction::DeltaBar(part) = reduction {
            return children[part as usize].clone();
        }
        let operator = children[0].exposed();
        match operator.kind() {
            Kind::Lam(x) => operator.children()[0].substitute(x.var, &children[1]),
            Kind::Bool(value) => children[if *value { 1 } else { 2 }].clone(),
            _ => unreachable!("the pure term has a redex here"),
        }
    }

    /// The same term with no constant and no (Λα. t) [B] at its root.
    fn exposed(&self) -> Self {
        match self.kind() {
            Kind::TypeApp(_) => match self.map(|_, t| t.exposed()).instantiated() {
                Ok(instance) => instance.exposed(),
                Err(stuck) => stuck,
            },
            _ => self.unfold().map_or_else(|| self.clone(), |body| body.exposed()),
        }
    }

    /// t[B/α] if this is (Λα. t) [B], and otherwise the term itself.
    fn instantiated(self) -> Result<Self, Self> {
        if let (Kind::TypeApp(b), [function]) = (self.kind(), self.children())
            && let Kind::TypeLam(alpha) = function.kind()
        {
            return Ok(function.children()[0].copy(0, Some((*alpha, b.clone()))));
        }
        Err(self)
    }

    /// The term without any (Λα. t) [B]. Its derivation is ∀§-normal, as rebuilding leaves no
    /// other detour.
    pub fn without_detours(&self) -> Self {
        self.map(|_, child| child.without_detours()).instantiated().unwrap_or_else(|same| same)
    }

    fn substitute(&self, x: Var, u: &Self) -> Self {
        match self.kind() {
            Kind::Var(y) if *y == x => u.copy(0, None),
            _ => self.map(|_, child| child.substitute(x, u)),
        }
    }

    /// A copy with new binders, `deeper` levels up, and with a type for a type variable.
    pub(super) fn copy(&self, deeper: u32, instance: Option<(TypeVar, Type)>) -> Self {
        let types = instance.into_iter().collect();
        Copier { deeper, variables: FxHashMap::default(), types }.copy(self)
    }
}

struct Copier {
    deeper: u32,
    variables: FxHashMap<Var, Var>,
    types: FxHashMap<TypeVar, Type>,
}

impl Copier {
    fn copy(&mut self, t: &Explicit) -> Explicit {
        let depth = t.depth() + self.deeper;
        let kind = match t.kind() {
            Kind::Var(x) => Kind::Var(*self.variables.get(x).unwrap_or(x)),
            Kind::Lam(x) => {
                let var = Var::fresh(x.var.hint());
                self.variables.insert(x.var, var);
                Kind::Lam(Declaration { var, zone: x.zone, ty: self.ty(&x.ty), depth })
            }
            Kind::TypeLam(alpha) => {
                let new = TypeVar::fresh(alpha.name());
                self.types.insert(*alpha, Type::var(new));
                Kind::TypeLam(new)
            }
            Kind::TypeApp(b) => Kind::TypeApp(self.ty(b)),
            other => other.clone(),
        };
        Explicit::new(depth, kind, t.children().iter().map(|child| self.copy(child)))
    }

    fn ty(&self, ty: &Type) -> Type {
        let replaced =
            ty.free_variables().into_iter().filter_map(|it| self.types.get_key_value(&it));
        replaced.fold(ty.clone(), |ty, (alpha, b)| ty.substitute(*alpha, b))
    }
}
