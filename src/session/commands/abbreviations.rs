//! Which command a word names. A prefix that has named one in a release always will.

use super::table::COMMANDS;
use super::{Answer, Argument, Command};
use crate::base::name::nearest;
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::syntax::items::{self, Word};

/// The commands that each release added. Any other is newer than all of these.
const RELEASES: [&str; 2] = [
    "type check strat vect systemf derive normalize eval let expand size no spine reducts step beta \
     delta deltabar redexes decide machine transform bound prove rules rule intro apply exact refine \
     auto goals goal qed next back run go up show history branches switch export done load reload \
     save record env info undo redo checkpoint restore diff set time help tutorial quit",
    "explain coerce edit import browse",
];

/// The letters that start several commands and name one.
const INITIALS: [(&str, &str); 8] = [
    ("t", "type"),
    ("l", "load"),
    ("r", "reload"),
    ("n", "next"),
    ("b", "back"),
    ("i", "info"),
    ("h", "help"),
    ("q", "quit"),
];

/// What other systems call some commands.
const SYNONYMS: [(&str, &str); 4] =
    [("?", "help"), ("exit", "quit"), ("doc", "info"), ("intros", "intro")];

fn spelled_out<'a>(name: &'a str, table: &[(&str, &'static str)]) -> &'a str {
    table.iter().find(|(other, _)| *other == name).map_or(name, |&(_, own)| own)
}

/// The command with this whole name or synonym.
pub fn named(name: &str) -> Option<&'static Command> {
    let name = spelled_out(name, &SYNONYMS);
    COMMANDS.iter().find(|command| command.name == name)
}

/// The command with this name, or else the oldest that starts with it.
pub fn find(name: &str) -> Answer<&'static Command> {
    if let Some(command) = named(spelled_out(name, &INITIALS)) {
        return Ok(command);
    }
    let names = || COMMANDS.iter().map(|command| command.name);
    let starting: Vec<_> = names().filter(|it| it.starts_with(name)).collect();
    if starting.is_empty() {
        return Err(Diagnostic::usage(format!("there is no command `:{name}`"))
            .suggest(nearest(name, names()).map(|it| format!(":{it}")))
            .help("`:help` lists the commands"));
    }
    oldest(&starting).and_then(named).ok_or_else(|| {
        let names: Vec<_> = starting.iter().map(|it| format!("`:{it}`")).collect();
        Diagnostic::usage(format!("`:{name}` could be {}", names.join(" or ")))
    })
}

/// The one that was released before all the others, if there is one.
fn oldest<'a>(names: &[&'a str]) -> Option<&'a str> {
    let release = |name: &str| {
        RELEASES.iter().take_while(|added| added.split(' ').all(|it| it != name)).count()
    };
    let first = names.iter().map(|it| release(it)).min()?;
    let mut earliest = names.iter().filter(|it| release(it) == first);
    earliest.next().filter(|_| earliest.next().is_none()).copied()
}

/// What an item of a text is about, once a command such as `:time` before it is passed over.
pub struct Subject {
    pub command: Option<&'static Command>,
    /// What its command takes, unless it has none. One that is unknown takes any words.
    pub argument: Option<Argument>,
    /// What follows the command.
    pub rest: Span,
    /// How many of those before it are `:fails`. After one, it defines nothing.
    pub trials: usize,
    /// Whether one of them expects it not to parse.
    pub is_malformed: bool,
}

pub fn subject(text: &str, item: Span) -> Subject {
    let mut subject =
        Subject { command: None, argument: None, rest: item, trials: 0, is_malformed: false };
    while let Some((name, rest)) = items::command(&text[subject.rest.range()]) {
        subject.rest = Span::new(item.end() - rest.len()..item.end());
        let command = find(name).ok();
        match command.map_or(Argument::Words, |it| it.argument) {
            Argument::Item => {}
            Argument::Trial => {
                let kind;
                (kind, subject.rest) = kind_and_item(text, subject.rest);
                subject.trials += 1;
                subject.is_malformed |= kind == Some(ErrorKind::Syntax);
            }
            argument => return Subject { command, argument: Some(argument), ..subject },
        }
    }
    subject
}

/// The two parts of what `:fails` takes.
pub fn kind_and_item(text: &str, arguments: Span) -> (Option<ErrorKind>, Span) {
    let named =
        |word: &Word| ErrorKind::ALL.into_iter().find(|it| it.name() == &text[word.span.range()]);
    let first = items::words(text, arguments).next();
    let (kind, start) = match first.and_then(|word| Some((named(&word)?, word.span.end()))) {
        Some((kind, end)) => (Some(kind), end),
        None => (None, arguments.start()),
    };
    let item = text[start..arguments.end()].trim_start();
    (kind, Span::new(arguments.end() - item.len()..arguments.end()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_command_takes_no_prefix_from_an_older_one() {
        assert_eq!(oldest(&["cost", "coerce"]), Some("coerce"));
        assert_eq!(oldest(&["browse", "branches", "brand"]), Some("branches"));
        assert_eq!(oldest(&["cost"]), Some("cost"));
        assert_eq!(oldest(&["check", "checkpoint", "coerce", "cost"]), None);
        assert_eq!(oldest(&["class", "cost"]), None);
    }

    #[test]
    fn each_released_name_is_a_command() {
        for name in RELEASES.iter().flat_map(|added| added.split(' ')) {
            assert!(named(name).is_some(), "{name}");
        }
    }
}
