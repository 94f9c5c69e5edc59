//! `dlal lsp`: the Language Server Protocol 3.17, as a shell around an analysis of each file.
//!
//! One thread reads messages, and this one does the rest. It analyses whenever nothing is waiting.

mod client;
mod document;
mod files;
mod inbox;
mod lines;
mod places;
mod problems;
mod rename;
mod requests;
mod schedule;
mod uris;
mod wire;
mod words;

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::rc::Rc;

use ls_types::notification::{self as told, Notification as _};
use ls_types::request::{self as asked, Request as _};
use ls_types::{LogMessageParams, MessageType, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::Value;

use super::setup::Setup;
use super::status::FAILED;
use crate::base::Diagnostic;
use crate::session::{Session, failure};
use client::Client;
use document::Document;
use files::Buffers;
use inbox::{Inbox, Work};
use lines::Lines;
use schedule::Waiting;
use uris::path_of;

struct Server {
    /// What each file starts with.
    session: Session,
    inbox: Rc<Inbox>,
    buffers: Rc<Buffers>,
    documents: BTreeMap<Uri, Document>,
    /// Oldest first.
    waiting: Vec<Waiting>,
    /// Whether a file has changed that a document imports. The editor cannot know that.
    owes_refresh: bool,
    client: Client,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// Serves until the editor says `exit` or goes away, and gives the exit status.
pub fn serve(mut session: Session, setup: &Setup) -> Result<u8, Diagnostic> {
    let broken = |error| failure("use", Path::new("standard input and output"), &error);
    if !setup.no_prelude {
        session.load_prelude()?;
    }
    let (inbox, buffers) =
        (Rc::new(Inbox::open(session.monitor).map_err(broken)?), Rc::<Buffers>::default());
    (session.monitor, session.files) = (inbox.clone(), buffers.clone());
    let (documents, waiting, owes_refresh, client) = Default::default();
    let phase = Phase::Starting;
    let mut server =
        Server { session, inbox, buffers, documents, waiting, owes_refresh, client, phase };
    server.run().map_err(broken)?;
    Ok(if server.phase == Phase::ShutDown { 0 } else { FAILED })
}

impl Server {
    fn run(&mut self) -> io::Result<()> {
        loop {
            let incoming = match self.inbox.look() {
                Some(incoming) => incoming,
                None => {
                    self.catch_up(&Work::Background)?;
                    self.inbox.wait()
                }
            };
            if let Some(id) = inbox::cancelled_by(&incoming) {
                self.cancel(&id)?;
            }
            // At the end, the last diagnostics are worth a moment too.
            let is_last = matches!(incoming, None | Some(Ok(Message::Request(_))));
            if inbox::overtakes(&incoming) && (is_last || !self.waiting.is_empty()) {
                self.hurry()?;
            }
            match incoming {
                None => return Ok(()),
                Some(Err(malformed)) => wire::refuse(malformed)?,
                Some(Ok(Message::Notification(it))) if it.method == told::Exit::METHOD => {
                    return Ok(());
                }
                Some(Ok(Message::Notification(notification))) => self.hear(notification)?,
                Some(Ok(Message::Request(request))) => self.receive(request)?,
                Some(Ok(Message::Response(_))) => {}
            }
        }
    }

    fn receive(&mut self, request: Request) -> io::Result<()> {
        let answer = match (self.phase, &*request.method) {
            (Phase::Starting, asked::Initialize::METHOD) => {
                (self.client, self.phase) = (Client::of(&request.params), Phase::Serving);
                Ok(self.offer())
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
            _ => {
                self.enqueue(request);
                return Ok(());
            }
        };
        wire::respond(request.id, answer)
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
        for document in self.documents.values_mut() {
            self.owes_refresh |= document.analysis.reread();
        }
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
        let document = Document::new(&self.session, &path, Lines::new(text, self.client.encoding));
        self.buffers.share(&document);
        self.documents.insert(uri, Document { version: Some(version), ..document });
    }

    fn change(&mut self, params: ls_types::DidChangeTextDocumentParams) {
        let Some(document) = self.documents.get_mut(&params.text_document.uri) else { return };
        document.edit(params.content_changes);
        document.version = Some(params.text_document.version);
        self.buffers.share(document);
    }

    fn close(&mut self, params: ls_types::DidCloseTextDocumentParams) -> io::Result<()> {
        let uri = params.text_document.uri;
        if let Some(closed) = self.documents.remove(&uri) {
            // The file may be open under another name too.
            match self.documents.values().find(|it| it.path == closed.path) {
                Some(other) => self.buffers.share(other),
                None => self.buffers.close(&closed.path),
            }
        }
        self.publish(uri)
    }
}
