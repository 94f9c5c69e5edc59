//! Duplication and levels errors, told one reason at a time.

use super::Explainer;
use crate::base::{Diagnostic, ErrorKind};
use crate::calculus::Arrow;
use crate::infer::error::{Equation, Mismatch, Reason, Story, Use};

/// A longer story loses its middle.
const MOST_REASONS: usize = 5;

const ONE_VARIABLE: &str = "(⇒ e) lets the argument have one use of one variable, since the \
                            function may copy it";
const ONE_USE: &str = "a linear variable may be used once, or once in each part of an `if`";

impl Explainer<'_> {
    pub(super) fn duplication(&mut self, story: &Story) -> Diagnostic {
        let name = |used: &Use| used.var.name();
        // Where a function got its ⇒ from is no part of the trouble.
        let start = story.reasons.iter().position(|reason| !matches!(reason, Reason::Equation(_)));
        let is_a_call = |&at: &usize| {
            matches!(story.reasons[at], Reason::Promoted { .. } | Reason::Crowded { .. })
        };
        let reasons = &story.reasons[start.filter(is_a_call).unwrap_or(0)..];
        let (message, rule) = match (reasons.first(), reasons.last()) {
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
        let (message, rule) = self.encoded_duplication(story, reasons).unwrap_or((message, rule));
        self.tell(Diagnostic::new(ErrorKind::Duplication, message), story, reasons).note(rule)
    }

    pub(super) fn levels(&mut self, story: &Story) -> Diagnostic {
        let (message, rule) = match story.mismatch.as_ref().map(|mismatch| mismatch.equation) {
            Some(Equation::Argument { function, .. }) if story.keywords.contains(&function) => (
                format!("the parts of {} cannot have the same §", self.construct(function)),
                "they must have one type, § for §, and so must a recursive field of an `iterate`",
            ),
            Some(Equation::Argument { argument, .. }) => (
                format!(
                    "{} cannot have the § that its function needs",
                    self.quote(argument, "an argument")
                ),
                "(⊸ e) and (⇒ e) need the argument's type to be the domain exactly, § for §",
            ),
            Some(Equation::Branches { .. }) => (
                "the branches cannot have the same §".to_owned(),
                "(B e) needs both branches to have one type, § for §",
            ),
            Some(Equation::Annotation { .. }) | None => (
                "the § cannot be placed as this needs".to_owned(),
                "only (§ i) adds a §, and it adds one to each linear variable too; no rule takes one away",
            ),
        };
        // A cycle has no start: tell it from left to right, and end at the mismatch.
        let is_last = |reason: &Reason| {
            story.mismatch.as_ref().is_some_and(|it| *reason == Reason::Equation(it.equation))
        };
        let mut reasons = story.reasons.clone();
        reasons.sort_by_key(|reason| (is_last(reason), place(reason)));
        reasons.dedup();
        // One reminder that a variable holds its terms down is enough.
        let mut reminded = rustc_hash::FxHashSet::default();
        reasons.retain(
            |reason| !matches!(reason, Reason::Scope { used, .. } if !reminded.insert(used.var)),
        );
        let mut error = self.tell(Diagnostic::new(ErrorKind::Levels, message), story, &reasons);
        for (used, cause) in &story.copied {
            let why = match cause {
                Some(Reason::UsedTwice(_)) => "is used twice, so it is bound by ⇒",
                Some(Reason::Promoted { .. }) => "is in a ⇒ argument, so it is bound by ⇒",
                _ => "is bound by ⇒",
            };
            error = error.note(format!(
                "`{}` {why}, which puts it one level, one §, deeper than its binder",
                used.var.name()
            ));
        }
        let error = error.note(rule);
        match &story.mismatch {
            Some(Mismatch { equation: Equation::Annotation { .. }, .. }) => {
                error.help("write `->` for the arrows, and inference places the §")
            }
            Some(Mismatch { expected, .. })
                if expected.as_arrow(Arrow::Linear).is_some_and(|(a, b)| a == b) =>
            {
                error.note(
                    "a function that adds a § cannot be iterated: that keeps exponentials out",
                )
            }
            _ => error,
        }
    }

    fn tell(&mut self, mut error: Diagnostic, story: &Story, reasons: &[Reason]) -> Diagnostic {
        let left_out = reasons.len().saturating_sub(MOST_REASONS);
        let (start, end) = reasons.split_at(reasons.len().min(MOST_REASONS / 2));
        for reason in start.iter().chain(&end[left_out..]) {
            error = match (reason, &story.mismatch) {
                (
                    &(Reason::Equation(Equation::Annotation { annotation, .. })
                    | Reason::Data(annotation)),
                    _,
                ) if error.kind == ErrorKind::Duplication => {
                    let is_first = error.labels.is_empty();
                    error.label(
                        annotation,
                        if is_first {
                            "this type has a ⇒"
                        } else {
                            "but this type has ⊸ there"
                        },
                    )
                }
                _ if let Some(told) = self.encoded(&error, story, *reason) => told,
                (Reason::Equation(equation), Some(mismatch)) if mismatch.equation == *equation => {
                    self.mismatch(error, mismatch)
                }
                _ => self.reason(error, *reason),
            };
        }
        match left_out {
            0 => error,
            _ => error.note(format!("the chain has {left_out} more links of the same kinds")),
        }
    }

    fn mismatch(&mut self, error: Diagnostic, mismatch: &Mismatch) -> Diagnostic {
        let (found, expected) = (self.ty(&mismatch.found), self.ty(&mismatch.expected));
        let error = error.label(mismatch.equation.place(), format!("this has type {found}"));
        match mismatch.equation {
            Equation::Argument { function, .. } => {
                error.label(function, format!("but this needs an argument of type {expected}"))
            }
            Equation::Branches { then, .. } => {
                error.label(then, format!("but this has type {expected}"))
            }
            Equation::Annotation { annotation, .. } => {
                error.label(annotation, format!("but {expected} is asked for"))
            }
        }
    }

    fn reason(&self, error: Diagnostic, reason: Reason) -> Diagnostic {
        let name = |used: Use| used.var.name();
        let callee = |function| self.quote(function, "its function");
        match reason {
            Reason::Structure | Reason::Constant(_) => error,
            Reason::Data(span) => {
                error.label(span, "what has the shape of N, W, a list or a ⊗ here is read as that")
            }
            Reason::UsedTwice([x, y]) => error
                .label(x.span, format!("`{}` is used here", name(x)))
                .label(y.span, "and here, so it must be bound by ⇒"),
            Reason::Linear(x) => error.label(x.span, format!("but `{}` is in Δ", name(x))),
            Reason::Crowded { function, uses } => {
                let [x, y] = if uses[0].span <= uses[1].span { uses } else { [uses[1], uses[0]] };
                error
                    .label(function, "this takes its argument by ⇒")
                    .label(x.span, format!("but the argument uses `{}`", name(x)))
                    .label(
                        y.span,
                        format!("and `{}`{}", name(y), if x.var == y.var { " again" } else { "" }),
                    )
            }
            Reason::Promoted { function, used } => {
                let consequence = match error.kind {
                    ErrorKind::Duplication => format!("`{}` must be bound by ⇒", name(used)),
                    _ => format!("the call stays at the depth where `{}` is bound", name(used)),
                };
                error.label(
                    used.span,
                    format!("{} takes its argument by ⇒, so {consequence}", callee(function)),
                )
            }
            Reason::Inside { function, argument } => error.label(
                argument,
                format!("{} takes this by ⇒, so all of it is a level deeper", callee(function)),
            ),
            Reason::Scope { term, used } => error.label(
                term,
                format!(
                    "this uses `{}`, so it cannot leave the depth where that is bound",
                    name(used)
                ),
            ),
            Reason::Condition(span) => {
                error.label(span, "the `if` is no deeper than this condition")
            }
            Reason::Mark(span) => error.label(span, "the mark fixes this"),
            Reason::Equation(Equation::Argument { function, argument, .. }) => error.label(
                argument,
                format!("this must have the type that {} takes", callee(function)),
            ),
            Reason::Equation(Equation::Branches { otherwise, .. }) => {
                error.label(otherwise, "this must have the type of the other branch")
            }
            Reason::Equation(Equation::Annotation { annotation, .. }) => {
                error.label(annotation, "this fixes the type")
            }
        }
    }
}

/// Where a reason's label starts.
fn place(reason: &Reason) -> usize {
    match *reason {
        Reason::Structure | Reason::Constant(_) => 0,
        Reason::Equation(equation) => equation.place().start(),
        Reason::UsedTwice([used, _]) | Reason::Linear(used) | Reason::Promoted { used, .. } => {
            used.span.start()
        }
        Reason::Crowded { function: span, .. }
        | Reason::Inside { argument: span, .. }
        | Reason::Scope { term: span, .. }
        | Reason::Condition(span)
        | Reason::Data(span)
        | Reason::Mark(span) => span.start(),
    }
}
