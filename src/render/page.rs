//! Lines, paragraphs and tables, within a width.

use unicode_width::UnicodeWidthStr;

use super::Options;
use super::digest::Digest;
use super::layout::lay_out;
use super::painted::Painted;
use crate::base::diagnostic::grouped;
use crate::print::{Style, Text};
use crate::syntax::spelling::ascii;

/// How much of a text, and of a list, a terminal shows.
const MOST_CHARACTERS: usize = 2_000;
const MOST_ROWS: usize = 40;

pub struct Page {
    pub options: Options,
    output: Painted,
    has_elided: bool,
    /// Of what has been cut, if the page is recorded.
    digest: Option<Digest>,
}

impl Page {
    pub fn new(options: Options) -> Self {
        Self { options, output: Painted::default(), has_elided: false, digest: None }
    }

    pub fn finish(mut self) -> Painted {
        if self.has_elided {
            self.aside("cut short; `:set elide off` shows it all");
        }
        if let Some(digest) = self.digest.take() {
            self.aside(digest.line());
        }
        self.output
    }

    pub fn spelled(&self, text: Text) -> Text {
        if self.options.ascii { text.ascii() } else { text }
    }

    /// A drawing's text, in the spelling that is wanted. Its symbols are all code.
    pub fn respell(&self, text: &str) -> String {
        if self.options.ascii {
            Text::styled(Style::Code, text).ascii().to_string()
        } else {
            text.to_owned()
        }
    }

    pub fn respell_prose(&self, text: &str) -> String {
        if self.options.ascii { ascii(text) } else { text.to_owned() }
    }

    /// Text whose later lines are indented by `hang`.
    pub fn hanging(&mut self, hang: usize, text: impl Into<Text>) {
        let text = self.spelled(text.into());
        lay_out(&text, hang, self.options, &mut self.output);
    }

    /// Later lines are indented, so that a term can be pasted into a file.
    pub fn line(&mut self, text: impl Into<Text>) {
        self.hanging(2, text);
    }

    /// A line that is known to fit, and is spelled already.
    pub fn unbroken(&mut self, text: Text) {
        lay_out(&text, 0, Options { width: Options::UNBOUNDED, ..self.options }, &mut self.output);
    }

    /// Something of less importance.
    pub fn aside(&mut self, text: impl Into<Text>) {
        self.line(Text::styled(Style::Dim, text));
    }

    pub fn notes(&mut self, notes: &[String]) {
        for note in notes {
            self.line(Text::styled(Style::Dim, "note: ") + Text::prose(note));
        }
    }

    /// Lines that are laid out already.
    pub fn verbatim(&mut self, text: &str) {
        self.output.push_str(text);
        if !text.ends_with('\n') {
            self.output.push('\n');
        }
    }

    /// Whole lines that are laid out and painted already.
    pub fn paste(&mut self, lines: &Painted) {
        self.output.append(lines);
    }

    /// A text that may be too long to show whole.
    pub fn long(&mut self, text: &Text) -> Text {
        if !self.options.elide || text.as_str().chars().nth(MOST_CHARACTERS).is_none() {
            return text.clone();
        }
        self.has_elided = true;
        self.brief(text, MOST_CHARACTERS)
    }

    /// The start of a text, whatever the settings.
    pub fn brief(&mut self, text: &Text, most: usize) -> Text {
        if self.options.recorded && text.as_str().chars().nth(most).is_some() {
            self.digest.get_or_insert_default().add(text.as_str());
        }
        text.clipped(most)
    }

    /// The part of a list that is shown. The page says how much is not.
    pub fn each<T>(&mut self, list: &[T], show: impl Fn(&mut Self, &[T])) {
        let rest = self.first_rows(list, &show);
        if self.options.recorded && !rest.is_empty() {
            let mut unseen = Self { digest: self.digest.take(), ..Self::new(self.options) };
            show(&mut unseen, rest);
            self.digest.insert(unseen.digest.unwrap_or_default()).add(unseen.output.as_str());
        }
    }

    /// The same, with no digest. Gives the rows that are not shown.
    pub fn first_rows<'a, T>(&mut self, list: &'a [T], show: impl Fn(&mut Self, &[T])) -> &'a [T] {
        let shown = if self.options.elide { list.len().min(MOST_ROWS) } else { list.len() };
        show(self, &list[..shown]);
        if shown < list.len() {
            self.has_elided = true;
            self.aside(format!("and {} more", grouped(list.len() - shown)));
        }
        &list[shown..]
    }

    /// Two columns. A key that leaves its text too little room gets a line of its own.
    pub fn table(&mut self, indent: usize, rows: impl IntoIterator<Item = (Text, Text)>) {
        let rows: Vec<_> = rows.into_iter().map(|(key, text)| (self.spelled(key), text)).collect();
        let widths = rows.iter().map(|(key, _)| key.as_str().width());
        let column =
            widths.filter(|width| indent + width < self.options.width * 2 / 5).max().unwrap_or(0);
        for (key, text) in rows {
            let (margin, start) = (Text::from(" ".repeat(indent)), indent + column + 2);
            match column.checked_sub(key.as_str().width()) {
                Some(gap) => self.hanging(start, margin + key + " ".repeat(gap + 2) + text),
                None => {
                    self.hanging(indent + 2, margin + key);
                    self.hanging(start, Text::from(" ".repeat(start)) + text);
                }
            }
        }
    }
}
