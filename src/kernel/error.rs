//! The ways in which a rule can fail to apply.

use crate::calculus::{Arrow, Type, TypeVar, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleError {
    /// Two contexts that must be disjoint both have this variable.
    Shared(Var),
    /// Two contexts say different things of this variable.
    Disagree(Var),
    /// The premise does not have this variable in Γ (for ⇒) or in Δ (for ⊸).
    NotInZone(Var, Arrow),
    /// The premise behind a door has this variable in Γ, which must be empty.
    NotLinear(Var),
    /// The argument of (⇒ e) has these two variables, and may have one.
    TwoVariables(Var, Var),
    NotAnArrow(Arrow, Type),
    NotAParagraph(Type),
    NotAForall(Type),
    NotABoolean(Type),
    Mismatch {
        expected: Type,
        found: Type,
    },
    /// The variable of (∀ i) is free in the type of this variable.
    NotGeneral(TypeVar, Var),
    /// After (§ e*), this linear variable would occur twice.
    UsedTwice(Var),
    NotALiteral,
    /// A type has an index that no ∀ binds.
    IllFormed,
    /// A lemma would rest on this assumption.
    NotClosed(Var),
    /// A lemma would rest on an open goal.
    Unfinished,
}
