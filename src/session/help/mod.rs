//! `:help` and `:tutorial`.
//!
//! Their pages are in text files. `== name` starts a page, `# ` a heading, and four spaces a
//! line that is kept as it is; a line with ` :: ` is a row of a table, and any other a paragraph.

use super::commands::{self, COMMANDS, Command};
use super::reply::Block;
use super::{Answer, Call, Reply, Session};
use crate::base::name::nearest;
use crate::base::{Diagnostic, Name};
use crate::syntax::rule::RuleName;

const TOPICS: &str = include_str!("topics.txt");
/// The name of a page here is all the spellings of a built-in word.
const WORDS: &str = include_str!("words.txt");
/// The same for the words that replies use.
const GLOSSARY: &str = include_str!("glossary.txt");
const TUTORIAL: &str = include_str!("tutorial.txt");

/// The name and the text of each page, with whichever line ends the file was checked out.
fn pages(file: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let pages = file.trim_start_matches("== ").split("\n== ");
    let parts = pages.filter_map(|page| page.split_once('\n'));
    parts.map(|(name, text)| (name.trim_end(), text.trim_end_matches('\r')))
}

pub fn topics() -> impl Iterator<Item = &'static str> {
    pages(TOPICS).map(|(name, _)| name).chain(["glossary"]).chain(glossary())
}

/// The first spelling of each of its words.
fn glossary() -> impl Iterator<Item = &'static str> {
    pages(GLOSSARY).filter_map(|(names, _)| names.split(' ').next())
}

/// The page that has this word among its spellings.
fn spelled(file: &'static str, word: &str) -> Option<Vec<Block>> {
    let (_, text) = pages(file).find(|(names, _)| names.split_whitespace().any(|it| it == word))?;
    Some(blocks(text))
}

fn blocks(text: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    for line in text.lines() {
        let cells = line.split_once(" :: ").filter(|_| !line.starts_with("# "));
        let row = cells.map(|(key, text)| (key.to_owned(), text.to_owned()));
        match (line.strip_prefix("    "), row, blocks.last_mut()) {
            (Some(line), _, Some(Block::Verbatim(lines))) => *lines += &format!("\n{line}"),
            (Some(line), ..) => blocks.push(Block::Verbatim(line.to_owned())),
            (_, Some(row), Some(Block::Table(rows))) => rows.push(row),
            (_, Some(row), _) => blocks.push(Block::Table(vec![row])),
            _ => blocks.push(match line.strip_prefix("# ") {
                Some(heading) => Block::Heading(heading.to_owned()),
                None => Block::Paragraph(line.to_owned()),
            }),
        }
    }
    blocks
}

/// The page on a keyword, a symbol or a literal.
pub(super) fn built_in(word: &str) -> Option<Reply> {
    let is_numeral = !word.is_empty() && word.chars().all(|c| c.is_ascii_digit());
    let word = if is_numeral { "0" } else { word };
    spelled(WORDS, word).map(|blocks| Reply::Page { blocks })
}

fn on(topic: &str) -> impl Iterator<Item = &'static Command> {
    COMMANDS.iter().filter(move |command| command.topic == topic)
}

fn overview() -> Vec<Block> {
    let mut topics: Vec<_> = COMMANDS.iter().map(|command| command.topic).collect();
    topics.dedup();
    let names =
        |topic| on(topic).map(|command| format!(":{}", command.name)).collect::<Vec<_>>().join(" ");
    let paragraph = |text: &str| Block::Paragraph(text.to_owned());
    vec![
        paragraph(
            "Type a term to get its value and its type, or `name = term` to define a name. The commands, by topic:",
        ),
        Block::Table(topics.into_iter().map(|topic| (topic.to_owned(), names(topic))).collect()),
        paragraph(
            "`:help` takes a topic or a command; also `syntax`, `rules`, `prelude`, `keys`, and a kind of error \
             such as `levels`. `:help glossary` explains the words in replies, such as `depth`, `box` and `door`. Any unambiguous prefix of a command will do. `:tutorial` gives a tour.",
        ),
    ]
}

impl Session {
    /// `:help [TOPIC]`
    pub(super) fn help(&mut self, mut call: Call) -> Answer {
        let words: Vec<_> = std::iter::from_fn(|| call.word()).map(|word| word.text).collect();
        let topic = words.join(" ");
        if topic.is_empty() {
            return Ok(Reply::Page { blocks: overview() });
        }
        self.page(&topic).or_else(|| built_in(&topic)).ok_or_else(|| {
            let error = Diagnostic::usage(format!("there is no help on `{topic}`"));
            match self.scope().global(Name::new(&topic)) {
                Some(_) => error.help(format!("`:info {topic}` describes that definition")),
                None => error
                    .suggest(nearest(&topic, topics().chain(COMMANDS.iter().map(|it| it.name)))),
            }
        })
    }

    pub(super) fn page(&self, asked: &str) -> Option<Reply> {
        let name = asked.trim_start_matches(':');
        let topic = match name {
            "limits" => "limit",
            _ if RuleName::starting(name).is_some() => "rules",
            _ => name,
        };
        let page = match topic {
            _ if asked.starts_with(':') => None,
            "glossary" => Some(pages(GLOSSARY).flat_map(|(_, text)| blocks(text)).collect()),
            _ => spelled(TOPICS, topic)
                .or_else(|| spelled(GLOSSARY, topic))
                .or_else(|| spelled(GLOSSARY, &topic.to_lowercase())),
        };
        let command = commands::find(name).ok().filter(|it| page.is_none() || it.name == name);
        let mut blocks = page.unwrap_or_default();
        let rows: Vec<_> = on(topic)
            .map(|it| (it.synopsis(), format!("{}: `{}`", it.summary, it.example)))
            .collect();
        if !rows.is_empty() {
            blocks.push(Block::Table(rows));
        }
        if let Some(command) = command {
            blocks.push(Block::Heading(command.synopsis()));
            blocks.push(Block::Paragraph(format!(
                "{}. See also `:help {}`.",
                command.summary, command.topic
            )));
            blocks.push(Block::Verbatim(command.example.to_owned()));
        }
        (!blocks.is_empty()).then_some(Reply::Page { blocks })
    }

    pub fn has_ended_tutorial(&self) -> bool {
        self.page == pages(TUTORIAL).count()
    }

    /// `:tutorial [PAGE]`
    pub(super) fn tutorial(&mut self, mut call: Call) -> Answer {
        let count = pages(TUTORIAL).count();
        let number = call.number()?.unwrap_or(self.page % count + 1);
        call.end()?;
        let (_, text) = pages(TUTORIAL)
            .nth(number - 1)
            .ok_or_else(|| call.misused(format!("has {count} pages")))?;
        self.page = number;
        let mut blocks = blocks(text);
        if let Some(Block::Heading(heading)) = blocks.first_mut() {
            *heading = format!("{number}/{count}  {heading}");
        }
        Ok(Reply::Page { blocks })
    }
}
