//! Whole sessions of well-formed items, which get past the parser and deep into the explorers.

#![no_main]

use dlal_fuzz::grammar::Items;

libfuzzer_sys::fuzz_target!(|items: Items| {
    let mut session = dlal_fuzz::session();
    for item in &items.0 {
        dlal_fuzz::run(&mut session, item);
    }
});
