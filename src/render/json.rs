//! One line of JSON for each item.

use serde::Serialize;

use crate::base::{Diagnostic, ErrorKind, Span};
use crate::session::{Outcome, Reply};
use crate::syntax::spelling::ascii;

#[derive(Serialize)]
struct Line<'a> {
    ok: bool,
    #[serde(flatten)]
    reply: Option<&'a Reply>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Error>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Error>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Error>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seconds: Option<f64>,
}

#[derive(Serialize)]
struct Error {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    line: usize,
    column: usize,
    labels: Vec<Label>,
    notes: Vec<String>,
    help: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    causes: Vec<Error>,
}

#[derive(Serialize)]
struct Label {
    line: usize,
    column: usize,
    message: String,
}

impl From<&Diagnostic> for Error {
    /// A load that failed is reported as its first error, in that file.
    fn from(whole: &Diagnostic) -> Self {
        let error = whole.causes.first().unwrap_or(whole);
        let position = error.position();
        let (line, column) = position.map_or((1, 1), |(_, line, column)| (line, column));
        let label = |(span, text): &(Span, String)| {
            let (line, column) = error.source.as_ref()?.position(span.start());
            Some(Label { line, column, message: ascii(text) })
        };
        Self {
            kind: error.kind,
            message: ascii(&error.message),
            file: position.map(|(source, ..)| source.name.clone()),
            line,
            column,
            labels: error.labels.iter().filter_map(label).collect(),
            notes: error.notes.iter().map(|it| ascii(it)).collect(),
            help: error.help.iter().map(|it| ascii(it)).collect(),
            causes: whole.causes.iter().map(Self::from).collect(),
        }
    }
}

pub fn json(outcome: &Outcome) -> String {
    let conflict = match &outcome.result {
        Ok(Reply::Explained(explanation)) => explanation.conflict.as_ref().map(Error::from),
        _ => None,
    };
    let line = Line {
        ok: outcome.result.is_ok(),
        reply: outcome.result.as_ref().ok(),
        error: outcome.result.as_ref().err().map(Error::from),
        conflict,
        warnings: outcome.warnings.iter().map(Error::from).collect(),
        notes: outcome.notes.iter().map(|it| ascii(it)).collect(),
        seconds: outcome.seconds,
    };
    serde_json::to_string(&line).expect("each reply is a map with string keys") + "\n"
}
