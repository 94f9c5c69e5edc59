//! The arguments that every call passes on unchanged. A loop keeps them outside its state, where
//! they need no lowering.
//!
//! ```text
//! power b e = if e == 0 then 1 else b × power b (e - 1) % 7
//!
//! power e = if e == 0 then 1 else b × power (e - 1) % 7          with b fixed
//! ```

use rustc_hash::FxHashMap;

use crate::calculus::Var;
use crate::first_order::{Function, Group, Kind, Local, Term};

/// The fixed parameters of the first member, and the members with those as free variables.
pub fn split(group: &Group, functions: &[Function]) -> Option<(Vec<Local>, Vec<Function>)> {
    let sources = sources(group, functions);
    let is_fixed = |it: &Local| sources[&it.var].is_some();
    let member = |&f: &usize| {
        let mut member = functions[f].clone();
        member.parameters.retain(|it| !is_fixed(it));
        member.body = Some(freed(member.body.as_ref()?, &sources, functions));
        Some(member)
    };
    let first = &functions[group.members[0]].parameters;
    let fixed = first.iter().filter(|it| is_fixed(it)).cloned().collect();
    Some((fixed, group.members.iter().map(member).collect::<Option<_>>()?))
}

/// For each parameter of a member, the parameter of the first call that it always equals, if any.
type Sources = FxHashMap<Var, Option<Var>>;

/// Takes each parameter to be what it is first given, until some call shows otherwise.
fn sources(group: &Group, functions: &[Function]) -> Sources {
    let members = || group.members.iter().map(|&it| &functions[it]);
    let is_parameter = |var| members().flat_map(|it| &it.parameters).any(|it| it.var == var);
    let mut passed = Vec::new();
    for node in members().flat_map(|it| &it.body).flat_map(Term::nodes) {
        if let Kind::Call(f, arguments) = node.kind()
            && group.members.contains(f)
        {
            let given =
                arguments.iter().map(|it| Some(it.as_local()?.var).filter(|&it| is_parameter(it)));
            passed.extend(functions[*f].parameters.iter().map(|it| it.var).zip(given));
        }
    }

    let first = &functions[group.members[0]].parameters;
    let mut sources: Sources = first.iter().map(|it| (it.var, Some(it.var))).collect();
    loop {
        let before = sources.clone();
        for &(parameter, given) in &passed {
            let Some(source) = given.map_or(Some(None), |it| sources.get(&it).copied()) else {
                continue;
            };
            let known = sources.entry(parameter).or_insert(source);
            *known = known.filter(|_| *known == source);
        }
        if sources == before {
            return sources;
        }
    }
}

/// With its source in place of each fixed parameter, and no argument for one.
fn freed(t: &Term, sources: &Sources, functions: &[Function]) -> Term {
    let source = |var| sources.get(&var).copied().flatten();
    let t = t.map(|it| freed(it, sources, functions));
    let kind = match t.kind() {
        &Kind::Var(var) if let Some(var) = source(var) => Kind::Var(var),
        Kind::Case(subject, arms) if let Some(var) = source(subject.var) => {
            Kind::Case(Local { var, ..subject.clone() }, arms.clone())
        }
        Kind::Call(f, arguments) => {
            let given = functions[*f].parameters.iter().zip(arguments);
            Kind::Call(
                *f,
                given.filter(|it| source(it.0.var).is_none()).map(|it| it.1.clone()).collect(),
            )
        }
        _ => return t,
    };
    Term::new(t.ty.clone(), t.span, kind)
}
