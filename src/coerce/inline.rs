//! Functions written out where they are applied.

use rustc_hash::FxHashMap;

use super::uses::{meet_at, no};
use crate::calculus::Var;
use crate::print::can_be_written;
use crate::program::{Kind, Program, Scope};

/// Writes out each function that takes x in several arguments and has an `if` share it, as `or`
/// does. Adds their names to `functions`.
pub fn inlined(x: Var, t: &Program, scope: &Scope, functions: &mut Vec<Program>) -> Program {
    if no(x, t) < 2 {
        return t.clone();
    }
    let t = t.map(|child| inlined(x, child, scope, functions));
    match meet_at(x, &t).then(|| contracted(&t, scope)).flatten() {
        Some(body) if no(x, &body) < no(x, &t) => {
            functions.push(t.spine().0.clone());
            body
        }
        _ => t,
    }
}

/// The body of a name, with the arguments for its parameters.
fn contracted(t: &Program, scope: &Scope) -> Option<Program> {
    let (head, arguments) = t.spine();
    let Kind::Def(def) = head.kind() else { return None };
    let whole = def.program().filter(|it| can_be_written(it, scope))?.inserted_at(t.span());
    let (mut body, mut values) = (whole.bare(), FxHashMap::default());
    for argument in arguments {
        let Kind::Lam(parameter, _, rest) = body.kind() else { return None };
        values.insert(parameter.as_var()?, argument);
        body = rest.bare();
    }
    Some(body.substituted(|x, _| Some(values.get(&x)?.copied())))
}
