//! Errors and warnings as text.

use unicode_width::UnicodeWidthStr;

use super::page::Page;
use super::phrases::strong;
use super::{excerpt, snippet};
use crate::base::{Diagnostic, ErrorKind, Source};
use crate::print::{Style, Text};
use crate::session::INPUT;

impl Page {
    pub fn warnings(&mut self, warnings: &[Diagnostic]) {
        warnings.iter().for_each(|warning| self.diagnostic(warning, true));
    }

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
            let drawn = excerpt::draw(&rows, &[self.respell_prose(only)], place, self.options);
            if drawn.as_str().lines().skip(1).all(|line| line.width() <= self.options.width) {
                return self.paste(&drawn);
            }
        }
        let numbers: Vec<_> = (1..=spans.len()).map(|number| number.to_string()).collect();
        self.paste(&excerpt::draw(&rows, &numbers, place, self.options));
        for ((_, text), number) in diagnostic.labels.iter().zip(1..) {
            self.hanging(5, strong(format!("  {number}. ")) + Text::prose(text));
        }
    }
}
