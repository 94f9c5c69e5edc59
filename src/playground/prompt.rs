//! The session at the page's prompt, and the steps that make it again in a new worker.
//!
//! A static host gives a page no way to interrupt a worker but to end it. So each answer comes with
//! a [`Step`], which the page keeps. Slow work that changed nothing is not done twice.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::folder::Folder;
use super::inputs::Offer;
use super::spans::{self, Span};
use crate::base::Diagnostic;
use crate::base::host::Stopwatch;
use crate::dialogue::Driver;
use crate::session::reply::Block;
use crate::session::{Mode, Outcome, Reply, Script, Session, commands};
use crate::syntax::{items, lexer};

const SLOW: Duration = Duration::from_millis(50);

/// Browsers store these, so every later release must read them.
#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Step {
    /// The user gave a file, or changed it.
    File {
        name: String,
        text: String,
    },
    Item {
        item: String,
        ok: bool,
    },
    /// Only the transcript remembers this. A `term` is evaluated again if `it` is asked for.
    Slow {
        exchange: String,
        term: Option<String>,
    },
}

#[derive(Serialize)]
pub struct Answer {
    /// The item, or what an empty line stood for.
    input: String,
    /// For the next item.
    prompt: &'static str,
    output: Vec<Span>,
    step: Step,
    written: Vec<(PathBuf, String)>,
    /// The file that the editor is to show.
    edit: Option<PathBuf>,
    /// What a page of the tutorial invites the user to try.
    offers: Vec<Offer>,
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
        let command = command_of(&item);
        let (mut output, mut offers, mut is_value) = (Vec::new(), Vec::new(), false);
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
                Ok(Reply::Page { blocks }) if command.is_some_and(|it| it.name == "tutorial") => {
                    offers = exercises(blocks, session);
                }
                _ => {}
            }
        });
        let written = self.folder.take_written();
        let only_shows = command.is_some_and(|it| it.only_shows() && !it.writes());
        let step = if started.elapsed() >= self.slow && (is_value || only_shows || !ok) {
            let exchange = self.transcript()[recorded..].to_owned();
            Step::Slow { exchange, term: is_value.then(|| item.clone()) }
        } else {
            Step::Item { item: item.clone(), ok }
        };
        let (prompt, edit) = (self.session().prompt(), self.folder.to_edit.take());
        Answer { input: item, prompt, output, step, written, edit, offers }
    }

    /// Whether it went as it did the first time.
    pub fn repeat(&mut self, step: Step) -> bool {
        match step {
            Step::File { name, text } => self.folder.put(&name, text),
            Step::Item { item, ok } => {
                let is_ok = self.answer(&item, |_, _| {});
                self.folder.to_edit.take();
                return is_ok == ok;
            }
            Step::Slow { exchange, term } => {
                if let Some(term) = term {
                    self.recall_for(&term);
                    self.postponed = Some((term, self.session().clone()));
                }
                return self.driver.recorder.add(&self.driver.session, &exchange).is_ok();
            }
        }
        true
    }

    /// Whether the item succeeded.
    fn answer(&mut self, item: &str, mut show: impl FnMut(&Outcome, &Session)) -> bool {
        self.recall_for(item);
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

fn command_of(item: &str) -> Option<&'static commands::Command> {
    let (_, first) = lexer::meaningful(item).next()?;
    commands::find(items::innermost_command(&item[first.start()..]).0?).ok()
}

/// The lines to try on a page of the tutorial, and then the next page.
fn exercises(page: &[Block], session: &Session) -> Vec<Offer> {
    let lines = page.iter().flat_map(|block| match block {
        Block::Verbatim(text) => text.lines(),
        _ => "".lines(),
    });
    let next = (!session.has_ended_tutorial()).then_some(":tutorial");
    let offer = |input: &str| Offer { remark: String::new(), input: input.to_owned() };
    lines.chain(next).map(offer).collect()
}
