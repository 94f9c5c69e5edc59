//! The runner of seeded properties.

use std::cell::Cell;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs `property` on the same values each time. It says whether the value was of any use, and at
/// least `least` must be.
#[track_caller]
pub fn holds<S: Strategy>(
    seed: u64,
    least: u32,
    cases: u32,
    values: S,
    property: impl Fn(S::Value) -> bool,
) {
    let useful = Cell::new(0);
    let rng_seed = RngSeed::Fixed(seed);
    let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&values, |value| {
        useful.set(useful.get() + u32::from(property(value)));
        Ok(())
    });
    outcome.unwrap();
    assert!(useful.get() >= least, "only {} of {cases} cases were of use", useful.get());
}
