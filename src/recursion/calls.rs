//! Which functions of a `fun` lead to which.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::base::walk::reachable;
use crate::program::Function;

/// Each function, followed by the others that it leads to and that lead back to it. It comes after
/// all else that it leads to.
pub fn in_order(functions: &[Function]) -> Vec<Vec<&Function>> {
    let reached = reached(functions);
    let mut order: Vec<_> = (0..functions.len()).collect();
    order.sort_by_key(|&it| reached[it].len());
    let with_its_partners = |own: usize| {
        let others = reached[own].iter().filter(|&&it| it != own && reached[it].contains(&own));
        [&own].into_iter().chain(others).map(|&it| &functions[it]).collect()
    };
    order.into_iter().map(with_its_partners).collect()
}

/// For each function, itself and all that its calls lead to.
fn reached(functions: &[Function]) -> Vec<BTreeSet<usize>> {
    let positions: FxHashMap<_, _> = functions.iter().map(|it| it.name).zip(0..).collect();
    let callees = |it: &Function| {
        it.program.nodes().filter_map(|it| positions.get(&it.as_var()?).copied()).collect()
    };
    let callees: Vec<Vec<usize>> = functions.iter().map(callees).collect();
    (0..functions.len()).map(|start| reachable(start, |it| callees[it].iter().copied())).collect()
}
