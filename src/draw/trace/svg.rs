//! A trace as SVG.

use super::{LONGEST, Trace, WIDEST, cells, widths};
use crate::draw::notation::columns::wrapped;
use crate::draw::notation::{Anchor, Face};
use crate::draw::picture::INK;
use crate::draw::svg::{self, Pen};

const PEN: Pen = Pen { face: Face::Formula, size: 14.0, anchor: Anchor::Start, colour: INK };
const LINE: f64 = 22.0;
const GAP: f64 = 18.0;

impl Trace {
    pub fn svg(&self) -> String {
        let measure = |text: &str| svg::width(text) * PEN.size;
        let table = cells(self.lines(LONGEST, |state| wrapped(state, WIDEST)), "→");
        let (mut body, mut x) = (String::new(), GAP);
        for (column, width) in widths(&table, measure).into_iter().enumerate() {
            for (row, line) in table.iter().enumerate().filter(|(_, it)| !it[column].is_empty()) {
                // Browsers drop leading spaces, and stretch the rest over their room.
                let text = line[column].trim_start();
                let indent = measure(&line[column]) - measure(text);
                body += &svg::text(x + indent, GAP + (row as f64 + 0.5) * LINE, text, PEN);
            }
            x += width + GAP;
        }
        svg::document(&self.title, x, table.len() as f64 * LINE + 2.0 * GAP, &body)
    }
}
