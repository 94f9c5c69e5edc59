//! All that the page in `web` asks of the core, as JSON in and JSON out.
//!
//! The page holds the text that the user gave and the answers, and understands neither. Its types
//! for these messages are in `web/src/protocol.ts`.

mod editor;
mod folder;
mod inputs;
mod moves;
mod prompt;
mod spans;
mod stage;
#[cfg(test)]
mod tests;
mod tour;

use std::path::Path;
use std::rc::Rc;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::base::guard::Monitor;
use crate::base::{Diagnostic, guard};
use crate::session::{Files, Session};
use editor::{Buffer, Editor};
use folder::Folder;
use prompt::{Prompt, Step};

/// One worker's session, files and analysis.
pub struct Playground {
    folder: Rc<Folder>,
    prompt: Prompt,
    editor: Editor,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
enum Request {
    /// Each character stands for one byte of a file.
    Decode {
        name: String,
        bytes: String,
    },
    Split {
        text: String,
    },
    Tour {
        transcript: String,
    },
    Taken {
        offered: Vec<String>,
        item: String,
    },
    Loading {
        name: String,
    },
    Loaded,
    Source {
        drafts: Vec<(String, String)>,
        columns: usize,
    },
    Run {
        item: String,
        columns: usize,
    },
    Repeat {
        step: Step,
    },
    Complete {
        before: String,
    },
    Stage(stage::Panel),
    Transcript,
    Survey(Buffer),
    Hover(Buffer),
    Suggest(Buffer),
}

/// A worker is stopped from outside, so there is nothing to poll.
struct Allocator(fn() -> usize);

impl Monitor for Allocator {
    fn allocated(&self) -> usize {
        self.0()
    }
}

impl Playground {
    /// With the prelude. `allocated` tells the bytes in use.
    pub fn new(allocated: fn() -> usize) -> Self {
        let folder = Rc::<Folder>::default();
        let mut session = Session::new(folder.clone(), Rc::new(Allocator(allocated)));
        session.load_prelude().expect("the tests check the prelude");
        let editor = Editor::new(session.clone());
        Self { prompt: Prompt::new(session, folder.clone()), folder, editor }
    }

    /// Gives `{"answer": …}` or `{"error": "…"}`.
    pub fn serve(&mut self, request: &str) -> String {
        let request = serde_json::from_str(request).map_err(Diagnostic::internal);
        // An item has its own limits. These catch what is around it.
        let answer =
            guard::run(Default::default(), Rc::new(guard::Unattended), || self.answer(request?));
        match answer {
            Ok(answer) => json!({ "answer": answer }),
            Err(error) => json!({ "error": error.message }),
        }
        .to_string()
    }

    fn answer(&mut self, request: Request) -> Result<Value, Diagnostic> {
        Ok(match request {
            Request::Decode { name, bytes } => {
                let bytes = |_| Ok(bytes.chars().map(|it| it as u8).collect());
                json!(<dyn Files>::decoded(Path::new(&name), bytes)?.text)
            }
            Request::Split { text } => json!(inputs::split(&text)),
            Request::Tour { transcript } => json!(tour::of(&transcript)),
            Request::Taken { offered, item } => {
                json!(tour::taken(&offered, &item, self.prompt.session().empty_line()))
            }
            Request::Loading { name } => json!(self.prompt.loading(&name)),
            Request::Loaded => json!(self.folder.loaded(self.prompt.session())),
            Request::Source { drafts, columns } => json!(self.prompt.source(drafts, columns)),
            Request::Run { item, columns } => json!(self.prompt.run(&item, columns)),
            Request::Repeat { step } => {
                let is_same = self.prompt.repeat(step);
                self.editor.reread();
                let (prompt, written) =
                    (self.prompt.session().prompt(), self.folder.take_written());
                json!({ "isSame": is_same, "prompt": prompt, "written": written })
            }
            Request::Complete { before } => {
                let (typed, words) = self.prompt.session().completions(&before);
                json!({ "typed": typed, "words": words })
            }
            Request::Stage(panel) => json!(stage::of(self.prompt.session(), panel)),
            Request::Transcript => json!(self.prompt.transcript()),
            Request::Survey(buffer) => self.editor.about(buffer, editor::survey),
            Request::Hover(buffer) => self.editor.about(buffer, editor::hover),
            Request::Suggest(buffer) => self.editor.about(buffer, editor::completions),
        })
    }
}
