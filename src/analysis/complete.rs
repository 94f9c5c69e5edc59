//! What could be written at a place.

use std::collections::BTreeMap;

use super::names::Referent;
use super::{Analysis, Class};
use crate::base::Span;
use crate::print::MOST_OF_A_TYPE;
use crate::session::{Key, symbols_named};
use crate::syntax::lexer::{self, Token};

pub struct Completion {
    /// What is matched with what has been typed.
    pub label: String,
    pub text: String,
    pub class: Class,
    pub detail: String,
    pub doc: String,
}

impl Completion {
    fn plain(text: String, class: Class) -> Self {
        Self { label: text.clone(), text, class, detail: String::new(), doc: String::new() }
    }

    fn symbol((name, symbol): (&str, &str)) -> Self {
        let plain = Self::plain(symbol.into(), Class::Operator);
        Self { label: name.into(), detail: symbol.into(), ..plain }
    }
}

impl Analysis {
    /// The text before `offset` that is being completed, and what could replace it.
    pub fn completions(&self, offset: usize) -> (Span, Vec<Completion>) {
        let text = &self.source().text[..offset];
        let line = text.rsplit('\n').next().unwrap_or_default();
        let latest = self.script.items.partition_point(|it| it.start() <= offset);
        let index =
            self.item_at(offset).unwrap_or(latest.saturating_sub(usize::from(!line.is_empty())));
        let (typed, words) = self.before(index).completions(line);
        let span = Span::new(offset - typed.len()..offset);
        if typed.starts_with('\\') {
            return (span, symbols_named(typed).map(Completion::symbol).collect());
        }
        let is_comment = |line| lexer::tokens(text, line).any(|it| it.0 == Token::Comment);
        if is_comment(Span::new(offset - line.len()..offset)) {
            return (span, Vec::new());
        }
        (span, self.asking(|| self.described(index, span, words)))
    }

    fn described(&self, index: usize, typed: Span, words: Vec<String>) -> Vec<Completion> {
        let (session, source) = (self.before(index), self.source());
        let start = source.slice(typed);
        let keyword = |word: String| (word.clone(), Completion::plain(word, Class::Keyword));
        let mut found: BTreeMap<_, _> = words.into_iter().map(keyword).collect();
        let mut names: Vec<_> =
            session.all_named().filter(|it| found.contains_key(it.key.name().as_str())).collect();
        // Of a type and a term with one name, the term is described.
        names.sort_by_key(|it| matches!(it.key, Key::Term(_)));
        for named in names {
            let name = named.key.name().to_string();
            let detail = session.headline(&named).clipped(MOST_OF_A_TYPE).to_string();
            let plain =
                Completion::plain(name.clone(), self.class(index, Referent::Global(named.key)));
            found.insert(name, Completion { detail, doc: named.doc.to_owned(), ..plain });
        }
        let tokens = if index < self.script.items.len() { self.tokens(index) } else { Vec::new() };
        // A `fun` may call itself.
        let is_fun = matches!(tokens[..], [(Token::Lambda, ..), ..]);
        let is_local =
            |it: &_| matches!((it, is_fun), (Referent::Local(_), _) | (Referent::Own(_), true));
        for (_, span, referent) in tokens.into_iter().filter(|it| it.1.end() <= typed.start()) {
            let name = source.slice(span);
            if let Some(local) = referent.filter(|it| is_local(it) && name.starts_with(start)) {
                found.insert(
                    name.to_owned(),
                    Completion::plain(name.to_owned(), self.class(index, local)),
                );
            }
        }
        found.into_values().collect()
    }
}
