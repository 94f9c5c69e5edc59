//! Whatever is derived goes through the kernel, and comes back from a certificate.

use proptest::prelude::*;

use super::{generate, holds, holds_in, source, typing};
use crate::calculus::reduction::{Part, Reduction};
use crate::calculus::stratified::vect;
use crate::certify::{certificate, verify};
use crate::explicit::{Explicit, rebuild};
use crate::print::{Look, Printer};

#[test]
fn an_inferred_typing_has_a_certificate() {
    holds(200, generate::terms(), |scope, text| {
        let Some(typing) = typing(scope, &text) else { return false };
        let verified = verify(&source(certificate(scope, typing.derivation()))).unwrap();
        assert_eq!(verified.theorem.depth(), typing.depth());
        assert_eq!(verified.theorem.ty(), typing.ty());
        assert!(verified.theorem.term().has_pure_term_of(typing.term()));
        true
    });
}

#[test]
fn the_kernel_accepts_whatever_is_inferred_for_an_arbitrary_term() {
    // Most such terms have no type, and those never reach the kernel.
    holds_in(300, 1500, generate::untyped(), |scope, term| {
        typing(scope, &format!("\\x x1. {}", Printer::new(scope).term(&term))).is_some()
    });
}

#[test]
fn a_stratified_term_checks_at_its_own_marks() {
    holds(200, generate::programs(), |scope, text| {
        let Some(first) = typing(scope, &text) else { return false };
        let marked = Printer::new(scope).term_as(first.term(), Look::STRATIFIED);
        // Without its ⊗, a term may need an annotation that it does not have.
        let Some(second) = typing(scope, marked.as_str()) else { return false };
        assert_eq!(
            Printer::new(scope).term_as(second.term(), Look::STRATIFIED).as_str(),
            marked.as_str()
        );
        true
    });
}

#[test]
fn normalising_keeps_the_judgement() {
    holds(200, generate::terms(), |scope, text| {
        let Some(typing) = typing(scope, &text) else { return false };
        let normal = rebuild(&[], &Explicit::of(typing.derivation()).without_detours()).unwrap();
        assert!(normal.is_normal());
        assert_eq!((normal.ty(), normal.term()), (typing.ty(), typing.term().clone()));
        true
    });
}

/// Theorem 1, along a random way through β, δ and δ̄.
#[test]
fn subject_reduction() {
    holds(
        250,
        (generate::terms(), prop::collection::vec(any::<prop::sample::Index>(), 15)),
        |scope, (text, picks)| {
            let Some(typing) = typing(scope, &text) else { return false };
            let (mut term, mut explicit) =
                (typing.term().clone(), Explicit::of(typing.derivation()));
            if term.is_normal() {
                return false;
            }
            let mut ty = typing.ty().clone();
            for pick in picks {
                let delta_bars = term.delta_bar_redexes(*pick.get(&Part::ALL)).take(1);
                let redexes: Vec<_> = term.redexes().chain(delta_bars).collect();
                if redexes.is_empty() {
                    break;
                }
                let redex = pick.get(&redexes);
                (term, explicit) = (term.reduce(redex), explicit.reduce(redex));
                let derivation = rebuild(&[], &explicit).unwrap();
                if redex.reduction == Reduction::DeltaBar(Part::Condition) {
                    ty = derivation.ty().clone();
                    assert!(ty.is_boolean());
                }
                assert_eq!((derivation.ty(), derivation.term().expand()), (&ty, term.expand()));
                assert_eq!(vect(&derivation.term()), vect(&term));
            }
            true
        },
    );
}
