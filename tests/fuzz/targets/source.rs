//! Source text, with commands among it.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if !dlal_fuzz::is_unruly(text) {
        dlal_fuzz::run(&mut dlal_fuzz::session(), text);
    }
});
