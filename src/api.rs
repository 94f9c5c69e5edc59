//! The library's interface.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use crate::base::decode::with_plain_line_ends;
use crate::base::guard::{self, Monitor};
use crate::base::host::with_deep_stack;
use crate::base::{Diagnostic, ErrorKind};
use crate::render::{self, Options};
use crate::session::{self, NoFiles, Outcome, Script};

/// Definitions, settings and open explorers. Cloning one takes constant time.
///
/// It runs on any thread, and finds for itself a stack that is deep enough.
#[derive(Clone)]
pub struct Session {
    inner: Option<session::Session>,
    interrupter: Rc<Interrupter>,
}

impl Session {
    /// A session with the prelude, and no access to files.
    pub fn new() -> Self {
        let mut session = Self::without_prelude();
        session.inner().load_prelude().expect("the tests check the prelude");
        session
    }

    /// A session with nothing defined, and no access to files.
    pub fn without_prelude() -> Self {
        let interrupter = Rc::new(Interrupter(Arc::default()));
        Self {
            inner: Some(session::Session::new(Rc::new(NoFiles), interrupter.clone())),
            interrupter,
        }
    }

    /// Runs text as if it were pasted at the prompt, and gives one reply for each item in it.
    /// An item that fails changes nothing, and the rest still run.
    pub fn run(&mut self, text: &str) -> Vec<Reply> {
        let script = Script::of_text(with_plain_line_ends(text));
        let interrupter = self.interrupter.clone();
        interrupter.0.store(false, Relaxed);
        let session = self.inner();
        let answer = |index| {
            if interrupter.poll(Duration::ZERO) {
                return Reply::of(guard::interruption().into());
            }
            // Printing is part of the item, so if that is stopped the item is taken back.
            let before = session.clone();
            let (outcome, limits) = (session.answer(&script, index), before.settings.limits);
            if outcome.result.is_err() {
                return Reply::of(outcome);
            }
            guard::run(limits, interrupter.clone(), || Ok(Reply::of(outcome))).unwrap_or_else(
                |error| {
                    *session = before;
                    Reply::of(error.into())
                },
            )
        };
        with_deep_stack(|| (0..script.items.len()).map(answer).collect())
    }

    /// A handle by which another thread can stop [`Session::run`]. Clones of the session share it.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter::clone(&self.interrupter)
    }

    pub(crate) fn inner(&mut self) -> &mut session::Session {
        self.inner.as_mut().expect("it is taken only when it is dropped")
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        with_deep_stack(|| drop(self.inner.take()));
    }
}

/// Stops a [`Session`] from another thread.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Ends the call of [`Session::run`] that is under way, if there is one. The item that it has
    /// come to and all later ones fail with [`ErrorKind::Interrupted`].
    pub fn interrupt(&self) {
        self.0.store(true, Relaxed);
    }
}

impl Monitor for Interrupter {
    fn poll(&self, _: Duration) -> bool {
        self.0.load(Relaxed)
    }
}

/// The answer to one item, or the reason why it failed.
#[derive(Clone, Debug)]
pub struct Reply {
    text: String,
    json: String,
    error_kind: Option<ErrorKind>,
}

impl Reply {
    fn of(mut outcome: Outcome) -> Self {
        if matches!(outcome.result, Ok(session::Reply::Record { path: Some(_), .. })) {
            outcome.result = Err(Diagnostic::usage("only the `dlal` command can record"));
        }
        let (text, json) =
            (render::screen(&outcome, Options::PLAIN).into_ansi(), render::json(&outcome));
        Self { text, json, error_kind: outcome.result.err().map(|error| error.kind) }
    }

    /// Whether the item succeeded.
    pub fn is_ok(&self) -> bool {
        self.error_kind.is_none()
    }

    /// The kind of error, if the item failed.
    pub fn error_kind(&self) -> Option<ErrorKind> {
        self.error_kind
    }

    /// What the prompt would show, 80 columns wide. The wording may change between releases.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line that `dlal --json` would print. Its fields are stable.
    pub fn json(&self) -> &str {
        &self.json
    }
}
