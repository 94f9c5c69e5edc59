//! Feeds items to a session, and keeps the transcript of what passed.

use std::path::PathBuf;
use std::rc::Rc;

use super::transcript;
use crate::base::{Diagnostic, ErrorKind};
use crate::render::{self, Options};
use crate::session::{Files, Outcome, Reply, Script, Session, Settings, failure};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Interrupted,
    Quit,
}

pub struct Driver {
    pub session: Session,
    files: Rc<dyn Files>,
    transcript: String,
    recording: Option<PathBuf>,
}

impl Driver {
    pub fn new(session: Session, files: Rc<dyn Files>) -> Self {
        Self { session, files, transcript: String::new(), recording: None }
    }

    /// How a transcript shows an outcome.
    pub fn options(settings: &Settings) -> Options {
        Options { elide: settings.elide, timeless: true, ..Options::PLAIN }
    }

    /// Runs the items in turn, and shows each outcome as soon as it is known.
    pub fn run(&mut self, script: &Script, show: &mut dyn FnMut(&Outcome, &Settings)) -> Flow {
        for (index, &item) in script.items.iter().enumerate() {
            let prompt = self.session.prompt();
            let mut outcome = self.session.answer(script, index);
            let flow = match &outcome.result {
                Ok(Reply::Quit {}) => Flow::Quit,
                Err(error) if error.kind == ErrorKind::Interrupted => Flow::Interrupted,
                _ => Flow::Continue,
            };
            self.record(prompt, script.source.slice(item), &mut outcome, flow);
            show(&outcome, &self.session.settings);
            if flow != Flow::Continue {
                return flow;
            }
        }
        Flow::Continue
    }

    /// Runs what came from a prompt or a pipe, where the item before has had its answer.
    pub fn run_typed(
        &mut self,
        script: &Script,
        follows_an_answer: bool,
        show: &mut dyn FnMut(&Outcome, &Settings),
    ) -> Flow {
        let Some(&item) =
            script.items.first().filter(|_| follows_an_answer && script.starts_indented())
        else {
            return self.run(script, show);
        };
        let error = Diagnostic::syntax("this line would continue an item that has been answered")
            .label(item, "it is indented, or starts with a closing bracket")
            .help("start a new item in column 1; to keep an item open, end its line with `=` or an open bracket")
            .help("`dlal run FILE` reads a file whole");
        show(&error.within(&script.source, item).into(), &self.session.settings);
        Flow::Continue
    }

    fn record(&mut self, prompt: &str, input: &str, outcome: &mut Outcome, flow: Flow) {
        let start = match &outcome.result {
            // Replaying `:record` would show nothing that is worth a test.
            Ok(Reply::Record { path, .. }) => {
                self.recording = path.clone();
                0
            }
            _ => {
                let start = self.transcript.len();
                self.transcript += &match flow {
                    // It changed nothing, and might never end if it were replayed.
                    Flow::Interrupted => {
                        input.lines().map(|line| format!("-- interrupted: {line}\n")).collect()
                    }
                    _ => transcript::exchange(
                        prompt,
                        input,
                        &render::screen(outcome, Self::options(&self.session.settings)),
                    ),
                };
                start
            }
        };
        if let Some(path) = &self.recording
            && let Err(error) = self.files.append(path, &self.transcript[start..])
        {
            outcome.warnings.push(failure("write", path, &error).note("the recording has stopped"));
            self.recording = None;
        }
    }
}
