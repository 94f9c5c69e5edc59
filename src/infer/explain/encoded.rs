//! Stories about `case`, `iterate` and lists, in the words that were written and not those of
//! their encodings.

use super::Explainer;
use crate::base::{Diagnostic, ErrorKind};
use crate::calculus::TypeKind;
use crate::expr::{Construct, Expr, ExprKind};
use crate::infer::error::{Callee, CalleeKind, Equation, Reason, Story};
use crate::syntax::surface::MatchKind;

const ONE_VARIABLE: &str = "a branch of `iterate` may run many times, so it may use just one \
                            variable from outside, once, and that must be bound by ⇒";

const LINEAR_PATTERN: &str = "but the variables of a pattern are linear";

/// What to call a `case`, an `iterate` or a list, if the function only stands for one.
pub(super) fn construct(function: Callee) -> Option<String> {
    match function.kind {
        CalleeKind::Encoded(Construct::List) => Some("a list".to_owned()),
        CalleeKind::Encoded(Construct::Match(kind)) => Some(format!("this `{}`", kind.keyword())),
        _ => None,
    }
}

fn is_loop(function: &Callee) -> bool {
    function.kind == CalleeKind::Encoded(Construct::Match(MatchKind::Iterate))
}

fn is_case(function: &Callee) -> bool {
    function.kind == CalleeKind::Encoded(Construct::Match(MatchKind::Case))
}

impl Explainer<'_> {
    /// The heading and the rule, if a branch of `iterate` is to blame.
    pub(super) fn encoded_duplication(&self, reasons: &[Reason]) -> Option<(String, &'static str)> {
        let message = match (reasons.first()?, reasons.last()?) {
            (_, Reason::Crowded { function, uses: [x, y] }) if is_loop(function) => {
                let [x, y] = [x, y].map(|used| used.var.name());
                let what =
                    if x == y { format!("`{x}` twice") } else { format!("both `{x}` and `{y}`") };
                format!("a branch of `iterate` uses {what}")
            }
            (Reason::Promoted { function, used }, _) if is_loop(function) => {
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
        if let Reason::Equation(equation) = reason
            && let Some(told) = self.split(error, story, equation)
        {
            return Some(told);
        }
        let (Reason::Equation(Equation::Argument { function, .. })
        | Reason::Crowded { function, .. }
        | Reason::Promoted { function, .. }
        | Reason::Inside { function, .. }) = reason
        else {
            return None;
        };
        let construct = construct(function)?;
        let mismatch = story.mismatch.as_ref().filter(|it| Reason::Equation(it.equation) == reason);
        let error = error.clone();
        Some(match (reason, mismatch) {
            (Reason::Equation(equation), _) if error.kind == ErrorKind::Duplication => {
                error.label(equation.place(), LINEAR_PATTERN)
            }
            (Reason::Equation(equation), Some(mismatch)) => error
                .label(equation.place(), format!("this gives {}", self.ty(&mismatch.found)))
                .label(
                    function.span,
                    format!("but {construct} needs {}", self.ty(&mismatch.expected)),
                ),
            (Reason::Equation(equation), None) => {
                let text = match self.linked_type(story, equation) {
                    Some(ty) => format!("{construct} takes this at type {ty}"),
                    None => format!("this is at the level of the rest of {construct}"),
                };
                error.label(equation.place(), text)
            }
            (Reason::Crowded { uses: [x, y], .. }, _) => error
                .label(function.span, "this repeats its branches")
                .label(x.span, format!("but one uses `{}`", x.var.name()))
                .label(y.span, format!("and `{}`", y.var.name())),
            // A `case` repeats nothing: this is the way from a variable to a branch.
            (Reason::Promoted { used, .. }, _) if is_case(&function) => {
                match story.reasons.last() {
                    Some(Reason::Equation(Equation::Argument { function, .. }))
                        if is_case(function) =>
                    {
                        error
                    }
                    _ => error
                        .label(used.span, "the `case` hands this on by ⇒, so it is bound by ⇒ too"),
                }
            }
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

    /// The same for the application that a pattern for a pair stands for.
    fn split(
        &mut self,
        error: &Diagnostic,
        story: &Story,
        equation: Equation,
    ) -> Option<Diagnostic> {
        let Equation::Argument { function, argument, .. } = equation else { return None };
        let CalleeKind::Split(first) = function.kind else { return None };
        let error = error.clone();
        if error.kind == ErrorKind::Duplication {
            return Some(error.label(first, LINEAR_PATTERN));
        }
        let body = |ty| format!("as a function of the pair's two parts, this has type {ty}");
        let mismatch = story.mismatch.as_ref().filter(|it| it.equation == equation);
        Some(match (mismatch, self.linked_type(story, equation)) {
            (Some(mismatch), _) => error.label(argument, body(self.ty(&mismatch.found))).label(
                function.span,
                format!("but this pair needs {}", self.ty(&mismatch.expected)),
            ),
            (None, Some(ty)) => error.label(argument, body(ty)),
            (None, None) => error.label(function.span, "the parts are no shallower than this pair"),
        })
    }

    /// Advice for `f [x]`, where x is a term too.
    pub(super) fn list_of_one(&self, term: &Expr) -> Option<String> {
        let is_bound = |name| {
            term.nodes()
                .any(|node| matches!(node.kind(), ExprKind::Lam(x, _) if x.var.name() == name))
        };
        let mut variables = term.nodes().filter_map(|node| match node.kind() {
            ExprKind::TypeApp(_, it) if let TypeKind::Free(alpha) = it.partial.kind() => {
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
