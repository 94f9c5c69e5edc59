//! How some figures seem to grow with a size. It is a fit, and proves nothing.

use std::fmt::{self, Display, Formatter};

use serde::{Serialize, Serializer};

/// Fewer sizes than this fit anything.
const FEWEST: usize = 5;
/// Figures that grow no faster than this power are never taken for exponential.
const GENTLE: f64 = 2.5;
/// The relative error of arithmetic that is put up with.
const ROUNDING: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Growth {
    Degree(usize),
    Exponential,
}

impl Growth {
    /// For sizes in rising order, each with its figure.
    pub fn fit(figures: &[(u64, u64)]) -> Option<Self> {
        let least = figures.iter().map(|it| it.1).min().filter(|_| figures.len() >= FEWEST)?;
        // The smallest sizes are often special. After those, the worst figure so far counts.
        let worst = figures[figures.len() / 4..].iter().scan(0, |most, &(n, figure)| {
            *most = figure.max(*most);
            Some((n as f64, (*most - least) as f64))
        });
        let points: Vec<_> = worst.collect();
        let larger = &points[points.len() / 3..];
        let exact = exact_degree(&points).or_else(|| exact_degree(larger));
        Some(exact.map_or_else(|| nearest(larger), Self::Degree))
    }
}

/// The degree of a polynomial that goes through all the points, and has two of them to spare.
fn exact_degree(points: &[(f64, f64)]) -> Option<usize> {
    let mut differences: Vec<_> = points.iter().map(|it| it.1).collect();
    for degree in 0..points.len() - 2 {
        if differences.iter().all(|it| (it - differences[0]).abs() <= ROUNDING * it.abs()) {
            return Some(degree);
        }
        let divided = |k: usize| {
            (differences[k + 1] - differences[k]) / (points[k + degree + 1].0 - points[k].0)
        };
        differences = (0..differences.len() - 1).map(divided).collect();
    }
    None
}

/// The logarithm of a power is a straight line in log n, and that of an exponential is one in n.
fn nearest(points: &[(f64, f64)]) -> Growth {
    let line = |scale: fn(f64) -> f64| {
        least_squares(&Vec::from_iter(points.iter().map(|&(n, figure)| (scale(n), figure.ln_1p()))))
    };
    let ((degree, as_power), (_, as_exponential)) = (line(f64::ln), line(|n| n));
    if degree > GENTLE && as_exponential < as_power {
        Growth::Exponential
    } else {
        Growth::Degree(degree.round() as usize)
    }
}

/// The slope of the best line, and the sum of its squared errors.
fn least_squares(points: &[(f64, f64)]) -> (f64, f64) {
    let total = |of: &dyn Fn(f64, f64) -> f64| points.iter().map(|&(x, y)| of(x, y)).sum::<f64>();
    let count = points.len() as f64;
    let (x0, y0) = (total(&|x, _| x) / count, total(&|_, y| y) / count);
    let slope = total(&|x, y| (x - x0) * (y - y0)) / total(&|x, _| (x - x0).powi(2));
    (slope, total(&|x, y| (y - y0 - slope * (x - x0)).powi(2)))
}

impl Display for Growth {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Degree(degree) => write!(out, "degree {degree}"),
            Self::Exponential => out.write_str("exponential"),
        }
    }
}

impl Serialize for Growth {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Degree(degree) => degree.serialize(serializer),
            Self::Exponential => serializer.collect_str(self),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Growth::{Degree, Exponential};
    use super::*;

    fn fit(to: u64, figure: impl Fn(u64) -> u64) -> Option<Growth> {
        Growth::fit(&Vec::from_iter((0..=to).map(|n| (n, figure(n)))))
    }

    #[test]
    fn a_polynomial_has_its_degree_however_small_its_first_coefficient() {
        for degree in 0..6 {
            let figure = |n: u64| n.pow(degree) + 5000 * (0..degree).map(|k| n.pow(k)).sum::<u64>();
            assert_eq!(fit(16, figure), Some(Degree(degree as usize)));
        }
    }

    #[test]
    fn uneven_figures_get_the_nearest_degree() {
        assert_eq!(fit(16, |n| 500 + n / 2 * 7), Some(Degree(1)));
        assert_eq!(fit(16, |n| n * n + n % 2 * 9), Some(Degree(2)));
        assert_eq!(fit(16, |n| n.pow(4) + n % 3 * n), Some(Degree(4)));
        assert_eq!(fit(20, |n| (n as f64 * (n as f64 + 1.0).log2()) as u64), Some(Degree(1)));
        assert_eq!(fit(16, |n| 10 + n % 2), Some(Degree(0)));
    }

    #[test]
    fn one_costly_size_makes_no_exponential() {
        for costly in 0..8 {
            let growth = fit(12, |n| if n == costly { 112 } else { 48 + 7 * n });
            assert!(growth <= Some(Degree(1)), "{costly}: {growth:?}");
        }
    }

    #[test]
    fn an_exponential_is_no_high_degree() {
        for to in [6, 10, 16] {
            assert_eq!(fit(to, |n| 100 + 3 * n + 12 * 2u64.pow(n as u32)), Some(Exponential));
            assert_eq!(fit(to, |n| n * 3u64.pow(n as u32)), Some(Exponential));
        }
        assert_eq!(fit(16, |n| 1.5f64.powi(n as i32) as u64), Some(Exponential));
    }

    #[test]
    fn a_few_sizes_fit_nothing() {
        assert_eq!(fit(3, |n| n), None);
    }
}
