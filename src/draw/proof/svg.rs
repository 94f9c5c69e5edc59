//! A derivation as an SVG picture.

use super::figure::{Figure, Mark, Shaped};
use super::medium::Medium;
use super::split::pieces;
use super::{Document, piece_name};
use crate::draw::notation::{Anchor, Face, columns};
use crate::draw::svg::{self, Pen};

const PAGE_WIDTH: usize = 1400;
/// In less, a sequent would have to be elided.
const NARROWEST: usize = 300;
const PAGE_ROWS: usize = 150;
const LONGEST_NAME: usize = 60;

const SIZE: f64 = 14.0;

const ROW: f64 = 9.0;
const MARGIN: f64 = 20.0;
const SLIM_MARGIN: f64 = 6.0;

const INK: Pen = Pen { face: Face::Formula, size: SIZE, anchor: Anchor::Middle, colour: 0x1a1a1a };
const NAME: Pen = Pen { face: Face::Prose, size: 15.0, colour: 0x1f5fa8, ..INK };
const RULE: Pen = Pen { size: 12.0, anchor: Anchor::Start, colour: NAME.colour, ..INK };
const GOAL: Pen = Pen { colour: 0xb34700, ..RULE };
const HEADING: Pen = Pen { anchor: Anchor::Start, ..NAME };

impl Document {
    /// A standalone picture. What is too wide is split into named parts, one below the other.
    pub fn svg(&self) -> String {
        self.page(PAGE_WIDTH, MARGIN, &[])
    }

    /// The same for a panel of this `width`. `links` has, for the nodes in preorder, the commands
    /// that a click on the conclusion runs.
    pub fn live_svg(&self, width: f64, links: &[Option<String>]) -> String {
        self.page(NARROWEST.max((width - 2.0 * SLIM_MARGIN) as usize), SLIM_MARGIN, links)
    }

    fn page(&self, width: usize, margin: f64, links: &[Option<String>]) -> String {
        let measure = |text: &str| SIZE * svg::width(text);
        let medium = Medium { measure, rows_per_line: 2, gap: 24.0, ..Medium::grid(width) };
        let (mut parts, mut last_number) = (Vec::new(), 0);
        for (lemma, proof) in self.sections() {
            for piece in pieces(proof, medium, PAGE_ROWS, &mut last_number) {
                let heading = match piece.number {
                    Some(number) => Some(format!("where {} is", piece_name(number))),
                    None => lemma
                        .map(|name| format!("Lemma {}", columns::elide(name, LONGEST_NAME, "…"))),
                };
                parts.push((heading, piece.shaped));
            }
        }
        let widths = parts.iter().map(|(heading, shaped)| {
            let heading = heading.as_deref().map_or(0.0, svg::width) * HEADING.size;
            heading.max(shaped.contour.extent().width())
        });
        let width = widths.fold(0.0, f64::max) + 2.0 * margin;
        let (mut body, mut y) = (String::new(), margin);
        for (heading, shaped) in &parts {
            if let Some(heading) = heading {
                body += &svg::text(margin, y + 2.0 * ROW, heading, HEADING);
                y += 4.0 * ROW;
            }
            y += shaped.contour.height() as f64 * ROW;
            draw(shaped, width / 2.0, y, &medium, links, &mut body);
            y += MARGIN;
        }
        let title = columns::elide(&self.proof.term, LONGEST_NAME, "…");
        svg::document(&format!("Derivation of {title}"), width, y, &body)
    }
}

fn draw(
    shaped: &Shaped,
    middle: f64,
    foot: f64,
    medium: &Medium,
    links: &[Option<String>],
    out: &mut String,
) {
    let origin = middle - shaped.contour.extent().middle();
    shaped.figure.paint(origin, 0, medium, &mut |x, row, mark| {
        let y = foot - row as f64 * ROW;
        let centred = |text: &str, pen| svg::text(x, y - ROW, text, pen);
        *out += &match mark {
            Mark::Line(line) => centred(line, INK),
            Mark::Piece(number) => centred(&piece_name(number), NAME),
            Mark::Dots => centred("⋮", INK),
            Mark::Conclusion(Figure { node, conclusion, .. }) => {
                let Some(Some(commands)) = links.get(*node) else { return };
                let width = conclusion.width.max(2.0 * SIZE) + 6.0;
                let height = (conclusion.lines.len().max(1) * medium.rows_per_line) as f64 * ROW;
                svg::link([x - width / 2.0, y - height, width, height], commands)
            }
            Mark::Bar(bar) => {
                let (span, y) = (bar.span.moved(x), y - ROW / 2.0);
                let (left, right) = (span.left - 2.0, span.right + 2.0);
                let (pen, dashes) = if bar.label.open { (GOAL, "4 3") } else { (RULE, "none") };
                let line = format!(
                    "<path d=\"M{left:.1} {y}H{right:.1}\" stroke=\"#{:06x}\" \
                     stroke-dasharray=\"{dashes}\"/>\n",
                    if bar.label.open { GOAL.colour } else { INK.colour }
                );
                line + &svg::text(right + 4.0, y, &bar.label.text, pen)
            }
        };
    });
}
