//! What `:=` does with a program on plain data that no coercions were found for.

use super::Translator;
use super::bounded::{Bounded, Refusal, takes_functions};
use crate::base::{Diagnostic, Name};
use crate::calculus::PartialType;
use crate::coerce::{Coerced, free_in};
use crate::expr::Judgement;
use crate::ml::{self, Types};
use crate::program::{Construction, Function, Kind, Program, Scope};
use crate::syntax::Operator;

/// For a definition by this name. There is no reason if the program is not one for the rule: it has
/// to be closed, take and give data, and say nothing of levels inside.
pub fn by_rule(
    name: Name,
    judgement: &Judgement<Program>,
    scope: &Scope,
) -> Result<(Coerced, Construction), Option<Diagnostic>> {
    let Judgement { term, ty: signature, context } = judgement;
    let functions = [Function::plain(name, term.clone())];
    let types = Types::of_functions(&functions, |_| signature.clone(), scope);
    let is_plain = |it: &Program| match it.kind() {
        Kind::Lam(_, Some(_), _) | Kind::App(_, Some(_)) => false,
        // Only in a `fun` does it take other data.
        Kind::Infix(Operator::Equal | Operator::Unequal, _, [left, _]) => {
            types.of_term(left) == PartialType::church(1)
        }
        _ => true,
    };
    let ty = types.is_sound().then(|| types.of_variable(functions[0].name)).ok_or(None)?;
    let is_closed =
        context.is_empty() && free_in(term).is_empty() && ty.free_variables().is_empty();
    if !is_closed
        || takes_functions(&ty)
        || !term.nodes().all(is_plain)
        || !term.annotations().all(|it| ml::is_ml(&it.partial, scope))
    {
        return Err(None);
    }
    match Bounded::of(&functions, &ty, scope) {
        Ok(bounded) => Ok(Translator::new(scope).by_rule(bounded, signature.as_ref())?),
        Err(Refusal::Unbounded(reason)) => Err(Some(reason)),
        Err(Refusal::Unfit(_)) => Err(None),
    }
}
