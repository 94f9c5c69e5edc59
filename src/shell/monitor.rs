//! Ctrl-C, and the line that shows progress.

use std::cell::Cell;
use std::io::{IsTerminal, Write};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::base::guard::Monitor;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// Whether the process is waiting for a pipe, when there is no item for Ctrl-C to stop.
static IDLE: AtomicBool = AtomicBool::new(false);

/// What shells report for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

pub struct Terminal {
    allocated: fn() -> usize,
    shows_progress: bool,
    /// When the work now being waited for began, and the whole seconds shown for it.
    progress: Cell<Option<(Instant, u64)>>,
}

impl Terminal {
    pub fn new(allocated: fn() -> usize) -> Rc<Self> {
        // Without a handler Ctrl-C ends the process, which is the next best thing.
        let _ = ctrlc::set_handler(|| match IDLE.load(Relaxed) {
            true => std::process::exit(INTERRUPTED_STATUS),
            false => INTERRUPTED.store(true, Relaxed),
        });
        Rc::new(Self {
            allocated,
            shows_progress: std::io::stderr().is_terminal(),
            progress: Cell::new(None),
        })
    }

    pub fn is_interrupted(&self) -> bool {
        INTERRUPTED.load(Relaxed)
    }

    /// Waits for input. Any Ctrl-C from before has had its effect by now.
    pub fn waiting<T>(&self, may_exit: bool, wait: impl FnOnce() -> T) -> T {
        self.clear();
        IDLE.store(may_exit, Relaxed);
        let input = wait();
        IDLE.store(false, Relaxed);
        INTERRUPTED.store(false, Relaxed);
        input
    }

    /// Takes the progress line away, before something else is written.
    pub fn clear(&self) {
        if self.progress.take().is_some_and(|(_, shown)| shown > 0) {
            let _ = write!(std::io::stderr(), "\r\x1b[K");
        }
    }
}

impl Monitor for Terminal {
    fn poll(&self, elapsed: Duration) -> bool {
        if self.shows_progress {
            let (started, shown) =
                self.progress.get().unwrap_or_else(|| (Instant::now() - elapsed, 0));
            let seconds = started.elapsed().as_secs();
            if seconds > shown {
                let _ =
                    write!(std::io::stderr(), "\r\x1b[Kworking for {seconds} s; Ctrl-C stops it");
            }
            self.progress.set(Some((started, seconds)));
        }
        INTERRUPTED.swap(false, Relaxed)
    }

    fn allocated(&self) -> usize {
        (self.allocated)()
    }
}
