//! The conclusion of a proof, as lines of text.

use std::collections::BTreeSet;

use super::Proof;
use super::medium::Medium;
use crate::draw::notation::columns::{count, elide, fill, printable};

/// The columns of `Bool`.
const SHORT_TYPE: usize = 4;

pub struct Sequent {
    context: String,
    term: String,
    ty: String,
}

/// Lines that are centred on one another.
#[derive(Default)]
pub struct Block {
    pub lines: Vec<String>,
    pub width: f64,
}

impl Sequent {
    pub fn new(context: &str, proof: &Proof, medium: &Medium) -> Sequent {
        let part = |text| elide(&printable(text), medium.longest, medium.spell("…", "..."));
        Sequent {
            context: part(context),
            term: format!("{} {}", medium.spell("⊢", "|-"), part(&proof.term)),
            ty: format!(": {}", part(&proof.ty)),
        }
    }

    /// Lines of at most `width`, broken at the turnstile if that is enough.
    pub fn block(&self, width: f64, medium: &Medium) -> Block {
        let measure = medium.measure;
        let claim = format!("{} {}", self.term, self.ty);
        let mut phrases: Vec<&str> = self.context.split_inclusive([',', ';']).collect();
        phrases.iter_mut().for_each(|binding| *binding = binding.trim());
        if measure(&claim) <= width {
            phrases.push(&claim);
        } else {
            phrases.extend([self.term.as_str(), self.ty.as_str()]);
        }
        // An empty context is too little for a line of its own.
        let opening = format!("; {}", phrases.get(1).unwrap_or(&""));
        if let [";", _, ..] = phrases[..] {
            phrases.splice(..2, [opening.as_str()]);
        }
        let lines = fill(&phrases, width, measure);
        let width = lines.iter().map(|line| measure(line)).fold(0.0, f64::max);
        Block { lines, width }
    }
}

/// `context` with dots for each type that `below` already gives, unless it is short.
pub fn abridged(context: &str, below: &str, medium: &Medium) -> String {
    let known: BTreeSet<&str> = below.split([',', ';']).map(str::trim).collect();
    let dots = medium.spell("…", "...");
    let bindings = context.split_inclusive([',', ';']).map(|piece| {
        let binding = piece.trim_end_matches([',', ';']);
        match binding.split_once(" : ") {
            Some((name, ty)) if count(ty) > SHORT_TYPE && known.contains(binding.trim()) => {
                format!("{name} : {dots}{}", &piece[binding.len()..])
            }
            _ => piece.into(),
        }
    });
    bindings.collect()
}
