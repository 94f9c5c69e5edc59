//! How tones and strokes look, in every format.
//!
//! Blue against orange survives all common kinds of colour blindness. The tones also differ in
//! lightness, corners and border, so that they survive a print in grey.

use super::{Stroke, Tone};

pub const WHITE: u32 = 0xffffff;
pub const INK: u32 = 0x1a1a1a;
pub const GREY: u32 = 0x5c6470;
pub const FAINT: u32 = 0xdde1e6;
pub const BLUE: u32 = 0x0b62a8;
pub const ORANGE: u32 = 0xb84a00;
pub const GREEN: u32 = 0x17664f;
/// The border of the current node.
pub const HERE: Line = Line::solid(0x7a2e8e, 3.0);

#[derive(Clone, Copy)]
pub struct Line {
    pub colour: u32,
    pub weight: f64,
    /// The lengths of a dash and of the gap after it.
    pub dashes: Option<(f64, f64)>,
}

impl Line {
    pub const fn solid(colour: u32, weight: f64) -> Line {
        Line { colour, weight, dashes: None }
    }
}

#[derive(Clone, Copy)]
pub struct Look {
    pub fill: u32,
    pub border: Line,
    pub radius: f64,
    pub double: bool,
}

impl Tone {
    pub(super) fn look(self) -> Look {
        let look = |fill, border, radius| Look { fill, border, radius, double: false };
        match self {
            Tone::Plain => look(0xf8f9fb, Line::solid(GREY, 1.0), 4.0),
            Tone::Accepting => look(0xe2f0fc, Line::solid(BLUE, 1.6), 13.0),
            Tone::Rejecting => look(0xfbcfa4, Line::solid(ORANGE, 1.0), 0.0),
            Tone::Final => Look { double: true, ..look(0xeaf6ee, Line::solid(GREEN, 1.0), 4.0) },
            Tone::Folded => {
                look(WHITE, Line { dashes: Some((3.0, 3.0)), ..Line::solid(GREY, 1.0) }, 4.0)
            }
        }
    }
}

impl Stroke {
    /// An edge takes the colour of a verdict that it leads to, so that whole branches show it.
    pub(super) fn line(self, target: Tone) -> Line {
        let colour = match target {
            Tone::Accepting => BLUE,
            Tone::Rejecting => ORANGE,
            Tone::Plain | Tone::Final | Tone::Folded => GREY,
        };
        match self {
            Stroke::Solid => Line::solid(colour, 1.1),
            Stroke::Dashed => Line { dashes: Some((4.0, 3.0)), ..Line::solid(colour, 1.1) },
            Stroke::Run => Line::solid(colour, 2.6),
        }
    }
}
