//! What the server offers, and which function answers each request.

use std::io;
use std::path::PathBuf;

use ls_types::request::{self as asked, Request};
use ls_types::{TextDocumentPositionParams, Uri};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::files::path_of;
use super::lines::{encoding_named, kind_of};
use super::{Document, Refusal, Server, wire, words};
use crate::base::lines::Encoding;

/// What the editor has said of itself. It is read leniently, as editors differ in all the rest.
#[derive(Default)]
pub struct Client {
    pub encoding: Encoding,
    pub reads_markdown: bool,
    pub roots: Vec<PathBuf>,
    can_watch: bool,
}

impl Client {
    pub fn of(params: &Value) -> Self {
        let list =
            |pointer| params.pointer(pointer).and_then(Value::as_array).into_iter().flatten();
        let mut encodings = list("/capabilities/general/positionEncodings");
        let roots = list("/workspaceFolders").map(|it| &it["uri"]).chain([&params["rootUri"]]);
        let mut roots: Vec<_> =
            roots.filter_map(|it| path_of(&it.as_str()?.parse().ok()?)).collect();
        roots.dedup();
        let watching = &params["capabilities"]["workspace"]["didChangeWatchedFiles"];
        Self {
            encoding: encodings.find_map(|it| encoding_named(it.as_str()?)).unwrap_or_default(),
            reads_markdown: list("/capabilities/textDocument/hover/contentFormat")
                .any(|it| it == "markdown"),
            roots,
            can_watch: watching["dynamicRegistration"] == true,
        }
    }

    /// The result of `initialize`.
    pub fn offer(&self) -> Value {
        json!({
            "serverInfo": { "name": "dlal", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": kind_of(self.encoding),
                "textDocumentSync": {
                    "openClose": true,
                    "change": ls_types::TextDocumentSyncKind::INCREMENTAL,
                    "save": true,
                },
                "hoverProvider": true,
                "inlayHintProvider": true,
                "codeActionProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "completionProvider": { "triggerCharacters": ["\\"] },
                "semanticTokensProvider": { "legend": words::legend(), "full": true },
            },
        })
    }

    /// Asks to be told when a file changes on disk, as one that is imported may.
    pub fn watch_files(&self) -> io::Result<()> {
        if !self.can_watch {
            return Ok(());
        }
        let registration = json!({
            "id": "sources",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": [{ "globPattern": "**/*.dlal" }] },
        });
        let (method, params) =
            (asked::RegisterCapability::METHOD, json!({ "registrations": [registration] }));
        wire::send(lsp_server::Request::new(0.into(), method.to_owned(), params))
    }
}

impl Server {
    pub(super) fn answer(&self, method: &str, params: Value) -> Result<Value, Refusal> {
        use asked::*;
        match method {
            HoverRequest::METHOD => self.by::<HoverRequest>(Self::hover, params),
            InlayHintRequest::METHOD => self.by::<InlayHintRequest>(Self::hints, params),
            Completion::METHOD => self.by::<Completion>(Self::completion, params),
            SemanticTokensFullRequest::METHOD => {
                self.by::<SemanticTokensFullRequest>(Self::tokens, params)
            }
            CodeActionRequest::METHOD => self.by::<CodeActionRequest>(Self::actions, params),
            GotoDefinition::METHOD => self.by::<GotoDefinition>(Self::definition, params),
            References::METHOD => self.by::<References>(Self::references, params),
            DocumentSymbolRequest::METHOD => {
                self.by::<DocumentSymbolRequest>(Self::outline, params)
            }
            WorkspaceSymbolRequest::METHOD => {
                self.by::<WorkspaceSymbolRequest>(Self::search, params)
            }
            _ => Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    fn by<R: Request>(
        &self,
        handler: fn(&Self, R::Params) -> R::Result,
        params: Value,
    ) -> Result<Value, Refusal> {
        let params = serde_json::from_value(params)
            .map_err(|it| (ErrorCode::InvalidParams, it.to_string()))?;
        Ok(json!(handler(self, params)))
    }

    pub(super) fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.get(uri)
    }

    /// An open document, and an offset in it.
    pub(super) fn at(&self, place: &TextDocumentPositionParams) -> Option<(&Document, usize)> {
        let document = self.document(&place.text_document.uri)?;
        Some((document, document.lines.offset(place.position)))
    }
}
