//! The machine: lazy, push/enter, and stopping at weak head normal forms.
//!
//! One stack holds both arguments and frames; a frame has a code cell on top, and an argument is
//! never one. Frames and closures keep exactly the variables that their code reads, and a thunk
//! lets go of its own on entry, so nothing dead stays reachable. No register is live when a value
//! is entered, which makes that the one place to pause and collect.

use super::code::{Address, Op, Program};
use super::heap::Heap;
use super::memory::{Memory, Pace};
use super::registers::{File, Register, Registers};
use super::value::Value;
use super::{literal, spill};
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
    stack: Vec<Value>,
    memory: Memory,
    /// How many instructions are left before the next pause.
    fuel: isize,
    pauses: u32,
    /// β steps.
    steps: u64,
    most_steps: u64,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, most_steps: u64, pace: Pace) -> Self {
        Self {
            program,
            registers: File::default(),
            heap: program.statics.clone(),
            stack: Vec::new(),
            memory: Memory::new(pace, program.code.bytes()),
            fuel: pace.slice as isize,
            pauses: 0,
            steps: 0,
            most_steps,
        }
    }

    /// The weak head normal form of `value`, applied to `argument` if there is one. Any other
    /// pointer that the caller has is void afterwards, unless it is [held](Self::hold).
    pub fn force(&mut self, value: Value, argument: Option<Value>) -> Value {
        self.stack.push(Value::code(Address::HALT));
        self.stack.extend(argument);
        self.run(value)
    }

    /// The weak head normal form of one branch of a stuck `if`.
    pub fn branch(&mut self, stuck: Value, which: bool) -> Value {
        let Op::If { condition, live, then, otherwise } =
            self.program.code[self.heap.header(stuck)]
        else {
            unreachable!("only an `if` has branches")
        };
        // Both branches will run, though the code was emitted for one or the other.
        self.heap.unpack(stuck, live | condition, true, &mut self.registers);
        self.stack.push(Value::code(Address::HALT));
        let value = self.execute(if which { then } else { otherwise });
        self.run(value)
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
        self.pop()
    }

    fn run(&mut self, mut value: Value) -> Value {
        loop {
            self.fuel -= 1;
            if self.fuel < 0 {
                value = self.pause(value);
            }
            value = match self.enter(value) {
                Next::Execute(address) => self.execute(address),
                Next::Enter(value) => value,
                Next::Halt => break,
            };
        }
        self.check_steps();
        value
    }

    /// Starts on the code of `value` if it has any to run, and else hands it to the stack.
    #[inline(always)]
    fn enter(&mut self, value: Value) -> Next {
        if value.is_pointer() {
            let header = self.heap.header(value);
            match self.program.code[header] {
                Op::Thunk { captures, body } => {
                    self.heap.unpack(value, captures, false, &mut self.registers);
                    if value.is_shared() {
                        self.await_update(value);
                    }
                    return Next::Execute(body);
                }
                Op::Lam { parameter, captures, body, .. } => {
                    if let Some(argument) = self.argument() {
                        self.heap.unpack(value, captures, value.is_shared(), &mut self.registers);
                        self.registers.bind(parameter, argument);
                        return Next::Execute(body);
                    }
                }
                _ if header == Address::INDIRECTION => {
                    return Next::Enter(self.heap.field(value, 0));
                }
                _ => {}
            }
        }
        self.deliver(value)
    }

    /// Hands a weak head normal form to whatever is on top of the stack.
    #[inline(always)]
    fn deliver(&mut self, value: Value) -> Next {
        let top = self.pop();
        if !top.is_code() {
            return Next::Enter(self.heap.object(Address::STUCK, [value, top]));
        }
        match self.program.code[top.address()] {
            Op::If { condition, live, .. } => {
                self.restore(live);
                self.registers[condition] = value;
                Next::Execute(top.address())
            }
            Op::Call { into, saved, resume, .. } => {
                self.restore(saved);
                self.registers.bind(into, value);
                Next::Execute(resume)
            }
            _ if top.address() == Address::UPDATE => {
                let thunk = self.pop();
                self.heap.overwrite(thunk, Address::INDIRECTION, value.shared());
                Next::Enter(value.shared())
            }
            _ => Next::Halt,
        }
    }

    /// Runs instructions until one of them gives a value to enter.
    #[inline(always)]
    fn execute(&mut self, mut at: Address) -> Value {
        let code = &self.program.code;
        loop {
            self.fuel -= 1;
            at = match code[at] {
                Op::Lam { parameter, captures, body, .. } => {
                    let Some(argument) = self.argument() else {
                        return self.heap.closure(at, captures, &self.registers);
                    };
                    self.registers.bind(parameter, argument);
                    body
                }
                Op::If { condition, live, then, otherwise } => match self.registers[condition] {
                    Value::TRUE => then,
                    Value::FALSE => otherwise,
                    value => match value.is_pointer().then(|| self.heap.header(value)) {
                        Some(Address::INDIRECTION) => {
                            self.registers[condition] = self.heap.field(value, 0);
                            at
                        }
                        Some(header) if matches!(code[header], Op::Thunk { .. }) => {
                            self.save(live, at);
                            return value;
                        }
                        _ => return self.heap.closure(at, live | condition, &self.registers),
                    },
                },
                Op::Call { saved, next, .. } => {
                    self.save(saved, at);
                    next
                }
                Op::Enter(register) => return self.registers[register],
                Op::EnterConstant(value) => return value,
                Op::Apply { function, argument } => {
                    self.stack.push(self.registers[argument]);
                    return self.registers[function];
                }
                Op::ApplyToClosure { function, header, captures } => {
                    self.stack.push(self.heap.closure(header, captures, &self.registers));
                    return self.registers[function];
                }
                Op::Push { from, next } => {
                    self.stack.push(self.registers[from]);
                    next
                }
                Op::PushConstant { value, next } => {
                    self.stack.push(value);
                    next
                }
                Op::PushClosure { header, captures, next } => {
                    self.stack.push(self.heap.closure(header, captures, &self.registers));
                    next
                }
                Op::Move { from, slow, .. } if self.registers[from].is_pointer() => slow,
                Op::Move { from, into, next, .. } => {
                    self.registers[into] = self.registers[from];
                    next
                }
                Op::Load { value, into, next } => {
                    self.registers[into] = value;
                    next
                }
                Op::Close { header, captures, into, next } => {
                    let closure = self.heap.closure(header, captures, &self.registers);
                    self.registers.bind(into, closure);
                    next
                }
                Op::Spill { depth, next } => {
                    let value = self.registers[Register::SCRATCH];
                    let list = &mut self.registers[Register::SPILLED];
                    *list = spill::extend(&mut self.heap, *list, depth, value);
                    next
                }
                Op::Fetch { depth, next } => {
                    let list = self.registers[Register::SPILLED];
                    self.registers[Register::SCRATCH] = spill::fetch(&self.heap, list, depth);
                    next
                }
                Op::Letter { rest } => return self.letter(rest),
                Op::Thunk { .. } | Op::Mark => unreachable!("a header is not run"),
            };
        }
    }

    fn letter(&mut self, rest: Address) -> Value {
        let position = self.registers[literal::POSITION].index();
        let Some(letter) = self.program.letters[position] else {
            return self.registers[literal::END];
        };
        self.registers[literal::POSITION] = Value::number(position as u32 + 1);
        self.stack.push(self.heap.closure(rest, literal::STATE, &self.registers));
        self.registers[literal::CONSTRUCTORS[usize::from(letter)]]
    }

    /// Arranges for a thunk that is being entered to be overwritten by its value.
    #[inline(always)]
    fn await_update(&mut self, thunk: Value) {
        if let [.., other, top] = self.stack[..]
            && top == Value::code(Address::UPDATE)
        {
            // Both have the same value. One frame for the two keeps a loop in constant space.
            self.heap.overwrite(thunk, Address::INDIRECTION, other);
        } else {
            self.heap.overwrite(thunk, Address::BLACK_HOLE, Value::NOTHING);
            self.stack.extend([thunk, Value::code(Address::UPDATE)]);
        }
    }

    /// Takes the argument for a β step, if there is one.
    #[inline(always)]
    fn argument(&mut self) -> Option<Value> {
        let argument = self.stack.pop_if(|top| !top.is_code())?;
        self.steps += 1;
        Some(argument)
    }

    #[inline(always)]
    fn pop(&mut self) -> Value {
        self.stack.pop().expect("the halting frame is at the bottom")
    }

    #[inline(always)]
    fn save(&mut self, registers: Registers, frame: Address) {
        registers.iter().for_each(|register| self.stack.push(self.registers[register]));
        self.stack.push(Value::code(frame));
    }

    #[inline(always)]
    fn restore(&mut self, registers: Registers) {
        registers.iter_back().for_each(|register| self.registers[register] = self.pop());
    }

    /// Minds the limits. Gives back `value`, which may have moved.
    #[cold]
    fn pause(&mut self, value: Value) -> Value {
        self.check_steps();
        self.pauses = self.pauses.wrapping_add(1);
        if self.pauses.is_multiple_of(PAUSES_PER_LOOK) {
            guard::look();
        }
        self.fuel = self.memory.pace.slice as isize;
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

enum Next {
    Execute(Address),
    Enter(Value),
    Halt,
}
