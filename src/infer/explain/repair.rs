//! What to type next. Each suggestion has been tried, and types.

use super::Explainer;
use crate::base::{Diagnostic, Repair, Span, guard};
use crate::calculus::{PartialType, Type, TypeKind, TypeVar};
use crate::expr::{Annotation, Expr, ExprKind, Judgement};
use crate::infer::{Effort, TypeError, infer};

/// Each try is a whole inference, so only small terms get many.
const MOST_NODES_TRIED: usize = 20_000;
const MOST_PLACES: usize = 40;

impl Explainer<'_> {
    /// Adds a type that the term does have. The help leaves out one that the error has shown.
    pub(super) fn with_other_type(
        &mut self,
        diagnostic: Diagnostic,
        error: &TypeError,
        judgement: &Judgement,
    ) -> Diagnostic {
        if matches!(error, TypeError::Refused(_) | TypeError::Strayed(_)) {
            return diagnostic;
        }
        let alone = matches!(error, TypeError::Skeleton(_));
        let Some((span, ty)) = type_that_holds(judgement, alone) else { return diagnostic };
        let (quoted, text) = (self.ty(&ty), self.printer.ty(&ty).to_string());
        let diagnostic = diagnostic.repair([Repair {
            title: format!("Change the type to {quoted}"),
            span,
            text,
        }]);
        match found_type(error) == Some(&ty) {
            true => diagnostic,
            false => diagnostic.help(format!("it does have type {quoted}")),
        }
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

/// The place of the type that a term fails, and one that it has, as near to that as can be.
/// Only if it is asked for is the term tried `alone`.
fn type_that_holds(judgement: &Judgement, alone: bool) -> Option<(Span, Type)> {
    let (term, written) = match (&judgement.ty, judgement.term.kind()) {
        (Some(written), _) => (&judgement.term, written),
        (None, ExprKind::Annotated(term, written)) => (term, written),
        _ => return None,
    };
    let annotated = |partial| {
        let annotation = Annotation { partial, span: written.span };
        Expr::new(term.span(), ExprKind::Annotated(term.clone(), annotation))
    };
    let loosened = [written.partial.loosened(), opened(&written.partial).loosened()].map(annotated);
    let mut attempts = loosened.into_iter().chain(alone.then(|| term.clone()));
    attempts
        .find_map(|term| holds(&Judgement { context: judgement.context.clone(), term, ty: None }))
        .map(|ty| (written.span, ty))
}

/// The type without the ∀ at its front.
fn opened(ty: &PartialType) -> PartialType {
    match ty.kind() {
        TypeKind::Forall(hint, body) if ty.as_tensor().is_none() && hint.declared.is_none() => {
            opened(&body.instantiate(&PartialType::var(TypeVar::named(hint.name))))
        }
        _ => ty.clone(),
    }
}
