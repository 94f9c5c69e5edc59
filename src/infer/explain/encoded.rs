//! Stories about `case`, `iterate` and lists, in the words that were written and not those of
//! their encodings.

use super::Explainer;
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::calculus::TypeKind;
use crate::infer::error::{Equation, Reason, Story};
use crate::syntax::{Expr, ExprKind};

const ONE_VARIABLE: &str = "a branch of `iterate` may run many times, so it may use just one \
                            variable from outside, once, and that must be bound by ⇒";

impl Explainer<'_> {
    pub(super) fn construct(&self, keyword: Span) -> String {
        match self.source.slice(keyword) {
            "[" => "a list".to_owned(),
            word => format!("this `{word}`"),
        }
    }

    /// The heading and the rule, if a branch of `iterate` is to blame.
    pub(super) fn encoded_duplication(
        &self,
        story: &Story,
        reasons: &[Reason],
    ) -> Option<(String, &'static str)> {
        let message = match (reasons.first()?, reasons.last()?) {
            (_, Reason::Crowded { function, uses: [x, y] })
                if story.keywords.contains(function) =>
            {
                let [x, y] = [x, y].map(|used| used.var.name());
                let what =
                    if x == y { format!("`{x}` twice") } else { format!("both `{x}` and `{y}`") };
                format!("a branch of `iterate` uses {what}")
            }
            (Reason::Promoted { function, used }, _) if story.keywords.contains(function) => {
                format!("a branch of `iterate` uses `{}`, but that must be linear", used.var.name())
            }
            _ => return None,
        };
        Some((message, ONE_VARIABLE))
    }

    /// `error` with the labels for a reason, if that is about an application in an encoding.
    pub(super) fn encoded(
        &mut self,
        error: &Diagnostic,
        story: &Story,
        reason: Reason,
    ) -> Option<Diagnostic> {
        let (Reason::Equation(Equation::Argument { function, .. })
        | Reason::Crowded { function, .. }
        | Reason::Promoted { function, .. }
        | Reason::Inside { function, .. }) = reason
        else {
            return None;
        };
        let construct = story.keywords.contains(&function).then(|| self.construct(function))?;
        let mismatch = story.mismatch.as_ref().filter(|it| Reason::Equation(it.equation) == reason);
        let error = error.clone();
        Some(match (reason, mismatch) {
            (Reason::Equation(equation), _) if error.kind == ErrorKind::Duplication => {
                error.label(equation.place(), "but the variables of a pattern are linear")
            }
            (Reason::Equation(equation), Some(mismatch)) => error
                .label(equation.place(), format!("this gives {}", self.ty(&mismatch.found)))
                .label(function, format!("but {construct} needs {}", self.ty(&mismatch.expected))),
            (Reason::Equation(equation), None) => error
                .label(equation.place(), format!("this must agree with the rest of {construct}")),
            (Reason::Crowded { uses: [x, y], .. }, _) => error
                .label(function, "this repeats its branches")
                .label(x.span, format!("but one uses `{}`", x.var.name()))
                .label(y.span, format!("and `{}`", y.var.name())),
            (Reason::Promoted { used, .. }, _) => error.label(
                used.span,
                format!(
                    "{construct} repeats this, so it stays where `{}` is bound by ⇒",
                    used.var.name()
                ),
            ),
            (Reason::Inside { argument, .. }, _) => error.label(
                argument,
                format!("{construct} repeats this, so all of it is a level deeper"),
            ),
            _ => error,
        })
    }

    /// Advice for `f [x]`, where x is a term too.
    pub(super) fn list_of_one(&self, term: &Expr) -> Option<String> {
        let is_bound = |name| {
            term.nodes()
                .any(|node| matches!(node.kind(), ExprKind::Lam(x, _) if x.var.name() == name))
        };
        let mut variables = term.nodes().filter_map(|node| match node.kind() {
            ExprKind::TypeApp(_, it) if let TypeKind::Free(alpha) = it.pattern.kind() => {
                Some(alpha.name())
            }
            _ => None,
        });
        let x = variables
            .by_ref()
            .take(20)
            .find(|&name| self.scope.global(name).is_some() || is_bound(name))?;
        Some(format!(
            "after a function, `[{x}]` is a type argument: the list of `{x}` alone is `[{x},]`"
        ))
    }
}
