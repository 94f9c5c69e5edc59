//! One function for each rule.

use super::{Context, Derivation, Lemma, Rule, RuleError};
use crate::calculus::occurrences::no;
use crate::calculus::{Arrow, Constant, Term, Type, TypeKind, TypeVar, Var};

type Outcome = Result<Derivation, RuleError>;

/// ```text
/// ─────────────── (Id)
/// ; x : A ⊢ x : A
/// ```
pub fn id(x: Var, a: Type) -> Outcome {
    let mut context = Context::default();
    context.declare(x, Arrow::Linear, a.clone())?;
    Ok(Derivation::new(Rule::Id(x), [], context, a))
}

/// ```text
///  Γ; Δ, x : A ⊢ t : B             Γ, x : A; Δ ⊢ t : B
/// ───────────────────── (⊸ i)     ───────────────────── (⇒ i)
///  Γ; Δ ⊢ λx. t : A ⊸ B            Γ; Δ ⊢ λx. t : A ⇒ B
/// ```
pub fn arrow_intro(arrow: Arrow, x: Var, body: Derivation) -> Outcome {
    let mut context = body.context().clone();
    let ty = Type::arrow(arrow, context.discharge(x, arrow)?, body.ty().clone());
    Ok(Derivation::new(Rule::Intro(arrow, x), [body], context, ty))
}

/// ```text
///  Γ₁; Δ₁ ⊢ t : A ⊸ B     Γ₂; Δ₂ ⊢ u : A
/// ─────────────────────────────────────── (⊸ e)
///        Γ₁, Γ₂; Δ₁, Δ₂ ⊢ t u : B
/// ```
pub fn linear_elim(function: Derivation, argument: Derivation) -> Outcome {
    let b = codomain(Arrow::Linear, &function, &argument)?;
    let context = function.context().join(argument.context())?;
    Ok(Derivation::new(Rule::Elim(Arrow::Linear), [function, argument], context, b))
}

/// ```text
///  Γ; Δ ⊢ t : A ⇒ B     ; z : C ⊢ u : A
/// ────────────────────────────────────── (⇒ e)     or without z : C
///        Γ, z : C; Δ ⊢ t u : B
/// ```
pub fn bang_elim(function: Derivation, argument: Derivation) -> Outcome {
    let b = codomain(Arrow::Bang, &function, &argument)?;
    let variables: Vec<Var> = argument.context().iter().map(|(z, _)| z).take(2).collect();
    if let [y, z] = variables[..] {
        return Err(RuleError::TwoVariables(y, z));
    }
    let context = function.context().join(&through_door(argument.context(), |_| true)?)?;
    Ok(Derivation::new(Rule::Elim(Arrow::Bang), [function, argument], context, b))
}

/// ```text
///      Γ₁; Δ₁ ⊢ t : A
/// ──────────────────────── (Weak)     where `added` is Γ₂; Δ₂
///  Γ₁, Γ₂; Δ₁, Δ₂ ⊢ t : A
/// ```
pub fn weak(premise: Derivation, added: &Context) -> Outcome {
    let (context, ty) = (premise.context().join(added)?, premise.ty().clone());
    Ok(Derivation::new(Rule::Weak, [premise], context, ty))
}

/// (Weak) where it is needed to give three derivations one context, which they then share in
/// memory too, so that (B e) compares it at no cost.
pub fn weak_alike(parts: [Derivation; 3]) -> Result<[Derivation; 3], RuleError> {
    let [c0, c1, c2] = parts.each_ref().map(Derivation::context);
    let context = c0.union(c1)?.0.union(c2)?.0;
    Ok(parts.map(|part| {
        if part.context().len() == context.len() {
            return part;
        }
        let ty = part.ty().clone();
        Derivation::new(Rule::Weak, [part], context.clone(), ty)
    }))
}

/// ```text
///    x₁ : A, x₂ : A, Γ; Δ ⊢ t : B
/// ────────────────────────────────── (Cntr)
///  x : A, Γ; Δ ⊢ t[x/x₁, x/x₂] : B
/// ```
pub fn cntr(x: Var, copies: [Var; 2], premise: Derivation) -> Outcome {
    let (mut context, b) = (premise.context().clone(), premise.ty().clone());
    let a = context.discharge(copies[0], Arrow::Bang)?;
    same(&a, &context.discharge(copies[1], Arrow::Bang)?)?;
    context.declare(x, Arrow::Bang, a)?;
    Ok(Derivation::new(Rule::Cntr { x, copies }, [premise], context, b))
}

/// ```text
///  ; Γ, Δ ⊢ t : A
/// ──────────────── (§ i)
///  Γ; §Δ ⊢ t : §A
/// ```
pub fn para_intro(premise: Derivation, in_gamma: impl Fn(Var) -> bool) -> Outcome {
    let (context, ty) = (through_door(premise.context(), in_gamma)?, premise.ty().para(1));
    Ok(Derivation::new(Rule::ParaIntro, [premise], context, ty))
}

/// ```text
///  Γ₁; Δ₁ ⊢ u : §A     Γ₂; x : §A, Δ₂ ⊢ t : B
/// ──────────────────────────────────────────── (§ e)
///        Γ₁, Γ₂; Δ₁, Δ₂ ⊢ t[u/x] : B
/// ```
pub fn para_elim(major: Derivation, x: Var, minor: Derivation) -> Outcome {
    let context = major.context().join(&without_hole(&major, x, &minor)?)?;
    let b = minor.ty().clone();
    Ok(Derivation::new(Rule::ParaElim { x, starred: false }, [major, minor], context, b))
}

/// ```text
///  Γ₁; Δ₁ ⊢ u : §A     Γ₂; x : §A, Δ₂ ⊢ t : B
/// ──────────────────────────────────────────── (§ e*)     no(z, t[u/x]) ≤ 1 for z in Δ₁ ∩ Δ₂
///        Γ₁, Γ₂; Δ₁ ∪ Δ₂ ⊢ t[u/x] : B
/// ```
///
/// Not in Figure 1, which without it loses types under β.
pub fn para_elim_star(major: Derivation, x: Var, minor: Derivation) -> Outcome {
    let (context, shared) = major.context().union(&without_hole(&major, x, &minor)?)?;
    let in_gamma = |z: &&Var| context.get(**z).is_some_and(|it| it.zone == Arrow::Bang);
    if let Some(&z) = shared.iter().find(in_gamma) {
        return Err(RuleError::Shared(z));
    }
    let (rule, b) = (Rule::ParaElim { x, starred: true }, minor.ty().clone());
    let conclusion = Derivation::new(rule, [major, minor], context, b);
    let term = conclusion.term();
    match shared.into_iter().find(|&z| no(z, &term) > 1) {
        Some(z) => Err(RuleError::UsedTwice(z)),
        None => Ok(conclusion),
    }
}

/// ```text
///    Γ; Δ ⊢ t : A
/// ────────────────── (∀ i)     α not free in Γ, Δ
///  Γ; Δ ⊢ t : ∀α. A
/// ```
pub fn forall_intro(alpha: TypeVar, premise: Derivation) -> Outcome {
    if let Some(x) = premise.context().mentioning(alpha) {
        return Err(RuleError::NotGeneral(alpha, x));
    }
    let (context, ty) = (premise.context().clone(), Type::forall(alpha, premise.ty()));
    Ok(Derivation::new(Rule::ForallIntro(alpha), [premise], context, ty))
}

/// ```text
///   Γ; Δ ⊢ t : ∀α. A
/// ─────────────────── (∀ e)
///  Γ; Δ ⊢ t : A[B/α]
/// ```
pub fn forall_elim(premise: Derivation, b: Type) -> Outcome {
    let TypeKind::Forall(_, a) = premise.ty().kind() else {
        return Err(RuleError::NotAForall(premise.ty().clone()));
    };
    if b.loose() > 0 {
        return Err(RuleError::IllFormed);
    }
    let (context, ty) = (premise.context().clone(), a.instantiate(&b));
    Ok(Derivation::new(Rule::ForallElim(b), [premise], context, ty))
}

/// ```text
/// ────────────── (B₀ i)     ────────────── (B₁ i)
///  ; ⊢ F : Bool              ; ⊢ T : Bool
/// ```
pub fn bool_intro(value: bool) -> Derivation {
    Derivation::new(Rule::BoolIntro(value), [], Context::default(), Type::boolean())
}

/// ```text
///  Γ; Δ ⊢ M₀ : §ⁿBool     Γ; Δ ⊢ M₁ : A     Γ; Δ ⊢ M₂ : A
/// ──────────────────────────────────────────────────────── (B e)
///           Γ; Δ ⊢ if M₀ then M₁ else M₂ : A
/// ```
pub fn bool_elim(parts: [Derivation; 3]) -> Outcome {
    let [m0, m1, m2] = &parts;
    if !m0.ty().is_boolean() {
        return Err(RuleError::NotABoolean(m0.ty().clone()));
    }
    same(m1.ty(), m2.ty())?;
    if let Some(x) = [m1, m2].iter().find_map(|m| m0.context().difference(m.context())) {
        return Err(RuleError::Disagree(x));
    }
    let (context, a) = (m0.context().clone(), m1.ty().clone());
    Ok(Derivation::new(Rule::BoolElim, parts, context, a))
}

/// ```text
/// ─────────── (literal)     ─────────── (literal)
///  ; ⊢ n : N                 ; ⊢ w : W
/// ```
pub fn literal(literal: Constant) -> Outcome {
    let ty = literal.literal_type().ok_or(RuleError::NotALiteral)?;
    Ok(Derivation::new(Rule::Literal(literal), [], Context::default(), ty))
}

/// ```text
/// ─────────── (def)     c names a term t with ; ⊢ t : A
///  ; ⊢ c : A
/// ```
pub fn def(lemma: &Lemma) -> Derivation {
    Derivation::new(Rule::Def(lemma.clone()), [], Context::default(), lemma.ty().clone())
}

/// A goal taken on trust. No derivation that rests on it is finished.
pub fn open(goal: usize, context: Context, term: Term, ty: Type) -> Derivation {
    Derivation::new(Rule::Open(goal, term), [], context, ty)
}

fn same(expected: &Type, found: &Type) -> Result<(), RuleError> {
    if expected == found {
        return Ok(());
    }
    Err(RuleError::Mismatch { expected: expected.clone(), found: found.clone() })
}

/// B, if the function has type A ⊸ B or A ⇒ B, as `arrow` says, and the argument has type A.
fn codomain(arrow: Arrow, function: &Derivation, argument: &Derivation) -> Result<Type, RuleError> {
    let ty = function.ty();
    let (a, b) = ty.as_arrow(arrow).ok_or_else(|| RuleError::NotAnArrow(arrow, ty.clone()))?;
    same(a, argument.ty())?;
    Ok(b.clone())
}

/// `Γ; §Δ`, from `; Γ, Δ`.
fn through_door(inside: &Context, in_gamma: impl Fn(Var) -> bool) -> Result<Context, RuleError> {
    let mut outside = Context::default();
    for (x, assumption) in inside.iter() {
        match assumption.zone {
            Arrow::Bang => return Err(RuleError::NotLinear(x)),
            Arrow::Linear if in_gamma(x) => {
                outside.declare(x, Arrow::Bang, assumption.ty.clone())?
            }
            Arrow::Linear => outside.declare(x, Arrow::Linear, assumption.ty.para(1))?,
        }
    }
    Ok(outside)
}

/// `Γ₂; Δ₂`, if the premises of (§ e) agree on `x : §A`.
fn without_hole(major: &Derivation, x: Var, minor: &Derivation) -> Result<Context, RuleError> {
    if major.ty().unpara(1).is_none() {
        return Err(RuleError::NotAParagraph(major.ty().clone()));
    }
    let mut rest = minor.context().clone();
    same(&rest.discharge(x, Arrow::Linear)?, major.ty())?;
    Ok(rest)
}
