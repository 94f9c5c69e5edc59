//! Puts each node in a layer, and breaks each edge into steps from one layer to the next.

use super::{Item, Link, Size};
use crate::base::guard;

/// The room between two ends of edges on a box, and between an end and a corner.
pub const PORT_SPACING: f64 = 14.0;

/// The layers that all edges together may skip. It keeps the work and the output near linear.
const MOST_SKIPS: usize = 10_000;
const MOST_PARTED_ENDS: usize = 24;

/// A box, a label, or a point that an edge passes.
#[derive(Default)]
pub struct Vertex {
    pub layer: usize,
    pub size: Size,
    pub margin: f64,
    pub above: Vec<usize>,
    pub below: Vec<usize>,
}

/// The vertices of one edge, from the upper box to the lower.
pub struct Chain {
    pub vertices: Vec<usize>,
    /// The one that holds the label.
    pub label: usize,
    /// Whether the edge closes a cycle, and so points up.
    pub reversed: bool,
}

pub struct Graph {
    /// The first `boxes` of them are the nodes.
    pub vertices: Vec<Vertex>,
    pub boxes: usize,
    pub chains: Vec<Chain>,
    /// Each from left to right.
    pub layers: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(items: &[Item], links: &[Link]) -> Graph {
        let ends: Vec<_> = links.iter().map(|link| (link.from, link.to)).collect();
        let vertices = items.iter().zip(ranks(items.len(), &ends)).map(|(item, rank)| Vertex {
            layer: 2 * rank,
            size: item.size,
            margin: item.margin,
            ..Vertex::default()
        });
        let (chains, layers) = Default::default();
        let mut graph = Graph { vertices: vertices.collect(), boxes: items.len(), chains, layers };
        links.iter().for_each(|link| graph.add_chain(link));
        for vertex in &mut graph.vertices[..items.len()] {
            // A small box that many edges meet, as a normal form often is, grows to part their heads.
            let ends = vertex.above.len().max(vertex.below.len()).min(MOST_PARTED_ENDS);
            vertex.size.width = vertex.size.width.max((ends + 1) as f64 * PORT_SPACING);
        }
        graph.fill_layers();
        graph
    }

    fn add_chain(&mut self, link: &Link) {
        let reversed = self.vertices[link.from].layer > self.vertices[link.to].layer;
        let (upper, lower) = if reversed { (link.to, link.from) } else { (link.from, link.to) };
        let mut vertices = vec![upper];
        for layer in self.vertices[upper].layer + 1..self.vertices[lower].layer {
            guard::tick();
            vertices.push(self.vertices.len());
            self.vertices.push(Vertex { layer, ..Vertex::default() });
        }
        vertices.push(lower);
        for step in vertices.windows(2) {
            self.vertices[step[0]].below.push(step[1]);
            self.vertices[step[1]].above.push(step[0]);
        }
        // The label is by the source, where the reader chooses among the edges.
        let label = vertices[if reversed { vertices.len() - 2 } else { 1 }];
        self.vertices[label].size = link.label;
        self.chains.push(Chain { vertices, label, reversed });
    }

    /// Fills the layers depth first, which leaves a tree without crossings.
    fn fill_layers(&mut self) {
        let count = self.vertices.iter().map(|vertex| vertex.layer + 1).max().unwrap_or(0);
        self.layers = vec![Vec::new(); count];
        let mut seen = vec![false; self.vertices.len()];
        let mut stack: Vec<_> = self.sources().rev().collect();
        while let Some(id) = stack.pop() {
            if !std::mem::replace(&mut seen[id], true) {
                self.layers[self.vertices[id].layer].push(id);
                stack.extend(self.vertices[id].below.iter().rev());
            }
        }
    }

    pub fn sources(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.boxes).filter(|&id| self.vertices[id].above.is_empty())
    }

    pub fn is_forest(&self) -> bool {
        self.vertices.iter().all(|vertex| vertex.above.len() <= 1)
    }
}

/// The rank of each node: the longest path to it, once the edges that close cycles are turned.
fn ranks(count: usize, ends: &[(usize, usize)]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); count];
    ends.iter().for_each(|&(from, to)| successors[from].push(to));
    let finished = finishing_times(&successors);
    let mut downward: Vec<_> = ends
        .iter()
        .map(|&(a, b)| if finished[a] > finished[b] { (a, b) } else { (b, a) })
        .collect();
    downward.sort_by_key(|&(upper, _)| std::cmp::Reverse(finished[upper]));
    let mut ranks = vec![0; count];
    for (upper, lower) in downward.into_iter().filter(|(upper, lower)| upper != lower) {
        ranks[lower] = ranks[lower].max(ranks[upper] + 1);
    }
    ranks
}

/// When a depth-first search leaves each node. Only an edge that closes a cycle leads to a later.
fn finishing_times(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut unexplored: Vec<_> = successors.iter().map(|next| next.iter()).collect();
    let mut seen = vec![false; successors.len()];
    let (mut times, mut clock) = (vec![0; successors.len()], 0);
    for start in 0..successors.len() {
        let mut path =
            Vec::from_iter((!std::mem::replace(&mut seen[start], true)).then_some(start));
        while let Some(&node) = path.last() {
            guard::tick();
            if let Some(&next) = unexplored[node].find(|&&next| !seen[next]) {
                seen[next] = true;
                path.push(next);
            } else {
                (times[node], clock) = (clock, clock + 1);
                path.pop();
            }
        }
    }
    times
}

/// The edges that are too long to draw: the longest, once all together skip too many layers.
pub fn overlong(count: usize, ends: &[(usize, usize)]) -> Vec<usize> {
    let ranks = ranks(count, ends);
    let skips = |edge: usize| ranks[ends[edge].0].abs_diff(ranks[ends[edge].1]).saturating_sub(1);
    let mut edges: Vec<_> = (0..ends.len()).collect();
    edges.sort_by_key(|&edge| skips(edge));
    let mut total = 0;
    edges.retain(|&edge| {
        total += skips(edge);
        total > MOST_SKIPS
    });
    edges
}
