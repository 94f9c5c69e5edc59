//! Addresses in code, which also serve as the headers of objects and of frames.

/// The position of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(pub u32);

/// The headers and frames that no instruction describes. Each is the address of an `Op::Mark`.
impl Address {
    /// An evaluated thunk: its value.
    pub const INDIRECTION: Self = Self(0);
    /// A thunk under evaluation, which no longer keeps its captures alive.
    pub const BLACK_HOLE: Self = Self(1);
    /// An object that the collector has copied: where to.
    pub const MOVED: Self = Self(2);
    /// A stuck application: its function and its argument.
    pub const STUCK: Self = Self(3);
    /// A link in the list of spilled variables.
    pub const LINK: Self = Self(4);
    /// The frame that holds a thunk to be overwritten by its value.
    pub const UPDATE: Self = Self(5);
    /// The frame that returns to the read-back.
    pub const HALT: Self = Self(6);
    /// In a debug build, an object whose one owner has used it.
    pub const SPENT: Self = Self(7);
    /// How many of these there are.
    pub const MARKS: usize = 8;
}
