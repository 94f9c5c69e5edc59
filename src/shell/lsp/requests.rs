//! What the server offers, and which function answers each request.

use ls_types::request::{self as asked, Request};
use ls_types::{TextDocumentPositionParams, Uri};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::lines::kind_of;
use super::problems::APPLY;
use super::wire::Refusal;
use super::{Document, Server, words};

impl Server {
    /// The result of `initialize`.
    pub(super) fn offer(&self) -> Value {
        let rename = if self.client.prepares_renames() {
            json!({ "prepareProvider": true })
        } else {
            json!(true)
        };
        json!({
            "serverInfo": { "name": "dlal", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": kind_of(self.client.encoding),
                "textDocumentSync": {
                    "openClose": true,
                    "change": ls_types::TextDocumentSyncKind::INCREMENTAL,
                    "save": true,
                },
                "hoverProvider": true,
                "inlayHintProvider": true,
                "codeActionProvider": true,
                "executeCommandProvider": { "commands": [APPLY] },
                "renameProvider": rename,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "completionProvider": { "triggerCharacters": ["\\"] },
                "semanticTokensProvider": { "legend": words::legend(), "full": true },
            },
        })
    }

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
            PrepareRenameRequest::METHOD => {
                self.unless_refused::<PrepareRenameRequest>(Self::prepare_rename, params)
            }
            Rename::METHOD => self.unless_refused::<Rename>(Self::rename, params),
            ExecuteCommand::METHOD => self.unless_refused::<ExecuteCommand>(Self::execute, params),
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
        self.unless_refused::<R>(|server, params| Ok(handler(server, params)), params)
    }

    fn unless_refused<R: Request>(
        &self,
        handler: impl Fn(&Self, R::Params) -> Result<R::Result, String>,
        params: Value,
    ) -> Result<Value, Refusal> {
        let params = serde_json::from_value(params)
            .map_err(|it| (ErrorCode::InvalidParams, it.to_string()))?;
        handler(self, params).map(|it| json!(it)).map_err(|why| (ErrorCode::RequestFailed, why))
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
