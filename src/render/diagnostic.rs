//! Errors and warnings as text.

use std::cmp::Reverse;

use ariadne::{CharSet, Color, Config, IndexType, Label, Report, ReportKind};
use unicode_width::UnicodeWidthStr;

use super::page::Page;
use super::reply::strong;
use super::snippet::{self, Mark, Row};
use crate::base::decode::without_colours;
use crate::base::{Diagnostic, ErrorKind, Source};
use crate::print::{Style, Text};
use crate::session::INPUT;

const COLOURS: [Color; 4] = [Color::Red, Color::Blue, Color::Magenta, Color::Green];
const MARGIN: anstyle::Style = anstyle::Style::new().dimmed();

impl Page {
    pub fn diagnostic(&mut self, diagnostic: &Diagnostic, is_warning: bool) {
        diagnostic.causes.iter().for_each(|cause| self.diagnostic(cause, is_warning));
        let heading = match is_warning {
            true => Text::styled(Style::Depth(2), strong("warning")),
            false => Text::styled(Style::Bad, format!("error[{}]", diagnostic.kind.name())),
        };
        self.headed(heading, diagnostic);
    }

    pub(super) fn headed(&mut self, heading: Text, diagnostic: &Diagnostic) {
        self.line(heading + ": " + strong(Text::prose(&diagnostic.message)));
        if let Some((source, line, column)) = diagnostic.position() {
            let place = format!("{}:{line}:{column}", source.name);
            if !diagnostic.labels.is_empty() {
                self.labels(diagnostic, source, &place);
            } else if source.name != INPUT || line > 1 {
                let has_item = diagnostic.item.end() > 0;
                self.aside(if has_item {
                    format!("  at {place}")
                } else {
                    format!("  in {}", source.name)
                });
            }
        }
        self.notes(&diagnostic.notes);
        diagnostic
            .help
            .iter()
            .for_each(|help| self.line(Text::styled(Style::Good, "help: ") + Text::prose(help)));
        let has_page = matches!(diagnostic.kind, ErrorKind::Duplication | ErrorKind::Levels);
        if has_page && diagnostic.help.is_empty() && diagnostic.causes.is_empty() {
            self.line(
                Text::styled(Style::Good, "help: ")
                    + format!("`:help {}` has the usual repairs", diagnostic.kind.name()),
            );
        }
    }

    /// One label stands in the picture if it fits. Several are numbered there, and told in order
    /// beneath it, where they can be broken into lines.
    fn labels(&mut self, diagnostic: &Diagnostic, source: &Source, place: &str) {
        let spans: Vec<_> = diagnostic.labels.iter().map(|(span, _)| *span).collect();
        let rows = snippet::rows(source, &spans, self.options.width.saturating_sub(12).max(20));
        if let [(_, only)] = &diagnostic.labels[..] {
            let picture = self.picture(&rows, &[self.respell_prose(only)], place);
            if picture
                .lines()
                .skip(1)
                .all(|line| without_colours(line).width() <= self.options.width)
            {
                return self.verbatim(&picture);
            }
        }
        let numbers: Vec<_> = (1..=spans.len()).map(|number| number.to_string()).collect();
        self.verbatim(&self.picture(&rows, &numbers, place));
        for ((_, text), number) in diagnostic.labels.iter().zip(1..) {
            self.hanging(5, strong(format!("  {number}. ")) + Text::prose(text));
        }
    }

    /// The rows under the name of their place, with a margin for the numbers of their lines.
    fn picture(&self, rows: &[Row], messages: &[String], place: &str) -> String {
        let (corner, bar, gap) =
            if self.options.ascii { (",-", '|', ':') } else { ("╭─", '│', '┆') };
        let digits = rows.iter().filter_map(|row| row.line).max().unwrap_or(0).to_string().len();
        let style = if self.options.colour { MARGIN } else { anstyle::Style::new() };
        let margin = |number: Option<usize>, sign: &dyn std::fmt::Display| {
            let number = number.map(|it| it.to_string()).unwrap_or_default();
            format!("{style} {number:>digits$} {sign}{style:#}")
        };
        let mut picture = format!("{}[ {place} ]\n", margin(None, &corner));
        for row in rows {
            if row.follows_a_gap {
                picture += &(margin(None, &gap) + "\n");
            }
            let mut number = row.line;
            for line in self.marked(row, messages, bar) {
                picture += (margin(number.take(), &bar) + &line).trim_end();
                picture.push('\n');
            }
        }
        picture
    }

    /// A row and the marks beneath it, each line as ariadne draws it to the right of its `bar`.
    fn marked(&self, row: &Row, messages: &[String], bar: char) -> Vec<String> {
        let Some(first) = row.marks.first() else { return vec![format!(" {}", row.text)] };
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
            .with_color(self.options.colour)
            .with_char_set(if self.options.ascii { CharSet::Ascii } else { CharSet::Unicode });
        let report = Report::build(ReportKind::Error, first.range.clone())
            .with_config(config)
            .with_labels(labels);
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = report.finish().write(ariadne::Source::from(&row.text), &mut bytes);
        let drawn = String::from_utf8_lossy(&bytes);
        let lines = drawn.lines().filter_map(|line| Some(line.split_once(bar)?.1));
        let is_filler = |line: &&str| without_colours(line).chars().all(|c| c == ' ' || c == bar);
        // After an empty line come the text and the marks, which in ASCII may look like filler.
        let lines = lines.skip(1).enumerate().filter(|(at, line)| *at < 2 || !is_filler(line));
        lines.map(|(_, line)| line.to_owned()).collect()
    }
}
