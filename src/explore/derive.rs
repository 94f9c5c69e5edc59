//! A finished derivation, walked premise by premise.

use super::Outcome;
use super::cursor::{Cursor, Walk};
use super::drawing::{Drawing, Inference, drawing};
use super::view::{DeriveState, Typed, View};
use crate::base::Diagnostic;
use crate::certify::explain_rule;
use crate::explicit::{Declaration, Explicit, rebuild, spelled_out};
use crate::kernel::{Derivation, Rule};
use crate::print::Printer;
use crate::program::Scope;

/// A longer literal stays a leaf until it is asked for.
const SHORT_LITERAL: u32 = 100;

#[derive(Clone)]
pub struct Premise(pub Derivation);

impl Premise {
    pub(super) fn is_constant(&self) -> bool {
        matches!(self.0.rule(), Rule::Def(_) | Rule::Literal(_))
    }
}

impl Walk for Premise {
    const SON: &str = "premise";

    /// The one son of a name or a literal is its own derivation.
    fn sons(&self) -> Vec<Self> {
        match self.0.rule() {
            Rule::Def(lemma) => vec![Self(lemma.derivation().clone())],
            Rule::Literal(_) => spelled_out(&self.0).map(Self).into_iter().collect(),
            _ => Inference::of(&self.0).premises.into_iter().cloned().map(Self).collect(),
        }
    }

    fn next_son(&self, after: Option<usize>) -> Option<usize> {
        (!self.is_constant()).then(|| after.map_or(0, |position| position + 1))
    }
}

pub fn start(derivation: Derivation) -> Cursor<Premise> {
    let mut root = Premise(derivation);
    // Someone who asks about a name alone wants more than the leaf that cites it.
    if matches!(root.0.rule(), Rule::Def(_))
        || root.is_constant() && root.0.term().size_hint() <= SHORT_LITERAL
    {
        root = root.sons().pop().unwrap_or(root);
    }
    Cursor::new(root)
}

impl Cursor<Premise> {
    /// The root of the ∀§-normal derivation of the same judgement.
    pub fn normalized(&self, scope: &Scope) -> Outcome<Self> {
        let root = &self.root().0;
        if !root.is_finished() {
            return Err(Diagnostic::usage("the derivation has open goals"));
        }
        if root.is_normal() {
            return Ok(Self::new(Premise(root.clone())));
        }
        let normal = rebuild(&Declaration::all_of(root), &Explicit::of(root).without_detours())
            .map_err(|error| {
                Diagnostic::internal(explain_rule(&error, &mut Printer::new(scope)))
            })?;
        Ok(Self::new(Premise(normal)))
    }
}

/// The current node, with the nodes above it.
pub fn drawing_at(cursor: &Cursor<Premise>, scope: &Scope) -> Drawing {
    // Names start afresh inside a definition.
    let below = cursor.above.iter().map(|(it, _)| it).take_while(|it| !it.is_constant());
    let mut way: Vec<_> = [&cursor.node].into_iter().chain(below).map(|it| it.0.clone()).collect();
    way.reverse();
    drawing(scope, &way)
}

pub fn view(cursor: &Cursor<Premise>, scope: &Scope) -> View {
    let (node, drawing) = (&cursor.node.0, drawing_at(cursor, scope));
    let inference = Inference::of(node);
    View::Derive(Box::new(DeriveState {
        rule: inference.rule.typed(),
        term: drawing.term,
        typed: Typed { ty: drawing.ty, depth: node.depth(), starred: node.is_starred() },
        normal: node.is_normal(),
        premises: inference.premises.len(),
        drawing: drawing.proof,
        way: cursor.way().into_iter().map(|position| position + 1).collect(),
        opens: cursor.node.is_constant(),
    }))
}
