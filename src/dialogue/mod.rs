//! Feeds items to a session, from wherever they come, and keeps the transcript.

mod recorder;
pub mod transcript;

use std::path::Path;
use std::rc::Rc;

pub use recorder::Recorder;

use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, ErrorKind, Source};
use crate::session::{INPUT, Outcome, Reply, Script, Session};
use crate::syntax::items;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Interrupted,
    Quit,
}

/// Is given each outcome as soon as it is known, and the session as the item left it.
type Show<'a> = &'a mut dyn FnMut(&Outcome, &Session);

/// What a terminal and a browser each do in their own way.
pub trait FrontEnd {
    /// Lets the user change a file, which is then loaded.
    fn edit(&self, path: &Path) -> Result<(), Diagnostic>;

    /// The first lines of a transcript that is kept in `home`, where paths start at `folder`.
    fn heading(&self, home: &Path, folder: &Path) -> String;

    /// The files that the last item read, and that a replay would not find: each name and text.
    fn take_needed(&self) -> Vec<(String, String)> {
        Vec::new()
    }
}

pub struct Driver {
    pub session: Session,
    pub recorder: Recorder,
    front_end: Rc<dyn FrontEnd>,
    /// The comment lines that the last input ended with, which describe the next item.
    comment: String,
    /// Whether an item from the prompt or the pipe has been answered.
    has_answered: bool,
}

impl Driver {
    pub fn new(session: Session, front_end: Rc<dyn FrontEnd>) -> Self {
        let recorder = Recorder::new(front_end.clone());
        Self { session, recorder, front_end, comment: String::new(), has_answered: false }
    }

    pub fn run_file(&mut self, script: &Script, show: Show) -> Flow {
        let count = script.items.len();
        let flows = (0..count).map(|index| self.run_item(script, index, count - index - 1, show));
        first_stop(flows)
    }

    /// Runs an argument, or an input of a transcript.
    pub fn run_input(&mut self, text: &str, show: Show) -> Flow {
        let script = self.script(text, 1);
        self.run_singly(&script, 0, show)
    }

    /// Runs what came from the prompt or a pipe, where no item can go on once it is answered.
    /// `remedy` is the advice for a line that tries to.
    pub fn run_typed(&mut self, text: &str, first_line: usize, remedy: &str, show: Show) -> Flow {
        let script = self.script(text, first_line);
        let Some(&item) = script.items.first() else { return Flow::Continue };
        let follows_an_answer = std::mem::replace(&mut self.has_answered, true);
        let is_too_late = follows_an_answer && items::starts_indented(text);
        if is_too_late {
            let error =
                Diagnostic::syntax("this line would continue an item that has been answered")
                    .label(item, "a new item starts in column 1")
                    .help(remedy)
                    .help("`dlal run FILE` reads a file whole");
            show(&error.within(&script.source, item).into(), &self.session);
        }
        self.run_singly(&script, usize::from(is_too_late), show)
    }

    fn script(&mut self, text: &str, first_line: usize) -> Script {
        let text = format!("{}{}\n", self.comment, text.strip_suffix('\n').unwrap_or(text));
        self.comment = text[items::comment_start(&text, text.len())..].to_owned();
        Script::of_input(Rc::new(Source::new(INPUT, text).starting_at(first_line)))
    }

    /// Items that come together are answered as if each came alone, which is how they replay.
    fn run_singly(&mut self, script: &Script, skipped: usize, show: Show) -> Flow {
        let items = script.one_by_one().zip((0..script.items.len()).rev()).skip(skipped);
        first_stop(items.map(|(item, later)| self.run_item(&item, 0, later, show)))
    }

    fn run_item(&mut self, script: &Script, index: usize, later: usize, show: Show) -> Flow {
        let prompt = self.session.prompt();
        let mut outcome = self.session.answer(script, index);
        if let Ok(Reply::Edit { path, then }) = &outcome.result {
            match self.front_end.edit(path) {
                // The load is answered and recorded in its place, so a replay needs no editor.
                Ok(()) => {
                    let load = Script::of_text(&**then);
                    return self.run_item(&load, 0, later, show);
                }
                Err(error) => {
                    outcome.result = Err(error.within(&script.source, script.items[index]))
                }
            }
        }
        self.recorder.record(&self.session, prompt, script, script.items[index], &mut outcome);
        let flow = match &mut outcome.result {
            Ok(Reply::Quit {}) => Flow::Quit,
            Err(error) if error.kind == ErrorKind::Interrupted => {
                if later > 0 {
                    *error =
                        error.clone().note(format!("{} not run", counted(later, "later item")));
                }
                Flow::Interrupted
            }
            _ => Flow::Continue,
        };
        show(&outcome, &self.session);
        flow
    }
}

fn first_stop(mut flows: impl Iterator<Item = Flow>) -> Flow {
    flows.find(|&flow| flow != Flow::Continue).unwrap_or(Flow::Continue)
}
