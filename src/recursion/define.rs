//! From the clauses of one `fun` to a definition for each of its names.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Translator;
use super::fold::default;
use super::refusal::{self, refuse_unfinished};
use super::remake::function_parameters;
use super::request::Request;
use super::system::variables;
use super::translate::{Obstacle, Translation};
use crate::base::{Diagnostic, Source, guard};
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

    let reached = reached(functions);
    let mut order: Vec<_> = (0..functions.len()).collect();
    // Whatever a function reaches comes before it, unless that reaches it too.
    order.sort_by_key(|&it| reached[it].len());
    let (mut translator, mut defined) =
        (Translator::new(scope), FxHashMap::<Var, Defined>::default());
    for own in order {
        let mutual =
            reached[own].iter().copied().filter(|&it| it != own && reached[it].contains(&own));
        let members: Vec<_> = [own].into_iter().chain(mutual).map(|it| &functions[it]).collect();
        let helper = |x| defined.get(&x).filter(|_| members.iter().all(|it| it.name != x));
        let linked = |it: &&Function| {
            let program =
                it.program.substituted(|x, at| Some(at.node(Kind::Def(helper(x)?.def.clone()))));
            Function { program, ..(*it).clone() }
        };
        let members: Vec<_> = members.iter().map(linked).collect();
        let types = Types::of_functions(&members, &signature, scope);
        let shape = |it: &Function| (types.of_variable(it.name), variables(it).len());
        if let Some(other) = members.iter().find(|it| shape(it) != shape(&members[0])) {
            return Err(refusal::unlike(&members, other));
        }
        let (ml_type, exact) = (
            shape(&members[0]).0,
            signature(&members[0]).filter(|it| !ml::is_ml(&it.partial, scope)),
        );
        defined
            .insert(functions[own].name, translator.definition(members, ml_type, exact, source)?);
    }
    Ok(functions.iter().filter_map(|it| defined.remove(&it.name)).collect())
}

/// For each function, itself and all that its calls lead to.
fn reached(functions: &[Function]) -> Vec<BTreeSet<usize>> {
    let positions: FxHashMap<_, _> = functions.iter().map(|it| it.name).zip(0..).collect();
    let callees = |it: &Function| {
        it.program.nodes().filter_map(|it| positions.get(&it.as_var()?).copied()).collect()
    };
    let callees: Vec<Vec<usize>> = functions.iter().map(callees).collect();
    let reached = |start| {
        let (mut seen, mut todo) = (BTreeSet::new(), vec![start]);
        while let Some(next) = todo.pop() {
            guard::tick();
            if seen.insert(next) {
                todo.extend(&callees[next]);
            }
        }
        seen
    };
    (0..functions.len()).map(reached).collect()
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
    fn definition(
        &mut self,
        functions: Vec<Function>,
        ml_type: PartialType,
        signature: Option<Annotation>,
        source: &Source,
    ) -> Result<Defined, Diagnostic> {
        let signed =
            Request { signature: signature.clone(), ..Request::new(&functions, ml_type.clone()) };
        let (reach, Translation { fold, coerced, folded }) = match signature
            .as_ref()
            .map(|it| (it, self.translate(&signed)))
        {
            Some((_, Ok(translation))) => (Reach::General, translation),
            failed => {
                let found = self
                    .widest(&functions, &ml_type)
                    .map_err(|it| refusal::refusal(it, &functions, source))?;
                if let Some((signature, _)) = failed {
                    let ty = (found.0 == Reach::General).then(|| found.1.coerced.theorem.ty());
                    return Err(refusal::unmet(&functions[0], signature, ty, self.lemmas.scope));
                }
                found
            }
        };
        let name = functions[0].name.name();
        let (global, program) = if reach == Reach::Nothing {
            (
                Global::untyped(Definition::new(
                    name,
                    encode::term(&fold, self.lemmas.scope)?.erase(),
                )),
                fold,
            )
        } else {
            let lemma = coerced.theorem.generalised().and_then(|it| it.into_lemma(name));
            let lemma =
                lemma.map_err(|_| Diagnostic::internal("the type of a function is not closed"))?;
            (Global::typed(lemma, signature.is_none().then_some(coerced.term)), coerced.program)
        };
        let parameters = functions[0].opened().0;
        let position = parameters.iter().position(|it| it.variables().any(|x| Some(x) == folded));
        let folded = position.map(|it| (it, parameters.len()));
        let fun = Fun { functions, ml_type, is_remade: reach != Reach::General };
        Ok(Defined { def: Def::of_fun(global, program, fun), folded })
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
