//! From the clauses of one `fun` to a definition for each of its names.

use rustc_hash::FxHashMap;

use super::bounded::{Bounded, takes_functions};
use super::refusal::{self, refuse_unfinished};
use super::remake::function_parameters;
use super::request::Request;
use super::translate::Translation;
use super::{Translator, calls};
use crate::base::{Diagnostic, Name, Source};
use crate::calculus::{Definition, PartialType, Var};
use crate::coerce::Coerced;
use crate::encode::{self, NOWHERE};
use crate::expr::{Annotation, Global};
use crate::ml::{self, Types};
use crate::program::{Construction, Def, Function, Kind, Program, Scope};

pub struct Defined {
    pub def: Def,
    /// The position of the argument that it folds, and how many it has.
    pub folded: Option<(usize, usize)>,
}

/// In the order of the functions.
pub fn define(
    functions: &[Function],
    signature: impl Fn(&Function) -> Option<Annotation>,
    source: &Source,
    scope: &Scope,
) -> Result<Vec<Defined>, Diagnostic> {
    let types = Types::of_functions(functions, &signature, scope).sound(functions, &source.text)?;
    functions.iter().try_for_each(|it| refuse_unfinished(it, &types, scope))?;

    let mut translator = Translator::new(scope);
    let mut defined = FxHashMap::<Var, Defined>::default();
    for members in calls::in_order(functions) {
        // What they call beside one another is a definition by now.
        let helper = |x| defined.get(&x).filter(|_| members.iter().all(|it| it.name != x));
        let linked = |&it: &&Function| {
            let program =
                it.program.substituted(|x, at| Some(at.node(Kind::Def(helper(x)?.def.clone()))));
            Function { program, ..it.clone() }
        };
        let members: Vec<_> = members.iter().map(linked).collect();
        let (own, types) = (&members[0], Types::of_functions(&members, &signature, scope));
        let ml_type = types.of_variable(own.name);
        let may_fold = members.iter().all(|it| types.of_variable(it.name) == ml_type);
        let signature = signature(own).filter(|it| !ml::is_ml(&it.partial, scope));
        let request = Request { signature, ..Request::new(&members, ml_type) };
        let folded = if may_fold { translator.as_fold(&request)? } else { None };
        defined.insert(own.name, folded.map_or_else(|| translator.as_bounded(&request), Ok)?);
    }
    Ok(functions.iter().filter_map(|it| defined.remove(&it.name)).collect())
}

/// How much of its ML type a function has on its own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    General,
    AtNumerals,
    /// It was tried with constant functions for those that it takes.
    Nothing,
}

impl Translator<'_> {
    /// A signature is blamed only if the function has a fold without it.
    fn as_fold(&mut self, request: &Request) -> Result<Option<Defined>, Diagnostic> {
        let Request { functions, ml_type, signature, .. } = request;
        let (name, scope) = (functions[0].name.name(), self.lemmas.scope);
        let signed = signature.as_ref().and_then(|_| self.fold(request));
        let (reach, Translation { fold, coerced, folded }) = match signed {
            Some(translation) => (Reach::General, translation),
            None => match (self.widest(functions, ml_type), signature) {
                (None, _) => return Ok(None),
                (Some(found), None) => found,
                (Some((reach, found)), Some(signature)) => {
                    let ty = (reach == Reach::General).then(|| found.coerced.theorem.ty());
                    return Err(refusal::unmet(name, signature, ty, scope));
                }
            },
        };
        let (global, program) = match reach {
            Reach::Nothing => (untyped(name, &fold, scope)?, fold),
            _ => typed(name, coerced, signature.is_none())?,
        };
        let parameters = functions[0].opened().0;
        let position = parameters.iter().position(|it| it.variables().any(|x| Some(x) == folded));
        let def = Def::of_fun(global, Some(program), request.fun(reach != Reach::General, None));
        Ok(Some(Defined { def, folded: position.map(|it| (it, parameters.len())) }))
    }

    fn widest(
        &mut self,
        functions: &[Function],
        ml_type: &PartialType,
    ) -> Option<(Reach, Translation)> {
        if let Some(translation) = self.fold(&Request::new(functions, ml_type.clone())) {
            return Some((Reach::General, translation));
        }
        let mut request = Request::new(functions, ml::at_numerals(ml_type));
        if let Some(translation) =
            (request.ml_type != *ml_type).then(|| self.fold(&request)).flatten()
        {
            return Some((Reach::AtNumerals, translation));
        }
        let (domains, takes) =
            (ml::spine(&request.ml_type).0, function_parameters(&functions[0], ml_type));
        let constant =
            |(position, ty)| takes.contains(&position).then(|| self.lemmas.any_value(ty)).flatten();
        request.filled = domains.into_iter().enumerate().map(constant).collect();
        request.filled.iter().find(|it| it.is_some())?;
        Some((Reach::Nothing, self.fold(&request)?))
    }

    fn as_bounded(&mut self, request: &Request) -> Result<Defined, Diagnostic> {
        let Request { functions, ml_type, signature, .. } = request;
        let (name, ty, scope) =
            (functions[0].name.name(), ml::at_numerals(ml_type), self.lemmas.scope);
        let bounded = Bounded::of(functions, &ty, scope)?;
        let def = if takes_functions(&ty) {
            if let Some(signature) = signature {
                return Err(refusal::unmet(name, signature, None, scope));
            }
            // What was found for constant functions says nothing of others.
            let construction =
                Construction { claims: Vec::new(), types: Vec::new(), helpers: Vec::new() };
            Def::of_fun(
                untyped(name, &fixed_point(functions), scope)?,
                None,
                request.fun(true, Some(construction)),
            )
        } else {
            let (coerced, construction) = self.by_rule(bounded, signature.as_ref())?;
            let (global, program) = typed(name, coerced, false)?;
            Def::of_fun(global, Some(program), request.fun(ty != *ml_type, Some(construction)))
        };
        Ok(Defined { def, folded: None })
    }
}

/// If it `may_unfold`, a use that its type does not fit may type its term again.
fn typed(name: Name, coerced: Coerced, may_unfold: bool) -> Result<(Global, Program), Diagnostic> {
    let lemma = coerced.theorem.generalised().and_then(|it| it.into_lemma(name));
    let lemma = lemma.map_err(|_| Diagnostic::internal("a function is not closed"))?;
    Ok((Global::typed(lemma, may_unfold.then_some(coerced.term)), coerced.program))
}

fn untyped(name: Name, program: &Program, scope: &Scope) -> Result<Global, Diagnostic> {
    Ok(Global::untyped(Definition::new(name, encode::term(program, scope)?.erase())))
}

/// The first of some functions as a λ-term, through Curry's Y on the tuple of them all.
fn fixed_point(functions: &[Function]) -> Program {
    let part = |k: usize, tuple| {
        let names = Var::several("f", functions.len());
        NOWHERE.unpacked(&names, tuple, NOWHERE.var(names[k]))
    };
    let x = Var::fresh("x");
    let again = |name, _| {
        Some(part(
            functions.iter().position(|it| it.name == name)?,
            NOWHERE.apply(NOWHERE.var(x), [NOWHERE.var(x)]),
        ))
    };
    let half = NOWHERE.function(
        &[x],
        NOWHERE.tuple(functions.iter().map(|it| it.program.substituted(again)).collect()),
    );
    part(0, NOWHERE.apply(half.copied(), [half]))
}
