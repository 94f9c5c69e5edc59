//! Diagnostics, and the code actions that mend them.

use std::io;
use std::path::Path;

use ls_types::notification::PublishDiagnostics;
use ls_types::*;

use super::{Document, Server, wire};
use crate::analysis::{Problem, Severity};
use crate::base;

impl Server {
    /// A document that is not open has no problems.
    pub(super) fn publish(&self, uri: Uri) -> io::Result<()> {
        let document = self.document(&uri);
        let of = |it: &Document| {
            it.analysis.problems().map(|problem| self.diagnostic(it, problem)).collect()
        };
        let diagnostics = document.map(of).unwrap_or_default();
        let version = document.map(|it| it.version);
        wire::notify::<PublishDiagnostics>(PublishDiagnosticsParams { uri, diagnostics, version })
    }

    fn diagnostic(&self, document: &Document, problem: &Problem) -> Diagnostic {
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
            related_information: Some(self.related(document, &problem.diagnostic)),
            ..Diagnostic::default()
        }
    }

    /// The places in the story of an error, or the errors of a file that could not be imported.
    fn related(
        &self,
        document: &Document,
        error: &base::Diagnostic,
    ) -> Vec<DiagnosticRelatedInformation> {
        let place = |about: &base::Diagnostic, span, message: &str| {
            let source = about.source.as_ref()?;
            let location = match source.name == document.analysis.source().name {
                true => Location::new(self.uri_of(&document.path)?, document.lines.range(span)),
                false => self.location(Path::new(&source.name), source, span)?,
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
            let diagnostics = context.diagnostics.iter().filter(|it| Some(it.range) == mended);
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(kind),
                diagnostics: Some(diagnostics.cloned().collect()),
                edit: Some(WorkspaceEdit::new([(uri.clone(), vec![edit])].into())),
                ..CodeAction::default()
            }));
        }
        Some(actions)
    }
}
