//! Inequalities between the sizes of what functions take and give, such as |a| + |b| ≤ |l| for a split.
//!
//! Each guess is a form, and what is sought is a constant that it stays below. At first the calls are
//! taken never to return. Each round assumes the constants so far and raises them to what the bodies
//! give, until they hold by induction. One that keeps rising is dropped.

use super::Helpers;
use super::form::Form;
use super::metric::{Counts, Metric, Precision};
use super::path::Path;
use super::region::{Region, Steps};
use super::summary::Summary;
use super::trace::{Trace, trace};
use crate::first_order::Group;

/// Of each kind, for one function. It decides how many sizes of the arguments a guess may add up.
const MOST_GUESSES: usize = 300;
const MOST_RISES: u32 = 2;

/// The guesses about one member, in the unknowns of a [`Summary`].
struct Guesses {
    member: usize,
    ceilings: Vec<Vec<usize>>,
    /// What makes them ceilings, as forms that are at least 0.
    headroom: Vec<Form>,
    cases: Vec<Case>,
}

struct Case {
    /// Forms that are at least 0 in this case.
    conditions: Vec<Form>,
    guesses: Vec<Guess>,
}

#[derive(Clone)]
struct Guess {
    form: Form,
    /// The constant, unless it was dropped. It is the least integer until the case is seen to return.
    most: Option<i128>,
    rises: u32,
}

/// For each member, given the metrics of its arguments and of its result, and the trace that assumes them.
pub fn facts(
    helpers: &dyn Helpers,
    group: &Group,
    [inputs, outputs]: [&[Vec<Metric>]; 2],
) -> (Vec<Summary>, Trace) {
    let of_member = |member: usize| {
        Guesses::new(member, &inputs[member], &outputs[member], helpers.precision())
    };
    let mut all: Vec<_> = (0..group.members.len()).map(of_member).collect();
    let assuming = |all: &[Guesses]| {
        let assumed: Vec<_> = all.iter().map(|it| it.summary(helpers.steps())).collect();
        let found = trace(helpers, group, &assumed);
        (assumed, found)
    };
    loop {
        let (found, mut has_risen) = (assuming(&all).1, false);
        let mut raise = |guess: &mut Guess, most: Option<i128>| {
            if most.is_none() || most > guess.most {
                guess.most = most.filter(|_| guess.rises <= MOST_RISES);
                (guess.rises, has_risen) = (guess.rises + 1, true);
            }
        };
        all.iter_mut().for_each(|it| it.revise(&found, |it| it.most.is_some(), &mut raise));
        if !has_risen {
            // Some that rose slowly have a limit after all, as a remainder does.
            let was_slow = |it: &Guess| it.rises > MOST_RISES + 1;
            all.iter_mut()
                .for_each(|it| it.revise(&found, was_slow, &mut |it, most| it.most = most));
            return assuming(&all);
        }
    }
}

impl Guesses {
    fn new(member: usize, inputs: &[Metric], outputs: &[Metric], precision: Precision) -> Self {
        let (first, mut forms) = (Form::unknown(inputs.len()), forms(inputs, outputs, precision));
        let (mut ceilings, mut headroom) = (Vec::new(), Vec::new());
        for is_alike in [Metric::is_a_numeral, Metric::is_a_length]
            .into_iter()
            .filter(|_| precision == Precision::Largest)
        {
            let below: Vec<_> = (0..inputs.len()).filter(|&it| is_alike(&inputs[it])).collect();
            if below.len() > 1 {
                let ceiling = Form::unknown(inputs.len() + outputs.len() + ceilings.len());
                forms.extend(
                    unknowns(outputs, inputs.len(), is_alike).iter().map(|it| it - &ceiling),
                );
                headroom.extend(below.iter().map(|&it| &ceiling - &Form::unknown(it)));
                ceilings.push(below);
            }
        }

        let guesses: Vec<_> =
            forms.into_iter().map(|form| Guess { form, most: Some(i128::MIN), rises: 0 }).collect();
        let conditions = match precision == Precision::Emptiness && !outputs.is_empty() {
            true => vec![vec![&first * -1], vec![first + -1]],
            false => vec![Vec::new()],
        };
        let cases = conditions
            .into_iter()
            .map(|conditions| Case { conditions, guesses: guesses.clone() })
            .collect();
        Self { member, ceilings, headroom, cases }
    }

    /// Gives each guess that `is_wanted` to `change`, with the most that its form is where the member returns.
    fn revise(
        &mut self,
        trace: &Trace,
        is_wanted: impl Fn(&Guess) -> bool,
        change: &mut impl FnMut(&mut Guess, Option<i128>),
    ) {
        for Case { conditions, guesses } in &mut self.cases {
            let in_this_case = |(mut path, sizes): (Path, Vec<Form>)| {
                let sizes = [sizes, self.ceilings.iter().map(|_| path.fresh()).collect()].concat();
                let known = conditions.iter().chain(&self.headroom).map(|it| it.at(&sizes));
                Some((path.assuming(known)?.region, sizes))
            };
            let exits = trace.exits.iter().filter(|it| it.0.member == self.member);
            let exits = exits
                .map(|(way, value)| (way.path.clone(), [&way.inputs[..], &value.sizes].concat()));
            let exits: Vec<_> = exits.filter_map(in_this_case).collect();
            for guess in guesses.iter_mut().filter(|it| is_wanted(it)) {
                let most = |most: i128, (region, sizes): &(Region, Vec<_>)| {
                    Some(most.max(region.most(&guess.form.at(sizes))?))
                };
                change(guess, exits.iter().try_fold(i128::MIN, most));
            }
        }
    }

    fn summary(&self, steps: &Steps) -> Summary {
        let cases = self.cases.iter().filter_map(|it| it.facts(&self.headroom, steps)).collect();
        Summary { cases, ceilings: self.ceilings.clone(), ..Summary::silent(false) }
    }
}

impl Case {
    /// Without those that earlier ones imply. `None` if it never returns.
    fn facts(&self, headroom: &[Form], steps: &Steps) -> Option<Vec<Form>> {
        let mut facts = self.conditions.clone();
        let mut region = facts
            .iter()
            .chain(headroom)
            .cloned()
            .try_fold(Region::everywhere(steps), Region::assuming)?;
        for (form, most) in self.guesses.iter().filter_map(|it| Some((&it.form, it.most?))) {
            let excess = form.clone() + most.checked_neg()?;
            if !region.bounds(&excess) {
                facts.push(&excess * -1);
                region = region.assuming(&excess * -1)?;
            }
        }
        Some(facts)
    }
}

/// Those for some of the metrics, if the first has this position.
fn unknowns(metrics: &[Metric], first: usize, is_wanted: impl Fn(&Metric) -> bool) -> Vec<Form> {
    (0..metrics.len())
        .filter(|&it| is_wanted(&metrics[it]))
        .map(|it| Form::unknown(first + it))
        .collect()
}

/// For a function with these sizes of its arguments and of its result. The simplest come first.
fn forms(inputs: &[Metric], outputs: &[Metric], precision: Precision) -> Vec<Form> {
    let sizes = |is_wanted: fn(&Metric) -> bool| {
        [unknowns(inputs, 0, is_wanted), unknowns(outputs, inputs.len(), is_wanted)]
    };
    let [takes, gives] = sizes(|it| it.counts != Counts::Largest);
    let pairs = gives.iter().enumerate().flat_map(|(k, a)| gives[k..].iter().map(move |b| a + b));
    let given: Vec<_> = gives.iter().cloned().chain(pairs).take(MOST_GUESSES / 3).collect();

    let mut forms = differences(&given, &sums(&takes, MOST_GUESSES / given.len().max(1)));
    forms.extend(differences(&given, &[takes.iter().cloned().sum()]));
    forms.extend(differences(&takes, &given));
    forms.extend(differences(&gives, &gives));
    match (precision, gives.first()) {
        (Precision::Largest, _) => {
            let [takes, gives] = sizes(Metric::is_a_numeral);
            forms.extend(differences(&gives, &sums(&takes, MOST_GUESSES / 10)));
        }
        // What is left when n are taken away, unless that is nothing.
        (Precision::Emptiness, Some(left)) => {
            forms.extend(differences(&Vec::from_iter(takes.iter().map(|n| left + n)), &takes))
        }
        _ => {}
    }
    forms
}

fn differences(left: &[Form], right: &[Form]) -> Vec<Form> {
    let all = right.iter().flat_map(|b| left.iter().filter(move |&a| a != b).map(move |a| a - b));
    all.take(MOST_GUESSES).collect()
}

/// Those of up to three of the forms, or of fewer if they would be more than `most`.
fn sums(forms: &[Form], most: usize) -> Vec<Form> {
    // Each with the first that may be added to it.
    let (mut sums, mut longest) = (Vec::new(), vec![(Form::default(), 0)]);
    for _ in 0..=3 {
        if sums.len() + longest.len() > most {
            break;
        }
        sums.extend(longest.iter().map(|it| it.0.clone()));
        let longer = |(sum, first): (Form, usize)| {
            (first..forms.len()).map(move |k| (&sum + &forms[k], k + 1))
        };
        longest = longest.into_iter().flat_map(longer).collect();
    }
    sums
}
