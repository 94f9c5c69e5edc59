//! Substitution in terms. Subterms that it does not touch are shared, not copied.

use super::{Term, TermKind, Var};

impl Term {
    /// Replaces the loose indices. `replace` is given each as seen from outside this term, and
    /// the number of binders that it stands under.
    pub fn map_loose(&self, replace: &mut impl FnMut(u32, u32) -> Term) -> Term {
        fn walk(t: &Term, under: u32, replace: &mut impl FnMut(u32, u32) -> Term) -> Term {
            match t.kind() {
                _ if t.loose() <= under => t.clone(),
                TermKind::Bound(index) => replace(index - under, under),
                _ => t.map(|_, child| walk(child, under + t.binders(), replace)),
            }
        }
        walk(self, 0, replace)
    }

    /// The same term under `binders` more binders.
    pub fn lifted(&self, binders: u32) -> Term {
        if binders == 0 {
            return self.clone();
        }
        self.map_loose(&mut |index, under| Term::bound(index + under + binders))
    }

    /// t[u/x], where `self` is the body t of λx. t.
    pub fn instantiate(&self, u: &Term) -> Term {
        self.map_loose(&mut |index, under| match index {
            0 => u.lifted(under),
            _ => Term::bound(index + under - 1),
        })
    }

    /// Replaces the free variables for which `replace` gives a term. It is told how many
    /// binders each stands under.
    pub fn map_free(&self, replace: &mut impl FnMut(Var, u32) -> Option<Term>) -> Term {
        fn walk(t: &Term, under: u32, replace: &mut impl FnMut(Var, u32) -> Option<Term>) -> Term {
            match t.kind() {
                _ if !t.has_free() => t.clone(),
                TermKind::Free(var) => replace(*var, under).unwrap_or_else(|| t.clone()),
                _ => t.map(|_, child| walk(child, under + t.binders(), replace)),
            }
        }
        walk(self, 0, replace)
    }

    /// t[u/x], for a free x.
    pub fn substitute(&self, x: Var, u: &Term) -> Term {
        self.map_free(&mut |var, under| (var == x).then(|| u.lifted(under)))
    }
}
