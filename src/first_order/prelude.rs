//! What the prelude's functions compute, where their own programs are λ-terms that ML cannot read.
//!
//! Bounds rest on these clauses, so a test compares each function with the term that it describes.

use crate::program::{Def, Family, Function, Item, Reader, Scope};

const CLAUSES: &str = include_str!("prelude.dlal");

fn is_standard(def: &Def, scope: &Scope) -> bool {
    scope.standard(def.name().as_str()) == Some(def)
}

/// The position of the constructor that it is, such as `succ` or `nil`.
pub fn constructor(def: &Def, scope: &Scope) -> Option<usize> {
    Some(Family::of_built_in(def.name().as_str()).filter(|_| is_standard(def, scope))?.1)
}

/// The clauses for it, if there are any.
pub fn described(def: &Def, scope: &Scope) -> Option<Vec<Function>> {
    let start = format!("fun {} ", def.name());
    let text =
        CLAUSES.lines().find(|it| it.starts_with(&start)).filter(|_| is_standard(def, scope))?;
    match Reader::of(text, &scope.only_standard()).item() {
        Ok(Item::Fun(functions)) => Some(functions),
        _ => None,
    }
}
