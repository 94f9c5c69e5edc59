//! The core as a WebAssembly module: a request goes into one buffer, and its answer comes out of it.
//!
//! Imports and exports can only be declared with the word `unsafe`. No code here is unsafe.

use std::alloc::System;
use std::cell::RefCell;
use std::time::Duration;

use cap::Cap;
use dlal::Playground;

/// Counts the bytes in use, for the limit on memory.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// In milliseconds.
    safe fn now() -> f64;
    safe fn nesting() -> u32;
    /// The page reads this much text at once, and keeps no address.
    safe fn reach(stage: *const u8, length: usize);
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static PLAYGROUND: RefCell<Playground> = {
        dlal::lend(|| Duration::from_secs_f64(now() / 1e3), nesting());
        RefCell::new(Playground::new(|| ALLOCATOR.allocated(), |it| reach(it.as_ptr(), it.len())))
    };
}

/// Gives the buffer this length, and tells where it is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer by its answer, and tells the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn serve() -> usize {
    let request = BUFFER.take();
    let answer = PLAYGROUND.with_borrow_mut(|it| it.serve(&String::from_utf8_lossy(&request)));
    let length = answer.len();
    BUFFER.set(answer.into_bytes());
    length
}
