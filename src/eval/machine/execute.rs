//! The half of the machine that looks at code: one arm for each instruction.

use super::{Machine, spill};
use crate::eval::address::Address;
use crate::eval::code::Op;
use crate::eval::fast_path::FastPath;
use crate::eval::registers::{Register, Registers};
use crate::eval::value::Value;

impl Machine<'_> {
    /// Runs instructions until one of them gives a value to enter.
    #[inline(always)]
    pub(super) fn execute(&mut self, mut at: Address) -> Value {
        let code = &self.program.code;
        loop {
            self.fuel -= 1;
            if cfg!(debug_assertions) {
                self.registers.keep_only(code.uses(at).live);
            }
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
                            self.registers.set(condition, self.heap.field(value, 0));
                            at
                        }
                        Some(header) if matches!(code[header], Op::Thunk { .. }) => {
                            self.save(live, at);
                            return value;
                        }
                        // Neither a boolean nor on its way to one: the `if` is stuck.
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
                    let function = self.registers[function];
                    let Some(argument) = self.await_condition(function, header) else {
                        self.stack.push(self.heap.closure(header, captures, &self.registers));
                        return function;
                    };
                    argument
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
                    self.registers.set(into, self.registers[from]);
                    next
                }
                Op::Load { value, into, next } => {
                    self.registers.set(into, value);
                    next
                }
                Op::Close { header, captures, into, next } => {
                    let closure = self.heap.closure(header, captures, &self.registers);
                    self.registers.bind(into, closure);
                    next
                }
                Op::LookUp { ref table, into, next, slow, is_fused } => {
                    match table.look_up(&self.registers) {
                        Some(value) => {
                            if is_fused { FastPath::FusedTables } else { FastPath::Table }.note();
                            self.registers.set(into, value);
                            next
                        }
                        None => slow,
                    }
                }
                Op::Spill { depth, next } => {
                    let value = self.registers[Register::SCRATCH];
                    let list = self.registers[Register::SPILLED];
                    let list = spill::extend(&mut self.heap, list, depth, value);
                    self.registers.set(Register::SPILLED, list);
                    next
                }
                Op::Fetch { depth, next } => {
                    let list = self.registers[Register::SPILLED];
                    self.registers.set(Register::SCRATCH, spill::fetch(&self.heap, list, depth));
                    next
                }
                Op::Repeat { rest, again } => return self.repeat(rest, again),
                Op::Letter { rest } => return self.letter(rest),
                Op::Thunk { .. } | Op::Mark => unreachable!("a header is not run"),
            };
        }
    }

    /// A function that starts by testing its argument would unpack the thunk as soon as it was
    /// made. So this pushes the frame of that `if`, and gives the thunk's code, to be run on the
    /// registers as they are. The frame saves just what the function has captured.
    #[inline(always)]
    fn await_condition(&mut self, function: Value, argument: Address) -> Option<Address> {
        let (captures, test) = self.first_test(function)?;
        let Op::Thunk { body: argument, .. } = self.program.code[argument] else { return None };
        for (position, _) in captures.iter().enumerate() {
            self.stack.push(self.heap.field(function, position));
        }
        FastPath::ArgumentInPlace.note();
        self.heap.spend(function);
        self.stack.push(Value::code(test));
        self.steps += 1;
        Some(argument)
    }

    #[inline(always)]
    pub(super) fn first_test(&self, function: Value) -> Option<(Registers, Address)> {
        let header = function.is_pointer().then(|| self.heap.header(function))?;
        self.program.code.first_test(header)
    }

    #[inline(always)]
    pub(super) fn save(&mut self, registers: Registers, frame: Address) {
        registers.iter().for_each(|register| self.stack.push(self.registers[register]));
        self.stack.push(Value::code(frame));
    }
}
