//! Runs work under the limits, and stops it from wherever it has got to.
//!
//! A stop unwinds to [`run`], as cancellation does in rust-analyzer. Substitution and its like
//! then keep the signatures that they have in the paper. Nothing is left half done, because the
//! work only ever builds new values. Long loops call [`tick`]; the constructors of terms, types
//! and derivations do, which covers most code.
//!
//! Time and memory are counted afresh for each item of a file, or of the source that a formula or
//! a machine is compiled to, and for printing its answer. They cover the parsers of all formats.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::time::Duration;

use super::host::{self, Stopwatch, with_deep_stack};
use super::{Diagnostic, ErrorKind, Limit, Limits};

const TICKS_PER_LOOK: u32 = 2048;
const BYTES_PER_TICK: usize = 64;

/// How running work hears from the world outside.
pub trait Monitor {
    /// Called often while an item runs. Returning `true` interrupts it.
    fn poll(&self, _elapsed: Duration) -> bool {
        false
    }

    /// Told how far a long item has got, or nothing once that no longer holds.
    fn reach(&self, _stage: Option<String>) {}

    /// The bytes that the process has allocated, if that is known.
    fn allocated(&self) -> usize {
        0
    }
}

/// The monitor that never interrupts.
pub struct Unattended;

impl Monitor for Unattended {}

enum Stop {
    Limit(Limit),
    Interrupted,
    GivenUp,
}

struct Watch {
    limits: Limits,
    monitor: Rc<dyn Monitor>,
    started: Stopwatch,
    allocated_before: usize,
    stack_before: Option<usize>,
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
    static TICKS: Cell<u32> = const { Cell::new(0) };
}

/// Runs `work` until it ends, passes a limit or is interrupted.
pub fn run<T>(
    mut limits: Limits,
    monitor: Rc<dyn Monitor>,
    work: impl FnOnce() -> Result<T, Diagnostic>,
) -> Result<T, Diagnostic> {
    let (started, allocated_before) = (Stopwatch::start(), monitor.allocated());
    // A vector that grows is there twice for a moment, once at double the size.
    let room = host::heap().map(|heap| (heap.saturating_sub(allocated_before) >> 20) as u64 / 3);
    let scarce = room.filter(|&room| room < limits[Limit::Memory]);
    limits[Limit::Memory] = scarce.unwrap_or(limits[Limit::Memory]);
    let (outer, outcome) = with_deep_stack(|| {
        let stack_before = host::stack_left();
        let outer =
            WATCH.replace(Some(Watch { limits, monitor, started, allocated_before, stack_before }));
        (outer, panic::catch_unwind(AssertUnwindSafe(work)))
    });
    // The time is limited for each item, so that of an item in a file is not the loader's.
    let pause = started.elapsed();
    WATCH.set(outer.map(|outer| Watch { started: outer.started.without(pause), ..outer }));
    outcome.unwrap_or_else(|payload| Err(explain(&*payload, limits, scarce.is_some())))
}

fn explain(payload: &(dyn Any + Send), limits: Limits, is_memory_scarce: bool) -> Diagnostic {
    match payload.downcast_ref() {
        Some(&Stop::Limit(limit @ Limit::Memory)) if is_memory_scarce => {
            limit.passed(limits[limit]).without_help().note("the system lets dlal have no more")
        }
        Some(&Stop::Limit(limit)) => limit.passed(limits[limit]),
        Some(Stop::Interrupted) => interruption(),
        Some(Stop::GivenUp) | None => {
            let owned = payload.downcast_ref::<String>().map(String::as_str);
            let cause = owned.or_else(|| payload.downcast_ref::<&str>().copied());
            Diagnostic::internal(cause.unwrap_or("an invariant does not hold"))
        }
    }
}

pub fn interruption() -> Diagnostic {
    Diagnostic::new(ErrorKind::Interrupted, "interrupted")
}

/// Runs `work`, giving `None` if it passes a limit on size or [gives up](give_up). Other stops go on to [`run`].
pub fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(value) => Some(value),
        Err(payload) => match payload.downcast_ref() {
            Some(Stop::Limit(Limit::Nesting | Limit::Nodes) | Stop::GivenUp) => None,
            _ => panic::resume_unwind(payload),
        },
    }
}

/// Runs `work`, giving the limit that it passes, if any. An interruption goes on to [`run`].
pub fn up_to_a_limit<T>(work: impl FnOnce() -> T) -> Result<T, Limit> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast_ref() {
        Some(&Stop::Limit(limit)) => limit,
        _ => panic::resume_unwind(payload),
    })
}

/// Runs `work`, and has any line of progress name its `stage` meanwhile.
pub fn at_stage<T>(stage: String, work: impl FnOnce() -> T) -> T {
    struct Stage(Option<Rc<dyn Monitor>>);
    impl Drop for Stage {
        fn drop(&mut self) {
            self.0.iter().for_each(|it| it.reach(None));
        }
    }
    let shown = Stage(WATCH.with_borrow(|watch| watch.as_ref().map(|it| it.monitor.clone())));
    shown.0.as_ref().inspect(|it| it.reach(Some(stage)));
    work()
}

/// Ends the [`attempt`] that is running.
#[cold]
pub fn give_up() -> ! {
    panic::resume_unwind(Box::new(Stop::GivenUp))
}

/// The value of a limit for the work that is running.
pub fn limit(limit: Limit) -> u64 {
    WATCH.with_borrow(|watch| watch.as_ref().map_or(limit.about().default, |it| it.limits[limit]))
}

/// Stops the work because it has passed `limit`.
#[cold]
pub fn exceeded(limit: Limit) -> ! {
    panic::resume_unwind(Box::new(Stop::Limit(limit)))
}

/// Stops the work if `amount` is above the limit.
pub fn within(which: Limit, amount: u64) {
    if amount > limit(which) {
        exceeded(which);
    }
}

/// Counts one small step of work, and now and then takes a [`look`].
#[inline]
pub fn tick() {
    ticks(1);
}

/// Counts the work of making this much text. One name may be as long as a million nodes.
#[inline]
pub fn spell(bytes: usize) {
    ticks((bytes / BYTES_PER_TICK).min(TICKS_PER_LOOK as usize) as u32);
}

#[inline]
fn ticks(count: u32) {
    let since_look = TICKS.get() + count;
    TICKS.set(since_look % TICKS_PER_LOOK);
    if since_look >= TICKS_PER_LOOK {
        look();
    }
}

/// Stops the work if it was interrupted, or has run out of time, memory or stack.
#[cold]
pub fn look() {
    let stop = WATCH.with_borrow(|watch| watch.as_ref().and_then(Watch::reason_to_stop));
    if let Some(stop) = stop {
        panic::resume_unwind(Box::new(stop));
    }
}

impl Watch {
    fn reason_to_stop(&self) -> Option<Stop> {
        let elapsed = self.started.elapsed();
        let stack_left = host::stack_left();
        let stack =
            self.stack_before.zip(stack_left).map_or(0, |(before, now)| before.saturating_sub(now));
        let mebibytes =
            (self.monitor.allocated().saturating_sub(self.allocated_before) + stack) >> 20;
        if self.monitor.poll(elapsed) {
            Some(Stop::Interrupted)
        } else if elapsed.as_millis() > self.limits[Limit::Timeout].into() {
            Some(Stop::Limit(Limit::Timeout))
        } else if mebibytes as u64 > self.limits[Limit::Memory] {
            Some(Stop::Limit(Limit::Memory))
        } else if stack_left == Some(0) {
            Some(Stop::Limit(Limit::Nesting))
        } else {
            None
        }
    }
}

/// Runs `work` under the default limits.
#[cfg(any(test, fuzzing))]
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    run(Limits::default(), Rc::new(Unattended), || Ok(work()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forever() -> Result<(), Diagnostic> {
        loop {
            tick();
        }
    }

    #[test]
    fn the_monitor_interrupts() {
        struct Impatient;
        impl Monitor for Impatient {
            fn poll(&self, _: Duration) -> bool {
                true
            }
        }
        let error = run(Limits::default(), Rc::new(Impatient), forever).unwrap_err();
        assert_eq!(error.kind, ErrorKind::Interrupted);
    }

    #[test]
    fn a_passed_limit_is_named_with_its_setting() {
        let mut limits = Limits::default();
        limits[Limit::Timeout] = 1;
        let error = run(limits, Rc::new(Unattended), forever).unwrap_err();
        assert_eq!(error.message, "the time for one item is limited to 0.001 s");
        assert!(error.help[0].contains(":set timeout"));
    }

    #[test]
    fn an_attempt_catches_limits_on_size_only() {
        assert_eq!(guarded(|| attempt(|| exceeded(Limit::Nodes)).is_none()).ok(), Some(true));
        assert!(guarded(|| attempt(|| exceeded(Limit::Timeout))).is_err());
    }
}
