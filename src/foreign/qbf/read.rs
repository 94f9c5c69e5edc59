//! QDIMACS, of which DIMACS is the case with no quantifiers.
//!
//! ```text
//! file   = header block* clause* ["%" …]      a line that starts with c is a comment
//! header = "p" "cnf" count count              on a line of its own
//! block  = ("a" | "e") variable* "0"
//! clause = literal* "0"
//! ```

use std::collections::BTreeSet;
use std::iter::Peekable;

use rustc_hash::FxHashMap;

use super::{Clause, Formula, Literal, Quantifier, Variable};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Span};
use crate::foreign::text::Piece;

pub fn formula(text: &str) -> Result<Formula, Diagnostic> {
    let mut lines = Piece::whole(text)
        .lines()
        .filter(|line| !line.text.starts_with(['c', 'C']))
        .take_while(|line| !line.text.starts_with('%'));
    let [variables, clauses] = header(lines.next())?;
    let words = lines.flat_map(Piece::words).peekable();
    let mut reader = Reader { words, largest: None, warnings: Vec::new() };
    let prefix = reader.prefix(text)?;
    let matrix = reader.matrix()?;

    let mut warnings = reader.warnings;
    if let Some((largest, span)) = reader.largest.filter(|it| it.0 > variables.value) {
        let found = format!("the file uses variable {largest}");
        warnings.push(variables.miscounts("variable", &found).label(span, "used here"));
    }
    if matrix.len() as u64 != clauses.value {
        warnings.push(clauses.miscounts("clause", &format!("the file has {}", matrix.len())));
    }
    let prefix = closed(prefix, &matrix);
    Ok(Formula { variables: variables.value, clauses: clauses.value, warnings, prefix, matrix })
}

/// A number in the header.
struct Count {
    value: u64,
    span: Span,
}

impl Count {
    fn read(word: Piece) -> Result<Self, Diagnostic> {
        let value = word.text.parse().map_err(|_| word.is_not("a count"))?;
        Ok(Self { value, span: word.span() })
    }

    fn miscounts(&self, noun: &str, found: &str) -> Diagnostic {
        Diagnostic::syntax(format!("the header counts {}, but {found}", counted(self.value, noun)))
            .label(self.span, "counted here")
    }
}

fn header(line: Option<Piece>) -> Result<[Count; 2], Diagnostic> {
    let line = line.unwrap_or(Piece::whole(""));
    let is = |word: Piece, text| word.text.eq_ignore_ascii_case(text);
    match line.words().take(5).collect::<Vec<_>>()[..] {
        [p, cnf, variables, clauses] if is(p, "p") && is(cnf, "cnf") => {
            Ok([Count::read(variables)?, Count::read(clauses)?])
        }
        _ => Err(line.is_not("the header `p cnf VARIABLES CLAUSES`")),
    }
}

struct Reader<Words: Iterator> {
    words: Peekable<Words>,
    /// The largest variable so far, to compare with the header.
    largest: Option<(Variable, Span)>,
    warnings: Vec<Diagnostic>,
}

impl<'a, Words: Iterator<Item = Piece<'a>>> Reader<Words> {
    fn prefix(&mut self, text: &str) -> Result<Vec<(Quantifier, Variable)>, Diagnostic> {
        let (mut prefix, mut bound) = (Vec::new(), FxHashMap::default());
        while let Some(word) = self.words.next_if(|word| matches!(word.text, "a" | "e")) {
            let quantifier = if word.text == "a" { Quantifier::All } else { Quantifier::Any };
            let (literals, whole) = self.up_to_zero("block", word.span())?;
            for (Literal { variable, positive }, span) in literals {
                if !positive {
                    return Err(Diagnostic::syntax("a block binds variables, not their negations")
                        .label(span, "negated here"));
                }
                if let Some(first) = bound.insert(variable, span) {
                    return Err(Diagnostic::syntax(format!("variable {variable} is bound twice"))
                        .label(span, "bound again here")
                        .label(first, "first bound here"));
                }
                prefix.push((quantifier, variable));
            }
            // A block that lacks its 0 swallows the first clause, and would pass unnoticed.
            if text[whole.range()].contains('\n') {
                let warning = Diagnostic::syntax("a block of variables goes on past its line");
                self.warnings.push(warning.label(whole, "is a `0` missing?"));
            }
        }
        Ok(prefix)
    }

    fn matrix(&mut self) -> Result<Vec<Clause>, Diagnostic> {
        let mut matrix = Vec::new();
        while let Some(&first) = self.words.peek() {
            if matches!(first.text, "a" | "e") {
                return Err(Diagnostic::syntax("quantifiers must come before the clauses")
                    .label(first.span(), "this block follows a clause"));
            }
            let (literals, _) = self.up_to_zero("clause", first.span())?;
            let mut clause: Clause = literals.into_iter().map(|(literal, _)| literal).collect();
            clause.sort();
            clause.dedup();
            matrix.push(clause);
        }
        Ok(matrix)
    }

    /// The literals of the block or clause that starts at `whole`, and its whole span.
    fn up_to_zero(
        &mut self,
        what: &str,
        mut whole: Span,
    ) -> Result<(Vec<(Literal, Span)>, Span), Diagnostic> {
        let mut literals = Vec::new();
        while let Some(word) = self.words.next_if(|word| !matches!(word.text, "a" | "e")) {
            let number: i64 = word.text.parse().map_err(|_| not_a_literal(word))?;
            let (variable, span) = (number.unsigned_abs(), word.span());
            whole = whole.to(span);
            if variable == 0 {
                return Ok((literals, whole));
            }
            if self.largest.is_none_or(|(largest, _)| variable > largest) {
                self.largest = Some((variable, span));
            }
            literals.push((Literal { variable, positive: number > 0 }, span));
        }
        Err(Diagnostic::syntax(format!("a {what} does not end with `0`"))
            .label(whole, format!("this {what} is unfinished")))
    }
}

/// Dialects with the same header start their own lines with a letter.
fn not_a_literal(word: Piece) -> Diagnostic {
    let (lines, advice) = match word.text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-')
    {
        "d" => ("the dependencies of DQDIMACS", "order the variables in blocks of `a` and `e`"),
        "r" => ("the random quantifiers of SDIMACS", "bind each variable with `a` or `e`"),
        "x" => ("XOR clauses", "write each as ordinary clauses"),
        _ => return word.is_not("a literal or `0`"),
    };
    word.is_not("a literal or `0`").note(format!("{lines} are not supported")).help(advice)
}

/// Binds the free variables, outermost and existentially. Drops the unused ones, each of which
/// could double the work.
fn closed(
    mut prefix: Vec<(Quantifier, Variable)>,
    matrix: &[Clause],
) -> Vec<(Quantifier, Variable)> {
    let mut free: BTreeSet<_> = matrix.iter().flatten().map(|literal| literal.variable).collect();
    prefix.retain(|(_, variable)| free.remove(variable));
    free.into_iter().map(|variable| (Quantifier::Any, variable)).chain(prefix).collect()
}

#[cfg(test)]
mod tests {
    use super::Quantifier::{All, Any};
    use super::*;
    use crate::foreign::text::located;

    #[test]
    fn clauses_ignore_lines_and_comments() {
        let text = "c x\np  cnf\t2 3\n1\nc-1 0\n\u{a0}-2 0 2 2 0\n0\n%\n0\n";
        let read = formula(text).unwrap();
        assert_eq!(read.matrix.iter().map(Vec::len).collect::<Vec<_>>(), [2, 1, 0]);
        assert!(read.warnings.is_empty());
    }

    #[test]
    fn free_variables_are_outermost_and_unused_ones_are_dropped() {
        let read = formula("p cnf 4 1\na 4 1 0\ne 0\ne 2 0\n1 2 3 0").unwrap();
        assert_eq!(read.prefix, [(Any, 3), (All, 1), (Any, 2)]);
    }

    #[test]
    fn doubtful_files_are_read_with_a_warning() {
        let text = "p cnf 1 99999999999\na 1\n2 0\n1 -7 0";
        let warnings = formula(text).unwrap().warnings;
        let places: Vec<_> = warnings.iter().map(|it| located(it, text).1).collect();
        assert_eq!(places, ["a 1\n2 0", "1", "99999999999"]);
    }

    #[test]
    fn errors_point_at_their_cause() {
        for (text, message, place) in [
            ("", "expected the header", ""),
            ("1 2 0", "expected the header", "1 2 0"),
            ("p cnf -1 0", "expected a count", "-1"),
            ("p cnf 1 1\na 1 0\ne 01 0", "bound twice", "01"),
            ("p cnf 1 1\na -1 0", "negations", "-1"),
            ("p cnf 2 1\na 1\ne 2 0", "a block does not end", "a 1"),
            ("p cnf 2 1\n1 0\n1 2", "a clause does not end", "1 2"),
            ("p cnf 2 1\n1 0\ne 2 0", "before the clauses", "e"),
            ("p cnf 2 1\n1 x 0", "expected a literal", "x"),
        ] {
            let found = located(&formula(text).unwrap_err(), text);
            assert!(found.0.contains(message) && found.1 == place, "{text}: {found:?}");
        }
    }
}
