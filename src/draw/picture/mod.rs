//! Graphs and trees of boxes: the reduction graph, K_B's computation tree, and T(M).
//!
//! [`layout`] places boxes and edges, [`draw`] and [`plot`] turn them into a [`scene`] of plain
//! shapes, and SVG and TikZ each spell that scene.

mod chart;
mod curves;
mod dot;
mod draw;
mod layout;
mod outline;
mod plot;
mod scale;
mod scene;
mod style;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

pub use chart::Chart;
pub use curves::Curves;
pub(super) use style::INK;

use super::notation::columns::{elide, printable};

/// Bounds that keep a box within what TeX and Graphviz can read.
const LONGEST_LINE: usize = 160;
const MOST_LINES: usize = 40;

/// A directed graph, which may have cycles, loops and parallel edges.
#[derive(Clone, Debug, Default)]
pub struct Picture {
    /// Shown above it.
    pub title: String,
    /// What was left out, for the reply to tell. In each, code stands between backticks.
    pub notes: Vec<String>,
    /// The first is the root.
    pub nodes: Vec<Node>,
    /// In a tree, the children of a node are drawn in the order of their edges.
    pub edges: Vec<Edge>,
    /// What each tone means.
    pub legend: Vec<(Tone, String)>,
    /// Shown with the graph in SVG and LaTeX.
    pub plot: Option<Plot>,
}

/// A box.
#[derive(Clone, Debug)]
pub struct Node {
    /// Its text.
    pub lines: Vec<String>,
    /// Its colour and shape.
    pub tone: Tone,
    /// Whether the user is here.
    pub current: bool,
    /// The commands that a click on it runs, in a picture that is live.
    pub link: Option<String>,
}

/// The kind of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// Nothing special.
    Plain,
    /// A configuration that accepts.
    Accepting,
    /// A configuration that rejects.
    Rejecting,
    /// A normal form, or a leaf.
    Final,
    /// It stands for what was left out.
    Folded,
}

/// An arrow.
#[derive(Clone, Debug)]
pub struct Edge {
    /// An index of a node.
    pub from: usize,
    /// Likewise.
    pub to: usize,
    /// The rule, or nothing.
    pub label: String,
    /// Its line.
    pub stroke: Stroke,
}

/// The kind of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    /// One step.
    Solid,
    /// A δ step.
    Dashed,
    /// A deterministic run, folded.
    Run,
}

/// The measure along a branch.
#[derive(Clone, Debug)]
pub struct Plot {
    /// Shown above it.
    pub title: String,
    /// For each node, log₁₀ of its measure and the rule that led to it.
    pub points: Vec<(f64, String)>,
}

impl Picture {
    /// Whether it shows where the user is.
    pub fn has_current(&self) -> bool {
        self.nodes.iter().any(|node| node.current)
    }

    /// Whether its SVG is at most so many pixels wide and high.
    pub fn fits(&self, width: f64, height: f64) -> bool {
        let scene = draw::scene(self, super::svg::width);
        scene.width <= width && scene.height <= height
    }

    /// The same for the graph alone.
    pub fn graph_fits(&self, width: f64, height: f64) -> bool {
        let scene = draw::graph_alone(self, super::svg::width);
        scene.width <= width && scene.height <= height
    }

    /// A copy that every format can trust: its text is printable and its edges join nodes.
    fn checked(&self) -> Picture {
        let tidy = |text: &mut String| *text = elide(&printable(text), LONGEST_LINE, "...");
        let mut picture = self.clone();
        tidy(&mut picture.title);
        for node in &mut picture.nodes {
            if node.lines.len() > MOST_LINES {
                node.lines.splice(MOST_LINES - 1.., ["...".into()]);
            }
            node.lines.iter_mut().for_each(tidy);
        }
        picture.edges.retain(|edge| edge.from.max(edge.to) < self.nodes.len());
        picture.edges.iter_mut().for_each(|edge| tidy(&mut edge.label));
        picture.legend.iter_mut().for_each(|(_, meaning)| tidy(meaning));
        if let Some(plot) = &mut picture.plot {
            tidy(&mut plot.title);
            plot.points.iter_mut().for_each(|(_, rule)| tidy(rule));
        }
        picture
    }
}
