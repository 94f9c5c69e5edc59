//! The words that all these graphs have: in their nodes, their legends and their notes.

use crate::base::diagnostic::counted;
use crate::draw::{Picture, Tone};
use crate::print::Text;

/// The longest line in a node.
pub const WIDTH: usize = 56;

/// The link of the current node.
pub const STAY: &str = ":show";

/// What usually ends a graph that is drawn from its root.
pub const FULL: &str = "`:set picture N` makes room for more";

/// The note for a graph that was drawn from its root and did not end.
pub fn stops_early(picture: &Picture, why: &str) -> String {
    format!("the graph goes on past these {}; {why}", counted(picture.nodes.len(), "node"))
}

/// The note for a close-up, which shows this `part` of the graph.
pub fn close_up(part: &str) -> String {
    format!("this shows only {part}; `whole=yes` draws the graph from its root")
}

pub fn picture(title: String, legend: &[(Tone, &str)]) -> Picture {
    let legend = legend.iter().map(|&(tone, text)| (tone, text.to_owned())).collect();
    Picture { title, legend, ..Picture::default() }
}

pub fn line(text: Text) -> String {
    text.clipped(WIDTH).to_string()
}

/// Keeps the entries of the legend that some node needs.
pub fn finished(mut picture: Picture) -> Picture {
    picture.legend.retain(|(tone, _)| picture.nodes.iter().any(|node| node.tone == *tone));
    picture
}

/// A rule, and which of its sons is meant if it has several.
pub fn numbered(rule: &str, son: Option<usize>) -> String {
    son.map_or_else(|| format!("({rule})"), |son| format!("({rule}) {son}"))
}
