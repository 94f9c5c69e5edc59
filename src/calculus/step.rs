//! Whether one term is a reduct of another, and if not, which reduct comes nearest.

use std::mem::discriminant;

use super::Term;
use super::reduction::Reduction;
use crate::base::guard;

impl Term {
    /// A rule by which this pure term gives that of `next` in one step: β or δ, if either does.
    pub fn step_to(&self, next: &Term) -> Option<Reduction> {
        let mut redexes = self.all_redexes();
        redexes.find(|redex| self.reduce(redex).has_pure_term_of(next)).map(|it| it.reduction)
    }

    /// The reduct that differs least from `wanted`, and its rule.
    pub fn nearest_reduct(&self, wanted: &Term) -> Option<(Reduction, Term)> {
        let reducts = self.all_redexes().map(|redex| (redex.reduction, self.reduce(&redex)));
        // δ̄ drops parts of a term, so its reducts are near to anything small. It is seldom meant.
        reducts
            .min_by_key(|(rule, it)| (matches!(rule, Reduction::DeltaBar(_)), it.distance(wanted)))
    }

    /// The size of the parts in which two pure terms differ.
    fn distance(&self, other: &Term) -> u64 {
        guard::tick();
        let (t, u) = (self.unfolded(), other.unfolded());
        let parts = t.kind().children().zip(u.kind().children());
        match discriminant(t.kind()) == discriminant(u.kind()) && t.size_hint() > 1 {
            true => parts.map(|(t, u)| t.distance(u)).sum(),
            false if t == u => 0,
            false => t.size_hint().max(u.size_hint()).into(),
        }
    }
}
