//! A finished derivation, walked premise by premise.

use super::State;
use super::cursor::{Cursor, Walk};
use crate::base::Diagnostic;
use crate::explicit::{Declaration, Explicit, rebuild};
use crate::infer::explain_rule;
use crate::kernel::{Derivation, Rule};
use crate::outline::{self, View};
use crate::session::reply::{DeriveState, Typed};
use crate::session::{Answer, Call, Reply, Session};

/// A longer literal stays a leaf until it is asked for.
const SHORT_LITERAL: u32 = 100;

#[derive(Clone)]
pub struct Premise(pub Derivation);

impl Premise {
    fn is_constant(&self) -> bool {
        matches!(self.0.rule(), Rule::Def(_) | Rule::Literal(_))
    }
}

impl Walk for Premise {
    const SON: &str = "premise";

    /// The one son of a name or a literal is its own derivation.
    fn sons(&self) -> Vec<Self> {
        match self.0.rule() {
            Rule::Def(lemma) => vec![Self(lemma.derivation().clone())],
            Rule::Literal(_) => {
                // This holds the literal to the limit on nesting.
                self.0.term().unfolded();
                let body = Explicit::of(&self.0).unfold();
                body.and_then(|body| rebuild(&[], &body).ok()).map(Self).into_iter().collect()
            }
            _ => View::of(&self.0).premises.into_iter().cloned().map(Self).collect(),
        }
    }

    fn next_son(&self, after: Option<usize>) -> Option<usize> {
        (!self.is_constant()).then(|| after.map_or(0, |position| position + 1))
    }
}

impl Session {
    /// `:derive [t]`
    pub(in crate::session) fn derive(&mut self, call: Call) -> Answer {
        let mut root = Premise(match self.state() {
            Ok(State::Step(reduct)) if call.is_empty() => reduct.derivation(self)?,
            Ok(State::Prove(proof)) if call.is_empty() => proof.derivation().clone(),
            _ => self.typing(call)?.derivation,
        });
        // Someone who asks about a name alone wants more than the leaf that cites it.
        if matches!(root.0.rule(), Rule::Def(_))
            || root.is_constant() && root.0.term().size_hint() <= SHORT_LITERAL
        {
            root = root.sons().pop().unwrap_or(root);
        }
        self.open(call, State::Derive(Cursor::new(root)))
    }

    /// `:normalize`
    pub(in crate::session) fn normalize(&mut self, call: Call) -> Answer {
        call.end()?;
        let Ok(State::Derive(cursor)) = self.state() else { return Err(self.outside("derive")) };
        let root = &cursor.root().0;
        if !root.is_finished() {
            return Err(Diagnostic::usage("the derivation has open goals"));
        }
        let normal = match root.is_normal() {
            true => root.clone(),
            false => rebuild(&Declaration::all_of(root), &Explicit::of(root).without_detours())
                .map_err(|error| Diagnostic::internal(explain_rule(&error, &mut self.printer())))?,
        };
        self.make(":normalize", State::Derive(Cursor::new(Premise(normal))))
    }

    pub(super) fn show_derivation(&self, cursor: &Cursor<Premise>) -> Reply {
        // Names start afresh inside a definition.
        let below = cursor.above.iter().map(|(it, _)| it).take_while(|it| !it.is_constant());
        let mut way: Vec<_> =
            [&cursor.node].into_iter().chain(below).map(|it| it.0.clone()).collect();
        way.reverse();
        let (node, drawing) = (&cursor.node.0, outline::drawing(self.scope(), &way));
        let view = View::of(node);
        Reply::Derive(Box::new(DeriveState {
            rule: view.rule.typed(),
            term: drawing.term,
            typed: Typed { ty: drawing.ty, depth: node.depth(), starred: node.is_starred() },
            normal: node.is_normal(),
            premises: view.premises.len(),
            drawing: drawing.proof,
            way: cursor.way().into_iter().map(|position| position + 1).collect(),
            opens: cursor.node.is_constant(),
        }))
    }
}
