//! The variables that found no register.
//!
//! Flat closures alone are quadratic on a term with thousands of variables in use at once. Those
//! beyond the registers go into one persistent list, which a closure captures as a single cell.
//! It is sorted by the depth of the binders, and has the skew-binary jumps of Myers's applicative
//! random-access stack, so a search takes logarithmic time.

use crate::eval::address::Address;
use crate::eval::heap::Heap;
use crate::eval::value::Value;

// The fields of a link. In the empty list, which is no pointer, each of them reads as zero.
const VALUE: usize = 0;
const DEPTH: usize = 1;
const LENGTH: usize = 2;
const REST: usize = 3;
const JUMP: usize = 4;

/// `list`, with `value` for the variable bound at `depth`.
pub fn extend(heap: &mut Heap, list: Value, depth: u32, value: Value) -> Value {
    // Code that runs on after a scope has ended leaves that scope's variables in the list.
    let rest = up_to(heap, list, depth - 1);
    let length = |list| field(heap, list, LENGTH).index();
    let near = field(heap, rest, JUMP);
    let far = field(heap, near, JUMP);
    let even = length(rest) - length(near) == length(near) - length(far);
    let jump = if even { far } else { rest };
    let length = Value::number(length(rest) as u32 + 1);
    heap.object(Address::LINK, [value, Value::number(depth), length, rest, jump]).shared()
}

/// The variable bound at `depth`. It is always shared, as the list is.
pub fn fetch(heap: &Heap, list: Value, depth: u32) -> Value {
    heap.field(up_to(heap, list, depth), VALUE)
}

/// `list` without the variables bound deeper than `depth`.
fn up_to(heap: &Heap, mut list: Value, depth: u32) -> Value {
    let too_deep = |list| field(heap, list, DEPTH).index() > depth as usize;
    while too_deep(list) {
        let jump = heap.field(list, JUMP);
        list = if too_deep(jump) { jump } else { heap.field(list, REST) };
    }
    list
}

fn field(heap: &Heap, list: Value, position: usize) -> Value {
    if list.is_pointer() { heap.field(list, position) } else { Value::number(0) }
}
