//! The ways to look at a part, and the levels that they cost.

use crate::program::decision::{Decision, Head, Leaf, Part, Switch};
use crate::program::{Family, Match};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// By `if`, whose parts share all variables. A field is computed from the part, as `pred n` is.
    Test,
    /// The part is applied to a function for each constructor.
    Apply,
    /// The same for a recursive type, none of whose recursive fields is needed.
    Fold,
    /// The same for the [view](crate::encode::lift) of a recursive type.
    View,
    /// The fold of an `iterate`.
    Loop,
}

impl Method {
    pub fn of(switch: &Switch, matching: &Match) -> Self {
        let is_whole = switch.part == Part::WHOLE;
        let needs = |wanted: bool| {
            switch.cases.iter().any(|case| {
                let Head::Constructor(position) = case.head else { return false };
                let mut fields = case.fields.iter().zip(switch.family.fields(position));
                fields.any(|(field, is_recursive)| field.is_needed && is_recursive == wanted)
            })
        };
        let needs_the_rest = || switch.keeps_part || needs(true);
        match &switch.family {
            _ if is_whole && matching.is_loop() => Self::Loop,
            Family::Bool | Family::Numeral | Family::Word => Self::Test,
            family if !family.is_recursive() => Self::Apply,
            // A list has a tail that costs no §, but it cannot be had together with the head.
            Family::List if !needs(false) && (!is_whole || needs_the_rest()) => Self::Test,
            _ if needs_the_rest() => Self::View,
            _ => Self::Fold,
        }
    }

    /// Whether the fields are one level deeper than the part.
    pub fn deepens(self) -> bool {
        matches!(self, Self::Fold | Self::View | Self::Loop)
    }
}

/// How one branch is reached.
#[derive(Clone, Copy, Default)]
pub struct Ways<'a> {
    pub count: usize,
    /// Those that are the default of the first switch.
    pub at_once: usize,
    /// The deepest level of any.
    pub level: u32,
    pub leaf: Option<&'a Leaf>,
}

pub fn ways(matching: &Match) -> Vec<Ways<'_>> {
    let mut all = vec![Ways::default(); matching.branches.len()];
    let mut todo = vec![(matching.decision(), 0, 1, false)];
    while let Some((decision, level, count, is_first)) = todo.pop() {
        match decision {
            Decision::Leaf(leaf) => {
                let ways = &mut all[leaf.branch];
                ways.count += count;
                ways.at_once += if is_first { count } else { 0 };
                (ways.level, ways.leaf) = (ways.level.max(level), Some(leaf));
            }
            Decision::Switch(switch) => {
                let level = level + u32::from(Method::of(switch, matching).deepens());
                todo.extend(switch.cases.iter().map(|it| (&it.decision, level, 1, false)));
                let default =
                    |it| (it, level, switch.ways_to_default(), switch.part == Part::WHOLE);
                todo.extend(switch.default.as_ref().map(default));
            }
        }
    }
    all
}

/// Whether the scrutinee is only tested, so that a variable there is shared with the branches.
pub fn is_tested(matching: &Match) -> bool {
    matches!(matching.decision(), Decision::Switch(it) if Method::of(it, matching) == Method::Test)
}

/// Whether it lays open a value of a recursive type, which may need a lift first.
pub fn takes_a_view(matching: &Match) -> bool {
    matching.decision().switches().any(|it| Method::of(it, matching) == Method::View)
}
