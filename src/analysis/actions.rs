//! The changes that an editor can offer to make.

use std::rc::Rc;

use super::{Analysis, Severity};
use crate::base::{Repair, Source, Span};
use crate::calculus::Term;
use crate::encode;
use crate::expr::Judgement;
use crate::print::{Style, Text};
use crate::program::{Program, Scope};
use crate::recursion::{Filling, remade};
use crate::session::{Question, Script};
use crate::syntax::items;
use crate::syntax::lexer::{self, Token};

/// Each search for coercions is a whole inference, so a larger selection gets actions for its start.
const MOST_SELECTED: usize = 20;

pub struct Action {
    pub change: Repair,
    /// The place of the problem that it mends, if it mends one.
    pub mends: Option<Span>,
}

impl Analysis {
    /// For the items that `part` touches.
    pub fn actions(&self, part: Span) -> Vec<Action> {
        let mut actions = Vec::new();
        for index in self.items_in(part).filter(|&it| it < self.checked.len()).take(MOST_SELECTED) {
            let problems = &self.checked[index].problems;
            let error = problems.iter().find(|it| it.severity == Severity::Error);
            let mends = error
                .or(problems.iter().find(|it| !it.diagnostic.repairs.is_empty()))
                .map(|it| it.span);
            let mut changes =
                self.asking(|| self.coercions(index, error.is_some()).unwrap_or_default());
            changes.extend(problems.iter().flat_map(|it| it.diagnostic.repairs.clone()));
            changes.extend(self.signature(index));
            actions.extend(changes.into_iter().map(|change| {
                let text = self.spelled(&change.text);
                Action { change: Repair { text, ..change }, mends }
            }));
        }
        actions
    }

    fn signature(&self, index: usize) -> Option<Repair> {
        let (declared, ty) = self.unsigned(index)?;
        let (text, start) = (&self.source().text, self.script.items[index].start());
        // A definition that has a hole, or rests on a failure, has no type for certain.
        self.checked[index].after.scope().global(declared.name)?;
        items::command(&text[start..]).is_none().then(|| Repair {
            title: format!("Write the signature of `{}`", declared.name),
            span: Span::at(start),
            text: format!("{} : {ty}\n", declared.name),
        })
    }

    /// For an item that `has_failed` without coercions, or that leaves them to `:=`.
    fn coercions(&self, index: usize, has_failed: bool) -> Option<Vec<Repair>> {
        let (session, source) = (self.before(index), self.source());
        let Question { posed, is_coerced, definition } = session.question(&self.script, index)?;
        if has_failed == is_coerced {
            return None;
        }
        let (coerced, construction) = session.mended(&posed)?;
        let sign = definition.as_ref().map(|it| it.sign);
        let repair = |title: &str, span, text| Repair { title: title.to_owned(), span, text };
        let implicit = sign
            .filter(|_| has_failed)
            .map(|it| repair("Have `:=` place the coercions", it, ":=".to_owned()));
        // A program that is made by rule names its helpers, so it cannot stand in the file.
        if construction.is_some() {
            return Some(Vec::from_iter(implicit));
        } else if coerced.count() == 0 {
            return None;
        }
        let (old, new) = (&posed.written, session.printer().spelled_out(&coerced.program, &[]));
        let wanted = closed(&old.about(new.clone()), session.scope())?;

        // The text is kept if it can be. It cannot where a variable hides a coercion, say.
        let amended = session.printer().amended(&old.term, &new, sign, source);
        let printed = || {
            let text = session.printer().program(&new);
            match &definition {
                Some(it) if it.head == it.sign => (it.head.to(it.end), Text::from("= ") + text),
                Some(it) => (it.head.to(it.end), Text::from(" = ") + text),
                None => (old.term.span(), text),
            }
        };
        let is_right =
            |(span, text): &(Span, Text)| self.reads_as(index, *span, text.as_str(), &wanted);
        let written = amended.filter(is_right).or_else(|| Some(printed()).filter(is_right));

        let title = if has_failed { "Insert the coercions" } else { "Write the coercions out" };
        let explicit = written.map(|(span, text)| repair(title, span, text.to_string()));
        Some(explicit.into_iter().chain(implicit).collect())
    }

    /// Whether the item, with `text` at `span`, has the `wanted` pure term and all its comments.
    fn reads_as(&self, index: usize, span: Span, text: &str, wanted: &Term) -> bool {
        let (source, session, item) =
            (&self.source().text, self.before(index), self.script.items[index]);
        let changed =
            [&source[item.start()..span.start()], text, &source[span.end()..item.end()]].concat();
        let script = Script::of_file(Rc::new(Source::new("", &changed)));
        let comments =
            |text, span| lexer::tokens(text, span).filter(|it| it.0 == Token::Comment).count();
        let read = || closed(&session.question(&script, 0)?.posed.written, session.scope());
        script.items.len() == 1
            && comments(&changed, script.source.whole()) == comments(source, item)
            && read().is_some_and(|it| it.has_pure_term_of(wanted))
    }

    /// Text that is to go into the file, in ASCII if its code is. Comments stay as they are.
    fn spelled(&self, text: &str) -> String {
        let code = |line: &str| line.find("--").unwrap_or(line.len());
        if !self.source().text.lines().all(|line| line[..code(line)].is_ascii()) {
            return text.to_owned();
        }
        let spell = |line: &str| {
            let (code, comment) = line.split_at(code(line));
            Text::styled(Style::Code, code).ascii().to_string() + comment
        };
        text.split_inclusive('\n').map(spell).collect()
    }
}

fn closed(judgement: &Judgement<Program>, scope: &Scope) -> Option<Term> {
    let program = remade(judgement, Filling::IfNeeded, scope).ok()?;
    Some(encode::judgement(&judgement.about(program), scope).ok()?.closed())
}
