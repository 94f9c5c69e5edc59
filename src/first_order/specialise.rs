//! From programs to first-order functions.
//!
//! Data becomes a term. A function is carried along as a closure until it is applied, and a named
//! function is copied for the closures that it is given, whose data become its parameters.

use std::rc::Rc;

use super::data::Data;
use super::groups::Group;
use super::prelude;
use super::term::{Arm, Function, Kind, Local, Term};
use super::value::{Closure, Frame, Shape, Source, Value};
use crate::base::{Name, Span};
use crate::calculus::{PartialType, TypeKind, Var};
use crate::expr::Annotation;
use crate::ml::{self, Types};
use crate::program::{self, Alias, Def, Family, Pattern, Program, Scope};
use crate::syntax::Operator;

const MOST_NODES: usize = 20_000;
const MOST_FUNCTIONS: usize = 200;
/// Of closures within closures.
const MOST_HEIGHT: usize = 12;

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

/// The first of these functions at an ML type, and then all that it leads to. Any function that it
/// takes is one that gives the [least](Term::least) value.
pub fn specialise(
    functions: &[program::Function],
    ty: &PartialType,
    takes_the_first: bool,
    scope: &Scope,
) -> Fit<Vec<Function>> {
    let (name, span) = (functions[0].name, functions[0].span);
    let mut specialiser = Specialiser {
        scope,
        functions: Vec::new(),
        keys: Vec::new(),
        sources: Vec::new(),
        pending: Vec::new(),
        nodes: 0,
    };
    let signature = Annotation { partial: ty.clone(), span };
    let source = Source::of(functions.to_vec(), Some(signature), scope);
    let frame =
        source.and_then(|it| Frame::of(it, ty)).ok_or(Unfit::Unreadable(span, name.name()))?;
    let (domains, result) = ml::spine(ty);
    let argument = |ty: &PartialType| match ty.kind() {
        TypeKind::Arrow(..) => Ok(Value::Constant { takes_the_first }),
        _ => Ok(Value::Data(Local::new(Name::new("x"), specialiser.data(ty, span)?).at(span))),
    };
    let arguments = domains.into_iter().map(argument).collect::<Fit<_>>()?;
    let result = specialiser.data(result, span)?;
    specialiser.member(&frame, 0, Call { arguments, result, span }, None)?;

    let mut functions = specialiser.functions;
    for f in 0..functions.len() {
        if let Some(group) = Group::of(f, &functions) {
            functions[f].body = functions[f].body.as_ref().map(|it| group.with_named_results(it));
        }
    }
    Ok(functions)
}

pub struct Specialiser<'a> {
    pub scope: &'a Scope,
    functions: Vec<Function>,
    /// For each function, the shapes of its closure and of its arguments.
    keys: Vec<Vec<Shape>>,
    sources: Vec<(Def, Option<Rc<Source<'a>>>)>,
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

impl<'a> Source<'a> {
    fn of(
        functions: Vec<program::Function>,
        signature: Option<Annotation>,
        scope: &'a Scope,
    ) -> Option<Rc<Self>> {
        let signature =
            |it: &program::Function| signature.clone().filter(|_| it.name == functions[0].name);
        let types = Types::of_functions(&functions, signature, scope);
        types.is_sound().then(|| Rc::new(Self { functions, types }))
    }
}

impl<'a> Frame<'a> {
    /// For a use of the first function at this type.
    fn of(source: Rc<Source<'a>>, ty: &PartialType) -> Option<Self> {
        let name = source.functions[0].name;
        let general = Alias::of_scheme(name.name(), source.types.of_variable(name));
        let arguments = general.arguments(ty)?.into_iter().collect::<Option<_>>()?;
        Some(Self { source, instance: Rc::new((general, arguments)), locals: Default::default() })
    }
}

impl<'a> Specialiser<'a> {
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

    /// A call of the function at a position in the source of a frame.
    fn member(
        &mut self,
        frame: &Frame<'a>,
        position: usize,
        call: Call<'a>,
        def: Option<Def>,
    ) -> Fit<Term> {
        let function = &frame.source.functions[position];
        let closure =
            Frame { locals: Default::default(), ..frame.clone() }.closure(&function.program, None);
        self.instance(
            (function.name.name(), function.span),
            (&closure, function.name.name()),
            call,
            def,
        )
    }

    fn definition(&mut self, def: &Def, ty: &PartialType, call: Call<'a>) -> Fit<Term> {
        let data = |it: &Value| if let Value::Data(t) = it { Some(t.clone()) } else { None };
        let given: Option<Vec<_>> = call.arguments.iter().map(data).collect();
        let position =
            def.as_constructor().map(|it| it.1).or(prelude::constructor(def, self.scope));
        if let (Some(position), Some(fields)) = (position, &given) {
            return Ok(Term::new(
                call.result,
                call.span,
                Kind::Construct(position, fields.clone()),
            ));
        }
        let has_this_type = def.global().lemma().is_some()
            && def.fun().is_none_or(|it| !it.is_remade || ml::at_numerals(&it.ml_type) == *ty);
        let given = given.filter(|_| has_this_type);
        let (known, usable) = (self.functions.len(), given.is_some().then(|| def.clone()));
        let read = match self.source(def, call.span).and_then(|it| Frame::of(it, ty)) {
            Some(frame) => self.member(&frame, 0, call.clone(), usable.clone()),
            None => Err(Unfit::Unreadable(call.span, def.name())),
        };
        let (Err(_), Some(given)) = (&read, given) else { return read };
        // It can still be called, though nothing is known of it.
        self.functions.truncate(known);
        self.keys.truncate(known);
        let parameters = given.iter().map(|it| Local::new(Name::new("x"), it.ty.clone())).collect();
        let (name, Call { result, span, .. }) = (def.name(), call);
        self.functions.push(Function {
            name,
            span,
            parameters,
            result: result.clone(),
            body: None,
            def: usable,
            is_loop: false,
        });
        self.keys.push(Vec::new());
        Ok(Term::new(result, span, Kind::Call(known, given)))
    }

    /// What a definition computes, as a copy that stands at its first use.
    fn source(&mut self, def: &Def, span: Span) -> Option<Rc<Source<'a>>> {
        if let Some((_, known)) = self.sources.iter().find(|it| it.0 == *def) {
            return known.clone();
        }
        let described = prelude::described(def, self.scope);
        let plain = || Some(vec![program::Function::plain(def.name(), def.as_written()?.clone())]);
        let written = described.or_else(|| Some(def.fun()?.functions.clone())).or_else(plain);
        let moved = written.map(|it| it.iter().map(|it| it.inserted_at(span)).collect());
        let source = moved.and_then(|it| Source::of(it, None, self.scope));
        self.sources.push((def.clone(), source.clone()));
        source
    }

    /// A call of the copy of a function for these arguments, which is made if it is new. `own` names
    /// the subject of a loop.
    fn instance(
        &mut self,
        (name, span): (Name, Span),
        (function, own): (&Value<'a>, Name),
        call: Call<'a>,
        def: Option<Def>,
    ) -> Fit<Term> {
        let key: Vec<_> = [function].into_iter().chain(&call.arguments).map(Value::shape).collect();
        if key.iter().any(|it| it.height() > MOST_HEIGHT) {
            return Err(Unfit::Growing(call.span, name));
        }
        let mut passed = Vec::new();
        let Value::Function(closure) = function.abstracted(own, &mut passed) else {
            unreachable!("only a closure is copied")
        };
        let names = closure.program.parameters().0.into_iter().map(name_of);
        let names = names.chain(std::iter::repeat(Name::new("x")));
        let arguments =
            call.arguments.iter().zip(names).map(|(it, name)| it.abstracted(name, &mut passed));
        let inner = Call { arguments: arguments.collect(), span, result: call.result.clone() };
        let (parameters, given) = passed.into_iter().unzip();

        let position = self.keys.iter().position(|it| *it == key).unwrap_or(self.keys.len());
        if position == self.keys.len() && position >= MOST_FUNCTIONS {
            return Err(Unfit::TooLarge);
        } else if position == self.keys.len() {
            let (result, is_loop) = (call.result.clone(), closure.subject.is_some());
            self.keys.push(key);
            self.functions.push(Function {
                name,
                span,
                parameters,
                result,
                body: None,
                def,
                is_loop,
            });
            let Closure { program, frame, subject } = &*closure;
            self.functions[position].body = Some(self.block(|this| match subject {
                Some(subject) => this.matching(program, subject.clone(), frame, inner),
                None => this.applied(program, frame, inner),
            })?);
        }
        Ok(Term::new(call.result, call.span, Kind::Call(position, given)))
    }
}

fn name_of(pattern: &Pattern) -> Name {
    let name = pattern.as_var().map(Var::name).filter(|it| it.as_str() != "_");
    name.unwrap_or_else(|| Name::new(if pattern.fields().is_empty() { "x" } else { "p" }))
}
