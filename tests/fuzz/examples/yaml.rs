//! Turing machines from turingmachine.io.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlal_fuzz::load("input.yaml", bytes, "M \"01\""));
