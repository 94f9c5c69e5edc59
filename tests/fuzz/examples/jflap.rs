//! Turing machines from JFLAP.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlal_fuzz::load("input.jff", bytes, "M \"01\""));
