//! Places the boxes of a graph in layers, and leads its edges between them.
//!
//! The method is Sugiyama's: [`layers`], then [`order`], then [`place`], then [`route`]. Layers of
//! boxes alternate with layers of labels, and an edge has a vertex of its own in every layer that
//! it crosses. It moves sideways only between layers, so it meets no box and no other label.

mod layers;
mod order;
mod place;
mod route;
#[cfg(test)]
mod tests;

pub use layers::overlong;
pub use route::ARROW;

use super::scene::{Point, Rect, Segment};

/// The room that a box or a label needs.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

/// A node to be placed.
pub struct Item {
    pub size: Size,
    /// Room to keep free at its right.
    pub margin: f64,
}

/// An edge between two different nodes.
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Size,
}

pub struct Route {
    /// From the upper box to the lower, whichever way the edge points.
    pub segments: Vec<Segment>,
    pub label: Rect,
    /// The head of the arrow goes from where the line stops to where it touches the target.
    pub neck: Point,
    pub tip: Point,
}

pub struct Layout {
    pub size: Size,
    pub boxes: Vec<Rect>,
    pub routes: Vec<Route>,
}

pub fn layout(items: &[Item], links: &[Link]) -> Layout {
    let mut graph = layers::Graph::new(items, links);
    order::untangle(&mut graph);
    let middles = place::middles(&graph);
    route::finish(&graph, &middles)
}
