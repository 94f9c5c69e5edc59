//! Draws derivations and trees, from plain data, with no help from another program.
//!
//! Text arrives as the REPL prints it, and [`notation`] alone knows how to measure, escape and
//! typeset it. A [`Proof`] is cut into figures that fit a page; a [`Picture`] is laid out in
//! layers; a [`Trace`] is a table. Each format then only spells out what was placed.

mod contour;
mod latex;
mod notation;
mod picture;
mod proof;
mod svg;
#[cfg(test)]
mod testing;
mod trace;

pub use latex::Wrapping;
pub use notation::columns::wrapped;
pub use picture::{Chart, Curves, Edge, Node, Picture, Plot, Stroke, Tone};
pub use proof::{Document, Headings, Proof, Step};
pub use trace::{Row, Trace};
