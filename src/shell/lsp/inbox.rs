//! The messages that wait, and how they cancel the work under way.

use std::cell::Cell;
use std::io;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::{Duration, Instant};

use ls_types::notification::{DidChangeTextDocument, DidCloseTextDocument, Exit, Notification};
use ls_types::request::{Request, Shutdown};
use lsp_server::Message;

use super::wire::{self, Malformed};
use crate::base::guard::Monitor;

/// `None` is the end of the input.
type Incoming = Option<Result<Message, Malformed>>;

pub struct Inbox {
    messages: Receiver<Incoming>,
    /// How many of them make the present work pointless.
    cancelling: Arc<AtomicUsize>,
    /// Until when the present work goes on all the same.
    spared_until: Cell<Instant>,
    has_cancelled: Cell<bool>,
    /// It knows the memory in use.
    process: Rc<dyn Monitor>,
}

fn cancels(incoming: &Incoming) -> bool {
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

impl Inbox {
    /// Starts to read standard input.
    pub fn open(process: Rc<dyn Monitor>) -> io::Result<Self> {
        let ((sender, messages), cancelling) = (mpsc::channel(), Arc::new(AtomicUsize::new(0)));
        let count = Arc::clone(&cancelling);
        std::thread::Builder::new().spawn(move || {
            loop {
                let incoming = wire::read(&mut io::stdin().lock());
                let is_last = incoming.is_none();
                count.fetch_add(cancels(&incoming).into(), SeqCst);
                if sender.send(incoming).is_err() || is_last {
                    break;
                }
            }
        })?;
        let (spared_until, has_cancelled) = (Cell::new(Instant::now()), Cell::new(false));
        Ok(Self { messages, cancelling, spared_until, has_cancelled, process })
    }

    pub fn wait(&self) -> Incoming {
        self.taken(self.messages.recv().ok()?)
    }

    /// `None` if nothing has come.
    pub fn look(&self) -> Option<Incoming> {
        match self.messages.try_recv() {
            Ok(incoming) => Some(self.taken(incoming)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(None),
        }
    }

    fn taken(&self, incoming: Incoming) -> Incoming {
        // The end of the input goes on cancelling.
        self.cancelling.fetch_sub((incoming.is_some() && cancels(&incoming)).into(), SeqCst);
        incoming
    }

    /// Starts a piece of work, which nothing cancels for the time of its `grace`.
    pub fn begin_work(&self, grace: Duration) {
        self.spared_until.set(Instant::now() + grace);
        self.has_cancelled.set(false);
    }

    pub fn has_cancelled(&self) -> bool {
        self.has_cancelled.get()
    }
}

impl Monitor for Inbox {
    fn poll(&self, _: Duration) -> bool {
        if self.cancelling.load(SeqCst) > 0 && Instant::now() >= self.spared_until.get() {
            self.has_cancelled.set(true);
        }
        self.has_cancelled()
    }

    fn allocated(&self) -> usize {
        self.process.allocated()
    }
}
