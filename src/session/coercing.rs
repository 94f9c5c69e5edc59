//! `:coerce` and `:=`, and what they add to the refusal of a plain term.

use super::reply::Coercions;
use super::typing::{Posed, refuse_holes};
use super::{Answer, Call, Reply, Session};
use crate::base::{Diagnostic, Source, guard};
use crate::coerce::{Coerced, Polish, coerce};
use crate::expr::{Annotation, Judgement};
use crate::infer::{Effort, TypeError, Untypable, infer};
use crate::print::{MOST_OF_A_TYPE, Text};
use crate::program::{Def, Program};
use crate::recursion::{Filling, remade, takes_a_function};

/// The error for a larger term does not try its coercions, and a longer one is cut.
const MOST_NODES_TRIED: u32 = 500;
const MOST_OF_A_TERM: usize = 400;

impl Session {
    /// `:coerce t`
    pub(super) fn coerce(&mut self, call: Call) -> Answer {
        let coerced = self.coerced(&self.judgement(call)?, call.source())?;
        let (coercions, typed) =
            (self.coercions(&coerced), self.typed(coerced.theorem.derivation()));
        Ok(Reply::Coerced { name: None, coercions, typed })
    }

    pub fn coerced(&self, posed: &Posed, source: &Source) -> Answer<Coerced> {
        let Posed { written, encoded, .. } = posed;
        refuse_holes(&encoded.term)?;
        let error = match infer(encoded, Effort::Search) {
            Ok(typing) => {
                let theorem = typing.theorem().expect("it has no hole");
                return Ok(Coerced::unchanged(written.term.clone(), encoded.term.clone(), theorem));
            }
            Err(error) => error,
        };
        let coerced = coerce(written, Polish::Full, self.scope());
        coerced.or_else(|impasse| self.filled(posed).ok_or(impasse)).map_err(|impasse| {
            let refusal = self.posed_refusal(&error, posed, source);
            match (self.looser(written), impasse) {
                (Some(advice), _) => refusal.help(advice),
                _ if matches!(error.error, TypeError::Skeleton(_)) => refusal,
                (_, Some(impasse)) => impasse.diagnostic(refusal.kind, source),
                _ => refusal.note("no coercions were found that mend it: they lift and copy data, and never a function"),
            }
        })
    }

    /// The general type of a `fun` may not fit the functions that it is given.
    fn filled(&self, Posed { written, as_read, .. }: &Posed) -> Option<Coerced> {
        as_read.nodes().find(|it| takes_a_function(it))?;
        let program =
            remade(&written.about(as_read.clone()), Filling::Always, self.scope()).ok()?;
        coerce(&written.about(program), Polish::Full, self.scope()).ok()
    }

    /// `name : A = t`, for a definition that has no name here. It may name the `others`.
    pub(super) fn helper(&self, def: &Def, others: &[Def]) -> Option<Text> {
        let (mut printer, lemma) = (self.printer(), def.global().lemma()?);
        let head = Text::from(def.name()) + " : " + printer.ty(lemma.ty());
        let body = printer.spelled_out(def.program()?, others);
        Some(head.grouped(2) + " = " + printer.program(&body))
    }

    pub(super) fn coercions(&self, coerced: &Coerced) -> Box<Coercions> {
        let (mut printer, context) = (self.printer(), coerced.theorem.derivation().context());
        Box::new(Coercions {
            term: self.printer().program(&printer.spelled_out(&coerced.program, &[])),
            count: coerced.count(),
            context: printer.context(context),
            marked: printer
                .program_with_marks(&printer.spelled_out(&coerced.program, &coerced.derived)),
            derived: coerced
                .derived
                .iter()
                .filter_map(|it| self.helper(it, &coerced.derived))
                .collect(),
            purposes: coerced.purposes(&printer),
        })
    }

    /// The type that coercions give a term, which they cannot bring to its signature.
    fn looser(&self, judgement: &Judgement<Program>) -> Option<String> {
        let written = judgement.ty.as_ref()?;
        let ty = Some(Annotation { partial: written.partial.loosened(), ..*written });
        let coerced =
            coerce(&Judgement { ty, ..judgement.clone() }, Polish::Full, self.scope()).ok()?;
        let ty = self.printer().ty(coerced.theorem.ty()).clipped(MOST_OF_A_TYPE);
        (coerced.count() > 0).then(|| format!("with coercions it has type `{ty}`"))
    }

    /// Adds to the refusal of a plain term what `:=` would make of it.
    pub(super) fn with_coercions(
        &self,
        refusal: Diagnostic,
        error: &Untypable,
        Posed { written, encoded, .. }: &Posed,
        source: &Source,
    ) -> Diagnostic {
        if matches!(error.error, TypeError::Refused(_) | TypeError::Strayed(_)) {
            return refusal;
        }
        if encoded.term.size() > MOST_NODES_TRIED {
            return match error.error {
                TypeError::Skeleton(_) => refusal,
                _ => refusal
                    .help("`:=` in place of `=`, or `:coerce`, looks for coercions that mend it"),
            };
        }
        let mut printer = self.printer();
        match guard::attempt(|| coerce(written, Polish::Full, self.scope())) {
            Some(Ok(coerced)) => {
                let term = printer.spelled_out(&coerced.program, &coerced.derived);
                let term = printer.program(&term).clipped(MOST_OF_A_TERM);
                let ty = printer.ty(coerced.theorem.ty()).clipped(MOST_OF_A_TYPE);
                let derived =
                    coerced.derived.last().map(|it| format!(", and derive `{}`", it.name()));
                refusal.help(format!("with coercions it is `{term}`, of type `{ty}`")).help(
                    format!(
                        "`name := t` and `:coerce t` place them for you{}",
                        derived.unwrap_or_default()
                    ),
                )
            }
            Some(Err(Some(impasse))) => {
                refusal.note(format!("`:=` does not mend it: {}", impasse.summary(source)))
            }
            _ => refusal,
        }
    }
}
