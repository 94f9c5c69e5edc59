//! A plain `case` on a numeral or a word, as the program that it is short for.

use super::is_tested;
use crate::calculus::Var;
use crate::encode::prelude::Primitive;
use crate::program::{Family, Kind, Pattern, Place, Program, Scope};

/// `if is_zero n then t else let m = pred n in u`, in which `is_zero n` and `pred n` are subterms
/// that can be coerced. `None` unless each branch is for one constructor, or is `_`.
pub fn as_conditional(t: &Program, scope: &Scope) -> Option<Program> {
    let Kind::Match(it) = t.kind() else { return None };
    let is_plain = |it: &Pattern| match it.opened() {
        Some((_, fields)) => it.annotation.is_none() && !fields.iter().any(Pattern::is_refutable),
        None => it.as_var().is_none(),
    };
    if !is_tested(it) || !it.branches.iter().all(|it| is_plain(&it.pattern)) {
        return None;
    }
    let (at, variable) = (Place::inserted(t.span()), it.scrutinee.as_var());
    let subject = variable.unwrap_or_else(|| Var::fresh("s"));
    let call = |function: Primitive| Some(at.call(function.def(scope)?, [at.var(subject)]));
    let branch = |position, rest| {
        let takes_it = |it: &Pattern| it.opened().is_none_or(|(own, _)| own == position);
        let branch = it.branches.iter().find(|it| takes_it(&it.pattern))?;
        Some(match branch.pattern.fields() {
            [field] if field.parts().any(Pattern::is_needed) => {
                at.node(Kind::Let(field.clone().into(), [call(rest)?, branch.body.clone()]))
            }
            _ => branch.body.copied(),
        })
    };
    let parts = match it.branches[0].pattern.family()? {
        Family::Numeral => {
            let branch = |position| branch(position, Primitive::PRED);
            [call(Primitive::IS_ZERO)?, branch(1)?, branch(0)?]
        }
        Family::Word => {
            let branch = |position| branch(position, Primitive::TAIL);
            let longer = at.node(Kind::If([call(Primitive::HEAD)?, branch(1)?, branch(0)?]));
            [call(Primitive::IS_EMPTY)?, branch(2)?, longer]
        }
        _ => return None,
    };
    let conditional = at.node(Kind::If(parts));
    Some(match variable {
        Some(_) => conditional,
        None => at.unpacked(&[subject], it.scrutinee.clone(), conditional),
    })
}
