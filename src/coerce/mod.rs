//! Places the coercions that a term needs to have a type.
//!
//! Lifts are the slack in the constraints on levels, so inference finds them all at once. What
//! they cannot mend is a conflict, which says where to try a [rewrite]; [`search`] tries those.
//! The coercions are [derived](derive) from the shapes of data types. None of this is trusted: the
//! result is an ordinary term, and is typed like any other.

mod build;
mod derive;
mod explain;
mod inline;
mod lemmas;
mod rewrite;
mod search;
mod share;
mod uses;

pub use explain::{Impasse, purposes};
pub use lemmas::Derived;

use lemmas::Coercions;
use rewrite::Insertion;

use crate::certify::Theorem;
use crate::expr::{Annotation, Expr, ExprKind, Global, Judgement};
use crate::infer::{Effort, PLACINGS, annotated_body, infer};
use crate::program::Scope;

pub struct Coerced {
    pub term: Expr,
    pub theorem: Theorem,
    /// In the order of the text.
    insertions: Vec<Insertion>,
    /// The coercions in it that have no name in the scope, each after those that it uses.
    pub derived: Vec<Derived>,
}

/// Coerces a term that has no type as it is. If that fails, it may be known what is in the way.
pub fn coerce(judgement: &Judgement, scope: &Scope) -> Result<Coerced, Option<Impasse>> {
    // Marks leave no room for a coercion, and nothing says what fills a hole.
    if judgement.term.is_marked() || judgement.term.holes().next().is_some() {
        return Err(None);
    }
    let (mut coercions, mut impasse) = (Coercions::new(scope), None);
    for placing in PLACINGS {
        match search::search(judgement, placing, &mut coercions) {
            Ok((term, insertions)) => {
                let coerced = Judgement { term, ..judgement.clone() };
                if let Some(theorem) =
                    infer(&coerced, Effort::Search).ok().and_then(|it| it.theorem())
                {
                    let derived = coercions.used_by(&coerced.term);
                    return Ok(Coerced { term: coerced.term, theorem, insertions, derived });
                }
            }
            Err(found) => impasse = impasse.or(found),
        }
    }
    Err(impasse)
}

impl Coerced {
    pub fn unchanged(term: Expr, theorem: Theorem) -> Self {
        Self { term, theorem, insertions: Vec::new(), derived: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.insertions.iter().map(Insertion::count).sum()
    }
}

/// The term with each definition that has no name in `scope` written out. Those that were
/// `derived` keep their names if they are `shown_apart`.
pub fn spelled_out(term: &Expr, derived: &[Derived], shown_apart: bool, scope: &Scope) -> Expr {
    let body = |global: &Global, node: &Expr| match derived.iter().find(|it| it.is(global)) {
        Some(_) if shown_apart => None,
        Some(it) => Some(it.body.refreshed()),
        None => annotated_body(node),
    };
    term.replace(&mut |node| {
        let ExprKind::Global(global) = node.kind() else { return None };
        let lemma = global.lemma().filter(|it| !scope.sees(it.definition()))?;
        let body = spelled_out(&body(global, node)?, derived, shown_apart, scope);
        let annotation = Annotation { partial: lemma.ty().partial(), span: node.span() };
        Some(Expr::new(node.span(), ExprKind::Annotated(body, annotation)))
    })
}
