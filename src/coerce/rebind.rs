//! Room for the coercions of what a `case` takes along.
//!
//! Its branches get their variables from outside, and may need them deeper than they are there.
//! A program has no place for such a lift, until `let x = x in case …` makes one.

use rustc_hash::FxHashMap;

use super::findings::Findings;
use super::uses::{no, numbered};
use crate::calculus::Var;
use crate::expr::Origin;
use crate::program::{Kind, Place, Program};

/// With a `let` for each use that a `case` takes along, and for each variable that it looks at in
/// place.
pub fn rebound(t: &Program, findings: &Findings) -> Program {
    let mut new = t.map(|child| rebound(child, findings));
    let Kind::Match(matching) = t.kind() else { return new };
    let (at, mut lets) = (Place::inserted(t.span()), Vec::new());
    let data = |x| t.uses(x).find(|it| findings.data.contains_key(&it.anchor()));
    for &x in findings.passed.get(&t.anchor()).into_iter().flatten() {
        let Some(first) = data(x) else { continue };
        let branches = || new.kind().children().skip(1);
        let copies =
            Var::several(x.name().as_str(), branches().map(|it| no(x, it)).fold(0, usize::max));
        let numbers: FxHashMap<_, _> = branches().flat_map(|it| numbered(x, it)).collect();
        new = new.replace(&mut |it| Some(it.with(Kind::Var(copies[*numbers.get(&it.anchor())?]))));
        // It points at a use, so that what is said of it quotes the variable.
        lets.extend(copies.into_iter().map(|y| (y, Place::inserted(first.span()).var(x))));
    }
    new = lets.into_iter().rfold(new, |body, (y, x)| at.unpacked(&[y], x, body));
    let looked_at = matching.scrutinee.nodes().filter(|it| findings.fixed.contains(&it.anchor()));
    for (x, place) in looked_at.filter_map(|it| Some((it.as_var()?, Place::inserted(it.span())))) {
        let y = Var::fresh(x.name());
        new = at.unpacked(&[y], place.var(x), renamed(&new, x, y));
    }
    new
}

/// Without each such `let` that no coercion has come to.
pub fn tidied(t: &Program) -> Program {
    if let (Kind::Let(pattern, [bound, body]), Origin::Inserted) = (t.kind(), t.origin())
        && let (Some(y), Some(x)) = (pattern.as_var(), bound.as_var())
    {
        return tidied(&renamed(body, y, x));
    }
    t.map(tidied)
}

fn renamed(t: &Program, old: Var, new: Var) -> Program {
    t.substituted(|x, at| (x == old).then(|| at.var(new)))
}
