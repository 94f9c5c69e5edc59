//! What to say of a program that has no ML type.

use super::table::Clash;
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::calculus::PartialType;
use crate::print::{MOST_OF_A_TYPE, Printer, quoted};
use crate::program::{Function, Scope};

pub struct Mistake {
    pub span: Span,
    pub fault: Fault,
}

pub enum Fault {
    Term(Mismatch),
    Pattern(Mismatch),
    Annotation(Mismatch),
    /// A term of this type is given the argument there.
    Applied(PartialType, Span),
    /// `==` is given terms of this type.
    Compared(PartialType),
}

pub struct Mismatch {
    pub own: PartialType,
    pub wanted: PartialType,
    pub demand: Demand,
    pub clash: Clash,
}

/// Why a type is wanted, and where that can be seen.
#[derive(Clone, Copy)]
pub enum Demand {
    /// Only by what else is done with it.
    Uses,
    Signature(Span),
    Annotation(Span),
    Argument(Span),
    Operand(Span),
    Test,
    Scrutinee(Span),
    /// These three have the place of the first of their kind.
    Branch(Span),
    Clause(Span),
    Element(Span),
}

impl Demand {
    /// On a later branch. Where nothing else asks for a type, the `first` does.
    pub fn after(self, first: Span, demand: fn(Span) -> Self) -> Self {
        if let Self::Uses = self { demand(first) } else { self }
    }

    fn label(self, wanted: &str) -> Option<(Span, String)> {
        Some(match self {
            Self::Uses | Self::Test => return None,
            Self::Signature(span) => (span, format!("the signature asks for {wanted}")),
            Self::Annotation(span) => (span, format!("this asks for {wanted}")),
            Self::Argument(span) | Self::Operand(span) => (span, format!("this takes {wanted}")),
            Self::Scrutinee(span) => (span, format!("this has {wanted} there")),
            Self::Branch(span) => (span, format!("the first branch gives {wanted}")),
            Self::Clause(span) => (span, format!("the first clause gives {wanted}")),
            Self::Element(span) => (span, format!("the first element has type {wanted}")),
        })
    }
}

impl Mistake {
    pub fn diagnostic(&self, functions: &[Function], source: &str, scope: &Scope) -> Diagnostic {
        let mut printer = Printer::new(scope);
        let mut show =
            |ty: &PartialType| format!("`{}`", printer.partial(ty).clipped(MOST_OF_A_TYPE));
        let (text, place) = (quoted(&source[self.span.range()]), self.clause(functions));
        let error =
            |message: String| Diagnostic::new(ErrorKind::Skeleton, format!("{place}{message}"));
        let (subject, Mismatch { own, wanted, demand, clash }) = match &self.fault {
            Fault::Term(it) => (format!("{text} has type"), it),
            Fault::Pattern(it) => (format!("the pattern {text} is for"), it),
            Fault::Annotation(it) => ("the annotation says".to_owned(), it),
            Fault::Applied(ty, argument) => {
                return error(format!("{text} has type {}, and is no function", show(ty)))
                    .label(*argument, "but it is given this argument");
            }
            Fault::Compared(ty) => {
                return error(format!("{text} compares data, and not functions"))
                    .label(self.span, format!("its two sides have type {}", show(ty)));
            }
        };
        let (own, wanted) = (show(own), show(wanted));
        let error = error(format!("{subject} {own}, where {wanted} is needed"))
            .label(self.span, format!("this is {own}"));
        let error = demand
            .label(&wanted)
            .into_iter()
            .fold(error, |error, (span, text)| error.label(span, text));
        match (clash, demand) {
            (Clash::Infinite, _) => error.note("no type is a part of itself"),
            (_, Demand::Test) => error.note("an `if` tests a boolean"),
            _ => error,
        }
    }

    /// The words that say which clause it is in.
    fn clause(&self, functions: &[Function]) -> String {
        let place = |function: &Function| {
            let name = function.name.name();
            match function.clauses.iter().position(|it| it.covers(self.span))? {
                _ if function.clauses.len() == 1 => Some(format!("in `{name}`, ")),
                position => Some(format!("in clause {} of `{name}`, ", position + 1)),
            }
        };
        functions.iter().find_map(place).unwrap_or_default()
    }
}
