//! Where the uses of a variable are.

use rustc_hash::FxHashSet;

use crate::calculus::Var;
use crate::expr::{Expr, ExprKind};
use crate::syntax::sugar::notation;

/// no(x, t)
pub fn no(x: Var, t: &Expr) -> usize {
    let counts = t.kind().children().map(|child| no(x, child));
    match t.kind() {
        ExprKind::Var(y) => usize::from(x == *y),
        ExprKind::If(_) => counts.max().unwrap_or(0),
        _ => counts.sum(),
    }
}

pub fn bound_in(t: &Expr) -> FxHashSet<Var> {
    t.nodes().filter_map(|node| Some(node.as_lam()?.0.var)).collect()
}

/// The occurrences of its free variables, from left to right.
pub fn free_in(t: &Expr) -> Vec<&Expr> {
    let bound = bound_in(t);
    t.nodes().filter(|node| node.as_var().is_some_and(|x| !bound.contains(&x))).collect()
}

/// Whether the uses of x add up at this node: an application, a pair or a list that has it in two
/// of its parts.
pub fn meet_at(x: Var, t: &Expr) -> bool {
    let (head, arguments) = t.spine();
    let parts = match t.kind() {
        ExprKind::App(..) | ExprKind::TypeApp(..) => Some([vec![head], arguments].concat()),
        ExprKind::Annotated(inner, _) => notation::list(inner),
        _ => notation::pair(t).map(Vec::from),
    };
    parts.into_iter().flatten().filter(|part| part.uses(x).next().is_some()).nth(1).is_some()
}
