//! The first-order functions. A named function or a loop is copied for the types and the closures that
//! it is given, whose data become its parameters.
//!
//! So a helper whose function argument makes a recursive call is in one group with its caller. A
//! function that takes functions and has no caller yet is tried with constant functions.

use std::rc::Rc;

use super::groups::Group;
use super::prelude;
use super::specialise::{Call, Fit, Specialiser, Unfit, name_of};
use super::term::{Function, Kind, Local, Term};
use super::value::{Closure, Frame, Source, Value};
use crate::base::{Name, Span};
use crate::calculus::{PartialType, TypeKind};
use crate::expr::Annotation;
use crate::ml;
use crate::program::{self, Def, Scope};

const MOST_FUNCTIONS: usize = 200;
/// Of closures within closures.
const MOST_HEIGHT: usize = 12;

/// The first of these functions at an ML type, and then all that it leads to. Any function that it
/// takes is one that gives the [least](Term::least) value.
pub fn specialise(
    functions: &[program::Function],
    ty: &PartialType,
    takes_the_first: bool,
    scope: &Scope,
) -> Fit<Vec<Function>> {
    let (name, span) = (functions[0].name, functions[0].span);
    let mut specialiser = Specialiser::new(scope);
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

impl<'a> Specialiser<'a> {
    /// A call of the function at a position in the source of a frame.
    pub fn member(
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

    pub fn definition(&mut self, def: &Def, ty: &PartialType, call: Call<'a>) -> Fit<Term> {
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
            def: usable,
            ..Function::declared(name, span, parameters, result.clone())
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
    pub fn instance(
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
        let (is_loop, mut arguments) = (closure.subject.is_some(), Vec::new());
        let mut written = Vec::from_iter(is_loop.then_some(Some(0)));
        for (argument, name) in call.arguments.iter().zip(names) {
            written.push(matches!(argument, Value::Data(_)).then_some(passed.len()));
            arguments.push(argument.abstracted(name, &mut passed));
        }
        let (parameters, given) = passed.into_iter().unzip();

        let position = self.keys.iter().position(|it| *it == key).unwrap_or(self.keys.len());
        if position == self.keys.len() && position >= MOST_FUNCTIONS {
            return Err(Unfit::TooLarge);
        } else if position == self.keys.len() {
            let inner = Call { arguments, span, result: call.result.clone() };
            self.keys.push(key);
            self.functions.push(Function {
                written,
                def,
                is_loop,
                ..Function::declared(name, span, parameters, call.result.clone())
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
