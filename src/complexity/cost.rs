//! A function, run on arguments of growing size.

use serde::Serialize;

use super::growth::Growth;
use super::machine;
use crate::base::{Limit, guard};
use crate::calculus::{Constant, Term};
use crate::kb;

/// Beside 0. Up to this many, no size is left out.
const MOST_SIZES: u32 = 20;

/// What the function takes.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Input {
    Numeral,
    /// `1010…`
    Word,
}

/// Something for each of the three measures, unless it is left out.
#[derive(Clone, Copy, Serialize)]
struct Columns<T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    space: Option<T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<T>,
}

#[derive(Serialize)]
struct Row {
    n: u64,
    #[serde(flatten)]
    figures: Columns<u64>,
}

#[derive(Serialize)]
pub struct Cost {
    pub input: Input,
    rows: Vec<Row>,
    growth: Columns<Growth>,
    /// For each machine that has passed a limit.
    #[serde(skip)]
    pub gaps: Vec<Gap>,
}

/// Figures that are left out from some size on.
pub struct Gap {
    pub columns: &'static str,
    pub from: u64,
    pub limit: Limit,
}

/// One measure, as far as it was taken.
pub struct Series {
    pub name: &'static str,
    /// Each size with its figure.
    pub figures: Vec<(u64, u64)>,
    pub growth: Option<Growth>,
}

impl Cost {
    /// K_B's time is taken only if the function `gives_a_boolean`.
    pub fn of(function: &Term, input: Input, to: u32, gives_a_boolean: bool) -> Self {
        let (mut rows, mut gaps) = (Vec::new(), Vec::new());
        for n in sizes(to) {
            let program = || Term::app(function.clone(), input.of_size(n));
            guard::at_stage(format!("n = {n} of {to}"), || {
                let run = measured("steps and space", n, &mut gaps, || machine::run(&program()));
                let time = gives_a_boolean
                    .then(|| measured("time", n, &mut gaps, || kb::time(&program())))
                    .flatten();
                let (steps, space) = run.map(|it| (it.steps, it.space)).unzip();
                rows.push(Row { n: n.into(), figures: Columns { steps, space, time } });
            });
        }
        if let [first, second] = &gaps[..]
            && (first.from, first.limit) == (second.from, second.limit)
        {
            gaps = vec![Gap { columns: "figures", ..*first }];
        }
        let [steps, space, time] = [0, 1, 2].map(|k| Growth::fit(&column(&rows, k)));
        Self { input, rows, growth: Columns { steps, space, time }, gaps }
    }

    /// Those that have a figure.
    pub fn series(&self) -> Vec<Series> {
        let named = ["steps", "space", "time"].into_iter().zip(self.growth.all()).enumerate();
        named
            .map(|(k, (name, growth))| Series { name, figures: column(&self.rows, k), growth })
            .filter(|it| !it.figures.is_empty())
            .collect()
    }
}

/// A machine that has passed a limit is not tried at any larger size.
fn measured<T>(
    columns: &'static str,
    n: u32,
    gaps: &mut Vec<Gap>,
    measure: impl FnOnce() -> T,
) -> Option<T> {
    if gaps.iter().any(|it| it.columns == columns) {
        return None;
    }
    let outcome = guard::up_to_a_limit(|| {
        guard::look();
        measure()
    });
    outcome.map_err(|limit| gaps.push(Gap { columns, from: n.into(), limit })).ok()
}

fn column(rows: &[Row], k: usize) -> Vec<(u64, u64)> {
    rows.iter().filter_map(|row| Some((row.n, row.figures.all()[k]?))).collect()
}

impl<T: Copy> Columns<T> {
    fn all(&self) -> [Option<T>; 3] {
        [self.steps, self.space, self.time]
    }
}

impl Input {
    fn of_size(self, n: u32) -> Term {
        guard::within(Limit::Nodes, n.into());
        Term::constant(match self {
            Self::Numeral => Constant::Numeral(n),
            Self::Word => Constant::Word((0..n).map(|k| k % 2 == 0).collect()),
        })
    }
}

/// They rise by a fixed factor, or by 1 where that is more, so that a steep function still has some.
fn sizes(to: u32) -> Vec<u32> {
    let mut sizes = Vec::from_iter(0..=to.min(1));
    for left in (1..to.min(MOST_SIZES)).rev() {
        let last = sizes[sizes.len() - 1];
        let factor = (f64::from(to) / f64::from(last)).powf(1.0 / f64::from(left));
        sizes.push(((f64::from(last) * factor).round() as u32).clamp(last + 1, to + 1 - left));
    }
    sizes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_rise_to_the_last_and_leave_out_none_while_they_are_few() {
        for to in (0..200).chain([1000, 100_000, 4_000_000_000]) {
            let sizes = sizes(to);
            assert_eq!((sizes.len() as u32, sizes.last()), (to.min(MOST_SIZES) + 1, Some(&to)));
            assert!(sizes.is_sorted_by(|a, b| a < b), "{sizes:?}");
        }
    }
}
