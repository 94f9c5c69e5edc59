//! From what inference reads to the term of the calculus.

use rustc_hash::FxHashMap;

use super::{Binder, Expr, ExprKind, Hypothesis, Judgement, Pin};
use crate::calculus::{self, Arrow, Constant, Mark, Term, TermKind, Var};

impl Expr {
    /// With the marks that were written. A hole is a free variable.
    pub fn erase(&self) -> Term {
        Eraser::default().erase(self, 0)
    }
}

impl Judgement {
    /// Its term, with a λ for each variable of its context.
    pub fn closed(&self) -> Term {
        let bound = |body, x: &Hypothesis| Expr::lam(Binder::new(x.span, x.var), body);
        self.context.iter().rfold(self.term.clone(), bound).erase()
    }
}

#[derive(Default)]
struct Eraser {
    /// For each variable in scope, the number of λ around its binder.
    binders: FxHashMap<Var, u32>,
}

impl Eraser {
    /// A name or an `if` has no mark, and takes `depth` from the marks around it.
    fn erase(&mut self, t: &Expr, depth: u32) -> Term {
        let binders = self.binders.len() as u32;
        Term::new(match t.kind() {
            ExprKind::Var(x) => match self.binders.get(x) {
                Some(outside) => TermKind::Bound(binders - 1 - outside),
                None => TermKind::Free(*x),
            },
            ExprKind::Hole(hole) => TermKind::Free(Var::named(hole.name)),
            ExprKind::Global(it) => TermKind::Const(Constant::Def(it.definition().clone()), depth),
            ExprKind::Literal(literal) => TermKind::Const(literal.clone(), depth),
            ExprKind::Bool(value) => TermKind::Bool(*value),
            ExprKind::Lam(binder, body) => {
                let Pin { depth: own, arrow, .. } = binder.pin;
                self.binders.insert(binder.var, binders);
                let body = self.erase(body, own.unwrap_or(depth));
                self.binders.remove(&binder.var);
                let mark = own.zip(arrow).map(|(depth, arrow)| Mark { depth, arrow });
                TermKind::Lam(calculus::Binder { hint: binder.var.hint(), mark }, body)
            }
            ExprKind::App(t, u, pin) => {
                let arrow = pin.arrow.unwrap_or(Arrow::Linear);
                TermKind::App(self.erase(t, depth), self.erase(u, depth + arrow.depth()), arrow)
            }
            ExprKind::If(parts) => {
                TermKind::If(parts.each_ref().map(|part| self.erase(part, depth)), depth)
            }
            ExprKind::Annotated(t, _) | ExprKind::TypeLam(_, t) | ExprKind::TypeApp(t, _) => {
                return self.erase(t, depth);
            }
        })
    }
}
