//! Terms that reach each fast path of the evaluator, against the plain stepper under every tuning.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dlal::fuzz_evaluator(bytes.iter().copied().map(u16::from).collect());
});
