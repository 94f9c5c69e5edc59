//! The coercions that copy a value, from the shape of its type. Each is a fold that rebuilds it.
//!
//! ```text
//! dup   : D ⊸ §ᶜ(D ⊗ D)
//! sized : D ⊸ §ᶜ(D ⊗ N ⊗ N)
//! share : §ᶜ(D ⇒ a) ⊸ D ⊸ §ᶜa             push : D ⊸ §ᶜ∀s a. (D ⊗ s ⇒ a) ⊸ s ⇒ a
//! ```
//!
//! c is the [`cost`] of D. A ⇒ argument has one variable, so `share` cannot build a value from two
//! parts there. It has `push` lay the parts on a stack s, one at a time.

use crate::base::{Name, guard};
use crate::calculus::{Arrow, PartialType, TypeVar, Var};
use crate::encode::{FieldVariable, Inductive, Lemmas, NOWHERE, linear};
use crate::program::{Def, Kind, Program, Scope};
use crate::syntax::Operator;

pub fn dup(lemmas: &mut Lemmas, ty: &PartialType, copies: usize) -> Option<Def> {
    let (data, cost) = (Inductive::of(ty, lemmas.scope)?, cost(ty, lemmas.scope)?);
    let product = std::iter::repeat_n(ty.clone(), copies)
        .reduce(|rest, first| PartialType::tensor(first, rest))?;
    let number = if copies == 2 { String::new() } else { copies.to_string() };
    let name = format!("dup{number}_{}", Inductive::label(ty, lemmas.scope));
    lemmas.lemma(name, linear([ty.clone()], product.para(cost)), |lemmas| {
        lemmas.fold(&data, &[], |lemmas, position, fields| {
            let names: Vec<_> =
                fields.iter().map(|it| Var::several(it.var.name().as_str(), copies)).collect();
            let copy =
                |k: usize| rebuilt(lemmas, (&data, position), fields, names.iter().map(|it| it[k]));
            let tuple = NOWHERE.tuple((0..copies).map(copy).collect::<Option<_>>()?);
            fields.iter().zip(&names).try_rfold(tuple, |body, (field, names)| {
                let bound = passed(lemmas, field, cost, |lemmas, ty| dup(lemmas, ty, copies))?;
                Some(NOWHERE.unpacked(names, bound, body))
            })
        })
    })
}

/// The value with its size, which is the number of its constructors that have a recursive field. That
/// comes twice, as a copy of it would cost one more §.
pub fn sized(lemmas: &mut Lemmas, ty: &PartialType) -> Option<Def> {
    let (data, cost) = (Inductive::of(ty, lemmas.scope)?, cost(ty, lemmas.scope)?);
    let sizes = PartialType::tensor(PartialType::church(1), PartialType::church(1));
    let signature = linear([ty.clone()], PartialType::tensor(ty.clone(), sizes).para(cost));
    lemmas.lemma(format!("sized_{}", Inductive::label(ty, lemmas.scope)), signature, |lemmas| {
        lemmas.fold(&data, &[], |lemmas, position, fields| {
            let [copies, ms, ns] = ["y", "m", "n"].map(|it| Var::several(it, fields.len()));
            let copy = rebuilt(lemmas, (&data, position), fields, copies.iter().copied())?;
            let own = NOWHERE.literal(fields.iter().any(|it| it.ty.is_none()).into());
            let add = |sum, &n| NOWHERE.infix(Operator::Plus, [sum, NOWHERE.var(n)]);
            let all = NOWHERE.tuple(vec![
                copy,
                ms.iter().fold(own.copied(), add),
                ns.iter().fold(own, add),
            ]);
            fields.iter().enumerate().try_rfold(all, |body, (k, field)| {
                let bound = passed(lemmas, field, cost, sized)?;
                Some(NOWHERE.unpacked(&[copies[k], ms[k], ns[k]], bound, body))
            })
        })
    })
}

pub fn share(lemmas: &mut Lemmas, ty: &PartialType) -> Option<Def> {
    let (cost, a) = (cost(ty, lemmas.scope)?, TypeVar::named(Name::new("a")));
    let consumer = PartialType::arrow(Arrow::Bang, ty.clone(), PartialType::var(a)).para(cost);
    let signature =
        PartialType::forall(a, &linear([consumer, ty.clone()], PartialType::var(a).para(cost)));
    lemmas.lemma(format!("share_{}", Inductive::label(ty, lemmas.scope)), signature, |lemmas| {
        let [f, x, stack, top, rest] = ["f", "x", "q", "y", "_"].map(Var::fresh);
        let popped = NOWHERE.unpacked(&[top, rest], NOWHERE.var(stack), NOWHERE.var(top));
        let finish = NOWHERE.function(&[stack], NOWHERE.apply(NOWHERE.var(f), [popped]));
        let body = NOWHERE
            .call(push(lemmas, ty)?, [NOWHERE.var(x), finish, NOWHERE.node(Kind::Bool(true))]);
        Some(NOWHERE.function(&[f, x], body))
    })
}

fn push(lemmas: &mut Lemmas, ty: &PartialType) -> Option<Def> {
    let (data, cost) = (Inductive::of(ty, lemmas.scope)?, cost(ty, lemmas.scope)?);
    let [s, a] = ["s", "a"].map(|name| TypeVar::named(Name::new(name)));
    let consumer = |stack| PartialType::arrow(Arrow::Bang, stack, PartialType::var(a));
    let step = linear(
        [consumer(PartialType::tensor(ty.clone(), PartialType::var(s)))],
        consumer(PartialType::var(s)),
    );
    let signature =
        linear([ty.clone()], PartialType::forall(s, &PartialType::forall(a, &step)).para(cost));
    lemmas.lemma(format!("push_{}", Inductive::label(ty, lemmas.scope)), signature, |lemmas| {
        lemmas.fold(&data, &[], |lemmas, position, fields| {
            let [g, stack, rest] = ["g", "q", "s"].map(Var::fresh);
            let names = Var::several("y", fields.len());
            let built = rebuilt(lemmas, (&data, position), fields, names.iter().copied())?;
            let pushed = if fields.is_empty() {
                NOWHERE.tuple(vec![built, NOWHERE.var(stack)])
            } else {
                let pushed = NOWHERE.tuple(vec![built, NOWHERE.var(rest)]);
                NOWHERE.unpacked(&[&names[..], &[rest]].concat(), NOWHERE.var(stack), pushed)
            };
            let last = NOWHERE.function(&[stack], NOWHERE.apply(NOWHERE.var(g), [pushed]));
            let all = fields.iter().try_fold(last, |next, field| {
                Some(NOWHERE.apply(passed(lemmas, field, cost, push)?, [next]))
            })?;
            Some(NOWHERE.function(&[g], all))
        })
    })
}

/// The § that it takes to copy a value: one for each fold in a fold.
pub fn cost(ty: &PartialType, scope: &Scope) -> Option<u32> {
    guard::tick();
    let (paragraphs, core) = ty.paragraphs();
    let data = Inductive::of(core, scope)?;
    let mut fields =
        data.family.positions().flat_map(|it| data.variables(it)).filter_map(|it| it.ty);
    let least = u32::from(data.family.is_recursive());
    Some(paragraphs + fields.try_fold(least, |most, ty| Some(most.max(cost(&ty, scope)?)))?)
}

/// A field under its own coercion, with the result this many `levels` above the whole value.
/// A recursive field is that already.
pub(super) fn passed(
    lemmas: &mut Lemmas,
    field: &FieldVariable,
    levels: u32,
    coercion: impl FnOnce(&mut Lemmas, &PartialType) -> Option<Def>,
) -> Option<Program> {
    let value = NOWHERE.var(field.var);
    let Some(ty) = &field.ty else { return Some(value) };
    let value = lemmas.lifted(value, ty, &ty.para(levels - cost(ty, lemmas.scope)?))?;
    Some(NOWHERE.call(coercion(lemmas, ty.paragraphs().1)?, [value]))
}

/// A constructor applied to copies of its fields, each with the § that it wants.
fn rebuilt(
    lemmas: &mut Lemmas,
    (data, position): (&Inductive, usize),
    fields: &[FieldVariable],
    copies: impl Iterator<Item = Var>,
) -> Option<Program> {
    let restored = |(field, copy): (&FieldVariable, Var)| match &field.ty {
        Some(ty) => lemmas.lifted(NOWHERE.var(copy), ty.paragraphs().1, ty),
        None => Some(NOWHERE.var(copy)),
    };
    let fields = fields.iter().zip(copies).map(restored).collect::<Option<_>>()?;
    lemmas.constructed(data, position, fields)
}
