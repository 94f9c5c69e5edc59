//! The refusals of the kernel and of the gate, in words.

use super::Refusal;
use crate::calculus::{Arrow, Type, Var};
use crate::kernel::RuleError;
use crate::print::{Look, MOST_OF_A_TYPE, Printer};

pub fn explain_rule(error: &RuleError, printer: &mut Printer) -> String {
    let mut types = printer.clone();
    let mut ty = |ty: &Type| format!("`{}`", types.ty(ty).clipped(MOST_OF_A_TYPE));
    let name = |x: &Var| format!("`{}`", x.name());
    match error {
        RuleError::Shared(x) => format!("{} is in two contexts that must be disjoint", name(x)),
        RuleError::Disagree(x) => format!("the premises' contexts differ on {}", name(x)),
        RuleError::NotInZone(x, Arrow::Bang) => format!("{} is not in the premise's Γ", name(x)),
        RuleError::NotInZone(x, Arrow::Linear) => format!("{} is not in the premise's Δ", name(x)),
        RuleError::NotLinear(x) => format!("the premise's Γ must be empty, but it has {}", name(x)),
        RuleError::TwoVariables(x, y) => {
            format!(
                "the argument of (⇒ e) may have one variable, but it has {} and {}",
                name(x),
                name(y)
            )
        }
        RuleError::NotAnArrow(arrow, a) => format!("{} is not a {} type", ty(a), arrow.symbol()),
        RuleError::NotAParagraph(a) => format!("{} does not start with §", ty(a)),
        RuleError::NotAForall(a) => format!("{} is not a ∀ type", ty(a)),
        RuleError::NotABoolean(a) => format!("the condition has type {}, not §ⁿBool", ty(a)),
        RuleError::Mismatch { expected, found } => format!("{} is not {}", ty(found), ty(expected)),
        RuleError::NotGeneral(alpha, x) => {
            format!("`{}` is free in the type of {}", printer.type_variable(*alpha), name(x))
        }
        RuleError::UsedTwice(x) => format!("the linear variable {} would occur twice", name(x)),
        RuleError::NotALiteral => "the term is not a literal".to_owned(),
        RuleError::IllFormed => "a type variable is used outside its ∀".to_owned(),
        RuleError::NotClosed(x) => format!("a lemma must be closed, but it assumes {}", name(x)),
        RuleError::Unfinished => "a goal is still open".to_owned(),
    }
}

/// What a derivation gives, in place of what was claimed.
pub fn explain_refusal(refusal: &Refusal, printer: &mut Printer) -> String {
    match refusal {
        Refusal::Context(x) => format!("a context that differs on `{}`", x.name()),
        Refusal::Type(ty) => format!("the type `{}`", printer.ty(ty).clipped(MOST_OF_A_TYPE)),
        Refusal::Term(t) => format!("the term `{}`", printer.term(t).clipped(200)),
        Refusal::Marks(t) => {
            format!("the marks `{}`", printer.term_as(t, Look::STRATIFIED).clipped(200))
        }
        Refusal::OpenGoal => "an open goal".to_owned(),
    }
}
