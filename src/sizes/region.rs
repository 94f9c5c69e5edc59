//! The points with no negative coordinate at which some linear forms are at least 0.
//!
//! The simplex method finds the maximum of a form there. It works on integers and by Bland's rule,
//! so it ends, and does the same on every machine. `microlp` has floating point, no multipliers to
//! check, and no way to go on from a basis for another objective, which is done here thousands of times.
//!
//! The method only proposes. That a region is empty, or that a form is bounded, is believed once
//! [`Region::check`] has found it to be a sum of the constraints.

use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;

use super::form::{Form, Unknown};
use crate::base::guard;

/// The unknown for the value of the first constraint.
const SLACK: Unknown = 1 << 30;

/// The work that an analysis may still do. Once that has run out, it [gives up](guard::give_up).
#[derive(Clone)]
pub struct Steps(Rc<Cell<usize>>);

#[derive(Clone)]
pub struct Region {
    steps: Steps,
    constraints: Vec<Form>,
    /// One for each constraint. The unknowns on their right sides are 0 at a point of the region.
    rows: Vec<Row>,
}

/// `scale × basic = form`, with a positive scale.
#[derive(Clone)]
struct Row {
    basic: Unknown,
    scale: i128,
    form: Form,
}

/// A point as numerators over one denominator. With 0 for that, it is a direction.
pub struct Point {
    numerators: Form,
    denominator: i128,
}

enum Maximum {
    /// The objective is `form / scale`, in which no unknown has a positive coefficient.
    At(Point, Row),
    Towards(Point),
}

impl Steps {
    pub fn new(count: usize) -> Self {
        Self(Rc::new(Cell::new(count)))
    }

    pub fn take(&self, count: usize) {
        guard::tick();
        self.0.set(self.0.get().checked_sub(count).unwrap_or_else(|| guard::give_up()));
    }
}

impl Row {
    fn reduced(self) -> Self {
        let divisor = if self.scale == 1 { 1 } else { self.form.common_divisor(self.scale) };
        if divisor == 1 {
            return self;
        }
        Self { scale: self.scale / divisor, form: self.form.divided(divisor), ..self }
    }

    /// Writes the right side of the other row for its unknown.
    fn eliminate(&mut self, other: &Self) {
        let k = self.form.coefficient(other.basic);
        if k != 0 {
            let zero = other.form.combined(1, &Form::unknown(other.basic), -other.scale);
            let form = self.form.combined(other.scale, &zero, k);
            *self = Self { basic: self.basic, scale: self.scale.saturating_mul(other.scale), form }
                .reduced();
        }
    }

    fn solved_for(&self, x: Unknown) -> Self {
        let k = self.form.coefficient(x);
        let rest = self.form.combined(1, &Form::unknown(x), -k);
        let form = Form::unknown(self.basic).combined(self.scale * k.signum(), &rest, -k.signum());
        Self { basic: x, scale: k.abs(), form }
    }

    /// The first unknown that would raise it.
    fn entering(&self) -> Option<Unknown> {
        self.form.terms().iter().find(|it| it.1 > 0).map(|it| it.0)
    }
}

impl Point {
    /// Where each basic unknown is `part` of its right side.
    fn of(rows: &[Row], part: impl Fn(&Form) -> i128) -> Self {
        let rows = || rows.iter().filter(|it| it.basic < SLACK && part(&it.form) != 0);
        let multiple =
            |all: i128, it: &Row| all.saturating_mul(it.scale / num_integer::gcd(all, it.scale));
        let denominator = rows().fold(1, multiple);
        let numerator =
            |it: &Row| &(&Form::unknown(it.basic) * part(&it.form)) * (denominator / it.scale);
        Self { numerators: rows().map(numerator).sum(), denominator }
    }

    pub fn numerator(&self, x: Unknown) -> i128 {
        self.numerators.coefficient(x)
    }

    pub fn denominator(&self) -> i128 {
        self.denominator
    }

    /// The value of a form, times the denominator.
    pub fn value(&self, form: &Form) -> i128 {
        let products = form.terms().iter().map(|&(x, k)| k.saturating_mul(self.numerator(x)));
        products.fold(form.constant().saturating_mul(self.denominator), i128::saturating_add)
    }
}

impl Region {
    pub fn everywhere(steps: &Steps) -> Self {
        Self { steps: steps.clone(), constraints: Vec::new(), rows: Vec::new() }
    }

    /// The number of its constraints.
    pub fn size(&self) -> usize {
        self.constraints.len()
    }

    /// The part of it where a form is at least 0, unless that is empty.
    pub fn assuming(mut self, form: Form) -> Option<Self> {
        if form.has_overflowed() || form.constant() >= 0 && form.terms().iter().all(|it| it.1 > 0) {
            return Some(self);
        }
        let row = self.row(SLACK + self.constraints.len(), &form);
        self.constraints.push(form);
        self.rows.push(row);
        loop {
            let negative = (0..self.rows.len()).filter(|&it| self.rows[it].form.constant() < 0);
            let Some(leaving) = negative.min_by_key(|&it| self.rows[it].basic) else {
                return Some(self);
            };
            let row = &self.rows[leaving];
            let Some(entering) = row.entering() else {
                self.check(&Form::unknown(row.basic), row);
                return None;
            };
            pivot(&mut self.rows, leaving, entering, &self.steps);
        }
    }

    /// Its directions, in which these forms do not grow.
    pub fn cone<'a>(&self, steady: impl IntoIterator<Item = &'a Form>) -> Self {
        let kept = self.constraints.iter().map(Form::without_constant);
        let all = kept.chain(steady.into_iter().map(|it| &it.without_constant() * -1));
        all.fold(Self::everywhere(&self.steps), Self::holding_at_zero)
    }

    /// With a constraint that 0 meets, where 0 is the point that the rows give.
    fn holding_at_zero(mut self, form: Form) -> Self {
        self.steps.take(1);
        self.rows.push(Row { basic: SLACK + self.rows.len(), scale: 1, form: form.clone() });
        self.constraints.push(form);
        self
    }

    /// The most that a form is at an integer point, or a little more.
    pub fn most(&self, form: &Form) -> Option<i128> {
        let Maximum::At(_, objective) = self.maximum(form) else { return None };
        Some(objective.form.constant().div_euclid(objective.scale))
    }

    /// Whether a form is at most 0 at each integer point.
    pub fn bounds(&self, form: &Form) -> bool {
        self.most(form).is_some_and(|it| it <= 0)
    }

    /// A point or a direction at which a form is above 0.
    pub fn above_zero(&self, form: &Form) -> Option<Point> {
        match self.maximum(form) {
            Maximum::At(point, objective) => (objective.form.constant() > 0).then_some(point),
            Maximum::Towards(direction) => Some(direction),
        }
    }

    /// A point at which a form is greatest.
    pub fn best(&self, form: &Form) -> Option<Point> {
        if let Maximum::At(point, _) = self.maximum(form) { Some(point) } else { None }
    }

    /// Proposes a multiple of each of the `known` forms, whose sum outgrows `form` in every
    /// direction. The multiples, times their costs, have the least sum.
    pub fn multiples(&self, form: &Form, known: &[(&Form, i128)]) -> Option<Vec<i128>> {
        let below = |(it, cost): &(&Form, i128)| &it.without_constant() * -1 + *cost;
        let region = known.iter().map(below).fold(self.cone([]), Self::holding_at_zero);
        let Maximum::At(_, Row { scale, form, .. }) = region.maximum(form) else { return None };
        let slacks = (0..known.len()).map(|k| SLACK + self.constraints.len() + k);
        Some(slacks.map(|it| -form.coefficient(it).div_euclid(scale)).collect())
    }

    fn row(&self, basic: Unknown, form: &Form) -> Row {
        self.steps.take(1 + self.rows.len() / 4);
        let mut row = Row { basic, scale: 1, form: form.clone() };
        self.rows.iter().for_each(|it| row.eliminate(it));
        row
    }

    fn maximum(&self, form: &Form) -> Maximum {
        let (mut rows, mut objective) = (Cow::from(&self.rows), self.row(Unknown::MAX, form));
        while let Some(entering) = objective.entering() {
            // The row that comes to 0 first, as that unknown grows.
            let falling = (0..rows.len()).filter(|&it| rows[it].form.coefficient(entering) < 0);
            let leaving = falling.min_by(|&a, &b| {
                let room = |a: &Row, b: &Row| {
                    a.form.constant().saturating_mul(-b.form.coefficient(entering))
                };
                let (a, b) = (&rows[a], &rows[b]);
                (room(a, b), a.basic).cmp(&(room(b, a), b.basic))
            });
            let Some(leaving) = leaving else {
                let Point { numerators, denominator } =
                    Point::of(&rows, |it| it.coefficient(entering));
                let numerators = numerators.combined(1, &Form::unknown(entering), denominator);
                return Maximum::Towards(Point { numerators, denominator: 0 });
            };
            pivot(rows.to_mut(), leaving, entering, &self.steps);
            objective.eliminate(&rows[leaving]);
        }
        self.check(form, &objective);
        Maximum::At(Point::of(&rows, Form::constant), objective)
    }

    /// Gives up unless a row that nothing can raise is an identity for `form`, once each slack is its
    /// constraint again. That fails if a number has overflowed.
    fn check(&self, form: &Form, row: &Row) {
        let claim = form.combined(row.scale, &row.form, -1);
        let slacks = claim.terms().iter().filter(|it| it.0 >= SLACK);
        let rest = slacks.fold(claim.clone(), |rest, &(slack, k)| {
            rest.combined(1, &(&self.constraints[slack - SLACK] - &Form::unknown(slack)), k)
        });
        if rest.as_number() != Some(0) || row.scale <= 0 || row.entering().is_some() {
            guard::give_up();
        }
    }
}

fn pivot(rows: &mut [Row], leaving: usize, entering: Unknown, steps: &Steps) {
    steps.take(rows.len());
    let solved = rows[leaving].solved_for(entering);
    rows[leaving] = solved.clone();
    rows.iter_mut().for_each(|it| it.eliminate(&solved));
    if rows.iter().any(|it| it.form.has_overflowed()) {
        guard::give_up();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::property;

    const SIDE: i128 = 6;

    fn form([a, b, c, constant]: [i128; 4]) -> Form {
        [a, b, c].into_iter().enumerate().map(|(x, k)| &Form::unknown(x) * k).sum::<Form>()
            + constant
    }

    #[test]
    fn the_maximum_is_reached_and_no_integer_point_is_above_it() {
        let numbers = || {
            (prop::array::uniform3(-3..4i128), -6..12i128).prop_map(|([a, b, c], k)| [a, b, c, k])
        };
        property::holds(
            2011,
            150,
            400,
            (prop::collection::vec(numbers(), 1..6), numbers()),
            |(mut constraints, objective)| {
                constraints.push([-1, -1, -1, SIDE]);
                let at = |[a, b, c, k]: [i128; 4], [x, y, z]: [i128; 3]| a * x + b * y + c * z + k;
                let points = (0..(SIDE + 1).pow(3))
                    .map(|n| [0, 1, 2].map(|k| n / (SIDE + 1).pow(k) % (SIDE + 1)));
                let most = points
                    .filter(|&p| constraints.iter().all(|&it| at(it, p) >= 0))
                    .map(|p| at(objective, p))
                    .max();

                let steps = Steps::new(10_000);
                let region = constraints
                    .iter()
                    .map(|&it| form(it))
                    .try_fold(Region::everywhere(&steps), Region::assuming);
                assert!(region.is_some() || most.is_none());
                if let Some(region) = &region {
                    let (found, best) = (
                        region.most(&form(objective)).unwrap(),
                        region.best(&form(objective)).unwrap(),
                    );
                    assert!(most <= Some(found));
                    assert!(constraints.iter().all(|&it| best.value(&form(it)) >= 0));
                    assert_eq!(best.value(&form(objective)).div_euclid(best.denominator()), found);
                }

                most.is_some()
            },
        );
    }

    #[test]
    fn a_row_that_is_no_sum_of_the_constraints_ends_the_analysis() {
        let x = Form::unknown(0);
        let region = Region::everywhere(&Steps::new(100)).assuming(&x * -1 + 5).unwrap();
        let at_most = |n| Row { basic: 0, scale: 1, form: &Form::unknown(SLACK) * -1 + n };
        assert_eq!(
            [5, 4].map(|n| guard::attempt(|| region.check(&x, &at_most(n)))),
            [Some(()), None]
        );
    }

    #[test]
    fn a_form_that_has_overflowed_has_no_maximum() {
        let huge = (0..5).fold(Form::number(1), |it, _| &it * 4_000_000_000);
        assert_eq!(guard::attempt(|| Region::everywhere(&Steps::new(100)).most(&huge)), None);
    }
}
