//! The places that a template moves values between.

use std::ops::{Index, IndexMut};

use crate::eval::value::Value;

/// The most that a closure may capture or be given, and that a template may push.
pub const FIELDS: usize = 4;
pub const ARGUMENTS: usize = 3;

/// Where a template finds a value. It stands for a register, but its place is fixed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot(u8);

impl Slot {
    /// Holds F for ever.
    pub const NOTHING: Self = Self(u8::MAX);
    pub const OBJECT: Self = Self::argument(ARGUMENTS);
    pub const CONSTANT: Self = Self::argument(ARGUMENTS + 1);

    pub const fn field(position: usize) -> Self {
        Self(position as u8)
    }

    /// They stand apart, or the compiler would read two at once and stall on their separate writes.
    pub const fn argument(position: usize) -> Self {
        Self((FIELDS + 2 * position) as u8)
    }

    pub(super) fn is_field(self) -> bool {
        usize::from(self.0) < FIELDS
    }

    /// What it is among these fields, if it is a field.
    pub fn among(self, fields: &[Value; FIELDS]) -> Value {
        fields[usize::from(self.0) % FIELDS]
    }
}

/// One for every `u8`, which spares a bounds check.
pub struct Slots([Value; 1 << u8::BITS]);

impl Default for Slots {
    fn default() -> Self {
        Self([Value::NOTHING; _])
    }
}

impl Index<Slot> for Slots {
    type Output = Value;

    fn index(&self, slot: Slot) -> &Value {
        &self.0[usize::from(slot.0)]
    }
}

impl IndexMut<Slot> for Slots {
    fn index_mut(&mut self, slot: Slot) -> &mut Value {
        &mut self.0[usize::from(slot.0)]
    }
}

/// A short list, padded so that copying it takes no loop.
#[derive(Clone, Copy)]
pub struct List {
    pub len: u8,
    pub slots: [Slot; FIELDS],
}

impl List {
    pub(super) const EMPTY: Self = Self { len: 0, slots: [Slot::NOTHING; FIELDS] };

    pub(super) fn add(&mut self, slot: Slot) -> Option<()> {
        *self.slots.get_mut(usize::from(self.len))? = slot;
        self.len += 1;
        Some(())
    }

    /// Fills the first `len` cells, and may spoil the others.
    #[inline(always)]
    pub fn write(&self, cells: &mut [Value; FIELDS], value: impl Fn(Slot) -> Value) {
        let mut copy = |k: usize| cells[k] = value(self.slots[k]);
        (0..FIELDS / 2).for_each(&mut copy);
        if usize::from(self.len) > FIELDS / 2 {
            (FIELDS / 2..FIELDS).for_each(copy);
        }
    }
}
