//! A proof in the making, and what its last move did.

use super::drawing::drawing;
use super::view::{Goal, ProveState, View};
use crate::draw::{self, Step};
use crate::print::Printer;
use crate::program::Scope;
use crate::prove::{Availability, GoalView, Proof};

fn state(proof: &Proof, goals: Vec<GoalView>, scope: &Scope) -> ProveState {
    ProveState {
        goals: goals.into_iter().map(Goal::from).collect(),
        term: Printer::new(scope).term(&proof.derivation().term()),
        change: None,
        drawing: None,
        has_all_contexts: false,
    }
}

pub fn goals(proof: &Proof, scope: &Scope) -> View {
    View::Prove(Box::new(state(proof, proof.goals(scope), scope)))
}

pub fn with_contexts(proof: &Proof, scope: &Scope) -> View {
    View::Prove(Box::new(ProveState {
        has_all_contexts: true,
        ..state(proof, proof.goals(scope), scope)
    }))
}

/// The goals, and the derivation so far.
pub fn drawn(proof: &Proof, scope: &Scope) -> View {
    let drawing = Some(drawing(scope, std::slice::from_ref(proof.derivation())).proof);
    View::Prove(Box::new(ProveState { drawing, ..state(proof, proof.goals(scope), scope) }))
}

/// Gives each goal of a drawing all the variables that it may use. A derivation has each variable of
/// Δ in one goal only, although the first goal to use it may be any that has it here.
pub(super) fn show_resources(node: &mut draw::Proof, goals: &[GoalView]) {
    match &mut node.step {
        Step::Rule { premises, .. } => premises.iter_mut().for_each(|it| show_resources(it, goals)),
        Step::Open { goal } => node.context = goals[*goal - 1].context().to_string(),
        Step::Folded => {}
    }
}

pub(super) fn after_move(proof: &Proof, before: &Proof, scope: &Scope) -> View {
    let goals = proof.goals(scope);
    let change = Some(change(&before.goals(scope), &goals, proof.opened_since(before)));
    View::Prove(Box::new(ProveState { change, ..state(proof, goals, scope) }))
}

/// What a move did, in words. It `opened` that many goals.
fn change(before: &[GoalView], after: &[GoalView], opened: usize) -> String {
    let (old, new) = match (before.first(), after.first()) {
        (Some(old), Some(new)) if opened > 0 => (old, new),
        _ if after.len() == before.len() => return "turned to another goal".to_owned(),
        _ => return "closed a goal".to_owned(),
    };
    let mut changes = Vec::new();
    if opened > 1 {
        changes.push(format!("split into {opened} goals"));
    }
    if new.depth != old.depth {
        changes.push(format!("went to depth {}", new.depth));
    }
    let earlier = |name| old.variables.iter().find(|x| x.name == name).map(|x| x.availability);
    let mut note = |verb: &str, place: &str, names: Vec<_>| {
        if !names.is_empty() {
            changes.push(format!("{verb} `{}`{place}", names.join("`, `")));
        }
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
