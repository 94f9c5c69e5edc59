//! Turing machines in Morphett's format, and the alternating ones that extend it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlal_fuzz::load("input.atm", bytes, "M \"01\""));
