//! The coercions that a search has needed so far, each proved once.

use super::build::At;
use crate::base::Name;
use crate::calculus::PartialType;
use crate::expr::{Annotation, Expr, ExprKind, Global, Judgement};
use crate::infer::{Effort, infer};
use crate::program::Scope;

/// The prelude's names, where they differ from those that would be made up.
const PRELUDE: [(&str, &str); 3] =
    [("lift_nat", "lift"), ("lift_word", "coer"), ("dup_bool", "copy")];

#[derive(Clone)]
pub struct Derived {
    pub global: Global,
    pub body: Expr,
    /// What it was asked for as.
    key: (String, PartialType),
}

impl Derived {
    pub fn is(&self, global: &Global) -> bool {
        self.global.definition() == global.definition()
    }
}

pub struct Coercions<'a> {
    pub scope: &'a Scope,
    /// The nodes in the types and terms that were derived, since this was last emptied.
    pub steps: usize,
    derived: Vec<Derived>,
    pub at: At,
}

impl<'a> Coercions<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Self { scope, steps: 0, derived: Vec::new(), at: At::nowhere() }
    }

    /// The derived coercions that a term needs.
    pub fn used_by(&self, term: &Expr) -> Vec<Derived> {
        let mut used: Vec<&Derived> = Vec::new();
        for candidate in self.derived.iter().rev() {
            let mut nodes = used.iter().map(|it| &it.body).chain([term]).flat_map(Expr::nodes);
            if nodes.any(|node| matches!(node.kind(), ExprKind::Global(it) if candidate.is(it))) {
                used.push(candidate);
            }
        }
        used.into_iter().rev().cloned().collect()
    }

    /// The prelude's coercion of this name and type if it is in scope, and else a new one.
    pub fn lemma(
        &mut self,
        wish: String,
        ty: PartialType,
        body: impl FnOnce(&mut Self) -> Option<Expr>,
    ) -> Option<Global> {
        let name = PRELUDE.iter().find(|it| it.0 == wish).map_or(&*wish, |it| it.1);
        let fits = |it: &&Global| {
            it.lemma().is_some_and(|it| self.scope.sees(it.definition()) && it.ty().partial() == ty)
        };
        if let Some(standard) = self.scope.standard(name).filter(fits) {
            return Some(standard.clone());
        }
        let key = (wish, ty);
        if let Some(known) = self.derived.iter().find(|it| it.key == key) {
            return Some(known.global.clone());
        }
        let (body, ty) =
            (body(self)?, Some(Annotation { partial: key.1.clone(), span: self.at.0 }));
        self.steps += (body.size() + key.1.size()) as usize;
        let judgement = Judgement { context: Vec::new(), term: body.clone(), ty };
        let theorem = infer(&judgement, Effort::Search).ok()?.theorem()?;
        let is_taken = |name| {
            self.scope.global(name).is_some()
                || self.derived.iter().any(|it| it.global.definition().name() == name)
        };
        let lemma = theorem.generalised().ok()?.into_lemma(Name::new(&key.0).avoiding(is_taken));
        let global = Global::typed(lemma.ok()?, None);
        self.derived.push(Derived { global: global.clone(), body, key });
        Some(global)
    }
}
