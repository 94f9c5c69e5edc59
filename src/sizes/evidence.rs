//! What a recursion without a bound is seen to do on small arguments.
//!
//! That no bound was found says nothing of a function. So only a run is ever the ground for saying
//! that it loops, or that its sizes multiply.

use super::{Doubt, Question};
use crate::base::Span;
use crate::first_order::{Data, Function, Group, Run, Stop, Tree};
use crate::program::Family;

/// For one list of arguments, and for one series of them.
const MOST_STEPS: [usize; 2] = [5_000, 150_000];
const MOST_LISTS: usize = 64;
const MOST_SERIES: usize = 10;
const LONGEST_SERIES: u64 = 24;

pub enum Evidence {
    /// From the first of these calls, each makes the next. The last, at this place, is an earlier one again.
    Cycle(Vec<String>, Span),
    /// So they go on, for so many calls at least.
    Chain(Vec<String>, usize),
    Multiplies {
        quantity: Quantity,
        /// For k = 0, 1 and so on.
        values: Vec<u64>,
        arguments: Arguments,
    },
}

pub enum Arguments {
    /// The only one is k.
    Numeral,
    /// Those of this call, which names k.
    Numerals(String),
    /// The same, where k is a value with so many nodes.
    Data(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Result,
    Argument,
    Calls,
}

struct Trial<'a> {
    functions: &'a [Function],
    group: &'a Group,
    entry: &'a Function,
}

impl Doubt {
    pub fn evidence(&self, functions: &[Function]) -> Option<Evidence> {
        let trial =
            Trial { functions, group: &self.group, entry: &functions[self.group.members[0]] };
        // Many calls do no harm unless they give data.
        let quantities: &[_] = match self.question {
            Question::Calls(_) => &[Quantity::Result, Quantity::Argument, Quantity::Calls],
            Question::Argument(..) => &[Quantity::Argument, Quantity::Result],
            _ => &[Quantity::Result, Quantity::Argument],
        };
        let may_not_end = matches!(self.question, Question::End(_) | Question::Unfinished);
        match may_not_end.then(|| trial.endless()).flatten() {
            Some(cycle @ Evidence::Cycle(..)) => Some(cycle),
            chain => trial.multiplying(quantities).or(chain),
        }
    }
}

impl Trial<'_> {
    fn run(&self, sizes: &[u64], steps: usize) -> (Run<'_>, Result<Tree, Stop>) {
        let arguments = self.entry.parameters.iter().zip(sizes).map(|(x, &it)| sample(&x.ty, it));
        let mut run = Run::new(self.functions, self.group, steps);
        let result = run.call(self.group.members[0], arguments.collect(), self.entry.span);
        (run, result)
    }

    /// A cycle, or else a chain that was not seen to end.
    fn endless(&self) -> Option<Evidence> {
        let arity = self.entry.parameters.len();
        let digits =
            |code: usize| (0..arity).map(move |k| (code >> (2 * k).min(16) & 3) as u64).collect();
        let all = (0..MOST_LISTS.min(1 << (2 * arity).min(16))).map(digits);
        let mut chain = None;
        for sizes in all.chain((1..=3).map(|it| vec![it; arity])) {
            let (Run { waiting, .. }, result) = self.run(&sizes, MOST_STEPS[0]);
            let calls = || waiting.iter().map(|(f, arguments, _)| self.call(*f, arguments));
            match result {
                Err(Stop::Cycle) => {
                    return Some(Evidence::Cycle(calls().collect(), waiting.last()?.2));
                }
                Err(Stop::TooDeep) if chain.is_none() => {
                    chain = Some(Evidence::Chain(calls().take(4).collect(), waiting.len() - 1))
                }
                _ => {}
            }
        }
        chain
    }

    fn multiplying(&self, quantities: &[Quantity]) -> Option<Evidence> {
        // The size of each argument, with `None` for k.
        let arity = self.entry.parameters.len();
        let one_grows = |others| {
            (0..arity).map(move |k| (0..arity).map(|it| (it != k).then_some(others)).collect())
        };
        let mut series: Vec<Vec<_>> = one_grows(1)
            .chain([vec![None; arity]])
            .chain(one_grows(2))
            .chain(one_grows(3))
            .collect();
        series.dedup();
        series.truncate(MOST_SERIES);
        series.iter().find_map(|sizes| {
            let seen = self.series(sizes);
            let values =
                |&it: &Quantity| (it, Vec::from_iter(seen.iter().map(|all| all[it as usize])));
            let (quantity, values) = quantities.iter().map(values).find(|it| multiplies(&it.1))?;
            Some(Evidence::Multiplies { quantity, values, arguments: self.described(sizes) })
        })
    }

    fn described(&self, sizes: &[Option<u64>]) -> Arguments {
        let ty = |k: usize| &self.entry.parameters[k].ty;
        let are_numerals =
            (0..sizes.len()).all(|k| sizes[k].is_some() || *ty(k).family() == Family::Numeral);
        if are_numerals && sizes.len() == 1 {
            return Arguments::Numeral;
        }
        let call = self
            .entry
            .call(|k| sizes[k].map_or("k".to_owned(), |it| shown(&sample(ty(k), it), ty(k), true)));
        if are_numerals { Arguments::Numerals(call) } else { Arguments::Data(call) }
    }

    /// Each quantity for k = 0, 1 and so on, as far as the runs end.
    fn series(&self, sizes: &[Option<u64>]) -> Vec<[u64; 3]> {
        let mut steps = MOST_STEPS[1];
        let quantities = |k| {
            let (run, result) =
                self.run(&Vec::from_iter(sizes.iter().map(|it| it.unwrap_or(k))), steps);
            steps = run.steps_left;
            Some([result.ok()?.size(), run.largest, run.calls])
        };
        (0..=LONGEST_SERIES).map_while(quantities).collect()
    }

    fn call(&self, f: usize, arguments: &[Tree]) -> String {
        let function = &self.functions[f];
        function.call(|k| shown(&arguments[k], &function.parameters[k].ty, true))
    }
}

/// Whether the last third of some values at least doubles them, and by nearly the factor that the
/// third before did. The factor of a polynomial falls.
fn multiplies(values: &[u64]) -> bool {
    let third = values.len().saturating_sub(1) / 3;
    let [a, b, c] =
        [2, 1, 0].map(|it| values.iter().rev().nth(it * third).map_or(0.0, |&it| it as f64));
    values.len() >= 5 && a > 0.0 && b > a && c >= 2.0 * b && c / b >= 0.9 * b / a
}

/// A value with so many nodes, whose elements are small.
fn sample(ty: &Data, nodes: u64) -> Tree {
    let children =
        |it: usize| ty.constructors()[it].iter().filter(|it| it.is_none()).count() as u64;
    let position = match nodes {
        0 => ty.leaves().next(),
        _ => ty
            .family()
            .positions()
            .rev()
            .max_by_key(|&it| (children(it), ty.constructors()[it].len())),
    };
    let (position, mut child) = (position.expect("data has a value"), 0);
    let field = |field: &Option<Data>| match field {
        Some(other) => {
            sample(other, if ty.family().is_recursive() { 1 + nodes % 3 } else { nodes })
        }
        None => {
            child += 1;
            sample(ty, (nodes + child - 2) / children(position))
        }
    };
    Tree::node(ty, position, ty.constructors()[position].iter().map(field).collect())
}

fn shown(value: &Tree, ty: &Data, is_argument: bool) -> String {
    let (position, fields) = value.opened();
    let parts = |are_arguments| {
        fields.iter().zip(ty.fields(position)).map(move |(it, ty)| shown(it, &ty, are_arguments))
    };
    match ty.family() {
        Family::Numeral => value.size().to_string(),
        Family::Tuple => format!("({})", Vec::from_iter(parts(false)).join(", ")),
        Family::List => {
            let element = ty.fields(0).next().expect("`cons` has a head");
            format!(
                "[{}]",
                Vec::from_iter(value.elements().iter().map(|it| shown(it, &element, false)))
                    .join(", ")
            )
        }
        Family::Word => {
            let cells =
                std::iter::successors(Some(value.opened()), |it| Some(it.1.first()?.opened()));
            format!(
                "\"{}\"",
                String::from_iter(cells.filter_map(|it| ["0", "1"].get(it.0).copied()))
            )
        }
        family => {
            let text = parts(true)
                .fold(family.constructor(position).to_owned(), |text, it| format!("{text} {it}"));
            if is_argument && !fields.is_empty() { format!("({text})") } else { text }
        }
    }
}
