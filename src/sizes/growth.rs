//! Whether sizes stay small, as they are handed from call to call.
//!
//! A size has a bound if it is part of a total to which each step adds only a polynomial of the sizes
//! that have bounds already. That holds alike for arguments on their way down and for results on their
//! way up.

use super::form::Form;
use super::metric::{Counts, Metric};
use super::path::{Known, known};
use super::polynomial::Polynomial;
use super::region::{Region, Steps};
use super::search::{At, Demand, Search, total};
use super::trace::Way;

/// For each member, the bounds that its sizes have so far, in the sizes of the first call's arguments.
pub type Table = Vec<Vec<Option<Polynomial>>>;

/// How sizes come of earlier ones.
pub struct Step<'a> {
    pub way: &'a Way,
    pub before: Vec<At<'a>>,
    pub after: At<'a>,
    /// The other sizes that it may use.
    pub given: Vec<Known>,
    /// Which of the counts says how often it is taken. Without one, it may add nothing.
    pub count: Option<usize>,
}

pub enum Flow {
    /// From the arguments of the first call, along one chain of calls.
    Down,
    /// From one call that calls no more.
    Up,
    /// From many of those.
    UpATree,
}

pub struct Growth<'a> {
    pub metrics: &'a [Vec<Metric>],
    pub steps: Vec<Step<'a>>,
    pub counts: &'a [Polynomial],
    pub flow: Flow,
    pub limit: &'a Steps,
}

/// A member, and the position of one of its sizes.
pub type Size = (usize, usize);

/// The ways to bound a size. The earlier give the lower degrees.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// Each step gives a value that has a bound.
    Direct,
    ByConstants,
    ByKnown,
    /// A total of numerals is at most their number times the largest.
    ByLargest,
}

pub fn empty(metrics: &[Vec<Metric>]) -> Table {
    metrics.iter().map(|it| vec![None; it.len()]).collect()
}

pub fn unbounded(table: &Table) -> Vec<Size> {
    let sizes =
        table.iter().enumerate().flat_map(|(member, it)| (0..it.len()).map(move |k| (member, k)));
    sizes.filter(|&(member, k)| table[member][k].is_none()).collect()
}

impl Growth<'_> {
    /// Adds all the bounds that can be found.
    pub fn extend(&self, table: &mut Table) {
        let methods = [Method::Direct, Method::ByConstants, Method::ByKnown, Method::ByLargest];
        let sought = unbounded(table);
        loop {
            let known: Vec<_> = self.steps.iter().map(|it| self.known(it, table)).collect();
            if unbounded(table).is_empty() {
                return self.tighten(&sought, table, &known);
            }
            let found = methods.into_iter().map(|it| self.bounds(it, table, &known));
            let Some(found) = found.into_iter().find(|it| !it.is_empty()) else { return };
            found.into_iter().for_each(|((member, k), bound)| table[member][k] = Some(bound));
        }
    }

    /// A size that was bounded as part of a total may have a better bound in the others.
    fn tighten(&self, sizes: &[Size], table: &mut Table, known: &[Vec<Known>]) {
        for &(member, k) in sizes {
            let bounds = table[member][k].take().into_iter().chain(self.direct((member, k), known));
            table[member][k] = bounds.min_by_key(Polynomial::rank);
        }
    }

    /// A size that is left without a bound, and the position of the step that is most to blame.
    pub fn fault(&self, table: &Table) -> Option<(Size, usize)> {
        let to = |size: Size| {
            (0..self.steps.len())
                .filter(move |&it| self.steps[it].after.0 == size.0)
                .map(move |it| (size, it))
        };
        let pairs = || unbounded(table).into_iter().flat_map(to);
        let grows = |&((_, k), step): &(Size, usize)| {
            let step = &self.steps[step];
            let before = step.before.iter().filter_map(|it| it.1.get(k)).cloned().sum();
            step.way.path.bound(&(&step.after.1[k] - &before), &self.known(step, table)).is_none()
        };
        pairs().find(grows).or_else(|| pairs().max_by_key(|it| self.steps[it.1].before.len()))
    }

    fn known(&self, step: &Step, table: &Table) -> Vec<Known> {
        let before = step.before.iter().flat_map(|(member, sizes)| known(sizes, &table[*member]));
        step.way.path.closure(step.given.iter().cloned().chain(before).collect())
    }

    fn bounds(
        &self,
        method: Method,
        table: &Table,
        known: &[Vec<Known>],
    ) -> Vec<(Size, Polynomial)> {
        let region = |(step, known): (&Step, &Vec<Known>)| match (step.count, method) {
            (Some(_), Method::ByConstants) => step.way.path.region.cone([]),
            (Some(_), Method::ByKnown) => step.way.path.region.cone(known.iter().map(|it| &it.0)),
            _ => step.way.path.region.clone(),
        };
        let regions: Vec<_> = self.steps.iter().zip(known).map(region).collect();
        let bound = |size| match method {
            Method::Direct => self.direct(size, known),
            Method::ByConstants | Method::ByKnown => self.in_a_total(size, &regions, known),
            Method::ByLargest => self.by_largest(size, table),
        };
        unbounded(table).into_iter().filter_map(|size| Some((size, bound(size)?))).collect()
    }

    /// What a form of the first member is before any step.
    fn start(&self, form: &Form) -> Polynomial {
        match self.flow {
            Flow::Down => Polynomial::above_variables(form),
            Flow::Up | Flow::UpATree => Polynomial::default(),
        }
    }

    fn direct(&self, (member, k): Size, known: &[Vec<Known>]) -> Option<Polynomial> {
        let start = self.start(&if member == 0 { Form::unknown(k) } else { Form::default() });
        let mut steps = self.steps.iter().zip(known).filter(|it| it.0.after.0 == member);
        steps.try_fold(start, |most, (step, known)| {
            Some(most.max(step.way.path.bound(&step.after.1[k], known)?))
        })
    }

    fn by_largest(&self, (member, k): Size, table: &Table) -> Option<Polynomial> {
        let (metrics, bounds) = (&self.metrics[member], &table[member]);
        metrics.get(k + 1).filter(|it| it.counts == Counts::Largest)?;
        let children = |(size, it): (usize, &Metric)| match it.counts {
            Counts::Nodes(widest) if it.owner == metrics[k].owner => {
                &Form::unknown(size) * widest as i128
            }
            _ => Form::default(),
        };
        let constructors = metrics.iter().enumerate().map(children).sum::<Form>() + 1;
        Some(&Polynomial::above(&constructors, |it| bounds[it].clone())? * bounds[k + 1].as_ref()?)
    }

    /// `regions` has, for each step, where the total may not grow.
    fn in_a_total(
        &self,
        size: Size,
        regions: &[Region],
        known: &[Vec<Known>],
    ) -> Option<Polynomial> {
        // A cone has no constants, and nor must the sizes have that are looked at there.
        let level = |step: &Step, sizes: &[Form]| -> Vec<_> {
            sizes
                .iter()
                .map(|it| if step.count.is_some() { it.without_constant() } else { it.clone() })
                .collect()
        };
        let places = |step: &Step| -> Vec<_> {
            [&step.after]
                .into_iter()
                .chain(&step.before)
                .map(|it| (it.0, level(step, it.1)))
                .collect()
        };
        let places: Vec<_> = self.steps.iter().map(places).collect();
        let demands = regions.iter().zip(&places).map(|(region, places)| {
            let mut added: Vec<_> =
                places.iter().map(|(member, sizes)| (*member, &sizes[..])).collect();
            Demand { region, taken: added.split_off(1), added, more: 0 }
        });
        let totals = Search::of_totals(self.metrics, self.limit)
            .solve(&Vec::from_iter(demands), Some(size))?;
        let bound = self.total_bound(&totals, known)?;
        Some(bound.divided(totals[size.0].coefficient(size.1).unsigned_abs()))
    }

    /// The most that a total starts from, and all that the steps add to it.
    fn total_bound(&self, totals: &[Form], known: &[Vec<Known>]) -> Option<Polynomial> {
        let (mut start, mut added) =
            (self.start(&totals[0]), vec![Polynomial::default(); self.counts.len()]);
        for (step, known) in self.steps.iter().zip(known) {
            let after = total(totals, &[step.after]);
            let gain = step.way.path.bound(&(&after - &total(totals, &step.before)), known);
            let Some(count) =
                step.count.filter(|_| !gain.as_ref().is_some_and(Polynomial::is_zero))
            else {
                continue;
            };
            let (gain, afresh) = (gain?, step.way.path.bound(&after, known));
            match afresh.filter(|it| it.rank() <= (&gain * &self.counts[count]).rank()) {
                Some(afresh) if !matches!(self.flow, Flow::UpATree) => start = start.max(afresh),
                _ => added[count] = gain.max(std::mem::take(&mut added[count])),
            }
        }
        Some(start + added.iter().zip(self.counts).map(|(gain, count)| gain * count).sum())
    }
}
