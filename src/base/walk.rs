//! The walk through a tree that needs no recursion.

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
