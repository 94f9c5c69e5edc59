//! Ctrl-C, and the line that shows progress.

use std::cell::Cell;
use std::io::{IsTerminal, Write};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

use crate::base::guard::{self, Monitor};
use crate::base::{Diagnostic, Limit, Limits};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// Whether the process is waiting for a pipe, when there is no item for Ctrl-C to stop.
static IDLE: AtomicBool = AtomicBool::new(false);

/// What shells report for a process that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;
/// The most columns that the progress line takes.
const PROGRESS_WIDTH: usize = 44;

pub struct Terminal {
    allocated: fn() -> usize,
    shows_progress: bool,
    /// When the work now being waited for began, and the whole seconds shown for it.
    progress: Cell<Option<(Instant, u64)>>,
}

impl Terminal {
    pub fn new(allocated: fn() -> usize) -> Rc<Self> {
        // Without a handler Ctrl-C ends the process, which is the next best thing.
        let _ = ctrlc::set_handler(|| {
            INTERRUPTED.store(true, SeqCst);
            if IDLE.load(SeqCst) {
                std::process::exit(INTERRUPTED_STATUS);
            }
        });
        Rc::new(Self {
            allocated,
            shows_progress: std::io::stderr().is_terminal(),
            progress: Cell::new(None),
        })
    }

    /// Whether Ctrl-C was pressed. Whoever is told so must stop, as nobody else will be.
    pub fn take_interruption(&self) -> bool {
        let is_interrupted = INTERRUPTED.swap(false, SeqCst);
        if is_interrupted && self.shows_progress {
            // The terminal has echoed `^C`.
            self.progress.take();
            overwrite("");
        }
        is_interrupted
    }

    /// Waits for the keyboard. A Ctrl-C that came too late to stop anything is forgotten.
    pub fn prompting<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.clear();
        let input = wait();
        INTERRUPTED.store(false, SeqCst);
        input
    }

    /// Waits for a pipe. A Ctrl-C that finds no item to stop ends the process.
    pub fn idling<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.clear();
        IDLE.store(true, SeqCst);
        if INTERRUPTED.load(SeqCst) {
            std::process::exit(INTERRUPTED_STATUS);
        }
        let input = wait();
        IDLE.store(false, SeqCst);
        input
    }

    /// Lays out an answer. That is work too, but no limit throws away an answer that was found.
    pub fn rendering(
        self: &Rc<Self>,
        render: impl FnOnce() -> String,
    ) -> Result<String, Diagnostic> {
        let mut limits = Limits::default();
        limits[Limit::Memory] = u64::MAX;
        guard::run(limits, self.clone(), || Ok(render()))
    }

    /// Takes the progress line away, before something else is written.
    pub fn clear(&self) {
        if self.progress.take().is_some_and(|(_, shown)| shown > 0) {
            overwrite("");
        }
    }
}

/// Replaces the terminal's last line, by means that even a dumb one has.
fn overwrite(text: &str) {
    let columns = terminal_size::terminal_size_of(std::io::stderr()).map(|(width, _)| width.0);
    let width = columns.map_or(PROGRESS_WIDTH, |it| PROGRESS_WIDTH.min(usize::from(it) - 1));
    // A line that wraps could not be taken back, and the terminal will echo `^C` after it.
    let room = width.saturating_sub("^C".len());
    let _ = write!(std::io::stderr(), "\r{:width$}\r{text:.room$}", "");
}

impl Monitor for Terminal {
    fn poll(&self, elapsed: Duration) -> bool {
        if self.shows_progress {
            let (started, shown) =
                self.progress.get().unwrap_or_else(|| (Instant::now() - elapsed, 0));
            let seconds = started.elapsed().as_secs();
            if seconds > shown {
                overwrite(&format!("working for {seconds} s; Ctrl-C stops it"));
            }
            self.progress.set(Some((started, seconds)));
        }
        self.take_interruption()
    }

    fn allocated(&self) -> usize {
        (self.allocated)()
    }
}
