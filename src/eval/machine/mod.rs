//! The machine: lazy, push/enter, and stopping at weak head normal forms.
//!
//! One stack holds both arguments and frames; a frame has a code cell on top, and an argument is
//! never one. Frames and closures keep exactly the variables that their code reads, and a thunk
//! lets go of its own on entry, so nothing dead stays reachable. No register is live when a value
//! is entered, which makes that the one place to pause and collect.

mod enter;
mod execute;
mod instantiate;
mod literal;
mod memory;
mod spill;

use self::enter::Next;
use self::memory::Memory;
use super::Tuning;
use super::address::Address;
use super::cells::Cells;
use super::code::{Op, Program};
use super::heap::Heap;
use super::registers::{File, Registers};
use super::template::{self, Slots, Template};
use super::value::Value;
use crate::base::{Limit, guard};
use crate::calculus::Hint;

/// A pause is a few microseconds after the last, which is too soon to read the clock again.
const PAUSES_PER_LOOK: u32 = 32;

/// What a weak head normal form is. Only the `Value` of an argument may need evaluating.
pub enum Head {
    Bool(bool),
    Variable(usize),
    Lam(Hint),
    App(Value, Value),
    /// With its condition. For the rest, see [`Machine::branch`].
    If(Value),
}

pub struct Machine<'p> {
    pub program: &'p Program,
    registers: File,
    heap: Heap,
    stack: Cells,
    templates: Vec<Template>,
    slots: Slots,
    memory: Memory,
    /// How much of its slice is left before the next pause.
    fuel: isize,
    pauses: u32,
    /// β steps.
    steps: u64,
    most_steps: u64,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, most_steps: u64, tuning: Tuning) -> Self {
        let (templates, mut stack) = (template::templates(&program.code), Cells::default());
        // A template looks at as many cells as it could pop.
        stack.extend(&[Value::NOTHING; template::ARGUMENTS]);
        let taken = program.code.bytes() + size_of_val(&templates[..]);
        Self {
            program,
            registers: File::default(),
            heap: program.statics.clone(),
            stack,
            templates,
            slots: Slots::default(),
            memory: Memory::new(tuning, taken),
            fuel: tuning.slice as isize,
            pauses: 0,
            steps: 0,
            most_steps,
        }
    }

    /// The weak head normal form of `value`, applied to `argument` if there is one. Any other
    /// pointer that the caller has is void afterwards, unless it is [held](Self::hold).
    pub fn force(&mut self, value: Value, argument: Option<Value>) -> Value {
        self.stack.push(Value::code(Address::HALT));
        self.stack.extend(argument.as_slice());
        self.run(value, |_| false)
    }

    /// Forces `value`, and goes on into the argument of each `c u` for as long as `takes(c)`.
    /// Gives the weak head normal form that is left.
    pub fn peel(&mut self, mut value: Value, mut takes: impl FnMut(Value) -> bool) -> Value {
        loop {
            self.stack.push(Value::code(Address::HALT));
            value = self.run(value, &mut takes);
            match self.head(value) {
                Head::App(function, argument) if takes(function) => value = argument,
                _ => return value,
            }
        }
    }

    /// The weak head normal form of one branch of a stuck `if`.
    pub fn branch(&mut self, stuck: Value, which: bool) -> Value {
        let Op::If { condition, live, then, otherwise } =
            self.program.code[self.heap.header(stuck)]
        else {
            unreachable!("only an `if` has branches")
        };
        self.registers.keep_only(Registers::NONE);
        // Both branches will run, though the code was emitted for one or the other.
        self.heap.unpack(stuck, live | condition, true, &mut self.registers);
        self.stack.push(Value::code(Address::HALT));
        let value = self.execute(if which { then } else { otherwise });
        self.run(value, |_| false)
    }

    pub fn head(&self, normal: Value) -> Head {
        if !normal.is_pointer() {
            return normal.as_variable().map_or(Head::Bool(normal == Value::TRUE), Head::Variable);
        }
        let field = |position| self.heap.field(normal, position);
        match self.program.code[self.heap.header(normal)] {
            Op::Lam { hint, .. } => Head::Lam(hint),
            Op::If { condition, live, .. } => {
                Head::If(field((live & Registers::below(condition)).len() as usize).shared())
            }
            _ => Head::App(field(0), field(1)),
        }
    }

    /// Keeps a value safe from the collector until it is [released](Self::release).
    pub fn hold(&mut self, value: Value) {
        self.stack.push(value);
    }

    /// The value that was held last.
    pub fn release(&mut self) -> Value {
        self.stack.pop()
    }

    /// The two halves of the machine take turns. They are inlined to make one loop of them.
    fn run(&mut self, mut value: Value, mut takes: impl FnMut(Value) -> bool) -> Value {
        loop {
            self.fuel -= 1;
            if self.fuel < 0 {
                value = self.pause(value);
            }
            value = self.instantiate(value);
            value = match self.enter(value) {
                Next::Execute(address) => self.execute(address),
                Next::Enter(value) => value,
                Next::Stuck(argument) if self.is_halting() && takes(value) => {
                    self.peel_numeral(argument, value, &mut takes).unwrap_or(argument)
                }
                Next::Stuck(argument) => self.heap.object(Address::STUCK, [value, argument]),
                Next::Halt => break,
            };
        }
        self.check_steps();
        value
    }

    /// Whether nothing but the read-back awaits the value.
    #[inline(always)]
    fn is_halting(&self) -> bool {
        self.stack.last() == Value::code(Address::HALT)
    }

    /// Takes the argument for a β step, if there is one.
    #[inline(always)]
    fn argument(&mut self) -> Option<Value> {
        if self.stack.last().is_code() {
            return None;
        }
        self.steps += 1;
        Some(self.stack.pop())
    }

    /// Minds the limits. Gives back `value`, which may have moved.
    #[cold]
    fn pause(&mut self, value: Value) -> Value {
        self.check_steps();
        self.pauses = self.pauses.wrapping_add(1);
        if self.pauses.is_multiple_of(PAUSES_PER_LOOK) {
            guard::look();
        }
        self.fuel = self.memory.tuning.slice as isize;
        self.hold(value);
        self.memory.make_room(&mut self.heap, &mut self.stack);
        self.release()
    }

    fn check_steps(&self) {
        if self.steps > self.most_steps {
            guard::exceeded(Limit::EvalSteps);
        }
    }
}
