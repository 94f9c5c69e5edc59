//! The lines of a source that a diagnostic points into, wrapped to fit the screen.
//!
//! ariadne prints a line whole however long it is, and panics on a span that is not within the
//! text or not on character boundaries. It is only ever given one [`Row`].

use std::collections::BTreeMap;
use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::base::{Source, Span};

/// A line of more rows than this shows only those in which a span starts or ends.
const MOST_ROWS: usize = 6;

/// As much of a line as fits the screen.
pub struct Row {
    /// The number of the line, if the row above does not belong to it.
    pub line: Option<usize>,
    /// Whether rows of the same line are left out above this one.
    pub follows_a_gap: bool,
    pub text: String,
    pub marks: Vec<Mark>,
}

/// The part of a span that lies in one row.
pub struct Mark {
    /// Its position among the spans.
    pub index: usize,
    pub range: Range<usize>,
    pub is_start: bool,
}

/// The rows that show these spans. One that has several lines is shown by its first.
pub fn rows(source: &Source, spans: &[Span], width: usize) -> Vec<Row> {
    let whole = &source.text;
    let mut lines: BTreeMap<usize, Vec<(usize, Range<usize>)>> = BTreeMap::new();
    for (index, span) in spans.iter().enumerate() {
        let start = whole.floor_char_boundary(span.start());
        let line = whole[..start].rfind('\n').map_or(0, |at| at + 1);
        let end = whole.ceil_char_boundary(span.end()).max(start);
        let end = whole[start..end].find('\n').map_or(end, |at| start + at);
        // An empty span points at the character after it.
        lines.entry(line).or_default().push((index, start - line..end.max(start + 1) - line));
    }
    let rows_of = |(offset, spans): (usize, Vec<_>)| {
        let line = whole[offset..].split('\n').next().unwrap_or_default();
        line_rows(line, source.position(offset).0, &spans, width)
    };
    lines.into_iter().flat_map(rows_of).collect()
}

fn line_rows(line: &str, number: usize, spans: &[(usize, Range<usize>)], width: usize) -> Vec<Row> {
    // The space is there for a span at the very end to point at.
    let line = format!("{line} ");
    let pieces = wrap(&line, spans, width);
    let is_shown = |piece: &Range<usize>| {
        let has_an_end = |it: &Range<_>| piece.contains(&it.start) || piece.contains(&(it.end - 1));
        pieces.len() <= MOST_ROWS || spans.iter().any(|(_, span)| has_an_end(span))
    };
    let (mut rows, mut shown_until) = (Vec::new(), 0);
    for piece in pieces.iter().filter(|piece| is_shown(piece)) {
        let text_until = |end| printable(&line[piece.start..line.ceil_char_boundary(end)]);
        let mark = |(index, span): &(usize, Range<usize>)| {
            let (start, end) = (span.start.max(piece.start), span.end.min(piece.end));
            (start < end).then(|| Mark {
                index: *index,
                range: text_until(start).len()..text_until(end).len(),
                is_start: start == span.start,
            })
        };
        rows.push(Row {
            line: rows.is_empty().then_some(number),
            follows_a_gap: piece.start > shown_until,
            text: text_until(piece.end),
            marks: spans.iter().filter_map(mark).collect(),
        });
        shown_until = piece.end;
    }
    rows
}

/// Cuts a line after a space if it can, and through as few spans as it can.
fn wrap(line: &str, spans: &[(usize, Range<usize>)], width: usize) -> Vec<Range<usize>> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    while start < line.len() {
        let (mut columns, mut breaks, mut end) = (0, Vec::new(), line.len());
        for (at, c) in line[start..].char_indices() {
            columns += c.width().unwrap_or(1).max(1);
            if columns > width && start + at + 1 < line.len() {
                let cut =
                    |at: &usize| spans.iter().filter(|(_, it)| it.contains(&(at - 1))).count();
                end = breaks.into_iter().rev().min_by_key(cut).unwrap_or(start + at);
                break;
            }
            if c == ' ' && columns > width / 2 {
                breaks.push(start + at + 1);
            }
        }
        pieces.push(start..end);
        start = end;
    }
    pieces
}

/// The text without what would move the cursor.
pub fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() => '?',
        _ => c,
    };
    text.chars().map(shown).collect()
}
