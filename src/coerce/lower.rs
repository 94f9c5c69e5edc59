//! The coercion that brings data back out of k boxes, given a bound on the length of its code.
//!
//! ```text
//! lower : N ⊸ §(§ᵏD ⊸ D)          write : D ⊸ §ᶜ(Code ⊸ Code)          read : Reader s D
//! ```
//!
//! `write` lists the bits where the value is. One loop above takes them from a stream, and gives each to
//! `read`, which is a closed automaton. So the bound is used once and lazily, however the type is nested.
//! The pieces are in `lower.dlal`.
//!
//! The code of a constructor is a 1 for each that comes before it, a 0 unless it is the last, and
//! its fields, or a 0 if it has none. A recursive value has a 1 and such a code for each of its
//! constructors, from the leaves up and without the recursive fields, and then a 0.

use num_bigint::BigUint;

use super::derive::{cost, passed};
use super::forest::Forest;
use crate::calculus::{PartialType, TypeKind, Var};
use crate::encode::{FieldVariable, Inductive, Lemmas, NOWHERE, Primitive, linear};
use crate::program::{Def, Family, Kind, Program, Scope};

/// The name and the text of a module that only coercions use.
pub const LOWERING: (&str, &str) = ("lowering", include_str!("lower.dlal"));

/// `ty` has no § in it.
pub fn lower(lemmas: &mut Lemmas, ty: &PartialType, levels: u32) -> Option<Def> {
    let signature = linear([PartialType::church(1)], linear([ty.para(levels)], ty.clone()).para(1));
    lemmas.lemma(format!("lower_{}", Inductive::label(ty, lemmas.scope)), signature, |lemmas| {
        let [bound, x, again, state, bits] = ["b", "x", "again", "state", "bits"].map(Var::fresh);
        let (scope, read) = (lemmas.scope, reader(lemmas, ty)?.program);
        let on = |bit| {
            let rest = piece("other_bits", [NOWHERE.var(bits)], scope)?;
            let bit = NOWHERE.node(Kind::Bool(bit));
            piece(
                "read_on",
                [read.copied(), NOWHERE.var(again), NOWHERE.var(state), bit, rest],
                scope,
            )
        };
        let round =
            Kind::If([piece("first_bit", [NOWHERE.var(bits)], scope)?, on(true)?, on(false)?]);
        let code =
            NOWHERE.call(writer(lemmas, ty)?, [NOWHERE.var(x), piece("no_bits", [], scope)?]);
        let arguments = [
            NOWHERE.function(&[again, state, bits], NOWHERE.node(round)),
            NOWHERE.abstracted([NOWHERE.ignored(), NOWHERE.ignored()], lemmas.any_value(ty)?),
            NOWHERE.call(Primitive::MAYBE[0].def(scope)?, []),
            piece("bits_of", [code], scope)?,
        ];
        Some(NOWHERE.function(&[bound, x], NOWHERE.apply(NOWHERE.var(bound), arguments)))
    })
}

/// A w for which the code of each value of [size](super::sized()) n has at most w × (n + 1) bits.
pub fn bits_for_each_node(ty: &PartialType, scope: &Scope) -> Option<BigUint> {
    let data = Inductive::of(ty, scope).filter(|it| it.family != Family::Numeral);
    let Some(data) = data else { return Some(1u8.into()) };
    let (mut longest, mut widest) = (BigUint::ZERO, 0usize);
    for position in data.family.positions() {
        let fields = data.variables(position);
        let others = fields.iter().filter_map(|it| it.ty.as_ref());
        let others = others.map(|it| bits_for_each_node(it.paragraphs().1, scope));
        longest = longest.max(others.sum::<Option<BigUint>>()? + position + 2u8);
        widest = widest.max(fields.iter().filter(|it| it.ty.is_none()).count());
    }
    // n nodes with `widest` children have at most `widest` × n + 1 constructors.
    Some(if widest == 0 { longest } else { (longest + 1u8) * widest + 1u8 })
}

fn piece(
    name: &'static str,
    arguments: impl IntoIterator<Item = Program>,
    scope: &Scope,
) -> Option<Program> {
    Some(NOWHERE.call(Primitive(LOWERING.0, name).def(scope)?, arguments))
}

fn writer(lemmas: &mut Lemmas, ty: &PartialType) -> Option<Def> {
    let scope = lemmas.scope;
    let (data, cost) = (Inductive::of(ty, scope)?, cost(ty, scope)?);
    if data.family == Family::Numeral {
        return Primitive(LOWERING.0, "write_nat").def(scope);
    }
    let push = |bit| piece(if bit { "push1" } else { "push0" }, [], scope);
    let pushing = Primitive(LOWERING.0, "push0").def(scope)?.global().lemma()?.ty().partial();
    let signature = linear([ty.clone()], pushing.para(cost));
    lemmas.lemma(format!("write_{}", Inductive::label(ty, scope)), signature, |lemmas| {
        let is_recursive = data.family.is_recursive();
        let fold = lemmas.fold(&data, &[], |lemmas, position, fields| {
            if data.family == Family::Bool {
                return push(position == 0);
            }
            let (recursive, others): (Vec<_>, Vec<_>) =
                fields.iter().partition(|it| it.ty.is_none());
            let bits = (is_recursive.then_some(true).into_iter())
                .chain(std::iter::repeat_n(true, position))
                .chain((position + 1 < data.family.positions().len()).then_some(false))
                .chain(others.is_empty().then_some(false));
            let mut written = |it| passed(lemmas, it, cost, writer);
            let mut steps: Vec<_> = recursive.into_iter().map(&mut written).collect();
            steps.extend(bits.map(push).chain(others.into_iter().map(written)));
            Some(composed(steps.into_iter().collect::<Option<_>>()?))
        })?;
        let Kind::Lam(x, _, layers) = fold.kind() else { return None };
        let whole = if is_recursive {
            composed(vec![layers.clone(), push(false)?])
        } else {
            layers.clone()
        };
        Some(fold.with(Kind::Lam(x.clone(), None, whole)))
    })
}

/// `λs. f (g (… s))`
fn composed(functions: Vec<Program>) -> Program {
    let s = Var::fresh("s");
    let body = functions.into_iter().rfold(NOWHERE.var(s), |rest, it| NOWHERE.apply(it, [rest]));
    NOWHERE.function(&[s], body)
}

/// A term of type `Reader state a`.
struct Reader {
    program: Program,
    state: PartialType,
}

impl Reader {
    fn new<const N: usize>(
        name: &'static str,
        arguments: [Program; N],
        state: PartialType,
        scope: &Scope,
    ) -> Option<Self> {
        Some(Self { program: piece(name, arguments, scope)?, state })
    }
}

fn reader(lemmas: &mut Lemmas, ty: &PartialType) -> Option<Reader> {
    let scope = lemmas.scope;
    if let Some(inner) = ty.unpara(1) {
        let Reader { program, state } = reader(lemmas, &inner)?;
        let state = maybe(state, scope)?.para(1);
        return Reader::new("read_boxed", [lemmas.any_value(ty)?, program], state, scope);
    }
    let data = Inductive::of(ty, scope)?;
    let Reader { program, state } = match data.family {
        Family::Bool => return Reader::new("read_bool", [], ty.clone(), scope),
        Family::Numeral => return Reader::new("read_nat", [], ty.clone(), scope),
        _ if data.family.is_recursive() => recursive_reader(lemmas, &data)?,
        _ => constructor_reader(lemmas, &data, ty, |lemmas, position, fields| {
            lemmas.constructed(
                &data,
                position,
                fields.iter().map(|it| NOWHERE.var(it.var)).collect(),
            )
        })?,
    };
    let domains = [PartialType::boolean(), maybe(state.clone(), scope)?];
    let signature = linear(domains, either([state.clone(), ty.clone()], scope)?);
    let name = format!("read_{}", Inductive::label(ty, scope));
    Some(Reader {
        program: NOWHERE.call(lemmas.lemma(name, signature, |_| Some(program))?, []),
        state,
    })
}

/// Each constructor is read as a function that puts it on top of what has been read.
fn recursive_reader(lemmas: &mut Lemmas, data: &Inductive) -> Option<Reader> {
    let (scope, forest) = (lemmas.scope, Forest::of(data));
    let ty = forest.ty();
    let layer = constructor_reader(
        lemmas,
        data,
        &linear([ty.clone()], ty.clone()),
        |lemmas, position, fields| forest.growth(lemmas, position, fields),
    )?;
    let state = PartialType::tensor(ty, maybe(maybe(layer.state, scope)?, scope)?);
    let all = Reader::new("read_many", [layer.program, forest.empty(lemmas)?], state, scope)?;
    Reader::new("read_map", [forest.top(lemmas)?, all.program], all.state, scope)
}

/// Reads a constructor and its fields that are not recursive. `made` says what that gives, which
/// has the type `result`.
fn constructor_reader(
    lemmas: &mut Lemmas,
    data: &Inductive,
    result: &PartialType,
    mut made: impl FnMut(&mut Lemmas, usize, &[FieldVariable]) -> Option<Program>,
) -> Option<Reader> {
    let (scope, mut later) = (lemmas.scope, None::<Reader>);
    for position in data.family.positions().rev() {
        let fields = data.variables(position);
        let (variables, types): (Vec<_>, Vec<_>) =
            fields.iter().filter_map(|it| Some((it.var, it.ty.clone()?))).unzip();
        let function = NOWHERE.function(&variables, made(lemmas, position, &fields)?);
        let own =
            arguments_reader(lemmas, function, &linear(types.clone(), result.clone()), &types)?;
        later = Some(match later {
            None => own,
            Some(later) => {
                let state = either([maybe(own.state, scope)?, maybe(later.state, scope)?], scope)?;
                Reader::new("read_either", [own.program, later.program], state, scope)?
            }
        });
    }
    later
}

/// Reads an argument of each of these types, for a function of type `ty`.
fn arguments_reader(
    lemmas: &mut Lemmas,
    function: Program,
    mut ty: &PartialType,
    arguments: &[PartialType],
) -> Option<Reader> {
    let scope = lemmas.scope;
    let Some((first, others)) = arguments.split_first() else {
        return Reader::new("read_constant", [function], PartialType::boolean(), scope);
    };
    let first = reader(lemmas, first)?;
    let mut sofar = Reader::new("read_map", [function, first.program], first.state, scope)?;
    for argument in others {
        let (TypeKind::Arrow(.., rest), next) = (ty.kind(), reader(lemmas, argument)?) else {
            return None;
        };
        ty = rest;
        let waiting = PartialType::tensor(ty.clone(), maybe(next.state, scope)?);
        let state = either([maybe(sofar.state, scope)?, waiting], scope)?;
        sofar = Reader::new("read_apply", [sofar.program, next.program], state, scope)?;
    }
    Some(sofar)
}

fn maybe(ty: PartialType, scope: &Scope) -> Option<PartialType> {
    Some(Primitive::MAYBE[0].def(scope)?.as_constructor()?.0.alias.apply(&[ty]))
}

fn either(types: [PartialType; 2], scope: &Scope) -> Option<PartialType> {
    Some(Primitive::EITHER[0].def(scope)?.as_constructor()?.0.alias.apply(&types))
}
