//! The library's interface.

use std::rc::Rc;

use crate::base::decode::with_plain_line_ends;
use crate::base::guard::Unattended;
use crate::base::host::with_deep_stack;
use crate::base::{Diagnostic, ErrorKind, Source};
use crate::render::{self, Options};
use crate::session::{self, INPUT, NoFiles, Outcome, Script};

/// Definitions, settings and open explorers. Cloning one takes constant time.
///
/// It runs on any thread, and finds for itself a stack that is deep enough.
#[derive(Clone)]
pub struct Session(Option<session::Session>);

impl Session {
    /// A session with the prelude, and no access to files.
    pub fn new() -> Self {
        let mut session = Self::without_prelude();
        session.inner().load_prelude().expect("the tests check the prelude");
        session
    }

    /// A session with nothing defined, and no access to files.
    pub fn without_prelude() -> Self {
        Self(Some(session::Session::new(Rc::new(NoFiles), Rc::new(Unattended))))
    }

    /// Runs text as if it were pasted at the prompt, and gives one reply for each item in it.
    /// An item that fails changes nothing, and the rest still run.
    pub fn run(&mut self, text: &str) -> Vec<Reply> {
        let script = Script::of_input(Rc::new(Source::new(INPUT, with_plain_line_ends(text))));
        let session = self.inner();
        with_deep_stack(|| {
            (0..script.items.len()).map(|index| Reply::of(session.answer(&script, index))).collect()
        })
    }

    pub(crate) fn inner(&mut self) -> &mut session::Session {
        self.0.as_mut().expect("it is taken only when it is dropped")
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        with_deep_stack(|| drop(self.0.take()));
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
        let (text, json) = (render::screen(&outcome, Options::PLAIN), render::json(&outcome));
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
