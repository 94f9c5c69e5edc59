//! Ctrl-C, and the line that shows progress.

use std::cell::{Cell, RefCell};
use std::io::{IsTerminal, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;
use signal_hook::{flag, low_level};

use crate::base::guard::{self, Monitor};
use crate::base::{Diagnostic, Limits};

/// The most columns that the progress line takes.
const PROGRESS_WIDTH: usize = 64;

pub struct Terminal {
    allocated: fn() -> usize,
    shows_progress: bool,
    /// When the work now being waited for began, and the whole seconds shown for it.
    progress: Cell<Option<(Instant, u64)>>,
    /// How far that work has got, if it says so.
    stage: RefCell<Option<String>>,
    /// Whether Ctrl-C was pressed, and has not stopped anything yet.
    is_pressed: Arc<AtomicBool>,
    /// Whether the process is waiting for input, when there is no work for Ctrl-C to stop.
    is_idle: Arc<AtomicBool>,
    has_stopped_work: Cell<bool>,
    /// Whether the process goes on after Ctrl-C has stopped an item.
    is_conversing: Cell<bool>,
}

impl Terminal {
    pub fn new(allocated: fn() -> usize) -> Rc<Self> {
        let (is_pressed, is_idle) = (Arc::default(), Arc::default());
        // Without a handler Ctrl-C ends the process, which is the next best thing.
        let _ = flag::register(SIGINT, Arc::clone(&is_pressed));
        let _ = flag::register_conditional_default(SIGINT, Arc::clone(&is_idle));
        Rc::new(Self {
            allocated,
            shows_progress: std::io::stderr().is_terminal(),
            progress: Cell::new(None),
            stage: RefCell::new(None),
            is_pressed,
            is_idle,
            has_stopped_work: Cell::new(false),
            is_conversing: Cell::new(false),
        })
    }

    /// From now on Ctrl-C stops one item, and not the process.
    pub fn begin_conversation(&self) {
        self.is_conversing.set(true);
    }

    /// Whether Ctrl-C was pressed. Whoever is told so must stop, as nobody else will be.
    pub fn take_interruption(&self) -> bool {
        let is_interrupted = self.is_pressed.swap(false, SeqCst);
        if is_interrupted {
            self.has_stopped_work.set(true);
        }
        if is_interrupted && self.shows_progress {
            // The terminal has echoed `^C`.
            self.progress.take();
            overwrite("");
        }
        is_interrupted
    }

    /// Outside a conversation, ends the process if Ctrl-C has stopped some work.
    pub fn end_if_interrupted(&self) {
        if self.has_stopped_work.get() && !self.is_conversing.get() {
            end_by_signal();
        }
    }

    /// Waits for the keyboard. A Ctrl-C that came too late to stop anything is forgotten.
    pub fn prompting<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.clear();
        let input = wait();
        self.is_pressed.store(false, SeqCst);
        input
    }

    /// Waits for a pipe. A Ctrl-C that finds no item to stop ends the process.
    pub fn idling<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.clear();
        self.is_idle.store(true, SeqCst);
        if self.is_pressed() {
            end_by_signal();
        }
        let input = wait();
        self.is_idle.store(false, SeqCst);
        input
    }

    /// Whether Ctrl-C was pressed, and nobody has taken it.
    pub fn is_pressed(&self) -> bool {
        self.is_pressed.load(SeqCst)
    }

    /// Outside a conversation, Ctrl-C ends the wait for a reader that does not read.
    pub fn wait_for_room(&self, has_room: impl Fn() -> bool) {
        while !self.is_conversing.get() && !has_room() {
            if self.is_pressed() || self.has_stopped_work.get() {
                end_by_signal();
            }
        }
    }

    /// Lays out an answer, which is work like any other.
    pub fn rendering(
        self: &Rc<Self>,
        limits: Limits,
        render: impl FnOnce() -> String,
    ) -> Result<String, Diagnostic> {
        guard::run(limits, self.clone(), || Ok(render()))
    }

    /// Takes the progress line away, before something else is written.
    pub fn clear(&self) {
        if self.progress.take().is_some_and(|(_, shown)| shown > 0) {
            overwrite("");
        }
    }
}

/// A shell goes on with its loop or script unless the signal itself ends the process.
fn end_by_signal() {
    // This fails only for a signal that the system does not have.
    let _ = low_level::emulate_default_handler(SIGINT);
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
                let stage = self.stage.borrow().as_ref().map(|it| format!(", at {it}"));
                let stage = stage.unwrap_or_default();
                overwrite(&format!("working for {seconds} s{stage}; Ctrl-C stops it"));
            }
            self.progress.set(Some((started, seconds)));
        }
        self.take_interruption()
    }

    fn reach(&self, stage: Option<String>) {
        self.stage.replace(stage);
    }

    fn allocated(&self) -> usize {
        (self.allocated)()
    }
}
