//! Inequalities between the sizes of what functions take and give, such as |a| + |b| ≤ |l| for a split.
//!
//! Each guess is a form, and what is sought is a constant that it stays below. At first the calls are
//! taken never to return. Each round assumes the constants so far and raises them to what the bodies
//! give, until they hold by induction. One that keeps rising is dropped.

use super::Helpers;
use super::form::Form;
use super::region::Region;
use super::summary::Summary;
use super::trace::{Trace, trace};
use crate::first_order::Group;

/// For one function. It decides how many sizes of the arguments a guess may add up.
const MOST_GUESSES: usize = 300;
const MOST_RISES: u32 = 2;

struct Guess {
    form: Form,
    /// The constant, unless it was dropped.
    most: Option<i128>,
    rises: u32,
}

/// For each member, and the trace that assumes them.
pub fn facts(helpers: &dyn Helpers, group: &Group) -> (Vec<Summary>, Trace) {
    let widths = |&f: &usize| {
        let (function, metrics) = (&helpers.functions()[f], helpers.metrics());
        (metrics.of_all(&function.parameters).len(), metrics.of(&function.result).len())
    };
    let guess = |form| Guess { form, most: Some(i128::MIN), rises: 0 };
    let mut guesses: Vec<Vec<_>> = group
        .members
        .iter()
        .map(widths)
        .map(|it| forms(it).into_iter().map(guess).collect())
        .collect();
    loop {
        let assumed: Vec<_> = guesses.iter().map(|it| summary(helpers, it)).collect();
        let (found, mut has_risen) = (trace(helpers, group, &assumed), false);
        for (member, guesses) in guesses.iter_mut().enumerate() {
            for guess in guesses.iter_mut().filter(|it| it.most.is_some()) {
                let most = most(&guess.form, member, &found);
                if most.is_none() || most > guess.most {
                    guess.most = most.filter(|_| guess.rises <= MOST_RISES);
                    (guess.rises, has_risen) = (guess.rises + 1, true);
                }
            }
        }
        if helpers.steps().have_run_out() {
            return (assumed, found);
        } else if !has_risen {
            // Some that rose slowly have a limit after all, as a remainder does.
            for (member, guesses) in guesses.iter_mut().enumerate() {
                let slow = guesses.iter_mut().filter(|it| it.rises > MOST_RISES + 1);
                slow.for_each(|it| it.most = most(&it.form, member, &found));
            }
            let assumed: Vec<_> = guesses.iter().map(|it| summary(helpers, it)).collect();
            let found = trace(helpers, group, &assumed);
            return (assumed, found);
        }
    }
}

/// The most that a form is where a member returns.
fn most(form: &Form, member: usize, trace: &Trace) -> Option<i128> {
    let mut exits = trace.exits.iter().filter(|it| it.0.member == member);
    exits.try_fold(i128::MIN, |most, (way, value)| {
        let size =
            |x: usize| way.inputs.get(x).unwrap_or_else(|| &value.sizes[x - way.inputs.len()]);
        Some(most.max(way.path.region.most(&form.substituted(size))?))
    })
}

/// Without the facts that earlier ones imply.
fn summary(helpers: &dyn Helpers, guesses: &[Guess]) -> Summary {
    let (mut region, mut facts) = (Region::everywhere(helpers.steps()), Vec::new());
    for (form, most) in guesses.iter().filter_map(|it| Some((&it.form, it.most?))) {
        let fact = if most == i128::MIN { Form::number(-1) } else { form * -1 + most };
        if !region.bounds(&(&fact * -1)) {
            facts.push(fact.clone());
            let Some(smaller) = region.assuming(fact) else { break };
            region = smaller;
        }
    }
    Summary { facts, ..Summary::default() }
}

/// For so many sizes of the arguments and of the result. The simplest come first.
fn forms((inputs, outputs): (usize, usize)) -> Vec<Form> {
    let (takes, gives) = (0..inputs, inputs..inputs + outputs);
    let x = Form::unknown;
    let pairs = gives.clone().flat_map(|a| (a..gives.end).map(move |b| &x(a) + &x(b)));
    let given: Vec<_> = gives.clone().map(x).chain(pairs).take(MOST_GUESSES / 3).collect();

    // Sums of sizes of the arguments, by their number, each with the first that may be added to it.
    let (mut sums, mut longest) = (Vec::new(), vec![(Form::default(), 0)]);
    for _ in 0..=3 {
        if (sums.len() + longest.len()) * given.len().max(1) > MOST_GUESSES {
            break;
        }
        sums.extend(longest.iter().map(|it| it.0.clone()));
        let longer =
            |(sum, first): (Form, usize)| (first..inputs).map(move |a| (&sum + &x(a), a + 1));
        longest = longest.into_iter().flat_map(longer).collect();
    }
    sums.push(takes.clone().map(x).sum());

    let upper = sums.iter().flat_map(|sum| given.iter().map(move |it| it - sum));
    let lower = takes.flat_map(|a| given.iter().map(move |it| &x(a) - it));
    let balance = gives
        .clone()
        .flat_map(|a| gives.clone().filter(move |&b| a != b).map(move |b| &x(a) - &x(b)));
    upper.chain(lower.take(MOST_GUESSES / 2)).chain(balance.take(MOST_GUESSES / 2)).collect()
}
