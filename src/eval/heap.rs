//! Objects in one array of cells, and Cheney's collector.
//!
//! An object is a header and at least one field, and ends where the next header begins. Nearly
//! all die young, so allocation is a push, and a collection costs only what survives.

use super::address::Address;
use super::cells::Cells;
use super::registers::{File, Registers};
use super::value::Value;
use crate::base::guard;

/// How many cells the collector handles between two looks at the guard.
const CELLS_PER_LOOK: usize = 1 << 14;

const USED_TWICE: &str = "an object with one owner is used twice";

#[derive(Clone, Default)]
pub struct Heap {
    pub cells: Cells,
    /// The cells before this one hold static objects, which never move.
    statics: usize,
}

impl Heap {
    /// A new static object that captures nothing. They come before all others.
    pub fn constant(&mut self, header: Address) -> Value {
        let object = self.object(header, [Value::NOTHING]).shared();
        self.statics = self.cells.len();
        object
    }

    #[inline]
    pub fn object<const N: usize>(&mut self, header: Address, fields: [Value; N]) -> Value {
        let object = Value::unique(self.cells.len());
        self.cells.push(Value::code(header));
        self.cells.extend(&fields);
        object
    }

    #[inline(always)]
    pub fn closure(&mut self, header: Address, captures: Registers, registers: &File) -> Value {
        let object = self.object(header, []);
        if captures == Registers::NONE {
            self.cells.push(Value::NOTHING);
        } else if let Some(block) = captures.as_block() {
            self.cells.extend(registers.block(block));
        } else {
            captures.iter().for_each(|register| self.cells.push(registers[register]));
        }
        object
    }

    /// Puts back into the registers what a closure captured.
    #[inline(always)]
    pub fn unpack(&self, object: Value, captures: Registers, shared: bool, registers: &mut File) {
        let first = object.index() + 1;
        if let Some(block) = captures.as_block() {
            return registers.fill(block, &self.cells[first..], shared);
        }
        for (index, register) in (first..).zip(captures.iter()) {
            registers.set(register, self.cells[index].shared_if(shared));
        }
    }

    #[inline]
    pub fn header(&self, object: Value) -> Address {
        let header = self.cells[object.index()].address();
        debug_assert_ne!(header, Address::SPENT, "{USED_TWICE}");
        header
    }

    /// A field, which is shared if its object is.
    #[inline]
    pub fn field(&self, object: Value, position: usize) -> Value {
        self.cells[object.index() + 1 + position].shared_if(object.is_shared())
    }

    /// Turns an object into another, of one field.
    #[inline]
    pub fn overwrite(&mut self, object: Value, header: Address, field: Value) {
        self.cells[object.index()..][..2].copy_from_slice(&[Value::code(header), field]);
    }

    #[inline(always)]
    pub fn spend(&mut self, object: Value) {
        spend(&mut self.cells, object);
    }

    /// Moves what `roots` and the static objects reach into `space`, and changes places with that.
    pub fn collect(&mut self, roots: &mut [Value], space: &mut Cells) {
        space.clear();
        space.extend(&self.cells[..self.statics]);
        for chunk in roots.chunks_mut(CELLS_PER_LOOK) {
            guard::look();
            for root in chunk.iter_mut().filter(|root| root.is_pointer()) {
                *root = self.evacuate(*root, space);
            }
        }
        let mut scanned = 0;
        while let Some(&cell) = space.get(scanned) {
            if cell.is_pointer() {
                space[scanned] = self.evacuate(cell, space);
            }
            scanned += 1;
            if scanned.is_multiple_of(CELLS_PER_LOOK) {
                guard::look();
            }
        }
        std::mem::swap(&mut self.cells, space);
    }

    /// What `value` is in the new space. Indirections are left behind.
    #[inline]
    fn evacuate(&mut self, mut value: Value, space: &mut Cells) -> Value {
        while value.is_pointer() && value.index() >= self.statics {
            let (header, copy) = (self.header(value), Value::unique(space.len()));
            let fields = &self.cells[value.index() + 1..];
            match header {
                Address::INDIRECTION => value = fields[0],
                Address::MOVED => return value.moved_to(fields[0]),
                _ => {
                    space.extend(&[Value::code(header), fields[0]]);
                    if header != Address::BLACK_HOLE {
                        let others = fields[1..].iter().take_while(|cell| !cell.is_code());
                        others.for_each(|&cell| space.push(cell));
                    }
                    self.overwrite(value, Address::MOVED, copy);
                    return value.moved_to(copy);
                }
            }
        }
        value
    }
}

/// In a debug build, marks an object that has been used, if nothing else should point to it.
#[inline(always)]
pub fn spend(cells: &mut [Value], object: Value) {
    if cfg!(debug_assertions) && !object.is_shared() {
        let marked = &mut cells[object.index()..][..2];
        assert_ne!(marked[0].address(), Address::SPENT, "{USED_TWICE}");
        marked.copy_from_slice(&[Value::code(Address::SPENT), Value::NOTHING]);
    }
}
