//! Cutting a file into pieces that remember their place, and quoting them safely.

use std::fmt::Display;
use std::ops::Range;

use crate::base::diagnostic::grouped;
use crate::base::{Diagnostic, ErrorKind, Span, guard};

/// A part of a file.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub text: &'a str,
    start: usize,
}

impl<'a> Piece<'a> {
    pub fn whole(text: &'a str) -> Self {
        Self { text, start: 0 }
    }

    pub fn span(self) -> Span {
        Span::new(self.start..self.start + self.text.len())
    }

    /// The lines that are not blank, trimmed.
    pub fn lines(self) -> impl Iterator<Item = Self> {
        self.text.lines().map(move |line| self.part(line.trim())).filter(|it| !it.text.is_empty())
    }

    pub fn words(self) -> impl Iterator<Item = Self> {
        self.text.split_whitespace().map(move |word| self.part(word))
    }

    /// What stands before and after the first `mark`, trimmed.
    pub fn around(self, mark: &str) -> Option<(Self, Self)> {
        let (before, after) = self.text.split_once(mark)?;
        Some((self.part(before.trim()), self.part(after.trim())))
    }

    /// The longest start whose characters are all `wanted`, and the rest, trimmed.
    pub fn leading(self, wanted: impl Fn(char) -> bool) -> (Self, Self) {
        let rest = self.text.trim_start_matches(wanted);
        (self.part(&self.text[..self.text.len() - rest.len()]), self.part(rest.trim()))
    }

    /// The error for finding this piece where `wanted` should stand.
    pub fn is_not(self, wanted: &str) -> Diagnostic {
        expected(wanted, self.text, self.span())
    }

    /// `inner` is a slice of this piece's text, so its address tells its place.
    fn part(self, inner: &'a str) -> Self {
        guard::tick();
        Self {
            text: inner,
            start: self.start + (inner.as_ptr().addr() - self.text.as_ptr().addr()),
        }
    }
}

/// A file with its no-break spaces and curly quotes made plain, for the YAML and XML parsers.
pub struct Plain {
    pub text: String,
    /// The end of each replacement, in `text` and in the file.
    ends: Vec<(usize, usize)>,
}

impl Plain {
    pub fn new(file: &str) -> Self {
        let mut plain = Self { text: String::with_capacity(file.len()), ends: Vec::new() };
        for (at, typed) in file.char_indices() {
            guard::tick();
            let meant = match typed {
                '\u{a0}' | '\u{202f}' => ' ',
                '‘' | '’' => '\'',
                '“' | '”' => '"',
                other => other,
            };
            plain.text.push(meant);
            if meant != typed {
                plain.ends.push((plain.text.len(), at + typed.len_utf8()));
            }
        }
        plain
    }

    /// The place in the file of a range of `text`.
    pub fn span(&self, range: Range<usize>) -> Span {
        let in_file = |offset: usize| {
            let before = &self.ends[..self.ends.partition_point(|&(end, _)| end <= offset)];
            before.last().map_or(offset, |&(end, in_file)| in_file + (offset - end))
        };
        Span::new(in_file(range.start)..in_file(range.end))
    }
}

/// A syntax error that names what should stand at `span`, and what does.
pub fn expected(wanted: &str, found: &str, span: Span) -> Diagnostic {
    Diagnostic::syntax(format!("expected {wanted}, found {}", quoted(found))).label(span, "here")
}

/// The error for passing a bound that no setting changes.
pub fn limited(what: &str, most: impl Display) -> Diagnostic {
    Diagnostic::new(ErrorKind::Limit, format!("{what} is limited to {}", grouped(most)))
}

/// A user's text between backticks: short, and on one line, so that it cannot leave a comment.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::new();
    for (index, c) in text.chars().enumerate().take(LONGEST + 1) {
        if index == LONGEST {
            shown.push('…');
        } else if c.is_control() || (c.is_whitespace() && c != ' ') {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    if text.is_empty() { "nothing".into() } else { format!("`{shown}`") }
}

/// The one character of `text`, if it has just one.
pub fn single(text: &str) -> Option<char> {
    text.parse().ok()
}

/// A symbol of a machine's tape.
pub fn symbol(text: &str, span: Span) -> Result<char, Diagnostic> {
    single(text).ok_or_else(|| expected("a symbol of one character", text, span))
}

/// An error's message, and the text that its first label points to.
#[cfg(test)]
pub fn located<'a>(error: &Diagnostic, text: &'a str) -> (String, &'a str) {
    (error.message.clone(), error.labels.first().map_or("", |(span, _)| &text[span.range()]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_know_their_place() {
        let text = "§ a\n\n\tb\u{a0}cd ; e\n";
        let words = Piece::whole(text).lines().flat_map(Piece::words);
        let found: Vec<_> = words.map(|word| &text[word.span().range()]).collect();
        assert_eq!(found, ["§", "a", "b", "cd", ";", "e"]);
    }

    #[test]
    fn plain_text_points_back_into_the_file() {
        let file = "a:\u{a0}‘b’ c";
        let plain = Plain::new(file);
        assert_eq!(plain.text, "a: 'b' c");
        assert_eq!(&file[plain.span(3..6).range()], "‘b’");
        assert_eq!(&file[plain.span(7..8).range()], "c");
    }

    #[test]
    fn quoted_text_stays_on_one_line() {
        assert_eq!(quoted("a\nM = T"), "`a\\nM = T`");
        assert_eq!(quoted(&"x".repeat(1000)).chars().count(), 43);
    }
}
