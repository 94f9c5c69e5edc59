//! Difference constraints on levels, solved as longest paths.

use std::collections::VecDeque;
use std::ops::Add;

use crate::base::guard;
use crate::infer::limits::roomy;

/// The index of a [`Reason`](crate::infer::error::Reason).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Because(pub u32);

impl Because {
    pub const STRUCTURE: Because = Because(0);
}

/// An unknown natural number plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    pub unknown: u32,
    pub constant: i64,
}

impl Level {
    /// Unknown 0 is the number zero.
    pub fn exactly(level: u32) -> Self {
        Self { unknown: 0, constant: level.into() }
    }

    pub fn of(unknown: u32) -> Self {
        Self { unknown, constant: 0 }
    }

    /// Its value, if that is the same in every solution.
    pub fn known(self) -> Option<i64> {
        self.above(Self::exactly(0))
    }

    /// How far above `other` this is, if that is the same in every solution.
    pub fn above(self, other: Level) -> Option<i64> {
        (self.unknown == other.unknown).then(|| self.constant - other.constant)
    }
}

impl<N: Into<i64>> Add<N> for Level {
    type Output = Level;

    fn add(self, n: N) -> Level {
        Level { constant: self.constant + n.into(), ..self }
    }
}

/// `to ≥ from + weight`
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub weight: i64,
    why: Because,
}

/// `total = base + offset`, which is no difference constraint while the offset is unknown.
#[derive(Clone, Copy)]
pub struct Sum {
    pub total: Level,
    pub base: Level,
    pub offset: Level,
}

pub struct Graph {
    edges: Vec<Edge>,
    values: Vec<i64>,
    /// [`Graph::raise`] takes no unknown above the highest of them, and treats these as unknowns.
    counted: Vec<Level>,
    /// [`Graph::solve`] ignores these. [`super::offsets`] turns them into edges.
    pub sums: Vec<Sum>,
}

impl Default for Graph {
    fn default() -> Self {
        let mut values = roomy();
        values.push(0);
        Self { edges: roomy(), values, counted: Vec::new(), sums: Vec::new() }
    }
}

impl Graph {
    pub fn fresh(&mut self) -> Level {
        self.values.push(0);
        Level::of(self.values.len() as u32 - 1)
    }

    /// Does for a fresh unknown that is equal to `level`, and that nothing else would mention.
    pub fn count(&mut self, level: Level) {
        if level.constant > 0 && self.counted.last() != Some(&level) {
            self.counted.push(level);
        }
    }

    pub fn at_least(&mut self, high: Level, low: Level, why: Because) {
        let edge =
            Edge { from: low.unknown, to: high.unknown, weight: low.constant - high.constant, why };
        // Two written types give the same pair of edges at each of their nodes.
        let is_repeated = self.edges.iter().rev().take(2).any(|&last| last == edge);
        if !is_repeated && high.above(low).is_none_or(|gap| gap < 0) {
            self.edges.push(edge);
        }
    }

    pub fn equal(&mut self, a: Level, b: Level, why: Because) {
        self.at_least(a, b, why);
        self.at_least(b, a, why);
    }

    /// `base + offset`
    pub fn sum(&mut self, base: Level, offset: Level) -> Level {
        if let Some(known) = offset.known() {
            return base + known;
        }
        let total = self.fresh();
        self.sums.push(Sum { total, base, offset });
        total
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub fn unknowns(&self) -> usize {
        self.values.len()
    }

    pub fn value(&self, level: Level) -> i64 {
        self.values[level.unknown as usize] + level.constant
    }

    /// Finds the least solution, or else a cycle that puts a level above itself.
    pub fn solve(&mut self) -> Result<(), Vec<Because>> {
        longest_paths(&self.edges, &mut self.values)
    }

    /// Makes each pair equal in a graph that is solved, if they all can be. Says whether it had to
    /// solve again.
    pub fn equal_if_possible(&mut self, pairs: &[(Level, Level)]) -> bool {
        let edges = self.edges.len();
        pairs.iter().for_each(|&(a, b)| self.equal(a, b, Because::STRUCTURE));
        if pairs.iter().all(|&(a, b)| self.value(a) == self.value(b)) {
            return false;
        }
        let values = self.values.clone();
        if self.solve().is_err() {
            self.edges.truncate(edges);
            self.values = values;
        }
        true
    }

    /// Raises the solution as far as it goes with each level within its ceiling.
    pub fn raise(&mut self, ceilings: impl Iterator<Item = (Level, i64)>) {
        let counted = self.counted.iter().map(|&level| self.value(level));
        let highest = self.values.iter().copied().chain(counted).max().unwrap_or(0);
        let mut negated = vec![-highest; self.values.len()];
        let counted = self.counted.iter().map(|&level| (level, highest));
        for (level, ceiling) in ceilings.chain(counted).chain([(Level::exactly(0), 0)]) {
            let bound = &mut negated[level.unknown as usize];
            *bound = (level.constant - ceiling).max(*bound);
        }
        self.edges.iter_mut().for_each(|edge| std::mem::swap(&mut edge.from, &mut edge.to));
        if longest_paths(&self.edges, &mut negated).is_ok() {
            self.values = negated.into_iter().map(|value| -value).collect();
        }
        self.edges.clear();
    }
}

/// For each vertex, the indices of the edges that leave it.
pub struct Successors {
    first: Vec<u32>,
    next: Vec<u32>,
}

const NONE: u32 = u32::MAX;

impl Successors {
    pub fn new(
        vertices: u32,
        sources: impl DoubleEndedIterator<Item = u32> + ExactSizeIterator,
    ) -> Self {
        let (mut first, mut next) = (vec![NONE; vertices as usize], vec![NONE; sources.len()]);
        for (edge, source) in sources.enumerate().rev() {
            next[edge] = std::mem::replace(&mut first[source as usize], edge as u32);
        }
        Self { first, next }
    }

    pub fn of(&self, vertex: u32) -> impl Iterator<Item = usize> {
        let edge = |index: u32| (index != NONE).then_some(index as usize);
        std::iter::successors(edge(self.first[vertex as usize]), move |&at| edge(self.next[at]))
    }
}

/// Bellman–Ford with Tarjan's subtree disassembly, from vertex 0. When a vertex rises, the
/// vertices whose values came from it leave the tree until the rise reaches them. That keeps long
/// chains linear, and shows a positive cycle the moment it closes.
fn longest_paths(edges: &[Edge], values: &mut [i64]) -> Result<(), Vec<Because>> {
    let count = values.len() as u32;
    let successors = Successors::new(count, edges.iter().map(|edge| edge.from));
    let mut tree = PathTree::flat(count);
    let (mut queue, mut queued) = (VecDeque::from_iter(0..count), vec![true; values.len()]);
    while let Some(from) = queue.pop_front() {
        queued[from as usize] = false;
        if !tree.contains(from) {
            continue;
        }
        for index in successors.of(from) {
            guard::tick();
            let Edge { to, weight, .. } = edges[index];
            if values[from as usize] + weight <= values[to as usize] {
                continue;
            }
            if tree.prune(to, from) {
                return Err(tree.cycle(edges, index));
            }
            values[to as usize] = values[from as usize] + weight;
            tree.graft(to, from, index);
            if !std::mem::replace(&mut queued[to as usize], true) {
                queue.push_back(to);
            }
        }
    }
    Ok(())
}

/// The tree of longest paths, as a ring of its vertices in preorder.
struct PathTree(Vec<Vertex>);

#[derive(Clone, Copy)]
struct Vertex {
    previous: u32,
    next: u32,
    /// [`NONE`] when it is out of the tree.
    depth: u32,
    edge: Option<u32>,
}

impl PathTree {
    /// Every vertex a child of vertex 0.
    fn flat(count: u32) -> Self {
        let vertex = |v: u32| {
            let (previous, next) = ((v + count - 1) % count, (v + 1) % count);
            Vertex { previous, next, depth: v.min(1), edge: None }
        };
        Self((0..count).map(vertex).collect())
    }

    fn at(&mut self, v: u32) -> &mut Vertex {
        &mut self.0[v as usize]
    }

    fn contains(&self, v: u32) -> bool {
        self.0[v as usize].depth != NONE
    }

    /// Takes out the subtree of `top`, and says whether `wanted` was in it.
    fn prune(&mut self, top: u32, wanted: u32) -> bool {
        let Vertex { previous, depth, .. } = *self.at(top);
        let mut v = top;
        while depth != NONE && (v == top || self.at(v).depth > depth) {
            if v == wanted {
                return true;
            }
            self.at(v).depth = NONE;
            v = self.at(v).next;
            (self.at(previous).next, self.at(v).previous) = (v, previous);
        }
        false
    }

    fn graft(&mut self, v: u32, parent: u32, edge: usize) {
        let Vertex { next, depth, .. } = *self.at(parent);
        *self.at(v) = Vertex { previous: parent, next, depth: depth + 1, edge: Some(edge as u32) };
        (self.at(parent).next, self.at(next).previous) = (v, v);
    }

    /// The reasons along the cycle that this edge closes.
    fn cycle(&self, edges: &[Edge], closing: usize) -> Vec<Because> {
        let start = edges[closing].to;
        let earlier = |edge: &Edge| {
            let index = self.0[edge.from as usize].edge.filter(|_| edge.from != start)?;
            Some(edges[index as usize])
        };
        let backwards = std::iter::successors(Some(edges[closing]), earlier);
        let mut cycle: Vec<_> = backwards.map(|edge| edge.why).collect();
        cycle.reverse();
        cycle
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_given_backwards_gets_its_least_solution() {
        let mut graph = Graph::default();
        let levels: Vec<_> = (0..1000).map(|_| graph.fresh()).collect();
        levels.windows(2).for_each(|pair| graph.equal(pair[0], pair[1] + 1, Because::STRUCTURE));
        assert_eq!(graph.solve(), Ok(()));
        assert_eq!((graph.value(levels[0]), graph.value(levels[999])), (999, 0));
    }

    #[test]
    fn a_positive_cycle_is_reported_with_its_reasons() {
        let mut graph = Graph::default();
        let (a, b, c) = (graph.fresh(), graph.fresh(), graph.fresh());
        graph.at_least(b, a + 1, Because(1));
        graph.at_least(c, b, Because(2));
        graph.at_least(a, b, Because(3));
        assert_eq!(graph.solve(), Err(vec![Because(1), Because(3)]));
    }

    #[test]
    fn a_counted_level_rises_as_an_unknown_would() {
        let mut graph = Graph::default();
        let (a, b) = (graph.fresh(), graph.fresh());
        graph.count(a + 1);
        graph.raise(std::iter::empty());
        assert_eq!((graph.value(a), graph.value(b)), (0, 1));
    }

    #[test]
    fn no_level_is_below_zero() {
        let mut graph = Graph::default();
        let a = graph.fresh();
        graph.equal(a + 1, Level::exactly(0), Because(7));
        assert_eq!(graph.solve(), Err(vec![Because(7)]));
    }
}
