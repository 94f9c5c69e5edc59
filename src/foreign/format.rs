//! Which reader a file needs.

use std::path::Path;

use super::unread;
use crate::base::{Diagnostic, ErrorKind};

/// A kind of file that can be compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A formula in QDIMACS or DIMACS.
    Qdimacs,
    /// A machine for Anthony Morphett's simulator.
    Morphett,
    /// Morphett's lines, with choices and universal states.
    Alternating,
    /// A machine for turingmachine.io.
    Yaml,
    /// A machine saved by JFLAP.
    Jflap,
}

impl Format {
    /// The format that a file's extension names. That of a near relation counts too, so that
    /// its reader can say what the file is.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "qdimacs" | "cnf" | "dimacs" | "qcir" | "dqdimacs" | "wcnf" => Some(Self::Qdimacs),
            "txt" => Some(Self::Morphett),
            "atm" => Some(Self::Alternating),
            "yaml" | "yml" => Some(Self::Yaml),
            "jff" | "jflap" => Some(Self::Jflap),
            _ => None,
        }
    }

    /// The format of a file that should hold a machine: by its extension, else by its content.
    pub fn of_machine(path: &Path, text: &str) -> Self {
        Self::of_path(path).or_else(|| Self::of_content(text)).unwrap_or(Self::Morphett)
    }

    /// The format that a text shows signs of. Morphett's has none.
    fn of_content(text: &str) -> Option<Self> {
        let has_line = |start| text.lines().any(|line| line.trim_start().starts_with(start));
        if text.trim_start().starts_with('<') {
            Some(Self::Jflap)
        } else if has_line("table:") || has_line("source code:") {
            Some(Self::Yaml)
        } else if has_line("p cnf ") {
            Some(Self::Qdimacs)
        } else if text.to_ascii_uppercase().contains("$UNIVERSAL") {
            Some(Self::Alternating)
        } else {
            None
        }
    }

    /// The error for a text that failed to be read in this format, and may be in another.
    pub(super) fn blame(self, text: &str, error: Diagnostic) -> Diagnostic {
        if error.kind != ErrorKind::Syntax {
            return error;
        }
        let machine = |tool, extension| match self {
            Self::Qdimacs => format!("this looks like a machine for {tool}: run it with `dlal tm`"),
            _ => {
                format!("this looks like a machine for {tool}: give it the extension `{extension}`")
            }
        };
        match Self::of_content(text) {
            Some(format) if format == self => error,
            Some(Self::Qdimacs) => {
                error.help("this looks like a formula: decide it with `dlal qbf`")
            }
            Some(Self::Yaml) => error.help(machine("turingmachine.io", ".yaml")),
            Some(Self::Jflap) => error.help(machine("JFLAP", ".jff")),
            _ => unread::refusal(text).unwrap_or(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extension_decides_in_any_case() {
        assert_eq!(Format::of_path(Path::new("a/b.CNF")), Some(Format::Qdimacs));
        assert_eq!(Format::of_path(Path::new("b.dlal")), None);
        assert_eq!(Format::of_machine(Path::new("b.Yml"), "<structure/>"), Format::Yaml);
    }

    #[test]
    fn the_content_decides_otherwise() {
        let of = |text| Format::of_machine(Path::new("machine"), text);
        assert_eq!(of("\n<?xml version=\"1.0\"?>"), Format::Jflap);
        assert_eq!(of("blank: ' '\ntable:\n"), Format::Yaml);
        assert_eq!(of(";$UNIVERSAL: 0\n"), Format::Alternating);
        assert_eq!(of("0 * * r halt\n"), Format::Morphett);
    }
}
