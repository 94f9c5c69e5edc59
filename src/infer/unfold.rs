//! Puts the bodies of definitions without a signature in place of their names.

use crate::base::{Limit, guard};
use crate::expr::{Annotation, Expr, ExprKind};

/// Unfolding can be exponential, and it is only a second try.
const MOST_NODES: u32 = 200_000;

/// `None` if there is nothing to unfold, or too much.
pub fn unsigned_definitions(term: &Expr) -> Option<Expr> {
    let mut nodes = 0;
    let unfold = &mut |node: &Expr| Some(node.with(unfolded(node, &mut nodes)?.kind().clone()));
    let unfolded = guard::attempt(|| term.replace(unfold))?;
    (nodes > 0).then_some(unfolded)
}

/// The body of such a name, placed where the name stood. It is counted in `nodes`.
fn unfolded(name: &Expr, nodes: &mut u32) -> Option<Expr> {
    let ExprKind::Global(global) = name.kind() else { return None };
    let body = global.unfolding()?;
    *nodes = nodes.saturating_add(body.size());
    if *nodes > MOST_NODES {
        guard::exceeded(Limit::Nodes);
    }
    // A definition's own type variables were generalised, and mean nothing here.
    let closed = |it: &Annotation| Some(it.clone()).filter(|it| it.partial.youngest() == 0);
    Some(inside(&body.copy(Some(name.span()), &closed), nodes))
}

fn inside(body: &Expr, nodes: &mut u32) -> Expr {
    body.replace(&mut |node| match node.kind() {
        ExprKind::TypeLam(_, inner) => Some(inside(inner, nodes)),
        _ => unfolded(node, nodes),
    })
}
