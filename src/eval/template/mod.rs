//! Templates: all that entering a small closure comes to, without the instructions that do it.
//!
//! Most closures of a Church encoding pop a few arguments, make at most one object, push a few
//! values and enter another. A template lists those moves. It is one fixed shape, so the machine
//! runs it with tests alone, which a processor predicts far better than the jump that chooses
//! among instructions. Whatever does not fit that shape has no template.

mod slot;
mod trace;

use self::slot::List;
pub use self::slot::{ARGUMENTS, FIELDS, Slot, Slots};
pub use self::trace::templates;
use super::address::Address;
use super::value::Value;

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
