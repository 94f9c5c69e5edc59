//! The other type of a function whose parameters were probably meant as data.
//!
//! Inference guesses no ∀, so it takes the `n` of `λn. n f x` for any function of two arguments.

use super::Explainer;
use super::repair::{holds, places_tried};
use super::search::{annotated, is_bare_binder, parsed};
use crate::calculus::{Type, Var};
use crate::expr::{Expr, ExprKind, Judgement};

/// A parameter with three arguments is likelier a word than a numeral that gives a function.
const AFTER_TWO: [&str; 2] = ["N", "List ?"];
const AFTER_THREE: [&str; 3] = ["W", "N", "List ?"];

impl Explainer<'_> {
    /// A note on the type that `term`, which has type `own`, has with such parameters annotated.
    pub fn as_data(&mut self, term: &Expr, own: &Type) -> Option<String> {
        let (mut best, mut annotations) = (None::<(Expr, Type)>, Vec::new());
        let parameters = std::iter::successors(Some(term), |it| match it.kind() {
            ExprKind::Lam(_, body) => Some(body),
            _ => None,
        });
        for lam in parameters.filter(|it| is_bare_binder(it)).take(places_tried(term)) {
            let ExprKind::Lam(x, body) = lam.kind() else { continue };
            let so_far = best.as_ref().map_or(term, |(term, _)| term);
            let found = candidates(x.var, body).iter().find_map(|text| {
                let pattern = parsed(text, self.scope)?;
                let term = so_far.replace(&mut |node| match node.kind() {
                    ExprKind::Lam(y, _) if y.var == x.var => Some(annotated(node, &pattern)),
                    _ => None,
                });
                let ty = holds(&Judgement { context: Vec::new(), term: term.clone(), ty: None })?;
                Some((text, (term, ty)))
            });
            if let Some((text, typed)) = found {
                annotations.push(format!("({} : {text})", x.var.name()));
                best = Some(typed);
            }
        }
        let (_, ty) = best.filter(|(_, ty)| ty != own)?;
        Some(format!("with `{}`, it has type {}", annotations.join(" "), self.ty(&ty)))
    }
}

/// The data types that x could have, if `body` applies it as one applies an iterator.
fn candidates(x: Var, body: &Expr) -> &'static [&'static str] {
    let arguments = |mut node: &Expr| {
        let mut count = 0;
        // A longer spine has a part with three arguments, which is a node too.
        while count < 3
            && let ExprKind::App(function, argument, _) = node.kind()
        {
            // A step that is spelled out shows an iteration even if the start is yet to come.
            let is_step = matches!(argument.kind(), ExprKind::Lam(..) | ExprKind::Global(_));
            count += if is_step && count == 0 && is_variable(function, x) { 2 } else { 1 };
            node = function;
        }
        if is_variable(node, x) { count } else { 0 }
    };
    match body.nodes().map(arguments).max() {
        None | Some(0 | 1) => &[],
        Some(2) => &AFTER_TWO,
        Some(_) => &AFTER_THREE,
    }
}

fn is_variable(term: &Expr, x: Var) -> bool {
    matches!(term.kind(), ExprKind::Var(y) if *y == x)
}
