//! What the stepper, K_B and T(M) look like as graphs.
//!
//! These graphs grow exponentially, so each can be drawn in two ways: from its root, or as a
//! close-up of the place where the user is. Either way, a note says what was left out.

mod captions;
pub mod paths;
mod reducts;
mod trees;

pub use captions::STAY;
pub use reducts::reduction_graph;
pub use trees::{computation, measures_so_far, places, transformation};

use crate::draw::Picture;

/// The part of a graph that is drawn.
#[derive(Clone, Copy)]
pub struct Frame {
    /// How many nodes there is room for.
    pub most: usize,
    /// Whether they are those around the current node, and not the first from the root.
    pub is_close_up: bool,
    /// Whether they become the lines of an outline, and not boxes.
    pub is_text: bool,
    /// Whether each has the commands that lead there from the current node.
    pub is_live: bool,
    /// The longest line in a box, if there is no room for the usual one.
    pub columns: Option<usize>,
}

/// The largest close-up that `fits`, or else that of the `least` number of nodes.
pub fn largest_close_up(
    least: usize,
    draw: impl Fn(usize) -> Picture,
    fits: impl Fn(&Picture) -> bool,
) -> Picture {
    let sizes = [30, 22, 16, 12, 9, 7, 5].into_iter().filter(|&it| it > least);
    sizes.map(&draw).find(fits).unwrap_or_else(|| draw(least))
}
