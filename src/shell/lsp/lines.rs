//! Between offsets in bytes and the protocol's positions.
//!
//! Positions are in UTF-16 units, unless the editor offers UTF-8 or UTF-32.

use ls_types::{Position, PositionEncodingKind, Range};

use crate::base::Span;
use crate::base::lines::{Encoding, LineIndex};

pub fn encoding_named(name: &str) -> Option<Encoding> {
    let encodings = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];
    encodings.into_iter().find(|&it| kind_of(it).as_str() == name)
}

pub fn kind_of(encoding: Encoding) -> PositionEncodingKind {
    match encoding {
        Encoding::Utf8 => PositionEncodingKind::UTF8,
        Encoding::Utf16 => PositionEncodingKind::UTF16,
        Encoding::Utf32 => PositionEncodingKind::UTF32,
    }
}

/// A text as an editor has it.
pub struct Lines {
    text: String,
    encoding: Encoding,
    index: LineIndex,
}

impl Lines {
    pub fn new(text: String, encoding: Encoding) -> Self {
        Self { index: LineIndex::new(&text, encoding), text, encoding }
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

    pub fn position(&self, offset: usize) -> Position {
        let (line, column) = self.index.position(offset);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub fn offset(&self, Position { line, character }: Position) -> usize {
        self.index.offset(line as usize, character as usize)
    }

    pub fn span(&self, Range { start, end }: Range) -> Span {
        Span::at(self.offset(start)).to(Span::at(self.offset(end)))
    }
}
