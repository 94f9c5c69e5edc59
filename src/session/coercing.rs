//! `:coerce` and `:=`, and what they add to the refusal of a plain term.

use super::listing::reasons;
use super::reply::{ByRule, Coercions, Listed};
use super::typing::{Posed, refuse_holes};
use super::{Answer, Call, Reply, Session};
use crate::base::{Diagnostic, ErrorKind, Name, Source, guard};
use crate::coerce::{Coerced, Impasse, Polish, coerce};
use crate::expr::{Annotation, Judgement};
use crate::infer::{Effort, TypeError, Untypable, infer};
use crate::print::MOST_OF_A_TYPE;
use crate::program::{Construction, Program};
use crate::recursion::{Filling, by_rule, remade, takes_a_function};

/// The error for a larger term does not try its coercions, and a longer one is cut.
const MOST_NODES_TRIED: u32 = 500;
const MOST_OF_A_TERM: usize = 400;

/// A term with its coercions, and how it was made if that was by rule.
type Mended = (Coerced, Option<Construction>);

/// Why `:=` gives a term no type.
enum Obstacle {
    /// Coercions give it another type, which this advice tells.
    Signature(String),
    /// What is in the way of coercions, and of the rule.
    Impasse(Option<Impasse>, Option<Diagnostic>),
}

impl Session {
    /// `:coerce t`
    pub(super) fn coerce(&mut self, call: Call) -> Answer {
        let (coerced, construction) =
            self.coerced_or_by_rule(Name::new("it"), &self.judgement(call)?, call.source())?;
        let coercions = self.coercions(&coerced, construction.as_ref());
        Ok(Reply::Coerced {
            name: None,
            coercions,
            typed: self.typed(coerced.theorem.derivation()),
        })
    }

    /// For a term without holes. It fails with the error of the term as it is.
    fn mend(&self, name: Name, posed: &Posed) -> Result<Mended, Box<(Untypable, Obstacle)>> {
        let Posed { written, encoded, .. } = posed;
        let error = match infer(encoded, Effort::Search) {
            Ok(typing) => {
                let theorem = typing.theorem().expect("it has no hole");
                let coerced =
                    Coerced::unchanged(written.term.clone(), encoded.term.clone(), theorem);
                return Ok((coerced, None));
            }
            Err(error) => error,
        };
        let coerced = coerce(written, Polish::Full, self.scope());
        let impasse = match coerced.or_else(|impasse| self.filled(posed).ok_or(impasse)) {
            Ok(coerced) => return Ok((coerced, None)),
            Err(impasse) => impasse,
        };
        if let Some(advice) = self.looser(written) {
            return Err((error, Obstacle::Signature(advice)).into());
        }
        match self.by_rule(name, posed) {
            Ok((coerced, construction)) => Ok((coerced, Some(construction))),
            Err(reason) => Err((error, Obstacle::Impasse(impasse, reason)).into()),
        }
    }

    /// What `:=` makes of a term, if anything. It spares the refusal, which tries repairs.
    pub fn mended(&self, posed: &Posed) -> Option<Mended> {
        refuse_holes(&posed.encoded.term).ok()?;
        self.mend(Name::new("it"), posed).ok()
    }

    /// What `:=` makes of a term, or its refusal.
    pub(super) fn coerced_or_by_rule(
        &self,
        name: Name,
        posed: &Posed,
        source: &Source,
    ) -> Answer<Mended> {
        refuse_holes(&posed.encoded.term)?;
        let (error, obstacle) = match self.mend(name, posed) {
            Ok(mended) => return Ok(mended),
            Err(failure) => *failure,
        };
        let refusal = self.posed_refusal(&error, posed, source);
        let (impasse, reason) = match obstacle {
            Obstacle::Signature(advice) => return Err(refusal.help(advice)),
            Obstacle::Impasse(_, Some(fault)) if fault.kind == ErrorKind::Internal => {
                return Err(fault);
            }
            Obstacle::Impasse(impasse, reason) => (impasse, reason),
        };
        let refusal = match impasse {
            _ if matches!(error.error, TypeError::Skeleton(_)) => return Err(refusal),
            Some(impasse) => impasse.diagnostic(refusal.kind, source),
            None => refusal.note("no coercions were found that mend it: they lift and copy data, and never a function"),
        };
        Err(match reason {
            Some(reason) => refusal.explained_by(reason),
            None => refusal,
        })
    }

    fn by_rule(
        &self,
        name: Name,
        posed: &Posed,
    ) -> Result<(Coerced, Construction), Option<Diagnostic>> {
        by_rule(name, &posed.written.about(posed.as_read.clone()), self.scope())
    }

    /// The general type of a `fun` may not fit the functions that it is given.
    fn filled(&self, Posed { written, as_read, .. }: &Posed) -> Option<Coerced> {
        as_read.nodes().find(|it| takes_a_function(it))?;
        let program =
            remade(&written.about(as_read.clone()), Filling::Always, self.scope()).ok()?;
        coerce(&written.about(program), Polish::Full, self.scope()).ok()
    }

    pub(super) fn coercions(
        &self,
        coerced: &Coerced,
        construction: Option<&Construction>,
    ) -> Box<Coercions> {
        let (mut printer, context) = (self.printer(), coerced.theorem.derivation().context());
        let (count, context) = (coerced.count(), printer.context(context));
        if let Some(construction) = construction {
            let (helpers, Listed { definition: term, .. }) =
                self.listing(&coerced.program, construction);
            let derived: Vec<_> = helpers.into_iter().map(|it| it.definition).collect();
            let rule =
                Some(ByRule { bounds: construction.claims.clone(), helpers: derived.clone() });
            return Box::new(Coercions {
                marked: term.clone(),
                term,
                count,
                context,
                derived,
                purposes: reasons(construction),
                rule,
            });
        }
        Box::new(Coercions {
            term: self.printer().program(&printer.spelled_out(&coerced.program, &[])),
            count,
            context,
            marked: printer
                .program_with_marks(&printer.spelled_out(&coerced.program, &coerced.derived)),
            derived: coerced
                .derived
                .iter()
                .filter_map(|it| self.helper(it, &coerced.derived))
                .collect(),
            purposes: coerced.purposes(&printer),
            rule: None,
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
        posed: &Posed,
        source: &Source,
    ) -> Diagnostic {
        let Posed { written, encoded, .. } = posed;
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
            Some(Err(_))
                if let Some(Ok((coerced, _))) =
                    guard::attempt(|| self.by_rule(Name::new("it"), posed)) =>
            {
                let ty = printer.ty(coerced.theorem.ty()).clipped(MOST_OF_A_TYPE);
                refusal.help(format!("its data has polynomial bounds, so `name := t` and `:coerce t` give it the type `{ty}`"))
            }
            Some(Err(Some(impasse))) => {
                refusal.note(format!("`:=` does not mend it: {}", impasse.summary(source)))
            }
            _ => refusal,
        }
    }
}
