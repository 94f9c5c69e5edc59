//! Between offsets in bytes and the protocol's positions.

use ls_types::{Position, PositionEncodingKind, Range};

use crate::base::Span;

/// What the columns of a position count.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.kind().as_str() == name)
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn units(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// A text as an editor has it.
pub struct Lines {
    text: String,
    encoding: Encoding,
    starts: Vec<usize>,
    /// After each character that is not ASCII: the offset, and how many more bytes than units lie
    /// before it. One long line may have very many positions on it.
    surpluses: Vec<(usize, usize)>,
}

impl Lines {
    pub fn new(text: String, encoding: Encoding) -> Self {
        let (mut starts, mut surpluses, mut surplus) = (vec![0], vec![(0, 0)], 0);
        for (at, c) in text.char_indices() {
            let end = at + c.len_utf8();
            if c == '\n' || c == '\r' && !text[end..].starts_with('\n') {
                starts.push(end);
            } else if !c.is_ascii() {
                surplus += c.len_utf8() - encoding.units(c);
                surpluses.push((end, surplus));
            }
        }
        Self { text, encoding, starts, surpluses }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// With `text` in place of a range, or of the whole.
    pub fn edited(&self, range: Option<Range>, text: String) -> Self {
        let Some(span) = range.map(|it| self.span(it)) else {
            return Self::new(text, self.encoding);
        };
        Self::new(
            [&self.text[..span.start()], &text, &self.text[span.end()..]].concat(),
            self.encoding,
        )
    }

    fn units_before(&self, offset: usize) -> usize {
        offset - self.surpluses[self.surpluses.partition_point(|it| it.0 <= offset) - 1].1
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let offset = offset.min(self.starts[line] + self.line(line).len());
        Position::new(
            line as u32,
            (self.units_before(offset) - self.units_before(self.starts[line])) as u32,
        )
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    /// Without its end.
    fn line(&self, number: usize) -> &str {
        let end = self.starts.get(number + 1).copied().unwrap_or(self.text.len());
        self.text[self.starts[number]..end].trim_end_matches(['\r', '\n'])
    }

    /// A position beyond its line, or beyond the text, is the end of that.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.starts.get(line as usize) else { return self.text.len() };
        let (line, mut units) = (self.line(line as usize), 0);
        let reached = line.char_indices().find(|&(_, c)| {
            units += self.encoding.units(c);
            units > character as usize
        });
        start + reached.map_or(line.len(), |(at, _)| at)
    }

    pub fn span(&self, Range { start, end }: Range) -> Span {
        Span::at(self.offset(start)).to(Span::at(self.offset(end)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_counts_its_own_units() {
        for (encoding, column) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Utf32, 2)]
        {
            let lines = Lines::new("§\r\n\rλ𝑥.\n".to_owned(), encoding);
            let dot = lines.text().find('.').unwrap();
            assert_eq!(lines.position(dot), Position::new(2, column));
            assert_eq!(lines.offset(Position::new(2, column)), dot);
        }
    }

    #[test]
    fn a_position_that_is_nowhere_goes_to_the_nearest_character() {
        let lines = Lines::new("𝑥\r\nb".to_owned(), Encoding::Utf16);
        let offsets =
            [(0, 1), (0, 99), (9, 0)].map(|(line, at)| lines.offset(Position::new(line, at)));
        assert_eq!(offsets, [0, 4, 7]);
    }
}
