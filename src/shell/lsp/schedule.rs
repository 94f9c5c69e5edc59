//! When each request is answered.
//!
//! A request waits until the analysis has what it needs, and meanwhile others may pass it. So a
//! hover is not held up by a long check further down, nor by the requests that wait for that.

use std::io;
use std::rc::Rc;
use std::time::{Duration, Instant};

use ls_types::request::{self as asked, Request as _};
use ls_types::{TextDocumentPositionParams, Uri};
use lsp_server::{ErrorCode, Request, RequestId};
use serde::Deserialize;

use super::Server;
use super::inbox::Work;
use super::wire::{self, Refusal};
use crate::base::{Diagnostic, Limits, guard};

/// How long requests are waited for once an edit has come. Most are answered by then.
const GRACE: Duration = Duration::from_millis(200);

/// The requests that look no further than their place.
const LOCAL: [&str; 4] = [
    asked::HoverRequest::METHOD,
    asked::Completion::METHOD,
    asked::GotoDefinition::METHOD,
    asked::PrepareRenameRequest::METHOD,
];

pub struct Waiting {
    request: Request,
    /// How far it needs a document. `None` if it needs all of each.
    place: Option<(Uri, usize)>,
}

fn cancelled() -> Refusal {
    (ErrorCode::RequestCanceled, "the request was cancelled".into())
}

fn overtaken() -> Refusal {
    (ErrorCode::ContentModified, "an edit has overtaken this request".into())
}

impl Server {
    pub(super) fn enqueue(&mut self, request: Request) {
        let place = TextDocumentPositionParams::deserialize(&request.params).ok();
        let place = place.filter(|_| LOCAL.contains(&&*request.method)).map(|place| {
            let offset = self.at(&place).map_or(0, |(_, offset)| offset);
            (place.text_document.uri, offset)
        });
        self.waiting.push(Waiting { request, place });
    }

    pub(super) fn cancel(&mut self, id: &RequestId) -> io::Result<()> {
        let found = self.waiting.extract_if(.., |it| it.request.id == *id);
        found.into_iter().try_for_each(|it| wire::respond(it.request.id, Err(cancelled())))
    }

    /// Gives the requests that wait a last moment, and refuses those that need more.
    pub(super) fn hurry(&mut self) -> io::Result<()> {
        self.catch_up(&Work::Hurried(Instant::now() + GRACE))?;
        self.waiting.drain(..).try_for_each(|it| wire::respond(it.request.id, Err(overtaken())))
    }

    /// Analyses, answers and publishes, until nothing is left or the work is stopped.
    pub(super) fn catch_up(&mut self, work: &Work) -> io::Result<()> {
        loop {
            while let Some(ready) = self.waiting.iter().position(|it| self.is_ready(it)) {
                let Waiting { request, .. } = self.waiting.remove(ready);
                self.respond(request)?;
            }
            let Some((uri, offset)) = self.next_to_reach() else { break };
            let analysis = &mut self.documents.get_mut(&uri).expect("it is open").analysis;
            self.inbox.begin(work.clone());
            if analysis.reach(offset).is_err() {
                return Ok(());
            }
            if analysis.is_done() {
                self.publish(uri)?;
            }
        }
        if std::mem::take(&mut self.owes_refresh) { self.client.refresh() } else { Ok(()) }
    }

    fn is_ready(&self, waiting: &Waiting) -> bool {
        match &waiting.place {
            Some((uri, offset)) => {
                self.document(uri).is_none_or(|it| it.analysis.has_reached(*offset))
            }
            None => self.documents.values().all(|it| it.analysis.is_done()),
        }
    }

    fn next_to_reach(&self) -> Option<(Uri, usize)> {
        let nearest = self.waiting.iter().filter_map(|it| it.place.clone()).min_by_key(|it| it.1);
        let mut stale = self.documents.iter().filter(|(_, it)| !it.analysis.is_done());
        nearest.or_else(|| stale.next().map(|(uri, _)| (uri.clone(), usize::MAX)))
    }

    fn respond(&self, Request { id, method, params }: Request) -> io::Result<()> {
        self.inbox.begin(Work::Request(id.clone(), Instant::now() + GRACE));
        let answer = match without_panic(|| self.answer(&method, params)) {
            // What it found may be only a part.
            _ if self.inbox.has_stopped() && self.inbox.cancels(&id) => Err(cancelled()),
            _ if self.inbox.has_stopped() => Err(overtaken()),
            Ok(answer) => answer,
            Err(error) => Err((ErrorCode::InternalError, error.message.clone())),
        };
        wire::respond(id, answer)
    }
}

fn without_panic<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    guard::run(Limits::default(), Rc::new(guard::Unattended), || Ok(work()))
}
