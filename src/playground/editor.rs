//! The analysis of the file in the page's editor, whose offsets are in UTF-16 units.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::analysis::{self, Analysis, Class, Completion};
use crate::base::Span;
use crate::base::lines::{Encoding, LineIndex};
use crate::session::Session;

/// Finding an error's repairs may take an inference.
const MOST_REPAIRED: usize = 5;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Buffer {
    name: String,
    text: String,
}

/// From one offset up to another.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Place(usize, usize);

impl Place {
    fn of(span: Span, index: &LineIndex) -> Self {
        Self(index.units_before(span.start()), index.units_before(span.end()))
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Hover {
    place: Place,
    code: Vec<String>,
    prose: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Suggestions {
    place: Place,
    options: Vec<Suggestion>,
}

/// In the words of CodeMirror.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Suggestion {
    label: String,
    apply: String,
    detail: String,
    info: String,
}

/// All that is shown in the text unasked.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Survey {
    problems: Vec<Problem>,
    #[cfg_attr(test, ts(as = "Vec<(Place, String)>"))]
    classes: Vec<(Place, Class)>,
    /// Each with its offset.
    hints: Vec<(usize, String)>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Problem {
    place: Place,
    severity: Severity,
    message: String,
    repairs: Vec<Repair>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Repair {
    place: Place,
    title: String,
    text: String,
}

pub struct Editor {
    start: Session,
    analysis: Option<Analysis>,
}

impl Editor {
    pub fn new(start: Session) -> Self {
        Self { start, analysis: None }
    }

    pub fn reread(&mut self) {
        if let Some(analysis) = &mut self.analysis {
            analysis.reread();
        }
    }

    pub fn hover(&mut self, buffer: Buffer, at: usize) -> Option<Hover> {
        let (analysis, index) = self.analyse(buffer);
        let analysis::Hover { span, code, prose } = analysis.hover(index.offset_after(at))?;
        Some(Hover { place: Place::of(span, &index), code, prose })
    }

    pub fn suggest(&mut self, buffer: Buffer, at: usize) -> Suggestions {
        let (analysis, index) = self.analyse(buffer);
        let (typed, completions) = analysis.completions(index.offset_after(at));
        let options =
            completions.into_iter().map(|Completion { label, text, detail, doc, .. }| Suggestion {
                label,
                apply: text,
                detail,
                info: doc,
            });
        Suggestions { place: Place::of(typed, &index), options: options.collect() }
    }

    pub fn survey(&mut self, buffer: Buffer) -> Survey {
        let (analysis, index) = self.analyse(buffer);
        let problems = analysis.problems().enumerate().map(|(number, problem)| Problem {
            place: Place::of(problem.span, &index),
            severity: match problem.severity {
                analysis::Severity::Error => Severity::Error,
                analysis::Severity::Warning => Severity::Warning,
            },
            message: problem.message(),
            repairs: if number < MOST_REPAIRED {
                repairs(analysis, problem.span, &index)
            } else {
                Vec::new()
            },
        });
        let classes = analysis.classes().into_iter();
        let hints = analysis.hints(analysis.source().whole()).into_iter();
        Survey {
            problems: problems.collect(),
            classes: classes.map(|(span, class)| (Place::of(span, &index), class)).collect(),
            hints: hints.map(|it| (index.units_before(it.offset), it.label)).collect(),
        }
    }

    fn analyse(&mut self, Buffer { name, text }: Buffer) -> (&Analysis, LineIndex) {
        self.analysis.take_if(|it| it.source().name != name);
        let new = || Analysis::new(self.start.clone(), Path::new(&name));
        let analysis = self.analysis.get_or_insert_with(new);
        let index = LineIndex::new(&text, Encoding::Utf16);
        analysis.edit(text);
        // Nothing interrupts a worker.
        _ = analysis.resume();
        (analysis, index)
    }
}

fn repairs(analysis: &Analysis, problem: Span, index: &LineIndex) -> Vec<Repair> {
    let actions = analysis.actions(problem).into_iter().filter(|it| it.mends == Some(problem));
    let repairs = actions.map(|it| Repair {
        place: Place::of(it.change.span, index),
        title: it.change.title,
        text: it.change.text,
    });
    repairs.collect()
}
