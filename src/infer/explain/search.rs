//! What a search has shown, and the annotation that would take it further.
//!
//! An error is about the first System F typing that any try found, and is a `skeleton` error only
//! if none found one. If the search stopped at a limit, or the term as written had no System F
//! typing, annotations are tried one at a time, and one that works is offered.

use super::Explainer;
use super::repair::{holds, places_tried};
use crate::base::Repair;
use crate::base::diagnostic::grouped;
use crate::calculus::PartialType;
use crate::expr::{Annotation, Binder, Expr, ExprKind, Judgement, Origin};
use crate::infer::Untypable;
use crate::infer::error::{Searched, Stop};
use crate::infer::limits::{LONGEST_LITERAL, MOST_PLANS, MOST_ROWS, MOST_STEPS, MOST_TYPINGS};
use crate::program::Reader;
use crate::program::Scope;

/// The polymorphic types that terms most often lack.
const ANNOTATIONS: [&str; 5] = ["N", "W", "List ?", "? ⊗ ?", "∀a. a ⊸ a"];

pub fn note(untypable: &Untypable) -> Option<String> {
    let limit = match untypable.searched {
        Searched::Nothing => return None,
        Searched::Everything { keeps_data } => {
            let typings =
                if untypable.needs_search() { " in the typings that were found" } else { "" };
            let data = if keeps_data { " for all numerals and words" } else { "" };
            return Some(format!(
                "no other placing of § and ⇒{typings} works{data}, even inside the names it uses"
            ));
        }
        Searched::Until(Stop::Steps) => format!("{} steps", grouped(MOST_STEPS)),
        Searched::Until(Stop::Typings) => {
            format!(
                "{MOST_PLANS} ways to place each ∀, of which it decorates {MOST_TYPINGS} in full"
            )
        }
        Searched::Until(Stop::Literal) => {
            format!("{} on the length of a literal that it opens", grouped(LONGEST_LITERAL))
        }
        Searched::Until(Stop::Programme) => {
            format!("{} rows in an integer programme", grouped(MOST_ROWS))
        }
    };
    Some(format!("a typing may still exist: the search stopped at its limit of {limit}"))
}

impl Explainer<'_> {
    /// One annotation after which the judgement holds, where inference may have missed a ∀.
    pub(super) fn annotation(
        &self,
        untypable: &Untypable,
        judgement: &Judgement,
    ) -> Option<(String, Option<Repair>)> {
        let has_stopped = matches!(untypable.searched, Searched::Until(_));
        if !has_stopped && !untypable.needs_search() {
            return None;
        }
        let term = &judgement.term;
        let mut places: Vec<_> = term.nodes().filter(|node| is_bare_binder(node)).collect();
        if has_stopped {
            places.extend(term.nodes().filter(|node| matches!(node.kind(), ExprKind::App(..))));
        }
        let types =
            ANNOTATIONS.into_iter().filter_map(|text| Some((text, parsed(text, self.scope)?)));
        let found = types.into_iter().find_map(|(text, partial)| {
            let place = places.iter().take(places_tried(term)).find(|place| {
                let annotate =
                    |node: &Expr| std::ptr::eq(node, **place).then(|| annotated(node, &partial));
                holds(&Judgement { term: term.replace(&mut { annotate }), ..judgement.clone() })
                    .is_some()
            })?;
            let (help, span) = match place.kind() {
                ExprKind::Lam(x, _) => (
                    format!("it types with `λ({} : {text})`: a variable is polymorphic only if it is annotated", x.var.name()),
                    Some(x.span),
                ),
                _ => (
                    format!("it types with `: {text}` on {}", self.quote(place.span(), "an application")),
                    place.is_written().then(|| place.span()),
                ),
            };
            let repair = span.map(|span| Repair {
                title: format!("Annotate {} with `{text}`", self.quote(span, "the application")),
                span,
                text: format!("({} : {text})", self.source.slice(span)),
            });
            Some((help, repair))
        });
        let advice = "no one annotation that was tried is enough: name parts of the term, and give them signatures";
        found.or_else(|| has_stopped.then(|| (advice.to_owned(), None)))
    }
}

/// Whether it is a λ that the user wrote, with no annotation.
pub(super) fn is_bare_binder(node: &Expr) -> bool {
    node.as_lam().is_some_and(|(x, _)| x.annotation.is_none() && x.origin == Origin::Written)
}

/// `None` if it names an alias that is not there.
pub(super) fn parsed(text: &str, scope: &Scope) -> Option<PartialType> {
    Some(Reader::of(text, scope).annotation().ok()?.partial)
}

/// A λ with this type for its variable, or any other term with this type.
pub(super) fn annotated(term: &Expr, partial: &PartialType) -> Expr {
    let annotation = Annotation { partial: partial.clone(), span: term.span() };
    let kind = match term.kind() {
        ExprKind::Lam(x, body) => ExprKind::Lam(
            Box::new(Binder { annotation: Some(annotation), ..*x.clone() }),
            body.clone(),
        ),
        _ => ExprKind::Annotated(term.clone(), annotation),
    };
    Expr::new(term.span(), kind)
}
