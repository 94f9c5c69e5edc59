//! Structural recursion as an `iterate`.
//!
//! ```text
//! onto [] a = a | onto (x :: r) a = onto r (x :: a)
//! λl a. (iterate l of [] → λa. a | x :: onto_r → λa. onto_r (x :: a)) a
//! ```
//!
//! The branch for a constructor is the body, [specialised](specialise) to an argument of that
//! shape. A call on a field becomes the result for that field, and the parameters that change are
//! passed to it. Nothing here looks at levels: it only lists the [`Plan`]s, the likeliest first.

mod access;
mod build;
mod parts;
mod rows;
mod specialise;

use std::collections::BTreeSet;

use parts::Path;

pub use access::default;

use super::system::System;
use crate::base::Span;
use crate::encode::{Inductive, Lemmas};
use crate::program::{Family, Program};

/// A window shows no more constructors, as the body is written out for each.
const WIDEST_WINDOW: usize = 4;

/// One way to write a system without recursion.
#[derive(Clone, Default)]
pub struct Plan {
    /// The position of the parameter that is folded. A system with no call has none.
    pub folded: Option<usize>,
    way: Way,
    /// The parameters that each round is given. It finds the others outside the loop.
    passed: BTreeSet<usize>,
    /// Those of them that are looked at by tests and projections, which cost no §.
    projected: BTreeSet<usize>,
    /// What can be left of the path to a call's argument, on the way down to it.
    descents: Vec<Path>,
}

/// How a round learns what is below its constructor.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    /// It has no need to.
    #[default]
    Plain,
    /// In a chain, such as a list, the rounds hand on their fields until this many are at hand.
    Window(usize),
    /// A second copy of the argument is walked down beside the fold.
    Walk,
}

/// What the body was seen to need, when one parameter was folded plainly.
#[derive(Default)]
struct Needs {
    /// How many constructors deep it looks or calls.
    depth: usize,
    /// Whether it uses a part of the argument as a value.
    keeps_a_part: bool,
    /// The parameters that some call changes, and those that are taken apart.
    changed: BTreeSet<usize>,
    matched: BTreeSet<usize>,
    descents: BTreeSet<Path>,
    /// The calls that are on no proper part.
    strays: BTreeSet<Span>,
}

pub struct Folder<'a, 's> {
    pub system: &'a System,
    /// For each parameter, its type if that is recursive.
    pub types: &'a [Option<Inductive>],
    pub lemmas: &'a mut Lemmas<'s>,
}

impl Folder<'_, '_> {
    /// If no parameter can be folded, it gives a call that is in the way of the one that comes nearest.
    pub fn plans(&mut self) -> Result<Vec<Plan>, Span> {
        let Some(first) = self.system.calls().next() else { return Ok(vec![Plan::default()]) };
        let (mut plans, mut nearest) = (Vec::new(), None::<BTreeSet<Span>>);
        for folded in (0..self.types.len()).filter(|&it| self.types[it].is_some()) {
            let (_, needs) = self.build(&Plan { folded: Some(folded), ..Plan::default() });
            if needs.strays.is_empty() {
                plans.extend(self.plans_for(folded, &needs));
            } else if nearest.as_ref().is_none_or(|it| needs.strays.len() < it.len()) {
                nearest = Some(needs.strays);
            }
        }
        // A `case` on anything but a numeral may cost a §, which a loop cannot spare.
        plans.sort_by_key(|(costly, it)| (*costly, !it.projected.is_empty(), it.way));
        match plans.is_empty() {
            true => Err(nearest.and_then(|it| it.first().copied()).unwrap_or(first.span())),
            false => Ok(plans.into_iter().map(|it| it.1).collect()),
        }
    }

    /// Each with the number of the parameters that it would be costly to take apart.
    fn plans_for(&self, folded: usize, needs: &Needs) -> Vec<(usize, Plan)> {
        let family = |position: usize| self.types[position].as_ref().map(|it| &it.family);
        let ways = match (needs.depth, needs.keeps_a_part) {
            (..=1, false) => vec![Way::Plain],
            (..=WIDEST_WINDOW, false) if family(folded).and_then(link).is_some() => {
                vec![Way::Window(needs.depth), Way::Walk]
            }
            _ => vec![Way::Walk],
        };
        let matched: BTreeSet<_> = needs
            .matched
            .intersection(&needs.changed)
            .copied()
            .filter(|&it| family(it).is_some())
            .collect();
        let costly = matched.iter().filter(|&&it| family(it) != Some(&Family::Numeral)).count();
        // A loop can use only one variable from outside, and coercions pack only data into one.
        let all = (0..self.types.len()).filter(|&it| it != folded).collect();
        let mut plans = Vec::new();
        for way in ways {
            for projected in either(&BTreeSet::new(), &matched) {
                for passed in either(&needs.changed, &all) {
                    let descents =
                        needs.descents.iter().filter(|_| way == Way::Walk).cloned().collect();
                    let (passed, projected) = (passed.clone(), projected.clone());
                    plans.push((
                        costly,
                        Plan { folded: Some(folded), way, passed, projected, descents },
                    ));
                }
            }
        }
        plans
    }

    /// The body, in which the parameters are free. `None` if a field that it needs has no default.
    pub fn program(&mut self, plan: &Plan) -> Option<Program> {
        Some(self.build(plan).0).filter(|it| !it.nodes().any(access::is_lacking))
    }
}

/// The second only if it is another.
fn either<'a, T: PartialEq>(first: &'a T, second: &'a T) -> impl Iterator<Item = &'a T> {
    [first].into_iter().chain((second != first).then_some(second))
}

/// The constructor and the field by which a chain goes on, if the family has only one that recurs.
fn link(family: &Family) -> Option<parts::Step> {
    let steps = |constructor| {
        let fields = family.fields(constructor).into_iter().enumerate().filter(|it| it.1);
        fields.map(move |(field, _)| parts::Step { constructor, field })
    };
    let mut steps = family.positions().flat_map(steps);
    steps.next().filter(|_| steps.next().is_none())
}
