//! Duplication and levels errors, told one reason at a time.

use super::Explainer;
use super::encoded::construct;
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::calculus::Arrow;
use crate::expr::Construct;
use crate::infer::error::{Callee, CalleeKind, Equation, Mismatch, Reason, Story, Use};
use crate::syntax::lexer::{self, Token};

/// A longer story loses its middle.
const MOST_REASONS: usize = 5;

/// A larger type would only be cut short, after much work.
const MOST_NODES_OF_A_LINK: u32 = 10_000;

const ONE_VARIABLE: &str = "a function may copy what it takes by ⇒, so that argument may have \
                            just one use of one variable: rule (⇒ e)";
const ONE_USE: &str = "a variable bound by ⊸ is linear: it may be used once, or once in each \
                       part of an `if`. One bound by ⇒ may be copied";
const PARAGRAPH: &str = "a § marks what is one level deeper, as the result of an iteration is. A \
                         term gains a § only if its linear variables do, and never loses one";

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
                "a function may copy what it takes by ⇒, so the variable in that argument must be \
                 bound by ⇒ too: rule (⇒ e)",
            ),
            _ => (
                "a function that takes its argument by ⇒ stands where ⊸ is needed".to_owned(),
                "no rule turns ⇒ into ⊸: iterating a function that copies would take exponential time",
            ),
        };
        let (message, rule) = self.encoded_duplication(reasons).unwrap_or((message, rule));
        self.tell(Diagnostic::new(ErrorKind::Duplication, message), story, reasons).note(rule)
    }

    pub(super) fn levels(&mut self, story: &Story) -> Diagnostic {
        let (message, rule) = match story.mismatch.as_ref().map(|mismatch| mismatch.equation) {
            Some(Equation::Argument { function, .. }) if let Some(it) = construct(function) => (
                format!("the parts of {it} cannot have the same §"),
                "they must have one type, § for §, and so must a recursive field of an `iterate`",
            ),
            Some(Equation::Argument { function, argument, .. }) => (
                format!(
                    "{} cannot have the § that {} needs",
                    self.quote(argument, "an argument"),
                    self.callee(function)
                ),
                "an argument must have exactly the type that its function takes, § for §",
            ),
            Some(Equation::Branches { .. }) => (
                "the branches cannot have the same §".to_owned(),
                "both branches of an `if` must have one type, § for §",
            ),
            Some(Equation::Annotation { .. }) => {
                ("the term and the type asked for differ in their §".to_owned(), PARAGRAPH)
            }
            None => ("the § cannot be placed as this needs".to_owned(), PARAGRAPH),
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
            Some(Mismatch { equation: Equation::Annotation { annotation, .. }, .. })
                if self.fixes_each_arrow(*annotation) =>
            {
                error.help("write `->` for the arrows, and inference places the §")
            }
            Some(Mismatch { equation: Equation::Argument { .. }, expected, .. })
                if expected.as_arrow(Arrow::Linear).is_some_and(|(a, b)| a == b) =>
            {
                error.note(
                    "a function that adds a § cannot be iterated: that keeps exponentials out",
                )
            }
            _ => error,
        }
    }

    /// Whether the type at `span` is written with arrows, none of which is left to inference.
    fn fixes_each_arrow(&self, span: Span) -> bool {
        let has = |arrow| lexer::meaningful(self.source.slice(span)).any(|it| it.0 == arrow);
        (has(Token::LinearArrow) || has(Token::BangArrow)) && !has(Token::OpenArrow)
    }

    fn tell(&mut self, mut error: Diagnostic, story: &Story, reasons: &[Reason]) -> Diagnostic {
        let left_out = reasons.len().saturating_sub(MOST_REASONS);
        let (start, end) = reasons.split_at(reasons.len().min(MOST_REASONS / 2));
        let mut has_clashed = false;
        for reason in start.iter().chain(&end[left_out..]) {
            let mismatch =
                story.mismatch.as_ref().filter(|it| Reason::Equation(it.equation) == *reason);
            error = match (reason, mismatch) {
                (
                    &(Reason::Equation(Equation::Annotation { annotation, .. })
                    | Reason::Data(annotation)),
                    _,
                ) if error.kind == ErrorKind::Duplication => {
                    let text = match (error.labels.is_empty(), has_clashed) {
                        (true, _) => "this type has a ⇒",
                        (_, true) => "that ⊸ comes from this type",
                        (_, false) => "but this type has ⊸ there",
                    };
                    error.label(annotation, text)
                }
                _ if let Some(told) = self.encoded(&error, story, *reason) => told,
                (_, Some(mismatch)) => self.mismatch(error, mismatch),
                _ => self.reason(error, story, *reason),
            };
            has_clashed |= mismatch.is_some();
        }
        match left_out {
            0 => error,
            _ => error.note(format!("the chain has {left_out} more links of the same kinds")),
        }
    }

    fn mismatch(&mut self, error: Diagnostic, mismatch: &Mismatch) -> Diagnostic {
        // Where the arrows differ, the § in front would only distract.
        let is_about_arrows = error.kind == ErrorKind::Duplication;
        let [found, expected] = [&mismatch.found, &mismatch.expected]
            .map(|ty| self.ty(if is_about_arrows { ty.paragraphs().1 } else { ty }));
        let error = error.label(mismatch.equation.place(), format!("this has type {found}"));
        match mismatch.equation {
            Equation::Argument { function, .. } => match function.kind {
                CalleeKind::Let(_, x) => {
                    error.label(x, format!("but this is used at type {expected}"))
                }
                _ => error
                    .label(function.span, format!("but this needs an argument of type {expected}")),
            },
            Equation::Branches { then, .. } => {
                error.label(then, format!("but this has type {expected}"))
            }
            Equation::Annotation { annotation, .. } => {
                error.label(annotation, format!("but {expected} is asked for"))
            }
        }
    }

    /// An equation that holds, and so passes a level or a ⇒ along.
    fn link(&mut self, error: Diagnostic, story: &Story, equation: Equation) -> Diagnostic {
        let ty = self.linked_type(story, equation);
        let (span, text) = match (equation, ty) {
            (_, None) if error.kind == ErrorKind::Duplication => {
                (equation.place(), "the type of this passes that ⇒ on".to_owned())
            }
            (Equation::Argument { function, argument, .. }, ty) => {
                let callee = self.callee(function);
                match ty {
                    Some(ty) => (argument, format!("{callee} takes this at type {ty}")),
                    None => (argument, format!("this is at the level where {callee} takes it")),
                }
            }
            (Equation::Branches { otherwise, .. }, Some(ty)) => {
                (otherwise, format!("like the other branch, this has type {ty}"))
            }
            (Equation::Branches { otherwise, .. }, None) => {
                (otherwise, "this is at the level of the other branch".to_owned())
            }
            (Equation::Annotation { annotation, .. }, Some(ty)) => {
                (annotation, format!("this asks for {ty}"))
            }
            (Equation::Annotation { annotation, .. }, None) => {
                (annotation, "the levels are fixed by what is written here".to_owned())
            }
        };
        error.label(span, text)
    }

    /// The type that both sides of an equation have.
    pub(super) fn linked_type(&mut self, story: &Story, equation: Equation) -> Option<String> {
        let link = story.agreements.iter().find(|it| it.equation == equation)?;
        (link.ty.size() <= MOST_NODES_OF_A_LINK).then(|| self.ty(&link.ty))
    }

    /// What to call the function of an application.
    fn callee(&self, function: Callee) -> String {
        match function.kind {
            CalleeKind::Let(x, _) => format!("`let {x}`"),
            CalleeKind::Encoded(Construct::Pair) => "the pair".to_owned(),
            CalleeKind::Encoded(Construct::Operator(it)) => format!("`{}`", it.symbol()),
            _ => self.quote(function.span, "its function"),
        }
    }

    fn reason(&mut self, error: Diagnostic, story: &Story, reason: Reason) -> Diagnostic {
        let name = |used: Use| used.var.name();
        let callee = |function| self.callee(function);
        match reason {
            Reason::Structure | Reason::Constant(_) => error,
            Reason::Data(span) => {
                error.label(span, "what has the shape of N, W, a list or a ⊗ here is read as that")
            }
            Reason::UsedTwice([x, y]) => error
                .label(x.span, format!("`{}` is used here", name(x)))
                .label(y.span, "and here, so it must be bound by ⇒"),
            Reason::Linear(x) => error.label(
                x.span,
                format!("but `{}` is in Δ, the linear part of the context", name(x)),
            ),
            Reason::Crowded { function, uses } => {
                let [x, y] = if uses[0].span <= uses[1].span { uses } else { [uses[1], uses[0]] };
                let (error, argument) = match function.kind {
                    CalleeKind::Let(_, z) => {
                        (error.label(z, "this is copied, so bound by ⇒"), "its value")
                    }
                    _ => {
                        (error.label(function.span, "this takes its argument by ⇒"), "the argument")
                    }
                };
                error.label(x.span, format!("but {argument} uses `{}`", name(x))).label(
                    y.span,
                    format!("and `{}`{}", name(y), if x.var == y.var { " again" } else { "" }),
                )
            }
            Reason::Promoted { function, used } => {
                let consequence = match error.kind {
                    ErrorKind::Duplication => format!("`{}` must be bound by ⇒", name(used)),
                    _ => format!("the call stays at the depth where `{}` is bound", name(used)),
                };
                let error = error.label(
                    used.span,
                    format!("{} takes its argument by ⇒, so {consequence}", callee(function)),
                );
                // Then only the level of the function can stand against it, as in `n (add n)`.
                if error.kind == ErrorKind::Levels && story.reasons == [reason] {
                    return error
                        .label(function.span, "but this is a level deeper than that, or more");
                }
                error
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
            Reason::Mark(span) => error.label(span, "the mark here fixes the depth and the arrow"),
            Reason::Equation(equation) => self.link(error, story, equation),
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
        Reason::Crowded { function: Callee { span, .. }, .. }
        | Reason::Inside { argument: span, .. }
        | Reason::Scope { term: span, .. }
        | Reason::Condition(span)
        | Reason::Data(span)
        | Reason::Mark(span) => span.start(),
    }
}
