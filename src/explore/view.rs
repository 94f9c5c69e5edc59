//! What an explorer shows. The fields that are serialised are those of `--json`.

use serde::{Serialize, Serializer};

use crate::base::Name;
use crate::draw::{Headings, Picture, Proof, Trace};
use crate::kb::{Counters, Magnitude, Quantifier};
use crate::kernel::Derivation;
use crate::print::{Printer, Text};
use crate::prove::{Availability, GoalView};

/// The present state of an explorer.
#[derive(Serialize)]
#[serde(untagged)]
pub enum View {
    Step(Box<StepState>),
    Machine(Box<MachineState>),
    Transform(Box<TransformState>),
    Derive(Box<DeriveState>),
    Prove(Box<ProveState>),
}

/// What the kernel derived.
#[derive(Serialize)]
pub struct Typed {
    #[serde(rename = "type")]
    pub ty: Text,
    pub depth: u32,
    /// Whether the derivation uses (§ e*).
    pub starred: bool,
}

impl Typed {
    pub fn of(printer: &mut Printer, derivation: &Derivation) -> Self {
        let (depth, starred) = (derivation.depth(), derivation.is_starred());
        Self { ty: printer.ty(derivation.ty()), depth, starred }
    }
}

/// A sequent to be derived. Each variable comes with its type.
#[derive(Serialize)]
pub struct Goal {
    pub bang: Vec<(Name, Text)>,
    pub linear: Vec<(Name, Text)>,
    /// The linear variables that come from a Γ outside a door, and are copied as needed.
    pub copied: Vec<Name>,
    /// The variables outside a door that cannot pass it.
    pub outside: Vec<(Name, Text)>,
    pub spent: Vec<(Name, Text)>,
    pub term: Text,
    #[serde(rename = "type")]
    pub ty: Text,
    pub depth: u32,
}

impl From<GoalView> for Goal {
    fn from(GoalView { variables, term, ty, depth }: GoalView) -> Self {
        let (bang, linear, copied, outside, spent) = Default::default();
        let mut goal = Goal { bang, linear, copied, outside, spent, term, ty, depth };
        for x in variables {
            if x.availability == Availability::Copied {
                goal.copied.push(x.name);
            }
            let zone = match x.availability {
                Availability::Bang => &mut goal.bang,
                Availability::Linear | Availability::Copied => &mut goal.linear,
                Availability::Outside => &mut goal.outside,
                Availability::Spent => &mut goal.spent,
            };
            zone.push((x.name, x.ty));
        }
        goal
    }
}

/// A drawing in characters, which is laid out once the width is known.
pub enum Figure {
    Tree(Picture),
    Path(Trace),
    Derivation(Proof, Headings),
}

impl Figure {
    /// For a file, or for JSON.
    pub fn text(&self) -> String {
        const WIDTH: usize = 100;
        match self {
            Self::Tree(picture) => picture.text(WIDTH, false) + "\n",
            Self::Path(trace) => trace.text(false),
            Self::Derivation(proof, headings) => proof.bars(WIDTH, false, *headings) + "\n",
        }
    }
}

impl Serialize for Figure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text())
    }
}

#[derive(Serialize)]
pub struct Moment {
    #[serde(rename = "move")]
    pub label: Text,
    /// Only the latest few have it.
    #[serde(skip)]
    pub state: Option<Text>,
}

#[derive(Serialize)]
pub struct Branch {
    pub moves: usize,
    pub current: bool,
    pub state: Text,
}

#[derive(Serialize)]
pub struct StepState {
    pub term: Text,
    pub steps: u64,
    pub normal: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vect: Option<Vec<u128>>,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub ty: Option<Text>,
    /// With its marks, and the next redex standing out.
    #[serde(skip)]
    pub shown: Text,
    #[serde(skip)]
    pub last: Option<&'static str>,
    #[serde(skip)]
    pub next: Option<&'static str>,
    #[serde(skip)]
    pub vect_before: Option<Vec<u128>>,
}

/// The context 𝒜.
#[derive(Serialize)]
pub struct Assignments {
    pub context: Vec<(Name, Text)>,
    /// The positions of those to show, and whether each is marked `!`.
    #[serde(skip)]
    pub shown: Vec<(usize, bool)>,
}

#[derive(Serialize)]
pub struct MachineState {
    pub kind: &'static str,
    #[serde(flatten)]
    pub assignments: Assignments,
    pub goals: Vec<MachineGoal>,
    pub steps: usize,
    /// The transition that led here.
    pub rule: Option<&'static str>,
    /// The transition from here, and how many successors it has.
    #[serde(skip)]
    pub next: (&'static str, usize),
    /// The verdict on the whole program, once it is known.
    pub accepts: Option<bool>,
    /// From the root to here.
    #[serde(skip)]
    pub forks: Vec<Fork>,
}

#[derive(Serialize)]
pub struct MachineGoal {
    pub want: &'static str,
    pub term: Text,
}

/// A configuration with two successors, and what is known of them.
pub struct Fork {
    pub step: usize,
    pub quantifier: Quantifier,
    pub known: [Option<bool>; 2],
    pub taken: Option<usize>,
    pub verdict: Option<bool>,
}

#[derive(Serialize)]
pub struct TransformState {
    pub term: Text,
    #[serde(flatten)]
    pub assignments: Assignments,
    pub a: Vec<u128>,
    pub b: Vec<u128>,
    /// Of the term with its context unfolded.
    pub vect: Vec<u128>,
    pub measure: Magnitude,
    pub counters: Counters,
    pub rule: Option<&'static str>,
    pub broken: Option<&'static str>,
    /// How a and b were made, such as `t₀(a)`.
    #[serde(skip)]
    pub made_by: [String; 2],
    #[serde(skip)]
    pub next: Option<(&'static str, usize)>,
}

#[derive(Serialize)]
pub struct DeriveState {
    pub rule: String,
    pub term: Text,
    #[serde(flatten)]
    pub typed: Typed,
    pub normal: bool,
    pub premises: usize,
    #[serde(skip)]
    pub drawing: Proof,
    /// The premises taken from the root.
    #[serde(skip)]
    pub way: Vec<usize>,
    /// Whether the node is a name or a literal, which `:go 1` opens.
    #[serde(skip)]
    pub opens: bool,
}

#[derive(Serialize)]
pub struct ProveState {
    pub goals: Vec<Goal>,
    pub term: Text,
    /// What the last move did.
    #[serde(skip)]
    pub change: Option<String>,
    #[serde(skip)]
    pub drawing: Option<Proof>,
    /// Whether the context of each goal is shown, and not only that of the first.
    #[serde(skip)]
    pub has_all_contexts: bool,
}
