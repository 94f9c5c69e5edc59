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
mod knowledge;
mod parts;
mod rows;
mod specialise;
mod walk;
mod window;

use std::collections::BTreeSet;

use knowledge::Knowledge;
use parts::{Path, Step, link};

use super::system::System;
use crate::calculus::Var;
use crate::encode::{Inductive, Lemmas};
use crate::program::{Family, Program};

/// A window shows no more constructors, as the body is written out for each.
const WIDEST_WINDOW: usize = 4;
/// At the end of the chain it is written out for each call too. A window is dropped if it passes
/// both this many nodes and that many bodies.
const MOST_FOR_A_WINDOW: u32 = 500;

/// How far down a numeral is looked at to compare it with a literal: at first, and then if the calls
/// are not seen to be on parts, as `f (n - 10)` is after `n < 10`.
const LOOK_AHEAD: [u32; 2] = [3, 16];

/// One way to write a system without recursion.
#[derive(Clone, Default)]
pub struct Plan {
    /// The position of the parameter that is folded. A system with no call has none.
    pub folded: Option<usize>,
    way: Way,
    look_ahead: u32,
    /// The parameters that each round is given. It finds the others outside the loop.
    passed: BTreeSet<usize>,
    /// Those of them that are looked at by tests and projections, which cost no §.
    projected: BTreeSet<usize>,
    /// What can be left of the path to a call's argument, on the way down to it.
    descents: Vec<Path>,
}

/// How a round learns what is below its constructor: through a [`window`], or on a [`walk`].
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Way {
    /// It has no need to.
    #[default]
    Plain,
    Window(Window),
    Walk,
}

/// On a chain: data such as a list, in which only one field of one constructor recurs.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Window {
    link: Step,
    /// How many constructors the body looks at.
    width: usize,
}

/// What the body was seen to need, when one parameter was folded plainly.
#[derive(Default)]
struct Needs {
    /// How many constructors deep it looks or calls.
    depth: usize,
    /// Whether it uses a part of the argument as a value.
    keeps_a_part: bool,
    /// The parameters that some call changes, and those of recursive types that are taken apart.
    changed: BTreeSet<usize>,
    matched: BTreeSet<usize>,
    descents: BTreeSet<Path>,
    /// Whether some call is on no proper part.
    has_a_stray: bool,
}

pub struct Folder<'a, 's> {
    pub system: &'a System,
    /// For each parameter, its type if that is recursive.
    pub types: &'a [Option<Inductive>],
    pub lemmas: &'a mut Lemmas<'s>,
}

/// Writes the program for a plan.
struct Specialiser<'f, 'a, 's> {
    folder: &'f mut Folder<'a, 's>,
    plan: &'f Plan,
    knowledge: Knowledge<'s>,
    round: Round,
    needs: Needs,
}

/// The variables of the branch that is being written.
#[derive(Default)]
struct Round {
    /// One for each field of its constructor.
    fields: Vec<Var>,
    /// In a window, the same for each link that is at hand, outermost first.
    links: Vec<Vec<Var>>,
}

impl Folder<'_, '_> {
    /// The likeliest comes first.
    pub fn plans(&mut self) -> Vec<Plan> {
        if self.system.calls().next().is_none() {
            let (_, Needs { matched, .. }) = self.build(&Plan::default());
            let plan = |it: &BTreeSet<_>| Plan {
                passed: it.clone(),
                projected: it.clone(),
                ..Plan::default()
            };
            return either(&BTreeSet::new(), &matched).map(plan).collect();
        }
        let mut plans = Vec::new();
        for folded in (0..self.types.len()).filter(|&it| self.types[it].is_some()) {
            for look_ahead in LOOK_AHEAD {
                let plain = Plan { folded: Some(folded), look_ahead, ..Plan::default() };
                let (_, needs) = self.build(&plain);
                if !needs.has_a_stray {
                    plans.extend(self.variants(&plain, &needs));
                    break;
                }
            }
        }
        // A walk takes a second copy. A `case` on anything but a numeral may cost a §.
        plans.sort_by_key(|(costly, it)| (it.way == Way::Walk, !it.projected.is_empty(), *costly));
        plans.into_iter().map(|it| it.1).collect()
    }

    /// Each with the number of the parameters that it would be costly to take apart.
    fn variants(&self, plain: &Plan, needs: &Needs) -> Vec<(usize, Plan)> {
        let family = |position: usize| self.types[position].as_ref().map(|it| &it.family);
        let ways = match (needs.depth, needs.keeps_a_part) {
            (..=1, false) => vec![Way::Plain],
            (width @ ..=WIDEST_WINDOW, false)
                if let Some(link) = plain.folded.and_then(family).and_then(link) =>
            {
                vec![Way::Window(Window { link, width }), Way::Walk]
            }
            _ => vec![Way::Walk],
        };
        let matched = &needs.matched & &needs.changed;
        let costly = matched.iter().filter(|&&it| family(it) != Some(&Family::Numeral)).count();
        // A loop can use only one variable from outside, and coercions pack only data into one.
        let all = (0..self.types.len()).filter(|&it| Some(it) != plain.folded).collect();
        let mut plans = Vec::new();
        for way in ways {
            for projected in either(&BTreeSet::new(), &matched) {
                for passed in either(&needs.changed, &all) {
                    let descents =
                        needs.descents.iter().filter(|_| way == Way::Walk).cloned().collect();
                    let (passed, projected) = (passed.clone(), projected.clone());
                    plans.push((costly, Plan { way, passed, projected, descents, ..*plain }));
                }
            }
        }
        plans
    }

    /// The body, in which the parameters are free. `None` if it needs what the plan lacks, such as
    /// a default for a field, or if a window makes it too large.
    pub fn program(&mut self, plan: &Plan) -> Option<Program> {
        let (program, needs) = self.build(plan);
        let is_faithful =
            needs.changed.is_subset(&plan.passed) && !program.nodes().any(access::is_lacking);
        let most = MOST_FOR_A_WINDOW.max(WIDEST_WINDOW as u32 * self.system.body.size());
        let is_bloated = matches!(plan.way, Way::Window(_)) && program.size() > most;
        (is_faithful && !is_bloated).then_some(program)
    }
}

/// The second only if it is another.
fn either<'a, T: PartialEq>(first: &'a T, second: &'a T) -> impl Iterator<Item = &'a T> {
    [first].into_iter().chain((second != first).then_some(second))
}
