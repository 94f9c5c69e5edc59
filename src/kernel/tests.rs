//! Each side condition of each rule, broken.

use super::rules::*;
use super::{Context, Derivation, Lemma, RuleError};
use crate::base::Name;
use crate::calculus::Arrow::{Bang, Linear};
use crate::calculus::{Arrow, Constant, Term, Type, TypeVar, Var};

fn var(name: &str) -> Var {
    Var::named(Name::new(name))
}

fn alpha() -> TypeVar {
    TypeVar::named(Name::new("a"))
}

fn a() -> Type {
    Type::var(alpha())
}

fn boolean() -> Type {
    Type::boolean()
}

fn hypothesis(x: &str, ty: Type) -> Derivation {
    id(var(x), ty).unwrap()
}

fn with(premise: Derivation, x: &str, zone: Arrow, ty: Type) -> Derivation {
    let mut added = Context::default();
    added.declare(var(x), zone, ty).unwrap();
    weak(premise, &added).unwrap()
}

fn function(arrow: Arrow) -> Derivation {
    hypothesis("f", Type::arrow(arrow, a(), a()))
}

/// `; g : a ⊸ §a, z : a ⊢ g z : §a`
fn boxed() -> Derivation {
    let g = hypothesis("g", Type::arrow(Linear, a(), a().para(1)));
    linear_elim(g, hypothesis("z", a())).unwrap()
}

#[track_caller]
fn refused<T: std::fmt::Debug>(outcome: Result<T, RuleError>, expected: RuleError) {
    assert_eq!(outcome.unwrap_err(), expected);
}

fn mismatch(expected: Type, found: Type) -> RuleError {
    RuleError::Mismatch { expected, found }
}

#[test]
fn the_numeral_two() -> Result<(), RuleError> {
    let step = Type::arrow(Linear, a(), a());
    let inner = linear_elim(hypothesis("f2", step.clone()), hypothesis("x", a()))?;
    let body = arrow_intro(Linear, var("x"), linear_elim(hypothesis("f1", step), inner)?)?;
    let shared = cntr(var("f"), [var("f1"), var("f2")], para_intro(body, |_| true)?)?;
    let two = forall_intro(alpha(), arrow_intro(Bang, var("f"), shared)?)?;
    assert_eq!((two.ty(), two.depth()), (&Type::church(1), 1));
    assert_eq!(two.term(), Constant::Numeral(2).body());
    assert!(two.context().is_empty() && two.is_normal() && !two.is_starred());
    Ok(())
}

#[test]
fn types_are_well_formed() {
    refused(id(var("x"), Type::bound(0)), RuleError::IllFormed);
    refused(forall_elim(hypothesis("n", Type::church(1)), Type::bound(0)), RuleError::IllFormed);
}

#[test]
fn abstraction_discharges_from_its_own_zone() {
    let premise = || with(hypothesis("x", a()), "y", Bang, a());
    refused(arrow_intro(Bang, var("x"), premise()), RuleError::NotInZone(var("x"), Bang));
    refused(arrow_intro(Linear, var("y"), premise()), RuleError::NotInZone(var("y"), Linear));
    refused(arrow_intro(Linear, var("z"), premise()), RuleError::NotInZone(var("z"), Linear));
}

#[test]
fn linear_application() {
    let x = || hypothesis("x", a());
    let ty = function(Bang).ty().clone();
    refused(linear_elim(function(Bang), x()), RuleError::NotAnArrow(Linear, ty));
    refused(linear_elim(function(Linear), bool_intro(true)), mismatch(a(), boolean()));
    let once = linear_elim(function(Linear), x()).unwrap();
    refused(linear_elim(function(Linear), once), RuleError::Shared(var("f")));
    let (f, u) = (with(function(Linear), "y", Bang, a()), with(x(), "y", Bang, a()));
    refused(linear_elim(f, u), RuleError::Shared(var("y")));
}

#[test]
fn bang_application() {
    let x = || hypothesis("x", a());
    let ty = function(Linear).ty().clone();
    refused(bang_elim(function(Linear), x()), RuleError::NotAnArrow(Bang, ty));
    refused(bang_elim(function(Bang), bool_intro(true)), mismatch(a(), boolean()));
    let two = with(x(), "y", Linear, a());
    refused(bang_elim(function(Bang), two), RuleError::TwoVariables(var("x"), var("y")));
    let takes_bool = hypothesis("f", Type::arrow(Bang, boolean(), a()));
    let has_gamma = with(bool_intro(true), "y", Bang, a());
    refused(bang_elim(takes_bool, has_gamma), RuleError::NotLinear(var("y")));
    refused(bang_elim(with(function(Bang), "x", Bang, a()), x()), RuleError::Shared(var("x")));
    let applied = bang_elim(function(Bang), x()).unwrap();
    assert_eq!((applied.context().get(var("x")).unwrap().zone, applied.depth()), (Bang, 1));
}

#[test]
fn weakening_adds_new_variables_only() {
    let x = hypothesis("x", a());
    refused(weak(x.clone(), x.context()), RuleError::Shared(var("x")));
    let parts = [bool_intro(true), x, hypothesis("x", boolean())];
    refused(weak_alike(parts), RuleError::Disagree(var("x")));
}

#[test]
fn contraction() {
    let premise = |zone, ty| with(with(hypothesis("z", a()), "x1", Bang, a()), "x2", zone, ty);
    let (x, x1, x2) = (var("x"), var("x1"), var("x2"));
    refused(cntr(x, [x1, x2], premise(Linear, a())), RuleError::NotInZone(x2, Bang));
    refused(cntr(x, [x1, x1], premise(Bang, a())), RuleError::NotInZone(x1, Bang));
    refused(cntr(x, [x1, x2], premise(Bang, boolean())), mismatch(a(), boolean()));
    refused(cntr(var("z"), [x1, x2], premise(Bang, a())), RuleError::Shared(var("z")));
}

#[test]
fn a_door_needs_an_empty_gamma() {
    let premise = with(bool_intro(true), "y", Bang, a());
    refused(para_intro(premise, |_| true), RuleError::NotLinear(var("y")));
    let boxed = para_intro(hypothesis("x", a()), |_| false).unwrap();
    assert_eq!(boxed.context().get(var("x")).unwrap().ty, a().para(1));
}

#[test]
fn paragraph_elimination() {
    for rule in [para_elim, para_elim_star] {
        let (x, minor) = (var("x"), || hypothesis("x", a().para(1)));
        refused(rule(hypothesis("y", a()), x, hypothesis("x", a())), RuleError::NotAParagraph(a()));
        refused(rule(boxed(), var("y"), minor()), RuleError::NotInZone(var("y"), Linear));
        refused(rule(boxed(), x, hypothesis("x", a())), mismatch(a(), a().para(1)));
        let (major, shares) = (with(boxed(), "y", Bang, a()), with(minor(), "y", Bang, a()));
        refused(rule(major, x, shares), RuleError::Shared(var("y")));
        let other_z = with(minor(), "z", Linear, boolean());
        refused(rule(boxed(), x, other_z), RuleError::Disagree(var("z")));
    }
}

#[test]
fn only_the_starred_rule_shares_and_only_across_an_if() -> Result<(), RuleError> {
    let (x, hole) = (var("x"), || hypothesis("x", a().para(1)));
    let across = bool_elim(weak_alike([bool_intro(true), hole(), boxed()])?)?;
    refused(para_elim(boxed(), x, across.clone()), RuleError::Shared(var("g")));
    assert!(para_elim_star(boxed(), x, across)?.is_starred());

    let takes_both = Type::arrow(Linear, a().para(1), Type::arrow(Linear, a(), a()));
    let beside =
        linear_elim(linear_elim(hypothesis("h", takes_both), hole())?, hypothesis("z", a()))?;
    refused(para_elim_star(boxed(), x, beside), RuleError::UsedTwice(var("z")));
    Ok(())
}

#[test]
fn quantifiers() {
    refused(forall_intro(alpha(), hypothesis("x", a())), RuleError::NotGeneral(alpha(), var("x")));
    let (old, young) = (TypeVar::fresh(Name::new("b")), TypeVar::fresh(Name::new("c")));
    let both = hypothesis("x", Type::arrow(Linear, Type::var(old), Type::var(young)));
    refused(forall_intro(old, both), RuleError::NotGeneral(old, var("x")));
    refused(forall_elim(bool_intro(true), a()), RuleError::NotAForall(boolean()));
}

#[test]
fn conditionals() {
    let t = || bool_intro(true);
    let on_x = |branch: Derivation| weak_alike([hypothesis("x", a()), t(), branch]).unwrap();
    refused(bool_elim(on_x(t())), RuleError::NotABoolean(a()));
    let numeral = literal(Constant::Numeral(0)).unwrap();
    refused(bool_elim([t(), t(), numeral]), mismatch(boolean(), Type::church(1)));
    refused(bool_elim([t(), t(), hypothesis("b", boolean())]), RuleError::Disagree(var("b")));
    refused(bool_elim([hypothesis("b", boolean()), t(), t()]), RuleError::Disagree(var("b")));
}

#[test]
fn lemmas_are_closed_and_finished() {
    let name = Name::new("c");
    refused(Lemma::new(name, hypothesis("x", a())), RuleError::NotClosed(var("x")));
    let trusted = open(1, Context::default(), Term::boolean(true), a());
    refused(Lemma::new(name, para_intro(trusted, |_| true).unwrap()), RuleError::Unfinished);
    let lemma = Lemma::new(name, bool_intro(true)).unwrap();
    refused(literal(Constant::Def(lemma.definition().clone())), RuleError::NotALiteral);
}

#[test]
fn detours_are_not_normal() -> Result<(), RuleError> {
    assert!(!forall_elim(forall_intro(alpha(), bool_intro(true))?, a())?.is_normal());
    let (major, hole) = (para_intro(bool_intro(true), |_| true)?, boolean().para(1));
    assert!(!para_elim(major, var("x"), hypothesis("x", hole))?.is_normal());
    let weakened = with(function(Linear), "y", Linear, a());
    assert!(!linear_elim(weakened, hypothesis("x", a()))?.is_normal());
    Ok(())
}
