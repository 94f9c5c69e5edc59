//! Typing contexts `Γ; Δ`.

use super::RuleError;
use crate::base::guard;
use crate::base::persistent::SmallMap;
use crate::calculus::{Arrow, Type, TypeVar, Var};

/// What a context says of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assumption {
    /// The arrow that would discharge it: ⇒ in Γ, and ⊸ in Δ.
    pub zone: Arrow,
    pub ty: Type,
}

/// Γ and Δ in one map, so that no variable can be in both.
#[derive(Clone, Debug, Default)]
pub struct Context {
    assumptions: SmallMap<Var, Assumption>,
    /// How many of the types have each [`Type::youngest`]. It spares (∀ i) a search.
    youngest: SmallMap<u64, usize>,
}

impl Context {
    pub fn len(&self) -> usize {
        self.assumptions.size()
    }

    pub fn is_empty(&self) -> bool {
        self.assumptions.is_empty()
    }

    pub fn get(&self, x: Var) -> Option<&Assumption> {
        self.assumptions.get(&x)
    }

    /// Oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (Var, &Assumption)> {
        self.assumptions.iter().map(|(x, assumption)| (*x, assumption))
    }

    /// Adds a variable that is not here yet.
    pub fn declare(&mut self, x: Var, zone: Arrow, ty: Type) -> Result<(), RuleError> {
        guard::tick();
        if self.get(x).is_some() {
            return Err(RuleError::Shared(x));
        }
        if ty.loose() > 0 {
            return Err(RuleError::IllFormed);
        }
        if ty.youngest() > 0 {
            let count = self.youngest.get(&ty.youngest()).map_or(1, |count| count + 1);
            self.youngest.insert_mut(ty.youngest(), count);
        }
        self.assumptions.insert_mut(x, Assumption { zone, ty });
        Ok(())
    }

    /// Takes x out of the given zone, and gives its type.
    pub(super) fn discharge(&mut self, x: Var, zone: Arrow) -> Result<Type, RuleError> {
        let found = self.get(x).filter(|assumption| assumption.zone == zone);
        let ty = found.ok_or(RuleError::NotInZone(x, zone))?.ty.clone();
        self.assumptions.remove_mut(&x);
        match self.youngest.get(&ty.youngest()) {
            Some(1) => drop(self.youngest.remove_mut(&ty.youngest())),
            Some(count) => self.youngest.insert_mut(ty.youngest(), count - 1),
            None => {}
        }
        Ok(ty)
    }

    /// The union, and the variables that are in both, on which the two must agree.
    pub(super) fn union(&self, other: &Self) -> Result<(Self, Vec<Var>), RuleError> {
        // Adding the smaller to the larger keeps a whole derivation near linear.
        let (large, small) = if self.len() < other.len() { (other, self) } else { (self, other) };
        let (mut union, mut shared) = (large.clone(), Vec::new());
        for (x, assumption) in small.iter() {
            match large.get(x) {
                None => union.declare(x, assumption.zone, assumption.ty.clone())?,
                Some(same) if same == assumption => shared.push(x),
                Some(_) => return Err(RuleError::Disagree(x)),
            }
        }
        Ok((union, shared))
    }

    /// `Γ₁, Γ₂; Δ₁, Δ₂`, where the comma asks for different variables.
    pub(super) fn join(&self, other: &Self) -> Result<Self, RuleError> {
        let (union, shared) = self.union(other)?;
        shared.first().map_or(Ok(union), |&x| Err(RuleError::Shared(x)))
    }

    /// A variable whose type mentions α.
    pub(super) fn mentioning(&self, alpha: TypeVar) -> Option<Var> {
        self.youngest.last().filter(|&(&youngest, _)| youngest >= alpha.birth())?;
        self.iter().find(|(_, assumption)| assumption.ty.mentions(alpha)).map(|(x, _)| x)
    }

    /// A variable on which the two contexts differ.
    pub fn difference(&self, other: &Self) -> Option<Var> {
        if self.assumptions.ptr_eq(&other.assumptions) {
            return None;
        }
        self.iter().chain(other.iter()).map(|(x, _)| x).find(|&x| self.get(x) != other.get(x))
    }
}
