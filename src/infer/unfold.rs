//! Puts the bodies of definitions without a signature in place of their names.

use rustc_hash::FxHashMap;

use crate::base::{Limit, Span, guard};
use crate::calculus::Var;
use crate::expr::{Annotation, Binder, Expr, ExprKind};

/// Unfolding can be exponential, and it is only a second try.
const MOST_NODES: u32 = 200_000;

/// `None` if there is nothing to unfold, or too much.
pub fn unsigned_definitions(term: &Expr) -> Option<Expr> {
    let mut unfolder = Unfolder { copies: FxHashMap::default(), nodes: 0 };
    let unfold = &mut |node: &Expr| {
        Some(node.with(unfolder.copy(unfolding(node)?, node.span()).kind().clone()))
    };
    let unfolded = guard::attempt(|| term.replace(unfold))?;
    (unfolder.nodes > 0).then_some(unfolded)
}

fn unfolding(node: &Expr) -> Option<&Expr> {
    if let ExprKind::Global(global) = node.kind() { global.unfolding() } else { None }
}

struct Unfolder {
    copies: FxHashMap<Var, Var>,
    nodes: u32,
}

impl Unfolder {
    /// A copy with binders of its own, placed where the name stood.
    fn copy(&mut self, t: &Expr, span: Span) -> Expr {
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            guard::exceeded(Limit::Nodes);
        }
        // A definition's own type variables were generalised, and mean nothing here.
        let is_closed = |annotation: &Annotation| annotation.partial.youngest() == 0;
        let kind = match t.kind() {
            _ if let Some(body) = unfolding(t) => return self.copy(body, span),
            ExprKind::Annotated(inner, it) | ExprKind::TypeApp(inner, it) if !is_closed(it) => {
                return self.copy(inner, span);
            }
            ExprKind::TypeLam(_, inner) => return self.copy(inner, span),
            ExprKind::Var(x) => ExprKind::Var(self.copies[x]),
            ExprKind::Lam(binder, body) => {
                let (var, annotation) = (Var::fresh(binder.var.hint()), binder.annotation.clone());
                self.copies.insert(binder.var, var);
                let binder =
                    Binder { var, span, annotation: annotation.filter(is_closed), pin: binder.pin };
                ExprKind::Lam(Box::new(binder), self.copy(body, span))
            }
            _ => t.map(|child| self.copy(child, span)).kind().clone(),
        };
        Expr::new(span, kind)
    }
}
