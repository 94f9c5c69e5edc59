//! Duplication and levels errors, told one reason at a time.

use super::Explainer;
use crate::base::{Diagnostic, ErrorKind};
use crate::infer::error::{Fit, Misfit, Reason, Story, Use};

/// A longer story loses its middle.
const MOST_REASONS: usize = 5;

const ONE_VARIABLE: &str = "(⇒ e) lets the argument have one use of one variable, since the \
                            function may copy it";
const ONE_USE: &str = "a linear variable may be used once, or once in each part of an `if`";

impl Explainer<'_> {
    pub(super) fn duplication(&mut self, story: &Story) -> Diagnostic {
        let name = |used: &Use| used.var.name();
        let (message, rule) = match (story.reasons.first(), story.reasons.last()) {
            (_, Some(Reason::Crowded { uses: [x, y], .. })) if x.var == y.var => {
                (format!("an argument passed by ⇒ uses `{}` twice", name(x)), ONE_VARIABLE)
            }
            (_, Some(Reason::Crowded { uses: [x, y], .. })) => (
                format!("an argument passed by ⇒ uses both `{}` and `{}`", name(x), name(y)),
                ONE_VARIABLE,
            ),
            (Some(Reason::UsedTwice([x, _])), _) => {
                (format!("`{}` is used twice, but it must be linear", name(x)), ONE_USE)
            }
            (Some(Reason::Promoted { used, .. }), _) => (
                format!("`{}` is passed by ⇒, but it must be linear", name(used)),
                "(⇒ e) puts the variable of its argument in Γ, since the function may copy it",
            ),
            _ => (
                "a function that takes its argument by ⇒ stands where ⊸ is needed".to_owned(),
                "no rule turns ⇒ into ⊸: iterating a function that copies would take exponential time",
            ),
        };
        self.tell(Diagnostic::new(ErrorKind::Duplication, message), story, &story.reasons)
            .note(rule)
    }

    pub(super) fn levels(&mut self, story: &Story) -> Diagnostic {
        let (message, rule) = match story.misfit.as_ref().map(|misfit| misfit.fit) {
            Some(Fit::Argument { argument, .. }) => (
                format!(
                    "the § of {} cannot match its function",
                    self.quote(argument, "an argument")
                ),
                "(⊸ e) and (⇒ e) need the argument's type to be the domain exactly, § for §",
            ),
            Some(Fit::Branches { .. }) => (
                "the branches cannot have the same §".to_owned(),
                "(B e) needs both branches to have one type, § for §",
            ),
            Some(Fit::Annotation { .. }) | None => (
                "the § cannot be placed as this needs".to_owned(),
                "only (§ i) adds a §, and it adds one to each linear variable too; no rule takes one away",
            ),
        };
        // A cycle has no start: tell it from left to right, and end at the misfit.
        let is_last = |reason: &Reason| {
            story.misfit.as_ref().is_some_and(|it| *reason == Reason::Fit(it.fit))
        };
        let mut reasons = story.reasons.clone();
        reasons.sort_by_key(|reason| (is_last(reason), place(reason)));
        // One reminder that a variable pins its terms down is enough.
        let mut pinned = Vec::new();
        reasons.retain(|reason| match reason {
            Reason::Scope { used, .. } => {
                !pinned.contains(&used.var) && {
                    pinned.push(used.var);
                    true
                }
            }
            _ => true,
        });
        reasons.splice(0..0, story.copied.iter().copied());
        self.tell(Diagnostic::new(ErrorKind::Levels, message), story, &reasons).note(rule)
    }

    fn tell(&mut self, mut error: Diagnostic, story: &Story, reasons: &[Reason]) -> Diagnostic {
        let left_out = reasons.len().saturating_sub(MOST_REASONS);
        let (start, end) = reasons.split_at(reasons.len().min(MOST_REASONS / 2));
        for reason in start.iter().chain(&end[left_out..]) {
            error = match (reason, &story.misfit) {
                (Reason::Fit(fit), Some(misfit)) if misfit.fit == *fit => {
                    self.misfit(error, misfit)
                }
                _ => self.reason(error, *reason),
            };
        }
        match left_out {
            0 => error,
            _ => error.note(format!("the chain has {left_out} more links of the same kinds")),
        }
    }

    fn misfit(&mut self, error: Diagnostic, misfit: &Misfit) -> Diagnostic {
        let (found, expected) = (self.ty(&misfit.found), self.ty(&misfit.expected));
        let error = error.label(misfit.fit.place(), format!("this has type {found}"));
        match misfit.fit {
            Fit::Argument { function, .. } => {
                error.label(function, format!("but this needs {expected}"))
            }
            Fit::Branches { then, .. } => {
                error.label(then, format!("but this has type {expected}"))
            }
            Fit::Annotation { annotation, .. } => {
                error.label(annotation, format!("but {expected} is asked for"))
            }
        }
    }

    fn reason(&self, error: Diagnostic, reason: Reason) -> Diagnostic {
        let name = |used: Use| used.var.name();
        let callee = |function| self.quote(function, "its function");
        match reason {
            Reason::Structure => error,
            Reason::UsedTwice([x, y]) => error
                .label(x.span, format!("`{}` is used here", name(x)))
                .label(y.span, "and here, so it must be bound by ⇒"),
            Reason::Linear(x) => error.label(x.span, format!("but `{}` is in Δ", name(x))),
            Reason::Crowded { function, uses } => {
                let [x, y] = if uses[0].span <= uses[1].span { uses } else { [uses[1], uses[0]] };
                error
                    .label(function, "this takes its argument by ⇒")
                    .label(x.span, format!("but the argument uses `{}`", name(x)))
                    .label(y.span, format!("and `{}`", name(y)))
            }
            Reason::Promoted { function, used } => error.label(
                used.span,
                format!(
                    "{} takes this by ⇒, so it stays at the depth where `{}` is bound",
                    callee(function),
                    name(used)
                ),
            ),
            Reason::Inside { function, argument } => error.label(
                argument,
                format!("{} takes this by ⇒, so all of it is a level deeper", callee(function)),
            ),
            Reason::Scope { term, used } => error.label(
                term,
                format!("this uses `{}`, so it is no shallower than that is bound", name(used)),
            ),
            Reason::Condition(span) => {
                error.label(span, "the `if` is no deeper than this condition")
            }
            Reason::Mark(span) => error.label(span, "the mark fixes this"),
            Reason::Fit(Fit::Argument { function, argument }) => error.label(
                argument,
                format!("this must have the type that {} takes", callee(function)),
            ),
            Reason::Fit(Fit::Branches { otherwise, .. }) => {
                error.label(otherwise, "this must have the type of the other branch")
            }
            Reason::Fit(Fit::Annotation { annotation, .. }) => {
                error.label(annotation, "this fixes the type")
            }
        }
    }
}

/// Where a reason's label starts.
fn place(reason: &Reason) -> usize {
    match *reason {
        Reason::Structure => 0,
        Reason::Fit(fit) => fit.place().start(),
        Reason::UsedTwice([used, _]) | Reason::Linear(used) | Reason::Promoted { used, .. } => {
            used.span.start()
        }
        Reason::Crowded { function: span, .. }
        | Reason::Inside { argument: span, .. }
        | Reason::Scope { term: span, .. }
        | Reason::Condition(span)
        | Reason::Mark(span) => span.start(),
    }
}
