//! When to collect, and how far the heap and the stack may grow.
//!
//! The machine does not check for room as it allocates. It pauses after a fixed amount of work,
//! and is then given enough room to reach the next pause.

use crate::base::{Limit, guard};
use crate::eval::Tuning;
use crate::eval::cells::Cells;
use crate::eval::heap::Heap;
use crate::eval::registers;
use crate::eval::value::{self, Value};

pub struct Memory {
    pub tuning: Tuning,
    /// How many cells the two spaces and the stack may have in all.
    budget: usize,
    /// The size of heap that calls for a collection.
    threshold: usize,
    /// The other space, kept so that its pages need not be mapped again.
    spare: Cells,
}

impl Memory {
    /// `taken` bytes of the limit are spent already.
    pub fn new(tuning: Tuning, taken: usize) -> Self {
        let bytes = guard::limit(Limit::Memory).saturating_mul(1 << 20);
        let bytes = usize::try_from(bytes).unwrap_or(usize::MAX).saturating_sub(taken);
        // A sixteenth is left for the result, which the guard counts against the same limit.
        let budget = (bytes - bytes / 16) / size_of::<Value>();
        Self { tuning, budget, threshold: tuning.nursery, spare: Cells::default() }
    }

    /// Makes room for one more slice. The stack holds all the roots.
    pub fn make_room(&mut self, heap: &mut Heap, stack: &mut Cells) {
        // No instruction takes more cells than a closure of all the registers.
        let headroom = self.tuning.slice * (registers::COUNT + 1);
        let stack_is_full = stack.capacity() < stack.len() + headroom;
        if !stack_is_full && heap.cells.len() < self.threshold {
            return;
        }
        if stack_is_full {
            stack.reserve(self.budget.min(stack.len() + stack.len() / 4 + 2 * headroom));
        }
        let space = (self.budget.saturating_sub(stack.capacity()) / 2).min(value::RANGE / 2);
        heap.cells.shrink_to(space);
        self.spare.shrink_to(space);
        let ceiling = space.saturating_sub(headroom);
        self.threshold = self.threshold.min(ceiling);
        if heap.cells.len() >= self.threshold {
            self.collect(heap, stack, ceiling);
        }
        heap.cells.reserve(self.threshold + headroom);
    }

    fn collect(&mut self, heap: &mut Heap, stack: &mut [Value], ceiling: usize) {
        self.spare.reserve(heap.cells.capacity());
        heap.collect(stack, &mut self.spare);
        self.spare.clear();
        // Each collection is paid for by allocation in proportion to what it had to walk. Where
        // the limit leaves too little for that, stopping is better than crawling.
        let live = heap.cells.len();
        let interval = self.tuning.nursery + 2 * live + stack.len() / 2;
        if live + interval / 16 >= ceiling {
            guard::exceeded(Limit::Memory);
        }
        // Rounded, because spaces that grow by a little each time fragment the allocator's heap.
        self.threshold = ceiling.min((live + interval).next_multiple_of(self.tuning.nursery));
    }
}
