//! A transcript as something to follow, one input at a time.

use serde::Serialize;

use super::inputs::command_of;
use crate::dialogue::transcript::{self, DIRECTIVE, Embedded};
use crate::session::commands::{Argument, Effect};
use crate::syntax::items;

/// What the page offers to do next. Browsers store these.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Offer {
    /// What the transcript says of the inputs that follow.
    Remark {
        text: String,
    },
    File {
        name: String,
        text: String,
    },
    Item {
        item: String,
    },
}

pub fn of(text: &str) -> Vec<Offer> {
    let (mut offers, mut embedded) = (Vec::new(), Embedded::default());
    let (mut follows_input, mut follows_comment) = (false, false);
    for line in text.lines() {
        if embedded.takes(line) || line.starts_with(DIRECTIVE) {
            (follows_input, follows_comment) = (false, false);
            continue;
        }
        let (input, is_comment) = (transcript::input(line), transcript::is_comment(line));
        let more = transcript::continuation(line).filter(|_| follows_input);
        let prose = line.trim_start_matches(['-', '#']).trim();
        offers.extend(embedded.take().into_iter().map(|(name, text)| Offer::File { name, text }));
        match (input, more, offers.last_mut()) {
            // A comment that was typed belongs to the item after it.
            (Some(input), _, Some(Offer::Item { item })) if is_only_comment(item) => {
                item.extend(["\n", input]);
            }
            (Some(input), ..) => offers.push(Offer::Item { item: input.to_owned() }),
            (_, Some(more), Some(Offer::Item { item })) => item.extend(["\n", more]),
            (.., Some(Offer::Remark { text })) if is_comment && follows_comment => {
                text.extend(["\n", prose]);
            }
            _ if is_comment => offers.push(Offer::Remark { text: prose.to_owned() }),
            _ => {}
        }
        (follows_input, follows_comment) = (input.or(more).is_some(), is_comment);
    }
    offers
}

fn is_only_comment(item: &str) -> bool {
    !item.is_empty() && item.lines().all(items::is_blank)
}

/// How many of the `offered` items the user's own `item` stands for. `empty` is what an empty line means.
pub fn taken(offered: &[String], item: &str, empty: &str) -> usize {
    let mut offered = offered.iter().map(|it| spelled_out(it, empty));
    let item = spelled_out(item, empty);
    if !command_of(item).is_some_and(|(command, _)| command.has(Effect::Leaves)) {
        return usize::from(offered.next().map(meaning) == Some(meaning(item)));
    }
    // Leaving the explorer passes over the moves that were still to be made in it.
    let mut count = 0;
    for item in offered {
        match command_of(item) {
            Some((command, _)) if command.closes_explorer() => return count + 1,
            Some((command, _)) if command.needs.is_some() => count += 1,
            None if item.is_empty() => count += 1,
            _ => break,
        }
    }
    count
}

fn spelled_out<'a>(item: &'a str, empty: &'a str) -> &'a str {
    if item.is_empty() { empty } else { item }
}

/// The same for two ways to write one move, such as `:n` and `:next 1`.
fn meaning(item: &str) -> (Option<&'static str>, &str) {
    let Some((command, arguments)) = command_of(item) else { return (None, item.trim()) };
    let arguments = match command.argument {
        // The name is the user's to choose.
        Argument::NewName => "",
        Argument::Count | Argument::PartAndCount => {
            let first = arguments.strip_suffix('1').filter(|it| !it.ends_with(char::is_numeric));
            first.unwrap_or(arguments).trim()
        }
        _ => arguments,
    };
    (Some(command.name), arguments)
}
