//! Registers and sets of them.
//!
//! There are 64, so that a set is one machine word. That makes each step of the liveness, sharing
//! and strictness analyses one instruction, and bounds the size of a closure. The variables that
//! do not fit are spilled to a list in the heap.

use std::ops::{BitAnd, BitOr, Index, Range, Sub};

use super::value::Value;

pub const COUNT: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(pub u8);

impl Register {
    /// Holds a value from one instruction to the next.
    pub const SCRATCH: Self = Self(COUNT as u8 - 1);
    /// Holds the list of spilled variables.
    pub const SPILLED: Self = Self(COUNT as u8 - 2);
    /// Holds F for ever. It is in no set.
    pub const FALSE: Self = Self(COUNT as u8);

    /// In the code of a literal: its `f`, or its `f0` and `f1`.
    pub const CONSTRUCTORS: [Self; 2] = [Self(0), Self(1)];
    /// In the code of a literal: its `x`.
    pub const END: Self = Self(2);
    /// In the code of a literal: how many `f` are left, or where its next letter is in the program.
    pub const POSITION: Self = Self(3);
}

/// The register of a variable that is being bound.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub register: Register,
    /// Whether the variable may be used more than once.
    pub shared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registers(u64);

impl Registers {
    pub const NONE: Self = Self(0);
    /// Those that may be given to variables.
    pub const GENERAL: Self = Self::below(Register::SPILLED);
    /// Those that the code of a numeral uses.
    pub const NUMERAL: Self = Self(Self::WORD.0 & !(1 << Register::CONSTRUCTORS[1].0));
    /// Those that the code of a word uses.
    pub const WORD: Self = Self::below(Register(Register::POSITION.0 + 1));

    pub const fn below(register: Register) -> Self {
        Self((1 << register.0) - 1)
    }

    pub fn contains(self, register: Register) -> bool {
        self & register != Self::NONE
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    /// The registers as one range, if they are many and have no gap. They are then faster to copy
    /// in one piece.
    #[inline(always)]
    pub fn as_block(self) -> Option<Range<usize>> {
        const MANY: u64 = (1 << 8) - 1;
        if self.0 < MANY {
            return None;
        }
        std::hint::cold_path();
        let first = self.0.trailing_zeros();
        let ones = self.0 >> first;
        let is_block = ones >= MANY && ones & ones.wrapping_add(1) == 0;
        is_block.then(|| first as usize..(first + ones.trailing_ones()) as usize)
    }

    /// From the lowest.
    pub fn iter(mut self) -> impl Iterator<Item = Register> {
        std::iter::from_fn(move || {
            (self != Self::NONE).then(|| {
                let lowest = Register(self.0.trailing_zeros() as u8);
                self.0 &= self.0 - 1;
                lowest
            })
        })
    }

    /// From the highest.
    pub fn iter_back(mut self) -> impl Iterator<Item = Register> {
        std::iter::from_fn(move || {
            let highest = self.0.checked_ilog2()?;
            self.0 ^= 1 << highest;
            Some(Register(highest as u8))
        })
    }
}

impl From<Register> for Registers {
    fn from(register: Register) -> Self {
        Self(1 << register.0)
    }
}

impl<R: Into<Self>> BitOr<R> for Registers {
    type Output = Self;

    fn bitor(self, other: R) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<R: Into<Self>> BitAnd<R> for Registers {
    type Output = Self;

    fn bitand(self, other: R) -> Self {
        Self(self.0 & other.into().0)
    }
}

impl<R: Into<Self>> Sub<R> for Registers {
    type Output = Self;

    fn sub(self, other: R) -> Self {
        Self(self.0 & !other.into().0)
    }
}

/// The contents of the registers.
pub struct File {
    /// One for every `u8`, which spares a bounds check.
    cells: [Value; 1 << u8::BITS],
    /// Those that may be read. Only a debug build keeps track.
    written: Registers,
}

impl Default for File {
    fn default() -> Self {
        Self { cells: [Value::FALSE; _], written: Registers::NONE }
    }
}

impl File {
    #[inline(always)]
    pub fn set(&mut self, register: Register, value: Value) {
        if cfg!(debug_assertions) {
            self.written = self.written | register;
        }
        self.cells[usize::from(register.0)] = value;
    }

    #[inline(always)]
    pub fn bind(&mut self, target: Target, value: Value) {
        self.set(target.register, value.shared_if(target.shared));
    }

    pub fn block(&self, block: Range<usize>) -> &[Value] {
        debug_assert!(block.clone().all(|it| self.is_written(Register(it as u8))), "{UNWRITTEN}");
        &self.cells[block]
    }

    /// Out of line, where it does not slow the machine's loop down on small closures.
    #[inline(never)]
    pub fn fill(&mut self, block: Range<usize>, values: &[Value], shared: bool) {
        if cfg!(debug_assertions) {
            self.written = block.clone().fold(self.written, |set, it| set | Register(it as u8));
        }
        for (cell, value) in self.cells[block].iter_mut().zip(values) {
            *cell = value.shared_if(shared);
        }
    }

    /// In a debug build, checks that `live` are written and forgets the rest. Otherwise a missing
    /// write would be hidden by the value of some earlier variable.
    #[inline(always)]
    pub fn keep_only(&mut self, live: Registers) {
        if cfg!(debug_assertions) {
            assert_eq!(live - self.written, Registers::NONE, "{UNWRITTEN}");
            self.written = live;
        }
    }

    fn is_written(&self, register: Register) -> bool {
        register == Register::FALSE || self.written.contains(register)
    }
}

const UNWRITTEN: &str = "a register that was not written is read";

impl Index<Register> for File {
    type Output = Value;

    #[inline(always)]
    fn index(&self, register: Register) -> &Value {
        debug_assert!(self.is_written(register), "{UNWRITTEN}");
        &self.cells[usize::from(register.0)]
    }
}
