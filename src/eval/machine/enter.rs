//! The half of the machine that looks at values: enters them, and returns them to frames.

use super::Machine;
use crate::eval::address::Address;
use crate::eval::code::Op;
use crate::eval::fast_path::FastPath;
use crate::eval::registers::Registers;
use crate::eval::value::Value;

pub enum Next {
    Execute(Address),
    Enter(Value),
    /// The value that was entered is no function, and has met this argument.
    Stuck(Value),
    /// The value that was entered is the answer.
    Halt,
}

impl Machine<'_> {
    /// Starts on the code of `value` if it has any to run, and else hands it to the stack.
    #[inline(always)]
    pub(super) fn enter(&mut self, value: Value) -> Next {
        self.registers.keep_only(Registers::NONE);
        if value.is_pointer() {
            let header = self.heap.header(value);
            match self.program.code[header] {
                Op::Thunk { captures, body } => {
                    self.heap.unpack(value, captures, false, &mut self.registers);
                    if value.is_shared() {
                        self.await_update(value);
                    } else {
                        FastPath::UnsharedThunk.note();
                        self.heap.spend(value);
                    }
                    return Next::Execute(body);
                }
                Op::Lam { parameter, captures, body, .. } => {
                    if let Some(argument) = self.argument() {
                        self.heap.unpack(value, captures, value.is_shared(), &mut self.registers);
                        self.heap.spend(value);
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
        let top = self.stack.pop();
        if !top.is_code() {
            return Next::Stuck(top);
        }
        match self.program.code[top.address()] {
            Op::If { condition, live, then, otherwise } => {
                self.restore(live);
                self.registers.set(condition, value);
                let branch = match value {
                    Value::TRUE => then,
                    Value::FALSE => otherwise,
                    _ => top.address(),
                };
                // So a stack of `not`s unwinds with no instruction.
                match self.program.code[branch] {
                    Op::EnterConstant(value) => Next::Enter(value),
                    _ => Next::Execute(branch),
                }
            }
            Op::Call { into, saved, resume, .. } => {
                self.restore(saved);
                self.registers.bind(into, value);
                Next::Execute(resume)
            }
            _ if top.address() == Address::UPDATE => {
                let thunk = self.stack.pop();
                self.heap.overwrite(thunk, Address::INDIRECTION, value.shared());
                Next::Enter(value.shared())
            }
            _ => Next::Halt,
        }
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
            self.stack.extend(&[thunk, Value::code(Address::UPDATE)]);
        }
    }

    #[inline(always)]
    fn restore(&mut self, registers: Registers) {
        for register in registers.iter_back() {
            let value = self.stack.pop();
            self.registers.set(register, value);
        }
    }
}
