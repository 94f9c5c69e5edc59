//! A recursion as a machine: a type of states, and a step from a state to what is to be done next.

use std::rc::Rc;

use super::pieces::{Exit, Job, Piece, Pieces};
use super::stack::{self, Stack, position};
use crate::base::{Name, Span};
use crate::calculus::PartialType;
use crate::encode::{self, NOWHERE};
use crate::expr::Global;
use crate::first_order::{Arm, Data, Function, Kind, Local, Term};
use crate::program::{Constructor, DataType, Declaration, Def, Field, Scope, TypeName};
use crate::sizes::{Bounds, Polynomial};

pub struct Machine {
    /// The function that it computes.
    pub entry: usize,
    pub pieces: Pieces,
    /// The function for the first piece. The others follow it.
    pub first: usize,
    /// The function from some fixed parameters and a state, which is the tuple of its others, to a `next`.
    pub step: usize,
    /// The pieces that a round can start with. If `step` takes a declared type, that has a constructor for each.
    pub starts: Vec<usize>,
    pub start: Option<Data>,
    /// It has a constructor for each of the exits, whose fields are the operands.
    pub next: Data,
    pub exits: Vec<Exit>,
    /// The type of the list of frames, if there is one.
    pub stack: Option<Data>,
    /// Bounds on the number of rounds that wait for one another, and on the size of a `next`.
    pub rounds: Polynomial,
    pub size: Polynomial,
}

/// Adds functions and types for machines.
pub struct Workshop {
    pub functions: Vec<Function>,
    pub scope: Scope,
    pub types: Vec<Rc<DataType>>,
}

impl Workshop {
    pub fn machine(&mut self, Bounds { group, depth, calls, data, .. }: Bounds) -> Option<Machine> {
        let (entry, mut pieces) = (group.members[0], Pieces::of(&group, &self.functions)?);
        let Function { name, span, result, .. } = self.functions[entry].clone();
        let number = |n: usize| Polynomial::number(n);
        let (rounds, size, stack) = match calls {
            // Each call takes a round to start, and at most one to return.
            Some(calls) => {
                let frames = &depth * &(data.clone() + number(1));
                (
                    &calls * &number(2),
                    data + frames,
                    Some(self.with_stack(&mut pieces, &group.members)?),
                )
            }
            // On the way to a call, each piece of its caller may have taken a round.
            None => {
                let resumed =
                    pieces.pieces.iter().filter(|it| !it.is_final).count() - group.members.len();
                (&(depth + number(1)) * &number(1 + resumed), data, None)
            }
        };

        let mut exits = vec![Exit::Done];
        exits.extend(
            pieces
                .exits(|it| !it.is_final)
                .into_iter()
                .filter(|it| matches!(it, Exit::Call(_) | Exit::Wait { .. })),
        );
        let constructor = |exit: &Exit| match *exit {
            Exit::Call(callee) => (
                format!("Call_{}", pieces.pieces[callee].label()),
                types(&pieces.pieces[callee].parameters),
            ),
            Exit::Wait { callee, then } => {
                let Piece { name, parameters, .. } = &pieces.pieces[callee];
                (format!("Wait_{name}"), [types(parameters), types(pieces.kept(then))].concat())
            }
            Exit::Done | Exit::Go(_) => ("Done".to_owned(), vec![result.clone()]),
        };
        let next =
            self.declared(format!("Next_{name}"), exits.iter().map(constructor).collect())?;

        let (first, starts) = (self.functions.len(), starts(&exits, &pieces));
        let (step, start) = (first, None);
        let mut machine =
            Machine { entry, pieces, first, step, starts, start, next, exits, stack, rounds, size };
        for piece in 0..machine.pieces.pieces.len() {
            self.functions.push(machine.function(piece, &result, span));
        }
        if machine.starts.len() > 1 || machine.pieces.pieces[0].parameters.is_empty() {
            machine.start = Some(self.dispatch(&machine)?);
            machine.step = self.functions.len() - 1;
        }
        Some(machine)
    }

    /// Gives the type of the stack.
    fn with_stack(&mut self, pieces: &mut Pieces, members: &[usize]) -> Option<Data> {
        let (Function { name, span, .. }, waiting) =
            (self.functions[members[0]].clone(), stack::waiting(pieces));
        let constructors = waiting.iter().map(|&it| ("Frame".to_owned(), types(pieces.kept(it))));
        let frame = self.declared(format!("Frame_{name}"), constructors.collect())?;
        let ty = Data::of(&PartialType::list(frame.partial().clone()), &self.scope)?;
        let mut results = Vec::new();
        for Function { result, .. } in members.iter().map(|&it| &self.functions[it]) {
            results.extend((!results.contains(result)).then(|| result.clone()));
        }
        Stack { ty: ty.clone(), waiting: &waiting, results: &results, span }.thread(pieces);
        Some(ty)
    }

    /// Adds the function that goes to the piece which a state names, and gives the type of those states.
    fn dispatch(&mut self, machine: &Machine) -> Option<Data> {
        let (Function { name, span, .. }, pieces) =
            (self.functions[machine.entry].clone(), &machine.pieces.pieces);
        let constructors = machine
            .starts
            .iter()
            .map(|&it| (format!("At_{}", pieces[it].label()), types(&pieces[it].parameters)));
        let ty = self.declared(format!("State_{name}"), constructors.collect())?;
        let arm = |&piece: &usize| {
            let fields: Vec<_> = pieces[piece]
                .parameters
                .iter()
                .map(|it| Local::new(it.var.name(), it.ty.clone()))
                .collect();
            let call = call(
                &machine.pieces,
                machine.first,
                piece,
                fields.iter().map(|it| it.at(span)),
                span,
            );
            Arm { fields, body: Term::new(machine.next.clone(), span, call) }
        };
        let state = Local::new(Name::new("state"), ty.clone());
        let body = state.clone().opened(machine.starts.iter().map(arm).collect());
        let parameters = [machine.pieces.fixed_in(&machine.starts), vec![state]].concat();
        self.functions.push(Function::new(Name::new(&format!("{name}_step")), parameters, body));
        Some(ty)
    }

    /// A data type that only this scope has, with names that were free in it.
    fn declared(&mut self, name: String, constructors: Vec<(String, Vec<Data>)>) -> Option<Data> {
        let name = Name::new(&name).avoiding(|it| self.scope.alias(it).is_some());
        let mut declaration =
            Declaration { name, parameters: Vec::new(), constructors: Vec::new() };
        for (name, fields) in constructors {
            let is_taken = |name| {
                self.scope.def(name).is_some()
                    || declaration.constructors.iter().any(|it| it.name == name)
            };
            let fields = fields.iter().map(|it| Field::Other(it.partial().clone())).collect();
            declaration
                .constructors
                .push(Constructor { name: Name::new(&name).avoiding(is_taken), fields });
        }
        let data = Rc::new(encode::data_type(declaration));
        self.scope.define_type(TypeName::Data(data.clone()));
        for (position, Constructor { name, .. }) in data.constructors.iter().enumerate() {
            let claim = encode::constructor((&data.alias, &data.constructors), position, NOWHERE);
            let lemma = self
                .scope
                .library
                .as_ref()?
                .lemma(*name, &encode::judgement(&claim, &self.scope).ok()?)?;
            self.scope.define(Def::constructor(Global::constructor(lemma), data.clone(), position));
        }
        self.types.push(data.clone());
        Data::of(&data.alias.body, &self.scope)
    }
}

impl Machine {
    /// What a function does, if it is one of its own.
    pub fn job(&self, f: usize) -> Option<&'static str> {
        let piece = f.checked_sub(self.first).and_then(|it| self.pieces.pieces.get(it));
        match piece.map(|it| it.job) {
            Some(Job::Start) => Some("the clauses, up to a call"),
            Some(Job::Resume) => Some("what follows a call"),
            Some(Job::Return) => Some("gives a result to the frame that waits for it"),
            None if f == self.step => Some("goes to the piece that a state names"),
            None => {
                (f == self.entry).then_some("measures its arguments, and runs that many rounds")
            }
        }
    }

    /// A final piece gives the `result` itself, and any other a `next`.
    fn function(&mut self, piece: usize, result: &Data, span: Span) -> Function {
        let is_final = self.pieces.pieces[piece].is_final;
        let next = |exit, operands| {
            Term::new(
                self.next.clone(),
                span,
                Kind::Construct(position(&self.exits, &exit), operands),
            )
        };
        let done = |t| if is_final { t } else { next(Exit::Done, vec![t]) };
        let body = self.pieces.with_leaves(piece, &mut |all, exit, operands| {
            let call = |piece, ty: &Data| {
                Term::new(
                    ty.clone(),
                    span,
                    call(all, self.first, piece, operands.iter().cloned(), span),
                )
            };
            match exit {
                Exit::Done => done(operands[0].clone()),
                Exit::Go(piece) if all.pieces[piece].is_final => done(call(piece, result)),
                Exit::Go(piece) => call(piece, &self.next),
                Exit::Call(_) | Exit::Wait { .. } => next(exit, operands.to_vec()),
            }
        });
        let Piece { name, job, parameters, .. } = &self.pieces.pieces[piece];
        let parameters = [&self.pieces.fixed_in(&[piece]), &parameters[..]].concat();
        Function::new(Name::new(&format!("{name}_{}", job.word())), parameters, body)
    }
}

/// A call of the function for a piece, where that for the first piece is `first`.
fn call(
    all: &Pieces,
    first: usize,
    piece: usize,
    operands: impl Iterator<Item = Term>,
    span: Span,
) -> Kind {
    let fixed = all.fixed_in(&[piece]);
    Kind::Call(first + piece, fixed.iter().map(|it| it.at(span)).chain(operands).collect())
}

fn types(locals: &[Local]) -> Vec<Data> {
    locals.iter().map(|it| it.ty.clone()).collect()
}

/// A boolean that was waited for is given to its piece in a new round, since more calls may follow.
fn starts(exits: &[Exit], pieces: &Pieces) -> Vec<usize> {
    let mut starts = vec![0];
    for exit in exits {
        match *exit {
            Exit::Call(callee) => starts.push(callee),
            Exit::Wait { callee, then } if pieces.pieces[then].is_final => starts.push(callee),
            Exit::Wait { callee, then } => starts.extend([callee, then]),
            Exit::Done | Exit::Go(_) => {}
        }
    }
    starts.sort_unstable();
    starts.dedup();
    starts
}
