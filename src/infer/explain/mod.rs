//! Type errors in words: a chain of labelled spans, in the user's own names, that ends in the
//! rule that cannot be met.

mod encoded;
mod levels;
mod quantified;
mod readings;
mod repair;
mod search;
mod skeleton;
mod story;

use super::{TypeError, Untypable};
use crate::base::{Diagnostic, Source, Span};
use crate::calculus::{PartialType, Type};
use crate::certify::{explain_refusal, explain_rule};
use crate::expr::Judgement;
use crate::print::{MOST_OF_A_TYPE, Printer};
use crate::program::Scope;
use crate::syntax::Parser;

/// A longer term is not quoted.
const MOST_OF_A_TERM: usize = 32;

pub struct Explainer<'a> {
    scope: &'a Scope,
    source: &'a Source,
    printer: Printer<'a>,
}

impl<'a> Explainer<'a> {
    pub fn new(scope: &'a Scope, source: &'a Source) -> Self {
        Self { scope, source, printer: Printer::new(scope) }
    }

    /// Uses the names that this printer has given.
    pub fn printing_with(self, printer: Printer<'a>) -> Self {
        Self { printer, ..self }
    }

    pub fn explain(&mut self, untypable: &Untypable) -> Diagnostic {
        search::note(untypable).into_iter().fold(self.cause(&untypable.error), Diagnostic::note)
    }

    fn cause(&mut self, error: &TypeError) -> Diagnostic {
        match error {
            TypeError::Skeleton(error) => self.skeleton(error),
            TypeError::Duplication(story) => self.duplication(story),
            TypeError::Levels(story) => self.levels(story),
            TypeError::Refused(error) => Diagnostic::internal(format!(
                "the kernel refused an inferred typing: {}",
                explain_rule(error, &mut self.printer)
            )),
            TypeError::Strayed(refusal) => Diagnostic::internal(format!(
                "an inferred derivation has {}",
                explain_refusal(refusal, &mut self.printer)
            )),
        }
    }

    /// Also says what would type, after trying it.
    pub fn explain_and_repair(&mut self, error: &Untypable, judgement: &Judgement) -> Diagnostic {
        let mut diagnostic = self.explain(error);
        let annotation = self.annotation(error, judgement);
        if annotation.is_some() && matches!(error.error, TypeError::Skeleton(_)) {
            // One that has been tried replaces the general advice.
            diagnostic = diagnostic.without_help();
        }
        if matches!(error.error, TypeError::Skeleton(_))
            && let Some(advice) = self.list_of_one(&judgement.term)
        {
            return diagnostic.without_help().help(advice);
        }
        if !matches!(error.error, TypeError::Skeleton(_)) {
            diagnostic = self.with_mended_forall(diagnostic, judgement);
        }
        let diagnostic = self.with_other_type(diagnostic, &error.error, judgement);
        annotation.into_iter().fold(diagnostic, |it, (help, repair)| it.help(help).repair(repair))
    }

    fn partial(&mut self, ty: &PartialType) -> String {
        format!("`{}`", self.printer.partial(ty).clipped(MOST_OF_A_TYPE))
    }

    fn ty(&mut self, ty: &Type) -> String {
        self.partial(&ty.partial())
    }

    /// The source at `span` if it is a short term, and else these words for it. The nodes that
    /// sugar makes stand at pieces of text that are no terms.
    fn quote(&self, span: Span, otherwise: &str) -> String {
        let text = self.source.slice(span);
        let is_short = text.chars().take(MOST_OF_A_TERM + 1).count() <= MOST_OF_A_TERM;
        let is_term =
            || Parser::new(text, Span::new(0..text.len())).whole(Parser::term).error.is_none();
        if is_short && !text.contains('\n') && is_term() {
            format!("`{text}`")
        } else {
            otherwise.to_owned()
        }
    }
}
