//! What is known of sizes on one way through a function.

use super::form::{Form, Unknown};
use super::metric::{Counts, Metric};
use super::polynomial::Polynomial;
use super::region::{Region, Steps};

/// Beyond these, a bound is of no use, and to work with it would take long.
const MOST_DEGREE: usize = 32;
const MOST_MONOMIALS: usize = 500;

#[derive(Clone)]
pub struct Path {
    pub region: Region,
    unknowns: usize,
    /// Each of these unknowns is the product of its forms, which a linear constraint cannot say.
    products: Vec<(Unknown, Vec<Form>)>,
}

/// A form that is never negative, and a bound on it.
pub type Known = (Form, Polynomial);

impl Path {
    pub fn new(steps: &Steps) -> Self {
        Self { region: Region::everywhere(steps), unknowns: 0, products: Vec::new() }
    }

    pub fn fresh(&mut self) -> Form {
        self.unknowns += 1;
        Form::unknown(self.unknowns - 1)
    }

    /// Where each of these forms is at least 0, unless that cannot be.
    pub fn assuming(self, forms: impl IntoIterator<Item = Form>) -> Option<Self> {
        Some(Self { region: forms.into_iter().try_fold(self.region, Region::assuming)?, ..self })
    }

    /// With the sizes of a value of which nothing is known.
    pub fn with_unknown(mut self, metrics: &[Metric]) -> Option<(Vec<Form>, Self)> {
        let sizes: Vec<_> = metrics.iter().map(|_| self.fresh()).collect();
        let largest = (0..sizes.len()).filter(|&it| metrics[it].counts == Counts::Largest);
        let path = self.assuming(largest.map(|it| &sizes[it - 1] - &sizes[it]))?;
        Some((sizes, path))
    }

    pub fn product(&mut self, factors: Vec<Form>) -> Form {
        self.products.push((self.unknowns, factors));
        self.fresh()
    }

    /// Where a size is at most a polynomial of these forms.
    pub fn limiting(mut self, size: &Form, bound: &Polynomial, values: &[Form]) -> Option<Self> {
        let mut room = size * -1;
        for (variables, coefficient) in bound.monomials() {
            let Ok(coefficient) = i64::try_from(coefficient) else { return Some(self) };
            let product = match variables {
                [] => Form::number(1),
                [x] => values[*x].clone(),
                _ => self.product(variables.iter().map(|&x| values[x].clone()).collect()),
            };
            room = room.combined(1, &product, coefficient.into());
        }
        self.assuming([room])
    }

    /// With each product whose factors have bounds.
    pub fn closure(&self, mut known: Vec<Known>) -> Vec<Known> {
        for (x, factors) in &self.products {
            let times =
                |sofar: Polynomial, it| Some(&sofar * &self.bound(it, &known)?).filter(is_of_use);
            let bound = factors.iter().try_fold(Polynomial::number(1u8), times);
            known.extend(bound.map(|it| (Form::unknown(*x), it)));
        }
        known
    }

    /// A bound on a form, from those that are known. It has a low degree if it can.
    pub fn bound(&self, form: &Form, known: &[Known]) -> Option<Polynomial> {
        let cost = |it: &Polynomial| {
            let coefficients = i128::try_from(it.sum_of_coefficients()).map_or(16, |it| it.min(16));
            coefficients << (6 * it.degree().min(4))
        };
        let costs: Vec<_> = known.iter().map(|(form, bound)| (form, cost(bound))).collect();
        let multiples = self.region.multiples(form, &costs)?;
        let parts = || known.iter().zip(&multiples).filter(|it| *it.1 > 0);
        let rest = parts().fold(form.clone(), |rest, ((it, _), k)| rest.combined(1, it, -k));
        let parts = parts().map(|((_, bound), &k)| bound * &Polynomial::at_least(k));
        Some(parts.sum::<Polynomial>() + Polynomial::at_least(self.region.most(&rest)?))
            .filter(is_of_use)
    }
}

fn is_of_use(bound: &Polynomial) -> bool {
    bound.degree() <= MOST_DEGREE && bound.monomials().count() <= MOST_MONOMIALS
}

/// Those of some sizes that have bounds.
pub fn known<'a>(
    sizes: &'a [Form],
    bounds: &'a [Option<Polynomial>],
) -> impl Iterator<Item = Known> {
    sizes.iter().zip(bounds).filter_map(|(size, bound)| Some((size.clone(), bound.clone()?)))
}

/// Each of some sizes, with the variable of its position as its bound.
pub fn variables(sizes: &[Form]) -> Vec<Known> {
    sizes.iter().cloned().zip((0..).map(Polynomial::variable)).collect()
}
