//! Certificates.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlal_fuzz::command("verify", "input.json", bytes));
