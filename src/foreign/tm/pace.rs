//! Whether a machine's steps outgrow its clock.
//!
//! Any finite set of words has a quadratic clock, so a clock that suffices says nothing of longer words.
//! The machine is therefore tried on short words that resemble the one that it was given.

use super::clock::Clock;
use super::simulate::steps_within;
use super::table::{Symbol, Table, Tape};
use crate::base::{Limit, guard};
use crate::complexity::Growth;

const LONGEST_TRIAL: usize = 16;
/// For each trial.
const MOST_STEPS: u64 = 100_000;
/// A machine may loop on a word that it was not meant for, such as a very short one.
const MOST_UNSETTLED: usize = 2;

/// How the steps seem to grow on words like this one, if that is faster than the clock.
pub fn outgrowing(clock: &Clock, table: &Table, word: &[Symbol]) -> Option<Growth> {
    let length = Some(word.len()).filter(|&it| it > 0)?;
    let repeated = |n| (0..n).map(|k| word[k % length]).collect();
    let scaled = |n| (0..n).map(|k| word[k * length / n]).collect();
    let families: [&dyn Fn(usize) -> Vec<Symbol>; 2] = [&repeated, &scaled];
    families.into_iter().filter_map(|it| outgrowing_on(clock, table, it)).max()
}

fn outgrowing_on(
    clock: &Clock,
    table: &Table,
    word: impl Fn(usize) -> Vec<Symbol>,
) -> Option<Growth> {
    let limit = MOST_STEPS.min(guard::limit(Limit::Simulation));
    let (mut trials, mut unsettled) = (Vec::new(), 0);
    for n in 1..=LONGEST_TRIAL {
        match steps_within(limit, table, &Tape { cells: word(n), head: 0 }) {
            Some(steps) => trials.push((n as u64, steps)),
            None if unsettled == MOST_UNSETTLED => break,
            None => unsettled += 1,
        }
    }
    // Where some words are refused at once, the few steps of the others may look steep.
    let is_long = |&(n, steps): &(u64, u64)| steps > (n + 2).saturating_pow(clock.degree() as u32);
    let is_slow = trials.iter().rev().take(2).any(is_long);
    Growth::fit(&trials).filter(|&it| is_slow && it > Growth::Degree(clock.degree()))
}
