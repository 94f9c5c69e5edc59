//! Transcripts.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| dlal_fuzz::replay("input.transcript", bytes));
