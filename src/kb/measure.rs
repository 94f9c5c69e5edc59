//! The measure (Definition 18), which can be far too large to write down.

use num_bigint::BigUint;

use crate::base::diagnostic::grouped;
use crate::base::guard;

/// A natural number: its logarithm, and the number itself unless it is too long.
#[derive(Clone, Debug)]
pub struct Magnitude {
    /// Infinite if even that is too large.
    pub log10: f64,
    pub exact: Option<BigUint>,
}

impl Magnitude {
    /// The most digits that a reply gives in full.
    pub const MOST_DIGITS: f64 = 10_000.0;

    /// m^(3^k)
    pub fn tower(m: u128, k: u32) -> Self {
        let log10 = if m <= 1 { 0.0 } else { (m as f64).log10() * 3f64.powf(k.into()) };
        let cubed = || (0..k).fold(BigUint::from(m), |power, _| power.pow(3));
        Self { log10, exact: (log10 < Self::MOST_DIGITS).then(cubed) }
    }

    /// Whether this is at least `n`.
    pub fn covers(&self, n: u128) -> bool {
        self.exact.as_ref().is_none_or(|exact| *exact >= n.into())
    }
}

/// measure_d(a, b), exactly if it has at most `most_digits` digits.
pub fn measure(a: &[u128], b: &[u128], m: u128, r: u128, most_digits: f64) -> Magnitude {
    let Log(log10) = fold(a, b, m, r);
    let log10 = if log10.is_nan() { f64::INFINITY } else { log10 };
    Magnitude { log10, exact: (log10 < most_digits).then(|| fold(a, b, m, r)) }
}

/// ```text
/// measure₋₁(a₀, b₀) = a₀
/// measureᵢ₊₁(a, b)  = measureᵢ(a′, b′)    b′ₖ = bₖ₊₁ + a₀·m    a′ₖ = aₖ₊₁ + (r + 1)·b′ₖ·a₀
/// ```
fn fold<N: Natural>(a: &[u128], b: &[u128], m: u128, r: u128) -> N {
    let mut columns = a.iter().zip(b).map(|(&a, &b)| (N::from(a), N::from(b)));
    let mut a0 = columns.next().map_or(N::from(0), |(a0, _)| a0);
    let mut columns: Vec<(N, N)> = columns.rev().collect();
    let (m, copies) = (N::from(m), N::from(r + 1));
    while !columns.is_empty() && !a0.is_boundless() {
        let (growth, factor) = (a0.times(&m), a0.times(&copies));
        for (a, b) in &mut columns {
            guard::tick();
            *b = b.plus(&growth);
            *a = a.plus(&b.times(&factor));
        }
        a0 = columns.pop().map_or(a0, |(a, _)| a);
    }
    a0
}

/// In full while it is short, and then as `4.63×10^99`.
impl std::fmt::Display for Magnitude {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.exact {
            Some(exact) if self.log10 < 21.0 => write!(f, "{}", grouped(exact)),
            _ if self.log10 < 1e12 => {
                // Rounded down, so that the leading digit is never 10.
                let leading = (10f64.powf(self.log10.fract()) * 100.0).floor() / 100.0;
                write!(f, "{leading:.2}×10^{}", self.log10.floor())
            }
            _ if self.log10.is_finite() => write!(f, "10^(10^{:.1})", self.log10.log10()),
            _ => write!(f, "over 10^(10^308)"),
        }
    }
}

impl From<BigUint> for Magnitude {
    fn from(n: BigUint) -> Self {
        let dropped = n.bits().saturating_sub(64);
        let leading = u64::try_from(&n >> dropped).unwrap_or(u64::MAX) as f64;
        Self { log10: leading.log10() + dropped as f64 * std::f64::consts::LOG10_2, exact: Some(n) }
    }
}

trait Natural: From<u128> {
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    fn is_boundless(&self) -> bool {
        false
    }
}

impl Natural for BigUint {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

/// A number known by its logarithm.
struct Log(f64);

impl From<u128> for Log {
    fn from(n: u128) -> Self {
        Self((n as f64).log10())
    }
}

impl Natural for Log {
    fn plus(&self, other: &Self) -> Self {
        let (low, high) = (self.0.min(other.0), self.0.max(other.0));
        Self(if high.is_finite() { high + (1.0 + 10f64.powf(low - high)).log10() } else { high })
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn is_boundless(&self) -> bool {
        self.0 == f64::INFINITY
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_agrees_with_the_number() {
        let measure = measure(&[15; 3], &[0; 3], 15, 2, Magnitude::MOST_DIGITS);
        assert_eq!(measure.exact, Some(4_633_736_640u64.into()));
        assert!((measure.log10 - 4_633_736_640f64.log10()).abs() < 1e-9);
    }

    #[test]
    fn a_deep_program_gets_a_magnitude_only() {
        let deep = |d| measure(&vec![50; d], &vec![0; d], 50, 2, Magnitude::MOST_DIGITS);
        assert!(deep(40).exact.is_none() && deep(40).log10.is_finite());
        assert_eq!(deep(5_000).log10, f64::INFINITY);
    }
}
