//! Source text, with commands among it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(&dlal_fuzz::tamed(bytes)).into_owned();
    dlal_fuzz::run(&mut dlal_fuzz::session(), &text);
});
