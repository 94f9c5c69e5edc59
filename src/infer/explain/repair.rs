//! What to type next. Each suggestion has been tried, and types.

use super::Explainer;
use crate::base::{Name, Span, guard};
use crate::calculus::{Pattern, Type, TypeKind, TypeVar};
use crate::infer::{Effort, TypeError, infer};
use crate::syntax::{Annotation, Expr, ExprKind, Judgement};

/// Each try is a whole inference, so only small terms get many.
const MOST_NODES_TRIED: usize = 20_000;
const MOST_PLACES: usize = 40;

/// The coercions of the prelude, which add a § to a numeral and to a word.
const COERCIONS: [&str; 2] = ["lift", "coer"];

impl Explainer<'_> {
    pub(super) fn repairs(&mut self, error: &TypeError, judgement: &Judgement) -> Vec<String> {
        let mut repairs = Vec::new();
        match error {
            TypeError::Refused(_) | TypeError::Strayed(_) => return repairs,
            TypeError::Skeleton(_) => {}
            TypeError::Duplication(_) | TypeError::Levels(_) => {
                repairs.extend(self.coercion(judgement))
            }
        }
        let holding = type_that_holds(judgement, matches!(error, TypeError::Skeleton(_)));
        if let Some(ty) = holding.filter(|ty| found_type(error) != Some(ty)) {
            repairs.insert(0, format!("it does have type {}", self.ty(&ty)));
        }
        repairs
    }

    /// A change to one subterm after which the judgement holds.
    fn coercion(&self, judgement: &Judgement) -> Option<String> {
        let term = &judgement.term;
        let is_candidate = |node: &&Expr| match node.kind() {
            ExprKind::Var(x) => self.source.slice(node.span()) == x.name().as_str(),
            kind => matches!(kind, ExprKind::App(..)),
        };
        let mut places: Vec<&Expr> = term.nodes().filter(is_candidate).collect();
        places.sort_by_key(|place| place.size());
        places.truncate(places_tried(term));
        let wrappers =
            (1..=3).flat_map(|times| COERCIONS.map(|name| Wrapper::Coercion(name, times)));
        wrappers.chain([Wrapper::Test]).find_map(|wrapper| {
            places.iter().find_map(|place| {
                let wrapped = self.wrap(wrapper, place)?;
                let term =
                    term.replace(&mut |node| std::ptr::eq(node, *place).then(|| wrapped.clone()));
                holds(&Judgement { term, ..judgement.clone() })?;
                Some(self.advice(wrapper, place, &judgement.term))
            })
        })
    }

    fn wrap(&self, wrapper: Wrapper, term: &Expr) -> Option<Expr> {
        let node = |kind| Expr::new(term.span(), kind);
        match wrapper {
            Wrapper::Test => {
                let [yes, no] = [true, false].map(|value| node(ExprKind::Bool(value)));
                Some(node(ExprKind::If([term.clone(), yes, no])))
            }
            Wrapper::Coercion(name, times) => {
                let global =
                    self.scope.global(Name::new(name)).filter(|it| it.lemma().is_some())?;
                let coercion = node(ExprKind::Global(global.clone()));
                Some((0..times).fold(term.clone(), |term, _| Expr::app(coercion.clone(), term)))
            }
        }
    }

    fn advice(&self, wrapper: Wrapper, place: &Expr, whole: &Expr) -> String {
        let old = self.quote(place.span(), "`…`");
        let text = old.trim_matches('`');
        let bracketed =
            |text: &str| if text.contains(' ') { format!("({text})") } else { text.to_owned() };
        let (new, why) = match wrapper {
            Wrapper::Test => (
                format!("if {text} then T else F"),
                "an `if` reads a boolean under any number of §",
            ),
            Wrapper::Coercion(name, times) => {
                let new = (0..times)
                    .fold(text.to_owned(), |text, _| format!("{name} {}", bracketed(&text)));
                (new, "the coercion adds a §")
            }
        };
        let is_twin =
            |node: &&Expr| self.source.slice(node.span()) == self.source.slice(place.span());
        let twins: Vec<Span> = whole.nodes().filter(is_twin).map(Expr::span).collect();
        let which = match twins.iter().filter(|twin| **twin < place.span()).count() {
            _ if twins.iter().all(|twin| *twin == place.span()) => "",
            0 => "the first ",
            1 => "the second ",
            2 => "the third ",
            _ => "a later ",
        };
        format!("it types with `{new}` for {which}{old}: {why}")
    }
}

#[derive(Clone, Copy)]
enum Wrapper {
    Coercion(&'static str, usize),
    /// `if t then T else F`
    Test,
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
