//! Formats that dlal does not read, but that may be mistaken for one that it does.

use super::text::Piece;
use crate::base::Diagnostic;

struct Foreign {
    name: &'static str,
    /// A line that starts with one of these gives it away.
    signs: &'static [&'static str],
    advice: &'static str,
}

const TO_QDIMACS: &str = "convert it to prenex conjunctive normal form, in QDIMACS";

const FORMATS: [Foreign; 7] = [
    Foreign {
        name: "QCIR",
        signs: &["#QCIR", "output(", "exists(", "forall("],
        advice: TO_QDIMACS,
    },
    Foreign { name: "AIGER", signs: &["aag ", "aig "], advice: TO_QDIMACS },
    Foreign { name: "SMT-LIB", signs: &["(set-logic", "(declare-", "(assert"], advice: TO_QDIMACS },
    Foreign { name: "DIMACS DNF or SAT", signs: &["p dnf ", "p sat"], advice: TO_QDIMACS },
    Foreign {
        name: "WCNF",
        signs: &["p wcnf "],
        advice: "to ask whether all its clauses can hold, drop the weights and write `p cnf`",
    },
    Foreign {
        name: "incremental CNF",
        signs: &["p inccnf"],
        advice: "write each set of assumptions as clauses, in a DIMACS file of its own",
    },
    Foreign {
        name: "the JSON that Morphett's simulator saves",
        signs: &["{\"program\":", "\"program\":"],
        advice: "copy the text of its program into a `.txt` file",
    },
];

/// The error that names the format of a file, if it is one of these.
pub fn refusal(text: &str) -> Option<Diagnostic> {
    Piece::whole(text).lines().find_map(|line| {
        let starts = |sign: &&str| line.text.starts_with(sign);
        let Foreign { name, advice, .. } = FORMATS.iter().find(|it| it.signs.iter().any(starts))?;
        let error = Diagnostic::syntax(format!("the file is in {name}, which is not supported"));
        Some(error.label(line.span(), "here").help(*advice))
    })
}
