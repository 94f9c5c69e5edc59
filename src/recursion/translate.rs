//! Tries the folds of a function at one ML type, until coercions give one of them a type.

use super::fold::Folder;
use super::remake::takes_a_function;
use super::request::Request;
use super::system::System;
use super::{Filling, Translator};
use crate::base::{Diagnostic, Name, Span};
use crate::calculus::{PartialType, Var};
use crate::coerce::{Coerced, Impasse, Polish, coerce};
use crate::encode::{self, Inductive, Lemmas};
use crate::expr::{Global, Judgement};
use crate::infer::{Effort, infer};
use crate::ml;
use crate::program::{Def, Pattern, Place, Program, Scope};

pub struct Translation {
    /// The fold, before anything was filled in, made again or coerced.
    pub fold: Program,
    pub coerced: Coerced,
    /// The parameter that it folds.
    pub folded: Option<Var>,
}

pub enum Obstacle {
    /// This call is on no proper part of the argument that the others are.
    Stray(Span),
    /// No fold was found to have a type. It is about the likeliest.
    Untypable(Option<Impasse>),
    /// Something that it uses cannot be had.
    Use(Diagnostic),
}

impl<'a> Translator<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Self { lemmas: Lemmas::new(scope), instances: Vec::new(), names: Vec::new() }
    }

    pub fn translate(&mut self, request: &Request) -> Result<Translation, Obstacle> {
        let (system, scope) = (System::of(request.functions), self.lemmas.scope);
        let bare = |it: &Pattern| it.map(&mut |part| part.annotation = None);
        let parameters: Vec<_> = request.functions[0].opened().0.into_iter().map(bare).collect();
        let mut types = Vec::new();
        for (parameter, ty) in parameters.iter().zip(ml::spine(&request.ml_type).0) {
            recursive_types(parameter, ty, scope, &mut types);
        }
        types.resize(system.parameters.len(), None);

        let mut obstacle = None;
        for plan in self.folder(&system, &types).plans().map_err(Obstacle::Stray)? {
            let Some(body) = self.folder(&system, &types).program(&plan) else { continue };
            let (body, folded) =
                (system.entered(&body), plan.folded.map(|it| system.parameters[it]));
            match self.typed(&request.claim((&parameters, &body), scope)) {
                Ok(coerced) => {
                    let fold = Place::implied(body.span()).abstracted(parameters, body);
                    return Ok(Translation { fold, coerced, folded });
                }
                Err(found) => obstacle = obstacle.or(Some(found)),
            }
        }
        Err(obstacle.unwrap_or(Obstacle::Untypable(None)))
    }

    fn folder<'f>(
        &'f mut self,
        system: &'f System,
        types: &'f [Option<Inductive>],
    ) -> Folder<'f, 'a> {
        Folder { system, types, lemmas: &mut self.lemmas }
    }

    /// A general type of a function that it uses may not fit the functions that it gives to that.
    fn typed(&mut self, claim: &Judgement<Program>) -> Result<Coerced, Obstacle> {
        self.typed_with(claim, Filling::IfNeeded).or_else(|obstacle| {
            let again = claim
                .term
                .nodes()
                .any(takes_a_function)
                .then(|| self.typed_with(claim, Filling::Always));
            again.and_then(Result::ok).ok_or(obstacle)
        })
    }

    fn typed_with(
        &mut self,
        claim: &Judgement<Program>,
        filling: Filling,
    ) -> Result<Coerced, Obstacle> {
        let scope = self.lemmas.scope;
        let claim = claim.about(self.remade(claim, filling, true).map_err(Obstacle::Use)?);
        let encoded = encode::judgement(&claim, scope).map_err(Obstacle::Use)?;
        match infer(&encoded, Effort::AsWritten).ok().and_then(|it| it.theorem()) {
            Some(theorem) => Ok(Coerced::unchanged(claim.term, encoded.term, theorem)),
            None => coerce(&claim, Polish::Brief, scope).map_err(Obstacle::Untypable),
        }
    }

    /// A definition that no scope has, with a name that nothing else has.
    pub fn helper(&mut self, wish: &str, request: &Request) -> Option<Def> {
        let Coerced { program, theorem, .. } = self.translate(request).ok()?.coerced;
        let name = Name::new(wish)
            .avoiding(|it| self.lemmas.scope.def(it).is_some() || self.names.contains(&it));
        self.names.push(name);
        let lemma = theorem.generalised().ok()?.into_lemma(name).ok()?;
        Some(Def::new(Global::typed(lemma, None), Some(program)))
    }
}

/// Adds the type of each variable of a parameter, if that is recursive.
fn recursive_types(
    parameter: &Pattern,
    ty: &PartialType,
    scope: &Scope,
    types: &mut Vec<Option<Inductive>>,
) {
    match (parameter.fields(), Inductive::of(ty, scope)) {
        (fields @ [_, ..], Some(tuple)) => fields
            .iter()
            .zip(&tuple.arguments)
            .for_each(|(it, ty)| recursive_types(it, ty, scope, types)),
        (_, data) => types.push(data.filter(|it| it.family.is_recursive())),
    }
}
