//! A proof cannot be judged past a move that fails, or that uses a failed name. So the check of a
//! file passes over the rest of it.

use super::commands::{self, Command, Effect, Role};
use super::{Call, Purpose, Script, Session};

impl Session {
    /// Whether the innermost proof is one of those.
    pub fn is_passing_over(&self) -> bool {
        self.reading.spoiled.first() == Some(&self.reading.explorers.len())
    }

    /// Whether a command belongs to it.
    pub(super) fn passes_over(&mut self, command: &Command, call: Call) -> bool {
        if !self.is_passing_over() || command.has(Effect::StartsProof) || !self.is_move(command) {
            return false;
        }
        if command.closes_explorer() {
            self.reading.spoiled.drop_first_mut();
            if self.purpose != Purpose::Use {
                self.keep_names(call.script, call.index);
            }
        }
        true
    }

    /// Whether a command would be a part of a proof, if one were open.
    fn is_move(&self, command: &Command) -> bool {
        command.is_for_proofs() || command.role == Role::Moves && self.reading.unopened.is_empty()
    }

    /// Gives up the proof that an item which has failed is a part of, if it is part of one.
    pub(super) fn spoil_proof(&mut self, script: &Script, index: usize) {
        let subject = commands::subject(&script.source.text, script.items[index]);
        let (is_proving, command) = (self.proof().is_ok(), subject.command);
        let is_before_a_move = || {
            let next =
                script.items.get(index + 1).map(|&it| commands::subject(&script.source.text, it));
            next.and_then(|it| it.command).is_some_and(|it| it.needs_proof())
        };
        // A command that is misspelt, or has lost its colon.
        let is_a_slip = || {
            subject.argument.is_some()
                || self.meant_command(script.source.slice(script.items[index])).is_some()
        };
        let is_part = match command {
            _ if subject.trials > 0 => false,
            Some(command) => command.is_for_proofs() || is_proving && self.is_move(command),
            None => (is_proving || is_before_a_move()) && is_a_slip(),
        };
        if !is_part {
            return;
        }
        if is_proving && !command.is_some_and(|it| it.has(Effect::StartsProof)) {
            self.reading.explorers.drop_first_mut();
        }
        if !command.is_some_and(Command::closes_explorer) {
            self.reading.spoiled.push_front_mut(self.reading.explorers.len());
        }
    }
}
