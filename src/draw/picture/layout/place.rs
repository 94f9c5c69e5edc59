//! Finds the middle of each vertex from left to right, keeping the order of each layer.

use super::layers::Graph;
use crate::base::guard;
use crate::draw::contour::{Contour, Span};

/// The room kept on each side of a vertex.
const CLEARANCE: f64 = 11.0;
const ROUNDS: usize = 60;
const STRAIGHTENINGS: usize = 6;
/// How much harder a long edge pulls on itself than on a box, which straightens it.
const STIFFNESS: f64 = 6.0;

/// The leftmost room in use starts at 0.
pub fn middles(graph: &Graph) -> Vec<f64> {
    let mut middles = if graph.is_forest() { tidy(graph) } else { relaxed(graph) };
    let lefts = middles.iter().enumerate().map(|(id, x)| x + room(graph, id).left);
    let left = lefts.fold(f64::INFINITY, f64::min);
    middles.iter_mut().for_each(|x| *x -= left);
    middles
}

/// What a vertex takes of its layer, around its middle.
pub fn room(graph: &Graph, id: usize) -> Span {
    let vertex = &graph.vertices[id];
    let half = vertex.size.width / 2.0 + CLEARANCE;
    Span { left: -half, right: half + vertex.margin }
}

/// For a forest: each parent is centred over its children, and equal subtrees look alike.
fn tidy(graph: &Graph) -> Vec<f64> {
    let mut contours: Vec<Contour> = graph.vertices.iter().map(|_| Contour::default()).collect();
    // At first each is relative to its parent.
    let mut middles = vec![0.0; graph.vertices.len()];
    let mut pack = |trees: &[usize], contours: &mut [Contour]| {
        let mut packed = Contour::default();
        for &id in trees {
            middles[id] = packed.join(std::mem::take(&mut contours[id]), 0.0);
        }
        let centre = trees.last().map_or(0.0, |&last| middles[last] / 2.0);
        trees.iter().for_each(|&id| middles[id] -= centre);
        packed.shift(-centre);
        packed
    };
    for &id in graph.layers.iter().rev().flatten() {
        guard::tick();
        contours[id] = pack(&graph.vertices[id].below, &mut contours);
        contours[id].push(room(graph, id), 1);
    }
    pack(&graph.sources().collect::<Vec<_>>(), &mut contours);
    for &id in graph.layers.iter().flatten() {
        middles[id] += graph.vertices[id].above.first().map_or(0.0, |&parent| middles[parent]);
    }
    middles
}

/// For any graph: edges are springs, and one layer at a time comes to rest between its neighbours.
fn relaxed(graph: &Graph) -> Vec<f64> {
    let mut middles = vec![0.0; graph.vertices.len()];
    for _ in 0..ROUNDS {
        for layer in graph.layers.iter().chain(graph.layers.iter().rev()) {
            settle(graph, layer, &mut middles);
        }
    }
    straighten(graph, &mut middles);
    middles
}

/// Springs leave a long edge wavering. This makes upright as much of it as its neighbours allow.
fn straighten(graph: &Graph, middles: &mut [f64]) {
    let mut beside = vec![(None, None); middles.len()];
    for pair in graph.layers.iter().flat_map(|layer| layer.windows(2)) {
        (beside[pair[0]].1, beside[pair[1]].0) = (Some(pair[1]), Some(pair[0]));
    }
    let freedom = |id: usize, middles: &[f64]| {
        let taken = |other: usize| room(graph, other).moved(middles[other]);
        let (own, (left, right)) = (room(graph, id), beside[id]);
        Span {
            left: left.map_or(f64::NEG_INFINITY, |it| taken(it).right - own.left),
            right: right.map_or(f64::INFINITY, |it| taken(it).left - own.right),
        }
    };
    // Each pass frees the next edge of a bundle.
    for chain in (0..STRAIGHTENINGS).flat_map(|_| &graph.chains) {
        let mut rest = &chain.vertices[1..chain.vertices.len() - 1];
        while let Some(&first) = rest.first() {
            guard::tick();
            let (mut free, mut length) = (freedom(first, middles), 1);
            while let Some(next) = rest.get(length).map(|&id| freedom(id, middles))
                && next.left.max(free.left) <= next.right.min(free.right)
            {
                free = Span { left: next.left.max(free.left), right: next.right.min(free.right) };
                length += 1;
            }
            let run;
            (run, rest) = rest.split_at(length);
            let mean = run.iter().map(|&id| middles[id]).sum::<f64>() / length as f64;
            run.iter().for_each(|&id| middles[id] = mean.max(free.left).min(free.right));
        }
    }
}

/// Vertices that touch, and so move as one.
struct Cluster {
    count: usize,
    weight: f64,
    /// The sum of the weighted wishes for the place of the layer's left end.
    pull: f64,
}

impl Cluster {
    fn rest(&self) -> f64 {
        self.pull / self.weight
    }
}

/// The least-squares placing of one layer without overlaps, by pooling adjacent violators.
fn settle(graph: &Graph, layer: &[usize], middles: &mut [f64]) {
    let (mut clusters, mut packed, mut end) = (Vec::<Cluster>::new(), Vec::new(), 0.0);
    for &id in layer {
        guard::tick();
        let (vertex, room) = (&graph.vertices[id], room(graph, id));
        let offset = end - room.left;
        packed.push(offset);
        end += room.width();
        // A slight pull to where it is gives a place to a vertex without edges.
        let mut cluster = Cluster { count: 1, weight: 1e-6, pull: 1e-6 * (middles[id] - offset) };
        for &other in vertex.above.iter().chain(&vertex.below) {
            let weight = if id.min(other) >= graph.boxes { STIFFNESS } else { 1.0 };
            cluster.weight += weight;
            cluster.pull += weight * (middles[other] - offset);
        }
        while let Some(left) = clusters.pop_if(|left| left.rest() > cluster.rest()) {
            cluster.count += left.count;
            cluster.weight += left.weight;
            cluster.pull += left.pull;
        }
        clusters.push(cluster);
    }
    let rests =
        clusters.iter().flat_map(|cluster| std::iter::repeat_n(cluster.rest(), cluster.count));
    for ((&id, offset), rest) in layer.iter().zip(packed).zip(rests) {
        middles[id] = rest + offset;
    }
}
