//! Keeps the transcript of a session, such that replaying it gives the same answers.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{FrontEnd, transcript};
use crate::base::{Diagnostic, ErrorKind, Source, Span};
use crate::render::{self, Options};
use crate::session::commands::{self, Effect};
use crate::session::{INPUT, Outcome, Reply, Script, Session, Settings, failure};
use crate::syntax::items;

pub struct Recorder {
    front_end: Rc<dyn FrontEnd>,
    /// Kept from the start, as `:record` also writes what came before it.
    transcript: String,
    file: Option<PathBuf>,
}

impl Recorder {
    pub fn new(front_end: Rc<dyn FrontEnd>) -> Self {
        Self { front_end, transcript: String::new(), file: None }
    }

    pub fn transcript(&self) -> &str {
        &self.transcript
    }

    /// How a transcript shows an outcome. `source` is what the item was in.
    pub fn screen(outcome: &Outcome, settings: &Settings, source: Option<&Rc<Source>>) -> String {
        let options = Options { elide: settings.elide, recorded: true, ..Options::PLAIN };
        let retyped = |diagnostic| as_if_typed(diagnostic, source);
        let warned = Outcome::of_warnings(outcome.warnings.iter().map(retyped).collect());
        let error = outcome.result.as_ref().err().map(|it| render::error(&retyped(it), options));
        render::warnings(&warned, options)
            + &error.unwrap_or_default()
            + &render::answer(outcome, options)
    }

    /// Writes an exchange down. If that fails, the outcome says so.
    pub fn record(
        &mut self,
        session: &Session,
        prompt: &str,
        script: &Script,
        item: Span,
        outcome: &mut Outcome,
    ) {
        let files = &session.files;
        // Replaying `:record` would show nothing that is worth a test.
        let logged = if let Ok(Reply::Record { path, .. }) = &outcome.result {
            self.file = path.as_ref().map(|path| files.identity(path));
            let folder = files.identity(&session.resolve(Path::new(".")));
            let home = self.file.as_deref().and_then(Path::parent).unwrap_or(&folder);
            self.log(session, &(self.front_end.heading(home, &folder) + &self.transcript))
        } else {
            let needed = self.front_end.take_needed();
            let files: String =
                needed.iter().map(|(name, text)| transcript::embedded(name, text)).collect();
            let exchange = Self::exchange(session, prompt, &script.source, item, outcome);
            self.add(session, &(files + &exchange))
        };
        outcome.warnings.extend(logged.err());
    }

    /// Adds text that has the form of a transcript already.
    pub fn add(&mut self, session: &Session, text: &str) -> Result<(), Diagnostic> {
        self.transcript += text;
        self.log(session, text)
    }

    fn log(&mut self, session: &Session, text: &str) -> Result<(), Diagnostic> {
        let Some(path) = &self.file else { return Ok(()) };
        let add = || session.files.add_to_log(text).map_err(|error| failure("write", path, &error));
        session.waiting_for(path, add).map_err(|error| {
            session.files.close_log();
            self.file = None;
            error.note("the recording has stopped")
        })
    }

    fn exchange(
        session: &Session,
        prompt: &str,
        source: &Rc<Source>,
        item: Span,
        outcome: &mut Outcome,
    ) -> String {
        let rendered = session.guarded(|| Self::screen(outcome, &session.settings, Some(source)));
        let output = rendered.unwrap_or_else(|interruption| {
            outcome.result = Err(interruption);
            String::new()
        });
        let comment = |why: &str| -> String {
            source.slice(item).lines().map(|line| format!("-- {why}: {line}\n")).collect()
        };
        // These changed nothing. Replayed, one might never end, and the other would succeed.
        match outcome.result.as_ref().err().map(|error| error.kind) {
            Some(ErrorKind::Interrupted) => comment("interrupted"),
            Some(ErrorKind::Io) if writes(source.slice(item)) => comment("not written"),
            _ => transcript::exchange(prompt, source.slice(with_comment(source, item)), &output),
        }
    }
}

fn writes(item: &str) -> bool {
    let command = items::command(item).and_then(|(name, _)| commands::find(name).ok());
    command.is_some_and(|command| command.has(Effect::WritesFile))
}

fn with_comment(source: &Source, item: Span) -> Span {
    Span::new(items::comment_start(&source.text, item.start())..item.end())
}

/// A transcript has each item at a prompt of its own, so its lines are counted from there.
fn as_if_typed(diagnostic: &Diagnostic, own: Option<&Rc<Source>>) -> Diagnostic {
    let is_input =
        |it: &&Rc<Source>| it.name == INPUT || own.is_some_and(|own| Rc::ptr_eq(it, own));
    let Some(source) = diagnostic.source.as_ref().filter(is_input) else {
        return diagnostic.clone();
    };
    let input = with_comment(source, diagnostic.item);
    let offset = |at: usize| at.clamp(input.start(), input.end()) - input.start();
    let moved = |span: Span| Span::new(offset(span.start())..offset(span.end()));
    let typed = Diagnostic::new(diagnostic.kind, &diagnostic.message)
        .caused_by(diagnostic.causes.clone())
        .within(&Rc::new(Source::new(INPUT, source.slice(input))), moved(diagnostic.item));
    let typed =
        diagnostic.labels.iter().fold(typed, |it, (span, text)| it.label(moved(*span), text));
    let typed = diagnostic.notes.iter().fold(typed, Diagnostic::note);
    diagnostic.help.iter().fold(typed, Diagnostic::help)
}
