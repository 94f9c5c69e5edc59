//! The changes that an editor can offer to make.

use super::{Analysis, Severity};
use crate::base::{Repair, Span};
use crate::print::Text;
use crate::syntax::declared::Kind;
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
            let mends = error.map(|it| it.span);
            let mut changes =
                self.asking(|| self.coercions(index, error.is_some()).unwrap_or_default());
            changes.extend(error.into_iter().flat_map(|it| it.diagnostic.repairs.clone()));
            changes.extend(self.signature(index));
            actions.extend(changes.into_iter().map(|change| {
                let text = self.spelled(change.text.into());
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
        let (session, source, item) = (self.before(index), self.source(), self.script.items[index]);
        let (judgement, is_coerced) = session.subject(&self.script, index)?;
        if has_failed == is_coerced {
            return None;
        }
        let (_, _, coercions) =
            session.coerced(&judgement, source).ok().filter(|it| it.2.count > 0)?;
        let title = if has_failed { "Insert the coercions" } else { "Write the coercions out" };
        let writing = |span: Span, text: Text| {
            let loses_a_comment =
                lexer::tokens(&source.text, span).any(|it| it.0 == Token::Comment);
            (!loses_a_comment).then(|| Repair {
                title: title.to_owned(),
                span,
                text: text.to_string(),
            })
        };
        let Some(name) =
            self.script.declared(index).into_iter().find(|it| it.kind == Kind::Definition)
        else {
            return Some(Vec::from_iter(writing(judgement.term.span(), coercions.term)));
        };
        let rest = lexer::tokens(&source.text, Span::new(name.span.end()..item.end()));
        let rest: Vec<_> = rest.filter(|it| it.0 != Token::Comment).collect();
        let (sign, end) = (rest.iter().find(|it| it.0.defines())?.1, rest.last()?.1);
        // The coerced term binds the parameters too.
        let has_parameters = matches!(rest[0].0, Token::Name | Token::Open);
        let start = if has_parameters { rest[0].1 } else { sign };
        let implicit = has_failed.then(|| Repair {
            title: "Have `:=` place the coercions".to_owned(),
            span: sign,
            text: ":=".to_owned(),
        });
        Some(
            writing(start.to(end), Text::from("= ") + coercions.term)
                .into_iter()
                .chain(implicit)
                .collect(),
        )
    }
}
