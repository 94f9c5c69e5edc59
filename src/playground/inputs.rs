//! Text, cut into what is run at one time. The page can then stop between items.

use serde::Serialize;

use crate::base::Span;
use crate::base::decode::with_plain_line_ends;
use crate::session::Script;
use crate::session::commands::{self, Command, Effect};
use crate::syntax::lexer;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Split {
    /// Each with the comment above it.
    items: Vec<String>,
    /// Whether the prompt should ask for more.
    is_unfinished: bool,
    /// Whether it starts by taking a change back, or making one again. A load must not come first.
    is_time_travel: bool,
}

pub fn split(text: &str) -> Split {
    if text.is_empty() {
        return Split { items: vec![String::new()], is_unfinished: false, is_time_travel: false };
    }
    let script = Script::of_text(with_plain_line_ends(text));
    let items: Vec<_> = script.one_by_one().map(|it| it.source.text.clone()).collect();
    // A comment describes the item that is yet to come.
    let is_comment = items.is_empty() && !text.trim().is_empty();
    let first = items.first().and_then(|it| command_of(it));
    let is_time_travel = first.is_some_and(|(it, _)| it.has(Effect::Travels));
    Split { items, is_unfinished: is_comment || script.is_unfinished(), is_time_travel }
}

/// With its arguments.
pub fn command_of(item: &str) -> Option<(&'static Command, &str)> {
    let (_, first) = lexer::meaningful(item).next()?;
    let subject = commands::subject(item, Span::new(first.start()..item.len()));
    Some((subject.command?, item[subject.rest.range()].trim()))
}
