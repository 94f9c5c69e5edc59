//! `:coerce` and `:=`, and what they add to the refusal of a plain term.

use super::reply::Coercions;
use super::typing::refuse_holes;
use super::{Answer, Call, Reply, Session};
use crate::base::{Diagnostic, Source, guard};
use crate::certify::Theorem;
use crate::coerce::{Coerced, Derived, coerce, purposes, spelled_out};
use crate::expr::{Annotation, Expr, Judgement};
use crate::infer::{Effort, TypeError, Untypable, infer};
use crate::print::{MOST_OF_A_TYPE, Text};

/// The error for a larger term does not try its coercions, and a longer one is cut.
const MOST_NODES_TRIED: u32 = 500;
const MOST_OF_A_TERM: usize = 400;

impl Session {
    /// `:coerce t`
    pub(super) fn coerce(&mut self, call: Call) -> Answer {
        let (_, theorem, coercions) = self.coerced(&self.judgement(call)?, call.source())?;
        Ok(Reply::Coerced { name: None, coercions, typed: self.typed(theorem.derivation()) })
    }

    pub fn coerced(
        &self,
        judgement: &Judgement,
        source: &Source,
    ) -> Answer<(Expr, Theorem, Box<Coercions>)> {
        refuse_holes(&judgement.term)?;
        let coerced = match infer(judgement, Effort::Search) {
            Ok(typing) => {
                let theorem = typing.theorem().expect("it has no hole");
                Coerced::unchanged(judgement.term.clone(), theorem)
            }
            Err(error) => coerce(judgement, self.scope()).map_err(|impasse| {
                let refusal = self.refusal(&error, judgement, source);
                match (self.looser(judgement), impasse) {
                    (Some(advice), _) => refusal.help(advice),
                    _ if matches!(error.error, TypeError::Skeleton(_)) => refusal,
                    (_, Some(impasse)) => impasse.diagnostic(refusal.kind, &mut self.printer()),
                    _ => refusal.note("no coercions were found that mend it: they lift and copy data, and never a function"),
                }
            })?,
        };
        let coercions = self.coercions(&coerced);
        Ok((coerced.term, coerced.theorem, Box::new(coercions)))
    }

    fn coercions(&self, coerced: &Coerced) -> Coercions {
        let spelled = |term: &Expr, shown_apart| {
            spelled_out(term, &coerced.derived, shown_apart, self.scope())
        };
        let definition = |Derived { global, body, .. }: &Derived| {
            let (mut printer, lemma) = (self.printer(), global.lemma().expect("it was typed"));
            let head = Text::from(lemma.definition().name()) + " : " + printer.ty(lemma.ty());
            head.grouped(2) + " = " + printer.expr(&spelled(body, true))
        };
        let (mut printer, context) = (self.printer(), coerced.theorem.derivation().context());
        Coercions {
            term: self.printer().expr(&spelled(&coerced.term, false)),
            count: coerced.count(),
            context: printer.context(context),
            marked: printer.expr_with_marks(&spelled(&coerced.term, true)),
            derived: coerced.derived.iter().map(definition).collect(),
            purposes: purposes(coerced, &mut printer),
        }
    }

    /// The type that coercions give a term, which they cannot bring to its signature.
    fn looser(&self, judgement: &Judgement) -> Option<String> {
        let written = judgement.ty.as_ref()?;
        let ty = Some(Annotation { partial: written.partial.loosened(), ..*written });
        let coerced = coerce(&Judgement { ty, ..judgement.clone() }, self.scope()).ok()?;
        let ty = self.printer().ty(coerced.theorem.ty()).clipped(MOST_OF_A_TYPE);
        (coerced.count() > 0).then(|| format!("with coercions it has type `{ty}`"))
    }

    /// Adds to the refusal of a plain term what `:=` would make of it.
    pub(super) fn with_coercions(
        &self,
        refusal: Diagnostic,
        error: &Untypable,
        judgement: &Judgement,
    ) -> Diagnostic {
        if matches!(error.error, TypeError::Refused(_) | TypeError::Strayed(_)) {
            return refusal;
        }
        if judgement.term.size() > MOST_NODES_TRIED {
            return match error.error {
                TypeError::Skeleton(_) => refusal,
                _ => refusal
                    .help("`:=` in place of `=`, or `:coerce`, looks for coercions that mend it"),
            };
        }
        let mut printer = self.printer();
        match guard::attempt(|| coerce(judgement, self.scope())) {
            Some(Ok(coerced)) => {
                let term = spelled_out(&coerced.term, &coerced.derived, true, self.scope());
                let term = printer.expr(&term).clipped(MOST_OF_A_TERM);
                let ty = printer.ty(coerced.theorem.ty()).clipped(MOST_OF_A_TYPE);
                let derived = coerced.derived.last().map(|it| it.global.definition().name());
                let derived = derived.map(|it| format!(", and derive `{it}`")).unwrap_or_default();
                refusal
                    .help(format!("with coercions it is `{term}`, of type `{ty}`"))
                    .help(format!("`name := t` and `:coerce t` place them for you{derived}"))
            }
            Some(Err(Some(impasse))) => {
                refusal.note(format!("`:=` does not mend it: {}", impasse.summary(&mut printer)))
            }
            _ => refusal,
        }
    }
}
