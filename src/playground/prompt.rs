//! The session at the page's prompt, and the steps that make it again in a new worker.
//!
//! A static host gives a page no way to interrupt a worker but to end it. So each answer comes with
//! a [`Step`], which the page keeps. Slow work that changed nothing is not done twice. The steps are
//! the one record of a session: its transcript, its link and its saved work are made from them.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::folder::{Folder, Written};
use super::inputs::command_of;
use super::spans::{self, Span};
use super::tour::Offer;
use crate::base::Diagnostic;
use crate::base::host::Stopwatch;
use crate::complexity::{Cost, Series};
use crate::dialogue::{Driver, transcript};
use crate::draw::Curves;
use crate::session::commands::{Command, Effect};
use crate::session::reply::Block;
use crate::session::{Files, Mode, Outcome, Reply, Script, Session};
use crate::syntax::{items, lexer};

const SLOW: Duration = Duration::from_millis(50);
const SOURCE: &str = "session.dlal";

/// Browsers store these, so every later release must read them.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Step {
    /// The user gave a file, or changed it.
    File { name: String, text: String },
    /// One input. A click may make several moves, of which the last is shown.
    Item { item: String, ok: bool },
    /// What an example says.
    Remark { text: String },
    /// Only the transcript remembers this. A `term` is evaluated again if `it` is asked for.
    Slow { item: String, exchange: String, term: Option<String> },
}

/// What the page must learn after a step.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Effects {
    /// For the next item.
    prompt: &'static str,
    written: Vec<Written>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Answer {
    #[serde(flatten)]
    effects: Effects,
    output: Vec<Span>,
    /// SVG, to be shown under the output.
    plot: Option<String>,
    ok: bool,
    /// Whether the stage shows what the output says.
    is_staged: bool,
    /// With the item, or with what an empty line stood for.
    #[cfg_attr(test, ts(type = "Extract<Step, { item: string }>"))]
    step: Step,
    /// The file that the editor is to show.
    edit: Option<PathBuf>,
    /// What a page of the tutorial invites the user to try.
    offers: Vec<Offer>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Repeated {
    #[serde(flatten)]
    effects: Effects,
    /// Whether the step went as it did the first time.
    is_same: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Completed {
    /// The end of the line, which any of the words could replace.
    typed: String,
    words: Vec<String>,
}

pub struct Prompt {
    driver: Driver,
    folder: Rc<Folder>,
    /// The slow term that `it` stands for, and the session that it was typed in.
    postponed: Option<(String, Session)>,
    /// How long an item must take to be passed over.
    pub slow: Duration,
}

impl Prompt {
    pub fn new(mut session: Session, folder: Rc<Folder>) -> Self {
        session.begin(Mode::Run, Path::new(""));
        session.attend();
        Self { driver: Driver::new(session, folder.clone()), folder, postponed: None, slow: SLOW }
    }

    pub fn session(&self) -> &Session {
        &self.driver.session
    }

    pub fn transcript(&self) -> &str {
        self.driver.recorder.transcript()
    }

    pub fn run(&mut self, item: &str, columns: usize) -> Answer {
        let item = if item.is_empty() { self.session().empty_line() } else { item }.to_owned();
        let (recorded, started) = (self.transcript().len(), Stopwatch::start());
        let (command, was_signed) =
            (command_of(&item).map(|it| it.0), self.session().awaits_definition());
        self.folder.was_read.set(false);
        let (mut output, mut offers, mut plot) = (Vec::new(), Vec::new(), None);
        let (mut is_value, mut is_staged) = (false, false);
        let ok = self.answer(&item, |outcome, session| {
            let shown = |outcome| spans::of(outcome, columns, session.settings.elide);
            output = match &outcome.result {
                Ok(Reply::Quit {}) => {
                    shown(&Diagnostic::usage("a page does not quit: close it, or press New").into())
                }
                _ => session
                    .guarded(|| shown(outcome))
                    .unwrap_or_else(|it| spans::of(&it.into(), columns, true)),
            };
            match &outcome.result {
                Ok(Reply::Value { .. }) => is_value = true,
                Ok(Reply::Explorer(_)) => is_staged = true,
                Ok(Reply::Cost(cost)) => plot = curves(cost).svg(),
                Ok(Reply::Page { blocks }) if command.is_some_and(|it| it.has(Effect::Teaches)) => {
                    offers = exercises(blocks, session);
                }
                _ => {}
            }
        });
        let only_shows = command.is_some_and(Command::only_shows);
        // An item that fails may still drop a signature, or choose the file for `:reload`.
        let leaves_a_trace = was_signed || self.folder.was_read.get();
        let is_idle = (is_value || only_shows || !ok) && !leaves_a_trace;
        let step = if is_idle && started.elapsed() >= self.slow {
            let exchange = self.transcript()[recorded..].to_owned();
            Step::Slow { term: is_value.then(|| item.clone()), item, exchange }
        } else {
            Step::Item { item, ok }
        };
        let (effects, edit) = (self.take_effects(), self.folder.to_edit.take());
        Answer { effects, output, plot, ok, is_staged, step, edit, offers }
    }

    pub fn repeat(&mut self, step: Step) -> Repeated {
        let is_same = self.take_again(step);
        Repeated { effects: self.take_effects(), is_same }
    }

    pub fn complete(&self, before: &str) -> Completed {
        let (typed, words) = self.session().completions(before);
        Completed { typed: typed.to_owned(), words }
    }

    fn take_effects(&self) -> Effects {
        Effects { prompt: self.session().prompt(), written: self.folder.take_written() }
    }

    /// Whether it went as it did the first time.
    fn take_again(&mut self, step: Step) -> bool {
        match step {
            Step::File { name, text } => self.folder.put(&name, text),
            Step::Item { item, ok } => {
                let is_ok = self.answer(&item, |_, _| {});
                self.folder.to_edit.take();
                return is_ok == ok;
            }
            Step::Remark { text } => return self.record(&transcript::remark(&text)),
            Step::Slow { exchange, term, .. } => {
                if let Some(term) = term {
                    self.recall_for(&term);
                    self.postponed = Some((term, self.session().clone()));
                }
                return self.record(&exchange);
            }
        }
        true
    }

    fn record(&mut self, text: &str) -> bool {
        self.driver.recorder.add(&self.driver.session, text).is_ok()
    }

    /// The command that makes the session see a file as it is now.
    pub fn loading(&self, name: &str) -> String {
        loading(self.session(), name)
    }

    /// What `:save` would write once the `drafts` were loaded, and its warnings and errors on the
    /// way. That is done to a copy of the session and of its files.
    pub fn source(&self, drafts: Vec<(String, String)>, columns: usize) -> (String, Vec<Span>) {
        let (folder, mut session) = (Rc::new(Folder::clone(&self.folder)), self.session().clone());
        session.files = folder.clone();
        drafts.iter().for_each(|(name, text)| folder.put(name, text.clone()));
        let mut troubles = Vec::new();
        let mut run = |session: &mut Session, command: String| {
            let Outcome { result, warnings, .. } = session.answer(&Script::of_text(command), 0);
            troubles.extend(result.err().into_iter().chain(warnings));
        };
        for (name, _) in &drafts {
            let command = loading(&session, name);
            run(&mut session, command);
        }
        folder.put(SOURCE, String::new());
        run(&mut session, format!(":save force=yes {SOURCE}"));
        let text = folder.read(Path::new(SOURCE), u64::MAX).unwrap_or_default();
        let troubles = spans::of(&Outcome::of_warnings(troubles), columns, true);
        (String::from_utf8_lossy(&text).into(), troubles)
    }

    /// Whether the item succeeded.
    fn answer(&mut self, item: &str, mut show: impl FnMut(&Outcome, &Session)) -> bool {
        self.recall_for(item);
        self.driver.session.pause();
        let mut is_ok = true;
        self.driver.run_input(item, &mut |outcome, session| {
            is_ok = outcome.result.is_ok();
            if matches!(outcome.result, Ok(Reply::Value { .. })) {
                self.postponed = None;
            }
            show(outcome, session);
        });
        is_ok
    }

    /// Evaluates the postponed term, if the item may mean it.
    fn recall_for(&mut self, item: &str) {
        let recalls = |_: &mut _| lexer::meaningful(item).any(|(_, it)| &item[it.range()] == "it");
        if let Some((term, mut then)) = self.postponed.take_if(recalls) {
            then.answer(&Script::of_text(term), 0);
            self.driver.session.take_last_value(&then);
        }
    }
}

fn loading(session: &Session, name: &str) -> String {
    session.load_again(&session.files.identity(Path::new(name))).unwrap_or_else(|| {
        let is_plain = |c: char| c.is_alphanumeric() || "._".contains(c);
        let is_word = name.split('-').all(|part| !part.is_empty() && part.chars().all(is_plain));
        format!(":load {}", if is_word { name.to_owned() } else { items::quoted(name) })
    })
}

fn curves(cost: &Cost) -> Curves {
    let curve = |Series { name, figures, growth }| match growth {
        Some(growth) => (format!("{name}: {growth}"), figures),
        None => (name.to_owned(), figures),
    };
    let title = "Measured costs on a logarithmic scale, each with its fit".to_owned();
    Curves { title, curves: cost.series().into_iter().map(curve).collect() }
}

/// The lines to try on a page of the tutorial, and then the next page.
fn exercises(page: &[Block], session: &Session) -> Vec<Offer> {
    let lines = page.iter().flat_map(|block| match block {
        Block::Verbatim(text) => text.lines(),
        _ => "".lines(),
    });
    let next = (!session.has_ended_tutorial()).then_some(":tutorial");
    lines.chain(next).map(|it| Offer::Item { item: it.to_owned() }).collect()
}
