//! Polynomials with no negative coefficient, which so grow with each of their variables.

use std::collections::BTreeMap;
use std::ops::{Add, Mul};

use num_bigint::BigUint;

use super::form::Form;
use crate::base::guard;

/// The coefficient of each product of variables, which are in order. None is 0.
#[derive(Clone, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Vec<usize>, BigUint>);

impl Polynomial {
    pub fn number(n: impl Into<BigUint>) -> Self {
        Self::of([(Vec::new(), n.into())])
    }

    /// 0 for a negative number.
    pub fn at_least(n: i128) -> Self {
        Self::number(n.max(0).unsigned_abs())
    }

    pub fn variable(x: usize) -> Self {
        Self::of([(vec![x], 1u8.into())])
    }

    fn of(monomials: impl IntoIterator<Item = (Vec<usize>, BigUint)>) -> Self {
        let mut sum = BTreeMap::new();
        for (product, coefficient) in monomials.into_iter().filter(|it| it.1 != BigUint::ZERO) {
            guard::tick();
            *sum.entry(product).or_default() += coefficient;
        }
        Self(sum)
    }

    /// A bound on a form, given one on each unknown that it adds.
    pub fn above(form: &Form, bound: impl Fn(usize) -> Option<Self>) -> Option<Self> {
        let added = form.terms().iter().filter(|it| it.1 > 0);
        let added = added.map(|&(x, k)| Some(&bound(x)? * &Self::at_least(k)));
        added.chain([Some(Self::at_least(form.constant()))]).sum()
    }

    /// The same where the unknowns are the variables.
    pub fn above_variables(form: &Form) -> Self {
        Self::above(form, |x| Some(Self::variable(x))).expect("each has a bound")
    }

    pub fn monomials(&self) -> impl Iterator<Item = (&[usize], &BigUint)> {
        self.0.iter().map(|(product, coefficient)| (&product[..], coefficient))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    /// A c for which it is at most c × nᵈ, if n is at least 1 and no variable is more than n.
    pub fn sum_of_coefficients(&self) -> BigUint {
        self.0.values().sum()
    }

    /// Of two bounds on one size, the better has the lower rank.
    pub fn rank(&self) -> (usize, BigUint) {
        (self.degree(), self.sum_of_coefficients())
    }

    /// It is at least as large as either.
    pub fn max(mut self, other: Self) -> Self {
        for (product, coefficient) in other.0 {
            let own = self.0.entry(product).or_default();
            *own = coefficient.max(std::mem::take(own));
        }
        self
    }

    /// Each coefficient is rounded up.
    pub fn divided(&self, divisor: u128) -> Self {
        Self::of(
            self.0.iter().map(|(product, it)| (product.clone(), (it + divisor - 1u8) / divisor)),
        )
    }
}

impl Add for Polynomial {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::of(self.0.into_iter().chain(other.0))
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        let pairs = self.0.iter().flat_map(|own| other.0.iter().map(move |it| (own, it)));
        Polynomial::of(pairs.map(|((xs, a), (ys, b))| {
            let mut product = [&xs[..], ys].concat();
            product.sort_unstable();
            (product, a * b)
        }))
    }
}

impl std::iter::Sum for Polynomial {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        Self::of(parts.flat_map(|it| it.0))
    }
}
