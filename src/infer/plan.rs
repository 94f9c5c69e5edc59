//! The choices that elaboration makes, so that a search can make them differently.

/// A kind of choice. Each has a default way, and is named after the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fork {
    /// A term that could have any type meets a ∀, and is given that very type. By default a Λ
    /// goes around it, and the term can then be no shallower than the Λ.
    Late,
    /// Any application meets a ∀, and gets a Λ only once its own type is known.
    LateApplication,
    /// A polymorphic term meets a meta, and is instantiated. By default the meta is its ∀ type.
    Instantiate,
    /// The same, where the ∀ is that of an encoding, such as N.
    InstantiateData,
    /// A meta is guessed to be an arrow only when nothing else is left to guess.
    Defer,
    /// An `if` or a λ with several arguments is checked against one arrow. By default there is
    /// an arrow for each, which leaves no room for a ∀ between them.
    InferHead,
    /// The variable of a `let` is polymorphic.
    Generalise,
}

/// One fork in one term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Choice {
    /// Of the subterm, in preorder.
    pub position: u32,
    /// The number of Λ around it.
    pub scope: u32,
    pub fork: Fork,
}

/// Where to leave the default way.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// At every fork of these kinds,
    pub habit: &'static [Fork],
    /// but for these choices, which go against the habit.
    pub exceptions: Vec<Choice>,
}

impl Plan {
    pub const fn habit(habit: &'static [Fork]) -> Self {
        Self { habit, exceptions: Vec::new() }
    }

    /// It adds no Λ to a term that has all of its own.
    pub const LATE: Self = Self::habit(&[Fork::LateApplication]);

    pub fn deviates_at(&self, choice: Choice) -> bool {
        self.habit.contains(&choice.fork) != self.exceptions.contains(&choice)
    }
}

/// What an elaboration met on its way.
#[derive(Default)]
pub struct Trail {
    /// In order, each with whether it left the default way.
    pub choices: Vec<(Choice, bool)>,
    /// How many subterms were given their types.
    pub progress: usize,
    /// How many nodes were made.
    pub steps: usize,
}
