//! Rows of a source with a diagnostic's marks beneath them. Only this file names ariadne.

use std::cmp::Reverse;

use anstream::adapter::WinconBytes;
use anstyle::Style;
use ariadne::{CharSet, Color, Config, IndexType, Label, Report, ReportKind};

use super::Options;
use super::painted::Painted;
use super::snippet::{Mark, Row};

const COLOURS: [Color; 4] = [Color::Red, Color::Blue, Color::Magenta, Color::Green];
const MARGIN: Style = Style::new().dimmed();

/// The rows under the name of their place, with a margin for the numbers of their lines.
pub fn draw(rows: &[Row], messages: &[String], place: &str, options: Options) -> Painted {
    let (corner, bar, gap) =
        if options.ascii { (",-", '|', ':') } else { ("╭─", '│', '┆') };
    let digits = rows.iter().filter_map(|row| row.line).max().unwrap_or(0).to_string().len();
    let look = if options.colour { MARGIN } else { Style::new() };
    let margin = |number: Option<usize>, sign: &dyn std::fmt::Display| {
        let number = number.map(|it| it.to_string()).unwrap_or_default();
        Painted::new(look, &format!(" {number:>digits$} {sign}"))
    };
    let mut excerpt = Painted::default();
    excerpt.append(&margin(None, &corner));
    excerpt.push_str(&format!("[ {place} ]\n"));
    for row in rows {
        if row.follows_a_gap {
            excerpt.append(&margin(None, &gap));
            excerpt.end_line();
        }
        let mut number = row.line;
        for line in marked(row, messages, bar, options) {
            excerpt.append(&margin(number.take(), &bar));
            excerpt.append(&line);
            excerpt.end_line();
        }
    }
    excerpt
}

/// A row and the marks beneath it, each line as ariadne draws it to the right of its `bar`.
fn marked(row: &Row, messages: &[String], bar: char, options: Options) -> Vec<Painted> {
    let Some(first) = row.marks.first() else {
        return vec![Painted::new(Style::new(), &format!(" {}", row.text))];
    };
    // Labels on one range share a mark. The rest of a span that was wrapped has no words.
    let mut marks: Vec<(&Mark, Vec<&str>)> = Vec::new();
    for mark in &row.marks {
        let message = mark.is_start.then(|| messages[mark.index].as_str());
        match marks.iter_mut().find(|(known, _)| known.range == mark.range) {
            Some((_, earlier)) => earlier.extend(message),
            None => marks.push((mark, message.into_iter().collect())),
        }
    }
    // From right to left, so that no two lines cross.
    marks.sort_by_key(|(mark, _)| Reverse(mark.range.start + mark.range.end));
    let labels = marks.into_iter().zip(0..).map(|((mark, words), order)| {
        let colour = COLOURS[mark.index % COLOURS.len()];
        let label = Label::new(mark.range.clone()).with_color(colour).with_order(order);
        if words.is_empty() { label } else { label.with_message(words.join(", ")) }
    });
    let config = Config::default()
        .with_index_type(IndexType::Byte)
        .with_color(options.colour)
        .with_char_set(if options.ascii { CharSet::Ascii } else { CharSet::Unicode });
    let report = Report::build(ReportKind::Error, first.range.clone())
        .with_config(config)
        .with_labels(labels);
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    let _ = report.finish().write(ariadne::Source::from(&row.text), &mut bytes);
    let drawn = String::from_utf8_lossy(&bytes);
    let lines = drawn.lines().filter_map(|line| Some(decoded(line.split_once(bar)?.1)));
    let is_filler = |line: &Painted| line.as_str().chars().all(|c| c == ' ' || c == bar);
    // After an empty line come the text and the marks, which in ASCII may look like filler.
    let lines = lines.skip(1).enumerate().filter(|(at, line)| *at < 2 || !is_filler(line));
    lines.map(|(_, line)| line).collect()
}

/// ariadne can give its colours only as escape sequences.
fn decoded(line: &str) -> Painted {
    let mut painted = Painted::default();
    for (look, run) in WinconBytes::new().extract_next(line.as_bytes()) {
        painted.paint(look);
        painted.push_str(&run);
    }
    painted
}
