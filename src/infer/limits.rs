//! How far inference searches. All is counted in steps, so every machine gives the same answer.

/// For each try. A step is a node that is elaborated or decorated, or a row of a programme.
pub const MOST_STEPS: usize = 200_000;
/// For finding what a term that is not sequential has to share, which takes many tries.
pub const MOST_STEPS_SPARING: usize = 10 * MOST_STEPS;
/// How many ways to place Λ and instances are elaborated.
pub const MOST_PLANS: usize = 200;
/// How many of the System F typings found go on to have their names opened.
pub const MOST_TYPINGS: usize = 8;
/// The longest numeral or word that is opened.
pub const LONGEST_LITERAL: u64 = 10_000;
/// The solver cannot be interrupted, so an integer programme must be small.
pub const MOST_ROWS: usize = 3_000;

/// The steps that a try has left.
pub struct Budget(Option<usize>);

impl Default for Budget {
    fn default() -> Self {
        Self::of(MOST_STEPS)
    }
}

impl Budget {
    pub fn of(steps: usize) -> Self {
        Self(Some(steps))
    }

    /// Whether there were that many. If not, there are none from now on.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.0 = self.0.and_then(|left| left.checked_sub(steps));
        self.0.is_some()
    }
}

/// An empty table with room for a small term. Most are small, and growing would be much of their cost.
pub fn roomy<T>() -> Vec<T> {
    Vec::with_capacity(64)
}
