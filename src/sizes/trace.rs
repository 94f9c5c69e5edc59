//! Every way through the bodies of a group, with what is known of sizes on it.

use std::rc::Rc;

use super::form::Form;
use super::metric::{Metric, totals};
use super::operations::{arithmetic, comparison, joined, parts, split};
use super::path::{Path, variables};
use super::polynomial::Polynomial;
use super::{Helpers, Summary};
use crate::base::persistent::SmallMap;
use crate::calculus::{Constant, Var};
use crate::first_order::{Arm, Group, Kind, Local, Term};
use crate::syntax::Operator;

/// Once so many ways would go on through the same term, those of a part of it are merged.
const MOST_WAYS: usize = 36;

#[derive(Default)]
pub struct Trace {
    /// Each ends in a call of a member. What comes after that is not assumed, as it may never come.
    pub calls: Vec<Way>,
    pub exits: Vec<(Way, Value)>,
    /// Each ends in a `let` whose value has needed a call.
    pub waits: Vec<Wait>,
}

#[derive(Clone)]
pub struct Way {
    /// The position in the group of the function that it is in, and the sizes of its arguments.
    pub member: usize,
    pub inputs: Rc<[Form]>,
    pub path: Path,
    /// Of members, in order.
    pub calls: Vec<Rc<Call>>,
    /// The last call of a helper whose result has no bound.
    pub unbounded: Option<Term>,
    locals: SmallMap<Var, Value>,
    /// How many ways go on as this one does.
    crowd: usize,
}

pub struct Call {
    pub term: Term,
    pub member: usize,
    pub arguments: Vec<Form>,
    pub results: Vec<Form>,
}

#[derive(Clone)]
pub struct Value {
    pub sizes: Rc<[Form]>,
    truth: Option<bool>,
    /// The part of the body that has made it.
    pub term: Term,
}

pub struct Wait {
    pub way: Way,
    pub result: Var,
    /// The variables that the rest needs, each with its whole size.
    pub kept: Vec<(Value, Form)>,
}

type Outcomes<T = Value> = Vec<(T, Way)>;

struct Tracer<'t> {
    helpers: &'t dyn Helpers,
    group: &'t Group,
    /// What each member is taken to give.
    assumed: &'t [Summary],
    trace: Trace,
}

pub fn trace(helpers: &dyn Helpers, group: &Group, assumed: &[Summary]) -> Trace {
    let mut tracer = Tracer { helpers, group, assumed, trace: Trace::default() };
    for (member, &f) in group.members.iter().enumerate() {
        let (function, path) = (&helpers.functions()[f], Path::new(helpers.steps()));
        let (inputs, calls, locals) = Default::default();
        let way = Way { member, inputs, path, calls, unbounded: None, locals, crowd: 1 };
        let Some(body) = &function.body else { continue };
        let Some((sizes, way)) = tracer.unknown(&function.parameters, body, way) else { continue };
        let exits = tracer.term(body, Way { inputs: sizes.concat().into(), ..way });
        tracer.trace.exits.extend(exits.into_iter().map(|(value, way)| (way, value)));
    }
    tracer.trace
}

impl Value {
    fn new(sizes: impl Into<Rc<[Form]>>, term: &Term) -> Self {
        Self { sizes: sizes.into(), truth: None, term: term.clone() }
    }

    fn boolean(truth: bool, term: &Term) -> Self {
        Self { truth: Some(truth), ..Self::new([], term) }
    }
}

impl Way {
    /// The call that it ends in, if it is one of a trace's `calls`.
    pub fn call(&self) -> &Call {
        self.calls.last().expect("it ends in a call")
    }

    fn along<T>(&self, cases: Vec<(T, Path)>, value: impl Fn(T) -> Value) -> Outcomes {
        cases.into_iter().map(|(it, path)| (value(it), Self { path, ..self.clone() })).collect()
    }
}

impl Tracer<'_> {
    fn metrics(&self, t: &Term) -> Vec<Metric> {
        self.helpers.precision().metrics(&t.ty)
    }

    /// Binds variables of which nothing is known, and gives the sizes of each.
    fn unknown(&self, locals: &[Local], at: &Term, mut way: Way) -> Option<(Vec<Vec<Form>>, Way)> {
        let mut all = Vec::new();
        for x in locals {
            let (sizes, path) = way.path.with_unknown(&self.helpers.precision().metrics(&x.ty))?;
            way.path = path;
            way.locals.insert_mut(x.var, Value::new(&sizes[..], &x.at(at.span)));
            all.push(sizes);
        }
        Some((all, way))
    }

    fn term(&mut self, t: &Term, way: Way) -> Outcomes {
        // A way is copied at each branch, with all its constraints.
        self.helpers.steps().take(10 + way.path.region.size());
        match t.kind() {
            Kind::Var(x) => vec![(way.locals[x].clone(), way)],
            Kind::Literal(Constant::Numeral(n)) => {
                vec![(Value::new([Form::number((*n).into())], t), way)]
            }
            Kind::Literal(Constant::Word(bits)) => {
                vec![(Value::new([Form::number(bits.len() as i128)], t), way)]
            }
            Kind::Literal(Constant::Def(_)) => unreachable!("a name is no literal"),
            Kind::Let(x, [bound, body]) => self.bound(x, [bound, body], way),
            Kind::If([test, yes, no]) => {
                let mut all = Vec::new();
                for (Value { truth, .. }, way) in self.operand(test, way) {
                    for (branch, _) in
                        [(yes, true), (no, false)].into_iter().filter(|it| truth != Some(!it.1))
                    {
                        all.extend(self.term(branch, way.clone()));
                    }
                }
                all
            }
            Kind::Case(subject, arms) => {
                let arm = |it| self.arm(subject, it, way.clone());
                arms.iter().enumerate().filter_map(arm).flatten().collect()
            }
            Kind::Construct(..) | Kind::Operate(..) | Kind::Call(..) => {
                let operands = self.operands(t, way).into_iter();
                operands.flat_map(|(operands, way)| self.applied(t, &operands, way)).collect()
            }
        }
    }

    fn bound(&mut self, x: &Local, [bound, body]: [&Term; 2], way: Way) -> Outcomes {
        let (kept, mut all) = (self.group.is_called_in(bound).then(|| body.free()), Vec::new());
        for (value, mut way) in self.operand(bound, way) {
            way.locals.insert_mut(x.var, value);
            if let Some(kept) = &kept {
                let whole = |it: &Local| {
                    let (value, metrics) =
                        (&way.locals[&it.var], self.helpers.precision().metrics(&it.ty));
                    (value.clone(), totals(&metrics, &value.sizes).cloned().sum())
                };
                let kept = kept.iter().map(whole).collect();
                self.trace.waits.push(Wait { way: way.clone(), result: x.var, kept });
            }
            all.extend(self.term(body, way));
        }
        all
    }

    fn arm(
        &mut self,
        subject: &Local,
        (position, arm): (usize, &Arm),
        way: Way,
    ) -> Option<Outcomes> {
        let (fields, mut way) = self.unknown(&arm.fields, &arm.body, way)?;
        let (fields, metrics) = (
            Vec::from_iter(fields.iter().map(Vec::as_slice)),
            self.helpers.precision().metrics(&subject.ty),
        );
        let parts = parts(&subject.ty, &metrics, position, &fields);
        way.path = split(&metrics, &way.locals[&subject.var].sizes, parts, way.path)?;
        Some(self.term(&arm.body, way))
    }

    fn operands(&mut self, t: &Term, way: Way) -> Outcomes<Vec<Value>> {
        t.children().fold(vec![(Vec::new(), way)], |all, part| {
            let extended = |(values, way): (Vec<Value>, Way)| {
                let longer = move |(value, way)| ([&values[..], &[value]].concat(), way);
                self.operand(part, way).into_iter().map(longer)
            };
            all.into_iter().flat_map(extended).collect()
        })
    }

    /// A term after which more is done. If it has too many ways, those that give one answer are merged.
    fn operand(&mut self, t: &Term, way: Way) -> Outcomes {
        let (mut outcomes, mut all) = (self.term(t, way.clone()), Vec::new());
        for truth in [None, Some(true), Some(false)] {
            let alike: Outcomes = outcomes.extract_if(.., |it| it.0.truth == truth).collect();
            let crowd = way.crowd.saturating_mul(alike.len());
            if alike.len() > 1 && crowd > MOST_WAYS && !self.group.is_called_in(t) {
                all.extend(self.merged(t, &alike, way.clone()));
            } else {
                all.extend(alike.into_iter().map(|(value, it)| (value, Way { crowd, ..it })));
            }
        }
        all
    }

    /// One way for several, on which only bounds in the variables of the term are known.
    fn merged(&self, t: &Term, outcomes: &Outcomes, mut way: Way) -> Option<(Value, Way)> {
        let given: Vec<_> =
            t.free().iter().flat_map(|it| way.locals[&it.var].sizes.to_vec()).collect();
        let known: Vec<_> =
            outcomes.iter().map(|it| it.1.path.closure(variables(&given))).collect();
        let (sizes, mut path) = way.path.with_unknown(&self.metrics(t))?;
        for (k, size) in sizes.iter().enumerate() {
            let mut bounds = outcomes
                .iter()
                .zip(&known)
                .map(|((it, way), known)| way.path.bound(&it.sizes[k], known));
            if let Some(bound) =
                bounds.try_fold(Polynomial::default(), |all, it| Some(all.max(it?)))
            {
                path = path.limiting(size, &bound, &given)?;
            }
        }
        way.path = path;
        way.unbounded = outcomes.iter().find_map(|it| it.1.unbounded.clone());
        Some((Value { truth: outcomes[0].0.truth, ..Value::new(sizes, t) }, way))
    }

    fn applied(&mut self, t: &Term, operands: &[Value], way: Way) -> Outcomes {
        let (sizes, path) =
            (Vec::from_iter(operands.iter().map(|it| &*it.sizes)), way.path.clone());
        let built = |parts| {
            way.along(joined(&self.metrics(t), parts, path.clone()), |it| Value::new(it, t))
        };
        match t.kind() {
            Kind::Construct(position, _) if t.ty.is_boolean() => {
                vec![(Value::boolean(*position == 0, t), way)]
            }
            Kind::Construct(position, _) => {
                built(parts(&t.ty, &self.metrics(t), *position, &sizes))
            }
            Kind::Operate(Operator::Concat, _) => built(
                sizes[0].iter().zip(sizes[1]).map(|(a, b)| vec![a.clone(), b.clone()]).collect(),
            ),
            Kind::Operate(operator, [left, _]) if t.ty.is_boolean() => way
                .along(comparison(*operator, &left.ty, [sizes[0], sizes[1]], &path), |it| {
                    Value::boolean(it, t)
                }),
            Kind::Operate(operator, _) => way
                .along(arithmetic(*operator, [&sizes[0][0], &sizes[1][0]], path), |it| {
                    Value::new([it], t)
                }),
            Kind::Call(f, _) => {
                match self.helpers.to_unfold(*f).filter(|_| self.group.position(*f).is_none()) {
                    Some(body) => self.unfolded(t, (*f, body), operands, way),
                    None => self.called(t, *f, sizes.concat(), way).unwrap_or_default(),
                }
            }
            _ => unreachable!("it has no operands"),
        }
    }

    fn unfolded(
        &mut self,
        t: &Term,
        (f, body): (usize, &Term),
        arguments: &[Value],
        mut way: Way,
    ) -> Outcomes {
        for (x, value) in self.helpers.functions()[f].parameters.iter().zip(arguments) {
            way.locals.insert_mut(x.var, value.clone());
        }
        let from_here = |(value, way)| (Value { term: t.clone(), ..value }, way);
        self.term(body, way).into_iter().map(from_here).collect()
    }

    fn called(
        &mut self,
        t: &Term,
        f: usize,
        arguments: Vec<Form>,
        mut way: Way,
    ) -> Option<Outcomes> {
        let (results, path) = way.path.with_unknown(&self.metrics(t))?;
        way.path = path;
        let summary = match self.group.position(f) {
            Some(member) => {
                let (arguments, results) = (arguments.clone(), results.clone());
                way.calls.push(Rc::new(Call { term: t.clone(), member, arguments, results }));
                self.trace.calls.push(way.clone());
                &self.assumed[member]
            }
            None => &self.helpers.summary(f),
        };
        if summary.lacks_a_bound {
            way.unbounded = Some(t.clone());
        }
        let paths = summary.applied(&arguments, &results, &way.path).into_iter().map(|it| ((), it));
        Some(way.along(paths.collect(), |()| Value::new(&results[..], t)))
    }
}
