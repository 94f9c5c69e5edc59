//! An [`Outcome`] as text for people, or as one line of JSON.

mod coercions;
mod complexity;
mod diagnostic;
mod digest;
mod excerpt;
mod explanation;
mod explorer;
mod json;
mod layout;
mod options;
mod page;
mod painted;
mod phrases;
mod reply;
mod snippet;

pub use digest::DIGEST;
pub use json::json;
pub use options::Options;
pub use painted::Painted;

use crate::base::Diagnostic;
use crate::session::Outcome;
use page::Page;

/// The answer, which is empty if the item failed.
pub fn answer(outcome: &Outcome, options: Options) -> String {
    let mut page = Page::new(options);
    page.answer(outcome);
    page.finish().into_ansi()
}

pub fn warnings(outcome: &Outcome, options: Options) -> String {
    let mut page = Page::new(options);
    page.warnings(&outcome.warnings);
    page.finish().into_ansi()
}

pub fn error(error: &Diagnostic, options: Options) -> String {
    let mut page = Page::new(options);
    page.diagnostic(error, false);
    page.finish().into_ansi()
}

/// All that a terminal would show.
pub fn screen(outcome: &Outcome, options: Options) -> Painted {
    let mut page = Page::new(options);
    page.warnings(&outcome.warnings);
    if let Err(error) = &outcome.result {
        page.diagnostic(error, false);
    }
    page.answer(outcome);
    page.finish()
}
