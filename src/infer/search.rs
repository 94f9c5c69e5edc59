//! The typings that the term as written does not show.
//!
//! Three more tries follow the first, each with a budget of its own: other places for Λ and for
//! instances, then constants opened, and then free offsets as well. The first that holds is kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::elaborate::elaborate;
use super::error::{Searched, Stop};
use super::levels::{Data, Obstacle, Reading, decorate};
use super::limits::{Budget, MOST_PLANS, MOST_TYPINGS};
use super::open::Bodies;
use super::plan::Fork::{
    Defer, Generalise, InferHead, Instantiate, InstantiateData, Late, LateApplication,
};
use super::plan::{Choice, Fork, Plan, Trail};
use super::tree::Tree;
use super::{Problem, Solution};
use crate::base::guard;
use crate::calculus::Constant;

/// What most terms need, the likeliest first.
const HABITS: [&[Fork]; 10] = [
    &[Instantiate],
    &[Instantiate, Late],
    &[],
    &[LateApplication],
    &[Late],
    &[Instantiate, Generalise, InferHead],
    &[Instantiate, Generalise, InferHead, Late],
    &[Instantiate, InferHead, Defer],
    &[Instantiate, InferHead, Defer, Late],
    &[Instantiate, Generalise, InstantiateData],
];

/// What a search that fails has found out.
pub struct Failure {
    pub searched: Searched,
    /// How it came to its first System F typing.
    pub plan: Option<Plan>,
}

pub fn search(problem: &Problem) -> Result<Solution, Failure> {
    let (budget, typings, bodies) = Default::default();
    let (first_plan, stop, keeps_data) = Default::default();
    let mut search = Search { problem, budget, typings, first_plan, bodies, stop, keeps_data };
    let tries = [Search::other_skeletons, Search::opened, Search::free_offsets];
    for attempt in tries {
        search.budget = Budget::default();
        match guard::attempt(|| attempt(&mut search)) {
            Some(Some(solution)) => return Ok(solution),
            Some(None) => {}
            None => {
                return Err(Failure {
                    searched: Searched::Until(Stop::Steps),
                    plan: search.first_plan,
                });
            }
        }
    }
    Err(Failure { searched: search.verdict(), plan: search.first_plan })
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    budget: Budget,
    /// The System F typings that have no decoration yet.
    typings: Vec<Typing>,
    first_plan: Option<Plan>,
    bodies: Bodies,
    /// The first limit that was reached.
    stop: Option<Stop>,
    /// Whether a refusal rests on reading a type as data.
    keeps_data: bool,
}

struct Typing {
    tree: Tree,
    is_as_written: bool,
    /// The constants that its conflicts have involved.
    involved: FxHashSet<Constant>,
    /// Whether it is known to have no decoration at all.
    is_hopeless: bool,
}

/// The plans that wait their turn: the habits, and then exceptions to those that got furthest.
#[derive(Default)]
struct Plans {
    all: Vec<Plan>,
    /// How far the plan that each comes from got, and its place in `all`.
    waiting: BinaryHeap<(usize, Reverse<usize>)>,
}

/// The progress of a plan that gave a System F typing.
const WHOLE: usize = usize::MAX - 1;

impl Plans {
    fn push(&mut self, progress: usize, plan: Plan) {
        self.waiting.push((progress, Reverse(self.all.len())));
        self.all.push(plan);
    }

    fn pop(&mut self) -> Option<(usize, Plan)> {
        self.waiting
            .pop()
            .map(|(progress, Reverse(at))| (progress, std::mem::take(&mut self.all[at])))
    }

    /// Adds a plan for each choice that could be made the other way, the latest first.
    fn vary(&mut self, plan: &Plan, trail: &Trail, progress: usize) {
        // Once there is a typing, only a Λ that moves in can free a level.
        let could_help = |choice: &Choice| match choice.fork {
            LateApplication => false,
            fork => progress < WHOLE || fork == Late,
        };
        let mut seen: FxHashSet<_> = plan.exceptions.iter().copied().collect();
        let choices = trail.choices.iter().rev().map(|&(choice, _)| choice);
        for choice in choices.filter(|it| could_help(it) && seen.insert(*it)).take(MOST_PLANS) {
            let exceptions = [&plan.exceptions[..], &[choice]].concat();
            self.push(progress, Plan { exceptions, ..*plan });
        }
    }
}

impl Search<'_> {
    /// A refusal is about the typing of the term as written, or if it has none, about all others.
    fn verdict(&self) -> Searched {
        let is_settled = self.typings.iter().any(|it| it.is_as_written && it.is_hopeless);
        match self.stop {
            Some(stop) if !is_settled => Searched::Until(stop),
            _ if self.typings.is_empty() => Searched::Nothing,
            _ => Searched::Everything { keeps_data: self.keeps_data },
        }
    }

    fn stopped(&mut self, stop: Stop) {
        self.stop.get_or_insert(stop);
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        let has_enough = self.budget.spend(steps);
        if !has_enough {
            self.stopped(Stop::Steps);
        }
        has_enough.then_some(())
    }

    /// `None` if the steps have run out.
    fn decorate(
        &mut self,
        tree: &mut Tree,
        reading: Reading,
    ) -> Option<Result<Solution, Obstacle>> {
        self.spend(tree.nodes.len())?;
        Some(decorate(self.problem, tree, reading, &mut self.budget))
    }

    /// Try 2. A plan that fails to elaborate is varied only if it got further than its parent.
    fn other_skeletons(&mut self) -> Option<Solution> {
        let (mut plans, mut ways) = (Plans::default(), FxHashSet::default());
        for habit in HABITS {
            plans.push(usize::MAX, Plan::habit(habit));
        }
        while let Some((before, plan)) = plans.pop() {
            if ways.len() == MOST_PLANS {
                self.stopped(Stop::Typings);
                break;
            }
            let (outcome, trail) = elaborate(self.problem, &plan);
            self.spend(trail.steps)?;
            let way: Vec<_> = trail.choices.iter().filter(|it| it.1).map(|it| it.0).collect();
            let is_as_written = way.is_empty();
            if !ways.insert(way) {
                continue;
            }
            let Ok(mut tree) = outcome else {
                if plan.exceptions.is_empty() || trail.progress > before {
                    plans.vary(&plan, &trail, trail.progress);
                }
                continue;
            };
            if let Ok(solution) = self.decorate(&mut tree, Reading::default())? {
                return Some(solution);
            }
            plans.vary(&plan, &trail, WHOLE);
            self.first_plan.get_or_insert(plan);
            self.keep(Typing {
                tree,
                is_as_written,
                involved: FxHashSet::default(),
                is_hopeless: false,
            });
        }
        None
    }

    fn keep(&mut self, typing: Typing) {
        if self.typings.len() < MOST_TYPINGS {
            self.typings.push(typing);
        } else {
            self.stopped(Stop::Typings);
        }
    }

    fn each_typing(
        &mut self,
        attempt: fn(&mut Self, &mut Typing) -> Option<Solution>,
    ) -> Option<Solution> {
        let mut typings = std::mem::take(&mut self.typings);
        let mut hopeful = typings.iter_mut().filter(|typing| !typing.is_hopeless);
        let found = hopeful.find_map(|typing| attempt(self, typing));
        self.typings = typings;
        found
    }

    /// Try 3: opens the constants that a conflict involves, for as long as it involves any.
    fn opened(&mut self) -> Option<Solution> {
        self.each_typing(|search, Typing { tree, involved, is_hopeless, .. }| {
            loop {
                let reading = Reading { opened: Some(involved), ..Reading::default() };
                let obstacle = match search.decorate(tree, reading)? {
                    Ok(solution) => return Some(solution),
                    Err(obstacle) => obstacle,
                };
                *is_hopeless = obstacle.is_final;
                let before = involved.len();
                involved.extend(obstacle.constants);
                if involved.len() == before {
                    return None;
                }
                search.open(tree, |constant| involved.contains(constant))?;
            }
        })
    }

    /// Try 4: first with the constants of try 3 opened, and then with all.
    fn free_offsets(&mut self) -> Option<Solution> {
        self.each_typing(|search, Typing { tree, involved, is_hopeless, .. }| {
            let free = |opened, data| Reading {
                opened: Some(opened),
                frees_offsets: true,
                data,
                may_share: None,
            };
            if let Ok(solution) = search.decorate(tree, free(involved, Data::Usual))? {
                return Some(solution);
            }
            // This reading allows the most, so most refusals need no other.
            let all = search.open(tree, |_| true)?;
            let widest = search.decorate(tree, free(&all, Data::Any))?;
            if let Err(Obstacle { stop: None, has_data, .. }) = widest {
                search.keeps_data |= has_data;
                *is_hopeless = search.bodies.has_all(&all);
                return None;
            }
            let mut plainer = [free(&all, Data::Usual), free(involved, Data::Any)].into_iter();
            match (plainer.find_map(|reading| search.decorate(tree, reading)?.ok()), widest) {
                (Some(solution), _) | (None, Ok(solution)) => Some(solution),
                (None, Err(obstacle)) => {
                    search.stopped(obstacle.stop?);
                    None
                }
            }
        })
    }

    fn open(
        &mut self,
        tree: &mut Tree,
        wanted: impl Fn(&Constant) -> bool,
    ) -> Option<FxHashSet<Constant>> {
        let opened = self.bodies.open(tree, wanted, &mut self.budget);
        match &opened {
            None => self.stopped(Stop::Steps),
            Some(opened) if !self.bodies.has_all(opened) => self.stopped(Stop::Literal),
            Some(_) => {}
        }
        opened
    }
}
