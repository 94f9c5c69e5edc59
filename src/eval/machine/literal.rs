//! Unrolls numerals and words.

use super::Machine;
use crate::base::guard;
use crate::eval::address::Address;
use crate::eval::code::Op;
use crate::eval::fast_path::FastPath;
use crate::eval::registers::{Register, Registers};
use crate::eval::value::Value;

const F: Register = Register::CONSTRUCTORS[0];

impl Machine<'_> {
    /// fⁿ x is `f` applied to a thunk for fⁿ⁻¹ x. But an `f` that tests its argument is sure to
    /// need every one of those, and then fⁿ⁻¹ (f x) is the same without a stack of n tests.
    #[inline(always)]
    pub(super) fn repeat(&mut self, rest: Address, again: Address) -> Value {
        let f = self.registers[F];
        let is_strict = self.first_test(f).is_some();
        if is_strict {
            self.repeat_in_place(f);
        }
        let x = self.registers[Register::END];
        let Some(left) = self.registers[Register::POSITION].index().checked_sub(1) else {
            return x;
        };
        self.registers.set(Register::POSITION, Value::number(left as u32));
        if left == 0 {
            self.stack.push(x);
        } else if is_strict {
            self.save(Registers::NUMERAL - Register::END, again);
            self.stack.push(x);
        } else {
            self.stack.push(self.heap.closure(rest, Registers::NUMERAL, &self.registers));
        }
        f
    }

    /// Applies `f` for as long as it only has to test booleans, which takes no frame.
    #[inline(never)]
    fn repeat_in_place(&mut self, f: Value) {
        let Op::Lam { parameter, captures, body, .. } = self.program.code[self.heap.header(f)]
        else {
            return;
        };
        let (mut x, count) = (self.registers[Register::END], self.registers[Register::POSITION]);
        self.registers.keep_only(Registers::NONE);
        self.heap.unpack(f, captures, true, &mut self.registers);
        let [on_false, on_true] = [Value::FALSE, Value::TRUE].map(|argument| {
            self.registers.bind(parameter, argument);
            self.after_tests(body)
        });
        let (most, mut done) = (count.index().min(self.memory.tuning.slice), 0);
        while done < most
            && let Some(result) = x.as_boolean().and_then(|it| if it { on_true } else { on_false })
        {
            FastPath::TestInPlace.note();
            (x, done) = (result, done + 1);
        }
        self.steps += done as u64;
        self.fuel -= done as isize;
        self.registers.set(F, f);
        self.registers.set(Register::END, x);
        self.registers.set(Register::POSITION, Value::number((count.index() - done) as u32));
    }

    /// The value that the code at `at` enters, if all that it does first is to test booleans.
    #[inline(always)]
    fn after_tests(&self, mut at: Address) -> Option<Value> {
        loop {
            at = match self.program.code[at] {
                Op::If { condition, then, otherwise, .. } => {
                    if self.registers[condition].as_boolean()? { then } else { otherwise }
                }
                Op::Enter(register) => return Some(self.registers[register]),
                Op::EnterConstant(value) => return Some(value),
                _ => return None,
            };
        }
    }

    /// If `thunk` is the fⁿ x of a numeral, hands each `f` to `takes` and gives `x`. The caller
    /// knows that `f` is stuck and will be taken, so the rest needs no thunk at each step.
    #[inline(always)]
    pub(super) fn peel_numeral(
        &mut self,
        thunk: Value,
        f: Value,
        mut takes: impl FnMut(Value) -> bool,
    ) -> Option<Value> {
        let code = &self.program.code;
        if thunk.is_pointer()
            && let Op::Thunk { body, .. } = code[self.heap.header(thunk)]
            && let Op::Repeat { .. } = code[body]
            && let [own, x, count] = [0, 1, 2].map(|position| self.heap.field(thunk, position))
            && own == f
        {
            FastPath::CountedNumeral.note();
            self.heap.spend(thunk);
            for _ in 0..count.index() {
                guard::tick();
                takes(f);
            }
            return Some(x);
        }
        None
    }

    /// `x` at the end of the word, and else a constructor, applied to a thunk for the rest.
    pub(super) fn letter(&mut self, rest: Address) -> Value {
        let position = self.registers[Register::POSITION].index();
        let Some(letter) = self.program.letters[position] else {
            return self.registers[Register::END];
        };
        self.registers.set(Register::POSITION, Value::number(position as u32 + 1));
        self.stack.push(self.heap.closure(rest, Registers::WORD, &self.registers));
        self.registers[Register::CONSTRUCTORS[usize::from(letter)]]
    }
}
