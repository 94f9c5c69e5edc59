//! Each fast path against the [oracle](crate::eval::oracle), on terms that are shown to reach it.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::base::choices::Choices;
use crate::eval::fast_path::FastPath;
use crate::eval::oracle::generate::{self, Generator};
use crate::eval::oracle::{compare, fuzz};

const CASES: u32 = 3000;

/// Runs `check` on the same cases each time. It says whether one counts, and `percent` must.
#[track_caller]
fn holds(percent: u32, check: impl Fn(Vec<u16>) -> bool, seed: u64) {
    let config = ProptestConfig {
        cases: CASES,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let counted = Cell::new(0);
    let outcome = TestRunner::new(config).run(&prop::collection::vec(any::<u16>(), 400), |it| {
        counted.set(counted.get() + u32::from(check(it)));
        Ok(())
    });
    outcome.unwrap();
    assert!(counted.get() * 100 >= percent * CASES, "only {} of {CASES} count", counted.get());
}

/// A case counts only if it takes the path.
#[track_caller]
fn is_right(path: FastPath, generator: Generator, percent: u32) {
    let check = |choices| {
        let case = generator(&mut Choices::new(choices));
        path.is_taken_by(|| compare(&case)) == (true, true)
    };
    holds(percent, check, path as u64);
}

#[test]
fn tables() {
    is_right(FastPath::Table, generate::circuit, 40);
}

#[test]
fn fused_tables() {
    is_right(FastPath::FusedTables, generate::chain, 15);
}

#[test]
fn unshared_thunks() {
    is_right(FastPath::UnsharedThunk, generate::calls, 80);
}

#[test]
fn counted_numerals() {
    is_right(FastPath::CountedNumeral, generate::data, 40);
}

#[test]
fn tests_in_place() {
    is_right(FastPath::TestInPlace, generate::iteration, 40);
}

#[test]
fn arguments_in_place() {
    is_right(FastPath::ArgumentInPlace, generate::arguments, 15);
}

#[test]
fn eager_lets() {
    is_right(FastPath::EagerLet, generate::laziness, 10);
}

#[test]
fn inlined_lets() {
    is_right(FastPath::InlinedLet, generate::untyped, 40);
}

#[test]
fn most_inputs_of_the_fuzz_target_are_compared() {
    holds(80, fuzz, 2011);
}
