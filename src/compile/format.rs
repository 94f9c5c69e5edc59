//! Which reader a file needs.

use std::path::Path;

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
    /// The format that a file's extension names.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "qdimacs" | "cnf" | "dimacs" => Some(Self::Qdimacs),
            "txt" => Some(Self::Morphett),
            "atm" => Some(Self::Alternating),
            "yaml" | "yml" => Some(Self::Yaml),
            "jff" => Some(Self::Jflap),
            _ => None,
        }
    }

    /// The format of a file that should hold a machine: by its extension, else by its content.
    pub fn of_machine(path: &Path, text: &str) -> Self {
        let has_line = |start| text.lines().any(|line| line.trim_start().starts_with(start));
        Self::of_path(path).unwrap_or_else(|| {
            if text.trim_start().starts_with('<') {
                Self::Jflap
            } else if has_line("table:") || has_line("source code:") {
                Self::Yaml
            } else if text.to_ascii_uppercase().contains("$UNIVERSAL") {
                Self::Alternating
            } else {
                Self::Morphett
            }
        })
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
