//! Walks through a tree and through a graph that need no recursion.

use std::collections::BTreeSet;

use super::guard;

/// Every node, each before its `children`, and those in their order.
pub fn preorder<'a, T, I>(root: &'a T, children: impl Fn(&'a T) -> I) -> impl Iterator<Item = &'a T>
where
    I: DoubleEndedIterator<Item = &'a T>,
{
    let mut todo = vec![root];
    std::iter::from_fn(move || {
        guard::tick();
        let node = todo.pop()?;
        todo.extend(children(node).rev());
        Some(node)
    })
}

/// `start`, and every node that a path of `successors` leads to from there.
pub fn reachable<I>(start: usize, successors: impl Fn(usize) -> I) -> BTreeSet<usize>
where
    I: Iterator<Item = usize>,
{
    let (mut seen, mut todo) = (BTreeSet::new(), vec![start]);
    while let Some(node) = todo.pop() {
        guard::tick();
        if seen.insert(node) {
            todo.extend(successors(node));
        }
    }
    seen
}
