//! What a machine did on a word, read from the value of a term.

use super::emit::Bits;
use super::table::{BLANK, Table};
use crate::calculus::{Constant, Term, TermKind};

/// The end of a machine's run.
#[derive(Debug)]
pub struct Ending {
    /// The verdict.
    pub accepts: bool,
    /// What a deterministic machine left on each tape, without the outer blanks.
    pub tapes: Option<Vec<String>>,
}

impl Ending {
    /// From the value of `M w`, or that of `tm_outcome`: the verdict and a word for each tape.
    pub(super) fn of(value: &Term, table: &Table) -> Option<Self> {
        let parts = components(value);
        let (verdict, words) = parts.split_first()?;
        let accepts = [false, true].into_iter().find(|&it| **verdict == Term::boolean(it))?;
        let tapes = words.iter().map(|word| tape(word, table)).collect::<Option<Vec<_>>>()?;
        Some(Self { accepts, tapes: Some(tapes).filter(|tapes| !tapes.is_empty()) })
    }
}

/// The parts of t₁ ⊗ … ⊗ tₙ, none of which is a λ.
fn components(mut tuple: &Term) -> Vec<&Term> {
    let mut parts = Vec::new();
    while let TermKind::Lam(_, body) = tuple.kind()
        && let [first, rest] = body.spine().1[..]
    {
        parts.push(first);
        tuple = rest;
    }
    parts.push(tuple);
    parts
}

fn tape(word: &Term, table: &Table) -> Option<String> {
    let TermKind::Const(Constant::Word(bits), _) = word.kind() else { return None };
    let symbols = Bits::numbering(table.symbols.len()).numbers(bits);
    let cells: String = symbols.map(|it| table.symbols.get(it)).collect::<Option<_>>()?;
    Some(cells.trim_matches(table.symbols[BLANK]).into())
}
