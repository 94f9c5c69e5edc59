//! The questions that a recursion must answer, in order: whether it ends, whether its arguments stay
//! small, whether its calls are few, and whether its results stay small, and what waits for them.

use std::collections::BTreeMap;

use super::descent::Descent;
use super::facts::facts;
use super::form::Form;
use super::growth::{self, Flow, Growth, Step, Table};
use super::metric::{Metric, totals};
use super::path::{Path, known, variables};
use super::polynomial::Polynomial;
use super::summary::Summary;
use super::trace::{Trace, Value, Wait, Way};
use super::{Aim, Bounds, Doubt, Helpers, Question};
use crate::first_order::Group;

pub struct Inquiry<'a> {
    helpers: &'a dyn Helpers,
    group: &'a Group,
    /// The metrics of the arguments of each member, and of its result.
    inputs: Vec<Vec<Metric>>,
    outputs: Vec<Vec<Metric>>,
    summaries: Vec<Summary>,
    trace: Trace,
}

impl<'a> Inquiry<'a> {
    pub fn new(helpers: &'a dyn Helpers, group: &'a Group) -> Self {
        let (members, precision) =
            (group.members.iter().map(|&it| &helpers.functions()[it]), helpers.precision());
        let (inputs, outputs): (Vec<_>, Vec<_>) = members
            .map(|it| (precision.all_metrics(&it.parameters), precision.metrics(&it.result)))
            .unzip();
        let (summaries, trace) = facts(helpers, group, [&inputs, &outputs]);
        Self { helpers, group, inputs, outputs, summaries, trace }
    }

    /// Of the first member, for those who call it.
    pub fn summary(&self) -> Summary {
        let summary = self.summaries[0].clone();
        let left = self.beyond(&summary).unwrap_or_default();
        if left.is_empty() {
            return summary;
        }
        let (descent, mut results) = (self.descent(), growth::empty(&self.outputs));
        let calls =
            descent.endless().is_none().then(|| descent.calls(self.most_data_calls())).flatten();
        self.results(&descent, calls.as_slice()).extend(&mut results);
        let bounds: Vec<_> =
            left.iter().filter_map(|&k| Some((k, results[0][k].clone()?))).collect();
        Summary { lacks_a_bound: bounds.len() < left.len(), bounds, ..summary }
    }

    /// The sizes of the result that some facts leave without a bound.
    fn beyond(&self, summary: &Summary) -> Option<Vec<usize>> {
        let (arguments, path) = Path::new(self.helpers.steps()).with_unknown(&self.inputs[0])?;
        let (results, path) = path.with_unknown(&self.outputs[0])?;
        let (paths, known) = (summary.applied(&arguments, &results, &path), variables(&arguments));
        Some(
            (0..results.len())
                .filter(|&k| paths.iter().any(|it| it.bound(&results[k], &known).is_none()))
                .collect(),
        )
    }

    pub fn bounds(&self, aim: Aim) -> Result<Bounds, Doubt> {
        let (descent, functions) = (self.descent(), self.helpers.functions());
        let endless = descent.endless();
        let large = descent.growth().fault(&descent.arguments).map(|((member, k), call)| {
            let (way, parameter) = (&self.trace.calls[call], self.inputs[member][k].owner);
            self.doubt(way, Question::Argument(way.call().term.clone(), parameter))
        });
        match (endless, large) {
            (Some(_), Some(doubt)) if descent.lacks_only_sizes() => return Err(doubt),
            (Some(way), _) => return Err(self.doubt(way, Question::End(way.call().term.clone()))),
            (None, Some(doubt)) => return Err(doubt),
            (None, None) => {}
        }

        let counts_calls = aim == Aim::Time || self.group.needs_a_stack(functions);
        let calls = descent.calls(if counts_calls { self.group.most_calls(functions) } else { 1 });
        let Some(calls) = calls else {
            let way = descent.overlapping().unwrap_or(&self.trace.calls[0]);
            return Err(self.doubt(
                way,
                Question::Calls(way.calls.iter().map(|it| it.term.clone()).collect()),
            ));
        };

        let counts = [if self.most_data_calls() > 1 {
            calls.clone()
        } else {
            descent.depth() + Polynomial::number(1u8)
        }];
        let (growth, mut results) = (self.results(&descent, &counts), growth::empty(&self.outputs));
        growth.extend(&mut results);
        if let Some((_, exit)) = growth.fault(&results) {
            let (way, value) = &self.trace.exits[exit];
            let calls = way.calls.iter().map(|it| it.term.clone()).collect();
            return Err(self.doubt(way, Question::Result(value.term.clone(), calls)));
        }

        let kept = self.kept(&descent.arguments, &results)?;
        let [arguments, result] = [(&self.inputs, &descent.arguments), (&self.outputs, &results)]
            .map(|it| values(it.0, it.1));
        let together = |all: &[Vec<Polynomial>]| {
            all.iter()
                .map(|it| it.iter().cloned().sum())
                .fold(Polynomial::default(), Polynomial::max)
        };
        Ok(Bounds {
            group: self.group.clone(),
            metrics: self.inputs.clone(),
            depth: descent.depth(),
            calls: counts_calls.then_some(calls),
            data: together(&arguments) + together(&result) + kept,
            size: arguments
                .into_iter()
                .chain(result)
                .flatten()
                .fold(Polynomial::default(), Polynomial::max),
            measures: descent.measures,
        })
    }

    fn descent(&self) -> Descent<'_> {
        Descent::of(&self.inputs, &self.trace, self.helpers.steps())
    }

    /// 1 if the result of a body never comes of several calls. Otherwise all its calls count.
    fn most_data_calls(&self) -> usize {
        let ways = self.trace.exits.iter().map(|it| &it.0);
        let has_several = ways
            .clone()
            .any(|way| way.calls.iter().filter(|it| !it.results.is_empty()).count() > 1);
        if has_several { ways.map(|it| it.calls.len()).max().unwrap_or(1) } else { 1 }
    }

    /// `counts` has the number of calls that go into a result, if that is known.
    fn results<'g>(&'g self, descent: &Descent, counts: &'g [Polynomial]) -> Growth<'g> {
        let steps = self.trace.exits.iter().map(|(way, value)| Step {
            way,
            before: way.calls.iter().map(|it| (it.member, &it.results[..])).collect(),
            after: (way.member, &value.sizes),
            given: known(&way.inputs, &descent.arguments[way.member]).collect(),
            count: counts.first().map(|_| 0),
        });
        let flow = if self.most_data_calls() > 1 { Flow::UpATree } else { Flow::Up };
        Growth {
            metrics: &self.outputs,
            steps: steps.collect(),
            counts,
            flow,
            limit: self.helpers.steps(),
        }
    }

    /// A bound on all that a body keeps while it waits for a call.
    fn kept(&self, arguments: &Table, results: &Table) -> Result<Polynomial, Doubt> {
        let mut places = BTreeMap::<_, Polynomial>::new();
        for Wait { way, result, kept } in &self.trace.waits {
            let given = known(&way.inputs, &arguments[way.member]);
            let returned = way.calls.iter().flat_map(|it| known(&it.results, &results[it.member]));
            let known = way.path.closure(given.chain(returned).collect());
            let bound = |(value, size): &(Value, Form)| {
                way.path
                    .bound(size, &known)
                    .ok_or_else(|| self.doubt(way, Question::Kept(value.term.clone())))
            };
            let all = kept.iter().map(bound).sum::<Result<Polynomial, _>>()?;
            let most = places.entry(*result).or_default();
            *most = all.max(std::mem::take(most));
        }
        Ok(places.into_values().sum())
    }

    fn doubt(&self, way: &Way, question: Question) -> Doubt {
        let caller = self.group.members[way.member];
        Doubt { group: self.group.clone(), caller, question, unbounded: way.unbounded.clone() }
    }
}

/// For each member, a bound on the whole size of each of the values that a full table is about.
fn values(metrics: &[Vec<Metric>], table: &Table) -> Vec<Vec<Polynomial>> {
    let values = |(metrics, bounds): (&Vec<Metric>, &Vec<Option<Polynomial>>)| {
        let mut values = vec![Polynomial::default(); metrics.last().map_or(0, |it| it.owner + 1)];
        for (metric, bound) in totals(metrics, metrics).zip(totals(metrics, bounds)) {
            let bound = bound.clone().expect("each size has a bound");
            values[metric.owner] = std::mem::take(&mut values[metric.owner]) + bound;
        }
        values
    };
    metrics.iter().zip(table).map(values).collect()
}
