//! What `:=` does with a program on plain data that no coercions were found for.

use super::Translator;
use super::bounded::{Bounded, takes_functions};
use crate::base::{Diagnostic, Name};
use crate::coerce::{Coerced, free_in};
use crate::expr::{Annotation, Judgement};
use crate::ml::{self, Types};
use crate::program::{Construction, Function, Kind, Program, Scope};

/// A program whose loops have bounds.
pub struct LastResort {
    bounded: Bounded,
    signature: Option<Annotation>,
}

impl LastResort {
    /// For a definition by this name. There is no reason if the program is not one for bounds: it
    /// has to be closed, take and give data, and say nothing of levels inside.
    pub fn of(
        name: Name,
        judgement: &Judgement<Program>,
        scope: &Scope,
    ) -> Result<Self, Option<Diagnostic>> {
        let Judgement { term, ty: signature, context } = judgement;
        let is_marked =
            |it: &Program| matches!(it.kind(), Kind::Lam(_, Some(_), _) | Kind::App(_, Some(_)));
        if !context.is_empty()
            || !free_in(term).is_empty()
            || term.nodes().any(is_marked)
            || term.annotations().any(|it| !ml::is_ml(&it.partial, scope))
        {
            return Err(None);
        }
        let functions = [Function::plain(name, term.clone())];
        let types = Types::of_functions(&functions, |_| signature.clone(), scope);
        let ty = types.of_variable(functions[0].name);
        if !types.is_sound() || !ty.free_variables().is_empty() || takes_functions(&ty) {
            return Err(None);
        }
        Ok(Self { bounded: Bounded::of(&functions, &ty, scope)?, signature: signature.clone() })
    }

    pub fn typed(self, scope: &Scope) -> Result<(Coerced, Construction), Diagnostic> {
        Translator::new(scope).by_rule(self.bounded, self.signature.as_ref())
    }
}
