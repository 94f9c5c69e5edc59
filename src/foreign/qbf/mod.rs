//! Quantified boolean formulas, the standard PSPACE-complete problem.
//!
//! The additive `if` lets its three parts share their variables, so a formula becomes a linear
//! term of depth 0 and of the formula's own size.

mod emit;
mod read;

use super::Format;
use crate::base::Diagnostic;

/// A formula in prenex conjunctive normal form.
#[derive(Debug)]
pub struct Formula {
    /// The number of variables, as the header gives it.
    pub variables: u64,
    /// The number of clauses, as the header gives it.
    pub clauses: u64,
    /// What was wrong with the file, but did not stop it from being read.
    pub warnings: Vec<Diagnostic>,
    /// Outermost first. It binds just the variables that the matrix uses.
    prefix: Vec<(Quantifier, Variable)>,
    matrix: Vec<Clause>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quantifier {
    All,
    Any,
}

type Variable = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Literal {
    variable: Variable,
    positive: bool,
}

type Clause = Vec<Literal>;

impl Formula {
    /// Reads QDIMACS or DIMACS.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        read::formula(text).map_err(|error| Format::Qdimacs.blame(text, error))
    }

    /// Source text that defines `formula : Bool`.
    pub fn source(&self) -> String {
        emit::Source(self).to_string()
    }
}
