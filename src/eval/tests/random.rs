//! Each fast path against the [oracle](crate::eval::oracle), on terms that are shown to reach it.

use proptest::prelude::*;

use crate::base::choices::Choices;
use crate::base::property;
use crate::eval::fast_path::FastPath;
use crate::eval::oracle::generate::{self, Generator};
use crate::eval::oracle::{compare, fuzz};

const CASES: u32 = 3000;

/// `check` says whether a case counts, and `percent` of them must.
#[track_caller]
fn holds(percent: u32, check: impl Fn(Vec<u16>) -> bool, seed: u64) {
    let choices = prop::collection::vec(any::<u16>(), 400);
    property::holds(seed, (percent * CASES).div_ceil(100), CASES, choices, check);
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
fn shared_parts() {
    is_right(FastPath::SharedPart, generate::structures, 50);
}

#[test]
fn templates() {
    is_right(FastPath::Template, generate::calls, 50);
}

#[test]
fn tests_in_templates() {
    is_right(FastPath::TemplateTest, generate::calls, 40);
}

#[test]
fn arguments_in_place_in_templates() {
    is_right(FastPath::TemplateInPlace, generate::letters, 50);
}

#[test]
fn direct_tuples() {
    is_right(FastPath::DirectTuple, generate::structures, 50);
}

#[test]
fn direct_applications() {
    is_right(FastPath::DirectApplication, generate::letters, 50);
}

#[test]
fn most_inputs_of_the_fuzz_target_are_compared() {
    holds(80, fuzz, 2011);
}
