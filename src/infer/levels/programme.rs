//! The integer programme for the offsets, as Atassi, Baillot and Terui pose it.
//!
//! Only the offsets have to be integers: with those fixed, what is left is difference constraints.

use std::collections::BTreeMap;

use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, Solution, Variable};

use super::graph::{Graph, Level, Sum};
use super::offsets::Classes;
use crate::base::guard;
use crate::infer::error::Stop;
use crate::infer::limits::{Budget, MOST_ROWS};

/// How far from an integer the solver's arithmetic may stray.
const TOLERANCE: f64 = 1e-6;

/// What to make least: first the largest of the `peaks`, and then the `leaves` and the offsets.
#[derive(Clone, Copy)]
pub struct Objective<'a> {
    pub peaks: &'a [Level],
    pub leaves: &'a [Level],
}

pub enum Proposal {
    /// One for each sum.
    Offsets(Vec<i64>),
    Infeasible,
    Stopped(Stop),
}

/// The graph has a solution, if its sums are left out.
pub fn propose(
    graph: &Graph,
    classes: &mut Classes,
    sums: &[Sum],
    objective: Objective,
    budget: &mut Budget,
) -> Proposal {
    let sums: Vec<_> =
        sums.iter().map(|it| [it.total, it.base, it.offset].map(|it| classes.find(it))).collect();
    let mut costs: BTreeMap<u32, f64> = sums.iter().flatten().map(|it| (it.unknown, 0.0)).collect();
    let offsets = sums.iter().map(|[.., offset]| *offset);
    for level in objective.leaves.iter().map(|&it| classes.find(it)).chain(offsets.clone()) {
        costs.insert(level.unknown, 1.0);
    }
    let top = Level { unknown: graph.unknowns() as u32, constant: 0 };
    costs.insert(top.unknown, 10.0 * costs.len() as f64);
    costs.insert(0, 0.0);

    let mut system = Differences::of(graph, classes);
    for &peak in objective.peaks {
        system.at_least(top, classes.find(peak));
    }
    system.eliminate(|unknown| !costs.contains_key(&unknown));

    let mut programme = Programme::new(costs);
    for (from, to, weight) in system.edges() {
        programme.row(&[(to, 1), (from, -1)], ComparisonOp::Ge, weight);
    }
    let mut distinct = sums.clone();
    distinct.sort_by_key(|sum| sum.map(|it| (it.unknown, it.constant)));
    distinct.dedup();
    for [total, base, offset] in distinct {
        let terms = [(total.unknown, 1), (base.unknown, -1), (offset.unknown, -1)];
        programme.row(&terms, ComparisonOp::Eq, base.constant + offset.constant - total.constant);
    }
    let offsets: Vec<_> = offsets.map(|it| (programme.variable(it.unknown), it.constant)).collect();
    programme.solve(&offsets, budget)
}

/// Constraints `to ≥ from + weight`, of which only the strongest is kept for each pair.
struct Differences {
    /// For each unknown, the weight from each of those below it.
    below: Vec<BTreeMap<u32, i64>>,
    above: Vec<BTreeMap<u32, i64>>,
}

impl Differences {
    /// Has room for one more unknown than the graph.
    fn of(graph: &Graph, classes: &mut Classes) -> Self {
        let empty = vec![BTreeMap::new(); graph.unknowns() + 1];
        let mut system = Self { below: empty.clone(), above: empty };
        let mut find = |unknown| classes.find(Level { unknown, constant: 0 });
        for edge in graph.edges() {
            system.at_least(find(edge.to), find(edge.from) + edge.weight);
        }
        for unknown in 0..graph.unknowns() as u32 {
            system.at_least(find(unknown), Level::exactly(0));
        }
        system
    }

    fn at_least(&mut self, high: Level, low: Level) {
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
    fn eliminate(&mut self, may_go: impl Fn(u32) -> bool) {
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

    fn edges(&self) -> impl Iterator<Item = (u32, u32, i64)> {
        let into = self.below.iter().zip(0..);
        into.flat_map(|(below, to)| below.iter().map(move |(&from, &weight)| (from, to, weight)))
    }
}

struct Programme {
    problem: Problem,
    variables: BTreeMap<u32, Variable>,
    rows: usize,
}

impl Programme {
    fn new(costs: BTreeMap<u32, f64>) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        // The leader of a class is itself a level, so it is not negative.
        let mut variable = |(unknown, cost)| {
            (unknown, problem.add_var(cost, (0.0, if unknown == 0 { 0.0 } else { f64::INFINITY })))
        };
        let variables = costs.into_iter().map(&mut variable).collect();
        Self { problem, variables, rows: 0 }
    }

    fn variable(&mut self, unknown: u32) -> Variable {
        let new = || self.problem.add_var(0.0, (0.0, f64::INFINITY));
        *self.variables.entry(unknown).or_insert_with(new)
    }

    fn row(&mut self, terms: &[(u32, i32)], comparison: ComparisonOp, constant: i64) {
        let mut coefficients = BTreeMap::<Variable, f64>::new();
        for &(unknown, coefficient) in terms {
            *coefficients.entry(self.variable(unknown)).or_default() += f64::from(coefficient);
        }
        coefficients.retain(|_, coefficient| *coefficient != 0.0);
        self.problem.add_constraint(coefficients, comparison, constant as f64);
        self.rows += 1;
    }

    /// Branch and bound, depth first. Each offset is a variable plus a constant.
    fn solve(self, offsets: &[(Variable, i64)], budget: &mut Budget) -> Proposal {
        if self.rows > MOST_ROWS {
            return Proposal::Stopped(Stop::Programme);
        }
        let (mut best, mut stop) = (None::<Solution>, None);
        let mut todo = vec![self.problem.solve()];
        while let Some(relaxation) = todo.pop() {
            guard::look();
            if !budget.spend(self.rows) {
                stop = Some(Stop::Steps);
                break;
            }
            let solution = match relaxation {
                Ok(it)
                    if best.as_ref().is_none_or(|best| it.objective() < best.objective() - 0.5) =>
                {
                    it
                }
                Ok(_) | Err(Error::Infeasible) => continue,
                Err(_) => {
                    stop = Some(Stop::Programme);
                    continue;
                }
            };
            let is_fractional =
                |x: &Variable| (solution[*x] - solution[*x].round()).abs() > TOLERANCE;
            match offsets.iter().map(|&(x, _)| x).find(is_fractional) {
                None => best = Some(solution),
                Some(x) => {
                    let value = solution[x];
                    todo.push(solution.clone().add_constraint(
                        [(x, 1.0)],
                        ComparisonOp::Le,
                        value.floor(),
                    ));
                    todo.push(solution.add_constraint([(x, 1.0)], ComparisonOp::Ge, value.ceil()));
                }
            }
        }
        match (best, stop) {
            (Some(best), _) => Proposal::Offsets(
                offsets.iter().map(|&(x, k)| best[x].round() as i64 + k).collect(),
            ),
            (None, Some(stop)) => Proposal::Stopped(stop),
            (None, None) => Proposal::Infeasible,
        }
    }
}
