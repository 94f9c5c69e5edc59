//! Formulas in QDIMACS and DIMACS.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlal_fuzz::load("input.qdimacs", bytes, "formula"));
