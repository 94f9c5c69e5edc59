//! Derivations, drawn with inference bars.
//!
//! [`split`] cuts a derivation into pieces that fit a [`medium`], and each piece is a [`figure`].
//! The four formats differ only in their medium and in how they spell a figure.

mod bars;
mod entry;
mod figure;
mod html;
mod latex;
mod medium;
mod sequent;
mod split;
mod svg;
#[cfg(test)]
mod tests;

pub use bars::Headings;

use super::notation::subscript;

/// A derivation, with every part as the REPL prints it.
#[derive(Clone, Debug)]
pub struct Proof {
    /// `Γ; Δ`, which is `;` when both are empty.
    pub context: String,
    /// The subject of the conclusion.
    pub term: String,
    /// Its type.
    pub ty: String,
    /// What stands above the conclusion.
    pub step: Step,
}

/// How a conclusion is reached.
#[derive(Clone, Debug)]
pub enum Step {
    /// An inference.
    Rule {
        /// Without brackets, as in `⊸ i`.
        name: String,
        /// From left to right.
        premises: Vec<Proof>,
    },
    /// An open goal of a partial derivation.
    Open {
        /// Counted from 1.
        goal: usize,
    },
    /// The premises were left out.
    Folded,
}

/// A derivation with the lemmas that it cites.
#[derive(Clone, Debug)]
pub struct Document {
    /// Each under its name.
    pub lemmas: Vec<(String, Proof)>,
    /// The main derivation.
    pub proof: Proof,
}

impl Proof {
    pub fn premises(&self) -> &[Proof] {
        match &self.step {
            Step::Rule { premises, .. } => premises,
            Step::Open { .. } | Step::Folded => &[],
        }
    }

    fn is_folded(&self) -> bool {
        matches!(self.step, Step::Folded) || self.premises().iter().any(Self::is_folded)
    }
}

impl Document {
    /// Whether any premises were left out.
    pub fn is_folded(&self) -> bool {
        self.sections().any(|(_, proof)| proof.is_folded())
    }

    /// Every derivation, with its name if it is a lemma. The main one is what the reader asked
    /// for, so it comes first.
    fn sections(&self) -> impl Iterator<Item = (Option<&str>, &Proof)> {
        let lemmas = self.lemmas.iter().map(|(name, proof)| (Some(name.as_str()), proof));
        std::iter::once((None, &self.proof)).chain(lemmas)
    }
}

/// The name of a sub-derivation that is drawn apart.
fn piece_name(number: usize) -> String {
    format!("𝒟{}", subscript(number))
}
