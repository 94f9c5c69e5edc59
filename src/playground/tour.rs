//! A transcript as something to follow, one input at a time.

use serde::Serialize;

use super::inputs::command_of;
use crate::dialogue::transcript::{self, DIRECTIVE, Embedded};
use crate::syntax::items;

/// What the page offers to do next. Browsers store these.
#[derive(Serialize)]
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
    let mut rest = offered.iter().map(|it| meaning(it, empty));
    let own = meaning(item, empty);
    if own.0 != "done" {
        return usize::from(rest.next() == Some(own));
    }
    // Leaving the explorer passes over the moves that were still to be made in it.
    let is_move = |it: &&String| it.is_empty() || command_of(it).is_some_and(|it| it.0.is_move());
    let moves = offered.iter().take_while(is_move).count();
    match rest.take(moves).position(|(name, _)| matches!(name, "done" | "qed")) {
        Some(last) => last + 1,
        None => moves,
    }
}

/// The same for two ways to write one move, such as `:n` and `:next 1`.
fn meaning<'a>(item: &'a str, empty: &'a str) -> (&'static str, &'a str) {
    match command_of(if item.is_empty() { empty } else { item }) {
        // The name is the user's to choose.
        Some((command, _)) if command.name == "qed" => (command.name, ""),
        Some((command, arguments)) if command.counts_from_one() => {
            let first = arguments.strip_suffix('1').filter(|it| !it.ends_with(char::is_numeric));
            (command.name, first.unwrap_or(arguments).trim())
        }
        Some((command, arguments)) => (command.name, arguments),
        None => ("", item.trim()),
    }
}
