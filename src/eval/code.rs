//! The instructions of the machine, and a compiled program.
//!
//! Code is a graph: each instruction names its successors, so there are no jumps, and it can be
//! emitted last instruction first. A variable keeps one register throughout its scope, inner
//! closures included. A closure, a thunk and a stack frame are then the same thing: the contents
//! of a set of registers, and the address of the instruction that says which set it is.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::address::Address;
use super::heap::Heap;
use super::registers::{Register, Registers, Target};
use super::table::Table;
use super::uses::Uses;
use super::value::{self, Value};
use crate::base::guard;
use crate::calculus::{Constant, Hint, Var};

#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub enum Op {
    /// Pops an argument, or returns a closure if there is none. So a call passes any number of
    /// arguments at once, and a partial application is only the closure of an inner λ.
    Lam { parameter: Target, captures: Registers, body: Address, hint: Hint },
    /// Branches, after evaluating the condition with `live` saved. It is also the header of the
    /// stuck `if` that it returns when the condition is no boolean.
    If { condition: Register, live: Registers, then: Address, otherwise: Address },
    /// Pushes a frame that will put the value of `next` into a register and go on at `resume`.
    Call { into: Target, saved: Registers, resume: Address, next: Address },
    /// Evaluates a value, applied to the arguments on the stack.
    Enter(Register),
    EnterConstant(Value),
    /// [`Op::Push`] and [`Op::Enter`] in one.
    Apply { function: Register, argument: Register },
    /// [`Op::PushClosure`] and [`Op::Enter`] in one.
    ApplyToClosure { function: Register, header: Address, captures: Registers },

    Push { from: Register, next: Address },
    PushConstant { value: Value, next: Address },
    PushClosure { header: Address, captures: Registers, next: Address },
    /// Copies a value, unless it is a pointer. That may need evaluating, and is left to `slow`.
    Move { from: Register, into: Register, next: Address, slow: Address },
    Load { value: Value, into: Register, next: Address },
    Close { header: Address, captures: Registers, into: Target, next: Address },
    /// Does at once what the code at `slow` would, if the inputs of the table are booleans.
    LookUp { table: Table, into: Register, next: Address, slow: Address, is_fused: bool },

    /// Adds the scratch register to the spilled variables.
    Spill { depth: u32, next: Address },
    /// Puts a spilled variable into the scratch register.
    Fetch { depth: u32, next: Address },
    /// Applies the `f` of a numeral once more: to the thunk `rest`, or under the frame `again`.
    Repeat { rest: Address, again: Address },
    /// Unrolls one letter of a literal word, leaving the thunk `rest`.
    Letter { rest: Address },

    /// Never run: the header of a thunk.
    Thunk { captures: Registers, body: Address },
    /// Never run: gives a meaning to one of the constant addresses.
    Mark,
}

pub struct Code {
    ops: Vec<Op>,
    /// By address.
    uses: Vec<Uses>,
}

impl Default for Code {
    fn default() -> Self {
        Self { ops: vec![Op::Mark; Address::MARKS], uses: vec![Uses::NONE; Address::MARKS] }
    }
}

impl Code {
    pub fn next_address(&self) -> Address {
        Address(value::payload(self.ops.len()))
    }

    pub fn add(&mut self, op: Op) -> Address {
        guard::tick();
        let (address, op) = (self.next_address(), self.fused(op));
        self.uses.push(Uses::of(&op, |at| self.uses(at)));
        self.ops.push(op);
        address
    }

    /// One instruction for `op` and the next, where there is one.
    fn fused(&self, op: Op) -> Op {
        match op {
            Op::Push { from, next } if let Op::Enter(function) = self[next] => {
                Op::Apply { function, argument: from }
            }
            Op::PushClosure { header, captures, next } if let Op::Enter(function) = self[next] => {
                Op::ApplyToClosure { function, header, captures }
            }
            Op::LookUp { table: first, into: between, next, slow, .. }
                if let Op::LookUp { table, into, next, .. } = self[next]
                    && !self.kept(into, next).contains(between)
                    && let Some(table) = table.after(between, first) =>
            {
                Op::LookUp { table, into, next, slow, is_fused: true }
            }
            _ => op,
        }
    }

    pub fn uses(&self, at: Address) -> Uses {
        self.uses[at.0 as usize]
    }

    /// For a function that starts by testing its argument: its captures, and that `if`.
    #[inline(always)]
    pub fn first_test(&self, header: Address) -> Option<(Registers, Address)> {
        let Op::Lam { parameter, captures, body, .. } = self[header] else { return None };
        matches!(self[body], Op::If { condition, .. } if condition == parameter.register)
            .then_some((captures, body))
    }

    /// The registers that must be kept while `register` is given its value for the code at `next`.
    fn kept(&self, register: Register, next: Address) -> Registers {
        self.uses(next).live - register
    }

    /// How to bind `register` for the code at `next`.
    pub fn target(&self, register: Register, next: Address) -> Target {
        Target { register, shared: self.uses(next).shared.contains(register) }
    }

    pub fn lam(&mut self, parameter: Register, body: Address, hint: Hint) -> Address {
        let captures = self.kept(parameter, body);
        self.add(Op::Lam { parameter: self.target(parameter, body), captures, body, hint })
    }

    pub fn thunk(&mut self, body: Address) -> Address {
        self.add(Op::Thunk { captures: self.uses(body).live, body })
    }

    pub fn branch(&mut self, condition: Register, then: Address, otherwise: Address) -> Address {
        let live = self.kept(condition, then) | self.kept(condition, otherwise);
        self.add(Op::If { condition, live, then, otherwise })
    }

    pub fn call(&mut self, callee: Address, into: Register, resume: Address) -> Address {
        let saved = self.kept(into, resume);
        self.add(Op::Call { into: self.target(into, resume), saved, resume, next: callee })
    }

    pub fn bytes(&self) -> usize {
        self.ops.capacity() * size_of::<Op>() + self.uses.capacity() * size_of::<Uses>()
    }
}

impl Index<Address> for Code {
    type Output = Op;

    fn index(&self, address: Address) -> &Op {
        &self.ops[address.0 as usize]
    }
}

#[derive(Default)]
pub struct Program {
    pub code: Code,
    /// The objects that code refers to directly: constants and closed λs.
    pub statics: Heap,
    /// The free variables, which are the first of the [`Value::variable`]s.
    pub free: Vec<Var>,
    /// The literal that each static object stands for, if any.
    pub literals: FxHashMap<Value, Constant>,
    /// The letters of the literal words, with `None` after each word.
    pub letters: Vec<Option<bool>>,
}
