//! Ways to look at a value that leave it at its level, so that a loop may hand it on.
//!
//! A test is the condition of an `if`, where a § costs nothing. A recursive field is found as `pred`
//! finds n − 1, by a fold whose result is a function of whether the whole is wanted:
//!
//! ```text
//! λt leaf node. (iterate t of Leaf → λb. leaf
//!                           | Node l x r → λb. if b then node (l T) x (r T) else l T) F
//! ```

use super::parts::{Step, ZERO};
use crate::base::Name;
use crate::calculus::Var;
use crate::encode::{Inductive, Lemmas, NOWHERE, Primitive, linear};
use crate::program::{Branch, Def, Family, Field, Kind, Pattern, Place, Program, Spelling};
use crate::syntax::surface::MatchKind;

/// What stands for a value that a plan cannot get at. Such a plan is dropped.
pub fn lacking(at: Place) -> Program {
    at.node(Kind::Hole(Name::new("?")))
}

pub fn is_lacking(t: &Program) -> bool {
    matches!(t.kind(), Kind::Hole(_))
}

/// As one would write it.
pub fn pattern(at: Place, family: &Family, constructor: usize, fields: Vec<Pattern>) -> Pattern {
    let spelling = if *family == Family::List && !fields.is_empty() {
        Spelling::Infix
    } else {
        Spelling::Prefix
    };
    Pattern::constructed(at.span, at.origin, (family.clone(), constructor), fields, spelling)
}

/// A constructor with its fields, as one would write it.
pub fn built(
    at: Place,
    data: &Inductive,
    constructor: usize,
    fields: Vec<Program>,
    lemmas: &mut Lemmas,
) -> Option<Program> {
    match (&data.family, &fields[..]) {
        (Family::List, [x, r]) if let Kind::List(rest) = r.kind() => {
            Some(at.node(Kind::List([std::slice::from_ref(x), rest].concat())))
        }
        _ => Some(lemmas.constructed(data, constructor, fields)?.at(at)),
    }
}

/// Whether the value of t has this constructor. For a numeral, it is 0.
pub fn test(t: &Program, data: &Inductive, constructor: usize, lemmas: &Lemmas) -> Program {
    let at = t.place();
    if (&data.family, constructor) == (&Family::Numeral, ZERO)
        && let Some(it) = Primitive::IS_ZERO.def(lemmas.scope)
    {
        return at.call(it, [t.copied()]);
    }
    let fields = data.family.fields(constructor).iter().map(|_| at.ignored()).collect();
    let pattern = pattern(at, &data.family, constructor, fields);
    either(t, pattern, [true, false].map(|it| at.node(Kind::Bool(it))))
}

/// A field of the value of t, which has that constructor.
pub fn field(t: &Program, data: &Inductive, step: Step, lemmas: &mut Lemmas) -> Option<Program> {
    let (at, fields) = (t.place(), data.fields(step.constructor));
    let Field::Other(ty) = &fields[step.field] else {
        return Some(at.call(projection(&data.family, step, lemmas)?, [t.copied()]));
    };
    let x = Var::fresh("y");
    let patterns =
        (0..fields.len()).map(|k| if k == step.field { at.pattern(x) } else { at.ignored() });
    let pattern = pattern(at, &data.family, step.constructor, patterns.collect());
    Some(either(t, pattern, [at.var(x), lemmas.any_value(ty)?]))
}

/// `case t of pattern → u | _ → v`
fn either(t: &Program, pattern: Pattern, [u, v]: [Program; 2]) -> Program {
    let at = t.place();
    let is_sole = pattern.family().is_some_and(|it| it.positions().len() == 1);
    let rest = (!is_sole).then(|| Branch { pattern: at.ignored(), body: v });
    at.matching(
        MatchKind::Case,
        t.copied(),
        [Branch { pattern, body: u }].into_iter().chain(rest).collect(),
    )
}

/// `D ⊸ D`. A value with another constructor is left as it is.
fn projection(family: &Family, step: Step, lemmas: &mut Lemmas) -> Option<Def> {
    let name = match family {
        Family::Numeral => return Primitive::PRED.def(lemmas.scope),
        Family::Word => return Primitive::TAIL.def(lemmas.scope),
        Family::List => "tail_list".to_owned(),
        _ => format!(
            "{}_field{}",
            family.constructor(step.constructor).to_lowercase(),
            step.field + 1
        ),
    };
    let data = Inductive::general(family.clone());
    let (ty, cases) =
        (linear([data.partial()], data.partial()), Var::several("c", family.positions().len()));
    lemmas.lemma(name, ty.generalised(), |lemmas| {
        let fold = lemmas.fold(&data, &[], |_, constructor, fields| {
            let whole = |k: usize| match (NOWHERE.var(fields[k].var), &fields[k].ty) {
                (field, Some(_)) => field,
                (result, None) => NOWHERE.apply(result, [NOWHERE.node(Kind::Bool(true))]),
            };
            let (b, mut body) = (
                Var::fresh("whole"),
                NOWHERE.apply(NOWHERE.var(cases[constructor]), (0..fields.len()).map(whole)),
            );
            if constructor == step.constructor {
                body = NOWHERE.node(Kind::If([NOWHERE.var(b), body, whole(step.field)]));
            }
            Some(NOWHERE.function(&[b], body))
        })?;
        let Kind::Lam(x, _, fold) = fold.kind() else { return None };
        let body = NOWHERE
            .function(&cases, NOWHERE.apply(fold.clone(), [NOWHERE.node(Kind::Bool(false))]));
        Some(NOWHERE.function(&[x.as_var()?], body))
    })
}
