//! The 32-bit cell that registers, the stack and the heap are made of.
//!
//! ```text
//! address 00   code: the header of an object, or the top of a frame
//! number  01   F, T, a variable of the read-back, or a plain number
//! index   10   the only pointer to its object
//! index   11   a shared pointer to the heap
//! ```
//!
//! Cells describe themselves, so the collector needs no map of objects or frames.
//!
//! The low bit of a pointer is a one-bit reference count. An object is born with one owner. The
//! bit is set on binding to a variable that is used twice, and on being read out of an object
//! that is itself shared. A thunk with one owner is forced at most once, so it needs no update,
//! and in a linear program that is most thunks.

use super::address::Address;
use crate::base::{Limit, guard};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(u32);

const CODE: u32 = 0b00;
const NUMBER: u32 = 0b01;
const POINTER: u32 = 0b10;
/// A number has this bit too, so sharing it changes nothing.
const SHARED: u32 = 0b01;
const TAG_BITS: u32 = 2;

/// One more than the largest index, number or address that a cell can hold.
pub const RANGE: usize = 1 << (u32::BITS - TAG_BITS);

/// `count` as the payload of a cell, if it fits.
pub fn payload(count: usize) -> u32 {
    if count >= RANGE {
        guard::exceeded(Limit::Memory);
    }
    count as u32
}

impl Value {
    pub const FALSE: Self = Self::number(0);
    pub const TRUE: Self = Self::number(1);
    /// Fills a cell that holds nothing.
    pub const NOTHING: Self = Self::FALSE;
    const FIRST_VARIABLE: u32 = 2;

    pub const fn number(number: u32) -> Self {
        Self(number << TAG_BITS | NUMBER)
    }

    pub const fn code(address: Address) -> Self {
        Self(address.0 << TAG_BITS | CODE)
    }

    pub fn boolean(value: bool) -> Self {
        Self::number(value.into())
    }

    pub fn variable(id: usize) -> Self {
        Self::number(payload(id + Self::FIRST_VARIABLE as usize))
    }

    /// The pointer to a new object.
    pub fn unique(index: usize) -> Self {
        Self((index as u32) << TAG_BITS | POINTER)
    }

    pub fn is_pointer(self) -> bool {
        self.0 & POINTER != 0
    }

    pub fn is_code(self) -> bool {
        self.0 & (POINTER | NUMBER) == CODE
    }

    pub fn is_shared(self) -> bool {
        self.0 & SHARED != 0
    }

    /// Where a pointer points, or which number a number is.
    pub fn index(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    /// The address in a code cell.
    pub fn address(self) -> Address {
        Address(self.0 >> TAG_BITS)
    }

    pub fn as_boolean(self) -> Option<bool> {
        matches!(self, Self::FALSE | Self::TRUE).then_some(self == Self::TRUE)
    }

    pub fn as_variable(self) -> Option<usize> {
        self.index().checked_sub(Self::FIRST_VARIABLE as usize).filter(|_| !self.is_pointer())
    }

    pub fn shared(self) -> Self {
        self.shared_if(true)
    }

    pub fn shared_if(self, shared: bool) -> Self {
        Self(self.0 | u32::from(shared))
    }

    /// This pointer, once its object has moved to where `new` points.
    pub fn moved_to(self, new: Self) -> Self {
        new.shared_if(self.is_shared())
    }
}
