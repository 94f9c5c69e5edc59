//! A derivation for the `bussproofs` package.

use super::figure::{Above, Figure};
use super::medium::Medium;
use super::split::{Piece, pieces};
use super::{Document, piece_name};
use crate::draw::latex::{ARTICLE, Wrapping, fitted, tabular};
use crate::draw::notation::{Face, columns, tex};

/// Heights are in rows of about this many points.
const ROW: f64 = 4.6;
/// With a margin for what the estimate misses.
const PAGE_HEIGHT: usize = 96;
/// In points. The text is 510 pt wide, and scaling makes up the difference.
const PAGE_WIDTH: usize = 560;
/// The widths that a fragment is tried at, and the room on a slide, in points.
const FRAGMENT_WIDTHS: [usize; 5] = [720, 600, 500, 420, 340];
const SLIDE: (f64, f64) = (307.0, 215.0);
const MOST_ON_A_SLIDE: usize = 130;
/// For a heading and the space around it.
const ROWS_BETWEEN: usize = 4;
const LONGEST_NAME: usize = 40;
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

/// A piece, under the words that introduce it.
struct Part {
    heading: Option<String>,
    piece: Piece,
}

impl Document {
    /// What is too large for a page or a slide is split into named parts.
    pub fn latex(&self, wrapping: Wrapping) -> String {
        let figure = match wrapping {
            Wrapping::Fragment => self.on_a_slide(),
            Wrapping::Document => None,
        };
        let on_pages = || {
            self.parts(PAGE_WIDTH).chunks(1).map(stacked).collect::<Vec<_>>().join("\\bigskip\n")
        };
        let body =
            "\\renewcommand\\ScoreOverhang{1pt}%\n".to_owned() + &figure.unwrap_or_else(on_pages);
        wrapping.around(ARTICLE, &["bussproofs"], &body)
    }

    /// As one figure, in the shape that shrinks least. `None` if it is more than a page.
    fn on_a_slide(&self) -> Option<String> {
        let rows = |parts: &[Part]| -> usize {
            parts.iter().map(|it| it.piece.shaped.contour.height() + ROWS_BETWEEN).sum()
        };
        let shrinking = |parts: &[Part]| {
            let widths = parts.iter().map(|it| it.piece.shaped.contour.extent().width());
            (widths.fold(0.0, f64::max) / SLIDE.0).max(rows(parts) as f64 * ROW / SLIDE.1).max(1.0)
        };
        let tries = FRAGMENT_WIDTHS.into_iter().map(|width| self.parts(width));
        let tries = tries.take_while(|it| rows(it) <= MOST_ON_A_SLIDE);
        tries.min_by(|a, b| shrinking(a).total_cmp(&shrinking(b))).map(|it| stacked(&it))
    }

    fn parts(&self, width: usize) -> Vec<Part> {
        let page = Medium {
            measure: tex::points,
            rows_per_line: 2,
            gap: 16.0,
            interlocks: false,
            ..Medium::grid(width)
        };
        let (mut parts, mut last_number) = (Vec::new(), 0);
        for (lemma, proof) in self.sections() {
            let name = lemma
                .map(|it| formula(&columns::elide(&columns::printable(it), LONGEST_NAME, "…")));
            for piece in pieces(proof, page, PAGE_HEIGHT, &mut last_number) {
                let heading = match piece.number {
                    Some(number) => Some(format!("where ${}$ is", formula(&piece_name(number)))),
                    None => name.as_ref().map(|it| format!("\\textbf{{Lemma }}${it}$")),
                };
                parts.push(Part { heading, piece });
            }
        }
        parts
    }
}

/// One under the other, and all at one scale.
fn stacked(parts: &[Part]) -> String {
    let mut rows = Vec::new();
    for Part { heading, piece } in parts {
        let heading = heading
            .as_ref()
            .map(|it| format!("\\multicolumn{{1}}{{@{{}}l}}{{\\rule[-1ex]{{0pt}}{{4ex}}{it}}}"));
        let mut tree = String::new();
        write(&piece.shaped.figure, &mut tree);
        rows.extend(heading.into_iter().chain([tree + "  \\DisplayProof"]));
    }
    fitted(&tabular("c", &rows))
}

fn formula(text: &str) -> String {
    tex::math(text, Face::Formula)
}

fn write(figure: &Figure, out: &mut String) {
    let premises = match &figure.above {
        Above::Piece(number) => {
            let name = formula(&piece_name(*number));
            if figure.conclusion.lines.is_empty() {
                // Set well apart, or it would read as part of its neighbour's last line.
                *out += &format!("  \\AxiomC{{$\\quad{name}\\quad$}}\n");
                return;
            }
            *out += &format!("  \\AxiomC{{${name}$}}\n  \\noLine\n");
            1
        }
        Above::Dots => {
            *out += "  \\AxiomC{$\\vdots$}\n  \\noLine\n";
            1
        }
        Above::Bar(bar) => {
            if bar.premises.is_empty() {
                *out += "  \\AxiomC{}\n";
            }
            for (index, (_, premise)) in bar.premises.iter().enumerate() {
                write(premise, out);
                // The package has no rule with more premises, so the last holds the others.
                if index >= INFERENCES.len() {
                    *out += "  \\noLine\\BinaryInfC{}\n";
                }
            }
            let line = if bar.label.open { r"\dottedLine" } else { "" };
            let label = tex::math(&bar.label.text, Face::Prose);
            *out += &format!("  {line}\\RightLabel{{\\footnotesize${label}$}}\n");
            bar.premises.len().clamp(1, INFERENCES.len())
        }
    };
    let lines: Vec<_> = figure.conclusion.lines.iter().map(|line| formula(line)).collect();
    let conclusion = match &lines[..] {
        [line] => line.clone(),
        // The braces keep a `[` that opens a line from being read as an option.
        _ => format!(
            "\\begin{{array}}[b]{{@{{}}c@{{}}}}{}\\end{{array}}",
            lines.join("\\\\{}\n    ")
        ),
    };
    *out += &format!("  \\{}InfC{{${conclusion}$}}\n", INFERENCES[premises - 1]);
}
