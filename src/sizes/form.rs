//! Linear forms with integer coefficients.

use std::ops::{Add, Mul, Sub};

pub type Unknown = usize;

/// A constant plus multiples of unknowns.
#[derive(Clone, Default, PartialEq, Debug)]
pub struct Form {
    /// In the order of the unknowns, and none is 0.
    terms: Vec<(Unknown, i128)>,
    constant: i128,
    /// Whether a number was too large on the way to it, so that it means nothing.
    has_overflowed: bool,
}

impl Form {
    pub fn unknown(x: Unknown) -> Self {
        Self { terms: vec![(x, 1)], ..Self::default() }
    }

    pub fn number(constant: i128) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn terms(&self) -> &[(Unknown, i128)] {
        &self.terms
    }

    pub fn constant(&self) -> i128 {
        self.constant
    }

    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    pub fn as_number(&self) -> Option<i128> {
        (self.terms.is_empty() && !self.has_overflowed).then_some(self.constant)
    }

    pub fn coefficient(&self, x: Unknown) -> i128 {
        self.terms.binary_search_by_key(&x, |it| it.0).map_or(0, |it| self.terms[it].1)
    }

    pub fn without_constant(&self) -> Self {
        Self { constant: 0, ..self.clone() }
    }

    /// `a × self + b × other`
    pub fn combined(&self, a: i128, other: &Self, b: i128) -> Self {
        let mut has_overflowed = self.has_overflowed || other.has_overflowed;
        // What is left has room to be negated and added.
        let mut sum = |m: i128, n: i128| {
            let sum = product(a, m).zip(product(b, n)).and_then(|(m, n)| m.checked_add(n));
            let sum = sum.filter(|it| it.unsigned_abs() < 1 << 120);
            has_overflowed |= sum.is_none();
            sum.unwrap_or(0)
        };
        let (mut own, mut others) = (&self.terms[..], &other.terms[..]);
        let mut terms = Vec::with_capacity(own.len() + others.len());
        while !own.is_empty() || !others.is_empty() {
            let first = |terms: &[(Unknown, i128)]| terms.first().map_or(Unknown::MAX, |it| it.0);
            let x = first(own).min(first(others));
            let k = sum(taken(&mut own, x), taken(&mut others, x));
            if k != 0 {
                terms.push((x, k));
            }
        }
        Self { terms, constant: sum(self.constant, other.constant), has_overflowed }
    }

    /// With a form for each unknown.
    pub fn substituted<'a>(&self, value: impl Fn(Unknown) -> &'a Self) -> Self {
        let constant = Self { terms: Vec::new(), ..*self };
        self.terms.iter().fold(constant, |sum, &(x, k)| sum.combined(1, value(x), k))
    }

    /// With these forms for the unknowns 0, 1 and so on.
    pub fn at(&self, values: &[Self]) -> Self {
        self.substituted(|x| &values[x])
    }

    /// The greatest divisor that its numbers have in common with `n`.
    pub fn common_divisor(&self, n: i128) -> i128 {
        self.terms.iter().map(|it| it.1).chain([self.constant]).fold(n, num_integer::gcd)
    }

    /// `divisor` divides all its numbers.
    pub fn divided(mut self, divisor: i128) -> Self {
        self.terms.iter_mut().for_each(|it| it.1 /= divisor);
        self.constant /= divisor;
        self
    }
}

/// A checked product of 128 bits is slow, and hardly ever needed.
fn product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

/// The coefficient of x, which is taken off if it is the first.
fn taken(terms: &mut &[(Unknown, i128)], x: Unknown) -> i128 {
    let Some((&(_, k), rest)) = terms.split_first().filter(|it| it.0.0 == x) else { return 0 };
    *terms = rest;
    k
}

impl Add<&Form> for &Form {
    type Output = Form;
    fn add(self, other: &Form) -> Form {
        self.combined(1, other, 1)
    }
}

impl Sub<&Form> for &Form {
    type Output = Form;
    fn sub(self, other: &Form) -> Form {
        self.combined(1, other, -1)
    }
}

impl Add<i128> for Form {
    type Output = Form;
    fn add(self, n: i128) -> Form {
        &self + &Form::number(n)
    }
}

impl Mul<i128> for &Form {
    type Output = Form;
    fn mul(self, n: i128) -> Form {
        self.combined(n, &Form::default(), 0)
    }
}

impl std::iter::Sum for Form {
    fn sum<I: Iterator<Item = Self>>(forms: I) -> Self {
        forms.fold(Self::default(), |sum, it| &sum + &it)
    }
}
