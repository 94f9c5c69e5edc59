//! The analysis of the file in the page's editor, whose offsets are in UTF-16 units.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::analysis::{Analysis, Completion, Problem, Severity};
use crate::base::Span;
use crate::base::lines::{Encoding, LineIndex};
use crate::session::Session;

/// Finding an error's repairs may take an inference.
const MOST_REPAIRED: usize = 5;

#[derive(Deserialize)]
pub struct Buffer {
    name: String,
    text: String,
    /// The place that a question is about.
    #[serde(default)]
    at: usize,
}

type Question = fn(&Analysis, &LineIndex, usize) -> Value;

pub struct Editor {
    start: Session,
    analysis: Option<Analysis>,
}

impl Editor {
    pub fn new(start: Session) -> Self {
        Self { start, analysis: None }
    }

    pub fn reread(&mut self) {
        self.analysis.iter_mut().for_each(Analysis::reread);
    }

    pub fn about(&mut self, Buffer { name, text, at }: Buffer, question: Question) -> Value {
        self.analysis.take_if(|it| it.source().name != name);
        let new = || Analysis::new(self.start.clone(), Path::new(&name));
        let (analysis, units) =
            (self.analysis.get_or_insert_with(new), LineIndex::new(&text, Encoding::Utf16));
        analysis.edit(text);
        // Nothing interrupts a worker.
        _ = analysis.resume();
        question(analysis, &units, units.offset_after(at))
    }
}

pub fn hover(analysis: &Analysis, units: &LineIndex, offset: usize) -> Value {
    let Some(hover) = analysis.hover(offset) else { return Value::Null };
    json!({ "place": place(units, hover.span), "code": hover.code, "prose": hover.prose })
}

pub fn completions(analysis: &Analysis, units: &LineIndex, offset: usize) -> Value {
    let (typed, completions) = analysis.completions(offset);
    let option = |Completion { label, text, detail, doc, .. }| json!({ "label": label, "apply": text, "detail": detail, "info": doc });
    json!({ "place": place(units, typed), "options": Vec::from_iter(completions.into_iter().map(option)) })
}

/// All that is shown in the text unasked.
pub fn survey(analysis: &Analysis, units: &LineIndex, _: usize) -> Value {
    let problem = |(index, problem): (usize, &Problem)| {
        let actions =
            if index < MOST_REPAIRED { analysis.actions(problem.span) } else { Vec::new() };
        let repairs = actions.into_iter().filter(|it| it.mends == Some(problem.span)).map(|it| {
            let change = it.change;
            json!({ "place": place(units, change.span), "title": change.title, "text": change.text })
        });
        json!({
            "place": place(units, problem.span),
            "severity": if problem.severity == Severity::Error { "error" } else { "warning" },
            "message": problem.message(),
            "repairs": Vec::from_iter(repairs),
        })
    };
    let classes = analysis.classes().into_iter().map(|(span, class)| (place(units, span), class));
    let hints = analysis.hints(analysis.source().whole()).into_iter();
    json!({
        "problems": Vec::from_iter(analysis.problems().enumerate().map(problem)),
        "classes": Vec::from_iter(classes),
        "hints": Vec::from_iter(hints.map(|it| (units.units_before(it.offset), it.label))),
    })
}

fn place(index: &LineIndex, span: Span) -> [usize; 2] {
    [index.units_before(span.start()), index.units_before(span.end())]
}
