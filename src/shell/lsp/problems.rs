//! Diagnostics, and the code actions that mend them.

use std::io;
use std::path::Path;

use ls_types::notification::PublishDiagnostics;
use ls_types::request::ApplyWorkspaceEdit;
use ls_types::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Document, Server, wire};
use crate::analysis::{Problem, Severity};
use crate::base;

/// The command that has the editor make the edit of an action.
pub const APPLY: &str = "dlal.apply";

impl Server {
    /// A document that is not open has no problems.
    pub(super) fn publish(&self, uri: Uri) -> io::Result<()> {
        let document = self.document(&uri);
        let of = |it: &Document| {
            it.analysis.problems().map(|problem| self.diagnostic((&uri, it), problem)).collect()
        };
        let diagnostics = document.map(of).unwrap_or_default();
        let version = document.and_then(|it| it.version);
        wire::notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version })
    }

    fn diagnostic(&self, (uri, document): (&Uri, &Document), problem: &Problem) -> Diagnostic {
        let (severity, code) = match problem.severity {
            Severity::Error => (DiagnosticSeverity::ERROR, Some(problem.diagnostic.kind.name())),
            Severity::Warning => (DiagnosticSeverity::WARNING, None),
        };
        Diagnostic {
            range: document.lines.range(problem.span),
            severity: Some(severity),
            code: code.map(|it| NumberOrString::String(it.to_owned())),
            source: Some("dlal".to_owned()),
            message: problem.message(),
            related_information: Some(self.related((uri, document), &problem.diagnostic)),
            ..Diagnostic::default()
        }
    }

    /// The places in the story of an error, or the errors of a file that could not be imported.
    fn related(
        &self,
        (uri, document): (&Uri, &Document),
        error: &base::Diagnostic,
    ) -> Vec<DiagnosticRelatedInformation> {
        let place = |about: &base::Diagnostic, span, message: &str| {
            let source = about.source.as_ref()?;
            let location = match source.name == document.analysis.source().name {
                true => Location::new(uri.clone(), document.lines.range(span)),
                false => self.location(Path::new(&source.name), |_| span)?,
            };
            Some(DiagnosticRelatedInformation { location, message: message.to_owned() })
        };
        match &error.causes[..] {
            [] => {
                error.labels.iter().filter_map(|(span, text)| place(error, *span, text)).collect()
            }
            causes => causes.iter().filter_map(|it| place(it, it.place(), &it.message)).collect(),
        }
    }

    pub(super) fn actions(&self, params: CodeActionParams) -> Option<CodeActionResponse> {
        let (uri, context) = (params.text_document.uri, params.context);
        let Document { lines, analysis, .. } = self.document(&uri)?;
        let line_end = if lines.text().contains("\r\n") { "\r\n" } else { "\n" };
        let mut actions = Vec::new();
        for action in analysis.actions(lines.span(params.range)) {
            let mended = action.mends.map(|span| lines.range(span));
            let kind = if mended.is_some() {
                CodeActionKind::QUICKFIX
            } else {
                CodeActionKind::REFACTOR_REWRITE
            };
            let is_wanted = |only: &CodeActionKind| kind.as_str().starts_with(only.as_str());
            if context.only.as_ref().is_some_and(|only| !only.iter().any(is_wanted)) {
                continue;
            }
            let base::Repair { title, span, text } = action.change;
            let edit = TextEdit::new(lines.range(span), text.replace('\n', line_end));
            let edit = WorkspaceEdit::new([(uri.clone(), vec![edit])].into());
            if !self.client.takes_edits_in_actions() {
                actions.push(Command::new(title, APPLY.into(), Some(vec![json!(edit)])).into());
                continue;
            }
            let diagnostics = context.diagnostics.iter().filter(|it| Some(it.range) == mended);
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(kind),
                diagnostics: Some(diagnostics.cloned().collect()),
                edit: Some(edit),
                ..CodeAction::default()
            }));
        }
        Some(actions)
    }

    pub(super) fn execute(&self, params: ExecuteCommandParams) -> Result<Option<Value>, String> {
        let (APPLY, [edit]) = (&*params.command, &params.arguments[..]) else {
            return Err(format!("the only command is `{APPLY}`, which takes one edit"));
        };
        let edit = WorkspaceEdit::deserialize(edit).map_err(|it| it.to_string())?;
        let params = ApplyWorkspaceEditParams { label: None, edit };
        wire::ask::<ApplyWorkspaceEdit>(params).map(|()| None).map_err(|it| it.to_string())
    }
}
