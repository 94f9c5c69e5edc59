//! The commands that build a derivation.

use super::State;
use crate::base::Diagnostic;
use crate::base::diagnostic::counted;
use crate::outline;
use crate::prove::{Availability, GoalView, Move, Proof};
use crate::session::define::{indented, typed};
use crate::session::env::{Entry, Meaning};
use crate::session::reply::{Applicable, Goal, ProveState};
use crate::session::{Answer, Call, Reply, Session};
use crate::syntax::{Global, Parser, Text};

impl Session {
    /// `:prove [t :] A`
    pub(in crate::session) fn prove(&mut self, call: Call) -> Answer {
        let claim = call.parser(self.scope())?.typed(Parser::claim)?;
        let proof = Proof::new(&claim, self.scope(), (call.source().clone(), call.arguments))?;
        self.open(call, State::Prove(proof))
    }

    fn proof(&self) -> Answer<&Proof> {
        if let Ok(State::Prove(proof)) = self.state() {
            Ok(proof)
        } else {
            Err(self.outside("prove"))
        }
    }

    pub(in crate::session) fn play(&mut self, play: Move, call: Call) -> Answer {
        let next = self.proof()?.play(play, call.source(), call.arguments, self.scope())?;
        self.make(call.text(), State::Prove(next))
    }

    /// `:goals`
    pub(in crate::session) fn goals(&mut self, call: Call) -> Answer {
        call.end().and_then(|()| Ok(self.show_proof(self.proof()?, None, false)))
    }

    /// `:goal K`
    pub(in crate::session) fn goal(&mut self, mut call: Call) -> Answer {
        let (count, number) = (self.proof()?.goal_count(), call.count()?);
        if number > count {
            return Err(Diagnostic::usage(format!("the proof has {}", counted(count, "goal"))));
        }
        self.turn_to(number - 1)
    }

    pub(super) fn turn_to(&mut self, position: usize) -> Answer {
        if position == 0 {
            return Ok(self.show_proof(self.proof()?, None, false));
        }
        let next = self.proof()?.focused_on(position, self.scope())?;
        self.make(&format!(":goal {}", position + 1), State::Prove(next))
    }

    /// `:rules`
    pub(in crate::session) fn rules(&mut self, call: Call) -> Answer {
        call.end()?;
        let conclusion = |goal: GoalView| (goal.term + " : " + goal.ty).clipped(70);
        let rules = self.proof()?.suggestions(self.scope())?.into_iter().map(|it| Applicable {
            rule: it.rule.typed(),
            line: format!(":rule {}", it.line),
            leaves: match it.leaves {
                None => "with an argument of your choice".into(),
                Some(goals) if goals.is_empty() => "closes the goal".into(),
                Some(goals) => Text::join(goals.into_iter().map(conclusion), "  and  "),
            },
        });
        Ok(Reply::Rules { rules: rules.collect() })
    }

    /// `:qed [NAME]`
    pub(in crate::session) fn qed(&mut self, call: Call) -> Answer {
        let name = (!call.is_empty())
            .then(|| call.parser(self.scope())?.untyped(Parser::name))
            .transpose()?;
        let (name, proof) = (name.map(|(name, _)| name), self.proof()?);
        if proof.goal_count() > 0 {
            let open = counted(proof.goal_count(), "open goal");
            return Err(
                Diagnostic::rule(format!("the proof has {open}")).help("`:done` gives it up")
            );
        }
        let mut derivation = proof.derivation().clone();
        let mut printer = self.printer();
        let context = printer.context(derivation.context());
        let term = printer.term(&derivation.term());
        if let Some(name) = name {
            if !derivation.context().is_empty() {
                return Err(Diagnostic::rule(format!(
                    "`{name}` cannot name a term that has a context"
                ))
                .help("`:qed` alone checks an open judgement"));
            }
            let lemma = self.lemma(name, derivation)?;
            derivation = lemma.derivation().clone();
            // The moves are the source of the definition.
            let mut moves: Vec<_> =
                self.explorer()?.way_back().map(|it| indented(&it.label) + "\n").collect();
            moves.reverse();
            let (source, claim) = proof.origin();
            let entry = self.entry(Meaning::Term(Global::typed(lemma, None)), source, *claim);
            self.add(Entry { text: format!("{}:qed {name}", moves.concat()), ..entry });
        }
        self.reading.explorers.drop_first_mut();
        let typed = typed(&mut self.printer(), &derivation);
        Ok(Reply::Proved { name, context, term, typed, how: "proved".to_owned() })
    }

    pub(super) fn show_proof(&self, proof: &Proof, before: Option<&Proof>, draw: bool) -> Reply {
        let (goals, derivation) = (proof.goals(self.scope()), proof.derivation());
        Reply::Prove(Box::new(ProveState {
            change: before.map(|before| {
                change(&before.goals(self.scope()), &goals, proof.opened_since(before))
            }),
            goals: goals.into_iter().map(Goal::from).collect(),
            term: self.printer().term(&derivation.term()),
            drawing: draw
                .then(|| outline::drawing(self.scope(), std::slice::from_ref(derivation)).proof),
        }))
    }
}

/// What a move did, in words. It `opened` that many goals.
fn change(before: &[GoalView], after: &[GoalView], opened: usize) -> String {
    let (old, new) = match (before.first(), after.first()) {
        (Some(old), Some(new)) if opened > 0 => (old, new),
        _ if after.len() == before.len() => return "turned to another goal".to_owned(),
        _ => return "closed a goal".to_owned(),
    };
    let mut changes = Vec::from_iter((opened > 1).then(|| format!("split into {opened} goals")));
    changes.extend((new.depth != old.depth).then(|| format!("went to depth {}", new.depth)));
    let earlier = |name| old.variables.iter().find(|x| x.name == name).map(|x| x.availability);
    let mut note = |verb: &str, place: &str, names: Vec<_>| {
        changes
            .extend((!names.is_empty()).then(|| format!("{verb} `{}`{place}", names.join("`, `"))));
    };
    let now = |wanted: &dyn Fn(Option<Availability>, Availability) -> bool| {
        let found = new.variables.iter().filter(|x| wanted(earlier(x.name), x.availability));
        found.map(|x| x.name.as_str()).collect()
    };
    use Availability::*;
    note("put", " in Γ", now(&|was, is| was.is_none() && is == Bang));
    note("put", " in Δ", now(&|was, is| matches!((was, is), (None | Some(Bang), Linear | Copied))));
    note("spent", "", now(&|was, is| was != Some(Spent) && is == Spent));
    let gone = old
        .variables
        .iter()
        .filter(|x| x.availability != Spent && new.variables.iter().all(|y| y.name != x.name));
    note("removed", "", gone.map(|x| x.name.as_str()).collect());
    if changes.is_empty() { "replaced the goal".to_owned() } else { changes.join("; ") }
}
