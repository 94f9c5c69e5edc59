//! Source text and places in it.

use std::cell::OnceCell;
use std::ops::Range;

use super::lines::{Encoding, LineIndex};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub const START: Self = Self { start: 0, end: 0 };

    /// Offsets fit, since no source may be as long as 4 GiB.
    pub fn new(range: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(range.start), end: narrow(range.end) }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The empty span at an offset.
    pub fn at(offset: usize) -> Self {
        Self::new(offset..offset)
    }

    pub fn covers(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// A file, or something typed, with `\n` for its line ends.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The number of the first line: above 1 for a later part of piped input.
    first_line: usize,
    /// Kept, as a file may have an error on every line.
    lines: OnceCell<LineIndex>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), first_line: 1, lines: OnceCell::new() }
    }

    pub fn starting_at(self, first_line: usize) -> Self {
        Self { first_line, ..self }
    }

    pub fn whole(&self) -> Span {
        Span::new(0..self.text.len())
    }

    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The line and the column of a byte, both from 1, the column in characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let lines = self.lines.get_or_init(|| LineIndex::new(&self.text, Encoding::Utf32));
        let (line, column) = lines.position(offset);
        (self.first_line + line, column + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_counts_lines_and_characters() {
        let source = Source::new("", "λx\n\ny").starting_at(7);
        let positions = [0, 1, 2, 3, 4, 5, 99].map(|offset| source.position(offset));
        assert_eq!(positions, [(7, 1), (7, 1), (7, 2), (7, 3), (8, 1), (9, 1), (9, 2)]);
    }
}
