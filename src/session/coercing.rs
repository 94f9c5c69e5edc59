//! `:coerce` and `:=`.

use super::reply::Coercions;
use super::typing::refuse_holes;
use super::{Answer, Call, Reply, Session};
use crate::base::{Diagnostic, Source};
use crate::check::Theorem;
use crate::infer::Untypable;
use crate::syntax::{Expr, Judgement};

impl Session {
    /// `:coerce t`
    pub(super) fn coerce(&mut self, call: Call) -> Answer {
        let (_, theorem, coercions) = self.coerced(&self.judgement(call)?, call.source())?;
        Ok(Reply::Coerced { name: None, coercions, typed: self.typed(theorem.derivation()) })
    }

    pub(super) fn coerced(
        &self,
        judgement: &Judgement,
        source: &Source,
    ) -> Answer<(Expr, Theorem, Box<Coercions>)> {
        refuse_holes(&judgement.term)?;
        let theorem = self.proved(judgement, source)?;
        let term = self.printer().term(theorem.term());
        let (context, derived, purposes) = Default::default();
        let coercions =
            Coercions { marked: term.clone(), term, count: 0, context, derived, purposes };
        Ok((judgement.term.clone(), theorem, Box::new(coercions)))
    }

    pub(super) fn with_coercions(
        &self,
        refusal: Diagnostic,
        _: &Untypable,
        _: &Judgement,
        _: &Source,
    ) -> Diagnostic {
        refusal
    }
}
