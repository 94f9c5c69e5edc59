//! The body of a system, for an argument of which the outer constructors are known.
//!
//! It is copied with new variables and without its annotations. What the known constructors decide
//! is decided. Where more must be known of a part, that part is tested, and the term is copied for
//! each outcome.

use std::rc::Rc;

use super::access;
use super::knowledge::numeral;
use super::parts::{Answer, Part, Shape, Step, Value, ZERO};
use super::{Folder, Specialiser, Way};
use crate::calculus::Var;
use crate::encode::Primitive;
use crate::program::{Branch, Family, Kind, Pattern, PatternKind, Place, Program};
use crate::syntax::Operator;

/// `n - k` is written as k times `pred`, up to this literal.
const MOST_PREDS: u32 = 16;

impl Specialiser<'_, '_, '_> {
    /// The body for this value of the folded parameter, and these variables for those that are passed.
    pub fn body(&mut self, folded: Option<Rc<Part>>, passed: &[Var]) -> Program {
        let (Folder { system, types, .. }, outside) = (&*self.folder, self.knowledge.clone());
        let (system, at) = (*system, self.place());
        let mut values: Vec<_> =
            system.parameters.iter().map(|&x| Value::Term(at.var(x))).collect();
        self.knowledge.roots = Vec::from_iter(folded.clone());
        if let (Some(position), Some(part)) = (self.plan.folded, folded) {
            values[position] = Value::Part(part);
        }
        for (&position, &x) in self.plan.passed.iter().zip(passed) {
            values[position] = match types[position]
                .as_ref()
                .filter(|_| self.plan.projected.contains(&position))
            {
                Some(data) => {
                    let part = Part::new(data.clone(), None, at.var(x));
                    self.knowledge.roots.push(part.clone());
                    Value::Part(part)
                }
                None => Value::Term(at.var(x)),
            };
        }
        self.knowledge.values = system.parameters.iter().copied().zip(values).collect();
        let body = self.term(&system.body);
        self.knowledge = outside;
        body
    }

    pub fn term(&mut self, t: &Program) -> Program {
        let t = t.bare();
        if let Some(arguments) = self.folder.system.call(t) {
            return self.call(t, &arguments);
        }
        // A constant is better as it is than as the part that it happens to equal.
        if let Some(part) =
            self.knowledge.part(t).filter(|_| t.nodes().any(|it| it.as_var().is_some()))
        {
            return self.value(&Value::Part(part), t.place());
        }
        let test = if let Kind::If([test, ..]) = t.kind() { test } else { t };
        match (t.kind(), self.knowledge.answer(test)) {
            (_, Answer::Stuck(part, constructor)) => self.split(&part, constructor, t),
            (Kind::If([_, taken, _]), Answer::Yes) | (Kind::If([_, _, taken]), Answer::No) => {
                self.term(taken)
            }
            (_, Answer::Yes) => t.with(Kind::Bool(true)),
            (_, Answer::No) => t.with(Kind::Bool(false)),
            (_, Answer::Unknown) => self.undecided(t),
        }
    }

    fn undecided(&mut self, t: &Program) -> Program {
        match t.kind() {
            Kind::Var(x) => match self.knowledge.values.get(x).cloned() {
                Some(value) => self.value(&value, t.place()),
                None => t.with(Kind::Var(*x)),
            },
            Kind::Lam(pattern, _, body) => {
                t.with(Kind::Lam(self.binder(pattern).into(), None, self.term(body)))
            }
            Kind::Let(pattern, [bound, body]) => {
                if let (Some(x), Some(part)) = (pattern.as_var(), self.knowledge.part(bound)) {
                    self.knowledge.values.insert(x, Value::Part(part));
                    return self.term(body);
                }
                let (bound, pattern) = (self.term(bound), self.binder(pattern));
                t.with(Kind::Let(pattern.into(), [bound, self.term(body)]))
            }
            Kind::Match(it) if it.is_loop() => {
                let scrutinee = self.term(&it.scrutinee);
                let branch = |it: &Branch| Branch {
                    pattern: self.binder(&it.pattern),
                    body: self.term(&it.body),
                };
                t.place().matching(it.kind, scrutinee, it.branches.iter().map(branch).collect())
            }
            Kind::Match(it) => self.case(t, it),
            // Subtraction is a loop, and so costs a § that a counter cannot pay in each round.
            Kind::Infix(Operator::Minus, symbol, [n, k])
                if let Some(k @ ..=MOST_PREDS) = numeral(k)
                    && let Some(pred) = Primitive::PRED.def(self.knowledge.scope) =>
            {
                let pred = Place::implied(*symbol).node(Kind::Def(pred));
                (0..k).fold(self.term(n), |n, _| t.place().apply(pred.copied(), [n]))
            }
            Kind::Infix(operator @ (Operator::And | Operator::Or), _, sides) => {
                let has_no_say = |it| {
                    matches!(
                        (operator, self.knowledge.answer(it)),
                        (Operator::And, Answer::Yes) | (Operator::Or, Answer::No)
                    )
                };
                match sides.iter().position(has_no_say) {
                    Some(side) => self.term(&sides[1 - side]),
                    None => t.map(|child| self.term(child)),
                }
            }
            _ => t.map(|child| self.term(child)),
        }
    }

    /// The pattern with new variables, for which its own stand from now on.
    pub fn binder(&mut self, pattern: &Pattern) -> Pattern {
        pattern.map(&mut |part| {
            part.annotation = None;
            if let PatternKind::Var { var, .. } = &mut part.kind {
                let old = std::mem::replace(var, Var::fresh(var.hint()));
                self.knowledge.values.insert(old, Value::Term(Place::implied(part.span).var(*var)));
            }
        })
    }

    /// A term for a value, to stand at a place.
    pub fn value(&mut self, value: &Value, at: Place) -> Program {
        match value {
            Value::Term(t) => t.copied().at(at),
            Value::Part(part) => match part.known() {
                Some((constructor, fields))
                    if fields.is_empty() || access::is_lacking(&part.term) && part.is_whole() =>
                {
                    let fields = fields.iter().map(|it| self.value(it, at)).collect();
                    let built =
                        access::built(at, &part.data, constructor, fields, self.folder.lemmas);
                    built.unwrap_or_else(|| access::lacking(at))
                }
                _ => self.kept(part).copied().at(at),
            },
        }
    }

    /// The term of a part that is needed as a value.
    pub fn kept(&mut self, part: &Part) -> Program {
        self.needs.keeps_a_part |= part.path.is_some();
        part.term.clone()
    }

    /// `if part has the constructor then t else t`, where each t knows the outcome.
    pub fn split(&mut self, part: &Part, constructor: usize, t: &Program) -> Program {
        let constructor = if part.data.family == Family::Numeral { ZERO } else { constructor };
        let Shape::OneOf(possible) = part.shape.borrow().clone() else {
            unreachable!("only an open part is stuck")
        };
        self.needs.depth = self.needs.depth.max(part.path.as_ref().map_or(0, |it| it.len() + 1));
        let (wanted, others) = possible.iter().partition::<Vec<_>, _>(|&&it| it == constructor);
        let mut outcome = |possible: Vec<usize>| {
            *part.shape.borrow_mut() = match possible[..] {
                [only] => Shape::Known(only, self.fields(part, only)),
                _ => Shape::OneOf(possible),
            };
            self.term(t)
        };
        let (then, otherwise) = (outcome(wanted), (!others.is_empty()).then(|| outcome(others)));
        *part.shape.borrow_mut() = Shape::OneOf(possible);
        let Some(otherwise) = otherwise else { return then };
        let test = access::test(&part.term, &part.data, constructor, self.folder.lemmas);
        Place::implied(t.span()).node(Kind::If([test, then, otherwise]))
    }

    /// Of a part that has this constructor, each got from the part's own term.
    pub fn fields(&mut self, part: &Part, constructor: usize) -> Vec<Value> {
        let field = |(field, is_recursive)| {
            let (step, whole) = (
                Step { constructor, field },
                Some(&part.term).filter(|it| !access::is_lacking(it)),
            );
            let term = whole.and_then(|it| access::field(it, &part.data, step, self.folder.lemmas));
            let term = term.unwrap_or_else(|| access::lacking(part.term.place()));
            if is_recursive { Value::Part(part.field(step, term)) } else { Value::Term(term) }
        };
        part.data.family.fields(constructor).into_iter().enumerate().map(field).collect()
    }

    fn call(&mut self, t: &Program, arguments: &[&Program]) -> Program {
        let (plan, parameters) = (self.plan, &self.folder.system.parameters);
        let part = plan.folded.and_then(|it| self.knowledge.part(arguments[it]));
        let mut passed = Vec::new();
        for (position, &argument) in
            arguments.iter().enumerate().filter(|it| Some(it.0) != plan.folded)
        {
            let argument = self.term(argument);
            if argument.as_var() != Some(parameters[position]) {
                self.needs.changed.insert(position);
            }
            passed.extend(plan.passed.contains(&position).then_some(argument));
        }
        match &part {
            Some(part) if let Some(path @ [_, ..]) = part.path.as_deref() => {
                self.needs.depth = self.needs.depth.max(path.len());
                self.needs.descents.extend((1..path.len()).map(|start| path[start..].to_vec()));
                match plan.way {
                    Way::Window(window) => {
                        self.call_in_window(window, (part, path.len()), passed, t.place())
                    }
                    _ => self.call_on_walk(part, path, passed, t.place()),
                }
            }
            _ => {
                self.needs.has_a_stray = true;
                access::lacking(t.place())
            }
        }
    }
}
