//! A derivation for the `bussproofs` package.

use super::figure::{Above, Figure};
use super::medium::Medium;
use super::split::pieces;
use super::{Document, piece_name};
use crate::draw::notation::{Face, columns, tex};

/// In rows of about 6 pt, with a margin for what the estimate misses.
const PAGE_HEIGHT: usize = 96;
const LONGEST_NAME: usize = 40;
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

const PREAMBLE: &str = r"\newenvironment{derivation}
  {\par\begin{lrbox}{\treebox}}
  {\DisplayProof\end{lrbox}\centerline{\fit{\linewidth}{\usebox\treebox}}\bigskip}
\newsavebox\treebox
\newcommand\piece[1]{\par\medskip\noindent where $#1$ is\par\nopagebreak\smallskip}
\renewcommand\ScoreOverhang{1pt}
\pagestyle{empty}
";

impl Document {
    /// A whole document for pdflatex. What is too large for a page is split into named parts.
    pub fn latex(&self) -> String {
        // In points. The text is 510 pt wide, and `\fit` makes up the difference.
        let measure = |text: &str| 10.0 * tex::width(text);
        let page =
            Medium { measure, rows_per_line: 2, gap: 16.0, interlocks: false, ..Medium::grid(560) };
        let mut out = String::from("\\documentclass{article}\n");
        out += "\\usepackage[a4paper,margin=15mm]{geometry}\n\\usepackage{bussproofs}\n";
        out.extend([tex::PREAMBLE, PREAMBLE, "\\begin{document}\n"]);
        let mut last_number = 0;
        for (lemma, proof) in self.sections() {
            if let Some(name) = lemma {
                let name = formula(&columns::elide(&columns::printable(name), LONGEST_NAME, "…"));
                out += &format!("\n\\subsection*{{Lemma ${name}$}}\n");
            }
            for piece in pieces(proof, page, PAGE_HEIGHT, &mut last_number) {
                if let Some(number) = piece.number {
                    out += &format!("\n\\piece{{{}}}\n", formula(&piece_name(number)));
                }
                out += "\\begin{derivation}\n";
                write(&piece.shaped.figure, &mut out);
                out += "\\end{derivation}\n";
            }
        }
        out + "\\end{document}\n"
    }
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
