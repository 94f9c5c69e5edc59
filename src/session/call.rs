//! A command's arguments, and the ways to read them.

use std::path::PathBuf;
use std::rc::Rc;

use super::commands::{self, Command};
use super::{Answer, Script};
use crate::base::{Diagnostic, Source, Span};
use crate::print::{Style, Text, on_one_line};
use crate::program::{Reader, Scope};
use crate::syntax::items::{self, Word};
use crate::syntax::lexer;

/// The options that are `yes` or `no`, but for [`PARTIAL`]. `:export` takes them all.
pub const SWITCHES: [&str; 6] = ["force", "whole", "lemmas", "here", "path", "fragment"];
/// That of `:load`.
pub const PARTIAL: &str = "partial";

/// How much of an assertion its reply repeats.
const MOST_REPEATED: usize = 200;

#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub script: &'a Script,
    pub index: usize,
    command: &'static Command,
    /// The whole command.
    pub item: Span,
    /// What is left of its arguments.
    pub arguments: Span,
}

impl<'a> Call<'a> {
    /// `None` if the item is not a command.
    pub fn parse(
        script: &'a Script,
        index: usize,
        item: Span,
    ) -> Answer<Option<(&'static Command, Self)>> {
        let Some((name, rest)) = items::command(script.source.slice(item)) else { return Ok(None) };
        let command = commands::find(name)?;
        let arguments = Span::new(item.end() - rest.trim_start().len()..item.end());
        Ok(Some((command, Self { script, index, command, item, arguments })))
    }

    pub fn source(&self) -> &'a Rc<Source> {
        &self.script.source
    }

    /// The command as it was written.
    pub fn text(&self) -> &'a str {
        self.source().slice(self.item)
    }

    /// The same call, with only these arguments left.
    pub fn with(self, arguments: Span) -> Self {
        Self { arguments, ..self }
    }

    /// What is left, on one line.
    pub fn claim(&self) -> Text {
        let text = self.source().slice(self.arguments);
        let lines =
            text.lines().filter_map(|line| Some(&line[..lexer::meaningful(line).last()?.1.end()]));
        Text::styled(Style::Code, on_one_line(&lines.collect::<Vec<_>>().join(" "), MOST_REPEATED))
    }

    fn words(&self) -> impl Iterator<Item = Word> + use<'a> {
        items::words(&self.source().text, self.arguments)
    }

    pub fn is_empty(&self) -> bool {
        self.words().next().is_none()
    }

    /// An error that shows how the command is used.
    pub fn misused(&self, what: impl std::fmt::Display) -> Diagnostic {
        let Command { name, example, .. } = self.command;
        Diagnostic::usage(format!("`:{name}` {what}"))
            .help(format!("write `{}`, as in `{example}`", self.command.synopsis()))
    }

    /// Takes the next word.
    pub fn word(&mut self) -> Option<Word> {
        let word = self.words().next()?;
        self.arguments = Span::new(word.span.end()..self.arguments.end());
        Some(word)
    }

    /// Takes the one word that is left.
    pub fn last_word(&mut self, what: &str) -> Answer<Word> {
        let word = self.word().ok_or_else(|| self.misused(format!("needs {what}")))?;
        self.end().map(|()| word)
    }

    pub fn end(&self) -> Answer<()> {
        let extra = self.words().next();
        extra.map_or(Ok(()), |word| {
            Err(self.misused("does not take this").label(word.span, "unexpected"))
        })
    }

    /// Takes a number from 1 up, if a word is left.
    pub fn number(&mut self) -> Answer<Option<usize>> {
        let Some(word) = self.word() else { return Ok(None) };
        let number = word.text.parse().ok().filter(|&number| number > 0);
        number.map(Some).ok_or_else(|| {
            self.misused("needs a number from 1 up").label(word.span, "this is not one")
        })
    }

    /// Takes the last argument, a number that is 1 if it is left out.
    pub fn count(&mut self) -> Answer<usize> {
        let count = self.number()?.unwrap_or(1);
        self.end().map(|()| count)
    }

    /// Takes the `key=value` words at the front, and gives the value for each key.
    pub fn options<const N: usize>(&mut self, keys: [&str; N]) -> [Option<Word>; N] {
        let mut values = [const { None }; N];
        while let Some(Word { text, span }) = self.words().next()
            && let Some((key, value)) = text.split_once('=')
            && let Some(position) = keys.iter().position(|known| *known == key)
        {
            values[position] = Some(Word { text: value.to_owned(), span });
            self.word();
        }
        values
    }

    /// Takes `key=N`, if it is at the front. An N above `most` is told `what` the command takes.
    pub fn option_up_to(&mut self, key: &str, most: u64, what: &str) -> Answer<Option<u32>> {
        let [Some(word)] = self.options([key]) else { return Ok(None) };
        let number = word.text.parse().ok().filter(|&it| u64::from(it) <= most);
        number
            .map(Some)
            .ok_or_else(|| self.misused(format!("takes {what}")).label(word.span, "here"))
    }

    /// Takes the `key=yes` and `key=no` words at the front, and gives the answer for each key.
    pub fn switches<const N: usize>(&mut self, keys: [&str; N]) -> Answer<[bool; N]> {
        let mut answers = [false; N];
        for (position, word) in self.options(keys).into_iter().enumerate() {
            answers[position] = self.is_yes(keys[position], word)?;
        }
        Ok(answers)
    }

    /// Reads the value of an option that is `yes` or `no`, and by default `no`.
    pub fn is_yes(&self, key: &str, value: Option<Word>) -> Answer<bool> {
        match value {
            Some(word) if word.text != "yes" && word.text != "no" => Err(self
                .misused(format!("takes `{key}=yes` or `{key}=no`"))
                .label(word.span, "here")),
            value => Ok(value.is_some_and(|it| it.text == "yes")),
        }
    }

    /// Takes `force=yes` or `force=no`, if it is at the front.
    pub fn force(&mut self) -> Answer<bool> {
        self.switches(["force"]).map(|[force]| force)
    }

    /// Takes all that is left as a path, which may have spaces in it, quoted or not.
    pub fn path(&mut self) -> Answer<PathBuf> {
        let words: Vec<_> = self.words().collect();
        let is_switch = |word: &Word| {
            word.text
                .split_once('=')
                .is_some_and(|(key, _)| key == PARTIAL || SWITCHES.contains(&key))
        };
        let path = match &words[..] {
            [] => "",
            [only] => only
                .text
                .strip_prefix('\'')
                .and_then(|it| it.strip_suffix('\''))
                .unwrap_or(&only.text),
            [.., last] if is_switch(last) => {
                return Err(self
                    .misused("takes its options before the file")
                    .label(last.span, "move this"));
            }
            [first, .., last] => self.source().slice(first.span.to(last.span)).trim_matches('\''),
        };
        if path.is_empty() { Err(self.misused("needs a file")) } else { Ok(path.into()) }
    }

    /// A reader for all that is left, which must not be nothing.
    pub fn reader<'b>(&self, scope: &'b Scope) -> Answer<Reader<'b>>
    where
        'a: 'b,
    {
        let reader = Reader::new(&self.source().text, self.arguments, scope);
        if reader.is_empty() { Err(self.misused("needs more")) } else { Ok(reader) }
    }
}
