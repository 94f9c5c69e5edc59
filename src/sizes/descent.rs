//! Whether a recursion ends, how deep it goes, and how large its arguments get on the way.
//!
//! A *measure* is a linear form in the sizes that no call raises, and that some calls lower while it
//! is positive. That counts those calls, and so bounds the sizes which only they make grow. The other
//! calls need a further measure, which the counted ones may reset to anything that has a bound.

use super::form::Form;
use super::growth::{self, Flow, Growth, Step, Table};
use super::metric::Metric;
use super::polynomial::Polynomial;
use super::region::Steps;
use super::search::{At, Demand, Search};
use super::trace::{Trace, Way};

pub struct Descent<'a> {
    metrics: &'a [Vec<Metric>],
    trace: &'a Trace,
    steps: &'a Steps,
    /// In lexicographic order, each with a form for every member.
    pub measures: Vec<Vec<Form>>,
    /// How often a chain of calls can lower each.
    counts: Vec<Polynomial>,
    /// For each call, the measure that it lowers.
    lowered: Vec<Option<usize>>,
    pub arguments: Table,
}

fn caller(way: &Way) -> At<'_> {
    (way.member, &way.inputs)
}

fn callee(way: &Way) -> At<'_> {
    (way.call().member, &way.call().arguments)
}

/// That the call lowers a measure by so much.
fn falls(way: &Way, more: i128) -> Demand<'_> {
    Demand { region: &way.path.region, added: vec![callee(way)], taken: vec![caller(way)], more }
}

fn is_at_least<'a>(way: &'a Way, place: At<'a>, more: i128) -> Demand<'a> {
    Demand { region: &way.path.region, added: Vec::new(), taken: vec![place], more }
}

fn lowers(way: &Way) -> [Demand<'_>; 2] {
    [falls(way, 1), is_at_least(way, caller(way), 1)]
}

impl<'a> Descent<'a> {
    /// As far as it can be followed.
    pub fn of(metrics: &'a [Vec<Metric>], trace: &'a Trace, steps: &'a Steps) -> Self {
        let (lowered, arguments) = (vec![None; trace.calls.len()], growth::empty(metrics));
        let mut descent = Self {
            metrics,
            trace,
            steps,
            measures: Vec::new(),
            counts: Vec::new(),
            lowered,
            arguments,
        };
        loop {
            let has_advanced = descent.advance().is_some();
            let mut arguments = descent.arguments.clone();
            descent.growth().extend(&mut arguments);
            let has_grown =
                std::mem::replace(&mut descent.arguments, arguments) != descent.arguments;
            if descent.uncounted().next().is_none() || !has_advanced && !has_grown {
                return descent;
            }
        }
    }

    /// The most calls that wait for one another, if each has been counted.
    pub fn depth(&self) -> Polynomial {
        self.counts.iter().cloned().sum()
    }

    fn uncounted(&self) -> impl Iterator<Item = &'a Way> + Clone {
        self.trace.calls.iter().zip(&self.lowered).filter(|it| it.1.is_none()).map(|it| it.0)
    }

    fn counted(&self) -> impl Iterator<Item = (&'a Way, usize)> {
        self.trace.calls.iter().zip(&self.lowered).filter_map(|(way, it)| Some((way, (*it)?)))
    }

    /// A call that may go on for ever: if there is one, a call that lowers nothing even on its own.
    pub fn endless(&self) -> Option<&'a Way> {
        let search = Search::of_measures(self.metrics, |_, _| true, self.steps);
        let alone = self.uncounted().find(|it| search.solve(&lowers(it), None).is_none());
        alone.or(self.uncounted().last())
    }

    /// Whether there would be a further measure, if all sizes had bounds.
    pub fn lacks_only_sizes(&self) -> bool {
        self.measure(&Search::of_measures(self.metrics, |_, _| true, self.steps)).is_some()
    }

    pub fn growth(&self) -> Growth<'_> {
        let step = |(way, &count)| Step {
            way,
            before: vec![caller(way)],
            after: callee(way),
            given: Vec::new(),
            count,
        };
        let steps = self.trace.calls.iter().zip(&self.lowered).map(step).collect();
        Growth {
            metrics: self.metrics,
            steps,
            counts: &self.counts,
            flow: Flow::Down,
            limit: self.steps,
        }
    }

    /// One that all the calls that are left lower, or else one of them.
    fn measure(&self, search: &Search) -> Option<Vec<Form>> {
        self.uncounted().next()?;
        let for_one = |way| {
            let others = self.uncounted().map(|it| falls(it, 0));
            search.solve(&Vec::from_iter(lowers(way).into_iter().chain(others)), None)
        };
        search
            .solve(&Vec::from_iter(self.uncounted().flat_map(lowers)), None)
            .or_else(|| self.uncounted().find_map(for_one))
    }

    /// Finds the next measure.
    fn advance(&mut self) -> Option<()> {
        let is_reset = |member| self.counted().any(|it| it.0.call().member == member);
        let may_add = |member: usize, size: usize| {
            self.arguments[member][size].is_some() || !is_reset(member)
        };
        let measure = self.measure(&Search::of_measures(self.metrics, may_add, self.steps))?;

        let mut resets = vec![Polynomial::default(); self.counts.len()];
        for (way, count) in self.counted().filter(|it| !falls(it.0, 0).is_met_by(&measure)) {
            let member = way.call().member;
            let reset =
                Polynomial::above(&measure[member], |it| self.arguments[member][it].clone())?;
            resets[count] = reset.max(std::mem::take(&mut resets[count]));
        }
        let resets = resets.iter().zip(&self.counts).map(|(reset, count)| reset * count);
        let count = Polynomial::above_variables(&measure[0]) + resets.sum();

        for (way, lowered) in self.trace.calls.iter().zip(&mut self.lowered) {
            if lowered.is_none() && lowers(way).iter().all(|it| it.is_met_by(&measure)) {
                *lowered = Some(self.measures.len());
            }
        }
        self.measures.push(measure);
        self.counts.push(count);
        Some(())
    }

    /// A bound on the number of all calls, if no body makes more than `most`. The calls of a body must
    /// share its measure among them.
    pub fn calls(&self, most: usize) -> Option<Polynomial> {
        let one = Polynomial::number(1u8);
        if most <= 1 {
            return Some(self.depth() + one);
        }
        // If some of the measure is lost in each body, it counts them all. Otherwise it counts those at one depth.
        let callers = match self.shared(self.trace.exits.iter().map(|it| &it.0), 1) {
            Some(measure) => Polynomial::above_variables(&measure[0]),
            None => {
                let measure = self.shared(self.trace.exits.iter().map(|it| &it.0), 0)?;
                &Polynomial::above_variables(&measure[0]) * &self.depth()
            }
        };
        Some(&callers * &Polynomial::number(most) + one)
    }

    /// A way whose calls are most to blame for being too many.
    pub fn overlapping(&self) -> Option<&'a Way> {
        let several = || self.trace.exits.iter().map(|it| &it.0).filter(|it| it.calls.len() > 1);
        several().find(|&it| self.shared([it].into_iter(), 0).is_none()).or(several().next())
    }

    /// A measure that is positive in a caller, and at least `lost` more than the total for its calls.
    fn shared(&self, exits: impl Iterator<Item = &'a Way>, lost: i128) -> Option<Vec<Form>> {
        let mut demands = Vec::new();
        for way in exits.filter(|it| !it.calls.is_empty()) {
            let added: Vec<_> = way.calls.iter().map(|it| (it.member, &it.arguments[..])).collect();
            demands.extend(added.iter().map(|&it| is_at_least(way, it, 0)));
            demands.push(is_at_least(way, caller(way), 1));
            demands.push(Demand {
                region: &way.path.region,
                added,
                taken: vec![caller(way)],
                more: lost,
            });
        }
        Search::of_measures(self.metrics, |_, _| true, self.steps).solve(&demands, None)
    }
}
