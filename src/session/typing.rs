//! Inference as the commands call it, and typings as replies.

use super::reply::Hole;
use super::{Answer, Call, Mode, Purpose, Reply, Session};
use crate::base::{Diagnostic, Name, Source};
use crate::certify::Theorem;
use crate::coerce::wants_coercions;
use crate::encode;
use crate::explore::view::{Goal, Typed};
use crate::expr::{Expr, Judgement};
use crate::infer::{Effort, Explainer, Solution, TypeError, Typing, Untypable, infer};
use crate::kernel::Derivation;
use crate::ml::Types;
use crate::print::Text;
use crate::program::Program;
use crate::prove;
use crate::recursion::{self, Filling};

/// A judgement about a program, and the same about its encoding.
pub struct Posed {
    pub written: Judgement<Program>,
    pub encoded: Judgement,
    /// The program before any `fun` in it was made again for its use.
    pub as_read: Program,
}

impl Session {
    pub(super) fn posed(&self, mut written: Judgement<Program>) -> Answer<Posed> {
        let program = recursion::remade(&written, Filling::IfNeeded, self.scope())?;
        let as_read = std::mem::replace(&mut written.term, program);
        Ok(Posed { encoded: encode::judgement(&written, self.scope())?, written, as_read })
    }

    pub(super) fn infer(&self, posed: &Posed, source: &Source) -> Answer<Typing> {
        infer(&posed.encoded, Effort::Search).map_err(|error| {
            self.with_coercions(self.posed_refusal(&error, posed, source), &error, posed, source)
        })
    }

    /// The same for a term whose value is asked for, which may get its coercions unasked.
    pub(super) fn infer_to_run(&self, posed: &Posed, source: &Source) -> Answer<Typing> {
        if !wants_coercions(&posed.as_read) || posed.encoded.term.holes().next().is_some() {
            return self.infer(posed, source);
        }
        Ok(Typing::Proved(self.coerced_or_by_rule(Name::new("it"), posed, source)?.0.theorem))
    }

    /// A term that uses a `fun` is told of an ordinary mistake in ML's words, as its clauses are.
    pub(super) fn posed_refusal(
        &self,
        error: &Untypable,
        posed: &Posed,
        source: &Source,
    ) -> Diagnostic {
        let is_ordinary = matches!(error.error, TypeError::Skeleton(_))
            && posed.as_read.nodes().any(|it| it.as_fun().is_some());
        let types = is_ordinary.then(|| {
            Types::of_judgement(&posed.written.about(posed.as_read.clone()), self.scope())
        });
        types
            .and_then(|it| it.clash_of_data(&source.text))
            .unwrap_or_else(|| self.refusal(error, &posed.encoded, source))
    }

    pub(super) fn refusal(
        &self,
        error: &Untypable,
        judgement: &Judgement,
        source: &Source,
    ) -> Diagnostic {
        Explainer::new(self.scope(), source).explain_and_repair(error, judgement)
    }

    /// Notes the type that a closed term has if its parameters are data. Only a run shows notes.
    pub(super) fn note_other_type(&mut self, term: &Expr, theorem: &Theorem, source: &Source) {
        if self.reading.mode == Mode::Run {
            let note = Explainer::new(self.scope(), source).as_data(term, theorem.ty());
            self.notes.extend(note);
        }
    }

    /// Infers a judgement that may have no hole.
    pub(super) fn proved(&self, posed: &Posed, source: &Source) -> Answer<Theorem> {
        refuse_holes(&posed.encoded.term)?;
        Ok(self.infer(posed, source)?.theorem().expect("it has no hole"))
    }

    /// Under `dlal check`, a hole is a claim that nothing proves.
    pub(super) fn must_be_whole(&self, term: &Expr) -> Answer<()> {
        match self.purpose {
            Purpose::Check | Purpose::Mark => refuse(term.holes().find(|it| !it.is_stand_in())),
            Purpose::Use | Purpose::Edit => Ok(()),
        }
    }

    pub(super) fn judgement(&self, call: Call) -> Answer<Posed> {
        self.posed(call.reader(self.scope())?.typed().judgement()?)
    }

    /// The argument of a command that needs a finished typing.
    pub(super) fn theorem(&self, call: Call) -> Answer<Theorem> {
        self.proved(&self.judgement(call)?, call.source())
    }

    /// The argument of a command that is about its runs.
    pub(super) fn to_run(&self, call: Call) -> Answer<(Posed, Theorem)> {
        let posed = self.judgement(call)?;
        refuse_holes(&posed.encoded.term)?;
        let theorem = self.infer_to_run(&posed, call.source())?.theorem().expect("it has no hole");
        Ok((posed, theorem))
    }

    /// The argument of a command that needs a program (Definition 12).
    pub(super) fn program(&self, call: Call) -> Answer<Theorem> {
        let (_, theorem) = self.to_run(call)?;
        let is_closed = theorem.derivation().context().is_empty();
        if is_closed && theorem.ty().is_boolean() {
            return Ok(theorem);
        }
        let why = if is_closed { "" } else { " in a context" };
        let ty = self.printer().ty(theorem.ty()).clipped(200);
        Err(Diagnostic::usage(format!("this is not a program: it has type `{ty}`{why}"))
            .label(call.arguments, "here")
            .note("a program is a closed term of type §ⁿBool, such as `even 3`"))
    }

    /// `:type t`
    pub(super) fn type_of(&mut self, call: Call) -> Answer {
        let posed = self.judgement(call)?;
        let (typing, judgement) = (self.infer(&posed, call.source())?, &posed.encoded);
        if let (Typing::Proved(theorem), [], None) =
            (&typing, &judgement.context[..], &judgement.ty)
        {
            self.note_other_type(&judgement.term, theorem, call.source());
        }
        Ok(self.type_reply(&typing, None))
    }

    /// `:check t : A`
    pub(super) fn check(&mut self, call: Call) -> Answer {
        let posed = self.judgement(call)?;
        self.must_be_whole(&posed.encoded.term)?;
        let typing = self.infer(&posed, call.source())?;
        let (mut printer, derivation) = (self.printer(), typing.derivation());
        let context = printer.context(derivation.context());
        let sequent = context + " ⊢ " + printer.term(&derivation.term()).clipped(160);
        Ok(self.type_reply(&typing, Some(sequent)))
    }

    pub(super) fn typed(&self, derivation: &Derivation) -> Typed {
        Typed::of(&mut self.printer(), derivation)
    }

    pub(super) fn type_reply(&self, typing: &Typing, checked: Option<Text>) -> Reply {
        let holes = match typing {
            Typing::Proved(_) => Vec::new(),
            Typing::Open(solution, _) => self.holes(solution),
        };
        Reply::Type { typed: self.typed(typing.derivation()), holes, checked }
    }

    /// Those that the user wrote.
    pub fn holes(&self, solution: &Solution) -> Vec<Hole> {
        let goals = prove::holes(self.scope(), solution).into_iter().map(Goal::from);
        let written = goals.zip(&solution.holes).filter(|(_, hole)| !hole.is_stand_in());
        let hole = |(goal, hole): (Goal, &Expr)| Hole {
            name: Name::new(goal.term.as_str()),
            span: hole.span(),
            goal,
        };
        written.map(hole).collect()
    }
}

pub(super) fn refuse_holes(term: &Expr) -> Answer<()> {
    refuse(term.holes().next())
}

fn refuse(hole: Option<&Expr>) -> Answer<()> {
    match hole {
        Some(hole) if hole.is_stand_in() => Err(Diagnostic::echo(hole.span())),
        Some(hole) => Err(Diagnostic::usage("the term has a hole")
            .label(hole.span(), "here")
            .help("`:type` says what can go there")),
        None => Ok(()),
    }
}
