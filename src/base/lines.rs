//! Between offsets in bytes, and the lines and columns that people and editors count.
//!
//! The crate `line-index` ends no line at a lone `\r`, as an editor does, and it walks a line's wide
//! characters for each position. One long line may have very many of both.

use std::ops::Range;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    /// What an editor counts unless it says otherwise.
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    fn units(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// A place within a character means its start. One beyond its line or the text means the end of that.
#[derive(Debug)]
pub struct LineIndex {
    /// Without their ends. There is at least one.
    lines: Vec<Range<usize>>,
    wide: Vec<Wide>,
}

/// A character that is not ASCII.
#[derive(Debug)]
struct Wide {
    bytes: Range<usize>,
    /// How many more bytes than units the text has up to its end.
    surplus: usize,
}

impl LineIndex {
    pub fn new(text: &str, encoding: Encoding) -> Self {
        let (mut lines, mut wide) = (Vec::new(), Vec::new());
        let (mut start, mut surplus) = (0, 0);
        for (at, c) in text.char_indices() {
            let end = at + c.len_utf8();
            if c == '\n' && text[..at].ends_with('\r') {
                start = end;
            } else if c == '\n' || c == '\r' {
                lines.push(start..at);
                start = end;
            } else if !c.is_ascii() {
                surplus += c.len_utf8() - encoding.units(c);
                wide.push(Wide { bytes: at..end, surplus });
            }
        }
        lines.push(start..text.len());
        Self { lines, wide }
    }

    /// The line and the column of a byte, both from 0.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let number = self.lines.partition_point(|line| line.start <= offset) - 1;
        let line = &self.lines[number];
        (number, self.units_before(offset.min(line.end)) - self.units_before(line.start))
    }

    pub fn offset(&self, line: usize, column: usize) -> usize {
        let Some(line) = self.lines.get(line) else { return self.end() };
        self.offset_after(self.units_before(line.start).saturating_add(column)).min(line.end)
    }

    /// Counted from the start of the text.
    pub fn units_before(&self, offset: usize) -> usize {
        let (surplus, limit) = self.after(self.wide.partition_point(|it| it.bytes.end <= offset));
        offset.min(limit) - surplus
    }

    /// The inverse of [`Self::units_before`].
    pub fn offset_after(&self, units: usize) -> usize {
        let passed = self.wide.partition_point(|it| it.bytes.end - it.surplus <= units);
        let (surplus, limit) = self.after(passed);
        units.saturating_add(surplus).min(limit)
    }

    /// The surplus after this many wide characters, and the offset up to which it holds.
    fn after(&self, count: usize) -> (usize, usize) {
        let surplus = self.wide[..count].last().map_or(0, |it| it.surplus);
        (surplus, self.wide.get(count).map_or(self.end(), |next| next.bytes.start))
    }

    fn end(&self) -> usize {
        self.lines[self.lines.len() - 1].end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_counts_its_own_units() {
        let text = "§\r\n\rλ𝑥.\n";
        let dot = text.find('.').unwrap();
        for (encoding, column, units) in
            [(Encoding::Utf8, 6, 11), (Encoding::Utf16, 3, 7), (Encoding::Utf32, 2, 6)]
        {
            let index = LineIndex::new(text, encoding);
            assert_eq!((index.position(dot), index.units_before(dot)), ((2, column), units));
            assert_eq!((index.offset(2, column), index.offset_after(units)), (dot, dot));
        }
    }

    #[test]
    fn a_place_that_is_nowhere_goes_to_the_nearest_character() {
        let index = LineIndex::new("𝑥\r\nb", Encoding::Utf16);
        let offsets = [(0, 1), (0, usize::MAX), (9, 0)].map(|(line, at)| index.offset(line, at));
        assert_eq!(offsets, [0, 4, 7]);
        assert_eq!([3, 5, 99].map(|offset| index.position(offset)), [(0, 0), (0, 2), (1, 1)]);
    }
}
