//! Levels where the offsets of bound type variables are unknown.
//!
//! An instance then puts a level at a sum of two others. Most such sums are settled by the
//! equalities around them. The rest go to an integer programme, which only proposes offsets: with
//! those fixed, the levels are longest paths again.

use super::classes::Classes;
use super::graph::{Because, Graph, Level, Sum};
use super::programme::{Objective, Proposal, propose};
use super::{Conflict, Failure};
use crate::base::guard;
use crate::infer::limits::Budget;

/// Solves a graph that may have sums.
pub fn solve(graph: &mut Graph, objective: Objective, budget: &mut Budget) -> Result<(), Conflict> {
    let conflict = |stop| move |chain| Conflict { failure: Failure::Levels, chain, stop };
    if graph.sums.is_empty() {
        return graph.solve().map_err(conflict(None));
    }
    let mut classes = Classes::of(graph);
    let sums = unsettled(graph, &mut classes);
    for sum in &sums {
        graph.at_least(sum.total, sum.base, Because::STRUCTURE);
    }
    graph.solve().map_err(conflict(None))?;
    if sums.is_empty() {
        return Ok(());
    }
    // Without a proposal, the least offsets give a cycle to tell of.
    let least = || sums.iter().map(|sum| graph.value(sum.offset)).collect();
    let (offsets, stop) = match propose(graph, &mut classes, &sums, objective, budget) {
        Proposal::Offsets(offsets) => (offsets, None),
        Proposal::Infeasible => (least(), None),
        Proposal::Stopped(stop) => (least(), Some(stop)),
    };
    for (&sum, offset) in sums.iter().zip(offsets) {
        fix(graph, &mut classes, sum, offset);
    }
    graph.solve().map_err(conflict(stop))
}

/// Turns into edges each sum whose offset the equalities determine, and gives the others.
fn unsettled(graph: &mut Graph, classes: &mut Classes) -> Vec<Sum> {
    let mut sums = std::mem::take(&mut graph.sums);
    loop {
        let before = sums.len();
        sums.retain(|&sum| {
            guard::tick();
            let [total, base, offset] =
                [sum.total, sum.base, sum.offset].map(|it| classes.find(it));
            let Some(offset) = offset.known().or(total.above(base)) else { return true };
            fix(graph, classes, sum, offset);
            false
        });
        if sums.len() == before {
            return sums;
        }
    }
}

fn fix(graph: &mut Graph, classes: &mut Classes, sum: Sum, offset: i64) {
    for (a, b) in [(sum.offset, Level::exactly(0) + offset), (sum.total, sum.base + offset)] {
        graph.equal(a, b, Because::STRUCTURE);
        classes.merge(a, b);
    }
}
