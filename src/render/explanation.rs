//! What `:explain` shows: a term over its boxes, and a table of its subterms.

use std::collections::BTreeSet;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::page::Page;
use super::phrases::{dim, remark};
use super::snippet::printable;
use crate::print::{Style, Text};
use crate::session::reply::{Explanation, Node};

/// Subterms that are nested more deeply than this are indented no further.
const MOST_INDENTS: usize = 8;

/// One character of the term, and its depth.
type Cell = (char, u32);

impl Page {
    pub(super) fn explanation(&mut self, explanation: &Explanation) {
        let Explanation { ty, depth, nodes, text, depths, conflict, .. } = explanation;
        if let (Some(ty), Some(depth)) = (ty, depth) {
            self.boxes(text, depths);
            self.subterms(text, nodes, "type");
            let ty = self.long(ty);
            let is_shown = nodes.iter().any(|it| it.depth == Some(*depth));
            let why = if is_shown { "" } else { ", inside its encodings" };
            self.line(dim("in all: ") + ty.grouped(2) + remark(format!("depth {depth}{why}")));
        }
        if let Some(conflict) = conflict {
            self.subterms(text, nodes, "type in System F");
            if depths.iter().any(|&depth| depth > 0) {
                self.aside("the boxes, but for the conflict:");
                self.boxes(text, depths);
            }
            self.headed(Text::styled(Style::Bad, "no type"), conflict);
        }
    }

    /// The term, with a bar under each stretch that is in a box. Deeper boxes come lower.
    fn boxes(&mut self, text: &str, depths: &[u32]) {
        let margin = match depths.iter().copied().max() {
            None | Some(0) => 0,
            Some(deepest) => label(deepest.saturating_sub(2), deepest).len() + 2,
        };
        let cells = self.cells(text, depths);
        let width = self.options.width.saturating_sub(margin).max(20);
        let rows: Vec<_> =
            cells.split(|it| it.0 == '\n').flat_map(|it| wrapped(it, width)).collect();
        self.each(&rows, |page, rows| {
            for row in rows {
                let runs = row.chunk_by(|a, b| a.1 == b.1).map(|run| {
                    let text: String = run.iter().map(|it| it.0).collect();
                    Text::styled(Style::Depth(run[0].1), printable(&text))
                });
                page.unbroken(Text::from(" ".repeat(margin)) + Text::join(runs, ""));
                let inked = row.iter().filter(|it| !is_filler(it.0));
                let mut outside = 0;
                for depth in inked.map(|it| it.1).filter(|&it| it > 0).collect::<BTreeSet<_>>() {
                    let bars = Text::styled(Style::Depth(depth), page.bars(row, depth));
                    page.unbroken(dim(format!("{:margin$}", label(outside, depth))) + bars);
                    outside = depth;
                }
            }
        });
    }

    /// The characters in the spelling that is wanted.
    fn cells(&self, text: &str, depths: &[u32]) -> Vec<Cell> {
        let (mut cells, mut start) = (Vec::new(), 0);
        for run in depths.chunk_by(|a, b| a == b) {
            cells
                .extend(self.respell(&text[start..start + run.len()]).chars().map(|c| (c, run[0])));
            start += run.len();
        }
        cells
    }

    /// The line that marks what is at `depth` or deeper.
    fn bars(&self, row: &[Cell], depth: u32) -> String {
        let [left, middle, right, alone] =
            if self.options.ascii { ["\\", "_", "/", "^"] } else { ["╰", "─", "╯", "┴"] };
        let mut line = String::new();
        for run in row.chunk_by(|a, b| (a.1 >= depth) == (b.1 >= depth)) {
            let blank = |cell: &&Cell| cell.0.is_whitespace() || cell.1 < depth;
            let is_rest = run.iter().all(|cell| is_filler(cell.0));
            let before = if is_rest { run.len() } else { run.iter().take_while(blank).count() };
            let end = run.len() - run[before..].iter().rev().take_while(blank).count();
            line += &" ".repeat(columns(&run[..before]));
            line += &match columns(&run[before..end]) {
                0 => String::new(),
                1 => alone.to_owned(),
                length => format!("{left}{}{right}", middle.repeat(length - 2)),
            };
            line += &" ".repeat(columns(&run[end..]));
        }
        line.trim_end().to_owned()
    }

    fn subterms(&mut self, text: &str, nodes: &[Node], heading: &str) {
        let characters: Vec<_> = text.chars().collect();
        let most = (self.options.width * 2 / 5).max(2 * MOST_INDENTS + 8);
        self.each(nodes, |page, nodes| {
            let mut ends = Vec::new();
            let indented = |node: &Node| {
                while ends.pop_if(|end| *end <= node.place.start).is_some() {}
                let indent = "  ".repeat(ends.len().min(MOST_INDENTS));
                ends.push(node.place.end);
                let subterm = shortened(&characters[node.place.clone()], most - indent.len());
                indent + &page.respell(&subterm)
            };
            let subterms: Vec<_> = nodes.iter().map(indented).collect();
            let column = subterms.iter().map(|it| it.width()).fold("subterm".len(), usize::max);
            let padded = |text: &str| format!("{text}{}", " ".repeat(column + 2 - text.width()));
            let depths = if nodes.iter().any(|it| it.depth.is_some()) { "depth  " } else { "" };
            page.aside(format!("{depths}{}{heading}", padded("subterm")));
            for (node, subterm) in nodes.iter().zip(subterms) {
                let depth =
                    node.depth.map(|it| Text::styled(Style::Depth(it), format!("{it:>5}  ")));
                let ty = node.ty.as_ref().map_or(dim("none found"), |ty| page.long(ty));
                let instance =
                    node.instance.as_ref().map(|it| dim(Text::from(", used at ") + page.long(it)));
                page.hanging(
                    depths.len() + column + 4,
                    depth.unwrap_or_default()
                        + padded(&subterm)
                        + ty
                        + instance.unwrap_or_default(),
                );
            }
        });
    }
}

/// For the boxes that lead from the depth `outside` to `depth`, and have the same extent.
fn label(outside: u32, depth: u32) -> String {
    if depth == outside + 1 {
        format!("depth {depth}")
    } else {
        format!("depth {}-{depth}", outside + 1)
    }
}

/// A bar under these alone would look like one more box.
fn is_filler(c: char) -> bool {
    c.is_whitespace() || "()[]".contains(c)
}

fn columns(cells: &[Cell]) -> usize {
    cells.iter().map(|it| if it.0.is_whitespace() { 1 } else { it.0.width().unwrap_or(1) }).sum()
}

/// A line in rows of at most `width` columns, cut after a space where there is one.
fn wrapped(mut line: &[Cell], width: usize) -> Vec<&[Cell]> {
    let mut rows = Vec::new();
    while !line.is_empty() {
        let mut taken = 0;
        let fits = line.iter().take_while(|&&cell| {
            taken += columns(&[cell]);
            taken <= width
        });
        let most = fits.count();
        let space = line[..most].iter().rposition(|it| it.0 == ' ').filter(|_| most < line.len());
        let (row, rest) = line.split_at(space.map_or(most, |at| at + 1));
        rows.push(row);
        line = rest;
    }
    rows
}

/// On one line, with `…` in place of its middle if it has more than `most` characters.
fn shortened(text: &[char], most: usize) -> String {
    let flat = |part: &[char]| {
        let part: String = part.iter().collect();
        printable(&part).split_whitespace().collect::<Vec<_>>().join(" ")
    };
    if text.len() <= most {
        return flat(text);
    }
    let end = most / 3;
    format!("{} … {}", flat(&text[..most - end - 3]), flat(&text[text.len() - end..]))
}
