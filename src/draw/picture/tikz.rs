//! A picture in LaTeX, drawn with TikZ.

use std::collections::BTreeSet;

use super::scene::{Point, Segment, Shape, TEXT_SIZE, at};
use super::style::Line;
use super::{Picture, draw};
use crate::base::guard;
use crate::draw::latex::{STANDALONE, Wrapping, fitted, within};
use crate::draw::notation::{Anchor, tex};
use crate::draw::svg::Pen;

/// In points. PDF allows a page of 14,400, and TeX a length of 16,383.
const LARGEST_PAGE: f64 = 14_000.0;
/// The shapes that TeX is asked to hold in its memory at once.
const SHEET: usize = 1500;
/// The size that text was measured at.
const FONT: &str = r"font=\fontsize{10}{12}\selectfont";

/// TeX's memory is fixed, so a large picture goes to the PDF file in sheets that lie on each other.
fn flushed(sheet: &str) -> String {
    const FLUSH: &str = r"\end{lrbox}\immediate\pdfxform4 \rlap{\pdfrefxform\pdflastxform}%";
    format!("\\begin{{lrbox}}{{4}}%\n{sheet}{FLUSH}\n")
}

impl Picture {
    /// A document is one page as large as the picture. A fragment has no title, as its slide has one.
    pub fn latex(&self, wrapping: Wrapping) -> String {
        let title = if wrapping == Wrapping::Document { self.title.clone() } else { String::new() };
        let scene = draw::scene(&Picture { title, ..self.clone() }, tex::width);
        let unit = (10.0 / TEXT_SIZE).min(LARGEST_PAGE / scene.width.max(scene.height));
        let mut tikz = Tikz { unit, colours: BTreeSet::new() };
        let corner = tikz.point(at(scene.width, scene.height));
        let sheets = scene.shapes.chunks(SHEET).map(|shapes| {
            let commands: String = shapes.iter().map(|shape| tikz.command(shape)).collect();
            format!(
                "\\begin{{tikzpicture}}[x=1pt, y=-1pt, inner sep=0pt, outer sep=0pt, {FONT}]\n\
                 \\useasboundingbox (0,0) rectangle {corner};\n{commands}\\end{{tikzpicture}}%\n"
            )
        });
        let sheets: Vec<_> = sheets.collect();
        let figure = match sheets.split_last() {
            None => "\\rule{0pt}{1em}\\quad\n".into(),
            Some((top, under)) => under.iter().map(|it| flushed(it)).collect::<String>() + top,
        };
        let define = |it| format!("\\definecolor{{c{it:06X}}}{{HTML}}{{{it:06X}}}%\n");
        let colours: String = tikz.colours.into_iter().map(define).collect();
        let figure = if wrapping == Wrapping::Fragment { fitted(&figure) } else { figure };
        wrapping.around(STANDALONE, &["tikz"], &(colours + &figure))
    }
}

struct Tikz {
    /// Points per unit of the scene. Scaling is done here, as TeX cannot read huge lengths.
    unit: f64,
    colours: BTreeSet<u32>,
}

impl Tikz {
    fn length(&self, length: f64) -> String {
        format!("{:.3}pt", length * self.unit)
    }

    fn point(&self, point: Point) -> String {
        format!("({:.2},{:.2})", point.x * self.unit, point.y * self.unit)
    }

    fn colour(&mut self, colour: u32) -> String {
        self.colours.insert(colour);
        format!("c{colour:06X}")
    }

    fn stroke(&mut self, Line { colour, weight, dashes }: Line) -> String {
        let mut options =
            format!("draw={}, line width={}", self.colour(colour), self.length(weight));
        if let Some((on, off)) = dashes {
            options += &format!(", dash pattern=on {} off {}", self.length(on), self.length(off));
        }
        options
    }

    fn command(&mut self, shape: &Shape) -> String {
        guard::tick();
        match shape {
            Shape::Box { rect, radius, fill, border } => {
                let mut options =
                    Vec::from_iter(fill.map(|it| format!("fill={}", self.colour(it))));
                options.extend(border.map(|line| self.stroke(line)));
                options.extend(
                    (*radius > 0.0).then(|| format!("rounded corners={}", self.length(*radius))),
                );
                let [from, to] = [at(rect.left, rect.top), at(rect.right(), rect.bottom())]
                    .map(|it| self.point(it));
                format!("\\path[{}] {from} rectangle {to};\n", options.join(", "))
            }
            Shape::Path { segments, line } => {
                let steps: Vec<_> = segments.iter().map(|segment| self.segment(segment)).collect();
                format!("\\path[{}] {};\n", self.stroke(*line), steps.join("\n  "))
            }
            Shape::Triangle { corners, fill } => {
                let corners = corners.map(|it| self.point(it)).join(" -- ");
                format!("\\fill[{}] {corners} -- cycle;\n", self.colour(*fill))
            }
            // TeX cannot scale a box of no width.
            Shape::Text { text, .. } if text.is_empty() => String::new(),
            Shape::Text { place, text, pen } => self.text(*place, text, *pen),
            Shape::Link { .. } => String::new(),
        }
    }

    fn segment(&self, segment: &Segment) -> String {
        match *segment {
            Segment::Move(point) => self.point(point),
            Segment::Line(point) => format!("-- {}", self.point(point)),
            Segment::Curve(points) => {
                let [first, second, end] = points.map(|it| self.point(it));
                format!(".. controls {first} and {second} .. {end}")
            }
        }
    }

    fn text(&mut self, place: Point, text: &str, pen: Pen) -> String {
        let anchor = match pen.anchor {
            Anchor::Start => "base west",
            Anchor::Middle => "base",
            Anchor::End => "base east",
        };
        let (colour, scale) = (self.colour(pen.colour), pen.size * self.unit / 10.0);
        let baseline = self.point(at(place.x, place.y + 0.28 * pen.size));
        // The padding of a box absorbs a few points of error in the estimate.
        let text = within(tex::points(text) + 6.0, &format!("${}$", tex::math(text, pen.face)));
        format!(
            "\\node[anchor={anchor}, text={colour}, scale={scale:.4}] at {baseline} {{{text}}};\n"
        )
    }
}
