//! From expressions to code, in one pass from the last instruction to the first.
//!
//! Going backwards, what follows an instruction is known when it is emitted. So the same pass
//! finds what a closure or a frame must keep, which variables are shared, and which `let`s are
//! sure to be evaluated and need no thunk.

use super::Conditions;
use super::expr::{Atom, Expr, Let, Local};
use super::scope::{Home, Scope};
use super::tabulate::tabulate;
use crate::base::host::with_deep_stack;
use crate::eval::address::Address;
use crate::eval::code::{Op, Program};
use crate::eval::registers::{Register, Registers, Target};
use crate::eval::value::Value;

/// The header of the static object for a closed expression.
pub fn emit<'e>(
    expr: &'e Expr,
    scope: Scope<'e>,
    conditions: Conditions,
    program: &'e mut Program,
) -> Address {
    let mut emitter = Emitter { program, scope, conditions };
    let mut start = emitter.evaluate(expr, Then::Return);
    if start.live.contains(Register::SPILLED) {
        let into = Register::SPILLED;
        let load = Op::Load { value: Value::NOTHING, into, next: start.at };
        start = emitter.before(start.without(into), load);
    }
    emitter.header(start)
}

/// A point in the code, and what the code from there on does with the registers.
#[derive(Clone, Copy)]
struct Label {
    at: Address,
    /// Those that it may read.
    live: Registers,
    /// Those that it is sure to evaluate.
    strict: Registers,
}

impl Label {
    /// As seen from before `register` is written.
    fn without(self, register: Register) -> Self {
        Self { at: self.at, live: self.live - register, strict: self.strict - register }
    }
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy)]
enum Then {
    Return,
    /// The label is [without](Label::without) the target.
    Bind(Target, Label),
    Branch(Label, Label),
}

/// How to come by a value without evaluating it.
enum Delayed {
    Constant(Value),
    Closure { header: Address, captures: Registers },
}

struct Emitter<'e> {
    program: &'e mut Program,
    scope: Scope<'e>,
    conditions: Conditions,
}

impl<'e> Emitter<'e> {
    fn evaluate(&mut self, expr: &'e Expr, then: Then) -> Label {
        // Inlining can nest code deeper than any term.
        with_deep_stack(|| {
            let expr = self.scope.resolve(expr);
            let code = self.evaluate_resolved(expr, then);
            match (expr, then) {
                (Expr::If(_), Then::Bind(into, next)) => self.shortcut(expr, into, next, code),
                _ => code,
            }
        })
    }

    fn evaluate_resolved(&mut self, expr: &'e Expr, then: Then) -> Label {
        match (expr, then) {
            (Expr::Let(binding), _) => self.binding(binding, then),
            (Expr::If(parts), Then::Return) => self.conditional(parts, then),
            (Expr::If(parts), _) if self.conditions == Conditions::Decided => {
                self.conditional(parts, then)
            }
            (Expr::Atom(Atom::Local(local)), _) => {
                self.reading(*local, |this, register| this.register(register, then))
            }
            (&Expr::Atom(Atom::Constant(value)), Then::Return) => {
                self.last(Op::EnterConstant(value), Registers::NONE)
            }
            (Expr::Atom(Atom::Constant(Value::TRUE)), Then::Branch(yes, _)) => yes,
            (Expr::Atom(Atom::Constant(Value::FALSE)), Then::Branch(_, no)) => no,
            (&Expr::Atom(Atom::Constant(value)), Then::Bind(into, next)) if !value.is_pointer() => {
                self.before(next, Op::Load { value, into: into.register, next: next.at })
            }
            (Expr::Lam(local, hint, body), Then::Return) => {
                let (parameter, body) = self.under(*local, body, Then::Return);
                let captures = body.live - parameter.register;
                let lam = Op::Lam { parameter, captures, body: body.at, hint: *hint };
                Label { at: self.program.code.add(lam), live: captures, strict: Registers::NONE }
            }
            (Expr::App(function, arguments), Then::Return) => {
                let call = self.evaluate(function, Then::Return);
                arguments.iter().rfold(call, |next, argument| self.push(argument, next))
            }
            (_, Then::Bind(into, resume)) => {
                let callee = self.evaluate(expr, Then::Return);
                self.call(callee, into, resume)
            }
            (_, Then::Branch(..)) => {
                let test = self.register(Register::SCRATCH, then).without(Register::SCRATCH);
                self.evaluate(expr, Then::Bind(Target::SCRATCH, test))
            }
        }
    }

    fn conditional(&mut self, [condition, yes, no]: &'e [Expr; 3], then: Then) -> Label {
        let (no, yes) = (self.evaluate(no, then), self.evaluate(yes, then));
        self.evaluate(condition, Then::Branch(yes, no))
    }

    /// Evaluates what a register holds.
    fn register(&mut self, from: Register, then: Then) -> Label {
        match then {
            Then::Return => self.last(Op::Enter(from), from.into()),
            Then::Bind(into, next) => {
                let enter = self.register(from, Then::Return);
                let slow = self.call(enter, into, next);
                let op = Op::Move { from, into: into.register, next: next.at, slow: slow.at };
                self.before(slow, op)
            }
            Then::Branch(yes, no) => {
                let live = yes.live | no.live;
                self.scope.share(live & from);
                let (then, otherwise) = (yes.at, no.at);
                let op = Op::If { condition: from, live: live - from, then, otherwise };
                let strict = (yes.strict & no.strict) | from;
                Label { at: self.program.code.add(op), live: live | from, strict }
            }
        }
    }

    fn call(&mut self, callee: Label, into: Target, resume: Label) -> Label {
        let op = Op::Call { into, saved: resume.live, resume: resume.at, next: callee.at };
        let call = self.using(callee.live, resume, op);
        Label { strict: call.strict | callee.strict, ..call }
    }

    fn binding(&mut self, binding: &'e Let, then: Then) -> Label {
        let Let { local, value, body, inline } = binding;
        if *inline {
            self.scope.inline(*local, value);
            return self.evaluate(body, then);
        }
        let (into, body) = self.under(*local, body, then);
        let next = body.without(into.register);
        if !body.live.contains(into.register) {
            return next;
        }
        // A λ is a value already, and closing it is cheaper than calling it.
        if body.strict.contains(into.register) && !matches!(value, Expr::Lam(..)) {
            return self.evaluate(value, Then::Bind(into, next));
        }
        match self.delay(value) {
            Delayed::Constant(value) => {
                self.before(next, Op::Load { value, into: into.register, next: next.at })
            }
            Delayed::Closure { header, captures } => {
                let close = Op::Close { header, captures, into, next: next.at };
                let close = self.using(captures, next, close);
                self.shortcut(value, into, next, close)
            }
        }
    }

    /// Puts a table, if `expr` has one, before the code that binds `expr` and goes on to `next`.
    fn shortcut(&mut self, expr: &'e Expr, into: Target, next: Label, slow: Label) -> Label {
        let Some(table) = tabulate(expr, &self.scope, slow.live) else { return slow };
        self.before(slow, Op::LookUp { table, into, next: next.at, slow: slow.at })
    }

    fn push(&mut self, argument: &'e Expr, next: Label) -> Label {
        let delayed = match self.scope.resolve(argument) {
            &Expr::Atom(Atom::Local(local)) => {
                return self.reading(local, |this, from| {
                    this.using(from.into(), next, Op::Push { from, next: next.at })
                });
            }
            &Expr::Atom(Atom::Constant(value)) => Delayed::Constant(value),
            argument => self.delay(argument),
        };
        match delayed {
            Delayed::Constant(value) => {
                self.before(next, Op::PushConstant { value, next: next.at })
            }
            Delayed::Closure { header, captures } => {
                self.using(captures, next, Op::PushClosure { header, captures, next: next.at })
            }
        }
    }

    fn delay(&mut self, expr: &'e Expr) -> Delayed {
        let body = self.evaluate(expr, Then::Return);
        let header = self.header(body);
        // A closed thunk is made afresh, since a static one would keep its value for ever.
        if body.live == Registers::NONE && header == body.at {
            Delayed::Constant(self.program.statics.constant(header))
        } else {
            Delayed::Closure { header, captures: body.live }
        }
    }

    /// The header of an object that runs `body` when it is entered. A λ is its own.
    fn header(&mut self, body: Label) -> Address {
        match self.program.code[body.at] {
            Op::Lam { .. } => body.at,
            _ => self.program.code.add(Op::Thunk { captures: body.live, body: body.at }),
        }
    }

    /// The code for the scope of `local`, and where it expects that variable.
    fn under(&mut self, local: Local, body: &'e Expr, then: Then) -> (Target, Label) {
        self.scope.open(local);
        let body = self.evaluate(body, then);
        match self.scope.close(local) {
            None => (Target::SCRATCH, body),
            Some(Home::Register(register)) => (self.scope.target(register), body),
            Some(Home::Spilled(depth)) => {
                let reads = Registers::from(Register::SCRATCH) | Register::SPILLED;
                (Target::SCRATCH, self.using(reads, body, Op::Spill { depth, next: body.at }))
            }
        }
    }

    /// Emits `code`, which is told in which register to find `local`.
    fn reading(&mut self, local: Local, code: impl FnOnce(&mut Self, Register) -> Label) -> Label {
        match self.scope.home(local) {
            Home::Register(register) => code(self, register),
            Home::Spilled(depth) => {
                let next = code(self, Register::SCRATCH).without(Register::SCRATCH);
                self.using(Register::SPILLED.into(), next, Op::Fetch { depth, next: next.at })
            }
        }
    }

    /// An instruction that leaves this code, by evaluating `reads`.
    fn last(&mut self, op: Op, reads: Registers) -> Label {
        Label { at: self.program.code.add(op), live: reads, strict: reads }
    }

    /// An instruction that takes copies of `reads` and leads to `next`.
    fn using(&mut self, reads: Registers, next: Label, op: Op) -> Label {
        self.scope.share(reads & next.live);
        self.before(Label { live: next.live | reads, ..next }, op)
    }

    /// An instruction that adds nothing to what `next` does with the registers.
    fn before(&mut self, next: Label, op: Op) -> Label {
        Label { at: self.program.code.add(op), ..next }
    }
}
