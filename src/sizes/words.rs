//! Bounds as text, in the names of the parameters.
//!
//! A numeral is its own size. `|l|` is the number of nodes of a list, a word or a tree, `sum l` the
//! total of the numerals in it, `max l` the largest, and `sum |l|` the nodes of its elements.

use super::Bounds;
use super::form::Form;
use super::metric::{Counts, Metric};
use super::polynomial::Polynomial;
use crate::first_order::{Function, Kind, Local};
use crate::program::{Claims, Family};

impl Bounds {
    pub fn claims(&self, functions: &[Function]) -> Claims {
        let members: Vec<_> = self.group.members.iter().map(|&it| &functions[it]).collect();
        let names: Vec<_> = members.iter().zip(&self.metrics).map(|(f, it)| names(f, it)).collect();
        // It is shown for the first member in which it has a size.
        let measure = |forms: &Vec<Form>| {
            let member = forms.iter().position(|it| it.as_number().is_none())?;
            let place =
                if member > 0 { format!(" in {}", members[member].name) } else { String::new() };
            Some(format!("{}{place}", linear(&forms[member], &names[member])))
        };
        let shown = |it| polynomial(it, &names[0]);
        let (function, parameters) =
            (members[0].name, Vec::from_iter(members[0].parameters.iter().map(|it| it.var.name())));
        let subject = match members[0].is_loop {
            true => format!("the loop over `{}`", parameters[0]),
            false => format!("`{}`", members[0].call(|it| parameters[it].to_string())),
        };
        Claims {
            function,
            parameters,
            subject,
            measures: self.measures.iter().filter_map(measure).collect(),
            depth: shown(&self.depth),
            size: shown(&self.size),
            calls: self.calls.as_ref().map(shown),
        }
    }
}

/// Sizes that would have one name are numbered.
fn names(function: &Function, metrics: &[Metric]) -> Vec<String> {
    let name = |metric: &Metric| {
        let x = holder(function, &function.parameters[metric.owner], metric).var.name();
        match (metric.counts, metric.is_of_elements) {
            (Counts::Numerals, false) => x.to_string(),
            (Counts::Numerals, true) => format!("sum {x}"),
            (Counts::Nodes(_), false) => format!("|{x}|"),
            (Counts::Nodes(_), true) => format!("sum |{x}|"),
            (Counts::Largest, _) => format!("max {x}"),
        }
    };
    let names: Vec<_> = metrics.iter().map(name).collect();
    let numbered = |(k, name): (usize, &String)| match names.iter().filter(|&it| it == name).count()
    {
        1 => name.clone(),
        _ => format!("{name}.{}", names[..=k].iter().filter(|&it| it == name).count()),
    };
    names.iter().enumerate().map(numbered).collect()
}

/// The half of a pair that a size is about, if the body names that at once. Otherwise the parameter.
fn holder<'a>(function: &'a Function, parameter: &'a Local, metric: &Metric) -> &'a Local {
    let half = function.body.iter().flat_map(|it| it.nodes()).find_map(|node| match node.kind() {
        Kind::Case(subject, arms)
            if subject.var == parameter.var && *subject.ty.family() == Family::Tuple =>
        {
            arms[0].fields.get(metric.source?.1)
        }
        _ => None,
    });
    half.unwrap_or(parameter)
}

/// Without its constant, unless that is all that it counts down from.
fn linear(form: &Form, names: &[String]) -> String {
    let divisor =
        if form.terms().iter().any(|it| it.1 > 0) { form.without_constant() } else { form.clone() }
            .common_divisor(0);
    let parts = |sign: i128| {
        let terms = form.terms().iter().filter(move |it| it.1.signum() == sign);
        terms.map(|&(x, k)| product(k.abs() / divisor, &[x], names))
    };
    let added = parts(1).reduce(|sum, it| format!("{sum} + {it}"));
    parts(-1).fold(added.unwrap_or((form.constant() / divisor).to_string()), |sum, it| {
        format!("{sum} - {it}")
    })
}

/// The highest degree comes first.
fn polynomial(polynomial: &Polynomial, names: &[String]) -> String {
    let mut monomials: Vec<_> = polynomial.monomials().collect();
    monomials.sort_by_key(|it| std::cmp::Reverse(it.0.len()));
    let monomials = monomials.into_iter().map(|(variables, k)| product(k, variables, names));
    monomials.reduce(|sum, it| format!("{sum} + {it}")).unwrap_or("0".to_owned())
}

fn product(coefficient: impl ToString, variables: &[usize], names: &[String]) -> String {
    let power = |run: &[usize]| match (&names[run[0]], run.len()) {
        (name, 1) => name.clone(),
        (name, n) if name.contains(' ') => format!("({name})^{n}"),
        (name, n) => format!("{name}^{n}"),
    };
    let coefficient = Some(coefficient.to_string()).filter(|it| it != "1" || variables.is_empty());
    let factors = coefficient.into_iter().chain(variables.chunk_by(|a, b| a == b).map(power));
    factors.collect::<Vec<_>>().join(" × ")
}
