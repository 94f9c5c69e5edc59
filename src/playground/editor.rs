//! The analysis of the file in the page's editor, whose offsets are in UTF-16 units.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::analysis::{Analysis, Completion, Problem, Severity};
use crate::base::Span;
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

type Question = fn(&Analysis, &Units, usize) -> Value;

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
        let (analysis, units) = (self.analysis.get_or_insert_with(new), Units::of(&text));
        analysis.edit(text);
        // Nothing interrupts a worker.
        _ = analysis.resume();
        question(analysis, &units, units.offset(at))
    }
}

pub fn hover(analysis: &Analysis, units: &Units, offset: usize) -> Value {
    let Some(hover) = analysis.hover(offset) else { return Value::Null };
    json!({ "place": units.place(hover.span), "code": hover.code, "prose": hover.prose })
}

pub fn completions(analysis: &Analysis, units: &Units, offset: usize) -> Value {
    let (typed, completions) = analysis.completions(offset);
    let option = |Completion { label, text, detail, doc, .. }| json!({ "label": label, "apply": text, "detail": detail, "info": doc });
    json!({ "place": units.place(typed), "options": Vec::from_iter(completions.into_iter().map(option)) })
}

/// All that is shown in the text unasked.
pub fn survey(analysis: &Analysis, units: &Units, _: usize) -> Value {
    let problem = |(index, problem): (usize, &Problem)| {
        let actions =
            if index < MOST_REPAIRED { analysis.actions(problem.span) } else { Vec::new() };
        let repairs = actions.into_iter().filter(|it| it.mends == Some(problem.span)).map(|it| {
            let change = it.change;
            json!({ "place": units.place(change.span), "title": change.title, "text": change.text })
        });
        json!({
            "place": units.place(problem.span),
            "severity": if problem.severity == Severity::Error { "error" } else { "warning" },
            "message": problem.message(),
            "repairs": Vec::from_iter(repairs),
        })
    };
    let classes = analysis.classes().into_iter().map(|(span, class)| (units.place(span), class));
    let hints = analysis.hints(analysis.source().whole()).into_iter();
    json!({
        "problems": Vec::from_iter(analysis.problems().enumerate().map(problem)),
        "classes": Vec::from_iter(classes),
        "hints": Vec::from_iter(hints.map(|it| (units.unit(it.offset), it.label))),
    })
}

/// For each UTF-16 unit of a text, and for its end, the offset of its character.
pub struct Units(Vec<usize>);

impl Units {
    fn of(text: &str) -> Self {
        let units = text.char_indices().flat_map(|(at, c)| std::iter::repeat_n(at, c.len_utf16()));
        Self(units.chain([text.len()]).collect())
    }

    fn offset(&self, unit: usize) -> usize {
        self.0[unit.min(self.0.len() - 1)]
    }

    fn unit(&self, offset: usize) -> usize {
        self.0.partition_point(|&it| it < offset).min(self.0.len() - 1)
    }

    fn place(&self, span: Span) -> [usize; 2] {
        [self.unit(span.start()), self.unit(span.end())]
    }
}
