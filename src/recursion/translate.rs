//! A function at one ML type: as the first fold that coercions give a type, or else by rule.

use super::bounded::{Bounded, takes_functions};
use super::fold::Folder;
use super::refusal;
use super::remake::takes_a_function;
use super::request::Request;
use super::system::System;
use super::{Filling, Made, Translator};
use crate::base::{Diagnostic, Name};
use crate::calculus::{PartialType, Var};
use crate::coerce::{Coerced, Polish, coerce};
use crate::encode::{self, Inductive, Lemmas};
use crate::expr::{Annotation, Global, Judgement};
use crate::infer::{Effort, infer};
use crate::ml;
use crate::program::{Construction, Def, Pattern, Place, Program, Scope};

pub struct Translation {
    /// The fold, before anything was filled in, made again or coerced.
    pub fold: Program,
    pub coerced: Coerced,
    /// The parameter that it folds.
    pub folded: Option<Var>,
}

impl<'a> Translator<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Self { lemmas: Lemmas::new(scope), instances: Vec::new(), names: Vec::new() }
    }

    pub fn fold(&mut self, request: &Request) -> Option<Translation> {
        let (system, scope) = (System::of(request.functions)?, self.lemmas.scope);
        let bare = |it: &Pattern| it.map(&mut |part| part.annotation = None);
        let parameters: Vec<_> = request.functions[0].opened().0.into_iter().map(bare).collect();
        let mut types = Vec::new();
        for (parameter, ty) in parameters.iter().zip(ml::spine(&request.ml_type).0) {
            recursive_types(parameter, ty, scope, &mut types);
        }
        types.resize(system.parameters.len(), None);

        self.folder(&system, &types).plans().into_iter().find_map(|plan| {
            let body = system.entered(&self.folder(&system, &types).program(&plan)?);
            let coerced = self.typed(&request.claim((&parameters, &body), scope))?;
            let fold = Place::implied(body.span()).abstracted(parameters.clone(), body);
            Some(Translation { fold, coerced, folded: plan.folded.map(|it| system.parameters[it]) })
        })
    }

    fn folder<'f>(
        &'f mut self,
        system: &'f System,
        types: &'f [Option<Inductive>],
    ) -> Folder<'f, 'a> {
        Folder { system, types, lemmas: &mut self.lemmas }
    }

    /// A general type of a function that it uses may not fit the functions that it gives to that.
    fn typed(&mut self, claim: &Judgement<Program>) -> Option<Coerced> {
        self.typed_with(claim, Filling::IfNeeded).or_else(|| {
            claim.term.nodes().find(|it| takes_a_function(it))?;
            self.typed_with(claim, Filling::Always)
        })
    }

    fn typed_with(&mut self, claim: &Judgement<Program>, filling: Filling) -> Option<Coerced> {
        let scope = self.lemmas.scope;
        let claim = claim.about(self.remade(claim, filling, true).ok()?);
        let encoded = encode::judgement(&claim, scope).ok()?;
        match infer(&encoded, Effort::AsWritten).ok().and_then(|it| it.theorem()) {
            Some(theorem) => Some(Coerced::unchanged(claim.term, encoded.term, theorem)),
            None => coerce(&claim, Polish::Brief, scope).ok(),
        }
    }

    /// The rule gives one type. For a signature with levels, that term is coerced.
    pub fn by_rule(
        &mut self,
        bounded: Bounded,
        signature: Option<&Annotation>,
    ) -> Result<(Coerced, Construction), Diagnostic> {
        let (name, scope) = (bounded.name(), self.lemmas.scope);
        let (coerced, mut construction) = bounded.typed(scope)?;
        let Some(signature) = signature.filter(|it| !ml::is_ml(&it.partial, scope)) else {
            return Ok((coerced, construction));
        };
        let unmet = refusal::unmet(name, signature, Some(coerced.theorem.ty()), scope);
        let (at, arguments) = (
            Place::implied(signature.span),
            Var::several("x", coerced.program.parameters().0.len()),
        );
        let Some(run) = self.named(&format!("{name}_run"), coerced) else { return Err(unmet) };
        construction.helpers.push((run.clone(), "the same, at the type that the rule gives"));
        let term = at.function(&arguments, at.call(run, arguments.iter().map(|&x| at.var(x))));
        let claim = Judgement { context: Vec::new(), term, ty: Some(signature.clone()) };
        Ok((self.typed(&claim).ok_or(unmet)?, construction))
    }

    pub fn helper(&mut self, wish: &str, request: &Request) -> Made {
        if let Some(Translation { coerced, .. }) = self.fold(request) {
            return self.named(wish, coerced).ok_or(None);
        }
        let (functions, ty) = request.filled_in();
        if takes_functions(&ty) || !ty.free_variables().is_empty() {
            return Err(None);
        }
        let (coerced, _) = Bounded::of(&functions, &ty, self.lemmas.scope)
            .map_err(Diagnostic::from)?
            .typed(self.lemmas.scope)?;
        // Its program names types that no scope has, and so could not be shown.
        Ok(Def::new(self.named(wish, coerced).ok_or(None)?.global().clone(), None))
    }

    /// A definition that no scope has.
    fn named(&mut self, wish: &str, Coerced { program, theorem, .. }: Coerced) -> Option<Def> {
        let lemma =
            theorem.generalised().ok()?.into_lemma(self.unused_name(Name::new(wish))).ok()?;
        Some(Def::new(Global::typed(lemma, None), Some(program)))
    }

    /// No other helper will get it.
    pub fn unused_name(&mut self, wish: Name) -> Name {
        let name =
            wish.avoiding(|it| self.lemmas.scope.def(it).is_some() || self.names.contains(&it));
        self.names.push(name);
        name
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
