//! Advice for a plain definition that was meant as a `fun`: one that calls itself, one that has a
//! pattern as a parameter, and `let rec`. It joins clauses that were written as several items.

use super::{Outcome, Script};
use crate::base::{Diagnostic, ErrorKind, Name, Repair, Span};
use crate::print::on_one_line;
use crate::syntax::lexer::{self, Token};
use crate::syntax::surface::{Item, Pattern};
use crate::syntax::{Parser, items};

/// The advice quotes no more of the `fun`.
const LONGEST_QUOTED: usize = 60;

/// An item that can be read as a clause.
struct Clause {
    name: Name,
    /// From its name on, with `=` for `:=`.
    text: String,
    /// The place of its name and its patterns.
    head: Span,
    is_partial: bool,
    is_let_rec: bool,
    is_fun: bool,
}

/// Whether there could be anything to advise. Most items have nothing, and pay only for this.
pub(super) fn may_apply(outcome: &Outcome, text: &str) -> bool {
    outcome.result.is_err() || !outcome.warnings.is_empty() || has_let_rec(text)
}

/// Adds the `fun` to write to the error or the warning that shows the item to be meant as one.
pub(super) fn advise(outcome: &mut Outcome, script: &Script, index: usize) -> Option<()> {
    let (source, item) = (&script.source, script.items[index]);
    let Some(clause) = Clause::of(script, index) else {
        let has_let_rec = has_let_rec(source.slice(item));
        let error =
            outcome.result.as_mut().err().filter(|it| has_let_rec && it.causes.is_empty())?;
        *error = error.clone().help(
            "a `let` is never recursive: define that function with `fun`, as an item of its own",
        );
        return None;
    };
    if clause.is_let_rec && outcome.result.is_ok() {
        let warning = Diagnostic::usage(format!("this defines `rec`, and not `{}`", clause.name));
        outcome.warnings.push(
            warning.label(clause.head, "these are read as its parameters").within(source, item),
        );
    }
    let shows_it = |it: &&mut Diagnostic| {
        let is_call =
            it.kind == ErrorKind::Scope && source.slice(it.place()) == clause.name.as_str();
        !it.is_echo
            && (clause.is_let_rec || is_call || clause.is_partial && clause.head.covers(it.place()))
    };
    let diagnostic =
        outcome.result.as_mut().err().into_iter().chain(&mut outcome.warnings).find(shows_it)?;
    let repair = Some(clause.with_its_neighbours(script, index))
        .filter(|it| !clause.is_fun || it.span != item)?;
    let code = repair
        .text
        .lines()
        .map(|line| &line[..lexer::meaningful(line).last().map_or(0, |it| it.1.end())]);
    let code = code.collect::<Vec<_>>().join(" ");
    let help = format!("write `{}`", on_one_line(&code, LONGEST_QUOTED));
    *diagnostic = diagnostic.clone().without_help().help(help).repair([repair]);
    Some(())
}

fn has_let_rec(text: &str) -> bool {
    let words = || lexer::meaningful(text).map(|(_, span)| &text[span.range()]);
    text.contains("let")
        && words().zip(words().skip(1)).any(|it| matches!(it, ("let", "rec" | "fun")))
}

impl Clause {
    fn of(script: &Script, index: usize) -> Option<Self> {
        let item = *script.items.get(index)?;
        let whole = Some(script.source.slice(item)).filter(|it| items::command(it).is_none())?;
        let start: Vec<_> = lexer::meaningful(whole)
            .take(3)
            .map(|(token, span)| (token, &whole[span.range()], span))
            .collect();
        let (is_let_rec, start) = match start[..] {
            [(Token::Let, ..), (_, "rec", _), (Token::Name, _, name)] => (true, name.start()),
            [(Token::Let, ..) | (_, "fun", _), (Token::Name, _, name), _]
            | [(Token::Name, _, name), ..] => (false, name.start()),
            _ => return None,
        };
        let sign = lexer::meaningful(whole).find(|it| it.0.defines())?.1;
        let text = format!("{}={}", whole.get(start..sign.start())?, &whole[sign.end()..]);
        let fun = format!("fun {text}");
        let parsed = Parser::new(&fun, Span::new(0..fun.len())).whole(Parser::item);
        let (Item::Fun(clauses), None) = (parsed.tree, parsed.error) else { return None };
        let (first, start) = (&clauses[0], item.start() + start);
        let is_partial = first.function.parameters.iter().any(Pattern::looks_refutable);
        let head = Span::new(start..start + first.head.range().len());
        Some(Self {
            name: first.name.name,
            text,
            head,
            is_partial,
            is_let_rec,
            is_fun: whole.starts_with("fun "),
        })
    }

    /// In Haskell, each clause is an item of its own.
    fn with_its_neighbours(&self, script: &Script, index: usize) -> Repair {
        let clause = |index| Self::of(script, index).filter(|it| it.name == self.name);
        let is_partial = |index| clause(index).is_some_and(|it| it.is_partial);
        let first = (0..index).rev().take_while(|&it| is_partial(it)).last().unwrap_or(index);
        let last =
            (index..).find(|&it| !is_partial(it) || clause(it + 1).is_none()).unwrap_or(index);
        let mut text = String::new();
        for (position, clause) in (first..=last).filter_map(|it| Some((it, clause(it)?))) {
            if position == first {
                text += "fun ";
            } else {
                text += &script.source.text
                    [script.items[position - 1].end()..script.items[position].start()];
                text += "  | ";
            }
            text += &clause.text;
        }
        let span = script.items[first].to(script.items[last]);
        Repair { title: format!("Define `{}` with `fun`", self.name), span, text }
    }
}
