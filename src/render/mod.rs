//! An [`Outcome`] as text for people, or as one line of JSON.

mod coercions;
mod diagnostic;
mod digest;
mod explanation;
mod explorer;
mod json;
mod layout;
mod page;
mod reply;
mod snippet;

pub use digest::DIGEST;
pub use json::json;

use crate::base::Diagnostic;
use crate::session::Outcome;
use page::Page;

#[derive(Clone, Copy)]
pub struct Options {
    pub width: usize,
    pub ascii: bool,
    pub colour: bool,
    /// Whether long terms and lists are cut short.
    pub elide: bool,
    /// Whether it is for a transcript, which has no timings, and a digest of what is cut short.
    pub recorded: bool,
}

impl Options {
    /// For output that is not to a terminal.
    pub const PLAIN: Self =
        Self { width: 80, ascii: false, colour: false, elide: false, recorded: false };
}

/// The answer, which is empty if the item failed.
pub fn answer(outcome: &Outcome, options: Options) -> String {
    let mut page = Page::new(options);
    if let Ok(reply) = &outcome.result {
        page.reply(reply);
    }
    page.notes(&outcome.notes);
    match outcome.seconds {
        Some(_) if options.recorded => page.aside("took … s"),
        Some(seconds) => page.aside(format!("took {seconds:.3} s")),
        None => {}
    }
    page.finish()
}

pub fn warnings(outcome: &Outcome, options: Options) -> String {
    let mut page = Page::new(options);
    outcome.warnings.iter().for_each(|warning| page.diagnostic(warning, true));
    page.finish()
}

pub fn error(error: &Diagnostic, options: Options) -> String {
    let mut page = Page::new(options);
    page.diagnostic(error, false);
    page.finish()
}

/// All that a terminal would show.
pub fn screen(outcome: &Outcome, options: Options) -> String {
    let failure = outcome.result.as_ref().err().map(|it| error(it, options));
    warnings(outcome, options) + &failure.unwrap_or_default() + &answer(outcome, options)
}
