//! An array that is filled from the bottom: the heap, or the stack.
//!
//! Unlike a vector it keeps the cells beyond its top, so that a loop can borrow them as a slice.

use std::ops::{Deref, DerefMut};

use super::value::Value;
use crate::base::{Limit, guard};

/// So many are put beyond the top at a time. Pages that are never needed are never touched.
const CHUNK: usize = 1 << 10;

#[derive(Clone)]
pub struct Cells {
    all: Vec<Value>,
    top: usize,
}

impl Default for Cells {
    fn default() -> Self {
        Self { all: vec![Value::NOTHING; CHUNK], top: 0 }
    }
}

impl Cells {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.top
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        match self.all.get_mut(self.top) {
            Some(cell) => *cell = value,
            None => self.grow(value),
        }
        self.top += 1;
    }

    /// Fills the new cells with `value`.
    #[cold]
    fn grow(&mut self, value: Value) {
        self.all.resize((self.top + CHUNK).min(self.all.capacity()).max(self.top + 1), value);
    }

    #[inline(always)]
    pub fn extend(&mut self, values: &[Value]) {
        match self.all.get_mut(self.top..self.top + values.len()) {
            Some(cells) => {
                cells.copy_from_slice(values);
                self.top += values.len();
            }
            None => values.iter().for_each(|&it| self.push(it)),
        }
    }

    #[inline(always)]
    pub fn last(&self) -> Value {
        self.all[self.top - 1]
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Value {
        self.top -= 1;
        self.all[self.top]
    }

    /// All the cells, and the top, for a caller that moves it.
    pub fn lend(&mut self) -> (&mut [Value], &mut usize) {
        (&mut self.all, &mut self.top)
    }

    pub fn clear(&mut self) {
        self.top = 0;
    }

    pub fn capacity(&self) -> usize {
        self.all.capacity()
    }

    /// Exactly, since doubling could overshoot the limit by as much again.
    pub fn reserve(&mut self, capacity: usize) {
        if self.all.try_reserve_exact(capacity.saturating_sub(self.all.len())).is_err() {
            guard::exceeded(Limit::Memory);
        }
    }

    pub fn shrink_to(&mut self, capacity: usize) {
        self.all.truncate(capacity.max(self.top));
        self.all.shrink_to(capacity);
    }
}

impl Deref for Cells {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        &self.all[..self.top]
    }
}

impl DerefMut for Cells {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Value] {
        &mut self.all[..self.top]
    }
}
