//! A trace as a `tabular`, or as one for each page.

use super::{LONGEST, Row, Trace, cells, widths};
use crate::draw::latex::{ARTICLE, Wrapping, fitted, tabular};
use crate::draw::notation::columns::fill;
use crate::draw::notation::{Face, tex};

/// In points: a page, the line of a slide or an article, and the least that a state gets of either.
const PAGE_WIDTH: f64 = 510.0;
const LINE_WIDTH: f64 = 345.0;
const NARROWEST: f64 = 240.0;
const LINES_ON_A_PAGE: usize = 44;

impl Trace {
    pub fn latex(&self, wrapping: Wrapping) -> String {
        let width = if wrapping == Wrapping::Document { PAGE_WIDTH } else { LINE_WIDTH };
        let without_states = cells(self.lines(LONGEST, |_| Vec::new()), "→");
        let room =
            (width - widths(&without_states, tex::points).iter().sum::<f64>()).max(NARROWEST);
        let mut rows = Vec::new();
        for line in self.lines(LONGEST, |state| fill(&[state], room, tex::points)) {
            let is_heading = rows.is_empty() && !self.headings.is_empty();
            rows.push(row(&line, if is_heading { Face::Prose } else { Face::Formula }));
        }
        let columns = format!("l@{{\\ }}l{}", "l".repeat(self.headings.len()));
        let mut body = "\\renewcommand\\arraystretch{1.15}%\n".to_owned();
        body.extend(rows.chunks(LINES_ON_A_PAGE).map(|page| fitted(&tabular(&columns, page))));
        wrapping.around(ARTICLE, &[], &body)
    }
}

fn row(Row { rule, state, facts }: &Row, face: Face) -> String {
    let arrow = rule.as_ref().map(|it| format!("$\\to_{{{}}}$", tex::math(it, Face::Prose)));
    let mut row = arrow.unwrap_or_default();
    for text in [state].into_iter().chain(facts) {
        row += " & ";
        if !text.is_empty() {
            row += &format!("${}$", tex::math(text, face));
        }
    }
    row
}
