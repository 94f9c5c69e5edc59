//! What an editor underlines.

use std::rc::Rc;

use crate::base::{Diagnostic, ErrorKind, Source, Span};
use crate::print::MOST_OF_A_TYPE;
use crate::session::{Outcome, Reply};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

pub struct Problem {
    pub severity: Severity,
    /// In the file that is analysed, though the diagnostic may be about one that it reads.
    pub span: Span,
    pub diagnostic: Diagnostic,
}

impl Problem {
    /// For a diagnostic about the file itself.
    pub(super) fn error(diagnostic: Diagnostic) -> Self {
        Self { severity: Severity::Error, span: diagnostic.place(), diagnostic }
    }

    /// All that the diagnostic has to say, but for its places.
    pub fn message(&self) -> String {
        let Self { diagnostic, .. } = self;
        let labels = diagnostic.labels.iter().zip(1..).map(|((span, text), number)| {
            let quoted = diagnostic.source.as_ref().map_or("", |source| source.slice(*span));
            match (diagnostic.labels.len(), quoted.lines().next()) {
                (2.., Some(line)) if quoted.len() <= MOST_QUOTED && line == quoted => {
                    format!("{number}. `{quoted}`: {text}")
                }
                (2.., _) => format!("{number}. {text}"),
                _ => text.clone(),
            }
        });
        let labels = labels.filter(|text| text != "here");
        let notes = diagnostic.notes.iter().map(|it| format!("note: {it}"));
        let help = diagnostic.help.iter().map(|it| format!("help: {it}"));
        let lines: Vec<_> = [diagnostic.message.clone()]
            .into_iter()
            .chain(labels)
            .chain(notes)
            .chain(help)
            .collect();
        lines.join("\n")
    }
}

/// A longer piece of the source is not repeated in a message.
const MOST_QUOTED: usize = 40;

/// The problems of the `item` of `source` that had this outcome.
pub fn of(outcome: Outcome, source: &Rc<Source>, item: Span) -> Vec<Problem> {
    let mut warnings = outcome.warnings;
    if let Ok(Reply::Definition { holes, .. } | Reply::Type { holes, .. }) = &outcome.result {
        warnings.extend(holes.iter().map(|hole| {
            let ty = hole.goal.ty.clipped(MOST_OF_A_TYPE);
            Diagnostic::usage(format!("`{}` needs a term of type `{ty}`", hole.name))
                .label(hole.span, "here")
                .within(source, item)
        }));
    }
    let problem = |severity, diagnostic: Diagnostic| {
        let is_own = diagnostic.source.as_ref().is_some_and(|it| it.name == source.name);
        Problem { severity, span: if is_own { diagnostic.place() } else { item }, diagnostic }
    };
    let error = outcome.result.err().map(|it| problem(Severity::Error, with_limits(it)));
    warnings.into_iter().map(|it| problem(Severity::Warning, it)).chain(error).collect()
}

/// A limit's help is to raise it by `:set`, which would change nothing here.
fn with_limits(error: Diagnostic) -> Diagnostic {
    match error.kind {
        ErrorKind::Limit => {
            error.note("`dlal lsp` ignores `:set`, and takes `--timeout` and `--memory`")
        }
        _ => error,
    }
}
