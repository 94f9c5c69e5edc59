//! A picture for Graphviz, which does its own layout.

use super::style::{HERE, Line};
use super::{Picture, Tone};
use crate::base::guard;

const DEFAULTS: &str = r#"  graph [labelloc=t, fontname="Helvetica", fontsize=14, ranksep=0.3];
  node [shape=box, fontname="monospace", fontsize=11, margin="0.14,0.06", height=0.3];
  edge [fontname="monospace", fontsize=10, arrowsize=0.7];
"#;

impl Picture {
    /// The graph and its legend in the DOT language, which has no way to show the plot.
    pub fn dot(&self) -> String {
        let picture = self.checked();
        let mut out = format!("digraph {{\n  label=\"{}\";\n{DEFAULTS}", escape(&picture.title));
        if picture.edges.len() < picture.nodes.len() {
            // In a tree, the order of the children has a meaning.
            out += "  ordering=out;\n";
        }
        for (id, node) in picture.nodes.iter().enumerate() {
            guard::tick();
            let lines: Vec<_> = node.lines.iter().map(|line| escape(line)).collect();
            let look = attributes(node.tone, node.current);
            out += &format!("  n{id} [label=\"{}\", {look}];\n", lines.join("\\n"));
        }
        for edge in &picture.edges {
            guard::tick();
            let line = edge.stroke.line(picture.nodes[edge.to].tone);
            let style = if line.dashes.is_some() { ", style=dashed" } else { "" };
            let (from, to, label) = (edge.from, edge.to, escape(&edge.label));
            out += &format!("  n{from} -> n{to} [label=\" {label}\", {}{style}];\n", pen(line));
        }
        if !picture.legend.is_empty() {
            out += "  subgraph cluster_legend {\n    label=\"\"; color=\"#dde1e6\";\n";
            for (id, (tone, meaning)) in picture.legend.iter().enumerate() {
                let (meaning, look) = (escape(meaning), attributes(*tone, false));
                out += &format!(
                    "    key{id} [label=\"{meaning}\", fontname=\"Helvetica\", {look}];\n"
                );
            }
            out += "  }\n";
        }
        out + "}\n"
    }
}

/// Graphviz reads entities as well as backslashes in a quoted label.
fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn pen(line: Line) -> String {
    format!("color=\"#{:06x}\", penwidth={}", line.colour, line.weight)
}

fn attributes(tone: Tone, current: bool) -> String {
    let look = tone.look();
    let rounded = if look.radius > 0.0 { ",rounded" } else { "" };
    let dashed = if look.border.dashes.is_some() { ",dashed" } else { "" };
    let double = if look.double { ", peripheries=2" } else { "" };
    let pen = pen(if current { HERE } else { look.border });
    format!("style=\"filled{rounded}{dashed}\", fillcolor=\"#{:06x}\", {pen}{double}", look.fill)
}
