//! All that the page in `web` asks of the core, as JSON in and JSON out.
//!
//! The page holds the text that the user gave and the answers, and understands neither.

mod editor;
mod folder;
mod inputs;
mod moves;
mod prompt;
mod protocol;
mod spans;
mod stage;
#[cfg(test)]
mod tests;
mod tour;
#[cfg(test)]
mod typescript;

use std::path::Path;
use std::rc::Rc;

use crate::base::guard::Monitor;
use crate::base::{Diagnostic, guard};
use crate::session::{Files, Session};
use editor::Editor;
use folder::Folder;
use prompt::Prompt;
use protocol::{Answered, Request, Response};

/// One worker's session, files and analysis.
pub struct Playground {
    folder: Rc<Folder>,
    prompt: Prompt,
    editor: Editor,
}

/// A worker is stopped from outside, so there is nothing to poll.
struct Worker {
    allocated: fn() -> usize,
    reach: fn(&str),
}

impl Monitor for Worker {
    fn reach(&self, stage: Option<String>) {
        (self.reach)(&stage.unwrap_or_default());
    }

    fn allocated(&self) -> usize {
        (self.allocated)()
    }
}

impl Playground {
    /// With the prelude. `allocated` tells the bytes in use. `reach` is told how far a long item has
    /// got, and nothing when that no longer holds.
    pub fn new(allocated: fn() -> usize, reach: fn(&str)) -> Self {
        let folder = Rc::<Folder>::default();
        let mut session = Session::new(folder.clone(), Rc::new(Worker { allocated, reach }));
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
        let response = match answer {
            Ok(answer) => Response::Answer(Box::new(answer)),
            Err(error) => Response::Error(error.message.clone()),
        };
        serde_json::to_string(&response).expect("each key is a string, and each path was one")
    }

    fn answer(&mut self, request: Request) -> Result<Answered, Diagnostic> {
        let Self { folder, prompt, editor } = self;
        Ok(match request {
            Request::Decode { name, bytes } => {
                let bytes = |_| Ok(bytes.chars().map(|it| it as u8).collect());
                Answered::Decode(<dyn Files>::decoded(Path::new(&name), bytes)?.text.clone())
            }
            Request::Split { text } => Answered::Split(inputs::split(&text)),
            Request::Tour { transcript } => Answered::Tour(tour::of(&transcript)),
            Request::Taken { offered, item } => {
                Answered::Taken(tour::taken(&offered, &item, prompt.session().empty_line()))
            }
            Request::Loading { name } => Answered::Loading(prompt.loading(&name)),
            Request::Loaded {} => Answered::Loaded(folder.loaded(prompt.session())),
            Request::Source { drafts, columns } => Answered::Source(prompt.source(drafts, columns)),
            Request::Run { item, columns } => Answered::Run(prompt.run(&item, columns)),
            Request::Repeat { step } => {
                let repeated = prompt.repeat(step);
                editor.reread();
                Answered::Repeat(repeated)
            }
            Request::Complete { before } => Answered::Complete(prompt.complete(&before)),
            Request::Stage(panel) => Answered::Stage(stage::of(prompt.session(), panel)),
            Request::Transcript {} => Answered::Transcript(prompt.transcript().to_owned()),
            Request::Survey(buffer) => Answered::Survey(editor.survey(buffer)),
            Request::Hover { buffer, at } => Answered::Hover(editor.hover(buffer, at)),
            Request::Suggest { buffer, at } => Answered::Suggest(editor.suggest(buffer, at)),
        })
    }
}
