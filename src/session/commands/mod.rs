//! What is known of a command. Other code asks this, and does not tell commands apart by name.

mod abbreviations;
mod table;

pub use abbreviations::{Subject, find, kind_and_item, named, subject};
pub use table::COMMANDS;

use super::{Answer, Call, Session};

pub struct Command {
    pub name: &'static str,
    pub arguments: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    /// The page of `:help` that lists it.
    pub topic: &'static str,
    pub argument: Argument,
    pub(super) role: Role,
    /// What must be open for it to work.
    pub needs: Option<Needs>,
    pub effect: Option<Effect>,
    pub(super) run: fn(&mut Session, Call) -> Answer,
}

/// What follows a command's name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Judgement,
    /// A judgement whose term is to be given its coercions.
    Coerced,
    Definition,
    Claim,
    Assertion,
    /// A name that is looked up.
    KnownName,
    /// A name that is defined.
    NewName,
    Item,
    /// An item that is only tried, after the kind of error that it should give.
    Trial,
    /// A number, which is 1 if it is left out.
    Count,
    /// A part of an `if`, and then a count.
    PartAndCount,
    Path,
    Module,
    ModuleOrPath,
    FormatAndPath,
    Rule,
    Setting,
    Checkpoint,
    Topic,
    /// Any other words, or none.
    Words,
}

impl Argument {
    /// Such an argument may go on over several lines.
    pub fn has_terms(self) -> bool {
        use Argument::*;
        matches!(self, Judgement | Coerced | Definition | Claim | Assertion)
    }
}

/// What a command is for, which decides whether `import` and `dlal check` run it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Defines,
    Checks,
    Shows,
    /// Opens an explorer that defines nothing.
    Opens,
    /// Moves in an explorer, which may be a proof.
    Moves,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Explorer,
    Proof,
}

/// What a command does that those who run, record or pass over it must allow for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    StartsProof,
    /// Leaves a proof, and keeps what it proves.
    EndsProof,
    /// Leaves any explorer.
    Leaves,
    WritesFile,
    /// Changes how later items are run, or whether they are.
    Steers,
    /// Takes a change to the definitions back, or makes it again.
    Travels,
    /// Shows items for the user to try.
    Teaches,
}

impl Command {
    pub fn has(&self, effect: Effect) -> bool {
        self.effect == Some(effect)
    }

    pub fn only_shows(&self) -> bool {
        self.role == Role::Shows && !self.has(Effect::WritesFile)
    }

    pub fn needs_proof(&self) -> bool {
        self.needs == Some(Needs::Proof)
    }

    /// Whether it starts a proof, or works only inside one.
    pub fn is_for_proofs(&self) -> bool {
        self.has(Effect::StartsProof) || self.needs_proof()
    }

    pub fn closes_explorer(&self) -> bool {
        self.has(Effect::EndsProof) || self.has(Effect::Leaves)
    }

    pub fn synopsis(&self) -> String {
        format!(":{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}
