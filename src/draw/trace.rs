//! A way through a graph, as a table with a step to a line.

use super::latex::{ARTICLE, Wrapping, fitted, tabular};
use super::notation::columns::{count, elide, fill, printable, wrapped};
use super::notation::{Anchor, Face, tex};
use super::picture::INK;
use super::svg::{self, Pen};
use super::{Edge, Node, Picture, Stroke, Tone};

/// In a picture, a longer text loses its middle. In columns, as are the next two.
const LONGEST: usize = 600;
/// In text, a longer state pushes the rest of its line to the right.
const MOST_PADDED: usize = 60;
/// In SVG and DOT, a longer state takes several lines.
const WIDEST: usize = 72;
/// In points: a page, the line of a slide or an article, and the least that a state gets of either.
const PAGE_WIDTH: f64 = 510.0;
const LINE_WIDTH: f64 = 345.0;
const NARROWEST: f64 = 240.0;
const LINES_ON_A_PAGE: usize = 44;

pub struct Trace {
    pub title: String,
    /// One for each of a row's facts.
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    /// How many steps a row of dots stands for.
    pub left_out: usize,
}

#[derive(Clone)]
pub struct Row {
    /// That of the step to here. The first row has none.
    pub rule: Option<String>,
    pub state: String,
    pub facts: Vec<String>,
}

/// A line of the table. All but the first of a long state's lines have nothing else.
type Line = Row;

impl Row {
    fn arrow(&self, arrow: &str) -> String {
        self.rule.as_ref().map(|rule| format!("{arrow} {rule}")).unwrap_or_default()
    }
}

impl Trace {
    /// The headings, if there are any, and then the rows, with each text tidied and each state cut up.
    fn lines(&self, longest: usize, cut: impl Fn(&str) -> Vec<String>) -> Vec<Line> {
        let tidy = |text: &String| elide(&printable(text), longest, "…");
        let blank =
            |state| Line { rule: None, state, facts: vec![String::new(); self.headings.len()] };
        let mut lines = Vec::new();
        if !self.headings.is_empty() {
            lines.push(Line {
                facts: self.headings.iter().map(tidy).collect(),
                ..blank(String::new())
            });
        }
        for Row { rule, state, facts } in &self.rows {
            let mut parts = cut(&tidy(state)).into_iter();
            let (state, facts) =
                (parts.next().unwrap_or_default(), facts.iter().map(tidy).collect());
            lines.push(Line { rule: rule.as_ref().map(tidy), state, facts });
            lines.extend(parts.map(|it| blank(format!("  {it}"))));
        }
        lines
    }

    /// Nothing is cut, so each step has one line however long it is.
    pub fn text(&self, ascii: bool) -> String {
        let lines = self.lines(usize::MAX, |state| vec![state.to_owned()]);
        let cells: Vec<_> =
            lines.into_iter().map(|it| cells(it, if ascii { "->" } else { "→" })).collect();
        let widths = widths(&cells, |text| count(text).min(MOST_PADDED) as f64);
        let line = |cells: &Vec<String>| {
            let padded = cells.iter().zip(&widths).filter(|(_, width)| **width > 0.0).map(
                |(cell, &width)| {
                    format!("{cell}{}  ", " ".repeat((width as usize).saturating_sub(count(cell))))
                },
            );
            padded.collect::<String>().trim_end().to_owned() + "\n"
        };
        cells.iter().map(line).collect()
    }

    pub fn svg(&self) -> String {
        const SIZE: f64 = 14.0;
        const LINE: f64 = 22.0;
        const GAP: f64 = 18.0;
        let pen = Pen { face: Face::Formula, size: SIZE, anchor: Anchor::Start, colour: INK };
        let lines = self.lines(LONGEST, |state| wrapped(state, WIDEST));
        let cells: Vec<_> = lines.into_iter().map(|it| cells(it, "→")).collect();
        let (mut body, mut x) = (String::new(), GAP);
        for (column, width) in
            widths(&cells, |text| svg::width(text) * SIZE).into_iter().enumerate()
        {
            for (row, line) in cells.iter().enumerate().filter(|(_, it)| !it[column].is_empty()) {
                // Browsers drop leading spaces, and stretch the rest over their room.
                let text = line[column].trim_start();
                let indent = (svg::width(&line[column]) - svg::width(text)) * SIZE;
                body += &svg::text(x + indent, GAP + (row as f64 + 0.5) * LINE, text, pen);
            }
            x += width + GAP;
        }
        svg::document(&self.title, x, cells.len() as f64 * LINE + 2.0 * GAP, &body)
    }

    pub fn latex(&self, wrapping: Wrapping) -> String {
        let measure = |text: &str| 10.0 * tex::width(text);
        let facts: Vec<_> =
            self.lines(LONGEST, |_| Vec::new()).into_iter().map(|it| cells(it, "→")).collect();
        let width = if wrapping == Wrapping::Document { PAGE_WIDTH } else { LINE_WIDTH };
        let room = (width - widths(&facts, measure).iter().sum::<f64>()).max(NARROWEST);
        let lines = self.lines(LONGEST, |state| fill(&[state], room, measure));
        let row = |(number, line): (usize, &Line)| {
            let face =
                if number == 0 && !self.headings.is_empty() { Face::Prose } else { Face::Formula };
            let arrow =
                line.rule.as_ref().map(|it| format!("$\\to_{{{}}}$", tex::math(it, Face::Prose)));
            let cell = |text: &String| {
                if text.is_empty() { String::new() } else { format!("${}$", tex::math(text, face)) }
            };
            let cells = [&line.state].into_iter().chain(&line.facts).map(cell);
            [arrow.unwrap_or_default()].into_iter().chain(cells).collect::<Vec<_>>().join(" & ")
        };
        let rows: Vec<_> = lines.iter().enumerate().map(row).collect();
        let columns = format!("l@{{\\ }}l{}", "l".repeat(self.headings.len()));
        let pages: String =
            rows.chunks(LINES_ON_A_PAGE).map(|it| fitted(&tabular(&columns, it))).collect();
        wrapping.around(
            ARTICLE,
            &[],
            &("\\renewcommand\\arraystretch{1.15}%\n".to_owned() + &pages),
        )
    }

    /// A chain of boxes.
    pub fn dot(&self) -> String {
        let mut picture = Picture { title: self.title.clone(), ..Picture::default() };
        for (to, Row { rule, state, facts }) in self.rows.iter().enumerate() {
            let mut lines = wrapped(&elide(state, LONGEST, "…"), WIDEST);
            let said = self.headings.iter().zip(facts).filter(|(_, fact)| !fact.is_empty());
            lines.extend(said.map(|(heading, fact)| format!("{heading} {fact}")));
            picture.nodes.push(Node { lines, tone: Tone::Plain, current: false, link: None });
            let edge = |from| Edge {
                from,
                to,
                label: rule.clone().unwrap_or_default(),
                stroke: Stroke::Solid,
            };
            picture.edges.extend(to.checked_sub(1).map(edge));
        }
        picture.dot()
    }
}

fn cells(line: Line, arrow: &str) -> Vec<String> {
    [line.arrow(arrow), line.state].into_iter().chain(line.facts).collect()
}

/// Of each column.
fn widths(lines: &[Vec<String>], measure: impl Fn(&str) -> f64) -> Vec<f64> {
    let width = |column: usize| lines.iter().map(|line| measure(&line[column])).fold(0.0, f64::max);
    (0..lines.first().map_or(0, Vec::len)).map(width).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::testing::{HOSTILE, texts_of};

    #[test]
    fn hostile_text_stays_text() {
        let text = || HOSTILE.to_owned();
        let row = Row { rule: Some(text()), state: text(), facts: vec![text()] };
        let trace =
            Trace { title: text(), headings: vec![text()], rows: vec![row; 2], left_out: 0 };
        assert_eq!(texts_of(&trace.svg()).iter().filter(|it| it.ends_with(HOSTILE)).count(), 7);
        assert!(!trace.latex(Wrapping::Fragment).contains(r"\input"));
        assert!(trace.dot().contains(r"\\input") && !trace.dot().contains(r">\input"));
    }
}
