//! The terms of goals, when they are given: taking them apart and comparing them.

use rustc_hash::FxHashMap;

use crate::base::guard;
use crate::calculus::occurrences::free_variables;
use crate::calculus::{Quantifier, Var};
use crate::expr::{Expr, ExprKind, Role, Types};

pub fn variables(term: &Expr) -> Vec<Var> {
    free_variables(&term.erase())
}

/// The term without annotations or a name at its root.
pub fn exposed(term: &Expr) -> Expr {
    match term.bare().unfolded(Types::Needed) {
        Some(body) => exposed(&body),
        None => term.bare().clone(),
    }
}

/// The name for the variable of (∀ i), which is `wish` unless the term has a Λ, and the premise's term.
pub fn under_forall(term: Option<Expr>, wish: Quantifier) -> (Quantifier, Option<Expr>) {
    match term.as_ref().map(Expr::kind) {
        Some(ExprKind::TypeLam(alpha, body)) => {
            (Quantifier { name: alpha.name(), ..wish }, Some(body.clone()))
        }
        Some(ExprKind::Annotated(inner, _) | ExprKind::TypeApp(inner, _)) => {
            under_forall(Some(inner.clone()), wish)
        }
        _ => (wish, term),
    }
}

/// Replaces each occurrence of x. `by` is given its number, from 1.
pub fn renamed(term: &Expr, x: Var, mut by: impl FnMut(usize) -> Var) -> Expr {
    let mut count = 0;
    term.replace(&mut |node| {
        matches!(node.kind(), ExprKind::Var(y) if *y == x).then(|| {
            count += 1;
            Expr::var(node.span(), by(count))
        })
    })
}

/// `t₁` and `t₂`, if the term is `t₁ ⊗ t₂`.
pub fn as_pair(term: &Expr) -> Option<[&Expr; 2]> {
    let ExprKind::Lam(binder, body) = term.kind() else { return None };
    let ExprKind::App(start, second, _) = body.bare().kind() else { return None };
    let ExprKind::App(head, first, _) = start.bare().kind() else { return None };
    let is_consumer = matches!(head.bare().kind(), ExprKind::Var(k) if *k == binder.var);
    let is_apart = || [first, second].iter().all(|part| !variables(part).contains(&binder.var));
    (is_consumer && (binder.role == Role::Pair || is_apart())).then_some([first, second])
}

/// `u`, the two variables and `t`, if the term is `let x₁ ⊗ x₂ = u in t`.
pub fn as_split(term: &Expr) -> Option<(&Expr, [Var; 2], &Expr)> {
    let ExprKind::App(pair, consumer, _) = term.kind() else { return None };
    let ExprKind::Lam(first, rest) = consumer.bare().kind() else { return None };
    let ExprKind::Lam(second, body) = rest.bare().kind() else { return None };
    Some((pair, [first.var, second.var], body))
}

/// `pattern` with the matching part of `term` in each of its holes, if it matches.
pub fn matched(pattern: &Expr, term: &Expr) -> Option<Expr> {
    let mut matcher = Matcher { binders: FxHashMap::default(), contents: Vec::new() };
    if !matcher.matches(pattern, term) {
        return None;
    }
    let mut contents = matcher.contents.into_iter();
    Some(pattern.replace(&mut |node| match node.kind() {
        ExprKind::Hole(hole) => Some(Expr::hole(node.span(), hole.name, contents.next())),
        _ => None,
    }))
}

struct Matcher {
    /// The pattern's variable for each binder of the term.
    binders: FxHashMap<Var, Var>,
    contents: Vec<Expr>,
}

impl Matcher {
    fn matches(&mut self, pattern: &Expr, term: &Expr) -> bool {
        use ExprKind::*;
        guard::tick();
        match (pattern.bare().kind(), term.bare().kind()) {
            (Hole(_), _) => {
                let rename = &mut |node: &Expr| match node.kind() {
                    Var(x) => self.binders.get(x).map(|&y| Expr::var(node.span(), y)),
                    _ => None,
                };
                let content = term.replace(rename);
                self.contents.push(content);
                true
            }
            (Var(x), Var(y)) => x == self.binders.get(y).unwrap_or(y),
            (Bool(a), Bool(b)) => a == b,
            (Literal(a), Literal(b)) => a == b,
            (Global(a), Global(b)) if a.definition() == b.definition() => true,
            (Global(_) | Literal(_), _) => self.matches(&exposed(pattern), term),
            (_, Global(_) | Literal(_)) => self.matches(pattern, &exposed(term)),
            (Lam(x, t), Lam(y, u)) => {
                self.binders.insert(y.var, x.var);
                self.matches(t, u)
            }
            (a @ App(..), b @ App(..)) | (a @ If(_), b @ If(_)) => {
                a.children().zip(b.children()).all(|(t, u)| self.matches(t, u))
            }
            _ => false,
        }
    }
}
