//! Errors and warnings as text.

use std::cmp::Reverse;

use ariadne::{CharSet, Color, Config, IndexType, Label, Report, ReportKind};
use unicode_width::UnicodeWidthStr;

use super::page::Page;
use super::reply::{dim, strong};
use super::snippet::Snippet;
use crate::base::decode::without_colours;
use crate::base::{Diagnostic, ErrorKind, Source};
use crate::session::INPUT;
use crate::syntax::{Style, Text};

const COLOURS: [Color; 4] = [Color::Red, Color::Blue, Color::Magenta, Color::Green];

impl Page {
    pub fn diagnostic(&mut self, diagnostic: &Diagnostic, is_warning: bool) {
        diagnostic.causes.iter().for_each(|cause| self.diagnostic(cause, is_warning));
        let heading = match is_warning {
            true => Text::styled(Style::Depth(2), strong("warning")),
            false => Text::styled(Style::Bad, format!("error[{}]", diagnostic.kind.name())),
        };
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
        diagnostic.notes.iter().for_each(|note| self.line(dim("note: ") + Text::prose(note)));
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
        let snippet = Snippet::new(
            source,
            &spans,
            self.options.width.saturating_sub(12).max(20),
            self.options.ascii,
        );
        if let [(_, only)] = &diagnostic.labels[..] {
            let picture = self.picture(&snippet, [self.respell_prose(only)], place);
            if picture
                .lines()
                .skip(1)
                .all(|line| without_colours(line).width() <= self.options.width)
            {
                return self.verbatim(&picture);
            }
        }
        self.verbatim(&self.picture(
            &snippet,
            (1..=spans.len()).map(|number| number.to_string()),
            place,
        ));
        for ((_, text), number) in diagnostic.labels.iter().zip(1..) {
            self.hanging(5, strong(format!("  {number}. ")) + Text::prose(text));
        }
    }

    fn picture(
        &self,
        snippet: &Snippet,
        messages: impl IntoIterator<Item = String>,
        place: &str,
    ) -> String {
        // Labels on one span share a mark.
        let mut marks: Vec<(std::ops::Range<usize>, String)> = Vec::new();
        for (range, message) in snippet.ranges.iter().zip(messages) {
            match marks.iter_mut().find(|(known, _)| known == range) {
                Some((_, earlier)) => *earlier += &format!(", {message}"),
                None => marks.push((range.clone(), message)),
            }
        }
        let mut marks: Vec<_> = marks.into_iter().zip(COLOURS.into_iter().cycle()).collect();
        // From right to left, so that no two lines cross.
        marks.sort_by_key(|((range, _), _)| {
            (snippet.text[..range.start].matches('\n').count(), Reverse(range.start + range.end))
        });
        let labels = marks.into_iter().zip(0..).map(|(((range, message), colour), order)| {
            Label::new(range).with_message(message).with_color(colour).with_order(order)
        });
        let config = Config::default()
            .with_index_type(IndexType::Byte)
            .with_color(self.options.colour)
            .with_char_set(if self.options.ascii { CharSet::Ascii } else { CharSet::Unicode });
        let report = Report::build(ReportKind::Error, snippet.ranges[0].clone())
            .with_config(config)
            .with_labels(labels);
        let (lines, mut bytes) = (ariadne::Source::from(&snippet.text), Vec::new());
        // Writing to memory cannot fail.
        let _ = report.finish().write(lines, &mut bytes);

        // The heading is ours, and ariadne knows only the snippet's columns, not the source's.
        let picture = String::from_utf8_lossy(&bytes);
        let line = |line: &str| match line.split_once("<unknown>") {
            Some((before, after)) => format!(
                "{before}{place}{}\n",
                after.trim_start_matches(|c: char| c == ':' || c.is_ascii_digit())
            ),
            None => format!("{}\n", line.trim_end()),
        };
        let is_filler = |line: &&str| without_colours(line).chars().all(|c| " │|─-╯'".contains(c));
        picture.lines().skip(1).filter(|it| !is_filler(it)).map(line).collect()
    }
}
