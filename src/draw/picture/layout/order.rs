//! Orders each layer so that few edges cross.

use super::layers::{Graph, Vertex};
use crate::base::guard;

const SWEEPS: usize = 24;

/// Sweeps down and up by turns, and keeps the best order met.
pub fn untangle(graph: &mut Graph) {
    let mut order = Order::new(&graph.vertices, graph.layers.clone());
    let mut fewest = order.crossings();
    for sweep in 0..SWEEPS {
        if fewest == 0 {
            return;
        }
        order.sweep(sweep % 2 == 0);
        // Exchanges that gain nothing still lead out of a local minimum.
        order.exchange_neighbours(sweep % 4 >= 2);
        order.exchange_neighbours(false);
        let crossings = order.crossings();
        if crossings < fewest {
            fewest = crossings;
            graph.layers.clone_from(&order.layers);
        }
    }
}

struct Order<'a> {
    vertices: &'a [Vertex],
    layers: Vec<Vec<usize>>,
    /// Of each vertex, in its layer.
    position: Vec<usize>,
}

impl<'a> Order<'a> {
    fn new(vertices: &'a [Vertex], layers: Vec<Vec<usize>>) -> Order<'a> {
        let mut order = Order { vertices, layers, position: vec![0; vertices.len()] };
        (0..order.layers.len()).for_each(|layer| order.renumber(layer));
        order
    }

    fn renumber(&mut self, layer: usize) {
        for (position, &id) in self.layers[layer].iter().enumerate() {
            self.position[id] = position;
        }
    }

    /// Sorts each layer by the mean position of its neighbours in the layer before.
    fn sweep(&mut self, downwards: bool) {
        let count = self.layers.len();
        for layer in (0..count).map(|step| if downwards { step } else { count - 1 - step }) {
            let mut movable = Vec::new();
            for &id in &self.layers[layer] {
                guard::tick();
                let vertex = &self.vertices[id];
                let neighbours = if downwards { &vertex.above } else { &vertex.below };
                if !neighbours.is_empty() {
                    let sum: usize = neighbours.iter().map(|&it| self.position[it]).sum();
                    movable.push((sum as f64 / neighbours.len() as f64, id));
                }
            }
            // A vertex without such neighbours keeps its slot.
            let slots: Vec<_> = movable.iter().map(|&(_, id)| self.position[id]).collect();
            movable.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (slot, (_, id)) in slots.into_iter().zip(movable) {
                self.layers[layer][slot] = id;
            }
            self.renumber(layer);
        }
    }

    fn exchange_neighbours(&mut self, on_ties: bool) {
        for layer in 0..self.layers.len() {
            for slot in 1..self.layers[layer].len() {
                let (left, right) = (self.layers[layer][slot - 1], self.layers[layer][slot]);
                let (now, then) = (self.between(left, right), self.between(right, left));
                if then < now || (on_ties && then == now && now > 0) {
                    self.layers[layer].swap(slot - 1, slot);
                    self.position.swap(left, right);
                }
            }
        }
    }

    /// The crossings between the edges of two vertices, if they stand in this order.
    fn between(&self, left: usize, right: usize) -> usize {
        guard::tick();
        let count = |ours: &[usize], theirs: &[usize]| -> usize {
            let before = |&a: &usize| {
                theirs.iter().filter(|&&b| self.position[b] < self.position[a]).count()
            };
            ours.iter().map(before).sum()
        };
        let (left, right) = (&self.vertices[left], &self.vertices[right]);
        count(&left.above, &right.above) + count(&left.below, &right.below)
    }

    fn crossings(&self) -> usize {
        let mut total = 0;
        for layer in &self.layers {
            // The lower ends of the edges to the left, sorted. Most are inserted near the end.
            let mut ends: Vec<usize> = Vec::new();
            for &id in layer {
                guard::tick();
                let mut own: Vec<_> =
                    self.vertices[id].below.iter().map(|&it| self.position[it]).collect();
                own.sort_unstable();
                for end in own {
                    let slot = ends.partition_point(|&other| other <= end);
                    total += ends.len() - slot;
                    ends.insert(slot, end);
                }
            }
        }
        total
    }
}
