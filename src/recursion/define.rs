//! From the clauses of one `fun` to a definition for each of its names.

use rustc_hash::FxHashMap;

use super::fold::default;
use super::refusal::{self, refuse_unfinished};
use super::remake::function_parameters;
use super::request::Request;
use super::system::variables;
use super::translate::{Obstacle, Translation};
use super::{Translator, calls};
use crate::base::{Diagnostic, Source};
use crate::calculus::{Definition, PartialType, Var};
use crate::encode;
use crate::expr::{Annotation, Global};
use crate::ml::{self, Types};
use crate::program::{Def, Fun, Function, Kind, Scope};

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
        let shape = |it: &Function| (types.of_variable(it.name), variables(it).len());
        if let Some(other) = members.iter().find(|it| shape(it) != shape(own)) {
            return Err(refusal::unlike(&members, other));
        }
        let signature = signature(own).filter(|it| !ml::is_ml(&it.partial, scope));
        let request = Request { signature, ..Request::new(&members, types.of_variable(own.name)) };
        defined.insert(own.name, translator.definition(&request, source)?);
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
    fn definition(&mut self, request: &Request, source: &Source) -> Result<Defined, Diagnostic> {
        let (reach, Translation { fold, coerced, folded }) = self.signed(request, source)?;
        let (function, name) = (&request.functions[0], request.functions[0].name.name());
        let (global, program) = if reach == Reach::Nothing {
            let term = encode::term(&fold, self.lemmas.scope)?.erase();
            (Global::untyped(Definition::new(name, term)), fold)
        } else {
            let lemma = coerced.theorem.generalised().and_then(|it| it.into_lemma(name));
            let lemma = lemma.map_err(|_| Diagnostic::internal("a function is not closed"))?;
            (
                Global::typed(lemma, request.signature.is_none().then_some(coerced.term)),
                coerced.program,
            )
        };
        let parameters = function.opened().0;
        let position = parameters.iter().position(|it| it.variables().any(|x| Some(x) == folded));
        let (functions, ml_type) = (request.functions.to_vec(), request.ml_type.clone());
        let def = Def::of_fun(
            global,
            program,
            Fun { functions, ml_type, is_remade: reach != Reach::General },
        );
        Ok(Defined { def, folded: position.map(|it| (it, parameters.len())) })
    }

    /// A signature is blamed only if the function has a type without it.
    fn signed(
        &mut self,
        request: &Request,
        source: &Source,
    ) -> Result<(Reach, Translation), Diagnostic> {
        let Request { functions, ml_type, signature, .. } = request;
        if signature.is_some()
            && let Ok(translation) = self.translate(request)
        {
            return Ok((Reach::General, translation));
        }
        let (reach, found) = self
            .widest(functions, ml_type)
            .map_err(|it| refusal::refusal(it, functions, source))?;
        let Some(signature) = signature else { return Ok((reach, found)) };
        let ty = (reach == Reach::General).then(|| found.coerced.theorem.ty());
        Err(refusal::unmet(&functions[0], signature, ty, self.lemmas.scope))
    }

    /// The obstacle is the one that is left when all that could be has been filled in.
    fn widest(
        &mut self,
        functions: &[Function],
        ml_type: &PartialType,
    ) -> Result<(Reach, Translation), Obstacle> {
        let mut obstacle = match self.translate(&Request::new(functions, ml_type.clone())) {
            Ok(translation) => return Ok((Reach::General, translation)),
            Err(stray @ Obstacle::Stray(_)) => return Err(stray),
            Err(obstacle) => obstacle,
        };
        let mut request = Request::new(functions, ml::at_numerals(ml_type));
        if request.ml_type != *ml_type {
            obstacle = match self.translate(&request) {
                Ok(translation) => return Ok((Reach::AtNumerals, translation)),
                Err(obstacle) => obstacle,
            };
        }
        let (domains, takes) =
            (ml::spine(&request.ml_type).0, function_parameters(&functions[0], ml_type));
        let constant = |(position, ty)| {
            takes.contains(&position).then(|| default(ty, &mut self.lemmas)).flatten()
        };
        request.filled = domains.into_iter().enumerate().map(constant).collect();
        match request.filled.iter().any(Option::is_some) {
            true => Ok((Reach::Nothing, self.translate(&request)?)),
            false => Err(obstacle),
        }
    }
}
