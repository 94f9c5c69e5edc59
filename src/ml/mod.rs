//! The types of ML: data types, arrows and variables, with no level and no ∀ inside.
//!
//! They are written as [`PartialType`]s with `→` for each arrow. A `fun` must have one before
//! anything is said of levels, so an ordinary mistake gets an ordinary error.

mod check;
mod mistake;
mod table;
mod types;

pub use types::{at_numerals, is_ml, opened, rigid, spine};

use rustc_hash::FxHashMap;

use check::Checker;
use mistake::{Demand, Fault, Mismatch, Mistake};
use table::{Id, Table};

use crate::base::{Diagnostic, Span};
use crate::calculus::{PartialType, Var};
use crate::encode::Inductive;
use crate::expr::{Anchor, Annotation, Judgement};
use crate::program::{Function, Program, Scope};

/// The type of each part of some programs. One that nothing settles is N.
pub struct Types<'a> {
    table: Table<'a>,
    nodes: FxHashMap<Anchor, Id>,
    variables: FxHashMap<Var, Id>,
    /// Of the written terms and patterns.
    places: Vec<(Span, Id)>,
    /// The first. Inference goes on after it.
    mistake: Option<Mistake>,
}

impl<'a> Types<'a> {
    /// Of functions that may call one another, and have these signatures. What is left open in
    /// their own types becomes a type variable.
    pub fn of_functions(
        functions: &[Function],
        signature: impl Fn(&Function) -> Option<Annotation>,
        scope: &'a Scope,
    ) -> Self {
        let mut checker = Checker::new(scope);
        let own: Vec<_> = functions.iter().map(|it| checker.variable(it.name)).collect();
        let demands: Vec<_> = functions
            .iter()
            .zip(&own)
            .map(|(function, &ty)| {
                checker.claim(ty, signature(function).as_ref(), Demand::Signature)
            })
            .collect();
        for ((function, &ty), demand) in functions.iter().zip(&own).zip(demands) {
            checker.function(function, ty, demand);
        }
        checker.finish(&own)
    }

    /// Of any term, as far as ML can tell: it may be one that only System F types.
    pub fn of_judgement(judgement: &Judgement<Program>, scope: &'a Scope) -> Self {
        let mut checker = Checker::new(scope);
        for hypothesis in &judgement.context {
            let ty = checker.variable(hypothesis.var);
            checker.claim(ty, Some(&hypothesis.annotation), Demand::Annotation);
        }
        let ty = checker.open();
        let demand = checker.claim(ty, judgement.ty.as_ref(), Demand::Signature);
        checker.check(&judgement.term, ty, demand);
        checker.finish(&[])
    }

    pub fn of_term(&self, t: &Program) -> PartialType {
        self.table.written(self.nodes[&t.anchor()])
    }

    pub fn of_variable(&self, x: Var) -> PartialType {
        self.table.written(self.variables[&x])
    }

    /// Of the smallest written term or pattern that `is_wanted`.
    pub fn at(&self, is_wanted: impl Fn(Span) -> bool) -> Option<(Span, PartialType)> {
        let places = self.places.iter().filter(|it| is_wanted(it.0));
        places.min_by_key(|it| it.0.range().len()).map(|&(span, ty)| (span, self.table.written(ty)))
    }

    /// The first mistake, if it takes one type of data for another. Any other may be no mistake in
    /// System F, where data is a function.
    pub fn clash_of_data(&self, source: &str) -> Option<Diagnostic> {
        let is_data = |ty| Inductive::of(ty, self.table.scope).is_some();
        let mistake = self.mistake.as_ref()?;
        let Fault::Term(Mismatch { own, wanted, .. }) = &mistake.fault else { return None };
        (is_data(own) && is_data(wanted)).then(|| mistake.diagnostic(&[], source, self.table.scope))
    }

    pub fn is_sound(&self) -> bool {
        self.mistake.is_none()
    }

    /// Fails if there was a mistake.
    pub fn sound(self, functions: &[Function], source: &str) -> Result<Self, Diagnostic> {
        match &self.mistake {
            Some(mistake) => Err(mistake.diagnostic(functions, source, self.table.scope)),
            None => Ok(self),
        }
    }
}
