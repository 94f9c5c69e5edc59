//! How the branches of a `case` share linear variables.

use std::collections::{BTreeMap, BTreeSet};

use super::{Branch, Parameter};
use crate::base::Span;
use crate::calculus::Var;
use crate::expr::{Expr, ExprKind};

/// Lets the branches share the variables that at least `least` of them use, as the parts of an `if`
/// do: each takes them as parameters, one for each use. Gives the arguments for those.
pub fn pass_in(branches: &mut [Branch], least: usize) -> Vec<Expr> {
    // For each variable: how many branches use it, its most uses in one, and a place of it.
    let mut census = BTreeMap::<Var, (usize, usize, Span)>::new();
    for branch in &*branches {
        let own = branch.fields.iter().flat_map(Parameter::variables).map(|x| x.var);
        let (mut bound, mut uses) = (own.collect::<BTreeSet<_>>(), Uses::new());
        bound.extend(branch.body.nodes().filter_map(|node| match node.kind() {
            ExprKind::Lam(x, _) => Some(x.var),
            _ => None,
        }));
        numbered(&branch.body, &mut uses, &mut |x, k, span| {
            if !bound.contains(&x) && !x.is_named() {
                let (_, most, _) = census.entry(x).or_insert((0, 0, span));
                *most = (k + 1).max(*most);
            }
            x
        });
        for x in uses.keys() {
            census.entry(*x).and_modify(|(branches, ..)| *branches += 1);
        }
    }
    census.retain(|_, (branches, ..)| *branches >= least);
    let passed =
        || census.iter().flat_map(|(&x, &(_, most, span))| (0..most).map(move |k| (x, k, span)));
    for branch in branches.iter_mut().filter(|_| !census.is_empty()) {
        let copies: BTreeMap<_, _> =
            passed().map(|(x, k, span)| ((x, k), Parameter::named(x.name(), span))).collect();
        let copy = &mut |x, k, _| copies.get(&(x, k)).map_or(x, |it| it.binder.var);
        branch.body = numbered(&branch.body, &mut Uses::new(), copy);
        branch.fields.extend(copies.into_values());
    }
    passed().map(|(x, _, span)| Expr::var(span, x)).collect()
}

/// no(x, t) for each x so far.
type Uses = BTreeMap<Var, usize>;

/// Replaces each variable by what `rename` gives, which is told how many uses came before. The
/// parts of an `if` count from the same start.
pub fn numbered(
    t: &Expr,
    uses: &mut Uses,
    rename: &mut impl FnMut(Var, usize, Span) -> Var,
) -> Expr {
    match t.kind() {
        ExprKind::Var(x) => {
            let before = uses.entry(*x).or_default();
            *before += 1;
            t.with(ExprKind::Var(rename(*x, *before - 1, t.span())))
        }
        ExprKind::If(_) => {
            let start = uses.clone();
            t.map(|part| {
                let mut own = start.clone();
                let part = numbered(part, &mut own, rename);
                for (x, count) in own {
                    uses.entry(x).and_modify(|most| *most = count.max(*most)).or_insert(count);
                }
                part
            })
        }
        _ => t.map(|child| numbered(child, uses, rename)),
    }
}
