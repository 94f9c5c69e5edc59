//! Finds a linear form in the sizes of each member, such that some sums of them are never positive.
//!
//! The coefficients are the unknowns of a linear programme. Its solution is tried on each region, and
//! a point where it fails becomes one more constraint.

use super::form::Form;
use super::metric::{Counts, Metric};
use super::region::{Point, Region, Steps};

/// A part that the form of a member may have: a multiple of one size, or else a constant.
struct Summand {
    member: usize,
    size: Option<usize>,
    sign: i128,
    cost: i128,
}

/// The form of a member at these sizes.
pub type At<'a> = (usize, &'a [Form]);

/// On a region, the forms that are `added`, less those that are `taken`, and `more` come to at most 0.
pub struct Demand<'a> {
    pub region: &'a Region,
    pub added: Vec<At<'a>>,
    pub taken: Vec<At<'a>>,
    pub more: i128,
}

pub struct Search {
    members: usize,
    summands: Vec<Summand>,
    steps: Steps,
}

impl Search {
    /// For sums of sizes.
    pub fn of_totals(metrics: &[Vec<Metric>], steps: &Steps) -> Self {
        let mut summands = Vec::new();
        for (member, metrics) in metrics.iter().enumerate() {
            let summand =
                |(size, it)| Summand { member, size: Some(size), sign: 1, cost: cost(it) };
            summands.extend(metrics.iter().enumerate().map(summand));
        }
        Self { members: metrics.len(), summands, steps: steps.clone() }
    }

    /// For any forms, if they add only sizes that `may_add`, given the member and the position.
    pub fn of_measures(
        metrics: &[Vec<Metric>],
        may_add: impl Fn(usize, usize) -> bool,
        steps: &Steps,
    ) -> Self {
        let mut search = Self::of_totals(metrics, steps);
        let taken: Vec<_> = search
            .summands
            .iter()
            .map(|it| Summand { sign: -1, cost: it.cost + 1, ..*it })
            .collect();
        search.summands.retain(|it| it.size.is_some_and(|size| may_add(it.member, size)));
        let constants = (0..metrics.len())
            .flat_map(|member| [1, -1].map(|sign| Summand { member, size: None, sign, cost: 1 }));
        search.summands.extend(taken.into_iter().chain(constants));
        search
    }

    /// The form of each member, in the positions of its sizes. One size may be `wanted` in it. A demand
    /// for `more` than 0 is met as one for 1.
    pub fn solve(&self, demands: &[Demand], wanted: Option<(usize, usize)>) -> Option<Vec<Form>> {
        let is_wanted = |it: &Summand| {
            wanted.is_some_and(|(member, size)| (it.member, it.size) == (member, Some(size)))
        };
        let least = self.summands.iter().position(is_wanted).map(|it| Form::unknown(it) + -1);
        let mut programme =
            least.into_iter().try_fold(Region::everywhere(&self.steps), Region::assuming)?;
        let saving =
            self.summands.iter().enumerate().map(|(k, it)| &Form::unknown(k) * -it.cost).sum();
        loop {
            self.steps.take(self.summands.len() + demands.len());
            let solution = programme.best(&saving)?;
            let forms = self.forms(&solution);
            let fails = |it: &Demand| {
                let sum = it.sum(&forms) + it.more * solution.denominator();
                Some(self.constraint(it, &it.region.above_zero(&sum)?))
            };
            let constraint = demands.iter().find_map(fails);

            let Some(constraint) = constraint else {
                let divisor = forms.iter().fold(0, |divisor, it| it.common_divisor(divisor)).max(1);
                return Some(forms.into_iter().map(|it| it.divided(divisor)).collect());
            };
            programme = programme.assuming(constraint)?;
        }
    }

    fn forms(&self, solution: &Point) -> Vec<Form> {
        let mut forms = vec![Form::default(); self.members];
        for (k, Summand { member, size, sign, .. }) in self.summands.iter().enumerate() {
            let part = size.map_or(Form::number(1), Form::unknown);
            forms[*member] = forms[*member].combined(1, &part, sign * solution.numerator(k));
        }
        forms
    }

    /// What a demand asks of the coefficients at one point.
    fn constraint(&self, demand: &Demand, point: &Point) -> Form {
        let part = |(k, summand): (usize, &Summand)| {
            let value = |(_, sizes): &At| {
                summand.size.map_or(point.denominator(), |it| point.value(&sizes[it]))
            };
            let total = |all: &[At]| {
                all.iter().filter(|it| it.0 == summand.member).map(value).map(Form::number).sum()
            };
            let room = &total(&demand.taken) as &Form - &total(&demand.added);
            &Form::unknown(k) * (summand.sign * room.constant())
        };
        self.summands.iter().enumerate().map(part).sum::<Form>()
            + -demand.more * point.denominator()
    }
}

impl Demand<'_> {
    /// Without `more`.
    pub fn sum(&self, forms: &[Form]) -> Form {
        &total(forms, &self.added) - &total(forms, &self.taken)
    }

    pub fn is_met_by(&self, forms: &[Form]) -> bool {
        self.region.bounds(&(self.sum(forms) + self.more))
    }
}

pub fn total(forms: &[Form], places: &[At]) -> Form {
    places.iter().map(|(member, sizes)| forms[*member].at(sizes)).sum()
}

/// A form is easier to read if it has few sizes, and plain ones.
fn cost(metric: &Metric) -> i128 {
    match metric.counts {
        Counts::Largest => 12,
        _ if metric.is_of_elements => 8,
        _ => 4,
    }
}
