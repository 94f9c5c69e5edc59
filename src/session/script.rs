//! Source text, cut into items.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::commands::{self, Argument, Subject};
use crate::base::{Name, Source, Span};
use crate::syntax::Parser;
use crate::syntax::items;
use crate::syntax::parser::{Declared, Kind};
use crate::syntax::unfinished::{Openings, Progress};

/// The name of every source that is not a file.
pub const INPUT: &str = "input";

pub struct Script {
    pub source: Rc<Source>,
    pub items: Vec<Span>,
    /// Whether this is all there is. At a prompt, more may come.
    pub is_whole: bool,
    /// The last item that defines each name.
    definitions: OnceCell<FxHashMap<Name, usize>>,
}

impl Script {
    fn new(source: Rc<Source>, is_whole: bool, items: Vec<Span>) -> Self {
        Self { source, items, is_whole, definitions: OnceCell::new() }
    }

    pub fn of_file(source: Rc<Source>) -> Self {
        let items = items::split(&source.text, |_, continues| continues);
        Self::new(source, true, items)
    }

    /// What was typed or pasted, in which an unfinished item goes on however it is indented.
    pub fn of_input(source: Rc<Source>) -> Self {
        let mut item = Unfinished(None);
        let items = items::split(&source.text, |line, continues| {
            let joins = continues || item.takes(line);
            match joins {
                true => item.feed(line),
                false => item = Unfinished::new(line),
            }
            joins
        });
        Self::new(source, false, items)
    }

    /// The same, for text that starts on the first line.
    pub fn of_text(text: impl Into<String>) -> Self {
        Self::of_input(Rc::new(Source::new(INPUT, text)))
    }

    /// Each item with the comment above it, as if it had been entered alone.
    pub fn one_by_one(&self) -> impl Iterator<Item = Self> {
        let Source { name, text, .. } = &*self.source;
        self.items.iter().map(move |item| {
            let start = items::comment_start(text, item.start());
            let (line, _) = self.source.position(start);
            let source = Source::new(name, &text[start..item.end()]).starting_at(line);
            let item = Span::new(item.start() - start..item.end() - start);
            Self::new(Rc::new(source), false, vec![item])
        })
    }

    /// Whether a terminal should ask for more.
    pub fn is_unfinished(&self) -> bool {
        let progress =
            self.items.last().map(|&it| Unfinished::new(self.source.slice(it)).progress());
        matches!(progress, Some(Progress::Open | Progress::Branches))
    }

    /// The names that an item introduces.
    pub fn declared(&self, index: usize) -> Vec<Declared> {
        declared(&self.source.text, self.items[index])
    }

    /// The names of this kind that an item introduces, if it is no command.
    fn names_of(&self, index: usize, kind: Kind) -> impl Iterator<Item = Name> + use<> {
        let command = commands::subject(&self.source.text, self.items[index]).argument;
        let declared = self.declared(index).into_iter();
        declared.filter(move |it| command.is_none() && it.kind == kind).map(|it| it.name)
    }

    /// Only a `fun` defines several.
    pub fn defined_by(&self, index: usize) -> impl Iterator<Item = Name> + use<> {
        self.names_of(index, Kind::Definition)
    }

    pub fn signed_by(&self, index: usize) -> Option<Name> {
        self.names_of(index, Kind::Signature).next()
    }

    pub fn defines_after(&self, index: usize, name: Name) -> bool {
        let all = || {
            (0..self.items.len()).flat_map(|k| self.defined_by(k).map(move |it| (it, k))).collect()
        };
        self.definitions.get_or_init(all).get(&name).is_some_and(|&last| last > index)
    }
}

/// The names that an item of `text` introduces, whether or not it parses.
pub fn declared(text: &str, item: Span) -> Vec<Declared> {
    let Subject { argument, rest, trials, .. } = commands::subject(text, item);
    match argument {
        _ if trials > 0 => Vec::new(),
        None => Parser::new(text, rest).declared(),
        Some(Argument::Definition | Argument::NewName) => {
            Vec::from_iter(Parser::new(text, rest).declared_first())
        }
        Some(_) => Vec::new(),
    }
}

/// Follows an item line by line, to tell whether it must go on. Only terms and types can.
pub struct Unfinished(Option<Openings>);

impl Unfinished {
    pub fn new(start: &str) -> Self {
        let Subject { argument, rest, is_malformed, .. } =
            commands::subject(start, Span::new(0..start.len()));
        let mut openings = match argument {
            _ if is_malformed => return Self(None),
            None => Openings::default(),
            Some(argument) if argument.has_terms() => Openings::of_argument(),
            Some(_) => return Self(None),
        };
        openings.feed(&start[rest.range()]);
        Self(Some(openings))
    }

    pub fn feed(&mut self, line: &str) {
        if let Some(openings) = &mut self.0 {
            openings.feed(line);
        }
    }

    pub fn progress(&self) -> Progress {
        self.0.as_ref().map_or(Progress::Finished, Openings::progress)
    }

    pub fn takes(&self, line: &str) -> bool {
        self.0.as_ref().is_some_and(|openings| openings.takes(line))
    }
}
