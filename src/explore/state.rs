//! Where an explorer is, whichever of the five it is.

use super::cursor::{Cursor, Direction};
use super::view::View;
use super::{Outcome, Preferences, derive, machine, prove, stepper, transform};
use crate::base::Diagnostic;
use crate::base::diagnostic::counted;
use crate::calculus::Term;
use crate::certify::Theorem;
use crate::kernel::Derivation;
use crate::print::{Printer, Text};
use crate::program::Scope;
use crate::prove::Proof;

pub enum State {
    Step(stepper::Reduct),
    Machine(Cursor<machine::Visit>),
    Transform(Cursor<transform::Place>),
    Derive(Cursor<derive::Premise>),
    Prove(Proof),
}

/// Which of the five an explorer is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Step,
    Machine,
    Transform,
    Derive,
    Prove,
}

impl Kind {
    /// That of the command that opens it, which is also its prompt.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Machine => "machine",
            Self::Transform => "transform",
            Self::Derive => "derive",
            Self::Prove => "prove",
        }
    }
}

/// The prompt outside any explorer, and then that of each.
pub const PROMPTS: [&str; 6] = [
    "dlal",
    Kind::Step.name(),
    Kind::Machine.name(),
    Kind::Transform.name(),
    Kind::Derive.name(),
    Kind::Prove.name(),
];

impl State {
    pub fn machine(program: &Term) -> Self {
        Self::Machine(machine::start(program))
    }

    pub fn transform(theorem: Theorem) -> Self {
        Self::Transform(transform::start(theorem))
    }

    pub fn derive(derivation: Derivation) -> Self {
        Self::Derive(derive::start(derivation))
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Step(_) => Kind::Step,
            Self::Machine(_) => Kind::Machine,
            Self::Transform(_) => Kind::Transform,
            Self::Derive(_) => Kind::Derive,
            Self::Prove(_) => Kind::Prove,
        }
    }

    pub fn prompt(&self) -> &'static str {
        self.kind().name()
    }

    /// The next node of a tree, depth first.
    pub(super) fn walked(&self) -> Option<Self> {
        match self {
            Self::Machine(cursor) => cursor.next().map(Self::Machine),
            Self::Transform(cursor) => cursor.next().map(Self::Transform),
            Self::Derive(cursor) => cursor.next().map(Self::Derive),
            Self::Step(_) | Self::Prove(_) => None,
        }
    }

    pub(super) fn moved(&self, direction: Direction) -> Outcome<Self> {
        match self {
            Self::Machine(cursor) => cursor.moved(direction).map(Self::Machine),
            Self::Transform(cursor) => cursor.moved(direction).map(Self::Transform),
            Self::Derive(cursor) => cursor.moved(direction).map(Self::Derive),
            Self::Step(_) | Self::Prove(_) => {
                Err(Diagnostic::usage(format!("`:{}` is no tree to walk in", self.prompt()))
                    .help("`:next` goes on and `:back` goes back"))
            }
        }
    }

    /// Whether two moves from one state led to the same place, if the states can tell.
    pub(super) fn is_same(&self, other: &Self) -> Option<bool> {
        match (self, other) {
            (Self::Step(own), Self::Step(other)) => Some(own.is_same(other)),
            (Self::Machine(own), Self::Machine(other)) => Some(own.way() == other.way()),
            (Self::Transform(own), Self::Transform(other)) => Some(own.way() == other.way()),
            _ => None,
        }
    }

    pub fn view(&self, before: Option<&Self>, scope: &Scope, preferences: Preferences) -> View {
        match (self, before) {
            (Self::Step(reduct), Some(Self::Step(before))) => {
                stepper::view(reduct, Some(before), scope, preferences)
            }
            (Self::Step(reduct), _) => stepper::view(reduct, None, scope, preferences),
            (Self::Machine(cursor), _) => machine::view(cursor, scope, preferences),
            (Self::Transform(cursor), _) => transform::view(cursor, scope, preferences),
            (Self::Derive(cursor), _) => derive::view(cursor, scope),
            (Self::Prove(proof), Some(Self::Prove(before))) => {
                prove::after_move(proof, before, scope)
            }
            (Self::Prove(proof), _) => prove::goals(proof, scope),
        }
    }

    /// The state in a few words.
    pub(super) fn brief(&self, scope: &Scope) -> Text {
        let mut printer = Printer::new(scope);
        let text = match self {
            Self::Step(reduct) => printer.term(&reduct.term()),
            Self::Machine(cursor) => {
                machine::configuration(&mut printer, &cursor.node.configuration, "")
            }
            Self::Transform(cursor) => printer.term(&cursor.node.node.subject.term()),
            Self::Derive(cursor) => {
                printer.term(&cursor.node.0.term()) + " : " + printer.ty(cursor.node.0.ty())
            }
            Self::Prove(proof) => {
                Text::from(counted(proof.goal_count(), "goal") + ": ")
                    + printer.term(&proof.derivation().term())
            }
        };
        text.clipped(120)
    }
}
