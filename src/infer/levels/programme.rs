//! The integer programme for the offsets, as Atassi, Baillot and Terui pose it.
//!
//! Only the offsets have to be integers: with those fixed, what is left is difference constraints.

use std::collections::{BTreeMap, BTreeSet};

use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, Solution, Variable};

use super::classes::Classes;
use super::graph::{Graph, Level, Sum};
use super::presolve::{Differences, Linear, Substitution};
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
    let offsets = || sums.iter().map(|[.., offset]| *offset);
    let leaves: Vec<_> = objective.leaves.iter().map(|&it| classes.find(it)).collect();
    let top = Level::of(graph.unknowns() as u32);

    let mut differences = Differences::of(graph, classes);
    for &peak in objective.peaks {
        differences.at_least(top, classes.find(peak));
    }
    let needed = sums.iter().flatten().chain(&leaves).map(|it| it.unknown);
    let needed: BTreeSet<_> = needed.chain([0, top.unknown]).collect();
    differences.eliminate(|unknown| !needed.contains(&unknown));

    let minus = |form: Linear, level: Level| form.plus(-1, &level.into());
    let (mut substitution, mut programme) = (Substitution::default(), Programme::default());
    let equations: Vec<_> = sums
        .iter()
        .map(|&[total, base, offset]| minus(minus(total.into(), base), offset))
        .collect();
    for equation in &equations {
        substitution.solve(equation);
    }
    for equation in &equations {
        let unsolved = substitution.apply(equation);
        programme.not_negative(Linear::default().plus(-1, &unsolved));
        programme.not_negative(unsolved);
    }
    for (low, high) in differences.edges() {
        programme.not_negative(substitution.apply(&minus(high.into(), low)));
    }

    let costly: BTreeSet<_> = offsets().chain(leaves).map(|it| it.unknown).collect();
    let mut cost = Linear::default().plus(10 * costly.len() as i64, &top.into());
    for unknown in costly {
        cost = cost.plus(1, &Level::of(unknown).into());
    }
    let offsets: Vec<_> = offsets().map(|it| substitution.apply(&it.into())).collect();
    programme.solve(&substitution.apply(&cost), &offsets, budget)
}

/// Inequalities over unknowns that are not negative: for each sum of terms, the least that it may be.
#[derive(Default)]
struct Programme(BTreeMap<BTreeMap<u32, i64>, i64>);

impl Programme {
    fn not_negative(&mut self, Linear { terms, constant }: Linear) {
        if constant < 0 || terms.values().any(|&coefficient| coefficient < 0) {
            let least = self.0.entry(terms).or_insert(-constant);
            *least = (-constant).max(*least);
        }
    }

    fn solve(self, cost: &Linear, offsets: &[Linear], budget: &mut Budget) -> Proposal {
        if self.0.contains_key(&BTreeMap::new()) {
            return Proposal::Infeasible;
        }
        if self.0.len() > MOST_ROWS {
            return Proposal::Stopped(Stop::Programme);
        }
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let forms = self.0.keys().chain(offsets.iter().map(|offset| &offset.terms));
        let unknowns: BTreeSet<_> = forms.flat_map(BTreeMap::keys).collect();
        let variable = |&unknown| {
            let cost = cost.terms.get(&unknown).copied().unwrap_or(0);
            (unknown, problem.add_var(cost as f64, (0.0, f64::INFINITY)))
        };
        let variables: BTreeMap<_, _> = unknowns.into_iter().map(variable).collect();
        let row = |terms: &BTreeMap<u32, i64>| -> Row {
            terms.iter().map(|(unknown, &k)| (variables[unknown], k as f64)).collect()
        };
        for (terms, &least) in &self.0 {
            problem.add_constraint(row(terms), ComparisonOp::Ge, least as f64);
        }
        let integers: Vec<_> = offsets.iter().map(|offset| row(&offset.terms)).collect();
        match branch_and_bound(&problem, &integers, || budget.spend(self.0.len() + 1)) {
            Ok(Some(best)) => {
                let values = integers.iter().map(|row| value(row, &best).round() as i64);
                Proposal::Offsets(
                    values.zip(offsets).map(|(it, offset)| it + offset.constant).collect(),
                )
            }
            Ok(None) => Proposal::Infeasible,
            Err(stop) => Proposal::Stopped(stop),
        }
    }
}

type Row = Vec<(Variable, f64)>;

fn value(row: &Row, solution: &Solution) -> f64 {
    row.iter().map(|&(variable, coefficient)| coefficient * solution[variable]).sum()
}

/// The best solution in which these rows are integers, of those found for as long as it
/// `may_go_on`. The solver's own search has no limit in steps.
fn branch_and_bound(
    problem: &Problem,
    integers: &[Row],
    mut may_go_on: impl FnMut() -> bool,
) -> Result<Option<Solution>, Stop> {
    let (mut best, mut todo) = (None::<Solution>, vec![problem.solve()]);
    while let Some(relaxation) = todo.pop() {
        guard::look();
        if !may_go_on() {
            return best.map(Some).ok_or(Stop::Steps);
        }
        let is_better = |it: &Solution| {
            best.as_ref().is_none_or(|best| it.objective() < best.objective() - 0.5)
        };
        let solution = match relaxation {
            Ok(solution) if is_better(&solution) => solution,
            Ok(_) | Err(Error::Infeasible) => continue,
            Err(_) => return best.map(Some).ok_or(Stop::Programme),
        };
        let mut values = integers.iter().map(|row| (row, value(row, &solution)));
        match values.find(|(_, value)| (value - value.round()).abs() > TOLERANCE) {
            None => best = Some(solution),
            Some((row, value)) => {
                todo.push(solution.clone().add_constraint(row, ComparisonOp::Ge, value.ceil()));
                todo.push(solution.add_constraint(row, ComparisonOp::Le, value.floor()));
            }
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::super::graph::Because;
    use super::super::offsets::solve;
    use super::*;

    /// The least k for which `k + k` is `total`, or at least `total` if that is not `exact`.
    fn half(total: u32, exact: bool) -> Option<i64> {
        let mut graph = Graph::default();
        let k = graph.fresh();
        let twice = graph.sum(k, k);
        match exact {
            true => graph.equal(twice, Level::exactly(total), Because::STRUCTURE),
            false => graph.at_least(twice, Level::exactly(total), Because::STRUCTURE),
        }
        let objective = Objective { peaks: &[twice], leaves: &[] };
        solve(&mut graph, objective, &mut Budget::default()).ok().map(|()| graph.value(k))
    }

    #[test]
    fn offsets_are_integers_and_least() {
        assert_eq!([half(6, true), half(7, true), half(7, false)], [Some(3), None, Some(4)]);
    }
}
