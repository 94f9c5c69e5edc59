//! The commands that build a derivation.

use super::define::indented;
use super::env::{Entry, Meaning};
use super::reply::Applicable;
use super::{Answer, Call, Reply, Session};
use crate::base::Diagnostic;
use crate::base::diagnostic::counted;
use crate::certify::{certify, explain_refusal};
use crate::explore::{self, Kind, State};
use crate::expr::Global;
use crate::expr::{Judgement, Statement};
use crate::print::{MOST_OF_A_TYPE, Text};
use crate::program::{Def, Scope};
use crate::prove::{GoalView, Move, Origin, Proof};

/// An error lists no more goals than this.
const MOST_LISTED: usize = 5;

impl Session {
    /// `:prove [t :] A`
    pub(super) fn prove(&mut self, call: Call) -> Answer {
        let Statement { context, term, ty } =
            call.reader(self.scope())?.for_a_proof().statement()?;
        let posed =
            |term| self.posed(Judgement { context: context.clone(), term, ty: Some(ty.clone()) });
        let term = term.map(posed).transpose()?.map(|it| it.encoded.term);
        let claim = Statement { context, term, ty };
        let proof = Proof::new(&claim, self.scope(), (call.source().clone(), call.arguments))?;
        self.open(call, State::Prove(proof))
    }

    pub fn proof(&self) -> Answer<&Proof> {
        if let Ok(State::Prove(proof)) = self.state() {
            Ok(proof)
        } else {
            Err(self.outside(Kind::Prove))
        }
    }

    pub(super) fn play(&mut self, play: Move, call: Call) -> Answer {
        let next = self.proof()?.play(play, call.source(), call.arguments, self.scope())?;
        self.make_move(call.text(), State::Prove(next))
    }

    /// `:goals`
    pub(super) fn goals(&mut self, call: Call) -> Answer {
        call.end()?;
        Ok(Reply::Explorer(explore::prove::with_contexts(self.proof()?, self.scope())))
    }

    /// `:goal K`
    pub(super) fn goal(&mut self, mut call: Call) -> Answer {
        let (count, number) = (self.proof()?.goal_count(), call.count()?);
        if number > count {
            return Err(Diagnostic::usage(format!("the proof has {}", counted(count, "goal"))));
        }
        self.turn_to(number - 1)
    }

    pub(super) fn turn_to(&mut self, position: usize) -> Answer {
        if position == 0 {
            return Ok(Reply::Explorer(explore::prove::goals(self.proof()?, self.scope())));
        }
        let next = self.proof()?.focused_on(position, self.scope())?;
        self.make_move(&format!(":goal {}", position + 1), State::Prove(next))
    }

    /// `:rules`
    pub(super) fn rules(&mut self, call: Call) -> Answer {
        call.end()?;
        let conclusion = |goal: GoalView| (goal.term + " : " + goal.ty).clipped(70);
        let rules = self.proof()?.suggestions(self.scope())?.into_iter().map(|it| Applicable {
            rule: it.rule.typed(),
            line: format!(":rule {}", it.line),
            label: it.line.replacen(&it.rule.typed(), &format!("({})", it.rule.written()), 1),
            placeholder: it.placeholder,
            leaves: match it.leaves {
                _ if it.placeholder.is_some() => "with an argument of your choice".into(),
                goals if goals.is_empty() => "closes the goal".into(),
                goals => Text::join(goals.into_iter().map(conclusion), "  and  "),
            },
        });
        Ok(Reply::Rules { rules: rules.collect() })
    }

    /// `:qed [NAME]`
    pub(super) fn qed(&mut self, call: Call) -> Answer {
        let name = (!call.is_empty()).then(|| call.reader(self.scope())?.name()).transpose()?;
        let proof = self.proof()?;
        if proof.goal_count() > 0 {
            let open = counted(proof.goal_count(), "open goal");
            let error = Diagnostic::rule(format!("the proof has {open}"));
            return Err(with_goals(error, proof, self.scope()).help("`:done` gives it up"));
        }
        let mut printer = self.printer();
        let theorem =
            certify(&proof.origin().claim, proof.derivation().clone()).map_err(|refusal| {
                let found = explain_refusal(&refusal, &mut printer);
                Diagnostic::rule(format!("the proof gives {found}, which is not what was claimed"))
            })?;
        let mut derivation = theorem.derivation().clone();
        let (context, term) = (printer.context(derivation.context()), printer.term(theorem.term()));
        if let Some(name) = name {
            if !derivation.context().is_empty() {
                return Err(Diagnostic::rule(format!(
                    "`{name}` cannot name a term that has a context"
                ))
                .help("`:qed` alone checks an open judgement"));
            }
            let lemma = self.lemma(name, theorem)?;
            derivation = lemma.derivation().clone();
            // The moves are the source of the definition.
            let moves: Vec<_> =
                self.explorer()?.labels().into_iter().map(|it| indented(it) + "\n").collect();
            let Origin { source, span, .. } = proof.origin();
            let entry = self.entry(
                Meaning::Term(Def::new(Global::typed(lemma, None), None)),
                source,
                *span,
            );
            let text = format!("{}:qed {name}", moves.concat());
            self.add(Entry { text, origin: self.origin(call.item), ..entry });
        }
        self.reading.explorers.drop_first_mut();
        let typed = self.typed(&derivation);
        Ok(Reply::Proved { name, context, term, typed, how: "proved".to_owned() })
    }
}

/// The error for leaving an explorer in this state, if it is a proof.
pub(super) fn unfinished(state: &State, scope: &Scope) -> Option<Diagnostic> {
    let State::Prove(proof) = state else { return None };
    let Origin { source, span, .. } = proof.origin();
    let error = with_goals(Diagnostic::rule("this proof has no `:qed`"), proof, scope);
    Some(error.label(*span, counted(proof.goal_count(), "open goal")).within(source, *span))
}

fn with_goals(error: Diagnostic, proof: &Proof, scope: &Scope) -> Diagnostic {
    let goals = proof.goals(scope).into_iter().zip(1..=MOST_LISTED);
    goals.fold(error, |error, (goal, number)| {
        let parts = [goal.context(), goal.term, goal.ty];
        let [context, term, ty] = parts.map(|it| it.clipped(MOST_OF_A_TYPE));
        error.note(format!("goal {number} is `{context} ⊢ {term} : {ty}`"))
    })
}
