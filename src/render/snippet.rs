//! The part of a source that a diagnostic points into, cut to fit the screen.
//!
//! ariadne prints a line whole however long it is, and panics on a span that is not within the
//! text or not on character boundaries. It is only ever given one of these.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::base::{Source, Span};

pub struct Snippet {
    /// Up to the last line with a span. The lines without one are empty.
    pub text: String,
    /// Where each span has gone. One that had several lines has only its first.
    pub ranges: Vec<Range<usize>>,
}

/// No more empty lines than this stand together, even if the numbers in the margin are then off.
const MOST_LINES: usize = 2_000_000;

impl Snippet {
    pub fn new(source: &Source, spans: &[Span], width: usize, ascii: bool) -> Self {
        let whole = &source.text;
        let mut lines: BTreeMap<usize, Vec<(usize, Range<usize>)>> = BTreeMap::new();
        for (index, span) in spans.iter().enumerate() {
            let start = whole.floor_char_boundary(span.start());
            let line = whole[..start].rfind('\n').map_or(0, |at| at + 1);
            let end = whole.ceil_char_boundary(span.end()).max(start);
            let end = whole[start..end].find('\n').map_or(end, |at| start + at);
            lines.entry(line).or_default().push((index, start - line..end - line));
        }
        let number = |offset| source.position(offset).0;
        let mut snippet = Self { text: String::new(), ranges: vec![0..0; spans.len()] };
        let mut previous = 1;
        for (offset, spans) in lines {
            snippet.text += &"\n".repeat((number(offset) - previous).min(MOST_LINES));
            previous = number(offset);
            snippet.add(
                whole[offset..].split('\n').next().unwrap_or_default(),
                &spans,
                width,
                if ascii { "..." } else { "…" },
            );
        }
        snippet
    }

    fn add(&mut self, line: &str, spans: &[(usize, Range<usize>)], width: usize, gap: &str) {
        let mut points: Vec<_> =
            spans.iter().flat_map(|(_, span)| [span.start, span.end]).collect();
        points.extend([0, line.len()]);
        points.sort_unstable();
        points.dedup();
        // The pieces between the ends of spans lose their middles, the longest first.
        let pieces: Vec<_> = points.windows(2).map(|ends| &line[ends[0]..ends[1]]).collect();
        let lengths: Vec<_> =
            pieces.iter().map(|piece| piece.chars().take(width + 1).count()).collect();
        let fits =
            |most: &usize| lengths.iter().map(|length| length.min(most)).sum::<usize>() <= width;
        let most = (4..=width + 1).rev().find(fits).unwrap_or(4);

        let mut moved = vec![self.text.len()];
        for (index, (piece, length)) in pieces.iter().zip(lengths).enumerate() {
            let is_marked =
                |offset| spans.iter().any(|(_, span)| span.start == offset || span.end == offset);
            let room = most - gap.chars().count();
            let (head, tail) = match (is_marked(points[index]), is_marked(points[index + 1])) {
                _ if length <= most => (length, 0),
                (false, _) => (0, room),
                (_, false) => (room, 0),
                _ => (room - room / 2, room / 2),
            };
            let tail =
                piece.char_indices().rev().take(tail).last().map_or("", |(at, _)| &piece[at..]);
            let kept = piece
                .chars()
                .take(head)
                .chain(if length <= most { "" } else { gap }.chars())
                .chain(tail.chars());
            self.text.extend(kept.map(|c| {
                if c.is_whitespace() {
                    ' '
                } else if c.is_control() {
                    '?'
                } else {
                    c
                }
            }));
            moved.push(self.text.len());
        }
        let moved = |offset| moved[points.partition_point(|&point| point < offset)];
        // An empty span points at the character after it, which may be this space.
        self.text.push(' ');
        for (index, span) in spans {
            let start = moved(span.start);
            self.ranges[*index] =
                start..moved(span.end).max(self.text.ceil_char_boundary(start + 1));
        }
    }
}
