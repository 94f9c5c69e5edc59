//! What a derivation is drawn on.

use crate::draw::notation::columns;

/// Widths are in the unit of `measure`. Heights are in rows, of which a bar takes one.
#[derive(Clone, Copy)]
pub struct Medium {
    pub measure: fn(&str) -> f64,
    pub width: f64,
    pub rows_per_line: usize,
    /// The least room between two premises.
    pub gap: f64,
    /// Whether a premise may tuck under its neighbour's subtree. TeX and CSS only stack boxes.
    pub interlocks: bool,
    /// The columns beyond which a context, a term or a type is elided.
    pub longest: usize,
    /// Whether a premise omits the types that its context shares with the conclusion's.
    pub brief: bool,
    pub ascii: bool,
}

impl Medium {
    /// A grid of characters, `width` columns wide.
    pub fn grid(width: usize) -> Medium {
        Medium {
            measure: |text| columns::count(text) as f64,
            width: width as f64,
            rows_per_line: 1,
            gap: 3.0,
            interlocks: true,
            longest: 600,
            brief: false,
            ascii: false,
        }
    }

    /// The one of two spellings that this medium can show.
    pub fn spell<'a>(&self, unicode: &'a str, ascii: &'a str) -> &'a str {
        if self.ascii { ascii } else { unicode }
    }
}
