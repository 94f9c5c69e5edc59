//! Functions written out where they are applied.

use rustc_hash::FxHashMap;

use super::build::At;
use super::uses::{meet_at, no};
use crate::calculus::Var;
use crate::expr::{Binder, Expr, ExprKind};
use crate::infer::annotated_body;

/// Writes out each function that takes x in several arguments and has an `if` share it, as `or`
/// does. Adds their names to `functions`.
pub fn inlined(x: Var, t: &Expr, functions: &mut Vec<Expr>) -> Expr {
    if no(x, t) < 2 {
        return t.clone();
    }
    let t = t.map(|child| inlined(x, child, functions));
    match meet_at(x, &t).then(|| contracted(&t)).flatten() {
        Some(body) if no(x, &body) < no(x, &t) => {
            functions.push(t.spine().0.clone());
            body
        }
        _ => t,
    }
}

/// The body of a name, with the arguments for its parameters.
fn contracted(t: &Expr) -> Option<Expr> {
    let (head, arguments) = t.spine();
    matches!(head.kind(), ExprKind::Global(_)).then_some(())?;
    let whole = plain(&annotated_body(head)?).moved(At::start_of(t).0).refreshed();
    let (mut body, mut values) = (&whole, FxHashMap::default());
    for argument in arguments {
        let (parameter, rest) = body.as_lam()?;
        values.insert(parameter.var, argument);
        body = rest;
    }
    Some(body.replace(&mut |node| Some(values.get(&node.as_var()?)?.refreshed())))
}

/// Without what speaks of the definition's own type variables.
fn plain(t: &Expr) -> Expr {
    let t = t.bare().map(plain);
    let Some((x, body)) = t.as_lam() else { return t };
    let annotation = x.annotation.clone().filter(|it| it.partial.youngest() == 0);
    Expr::new(t.span(), ExprKind::Lam(Box::new(Binder { annotation, ..x.clone() }), body.clone()))
}
