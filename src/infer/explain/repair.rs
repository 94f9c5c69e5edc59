//! What to type next. Each suggestion has been tried, and types.

use super::Explainer;
use crate::base::guard;
use crate::calculus::{Pattern, Type, TypeKind, TypeVar};
use crate::infer::{Effort, TypeError, infer};
use crate::syntax::{Annotation, Expr, ExprKind, Judgement};

/// Each try is a whole inference, so only small terms get many.
const MOST_NODES_TRIED: usize = 20_000;
const MOST_PLACES: usize = 40;

impl Explainer<'_> {
    /// A type that the term does have, unless the error has shown it.
    pub(super) fn other_type(
        &mut self,
        error: &TypeError,
        judgement: &Judgement,
    ) -> Option<String> {
        if matches!(error, TypeError::Refused(_) | TypeError::Strayed(_)) {
            return None;
        }
        let holding = type_that_holds(judgement, matches!(error, TypeError::Skeleton(_)));
        let ty = holding.filter(|ty| found_type(error) != Some(ty))?;
        Some(format!("it does have type {}", self.ty(&ty)))
    }
}

/// The type that the story of an error says the term has.
fn found_type(error: &TypeError) -> Option<&Type> {
    let TypeError::Levels(story) = error else { return None };
    story.mismatch.as_ref().map(|it| &it.found)
}

/// At how many places in a term a change is tried.
pub(super) fn places_tried(term: &Expr) -> usize {
    MOST_PLACES.min(MOST_NODES_TRIED / term.size() as usize)
}

pub(super) fn holds(judgement: &Judgement) -> Option<Type> {
    guard::attempt(|| infer(judgement, Effort::AsWritten).ok())?
        .map(|typing| typing.derivation().ty().clone())
}

/// A type of a term that fails the one written for it, as near to that one as can be.
/// Only if it is asked for is the term tried `alone`.
fn type_that_holds(judgement: &Judgement, alone: bool) -> Option<Type> {
    let (term, written) = match (&judgement.ty, judgement.term.kind()) {
        (Some(written), _) => (&judgement.term, written),
        (None, ExprKind::Annotated(term, written)) => (term, written),
        _ => return None,
    };
    let annotated = |pattern| {
        let annotation = Annotation { pattern, span: written.span };
        Expr::new(term.span(), ExprKind::Annotated(term.clone(), annotation))
    };
    let loosened = [written.pattern.loosened(), opened(&written.pattern).loosened()].map(annotated);
    let mut attempts = loosened.into_iter().chain(alone.then(|| term.clone()));
    attempts
        .find_map(|term| holds(&Judgement { context: judgement.context.clone(), term, ty: None }))
}

/// The type without the ∀ at its front.
fn opened(ty: &Pattern) -> Pattern {
    match ty.kind() {
        TypeKind::Forall(hint, body) if ty.as_tensor().is_none() && hint.declared.is_none() => {
            opened(&body.instantiate(&Pattern::var(TypeVar::named(hint.name))))
        }
        _ => ty.clone(),
    }
}
