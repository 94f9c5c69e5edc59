//! Templates: all that entering a small closure comes to, without the instructions that do it.
//!
//! Most closures of a Church encoding pop a few arguments, make at most one object, push a few
//! values and enter another. A template lists those moves. It is one fixed shape, so the machine
//! runs it with tests alone, which a processor predicts far better than the jump that chooses
//! among instructions. Whatever does not fit that shape has no template.

mod trace;

use std::ops::{Index, IndexMut};

pub use self::trace::templates;
use super::address::Address;
use super::value::Value;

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

    fn is_field(self) -> bool {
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
    const EMPTY: Self = Self { len: 0, slots: [Slot::NOTHING; FIELDS] };

    fn add(&mut self, slot: Slot) -> Option<()> {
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The instructions have to run.
    Missing,
    Function,
    Thunk,
}

/// In the order in which the machine reads it.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Template {
    pub kind: Kind,
    /// It only pushes fields of its own, and enters its one argument, as a tuple does, or another
    /// field, as the thunk of an application does. That needs no slots.
    pub is_direct: bool,
    pub arity: u8,
    /// For each argument, whether its variable may be used twice.
    pub shares: [bool; ARGUMENTS],
    /// The first of three that stand for this one if `entered` is F, T, or yet to be evaluated.
    pub test: Option<u32>,
    pub constant: Value,
    /// The first of two that may stand for this one, if it only applies `entered` to a new thunk.
    /// They run the code of that thunk instead, one for each [`Demand`].
    pub in_place: Option<u32>,
    /// The object that it makes, if there are any fields.
    pub header: Address,
    pub fields: List,
    pub shares_object: bool,
    pub pushed: List,
    pub entered: Slot,
    /// β steps.
    pub steps: u8,
    pub demand: Option<Demand>,
}

/// What a function that captures nothing starts by doing with its argument.
#[derive(Clone, Copy)]
pub enum Demand {
    /// It gives it back.
    Identity,
    /// It tests it, at this `if`.
    Test(Address),
}

impl Template {
    const MISSING: Self = Self {
        kind: Kind::Missing,
        is_direct: false,
        arity: 0,
        shares: [false; ARGUMENTS],
        test: None,
        constant: Value::NOTHING,
        in_place: None,
        header: Address::BLACK_HOLE,
        fields: List::EMPTY,
        shares_object: false,
        pushed: List::EMPTY,
        entered: Slot::NOTHING,
        steps: 0,
        demand: None,
    };

    /// A thunk that is shared has to be updated, which takes a frame.
    pub fn serves(&self, object: Value) -> bool {
        self.kind == Kind::Function || self.kind == Kind::Thunk && !object.is_shared()
    }
}
