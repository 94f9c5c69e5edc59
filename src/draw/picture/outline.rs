//! A picture as an indented tree, for the terminal.

use super::{Edge, Picture, Tone};
use crate::base::guard;
use crate::draw::notation::columns::{clip, count, elide, wrapped};

struct Glyphs {
    branch: &'static str,
    last_branch: &'static str,
    trunk: &'static str,
    arrow: &'static str,
    dots: &'static str,
    accepts: &'static str,
    rejects: &'static str,
    here: &'static str,
}

const UNICODE: Glyphs = Glyphs {
    branch: "├─ ",
    last_branch: "└─ ",
    trunk: "│  ",
    arrow: "→",
    dots: "…",
    accepts: " ✓",
    rejects: " ✗",
    here: " ◀ here",
};
const ASCII: Glyphs = Glyphs {
    branch: "|- ",
    last_branch: "`- ",
    trunk: "|  ",
    arrow: "->",
    dots: "...",
    accepts: " [+]",
    rejects: " [-]",
    here: " <- here",
};
const INDENT: usize = 3;

struct Outline<'a> {
    picture: &'a Picture,
    glyphs: &'a Glyphs,
    width: usize,
    outgoing: Vec<Vec<&'a Edge>>,
    /// The ways into each node. With more than one, it gets a number to be referred to by.
    ways_in: Vec<usize>,
    /// Of each node already shown; it means something only for one with several ways in.
    numbers: Vec<Option<usize>>,
    last_number: usize,
    /// For each open level, whether more branches follow.
    levels: Vec<bool>,
    lines: Vec<String>,
}

impl Picture {
    /// What the root leads to, in at most `width` columns. An only child stands straight under
    /// its parent, and a node met again is referred to by a number.
    pub fn text(&self, width: usize, ascii: bool) -> String {
        let picture = self.checked();
        let size = picture.nodes.len();
        let mut outline = Outline {
            picture: &picture,
            glyphs: if ascii { &ASCII } else { &UNICODE },
            width,
            outgoing: vec![Vec::new(); size],
            ways_in: (0..size).map(|id| usize::from(id == 0)).collect(),
            numbers: vec![None; size],
            last_number: 0,
            levels: Vec::new(),
            lines: Vec::new(),
        };
        for edge in &picture.edges {
            outline.outgoing[edge.from].push(edge);
            outline.ways_in[edge.to] += 1;
        }
        if !picture.title.is_empty() {
            outline.lines = wrapped(&picture.title, width);
        }
        if size > 0 {
            outline.chain(0, "", None);
        }
        let clipped: Vec<_> = outline.lines.iter().map(|line| clip(line, width)).collect();
        clipped.join("\n")
    }
}

impl Outline<'_> {
    /// Shows a node, its line of only children, and the branches at the end of that line.
    fn chain(&mut self, mut id: usize, connector: &str, edge: Option<&Edge>) {
        let mut is_new = self.node(id, connector, edge);
        while is_new && let [only] = self.outgoing[id][..] {
            id = only.to;
            is_new = self.node(id, "", Some(only));
        }
        let branches = if is_new { self.outgoing[id].clone() } else { Vec::new() };
        for (index, edge) in branches.iter().enumerate() {
            let more = index + 1 < branches.len();
            self.levels.push(more);
            self.chain(
                edge.to,
                if more { self.glyphs.branch } else { self.glyphs.last_branch },
                Some(edge),
            );
            self.levels.pop();
        }
    }

    /// Shows one node, or a reference to it. Returns whether it is new.
    fn node(&mut self, id: usize, connector: &str, edge: Option<&Edge>) -> bool {
        guard::tick();
        let Glyphs { arrow, dots, .. } = *self.glyphs;
        let mut lead = self.margin(connector);
        if let Some(edge) = edge {
            let label = elide(&edge.label, self.width / 3, dots);
            lead += format!("{label} {arrow} ").trim_start();
        }
        if let Some(number) = self.numbers[id] {
            self.lines.push(format!("{lead}see #{number}"));
            return false;
        }
        let node = &self.picture.nodes[id];
        let mut marks = String::from(match node.tone {
            Tone::Accepting => self.glyphs.accepts,
            Tone::Rejecting => self.glyphs.rejects,
            Tone::Plain | Tone::Final | Tone::Folded => "",
        });
        if self.ways_in[id] > 1 {
            self.last_number += 1;
            marks += &format!("  #{}", self.last_number);
        }
        if node.current {
            marks += self.glyphs.here;
        }
        self.numbers[id] = Some(self.last_number);
        self.write(&lead, &node.lines, &marks);
        true
    }

    /// Writes `lines` on one line if they fit, and else one under the other.
    fn write(&mut self, lead: &str, lines: &[String], marks: &str) {
        let dots = self.glyphs.dots;
        let room = self.width.saturating_sub(count(lead) + count(marks));
        let joined = lines.join("  ");
        let (first, rest) = match lines {
            [first, rest @ ..] if count(&joined) > room => (first, rest),
            _ => (&joined, &[][..]),
        };
        self.lines.push(format!("{lead}{}{marks}", elide(first, room, dots)));
        let margin = self.margin("") + "    ";
        for line in rest {
            let room = self.width.saturating_sub(count(&margin));
            self.lines.push(format!("{margin}{}", elide(line, room, dots)));
        }
    }

    /// The trunks of the open levels, of which only the innermost show in a very deep tree.
    fn margin(&self, connector: &str) -> String {
        let hidden = self.levels.len().saturating_sub((self.width / 3 / INDENT).max(2));
        let column = |&more: &bool| if more { self.glyphs.trunk } else { "   " };
        let mut columns: Vec<_> = self.levels[hidden..].iter().map(column).collect();
        if let Some(last) = columns.last_mut().filter(|_| !connector.is_empty()) {
            *last = connector;
        }
        let depth = if hidden > 0 { format!("+{hidden} ") } else { String::new() };
        depth + &columns.concat()
    }
}
