//! From programs to first-order terms. Data becomes a term, and a function is carried along as a
//! closure until it is applied.

use std::rc::Rc;

use super::data::Data;
use super::term::{Arm, Function, Kind, Local, Term};
use super::value::{Frame, Shape, Source, Value};
use crate::base::{Name, Span};
use crate::calculus::{PartialType, TypeKind, Var};
use crate::program::{self, Def, Family, Pattern, Program, Scope};
use crate::syntax::Operator;

const MOST_NODES: usize = 20_000;

/// Why a program has no first-order form.
pub enum Unfit {
    /// This term has that type, which is neither plain data nor a function that can be known.
    Type(Span, PartialType),
    /// This definition is given functions or has no type, and ML cannot read its program.
    Unreadable(Span, Name),
    /// Each call of this function is given a larger function than the one before.
    Growing(Span, Name),
    TooLarge,
}

pub type Fit<T> = Result<T, Unfit>;

pub struct Specialiser<'a> {
    pub scope: &'a Scope,
    pub functions: Vec<Function>,
    /// For each function, the shapes of its closure and of its arguments.
    pub keys: Vec<Vec<Shape>>,
    pub sources: Vec<(Def, Option<Rc<Source<'a>>>)>,
    /// What will stand around the term that is being made.
    pending: Vec<Binding>,
    nodes: usize,
}

enum Binding {
    Let(Local, Term),
    Tuple(Local, Vec<Local>),
}

/// All the arguments that a term is given, and the data that it then is.
#[derive(Clone)]
pub struct Call<'a> {
    pub arguments: Vec<Value<'a>>,
    pub result: Data,
    pub span: Span,
}

impl<'a> Specialiser<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let (functions, keys, sources, pending) = Default::default();
        Self { scope, functions, keys, sources, pending, nodes: 0 }
    }

    pub fn data(&self, ty: &PartialType, span: Span) -> Fit<Data> {
        Data::of(ty, self.scope).ok_or_else(|| Unfit::Type(span, ty.clone()))
    }

    /// A term that keeps to itself what is bound while it is made, as a branch must.
    pub fn block(&mut self, make: impl FnOnce(&mut Self) -> Fit<Term>) -> Fit<Term> {
        let outer = std::mem::take(&mut self.pending);
        let made = make(self);
        let bindings = std::mem::replace(&mut self.pending, outer);
        Ok(bindings.into_iter().rfold(made?, |body, binding| match binding {
            Binding::Let(x, bound) => x.bound(bound, body),
            Binding::Tuple(x, fields) => x.opened(vec![Arm { fields, body }]),
        }))
    }

    pub fn local(&mut self, name: Name, t: Term) -> Local {
        t.as_local().unwrap_or_else(|| {
            let x = Local::new(name, t.ty.clone());
            self.pending.push(Binding::Let(x.clone(), t));
            x
        })
    }

    /// A term for the same value that costs nothing to repeat.
    pub fn named(&mut self, name: Name, t: Term) -> Term {
        match t.kind() {
            Kind::Literal(_) => t,
            Kind::Construct(_, parts) if parts.is_empty() || *t.ty.family() == Family::Tuple => {
                t.map(|part| self.named(name, part.clone()))
            }
            _ => self.local(name, t.clone()).at(t.span),
        }
    }

    pub fn halves(&mut self, pair: Term, names: [Name; 2]) -> Vec<Term> {
        if let Kind::Construct(_, halves) = pair.kind() {
            return halves.clone();
        }
        let (span, subject) = (pair.span, self.local(Name::new("p"), pair));
        let fields: Vec<_> =
            subject.ty.fields(0).zip(names).map(|(ty, it)| Local::new(it, ty)).collect();
        let halves = fields.iter().map(|it| it.at(span)).collect();
        self.pending.push(Binding::Tuple(subject, fields));
        halves
    }

    /// For a pattern that every value matches.
    fn bind(&mut self, pattern: &Pattern, value: Value<'a>, frame: &mut Frame<'a>) {
        match (value, pattern.fields(), pattern.as_var()) {
            (Value::Data(pair), [first, second], _) => {
                let halves = self.halves(pair, [name_of(first), name_of(second)]);
                for (field, half) in [first, second].into_iter().zip(halves) {
                    self.bind(field, Value::Data(half), frame);
                }
            }
            (Value::Data(t), _, Some(x)) => {
                _ = frame.locals.insert(x, Value::Data(self.named(x.name(), t)))
            }
            (function, _, Some(x)) => _ = frame.locals.insert(x, function),
            (.., None) => {}
        }
    }

    /// With arguments that several branches may use.
    pub fn shared(&mut self, call: Call<'a>) -> Call<'a> {
        let named = |it| match it {
            Value::Data(t) => Value::Data(self.named(Name::new("x"), t)),
            function => function,
        };
        Call { arguments: call.arguments.into_iter().map(named).collect(), ..call }
    }

    fn value(&mut self, t: &Program, frame: &Frame<'a>) -> Fit<Value<'a>> {
        if let Some(known) = t.bare().as_var().and_then(|x| frame.locals.get(&x)) {
            return Ok(known.clone());
        }
        match frame.ty(t).kind() {
            TypeKind::Arrow(..) => Ok(frame.closure(t, None)),
            _ => self.term(t, frame).map(Value::Data),
        }
    }

    pub fn term(&mut self, t: &Program, frame: &Frame<'a>) -> Fit<Term> {
        let result = self.data(&frame.ty(t), t.span())?;
        self.applied(t, frame, Call { arguments: Vec::new(), result, span: t.span() })
    }

    pub fn applied(&mut self, t: &Program, frame: &Frame<'a>, mut call: Call<'a>) -> Fit<Term> {
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            return Err(Unfit::TooLarge);
        }
        let node = |kind| Ok(Term::new(call.result.clone(), t.span(), kind));
        match t.kind() {
            program::Kind::Var(x) => self.variable(*x, frame, call),
            program::Kind::Def(def) => self.definition(def, &frame.ty(t), call),
            program::Kind::App([function, argument], _) => {
                call.arguments.insert(0, self.value(argument, frame)?);
                self.applied(function, frame, call)
            }
            program::Kind::Lam(pattern, _, body) => {
                let mut frame = frame.clone();
                self.bind(pattern, call.arguments.remove(0), &mut frame);
                self.applied(body, &frame, Call { span: body.span(), ..call })
            }
            program::Kind::Let(pattern, [bound, body]) => {
                let (value, mut frame) = (self.value(bound, frame)?, frame.clone());
                self.bind(pattern, value, &mut frame);
                self.applied(body, &frame, Call { span: body.span(), ..call })
            }
            program::Kind::If([test, yes, no]) => {
                let (call, test) = (self.shared(call), self.block(|this| this.term(test, frame))?);
                let [yes, no] = [yes, no].map(|it| self.branch(it, frame, &call));
                Ok(Term::conditional([test, yes?, no?]))
            }
            program::Kind::Match(it) if it.is_loop() => {
                let subject = self.term(&it.scrutinee, frame)?;
                self.apply(frame.closure(t, Some(subject)), call)
            }
            program::Kind::Match(it) if !it.branches[0].pattern.is_refutable() => {
                let (value, mut frame) = (self.value(&it.scrutinee, frame)?, frame.clone());
                self.bind(&it.branches[0].pattern, value, &mut frame);
                self.applied(&it.branches[0].body, &frame, call)
            }
            program::Kind::Match(it) => {
                let subject = self.term(&it.scrutinee, frame)?;
                self.matching(t, subject, frame, call)
            }
            program::Kind::Annotated(inner, _)
            | program::Kind::TypeLam(_, inner)
            | program::Kind::TypeApp(inner, _) => self.applied(inner, frame, call),
            program::Kind::Literal(it) => node(Kind::Literal(it.clone())),
            program::Kind::Bool(it) => Ok(Term::boolean(*it, t.span())),
            program::Kind::Pair(parts) => node(Kind::Construct(0, self.terms(parts, frame)?)),
            program::Kind::List(elements) => {
                let cons = |rest, it| node(Kind::Construct(0, vec![it, rest]));
                self.terms(elements, frame)?
                    .into_iter()
                    .try_rfold(node(Kind::Construct(1, Vec::new()))?, cons)
            }
            program::Kind::Infix(operator, _, [left, right]) if operator.is_conditional() => {
                let [left, right] = [left, right].map(|it| self.branch(it, frame, &call));
                let settled = Term::boolean(*operator == Operator::Or, t.span());
                Ok(Term::conditional(match operator {
                    Operator::Or => [left?, settled, right?],
                    _ => [left?, right?, settled],
                }))
            }
            program::Kind::Infix(Operator::Cons, _, parts) => {
                node(Kind::Construct(0, self.terms(parts, frame)?))
            }
            program::Kind::Infix(operator, _, [left, right]) => {
                node(Kind::Operate(*operator, [self.term(left, frame)?, self.term(right, frame)?]))
            }
            program::Kind::Hole(name) | program::Kind::StandIn(name) => {
                Err(Unfit::Unreadable(t.span(), *name))
            }
        }
    }

    pub fn branch(&mut self, t: &Program, frame: &Frame<'a>, call: &Call<'a>) -> Fit<Term> {
        self.block(|this| this.applied(t, frame, Call { span: t.span(), ..call.clone() }))
    }

    fn terms(&mut self, parts: &[Program], frame: &Frame<'a>) -> Fit<Vec<Term>> {
        parts.iter().map(|it| self.term(it, frame)).collect()
    }

    fn variable(&mut self, x: Var, frame: &Frame<'a>, call: Call<'a>) -> Fit<Term> {
        match (frame.locals.get(&x), frame.source.functions.iter().position(|it| it.name == x)) {
            (Some(value), _) => self.apply(value.clone(), call),
            (None, Some(position)) => self.member(frame, position, call, None),
            (None, None) => Err(Unfit::Unreadable(call.span, x.name())),
        }
    }

    pub fn apply(&mut self, function: Value<'a>, call: Call<'a>) -> Fit<Term> {
        match &function {
            Value::Data(t) => Ok(t.clone()),
            &Value::Constant { takes_the_first } => {
                Ok(Term::least(call.result, takes_the_first, call.span))
            }
            Value::Function(it) if it.subject.is_none() => {
                self.applied(&it.program, &it.frame, call)
            }
            Value::Function(it) => {
                let names = it.program.kind().children().next().and_then(|it| it.bare().as_var());
                let own = names.map_or(Name::new("x"), Var::name);
                self.instance((Name::new("loop"), it.program.span()), (&function, own), call, None)
            }
        }
    }
}

pub fn name_of(pattern: &Pattern) -> Name {
    let name = pattern.as_var().map(Var::name).filter(|it| it.as_str() != "_");
    name.unwrap_or_else(|| Name::new(if pattern.fields().is_empty() { "x" } else { "p" }))
}
