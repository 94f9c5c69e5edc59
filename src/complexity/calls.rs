//! Polynomial time from the sizes of a recursion, for a `fun` that has no sequential derivation.
//!
//! Run by value, a body takes time that is polynomial in its data. So it is enough that each recursion
//! that the program leads to makes polynomially many calls, on data of polynomial size.

use rustc_hash::FxHashSet;

use crate::base::Name;
use crate::calculus::Definition;
use crate::first_order::specialise;
use crate::infer::sequential;
use crate::ml::{self, Types};
use crate::program::{Claims, Def, Function, Kind, Program, Scope};
use crate::recursion::takes_functions;
use crate::sizes::{self, Aim};

/// The bounds on each recursion, if a closed program uses a `fun` and all its calls are few.
pub fn few_calls(program: &Program, scope: &Scope) -> Option<Vec<Claims>> {
    let functions = [Function::plain(Name::new("it"), program.clone())];
    let types = Types::of_functions(&functions, |_| None, scope);
    let ty = types.is_sound().then(|| ml::at_numerals(&types.of_variable(functions[0].name)))?;
    if takes_functions(&ty) || !uses_a_fun(program, &mut FxHashSet::default()) {
        return None;
    }
    let functions = specialise(&functions, &ty, false, scope).ok()?;
    let mut unread = functions.iter().filter(|it| it.body.is_none());
    if !unread.all(|it| it.def.as_ref().is_some_and(has_sequential_derivation)) {
        return None;
    }
    let bounds = sizes::bounds(&functions, Aim::Time).ok()?;
    Some(bounds.iter().map(|it| it.claims(&functions)).collect())
}

fn uses_a_fun(program: &Program, seen: &mut FxHashSet<Definition>) -> bool {
    program.nodes().any(|node| match node.kind() {
        Kind::Def(def) if def.fun().is_some() => true,
        Kind::Def(def) if seen.insert(def.global().definition().clone()) => {
            def.as_written().is_some_and(|it| uses_a_fun(it, seen))
        }
        _ => false,
    })
}

fn has_sequential_derivation(def: &Def) -> bool {
    def.global().lemma().is_some_and(|it| sequential(it.derivation()).is_ok())
}
