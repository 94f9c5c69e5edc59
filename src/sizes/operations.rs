//! What constructors, arithmetic and comparisons do to sizes. Each gives one path for each of its cases.

use super::form::Form;
use super::metric::{Counts, Metric};
use super::path::Path;
use crate::first_order::Data;
use crate::program::Family;
use crate::syntax::Operator;

/// `a ≤ b`, as a form that is at least 0.
fn at_most(a: &Form, b: &Form) -> Form {
    b - a
}

fn less(a: &Form, b: &Form) -> Form {
    (b - a) + -1
}

fn equal(a: &Form, b: &Form) -> [Form; 2] {
    [at_most(a, b), at_most(b, a)]
}

/// Those that are possible, of some outcomes with their conditions.
fn cases<T>(path: &Path, all: Vec<(T, Vec<Form>)>) -> Vec<(T, Path)> {
    all.into_iter().filter_map(|(it, forms)| Some((it, path.clone().assuming(forms)?))).collect()
}

pub fn arithmetic(operator: Operator, [a, b]: [&Form; 2], mut path: Path) -> Vec<(Form, Path)> {
    let [zero, one] = [0, 1].map(Form::number);
    let is_zero = |it| (zero.clone(), vec![at_most(it, &zero)]);
    let all = match (operator, a.as_number(), b.as_number()) {
        (Operator::Plus, ..) => vec![(a + b, vec![])],
        (Operator::Minus, ..) => {
            vec![(a - b, vec![at_most(b, a)]), (zero.clone(), vec![less(a, b)])]
        }
        (Operator::Times, Some(k), _) => vec![(b * k, vec![])],
        (Operator::Times, _, Some(k)) => vec![(a * k, vec![])],
        (Operator::Times, ..) => {
            let r = path.product(vec![a.clone(), b.clone()]);
            let least = at_most(&((a + b) + -1), &r);
            vec![is_zero(a), is_zero(b), (r, vec![less(&zero, a), less(&zero, b), least])]
        }
        (Operator::Quotient, _, Some(k @ 1..)) => {
            let r = path.fresh();
            vec![(r.clone(), vec![at_most(&(&r * k), a), less(a, &(&r * k + k))])]
        }
        (Operator::Quotient, ..) => {
            let r = path.fresh();
            let halved = vec![less(&one, b), at_most(&(&r * 2), a)];
            vec![is_zero(b), (a.clone(), equal(b, &one).into()), (r, halved)]
        }
        (Operator::Remainder, ..) => {
            let r = path.fresh();
            let reduced = vec![less(&r, b), at_most(&(&r + b), a)];
            vec![is_zero(b), (a.clone(), vec![less(a, b)]), (r, reduced)]
        }
        _ => unreachable!("it gives no numeral"),
    };
    cases(&path, all)
}

/// Of two values of one type, with these sizes.
pub fn comparison(
    operator: Operator,
    ty: &Data,
    [a, b]: [&[Form]; 2],
    path: &Path,
) -> Vec<(bool, Path)> {
    let same = || a.iter().zip(b).flat_map(|(a, b)| equal(a, b)).collect();
    let is_equality = operator == Operator::Equal;
    let is_empty = |it: &[Form]| it[0].as_number() == Some(0);
    let order = |a: &[Form], b: &[Form], holds: bool| {
        vec![(holds, vec![less(&a[0], &b[0])]), (!holds, vec![at_most(&b[0], &a[0])])]
    };
    let all = match (operator, ty.family()) {
        (Operator::Less | Operator::AtLeast, _) => order(a, b, operator == Operator::Less),
        (Operator::Greater | Operator::AtMost, _) => order(b, a, operator == Operator::Greater),
        // Only here do values that differ have different first sizes.
        (_, family)
            if *family == Family::Numeral
                || matches!(family, Family::List | Family::Word)
                    && (is_empty(a) || is_empty(b)) =>
        {
            let [below, above] =
                [less(&a[0], &b[0]), less(&b[0], &a[0])].map(|it| (!is_equality, vec![it]));
            vec![(is_equality, same()), below, above]
        }
        _ => vec![(is_equality, same()), (!is_equality, vec![])],
    };
    cases(path, all)
}

/// For each size of a value with the constructor at this position, what it is the total or the
/// largest of.
pub fn parts(ty: &Data, metrics: &[Metric], position: usize, fields: &[&[Form]]) -> Vec<Vec<Form>> {
    let children = || fields.iter().zip(&ty.constructors()[position]).filter(|it| it.1.is_none());
    let parts = |(k, metric): (usize, &Metric)| {
        let own = match metric.source {
            None => children().next().map(|_| Form::number(1)),
            Some((constructor, field, size)) => {
                (constructor == position).then(|| fields[field][size].clone())
            }
        };
        own.into_iter().chain(children().map(|it| it.0[k].clone())).collect()
    };
    metrics.iter().enumerate().map(parts).collect()
}

/// Each of some forms, with the conditions for it to be the largest.
pub fn largest(forms: &[Form]) -> Vec<(Form, Vec<Form>)> {
    forms
        .iter()
        .map(|it| (it.clone(), forms.iter().map(|other| at_most(other, it)).collect()))
        .collect()
}

/// The sizes that have these parts.
pub fn joined(metrics: &[Metric], parts: Vec<Vec<Form>>, path: Path) -> Vec<(Vec<Form>, Path)> {
    let mut all = vec![(Vec::new(), path)];
    for (metric, mut parts) in metrics.iter().zip(parts) {
        parts.retain(|it| it.as_number() != Some(0));
        let options = match metric.counts {
            Counts::Largest if parts.len() > 1 => largest(&parts),
            _ => vec![(parts.into_iter().sum(), Vec::new())],
        };
        all = extended(all, &options);
    }
    all
}

/// Each list of sizes with one more, for each of these options that is possible on its path.
pub fn extended(
    all: Vec<(Vec<Form>, Path)>,
    options: &[(Form, Vec<Form>)],
) -> Vec<(Vec<Form>, Path)> {
    let extended = |(sizes, path): (Vec<Form>, Path)| {
        let longer = move |(size, path)| ([&sizes[..], &[size]].concat(), path);
        cases(&path, options.to_vec()).into_iter().map(longer)
    };
    all.into_iter().flat_map(extended).collect()
}

/// Where a value with these sizes has those parts.
pub fn split(
    metrics: &[Metric],
    sizes: &[Form],
    parts: Vec<Vec<Form>>,
    path: Path,
) -> Option<Path> {
    let forms =
        metrics.iter().zip(sizes).zip(parts).flat_map(|((metric, size), parts)| {
            match metric.counts {
                Counts::Largest => parts.iter().map(|it| at_most(it, size)).collect(),
                _ => Vec::from(equal(size, &parts.into_iter().sum())),
            }
        });
    path.assuming(forms)
}
