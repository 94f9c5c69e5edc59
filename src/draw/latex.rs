//! What every LaTeX figure shares: what stands around it, and how it is made to fit.
//!
//! A figure defines no command, so it can be included twice, or pasted into a frame of beamer.

/// What is written around a figure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrapping {
    /// A whole document for pdflatex.
    Document,
    /// Only a comment that names its packages.
    Fragment,
}

/// The class of a document whose figures run over pages.
pub const ARTICLE: &str = r"\documentclass{article}
\usepackage[a4paper,margin=15mm]{geometry}
\pagestyle{empty}
";

/// The class of a document that is as large as its one figure.
pub const STANDALONE: &str = "\\documentclass{standalone}\n";

impl Wrapping {
    /// `packages` are those that the `body` needs beside the ones that all formulas do.
    pub(super) fn around(self, class: &str, packages: &[&str], body: &str) -> String {
        let packages = [&["amsmath", "amssymb", "graphicx"], packages].concat().join(",");
        let packages = format!("\\usepackage{{{packages}}}\n");
        match self {
            Self::Document => {
                format!("{class}{packages}\\begin{{document}}%\n{body}\\end{{document}}\n")
            }
            Self::Fragment => format!("% Needs {packages}\\begingroup\n{body}\\endgroup\n"),
        }
    }
}

/// A centred paragraph that shrinks if it is wider than the line, or too high for a slide or a page.
pub fn fitted(content: &str) -> String {
    const SHRINK: &str = r"\end{lrbox}%
\ifdim\wd2>\linewidth \sbox2{\resizebox{\linewidth}{!}{\usebox2}}\fi
\ifdim\dimexpr\ht2+\dp2>.8\textheight \sbox2{\resizebox*{!}{.8\textheight}{\usebox2}}\fi
{\centering\usebox2\par}
";
    format!("\\par\\begin{{lrbox}}{{2}}%\n{content}{SHRINK}")
}

/// Widths are only estimated here, so TeX shrinks whatever turns out wider than its `room`.
pub fn within(room: f64, content: &str) -> String {
    format!(
        "\\resizebox{{\\ifdim\\width>{room:.0}pt {room:.0}pt\\else\\width\\fi}}{{!}}{{{content}}}"
    )
}

/// The rows of a `tabular` with these `columns`.
pub fn tabular(columns: &str, rows: &[String]) -> String {
    format!(
        "\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{}\n\\end{{tabular}}%\n",
        rows.join("\\\\\n")
    )
}
