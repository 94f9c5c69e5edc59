//! `dlal lsp`: the Language Server Protocol 3.17, as a shell around an [`Analysis`] of each file.
//!
//! One thread reads messages, and this one does the rest. It analyses whenever nothing is waiting.

mod files;
mod inbox;
mod lines;
mod places;
mod problems;
mod requests;
mod wire;
mod words;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use ls_types::notification::{self as told, Notification as _};
use ls_types::request::{self as asked, Request as _};
use ls_types::{LogMessageParams, MessageType, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::Value;

use super::setup::Setup;
use super::status::FAILED;
use crate::analysis::Analysis;
use crate::base::decode::with_padded_line_ends;
use crate::base::{Diagnostic, Limits, guard};
use crate::session::{Files, Session, failure};
use files::{Buffers, path_of};
use inbox::Inbox;
use lines::Lines;
use requests::Client;

/// How long a request goes on once an edit is waiting. Most are answered by then.
const GRACE: Duration = Duration::from_millis(200);

struct Server {
    /// What each file starts with.
    session: Session,
    inbox: Rc<Inbox>,
    buffers: Rc<Buffers>,
    documents: BTreeMap<Uri, Document>,
    client: Client,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Document {
    /// The identity of its file.
    path: PathBuf,
    version: i32,
    lines: Lines,
    analysis: Analysis,
}

/// Why a request gets no result.
type Refusal = (ErrorCode, String);

/// Serves until the editor says `exit` or goes away, and gives the exit status.
pub fn serve(mut session: Session, setup: &Setup) -> Result<u8, Diagnostic> {
    let broken = |error| failure("use", Path::new("standard input and output"), &error);
    if !setup.no_prelude {
        session.load_prelude()?;
    }
    let (inbox, buffers) =
        (Rc::new(Inbox::open(session.monitor).map_err(broken)?), Rc::<Buffers>::default());
    (session.monitor, session.files) = (inbox.clone(), buffers.clone());
    let (documents, client) = Default::default();
    let mut server = Server { session, inbox, buffers, documents, client, phase: Phase::Starting };
    server.run().map_err(broken)?;
    Ok(if server.phase == Phase::ShutDown { 0 } else { FAILED })
}

impl Server {
    fn run(&mut self) -> io::Result<()> {
        loop {
            let incoming = match self.inbox.look() {
                Some(incoming) => incoming,
                None => {
                    self.analyse(Duration::ZERO)?;
                    self.inbox.wait()
                }
            };
            match incoming {
                None => return self.analyse(GRACE),
                Some(Err(malformed)) => wire::refuse(malformed)?,
                Some(Ok(Message::Notification(it))) if it.method == told::Exit::METHOD => {
                    return Ok(());
                }
                Some(Ok(Message::Notification(notification))) => self.hear(notification)?,
                Some(Ok(Message::Request(request))) => self.respond(request)?,
                Some(Ok(Message::Response(_))) => {}
            }
        }
    }

    /// Brings each analysis up to date and publishes its problems, unless that is cancelled.
    fn analyse(&mut self, grace: Duration) -> io::Result<()> {
        self.inbox.begin_work(grace);
        let stale = self.documents.iter().filter(|(_, it)| !it.analysis.is_done());
        for uri in stale.map(|(uri, _)| uri.clone()).collect::<Vec<_>>() {
            if self.documents.get_mut(&uri).is_some_and(|it| it.analysis.resume().is_ok()) {
                self.publish(uri)?;
            }
        }
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        self.analyse(GRACE)?;
        let result = match (self.phase, &*method) {
            (Phase::Starting, asked::Initialize::METHOD) => {
                (self.client, self.phase) = (Client::of(&params), Phase::Serving);
                Ok(self.client.offer())
            }
            (Phase::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into()))
            }
            (Phase::ShutDown, _) => {
                Err((ErrorCode::InvalidRequest, "only `exit` follows `shutdown`".into()))
            }
            (_, asked::Initialize::METHOD) => {
                Err((ErrorCode::InvalidRequest, "the server is initialized already".into()))
            }
            (_, asked::Shutdown::METHOD) => {
                self.documents.clear();
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => match without_panic(|| self.answer(&method, params)) {
                Ok(Ok(_)) if self.inbox.has_cancelled() => {
                    Err((ErrorCode::ContentModified, "an edit has overtaken this request".into()))
                }
                Ok(answer) => answer,
                Err(error) => Err((ErrorCode::InternalError, error.message.clone())),
            },
        };
        wire::send(match result {
            Ok(result) => Response::new_ok(id, result),
            Err((code, why)) => Response::new_err(id, code as i32, why),
        })
    }

    fn hear(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        let heard = match &*method {
            told::Initialized::METHOD => return self.client.watch_files(),
            told::DidOpenTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| self.open(it))
            }
            told::DidChangeTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| self.change(it))
            }
            told::DidCloseTextDocument::METHOD => match serde_json::from_value(params) {
                Ok(params) => Ok(self.close(params)?),
                Err(error) => Err(error),
            },
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => Ok(()),
            _ => return Ok(()),
        };
        self.documents.values_mut().for_each(|document| document.analysis.reread());
        // A notification can get no answer.
        heard.or_else(|error| {
            let message = format!("`{method}` is ignored: {error}");
            wire::notify::<told::LogMessage>(LogMessageParams { typ: MessageType::ERROR, message })
        })
    }

    fn open(&mut self, params: ls_types::DidOpenTextDocumentParams) {
        let ls_types::TextDocumentItem { uri, version, text, .. } = params.text_document;
        // A buffer that is no file imports from the folder that the server was started in.
        let path = path_of(&uri).unwrap_or_else(|| uri.as_str().replace('/', " ").into());
        let analysis = Analysis::new(self.session.clone(), &path);
        let (path, lines) = (self.buffers.identity(&path), Lines::new(text, self.client.encoding));
        let mut document = Document { path, version, lines, analysis };
        document.share(&self.buffers);
        self.documents.insert(uri, document);
    }

    fn change(&mut self, params: ls_types::DidChangeTextDocumentParams) {
        let Some(document) = self.documents.get_mut(&params.text_document.uri) else { return };
        for change in params.content_changes {
            document.lines = document.lines.edited(change.range, change.text);
        }
        document.version = params.text_document.version;
        document.share(&self.buffers);
    }

    fn close(&mut self, params: ls_types::DidCloseTextDocumentParams) -> io::Result<()> {
        let uri = params.text_document.uri;
        if let Some(document) = self.documents.remove(&uri) {
            self.buffers.0.borrow_mut().remove(&document.path);
        }
        self.publish(uri)
    }
}

impl Document {
    /// Gives its present text to its analysis, and to those that import it.
    fn share(&mut self, buffers: &Buffers) {
        self.analysis.edit(with_padded_line_ends(self.lines.text()));
        buffers.0.borrow_mut().insert(self.path.clone(), self.analysis.source().clone());
    }
}

fn without_panic<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    guard::run(Limits::default(), Rc::new(guard::Unattended), || Ok(work()))
}
