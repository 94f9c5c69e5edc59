//! A way through a graph, as a table with a step to a line.

mod latex;
mod svg;

use super::notation::columns::{count, elide, printable, wrapped};
use super::{Edge, Node, Picture, Stroke, Tone};

/// In a picture, a longer text loses its middle. In columns, as are the next two.
const LONGEST: usize = 600;
/// In text, a longer state pushes the rest of its line to the right.
const MOST_PADDED: usize = 60;
/// In SVG and DOT, a longer state takes several lines.
const WIDEST: usize = 72;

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

impl Row {
    fn cells(self, arrow: &str) -> Vec<String> {
        let step = self.rule.map(|rule| format!("{arrow} {rule}")).unwrap_or_default();
        [step, self.state].into_iter().chain(self.facts).collect()
    }
}

impl Trace {
    /// A row for each line of the table: any headings, and then each state as it is `cut` into lines.
    fn lines(&self, longest: usize, cut: impl Fn(&str) -> Vec<String>) -> Vec<Row> {
        let tidy = |text: &String| elide(&printable(text), longest, "…");
        let mut lines = Vec::new();
        if !self.headings.is_empty() {
            let facts = self.headings.iter().map(tidy).collect();
            lines.push(Row { rule: None, state: String::new(), facts });
        }
        for Row { rule, state, facts } in &self.rows {
            let mut parts = cut(&tidy(state)).into_iter();
            let (rule, state) = (rule.as_ref().map(tidy), parts.next().unwrap_or_default());
            lines.push(Row { rule, state, facts: facts.iter().map(tidy).collect() });
            for part in parts {
                let facts = vec![String::new(); facts.len()];
                lines.push(Row { rule: None, state: format!("  {part}"), facts });
            }
        }
        lines
    }

    /// Nothing is cut, so each step has one line however long it is.
    pub fn text(&self, ascii: bool) -> String {
        let lines = self.lines(usize::MAX, |state| vec![state.to_owned()]);
        let table = cells(lines, if ascii { "->" } else { "→" });
        let widths = widths(&table, |text| count(text).min(MOST_PADDED) as f64);
        let mut text = String::new();
        for cells in &table {
            let mut line = String::new();
            for (cell, &width) in cells.iter().zip(&widths).filter(|(_, width)| **width > 0.0) {
                line += cell;
                line += &" ".repeat((width as usize).saturating_sub(count(cell)) + 2);
            }
            text.extend([line.trim_end(), "\n"]);
        }
        text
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

fn cells(lines: Vec<Row>, arrow: &str) -> Vec<Vec<String>> {
    lines.into_iter().map(|line| line.cells(arrow)).collect()
}

/// Of each column.
fn widths(lines: &[Vec<String>], measure: impl Fn(&str) -> f64) -> Vec<f64> {
    let width = |column: usize| lines.iter().map(|line| measure(&line[column])).fold(0.0, f64::max);
    (0..lines.first().map_or(0, Vec::len)).map(width).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::draw::Wrapping;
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
