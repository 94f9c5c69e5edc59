//! Truth tables, which stand in for a nest of `if`s whose variables are booleans already.
//!
//! A table has 64 rows, so a function is one machine word, and composing functions is a few
//! operations on words.

use super::registers::{File, Register, Registers};
use super::value::Value;

const INPUTS: usize = 6;

/// A function of six inputs. Bit r is its value where input k is bit k of r.
#[derive(Clone, Copy, Debug)]
pub struct Rows(u64);

impl Rows {
    pub fn constant(value: bool) -> Self {
        Self(if value { u64::MAX } else { 0 })
    }

    /// The function that gives its input `k`: 2ᵏ rows of F, then as many of T, and so on.
    fn input(k: usize) -> Self {
        Self(!(u64::MAX / ((1 << (1 << k)) + 1)))
    }

    /// `if self then yes else no`
    pub fn choose(self, yes: Self, no: Self) -> Self {
        Self((self.0 & yes.0) | (!self.0 & no.0))
    }

    /// This function of other functions, by Shannon's expansion on the last of them.
    fn applied(self, arguments: &[Self]) -> Self {
        let Some((last, others)) = arguments.split_last() else {
            return Self::constant(self.0 & 1 == 1);
        };
        let where_true = Self(self.0 >> (1 << others.len()));
        last.choose(where_true.applied(others), self.applied(others))
    }
}

/// The registers that a table reads, and then [`Register::FALSE`].
#[derive(Clone, Copy, Debug)]
pub struct Inputs([Register; INPUTS]);

impl Inputs {
    pub const NONE: Self = Self([Register::FALSE; INPUTS]);

    /// The function that gives `register`, which becomes an input if there is room.
    pub fn read(&mut self, register: Register) -> Option<Rows> {
        let k = self.0.iter().position(|&own| own == register || own == Register::FALSE)?;
        self.0[k] = register;
        Some(Rows::input(k))
    }

    pub fn registers(self) -> Registers {
        self.iter().fold(Registers::NONE, |set, register| set | register)
    }

    fn iter(self) -> impl Iterator<Item = Register> {
        self.0.into_iter().take_while(|&own| own != Register::FALSE)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub inputs: Inputs,
    pub rows: Rows,
}

impl Table {
    /// This table with `first` in place of its input `register`, if it has that input and room.
    pub fn after(self, register: Register, first: Self) -> Option<Self> {
        if !self.inputs.0.contains(&register) {
            return None;
        }
        let mut inputs = first.inputs;
        let mut arguments = Vec::with_capacity(INPUTS);
        for own in self.inputs.iter() {
            arguments.push(if own == register { first.rows } else { inputs.read(own)? });
        }
        Some(Self { inputs, rows: self.rows.applied(&arguments) })
    }

    /// `None` unless every input holds a boolean.
    #[inline(always)]
    pub fn look_up(&self, registers: &File) -> Option<Value> {
        let mut row = 0;
        for &input in self.inputs.0.iter().rev() {
            row = 2 * row + u32::from(registers[input].as_boolean()?);
        }
        Some(Value::boolean((self.rows.0 >> row) & 1 == 1))
    }
}
