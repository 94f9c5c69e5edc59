//! The goals at a line of a proof, and that of a hole.

use super::limits::MOST_SHOWN;
use super::{Analysis, Hover, Severity};
use crate::base::Span;
use crate::base::diagnostic::counted;
use crate::explore::view::Goal;
use crate::print::Text;
use crate::session::commands::{self, Effect};

/// Later goals are only counted.
const MOST_GOALS: usize = 20;

impl Analysis {
    /// Those after the item, if it is a part of a proof. One that fails or ends it has those before.
    pub(super) fn goals(&self, index: usize) -> Option<Hover> {
        let (item, checked) = (self.script.items[index], self.checked.get(index)?);
        let command = commands::subject(&self.source().text, item).command?;
        let has_failed = checked.problems.iter().any(|it| it.severity == Severity::Error);
        let (session, when) = match command.has(Effect::StartsProof) {
            true if has_failed => return None,
            true => (&checked.after, "at the start"),
            false if command.needs.is_none() => return None,
            false if has_failed || command.closes_explorer() => (self.before(index), "before this"),
            false => (&checked.after, "after this"),
        };
        let proof = session.proof().ok().filter(|_| !session.is_passing_over())?;
        let goals: Vec<_> = proof.goals(session.scope()).into_iter().map(Goal::from).collect();
        let mut code = Vec::new();
        for (goal, number) in goals.iter().zip(1..=MOST_GOALS) {
            code.extend((number > 1).then(String::new));
            code.push(format!("-- goal {number} of {}, at depth {}", goals.len(), goal.depth));
            code.extend(variables(goal));
            code.push(format!("⊢ {}", conclusion(goal)));
        }
        if goals.is_empty() {
            code.push(cut(&session.printer().term(&proof.derivation().term())));
        }
        let count =
            if goals.is_empty() { "No goal".to_owned() } else { counted(goals.len(), "goal") };
        Some(Hover { span: item, code, prose: vec![format!("{count} {when}.")] })
    }
}

pub(super) fn of_hole(goal: &Goal, span: Span) -> Hover {
    let code = [conclusion(goal)].into_iter().chain(variables(goal)).collect();
    Hover { span, code, prose: vec![format!("A goal at depth {}.", goal.depth)] }
}

fn cut(text: &Text) -> String {
    text.clipped(MOST_SHOWN).to_string()
}

fn conclusion(goal: &Goal) -> String {
    format!("{} : {}", cut(&goal.term), cut(&goal.ty))
}

fn variables(goal: &Goal) -> impl Iterator<Item = String> {
    let zones = [
        (&goal.bang, "in Γ"),
        (&goal.linear, "in Δ"),
        (&goal.outside, "outside the door"),
        (&goal.spent, "spent"),
    ];
    zones.into_iter().flat_map(move |(variables, zone)| {
        variables.iter().map(move |(x, ty)| {
            let copied = if goal.copied.contains(x) { ", copied as needed" } else { "" };
            format!("{x} : {}  -- {zone}{copied}", cut(ty))
        })
    })
}
