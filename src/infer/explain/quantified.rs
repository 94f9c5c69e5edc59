//! A written ∀ whose own § are the wrong ones.
//!
//! Inference takes the inside of a ∀ as it is written, so no story leads there, and an alias even
//! hides it from view.

use super::Explainer;
use super::repair::{holds, places_tried};
use crate::base::{Diagnostic, Span};
use crate::calculus::{PartialType, Type, TypeKind};
use crate::expr::{Annotation, Expr, ExprKind, Judgement};
use crate::print::MOST_OF_A_TYPE;
use crate::syntax::lexer;

/// A larger type is left alone.
const MOST_NODES: u32 = 500;

/// How many written ∀ types are suspected, and how many others are tried for each.
const MOST_TRIED: usize = 4;

impl Explainer<'_> {
    /// Points at the alias that is to blame, and says what would do in its place.
    pub(super) fn with_mended_forall(
        &mut self,
        error: Diagnostic,
        judgement: &Judgement,
    ) -> Diagnostic {
        let written = judgement.ty.iter().chain(judgement.term.nodes().filter_map(annotation));
        let suspects =
            written.flat_map(|it| foralls(&it.partial).into_iter().map(|ty| (ty, it.span)));
        let mut suspects = suspects
            .filter(|(ty, _)| !ty.is_encoding())
            .take(MOST_TRIED.min(places_tried(&judgement.term)));
        // The § around the ∀ may have to change with it.
        let loosen = |it: &Annotation| Annotation { partial: it.partial.loosened(), ..*it };
        let loosened = Judgement { ty: judgement.ty.as_ref().map(loosen), ..judgement.clone() };
        let found = suspects.find_map(|(old, span)| match mended(judgement, old) {
            Some((new, _)) => Some((old, span, new, None)),
            None if holds(&loosened).is_some() => None,
            None => mended(&loosened, old).map(|(new, whole)| (old, span, new, Some(whole))),
        });
        let Some((old, span, new, whole)) = found else { return error };
        let [body, new] = [old, &new].map(|it| self.printer.unfolded(it).clipped(MOST_OF_A_TYPE));
        let name = self.printer.partial(old).clipped(MOST_OF_A_TYPE);
        let outcome = whole.map_or("types".to_owned(), |ty| format!("has type {}", self.ty(&ty)));
        let error = error.without_help();
        match self.place_of_alias(name.as_str(), span) {
            Some(place) => error
                .label(place, format!("`{name}` is `{body}`"))
                .help(format!("it {outcome} if `{name}` is `{new}`")),
            None => error.help(format!("it {outcome} with `{new}` for `{body}`")),
        }
    }

    /// Where in `span` the alias is named that `instance` starts with.
    fn place_of_alias(&self, instance: &str, span: Span) -> Option<Span> {
        let alias = instance.split(' ').next();
        let mut places = lexer::tokens(&self.source.text, span).map(|(_, place)| place);
        places.find(|&place| Some(self.source.slice(place)) == alias)
    }
}

/// A decoration of `old` with which the judgement holds, and the type that it then has.
fn mended(judgement: &Judgement, old: &PartialType) -> Option<(PartialType, Type)> {
    let type_with = |new: &PartialType| {
        let change =
            |it: &Annotation| Annotation { partial: replaced(&it.partial, old, new), ..*it };
        let (term, ty) =
            (judgement.term.copy(None, &|it| Some(change(it))), judgement.ty.as_ref().map(change));
        holds(&Judgement { context: judgement.context.clone(), term, ty })
    };
    let found = type_with(&left_open(old)).filter(|it| it.size() <= MOST_NODES)?.partial();
    let mut candidates = foralls(&found).into_iter().take(MOST_TRIED);
    candidates.find_map(|new| Some((new.clone(), type_with(new)?)))
}

fn annotation(node: &Expr) -> Option<&Annotation> {
    match node.kind() {
        ExprKind::Lam(x, _) => x.annotation.as_ref(),
        ExprKind::Annotated(_, annotation) => Some(annotation),
        _ => None,
    }
}

/// The closed ∀ types in `ty`, the outer ones first.
fn foralls(ty: &PartialType) -> Vec<&PartialType> {
    if ty.size() > MOST_NODES {
        return Vec::new();
    }
    let mut found: Vec<_> = ty.children().flat_map(foralls).collect();
    if matches!(ty.kind(), TypeKind::Forall(..)) && ty.loose() == 0 {
        found.insert(0, ty);
    }
    found
}

fn replaced(ty: &PartialType, old: &PartialType, new: &PartialType) -> PartialType {
    match ty.size() {
        size if size > MOST_NODES => ty.clone(),
        _ if ty == old => new.clone(),
        _ => ty.map(|part, _| replaced(part, old, new)),
    }
}

/// The type with the arrows and the § under its first ∀ left to inference.
fn left_open(ty: &PartialType) -> PartialType {
    match ty.kind() {
        TypeKind::Forall(hint, body) => PartialType::quantified(*hint, left_open(body).some_para()),
        _ => ty.loosened(),
    }
}
