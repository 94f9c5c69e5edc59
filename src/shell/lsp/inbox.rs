//! The messages that wait, and how they stop the work under way.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::{Duration, Instant};

use ls_types::notification::{
    Cancel, DidChangeTextDocument, DidCloseTextDocument, Exit, Notification,
};
use ls_types::request::{Request, Shutdown};
use lsp_server::{Message, RequestId};
use serde::Deserialize;

use super::wire::{self, Malformed};
use crate::base::guard::Monitor;

/// `None` is the end of the input.
pub type Incoming = Option<Result<Message, Malformed>>;

/// Work is looked at more often than this, but needs no fresher news.
const BETWEEN_LOOKS: Duration = Duration::from_millis(1);

pub struct Inbox {
    arriving: Receiver<Incoming>,
    arrived: RefCell<VecDeque<Incoming>>,
    work: RefCell<Work>,
    last_look: Cell<Instant>,
    has_stopped: Cell<bool>,
    /// It knows the memory in use.
    process: Rc<dyn Monitor>,
}

/// What is being done, which decides what stops it.
#[derive(Clone)]
pub enum Work {
    /// Any request or edit stops it.
    Background,
    /// It stops at this time.
    Hurried(Instant),
    /// Its cancellation stops it, and so does an edit from this time on.
    Request(RequestId, Instant),
}

/// Whether the answers to earlier requests are of no use after it.
pub fn overtakes(incoming: &Incoming) -> bool {
    let methods = [
        DidChangeTextDocument::METHOD,
        DidCloseTextDocument::METHOD,
        Shutdown::METHOD,
        Exit::METHOD,
    ];
    match incoming {
        None => true,
        Some(Ok(Message::Request(it))) => methods.contains(&&*it.method),
        Some(Ok(Message::Notification(it))) => methods.contains(&&*it.method),
        Some(_) => false,
    }
}

/// The request that a message cancels.
pub fn cancelled_by(incoming: &Incoming) -> Option<RequestId> {
    match incoming {
        Some(Ok(Message::Notification(it))) if it.method == Cancel::METHOD => {
            RequestId::deserialize(&it.params["id"]).ok()
        }
        _ => None,
    }
}

impl Inbox {
    /// Starts to read standard input.
    pub fn open(process: Rc<dyn Monitor>) -> io::Result<Self> {
        let (sender, arriving) = mpsc::channel();
        std::thread::Builder::new().spawn(move || {
            loop {
                let incoming = wire::read(&mut io::stdin().lock());
                let is_last = incoming.is_none();
                if sender.send(incoming).is_err() || is_last {
                    break;
                }
            }
        })?;
        let (arrived, has_stopped) = Default::default();
        let (work, last_look) = (RefCell::new(Work::Background), Cell::new(Instant::now()));
        Ok(Self { arriving, arrived, work, last_look, has_stopped, process })
    }

    pub fn wait(&self) -> Incoming {
        self.look().unwrap_or_else(|| self.arriving.recv().ok()?)
    }

    /// `None` if nothing has come.
    pub fn look(&self) -> Option<Incoming> {
        self.arrived.borrow_mut().pop_front().or_else(|| match self.arriving.try_recv() {
            Ok(incoming) => Some(incoming),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(None),
        })
    }

    pub fn begin(&self, work: Work) {
        self.work.replace(work);
        self.has_stopped.set(false);
    }

    /// Whether the present work has been told to stop.
    pub fn has_stopped(&self) -> bool {
        self.has_stopped.get()
    }

    /// Whether a message waits that cancels this request.
    pub fn cancels(&self, id: &RequestId) -> bool {
        self.has(|it| cancelled_by(it).as_ref() == Some(id))
    }

    fn has(&self, is_wanted: impl Fn(&Incoming) -> bool) -> bool {
        let mut arrived = self.arrived.borrow_mut();
        arrived.extend(self.arriving.try_iter());
        arrived.iter().any(is_wanted)
    }

    fn must_stop(&self, now: Instant) -> bool {
        let is_urgent = |it: &Incoming| {
            matches!(it, Some(Ok(Message::Request(_))))
                || overtakes(it)
                || cancelled_by(it).is_some()
        };
        match &*self.work.borrow() {
            Work::Background => self.has(is_urgent),
            Work::Hurried(end) => now >= *end,
            Work::Request(id, spared_until) => {
                self.cancels(id) || now >= *spared_until && self.has(overtakes)
            }
        }
    }
}

impl Monitor for Inbox {
    fn poll(&self, _: Duration) -> bool {
        let now = Instant::now();
        if !self.has_stopped() && now - self.last_look.get() >= BETWEEN_LOOKS {
            self.has_stopped.set(self.must_stop(now));
            self.last_look.set(Instant::now());
        }
        self.has_stopped()
    }

    fn allocated(&self) -> usize {
        self.process.allocated()
    }
}
