//! What each name in the file refers to.

use std::collections::BTreeMap;

use super::Analysis;
use super::class::Class;
use super::limits::MOST_ITEMS;
use crate::base::{Name, Source, Span};
use crate::program::{Mention, Reader, Scope};
use crate::session::commands::{self, Argument, Subject};
use crate::session::{Home, Key, Origin, declared};
use crate::syntax::items::{self, Word};
use crate::syntax::lexer::{self, Token};
use crate::syntax::parser::{self, Kind};
use crate::syntax::rule::RuleName;

/// What a name is, before its definition has been looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Referent {
    /// A variable of a term or of a type.
    Local(Mention),
    /// A variable of the goal that a move is made in.
    Hypothesis,
    /// What an earlier item has defined.
    Global(Key),
    /// What this item introduces.
    Own(Key),
    Module(Name),
}

/// Something that has a name, as it is known from any file.
#[derive(Clone, PartialEq, Eq)]
pub enum Symbol {
    /// With the place of its binder.
    Local(Home, Span),
    Global(Key, Origin),
    /// A whole module or file.
    Import(Home),
}

impl Symbol {
    pub fn home(&self) -> &Home {
        let (Self::Local(home, _) | Self::Global(_, Origin { home, .. }) | Self::Import(home)) =
            self;
        home
    }

    /// The place of its name, given the text of its home.
    pub fn place(&self, home: &Source) -> Span {
        match self {
            Self::Local(_, binder) => *binder,
            Self::Import(_) => Span::at(0),
            Self::Global(key, Origin { item, .. }) => {
                let names = home.text.get(item.range()).map(|_| declared(&home.text, *item));
                let own = names.into_iter().flatten().find(|&it| Key::of(it) == *key);
                own.map_or(*item, |it| it.span)
            }
        }
    }
}

impl Analysis {
    /// The tokens of an item after its command, each with what it refers to if it is a name.
    pub(super) fn tokens(&self, index: usize) -> Vec<(Token, Span, Option<Referent>)> {
        let (text, item, session) =
            (&self.source().text, self.script.items[index], self.before(index));
        let subject = commands::subject(text, item);
        let Some((rest, mentions)) = mentions(text, &subject, session.scope()) else {
            return Vec::new();
        };
        let is_move = subject.command.is_some_and(|it| it.needs_proof());
        let goals = session.proof().ok().filter(|_| is_move).map(|it| it.goals(session.scope()));
        let hypotheses = goals.iter().flatten().take(1).flat_map(|it| &it.variables);
        let declared = self.script.declared(index);
        let tokens = parser::tokens(text, rest, |name| session.scope().def(name).is_some());
        let is_import = matches!(tokens[..], [(Token::Import, _), ..]);
        let own: BTreeMap<_, _> = declared.iter().map(|&it| (it.span, Key::of(it))).collect();
        let referent = |span: Span| {
            let name = lexer::name(&text[span.range()]);
            match (own.get(&span), mentions.get(&span)) {
                _ if is_import => Some(Referent::Module(name)),
                (Some(&key), _) => Some(Referent::Own(key)),
                (_, Some(Mention::Function)) => Some(Referent::Own(Key::Term(name))),
                (_, Some(Mention::Type)) => match declared.first() {
                    // A data type may recur.
                    Some(first) if declared.len() > 1 && first.name == name => {
                        Some(Referent::Own(Key::Type(name)))
                    }
                    _ => Some(Referent::Global(Key::Type(name))),
                },
                (_, Some(&local)) => Some(Referent::Local(local)),
                _ if hypotheses.clone().any(|it| it.name == name) => Some(Referent::Hypothesis),
                // The parser may have stopped before this name.
                (None, None) => {
                    let mut keys = [Key::Term(name), Key::Type(name)].into_iter();
                    keys.find(|&key| session.knows(key)).map(Referent::Global)
                }
            }
        };
        let named =
            |(token, span)| (token, span, if token == Token::Name { referent(span) } else { None });
        tokens.into_iter().map(named).collect()
    }

    /// The name or the quoted path that touches an offset, and what it stands for.
    pub fn symbol_at(&self, offset: usize) -> Option<(Span, Symbol)> {
        let index = self.item_at(offset)?;
        self.asking(|| {
            let tokens = self.tokens(index);
            let is_here = |span: Span| span.covers(Span::at(offset));
            if let [(Token::Import, ..), (Token::Quoted, span, _), ..] = tokens[..]
                && is_here(span)
            {
                let name = items::words(&self.source().text, span).next()?.text;
                let path = self.start.files.identity(&self.start.resolve(name.as_ref()));
                return Some((span, Symbol::Import(Home::File(path.into()))));
            }
            let (_, span, referent) = *tokens.iter().rfind(|it| it.2.is_some() && is_here(it.1))?;
            let symbol = match referent? {
                local @ Referent::Local(_) => {
                    let (_, binder, _) = tokens.iter().find(|it| it.2 == Some(local))?;
                    Symbol::Local(self.start.origin(*binder).home, *binder)
                }
                other => self.symbol(index, other)?,
            };
            Some((span, symbol))
        })
    }

    /// For what is no variable.
    fn symbol(&self, index: usize, referent: Referent) -> Option<Symbol> {
        Some(match referent {
            Referent::Local(_) | Referent::Hypothesis => return None,
            Referent::Module(name) => Symbol::Import(Home::Module(name)),
            Referent::Global(key) => {
                Symbol::Global(key, self.before(index).named(key)?.origin.clone())
            }
            Referent::Own(key) => {
                Symbol::Global(key, self.start.origin(self.script.items[self.definer(index)]))
            }
        })
    }

    /// The definition that an item is the signature of, and otherwise the item itself.
    pub(super) fn definer(&self, index: usize) -> usize {
        let signed = self.script.signed_by(index);
        let defines = |&later: &usize| self.script.defined_by(later).any(|it| Some(it) == signed);
        signed.and_then(|_| (index..self.script.items.len()).find(defines)).unwrap_or(index)
    }

    /// The places in this file that name a symbol, its own among them.
    pub fn references(&self, symbol: &Symbol) -> Vec<Span> {
        self.asking(|| match symbol {
            Symbol::Local(_, binder) => {
                let tokens =
                    self.item_at(binder.start()).map(|it| self.tokens(it)).unwrap_or_default();
                let local = tokens.iter().find(|it| it.1 == *binder).and_then(|it| it.2);
                tokens.iter().filter(|it| local.is_some() && it.2 == local).map(|it| it.1).collect()
            }
            Symbol::Global(key, _) => {
                let mut places = Vec::new();
                for index in 0..self.checked.len() {
                    let text = self.source().slice(self.script.items[index]);
                    if lexer::meaningful(text)
                        .all(|(_, it)| lexer::name(&text[it.range()]) != key.name())
                    {
                        continue;
                    }
                    let tokens = self.tokens(index);
                    for referent in [Referent::Own(*key), Referent::Global(*key)] {
                        let mut own = tokens.iter().filter(|it| it.2 == Some(referent)).peekable();
                        if own.peek().is_some()
                            && self.symbol(index, referent).as_ref() == Some(symbol)
                        {
                            places.extend(own.map(|it| it.1));
                        }
                    }
                }
                places
            }
            Symbol::Import(_) => Vec::new(),
        })
    }

    /// The class of each token that has one, from left to right.
    pub fn classes(&self) -> Vec<(Span, Class)> {
        self.asking(|| {
            let (text, mut classes, mut end) = (&self.source().text, Vec::new(), 0);
            let comments =
                |gap| lexer::tokens(text, Span::new(gap)).filter(|it| it.0 == Token::Comment);
            for (index, item) in self.script.items.iter().enumerate().take(MOST_ITEMS) {
                classes.extend(comments(end..item.start()).map(|it| (it.1, Class::Comment)));
                let rest = commands::subject(text, *item).rest;
                if item.start() < rest.start() {
                    classes.push((Span::new(item.start()..rest.start()), Class::Command));
                }
                let declared = self.script.declared(index);
                let is_data = declared.iter().any(|it| it.kind == Kind::Constructor);
                let class = |(token, span, referent): (Token, Span, Option<Referent>)| {
                    let class = match referent {
                        Some(Referent::Own(Key::Term(_))) if is_data => Class::Constructor,
                        Some(referent) => self.class(index, referent),
                        None => Class::of(token)?,
                    };
                    Some((span, class))
                };
                classes.extend(self.tokens(index).into_iter().filter_map(class));
                end = item.end();
            }
            classes.extend(comments(end..text.len()).map(|it| (it.1, Class::Comment)));
            classes
        })
    }

    pub(super) fn class(&self, index: usize, referent: Referent) -> Class {
        match referent {
            Referent::Module(_) => Class::Module,
            Referent::Local(Mention::Variable(_)) | Referent::Hypothesis => Class::Variable,
            Referent::Local(_) => Class::TypeVariable,
            Referent::Global(Key::Type(_)) | Referent::Own(Key::Type(_)) => Class::Type,
            Referent::Global(Key::Term(name))
                if self.before(index).scope().constructor(name).is_some() =>
            {
                Class::Constructor
            }
            Referent::Global(_) | Referent::Own(_) => Class::Definition,
        }
    }
}

/// The part of an item that may use names, and what the grammar tells of those.
fn mentions(
    text: &str,
    subject: &Subject,
    scope: &Scope,
) -> Option<(Span, BTreeMap<Span, Mention>)> {
    let after = |start| Span::new(start..subject.rest.end());
    let reader = |part| Reader::new(text, part, scope);
    // `:vect d=1 t`, `:cost to=1 t` and `:rule § e at=1 t`
    let judgement = |part: Span| {
        let is_option =
            |word: &Word| ["d=", "to=", "at="].iter().any(|it| word.text.starts_with(it));
        let option = items::words(text, part).next().filter(is_option);
        let part = option.map_or(part, |it| after(it.span.end()));
        (part, reader(part).mentions(Reader::judgement))
    };
    let rest = subject.rest;
    Some(match subject.argument {
        None => (rest, reader(rest).mentions(Reader::item)),
        Some(Argument::Definition) => (rest, reader(rest).mentions(Reader::definition)),
        Some(Argument::Assertion) => (rest, reader(rest).mentions(Reader::assertion)),
        Some(Argument::Claim) => (rest, reader(rest).mentions(Reader::statement)),
        Some(Argument::Judgement | Argument::Coerced) => judgement(rest),
        Some(Argument::KnownName | Argument::NewName) => (rest, BTreeMap::new()),
        Some(Argument::Rule) => {
            let (rule, length) = RuleName::starting(&text[rest.range()])?;
            let part = after(rest.start() + length);
            match rule {
                RuleName::Intro(_) | RuleName::ForallIntro => return None,
                RuleName::Elim(_) | RuleName::ForallElim | RuleName::BoolElim => {
                    (part, reader(part).mentions(Reader::annotation))
                }
                _ => judgement(part),
            }
        }
        Some(_) => return None,
    })
}
