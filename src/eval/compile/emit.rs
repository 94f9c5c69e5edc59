//! From expressions to code, in one pass from the last instruction to the first.
//!
//! Going backwards, the [uses](crate::eval::uses) of what follows an instruction are known when it
//! is emitted. They say what a closure or a frame must keep, which variables are shared, and which
//! `let`s need no thunk.

use super::Conditions;
use super::expr::{Atom, Expr, Let, LetKind, Local};
use super::scope::{Home, Scope};
use super::tabulate::tabulate;
use crate::base::host::with_deep_stack;
use crate::eval::address::Address;
use crate::eval::code::{Code, Op, Program};
use crate::eval::fast_path::FastPath;
use crate::eval::heap::Heap;
use crate::eval::registers::{Register, Registers};
use crate::eval::value::Value;

/// The header of the static object for a closed expression.
pub fn emit<'e>(
    expr: &'e Expr,
    scope: Scope<'e>,
    conditions: Conditions,
    Program { code, statics, .. }: &'e mut Program,
) -> Address {
    let mut emitter = Emitter { code, statics, scope, conditions };
    let mut start = emitter.evaluate(expr, Then::Return);
    if emitter.code.uses(start).live.contains(Register::SPILLED) {
        let load = Op::Load { value: Value::NOTHING, into: Register::SPILLED, next: start };
        start = emitter.code.add(load);
    }
    debug_assert_eq!(emitter.code.uses(start).live, Registers::NONE, "closed code reads nothing");
    emitter.header(start)
}

/// What becomes of the value of an expression.
#[derive(Clone, Copy)]
enum Then {
    Return,
    Bind(Register, Address),
    Branch(Address, Address),
}

/// How to come by a value without evaluating it.
enum Delayed {
    Constant(Value),
    Closure { header: Address, captures: Registers },
}

struct Emitter<'e> {
    code: &'e mut Code,
    statics: &'e mut Heap,
    scope: Scope<'e>,
    conditions: Conditions,
}

impl<'e> Emitter<'e> {
    fn evaluate(&mut self, expr: &'e Expr, then: Then) -> Address {
        // Inlining can nest code deeper than any term.
        with_deep_stack(|| {
            let expr = self.scope.take(expr);
            let code = self.evaluate_resolved(expr, then);
            match (expr, then) {
                (Expr::If(_), Then::Bind(into, next)) => self.shortcut(expr, into, next, code),
                _ => code,
            }
        })
    }

    fn evaluate_resolved(&mut self, expr: &'e Expr, then: Then) -> Address {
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
                self.code.add(Op::EnterConstant(value))
            }
            (Expr::Atom(Atom::Constant(Value::TRUE)), Then::Branch(yes, _)) => yes,
            (Expr::Atom(Atom::Constant(Value::FALSE)), Then::Branch(_, no)) => no,
            (&Expr::Atom(Atom::Constant(value)), Then::Bind(into, next)) if !value.is_pointer() => {
                self.code.add(Op::Load { value, into, next })
            }
            (Expr::Lam(local, hint, body), Then::Return) => {
                let (parameter, body) = self.under(*local, body, Then::Return);
                self.code.lam(parameter, body, *hint)
            }
            (Expr::App(function, arguments), Then::Return) => {
                let call = self.evaluate(function, Then::Return);
                arguments.iter().rfold(call, |next, argument| self.push(argument, next))
            }
            (_, Then::Bind(into, resume)) => {
                let callee = self.evaluate(expr, Then::Return);
                self.code.call(callee, into, resume)
            }
            (_, Then::Branch(yes, no)) => {
                let test = self.code.branch(Register::SCRATCH, yes, no);
                self.evaluate(expr, Then::Bind(Register::SCRATCH, test))
            }
        }
    }

    fn conditional(&mut self, [condition, yes, no]: &'e [Expr; 3], then: Then) -> Address {
        let (no, yes) = (self.evaluate(no, then), self.evaluate(yes, then));
        self.evaluate(condition, Then::Branch(yes, no))
    }

    /// Evaluates what a register holds.
    fn register(&mut self, from: Register, then: Then) -> Address {
        match then {
            Then::Return => self.code.add(Op::Enter(from)),
            Then::Bind(into, next) => {
                let enter = self.code.add(Op::Enter(from));
                let slow = self.code.call(enter, into, next);
                self.code.add(Op::Move { from, into, next, slow })
            }
            Then::Branch(yes, no) => self.code.branch(from, yes, no),
        }
    }

    fn binding(&mut self, binding: &'e Let, then: Then) -> Address {
        let Let { local, value, body, kind } = binding;
        if *kind == LetKind::Inline {
            FastPath::InlinedLet.note();
            self.scope.inline(*local, value);
            return self.evaluate(body, then);
        }
        let (into, next) = self.under(*local, body, then);
        let uses = self.code.uses(next);
        if !uses.live.contains(into) {
            return next;
        }
        // A λ is a value already, and closing it is cheaper than calling it.
        if uses.strict.contains(into) && !matches!(value, Expr::Lam(..)) {
            FastPath::EagerLet.note();
            return self.evaluate(value, Then::Bind(into, next));
        }
        self.bind_lazily(value, into, next)
    }

    fn bind_lazily(&mut self, value: &'e Expr, into: Register, next: Address) -> Address {
        self.delay(value, |this, delayed| match delayed {
            Delayed::Constant(value) => this.code.add(Op::Load { value, into, next }),
            Delayed::Closure { header, captures } => {
                let target = this.code.target(into, next);
                let close = this.code.add(Op::Close { header, captures, into: target, next });
                this.shortcut(value, into, next, close)
            }
        })
    }

    /// Puts a table, if `expr` has one, before the code that binds `expr` and goes on to `next`.
    fn shortcut(
        &mut self,
        expr: &'e Expr,
        into: Register,
        next: Address,
        slow: Address,
    ) -> Address {
        match tabulate(expr, &self.scope, self.code.uses(slow).live) {
            Some(table) => self.code.add(Op::LookUp { table, into, next, slow, is_fused: false }),
            None => slow,
        }
    }

    fn push(&mut self, argument: &'e Expr, next: Address) -> Address {
        match self.scope.take(argument) {
            &Expr::Atom(Atom::Local(local)) => {
                self.reading(local, |this, from| this.code.add(Op::Push { from, next }))
            }
            &Expr::Atom(Atom::Constant(value)) => self.code.add(Op::PushConstant { value, next }),
            argument => self.delay(argument, |this, delayed| {
                this.code.add(match delayed {
                    Delayed::Constant(value) => Op::PushConstant { value, next },
                    Delayed::Closure { header, captures } => {
                        Op::PushClosure { header, captures, next }
                    }
                })
            }),
        }
    }

    /// Emits `code`, which is told how to come by the value. A λ with parts needs no thunk: those
    /// are made first, and then its closure.
    fn delay(
        &mut self,
        mut expr: &'e Expr,
        code: impl FnOnce(&mut Self, Delayed) -> Address,
    ) -> Address {
        let mut parts = Vec::new();
        while let Expr::Let(part) = expr
            && part.kind == LetKind::Part
        {
            self.scope.open(part.local);
            parts.push(part);
            expr = &part.body;
        }
        let delayed = self.delayed(expr);
        parts.into_iter().rfold(code(self, delayed), |next, part| {
            let (into, next) = self.leave(part.local, next);
            self.bind_lazily(&part.value, into, next)
        })
    }

    fn delayed(&mut self, expr: &'e Expr) -> Delayed {
        let body = self.evaluate(expr, Then::Return);
        let (header, captures) = (self.header(body), self.code.uses(body).live);
        // A closed thunk is made afresh, since a static one would keep its value for ever.
        if captures == Registers::NONE && header == body {
            Delayed::Constant(self.statics.constant(header))
        } else {
            Delayed::Closure { header, captures }
        }
    }

    /// The header of an object that runs `body` when it is entered. A λ is its own.
    fn header(&mut self, body: Address) -> Address {
        match self.code[body] {
            Op::Lam { .. } => body,
            _ => self.code.thunk(body),
        }
    }

    /// The code for the scope of `local`, and where it expects that variable.
    fn under(&mut self, local: Local, body: &'e Expr, then: Then) -> (Register, Address) {
        self.scope.open(local);
        let body = self.evaluate(body, then);
        self.leave(local, body)
    }

    fn leave(&mut self, local: Local, body: Address) -> (Register, Address) {
        match self.scope.close(local) {
            None => (Register::SCRATCH, body),
            Some(Home::Register(register)) => (register, body),
            Some(Home::Spilled(depth)) => {
                (Register::SCRATCH, self.code.add(Op::Spill { depth, next: body }))
            }
        }
    }

    /// Emits `code`, which is told in which register to find `local`.
    fn reading(
        &mut self,
        local: Local,
        code: impl FnOnce(&mut Self, Register) -> Address,
    ) -> Address {
        match self.scope.home(local) {
            Home::Register(register) => code(self, register),
            Home::Spilled(depth) => {
                let next = code(self, Register::SCRATCH);
                self.code.add(Op::Fetch { depth, next })
            }
        }
    }
}
