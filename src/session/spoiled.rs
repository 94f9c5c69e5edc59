//! A proof that uses a failed name cannot be judged, so the check of a file passes over the rest of it.

use super::commands::{Command, Effect, Role};
use super::{Call, Reply, Session};

impl Session {
    /// Whether a command belongs to such a proof.
    pub(super) fn passes_over(&mut self, command: &Command, call: Call) -> bool {
        if command.has(Effect::StartsProof) {
            self.reading.skips_proof = false;
        }
        let is_move = command.is_for_proofs() || command.role == Role::Moves;
        if !is_move || !self.reading.skips_proof {
            return false;
        }
        if command.closes_explorer() {
            self.reading.skips_proof = false;
            self.keep_names(call.script, call.index);
        }
        true
    }

    /// Passes over the rest of a proof, which `command` has found to use a failed name.
    pub(super) fn spoil_proof(&mut self, command: &Command) -> Reply {
        if !command.has(Effect::StartsProof) {
            self.reading.explorers.drop_first_mut();
        }
        self.reading.skips_proof = true;
        Reply::Skipped { skipped: true }
    }
}
