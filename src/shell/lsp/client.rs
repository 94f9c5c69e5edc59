//! What the editor has said of itself. It is read leniently, as editors differ in all the rest.

use std::io;
use std::path::PathBuf;

use ls_types::request::{InlayHintRefreshRequest, RegisterCapability, SemanticTokensRefresh};
use ls_types::{Registration, RegistrationParams};
use serde::Serialize;
use serde_json::{Value, json};

use super::lines::encoding_named;
use super::uris::path_of;
use super::wire;
use crate::base::lines::Encoding;

/// The kinds of symbol and of completion that every editor knows are numbered up to this.
const PLAIN_KINDS: u64 = 18;

#[derive(Default)]
pub struct Client {
    pub encoding: Encoding,
    pub roots: Vec<PathBuf>,
    capabilities: Value,
}

fn list<'a>(value: &'a Value, pointer: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
    value.pointer(pointer).and_then(Value::as_array).into_iter().flatten()
}

impl Client {
    pub fn of(params: &Value) -> Self {
        let mut encodings = list(params, "/capabilities/general/positionEncodings");
        let roots =
            list(params, "/workspaceFolders").map(|it| &it["uri"]).chain([&params["rootUri"]]);
        let mut roots: Vec<_> =
            roots.filter_map(|it| path_of(&it.as_str()?.parse().ok()?)).collect();
        roots.dedup();
        Self {
            encoding: encodings.find_map(|it| encoding_named(it.as_str()?)).unwrap_or_default(),
            roots,
            capabilities: params["capabilities"].clone(),
        }
    }

    fn has(&self, capability: &str) -> bool {
        self.capabilities.pointer(capability).is_some_and(|it| it == true || it.is_object())
    }

    pub fn reads_markdown(&self) -> bool {
        list(&self.capabilities, "/textDocument/hover/contentFormat").any(|it| it == "markdown")
    }

    pub fn nests_symbols(&self) -> bool {
        self.has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
    }

    /// Otherwise an action must be a command.
    pub fn takes_edits_in_actions(&self) -> bool {
        self.has("/textDocument/codeAction/codeActionLiteralSupport")
    }

    pub fn prepares_renames(&self) -> bool {
        self.has("/textDocument/rename/prepareSupport")
    }

    /// Whether it can be sent this kind. One that lists its `kinds` must bear with any.
    pub fn knows(&self, kinds: &str, kind: impl Serialize) -> bool {
        list(&self.capabilities, &format!("{kinds}/valueSet")).next().is_some()
            || json!(kind).as_u64().is_some_and(|it| it <= PLAIN_KINDS)
    }

    /// Asks to be told when a file changes on disk, as one that is imported may.
    pub fn watch_files(&self) -> io::Result<()> {
        if !self.has("/workspace/didChangeWatchedFiles/dynamicRegistration") {
            return Ok(());
        }
        let registration = Registration {
            id: "sources".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({ "watchers": [{ "globPattern": "**/*.dlal" }] })),
        };
        wire::ask::<RegisterCapability>(RegistrationParams { registrations: vec![registration] })
    }

    /// Has it ask again for what it shows in the text.
    pub fn refresh(&self) -> io::Result<()> {
        if self.has("/workspace/inlayHint/refreshSupport") {
            wire::ask::<InlayHintRefreshRequest>(())?;
        }
        if self.has("/workspace/semanticTokens/refreshSupport") {
            wire::ask::<SemanticTokensRefresh>(())?;
        }
        Ok(())
    }
}
