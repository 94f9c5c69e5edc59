//! Terms that have no type even in System F.

use super::Explainer;
use crate::base::{Diagnostic, ErrorKind};
use crate::calculus::PartialType;
use crate::expr::{Expr, ExprKind};
use crate::infer::error::{Demand, SkeletonError};
use crate::infer::skeleton::Clash;
use crate::syntax::advice;

impl Explainer<'_> {
    pub(super) fn skeleton(&mut self, error: &SkeletonError) -> Diagnostic {
        let new = |message: String| Diagnostic::new(ErrorKind::Skeleton, message);
        match error {
            SkeletonError::Clash { clash, term, found, expected, demand } => {
                let is_product = found.as_tensor().is_some()
                    && *expected.paragraphs().1 == PartialType::church(1);
                let (found, expected) = (self.partial(found), self.partial(expected));
                let what = self.quote(term.span(), "this term");
                // A constant is as polymorphic as it will ever be.
                let is_constant = matches!(term.kind(), ExprKind::Global(_) | ExprKind::Literal(_));
                let clash = if is_constant { Clash::Mismatch } else { *clash };
                let error = new(match clash {
                    Clash::Mismatch => format!("{what} does not have the type that is needed"),
                    Clash::Cyclic => format!("the type of {what} would have to contain itself"),
                    Clash::Escape => format!("{what} is not polymorphic enough"),
                });
                let has_type =
                    |end: &str| error.label(term.span(), format!("this has type {found}{end}"));
                let error = match *demand {
                    // The function of a `let` is spread around its argument.
                    Some(Demand::Function(span)) if span.to(term.span()) != span => has_type("")
                        .label(span, format!("but this needs an argument of type {expected}")),
                    Some(Demand::Annotation(span)) => {
                        has_type("").label(span, format!("but this asks for {expected}"))
                    }
                    Some(Demand::Condition) => has_type(", but a condition is a `Bool`"),
                    Some(Demand::Function(_)) | None => {
                        has_type(&format!(", but {expected} is needed"))
                    }
                };
                match clash {
                    Clash::Mismatch if is_product => error.help(advice::PRODUCT),
                    Clash::Mismatch => error,
                    Clash::Cyclic | Clash::Escape => error.help(annotate(term)),
                }
            }
            SkeletonError::CannotApply { application, ty } => {
                let function = application.kind().children().next().unwrap_or(application);
                let (what, ty) = (self.quote(function.span(), "this term"), self.partial(ty));
                let has_type =
                    |error: Diagnostic| error.label(function.span(), format!("this has type {ty}"));
                match application.kind() {
                    ExprKind::App(_, argument, _) => {
                        has_type(new(format!("{what} is not a function")))
                            .label(argument.span(), "so it cannot take this argument")
                    }
                    _ => has_type(new(format!("{what} takes no type argument")))
                        .note("only a term of a ∀ type does")
                        .help(annotate(function)),
                }
            }
        }
    }
}

/// Inference never guesses a ∀, so this is when an annotation can help.
fn annotate(mut term: &Expr) -> String {
    while let ExprKind::App(function, ..) = term.kind() {
        term = function;
    }
    let x = if let ExprKind::Var(x) = term.kind() { x.name().as_str() } else { "x" };
    format!("a variable is polymorphic only if it is annotated, as in `λ({x} : ∀a. a ⊸ a). …`")
}
