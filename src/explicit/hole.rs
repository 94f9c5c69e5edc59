//! The hole `?x`, the one node beside those of System F that inference emits.

use super::{Explicit, Extension, Rebuilder};
use crate::base::Name;
use crate::calculus::{Term, Type, Var};
use crate::kernel::{Context, Derivation, RuleError, rules};

/// A subterm that is missing. It uses no variable, and its derivation is an open goal.
#[derive(Clone, Debug)]
pub struct Hole {
    /// Holes are numbered from 0, left to right.
    pub number: usize,
    pub name: Name,
    pub ty: Type,
}

impl Hole {
    /// A plain term shows a hole as a free variable.
    pub fn term(&self) -> Term {
        Term::free(Var::named(self.name))
    }
}

impl Extension for Hole {
    fn is_open(&self) -> bool {
        true
    }

    fn derive(&self, _: &[Explicit], _: &mut Rebuilder<Self>) -> Result<Derivation, RuleError> {
        Ok(rules::open(self.number, Context::default(), self.term(), self.ty.clone()))
    }

    fn erase(&self, _: &[Explicit]) -> Term {
        self.term()
    }
}
