//! Arithmetic on logarithms, and round numbers for the axes of a plot.

use crate::draw::notation::superscript;

/// The least difference between two logarithms, relative to them, that is not mere rounding.
const RESOLUTION: f64 = 1e-14;

/// The least of 1, 2 and 5 times a power of ten that cuts `range` into at most `parts`.
pub fn round_step(range: f64, parts: f64) -> f64 {
    let power = 10f64.powf((range / parts).log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power);
    steps.find(|step| step * parts >= range).unwrap_or(10.0 * power)
}

/// The logarithm of the difference between two numbers, given theirs. It is that of zero unless
/// the first is larger by more than rounding could explain.
pub fn fall(from: f64, to: f64) -> f64 {
    if from - to > RESOLUTION * from.abs() {
        from + (-((to - from) * std::f64::consts::LN_10).exp_m1()).log10()
    } else {
        f64::NEG_INFINITY
    }
}

/// A logarithmic scale that spans only the values given, so that the slightest fall shows.
pub struct LogScale {
    low: f64,
    high: f64,
}

impl LogScale {
    /// `low` and `high` are logarithms.
    pub fn new(low: f64, high: f64) -> LogScale {
        let least = RESOLUTION * high.abs().max(1.0);
        let margin = if high > low { ((high - low) * 0.06).max(least) } else { 1.0 };
        LogScale { low: low - margin, high: high + margin }
    }

    /// From 0 at the bottom to 1 at the top.
    pub fn fraction(&self, logarithm: f64) -> f64 {
        (logarithm - self.low) / (self.high - self.low)
    }

    /// Logarithms with their labels: powers of ten, or round multiples of one if those are few.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        if self.high - self.low >= 2.0 {
            let step = round_step(self.high - self.low, 6.0).max(1.0);
            let label = |exponent: f64| (exponent, format!("10{}", superscript(exponent as i64)));
            return multiples(step, self.low, self.high).map(label).collect();
        }
        let exponent = self.low.floor();
        let (low, high) = (10f64.powf(self.low - exponent), 10f64.powf(self.high - exponent));
        let step = round_step(high - low, 6.0);
        let label = |factor: f64| {
            let carry = (factor.log10() + RESOLUTION).floor();
            let digits = (carry - step.log10().floor()).max(0.0) as usize;
            let (leading, power) =
                (factor / 10f64.powf(carry), superscript((exponent + carry) as i64));
            (exponent + factor.log10(), format!("{leading:.digits$}×10{power}"))
        };
        multiples(step, low, high).map(label).collect()
    }
}

fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil();
    (0..8).map(move |count| (first + f64::from(count)) * step).take_while(move |&it| it <= high)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(low: f64, high: f64) -> Vec<String> {
        LogScale::new(low, high).ticks().into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn a_fall_of_one_is_found_at_a_height_of_billions() {
        assert!(fall(4_633_736_640f64.log10(), 4_633_736_639f64.log10()).abs() < 1e-3);
        assert_eq!(fall(9.5, 9.5), f64::NEG_INFINITY);
    }

    #[test]
    fn a_long_fall_is_marked_in_powers_of_ten() {
        assert_eq!(labels(0.0, 9.7), ["10⁰", "10²", "10⁴", "10⁶", "10⁸", "10¹⁰"]);
    }

    #[test]
    fn a_slight_fall_from_a_great_height_still_has_distinct_marks() {
        let expected =
            ["1.0000×10¹⁰⁰⁰⁰⁰⁰", "1.0001×10¹⁰⁰⁰⁰⁰⁰", "1.0002×10¹⁰⁰⁰⁰⁰⁰", "1.0003×10¹⁰⁰⁰⁰⁰⁰"];
        assert_eq!(labels(1e6, 1e6 + 0.00014), expected);
    }
}
