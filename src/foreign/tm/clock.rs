//! The polynomial that bounds a machine's running time.
//!
//! ```text
//! sum     = product ("+" product)*
//! product = power (["*"] power)*
//! power   = atom ["^" number | superscript]
//! atom    = number | "n" | "(" sum ")"
//! ```

use std::fmt::{self, Display, Formatter};

use crate::base::{Diagnostic, Limit, guard};
use crate::foreign::text::{limited, quoted};
use crate::syntax::spelling;

/// Each degree costs two §, and 2⁶⁴ steps are more than will ever run.
const MAX_DEGREE: usize = 64;

/// Coefficients, from the constant term up. The last is not 0, unless it is the only one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clock(Vec<u64>);

impl Clock {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut parser = Parser { rest: text };
        let clock = parser.sum().and_then(|clock| match parser.peek() {
            None => Ok(clock),
            Some(_) => Err(parser.expected("`+`, `*` or `^`")),
        });
        clock.map_err(|error| {
            error.help("a clock is a polynomial in `n` with natural coefficients, as in `3*n^2+5`")
        })
    }

    /// The least multiple of (n + 2)² that allows each run, given as its n and its steps.
    pub fn covering(runs: impl IntoIterator<Item = (usize, u64)>) -> Self {
        let base = Self(vec![4, 4, 1]);
        let factors = runs.into_iter().map(|(length, steps)| steps.div_ceil(base.at(length)));
        base.times(&Self(vec![factors.fold(1, u64::max)]))
    }

    pub fn coefficients(&self) -> &[u64] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    /// The steps allowed on a word of this length.
    pub fn at(&self, length: usize) -> u64 {
        self.0.iter().rfold(0, |sum, &it| sum.saturating_mul(length as u64).saturating_add(it))
    }

    fn plus(&self, other: &Self) -> Self {
        let term = |clock: &Self, power| clock.0.get(power).copied().unwrap_or(0);
        let powers = 0..=self.degree().max(other.degree());
        Self(powers.map(|power| term(self, power).saturating_add(term(other, power))).collect())
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = vec![0_u64; self.degree() + other.degree() + 1];
        for (i, a) in self.0.iter().enumerate() {
            for (j, &b) in other.0.iter().enumerate() {
                product[i + j] = product[i + j].saturating_add(a.saturating_mul(b));
            }
        }
        product.truncate(product.iter().rposition(|&it| it != 0).unwrap_or(0) + 1);
        Self(product)
    }

    /// The clock, if a term can hold it: each coefficient becomes a numeral.
    fn checked(self) -> Result<Self, Diagnostic> {
        let largest = guard::limit(Limit::Numeral);
        if self.degree() > MAX_DEGREE {
            Err(limited("the degree of a clock", MAX_DEGREE))
        } else if self.0.iter().any(|&coefficient| coefficient > largest) {
            Err(limited("a coefficient of a clock", largest))
        } else {
            Ok(self)
        }
    }
}

impl Display for Clock {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let shown = self.0.iter().enumerate().rev().filter(|it| *it.1 != 0 || self.degree() == 0);
        let terms = shown.map(|(power, &coefficient)| match (coefficient, power) {
            (_, 0) => format!("{coefficient}"),
            (1, 1) => "n".into(),
            (_, 1) => format!("{coefficient}*n"),
            (1, _) => format!("n^{power}"),
            _ => format!("{coefficient}*n^{power}"),
        });
        out.write_str(&terms.collect::<Vec<_>>().join(" + "))
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn sum(&mut self) -> Result<Clock, Diagnostic> {
        let mut sum = self.product()?;
        while self.eat(&['+']) {
            sum = sum.plus(&self.product()?).checked()?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Clock, Diagnostic> {
        let mut product = self.power()?;
        while self.eat(&['*', '·', '×']) || matches!(self.peek(), Some('n' | '(')) {
            product = product.times(&self.power()?).checked()?;
        }
        Ok(product)
    }

    fn power(&mut self) -> Result<Clock, Diagnostic> {
        let base = self.atom()?;
        let exponent = if self.eat(&['^']) {
            self.number(decimal).ok_or_else(|| self.expected("a number as the exponent"))?
        } else {
            self.number(superscript).unwrap_or(1)
        };
        if exponent > MAX_DEGREE as u64 {
            return Err(limited("the degree of a clock", MAX_DEGREE));
        }
        (0..exponent).try_fold(Clock(vec![1]), |power, _| power.times(&base).checked())
    }

    fn atom(&mut self) -> Result<Clock, Diagnostic> {
        guard::tick();
        if self.eat(&['n']) {
            Ok(Clock(vec![0, 1]))
        } else if self.eat(&['(']) {
            let inner = self.sum()?;
            if self.eat(&[')']) { Ok(inner) } else { Err(self.expected("`)`")) }
        } else {
            let number = self.number(decimal).ok_or_else(|| self.expected("a number or `n`"))?;
            Ok(Clock(vec![number]))
        }
    }

    fn number(&mut self, digit: fn(char) -> Option<u64>) -> Option<u64> {
        self.peek().and_then(digit)?;
        let digits = self.rest.chars().map_while(digit);
        self.rest = self.rest.trim_start_matches(|c| digit(c).is_some());
        Some(digits.fold(0_u64, |sum, it| sum.saturating_mul(10).saturating_add(it)))
    }

    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, spellings: &[char]) -> bool {
        let after = self.rest.trim_start().strip_prefix(spellings);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let found = quoted(self.rest.trim());
        Diagnostic::usage(format!("expected {wanted} in the clock, found {found}"))
    }
}

fn decimal(c: char) -> Option<u64> {
    c.to_digit(10).map(u64::from)
}

fn superscript(c: char) -> Option<u64> {
    spelling::number(&c.to_string()).filter(|_| !c.is_ascii())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clock_is_multiplied_out_and_parses_back() {
        for (text, expanded) in [
            ("3*n^2+5", "3*n^2 + 5"),
            (" (n + 2)² ", "n^2 + 4*n + 4"),
            ("2n(n+1)", "2*n^2 + 2*n"),
            ("0 * n^3 + n^0", "1"),
            ("10^3 · n", "1000*n"),
            ("0", "0"),
        ] {
            let clock = Clock::parse(text).unwrap();
            assert_eq!(clock.to_string(), expanded);
            assert_eq!(Clock::parse(expanded).unwrap(), clock);
        }
    }

    #[test]
    fn what_is_no_polynomial_is_refused() {
        for (text, message) in [
            ("", "expected a number or `n` in the clock, found nothing"),
            ("2^n", "expected a number as the exponent in the clock, found `n`"),
            ("n - 1", "expected `+`, `*` or `^` in the clock, found `- 1`"),
            ("(n", "expected `)` in the clock, found nothing"),
            ("n^99999999999999999999", "the degree of a clock is limited to 64"),
            ("(n^60)^60", "the degree of a clock is limited to 64"),
            ("99999999999999999999", "a coefficient of a clock is limited to 4,000,000,000"),
        ] {
            assert_eq!(Clock::parse(text).unwrap_err().message, message);
        }
    }

    #[test]
    fn the_default_covers_every_run() {
        assert_eq!(Clock::covering([]).at(3), 25);
        assert_eq!(Clock::covering([(3, 25), (0, 9), (1, 10)]).at(0), 12);
    }

    #[test]
    fn a_huge_value_saturates() {
        assert_eq!(Clock::parse("n^64").unwrap().at(1000), u64::MAX);
    }
}
