//! What every SVG picture shares: its frame and its text.
//!
//! The reader's fonts are unknown. Formulas are therefore set in whichever monospace font there
//! is, and each is told its length, so that a symbol from a wider font cannot make it overflow.

use super::notation::markup::{self, Tags};
use super::notation::{Anchor, Face};

/// The width of a column, in ems. No common monospace font is wider.
const COLUMN: f64 = 0.602;

const TAGS: Tags = Tags {
    keyword: ["<tspan font-weight=\"bold\">", "</tspan>"],
    arrow: [
        "<tspan font-family=\"'DejaVu Sans', 'Cambria Math', 'STIX Two Math', serif\">",
        "</tspan>",
    ],
    accented: ["<tspan font-family=\"sans-serif\">", "</tspan>"],
};
/// The machine's name has a subscript that Unicode lacks.
const MACHINE: &str =
    "K<tspan dy=\"3\" font-size=\"75%\">B</tspan><tspan dy=\"-3\">\u{200b}</tspan>";

/// The width of `text` in ems. For prose it is an estimate on the safe side.
pub fn width(text: &str) -> f64 {
    markup::width(text) * COLUMN
}

/// A standalone picture on a white ground.
pub fn document(title: &str, width: f64, height: f64, body: &str) -> String {
    let (title, width, height) = (markup::escape(title), width.ceil(), height.ceil());
    // A screen reader finds no buttons inside an image.
    let role = if body.contains(LINK) { "group" } else { "img" };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"{role}\" xml:space=\"preserve\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n\
         <title>{title}</title>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
         {body}</svg>\n"
    )
}

const LINK: &str = "<rect role=\"button\"";

/// An area that a page makes clickable. `commands` has one on each line.
pub fn link([left, top, width, height]: [f64; 4], commands: &str) -> String {
    let commands = commands.lines().map(markup::escape).collect::<Vec<_>>().join("&#10;");
    format!(
        "{LINK} tabindex=\"0\" data-command=\"{commands}\" x=\"{left:.1}\" y=\"{top:.1}\" \
         width=\"{width:.1}\" height=\"{height:.1}\" rx=\"4\" fill=\"transparent\">\
         <title>{commands}</title></rect>\n"
    )
}

/// How a line of text is set.
#[derive(Clone, Copy)]
pub struct Pen {
    pub face: Face,
    pub size: f64,
    pub anchor: Anchor,
    /// As `0xRRGGBB`.
    pub colour: u32,
}

/// A line of text whose middle is at height `y`.
pub fn text(x: f64, y: f64, text: &str, pen: Pen) -> String {
    const SANS: &str = "font-family=\"Helvetica, Arial, sans-serif\"";
    let Pen { face, size, anchor, colour } = pen;
    let anchor = match anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    let (font, content) = match face {
        Face::Formula => (
            format!("textLength=\"{:.1}\" lengthAdjust=\"spacingAndGlyphs\"", width(text) * size),
            markup::formula(text, &TAGS),
        ),
        Face::Prose => (SANS.into(), markup::escape(text).replace("K_B", MACHINE)),
    };
    // Renderers disagree on `dominant-baseline`, so the baseline is given outright.
    let baseline = y + 0.35 * size;
    format!(
        "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{size}\" text-anchor=\"{anchor}\" \
         fill=\"#{colour:06x}\" {font}>{content}</text>\n"
    )
}
