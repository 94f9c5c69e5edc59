//! A formula as source text.
//!
//! Each clause becomes a line `if (the clause fails) then F else`, so the term reads from top to
//! bottom and no brackets pile up at its end.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::{Clause, Formula, Literal, Quantifier};
use crate::base::diagnostic::counted;
use crate::base::guard;
use crate::base::host;

/// Each line nests the term one level deeper, so more lines than this in a row are grouped.
const LONGEST_CHAIN: usize = 1000;

pub struct Source<'a>(pub &'a Formula);

impl Display for Source<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Formula { prefix, matrix, .. } = self.0;
        let (variables, clauses) =
            (counted(prefix.len(), "variable"), counted(matrix.len(), "clause"));
        writeln!(out, "-- A quantified boolean formula of {variables} and {clauses}.\n")?;
        writeln!(out, "import quantifier\n")?;
        writeln!(out, "-- Whether the formula is true. Each clause is tested as soon as its last")?;
        writeln!(out, "-- variable is bound, by a condition that is T when the clause fails.")?;
        writeln!(out, "formula : Bool =")?;

        // The chains under all the binders add up, so they share a quarter of the limit.
        let chain = (host::nesting() as usize / 4 / (prefix.len() + 1)).clamp(1, LONGEST_CHAIN);
        let stages = stages(self.0);
        tests(out, &stages[0], chain, "F", 2)?;
        for ((quantifier, variable), clauses) in prefix.iter().zip(&stages[1..]) {
            let quantifier = match quantifier {
                Quantifier::All => "all",
                Quantifier::Any => "any",
            };
            writeln!(out, "  {quantifier} λx{variable}.")?;
            tests(out, clauses, chain, "F", 4)?;
        }
        writeln!(out, "  T")
    }
}

/// The clauses, by how many variables must be bound before they can be tested.
fn stages(Formula { prefix, matrix, .. }: &Formula) -> Vec<Vec<&Clause>> {
    let stage_of: FxHashMap<_, _> = prefix.iter().map(|&(_, variable)| variable).zip(1..).collect();
    let mut stages = vec![Vec::new(); prefix.len() + 1];
    for clause in matrix {
        guard::tick();
        let last = clause.iter().map(|literal| stage_of[&literal.variable]).max();
        stages[last.unwrap_or(0)].push(clause);
    }
    stages
}

/// At most `chain` times `if … then answer else`, taken if one of the clauses fails.
fn tests(
    out: &mut Formatter,
    clauses: &[&Clause],
    chain: usize,
    answer: &str,
    indent: usize,
) -> fmt::Result {
    for group in clauses.chunks(clauses.len().div_ceil(chain).max(1)) {
        write!(out, "{:indent$}if (", "")?;
        if let [clause] = group {
            failure(out, clause)?;
            let literals: Vec<_> = clause.iter().map(Literal::to_string).collect();
            writeln!(out, ") then {answer} else  -- ({})", literals.join(" ∨ "))?;
        } else {
            writeln!(out)?;
            tests(out, group, LONGEST_CHAIN, "T", indent + 2)?;
            writeln!(out, "{:indent$}  F) then {answer} else", "")?;
        }
    }
    Ok(())
}

/// A term that is T when every literal is false.
fn failure(out: &mut Formatter, clause: &Clause) -> fmt::Result {
    for &Literal { variable, positive } in clause {
        guard::tick();
        write!(out, "if x{variable} then {}", if positive { "F else " } else { "" })?;
    }
    let negative = clause.iter().filter(|literal| !literal.positive).count();
    write!(out, "T{}", " else F".repeat(negative))
}

impl Display for Literal {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}x{}", if self.positive { "" } else { "¬" }, self.variable)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clause_is_tested_under_its_last_binder() {
        let source = Formula::read("p cnf 2 2\na 2 0\ne 1 0\n-2 1 0\n2 0").unwrap().source();
        let term = "formula : Bool =
  all λx2.
    if (if x2 then F else T) then F else  -- (x2)
  any λx1.
    if (if x1 then F else if x2 then T else F) then F else  -- (x1 ∨ ¬x2)
  T
";
        assert!(source.ends_with(term), "{source}");
    }

    #[test]
    fn a_long_chain_is_grouped() {
        let text = format!("p cnf 1 200000\n{}", "1 0\n".repeat(200_000));
        let source = Formula::read(&text).unwrap().source();
        assert_eq!(source.matches("then F else\n").count(), LONGEST_CHAIN);
        assert_eq!(source.matches("-- (x1)").count(), 200_000);
    }
}
