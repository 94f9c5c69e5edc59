//! α-equivalence of the pure terms that two terms stand for.

use crate::base::{Limit, guard};
use crate::calculus::{Constant, Term, TermKind};

/// Whether the marks of stratified terms count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marks {
    Ignored,
    Compared,
}

/// Unfolds a constant only where it meets something else of its own size.
pub fn is_same_term(t: &Term, u: &Term, marks: Marks) -> bool {
    Comparison { marks, visited: 0 }.same(t, u)
}

struct Comparison {
    marks: Marks,
    /// Names can stand for terms of exponential size, so the limit on nodes applies.
    visited: u64,
}

impl Comparison {
    fn same(&mut self, t: &Term, u: &Term) -> bool {
        use TermKind::*;
        guard::tick();
        self.visited += 1;
        guard::within(Limit::Nodes, self.visited);
        if t.size_hint() != u.size_hint() {
            return false;
        }
        match (t.kind(), u.kind()) {
            (Const(c, i), Const(d, j)) if c == d => self.same_mark(i, j),
            (Const(name @ Constant::Def(_), depth), _) => self.same(&name.body().deeper(*depth), u),
            (_, Const(name @ Constant::Def(_), depth)) => self.same(t, &name.body().deeper(*depth)),
            // No two literals stand for one term.
            (Const(..), Const(..)) => false,
            (Const(..), _) | (_, Const(..)) => self.same(&t.unfolded(), &u.unfolded()),
            (Lam(x, t), Lam(y, u)) => self.same_mark(x.mark, y.mark) && self.same(t, u),
            (App(f, t, k), App(g, u, l)) => {
                self.same_mark(k, l) && self.same(f, g) && self.same(t, u)
            }
            (If(ts, _), If(us, _)) => ts.iter().zip(us).all(|(t, u)| self.same(t, u)),
            _ => t == u,
        }
    }

    fn same_mark<T: PartialEq>(&self, a: T, b: T) -> bool {
        self.marks == Marks::Ignored || a == b
    }
}
