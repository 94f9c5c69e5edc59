//! Makes an integer programme small before the solver sees it, as its time is more than quadratic.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::graph::{Graph, Level};
use crate::base::guard;

/// Constraints `to ≥ from + weight`, of which only the strongest is kept for each pair.
pub struct Differences {
    /// For each unknown, the weight from each of those below it.
    below: Vec<BTreeMap<u32, i64>>,
    above: Vec<BTreeMap<u32, i64>>,
}

impl Differences {
    /// Has room for one more unknown than the graph.
    pub fn of(graph: &Graph, classes: &mut Classes) -> Self {
        let empty = vec![BTreeMap::new(); graph.unknowns() + 1];
        let mut system = Self { below: empty.clone(), above: empty };
        let mut find = |unknown| classes.find(Level::of(unknown));
        for edge in graph.edges() {
            system.at_least(find(edge.to), find(edge.from) + edge.weight);
        }
        for unknown in 0..graph.unknowns() as u32 {
            system.at_least(find(unknown), Level::exactly(0));
        }
        system
    }

    pub fn at_least(&mut self, high: Level, low: Level) {
        self.add(low.unknown, high.unknown, low.constant - high.constant);
    }

    fn add(&mut self, from: u32, to: u32, weight: i64) {
        guard::tick();
        if from != to && self.below[to as usize].get(&from).is_none_or(|&known| known < weight) {
            self.below[to as usize].insert(from, weight);
            self.above[from as usize].insert(to, weight);
        }
    }

    /// Fourier–Motzkin elimination, of each unknown that `may_go` and leaves no more constraints.
    pub fn eliminate(&mut self, may_go: impl Fn(u32) -> bool) {
        let mut todo: Vec<u32> = (0..self.below.len() as u32).collect();
        while let Some(unknown) = todo.pop() {
            let at = unknown as usize;
            let (lower, upper) = (self.below[at].len(), self.above[at].len());
            if !may_go(unknown) || lower * upper > lower + upper {
                continue;
            }
            let (below, above) =
                (std::mem::take(&mut self.below[at]), std::mem::take(&mut self.above[at]));
            for &to in above.keys() {
                self.below[to as usize].remove(&unknown);
            }
            for (&from, first) in &below {
                self.above[from as usize].remove(&unknown);
                for (&to, second) in &above {
                    self.add(from, to, first + second);
                }
            }
            todo.extend(below.keys().chain(above.keys()));
        }
    }

    /// Each constraint, as a level and one that is no lower.
    pub fn edges(&self) -> impl Iterator<Item = (Level, Level)> {
        self.below.iter().zip(0..).flat_map(|(below, to)| {
            below.iter().map(move |(&from, &weight)| (Level::of(from) + weight, Level::of(to)))
        })
    }
}

/// A sum of multiples of unknowns, and a constant.
#[derive(Clone, Default)]
pub struct Linear {
    /// Has no zero.
    pub terms: BTreeMap<u32, i64>,
    pub constant: i64,
}

impl From<Level> for Linear {
    fn from(Level { unknown, constant }: Level) -> Self {
        let terms = if unknown == 0 { BTreeMap::new() } else { [(unknown, 1)].into() };
        Self { terms, constant }
    }
}

impl Linear {
    /// `self + factor · other`
    pub fn plus(mut self, factor: i64, other: &Self) -> Self {
        for (&unknown, coefficient) in &other.terms {
            guard::tick();
            let own = self.terms.entry(unknown).or_default();
            *own = own.saturating_add(factor.saturating_mul(*coefficient));
            if *own == 0 {
                self.terms.remove(&unknown);
            }
        }
        self.constant = self.constant.saturating_add(factor.saturating_mul(other.constant));
        self
    }
}

/// Gaussian elimination: each unknown that an equation has been solved for, in terms of others.
#[derive(Default)]
pub struct Substitution(FxHashMap<u32, Linear>);

impl Substitution {
    pub fn apply(&mut self, form: &Linear) -> Linear {
        let mut result = Linear { terms: BTreeMap::new(), constant: form.constant };
        for (&unknown, &coefficient) in &form.terms {
            result = result.plus(coefficient, &self.value(unknown));
        }
        result
    }

    fn value(&mut self, unknown: u32) -> Linear {
        let Some(known) = self.0.remove(&unknown) else {
            return Level::of(unknown).into();
        };
        let value = self.apply(&known);
        self.0.insert(unknown, value.clone());
        value
    }

    /// Solves `form = 0` for its youngest unknown with a coefficient of ±1, if it has one.
    pub fn solve(&mut self, form: &Linear) {
        let mut form = self.apply(form);
        if let Some((&unknown, &sign)) = form.terms.iter().rfind(|(_, it)| it.abs() == 1) {
            form.terms.remove(&unknown);
            self.0.insert(unknown, Linear::default().plus(-sign, &form));
        }
    }
}
