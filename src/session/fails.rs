//! `:fails`: an item is tried, and whatever it does is dropped.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::commands::{self, kind_and_item};
use super::{Answer, Call, Files, Mode, Reply, Session, declared};
use crate::base::name::nearest;
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::print::MOST_OF_A_TYPE;
use crate::syntax::items::{self, Word};

/// Each `:fails` inside another takes room on the stack.
const MOST_NESTED: usize = 8;

impl Session {
    /// `:fails [KIND] ITEM`
    pub(super) fn fails(&mut self, call: Call) -> Answer {
        let (wanted, item) = self.trial(call)?;
        if self.reading.mode != Mode::Run {
            return Ok(Reply::Skipped { skipped: true });
        }
        let mut copy = Self { files: Rc::new(Unwritten(self.files.clone())), ..self.clone() };
        let tried =
            copy.transaction(call.source(), item, |it| it.item(call.script, call.index, item));
        let error = match tried.result {
            Err(error) => error,
            Ok(reply) => {
                let error = Diagnostic::assertion("the item does not fail");
                return Err(error.label(item, outcome(&reply)));
            }
        };
        // These say nothing of the item.
        if error.is_echo || matches!(error.kind, ErrorKind::Interrupted | ErrorKind::Internal) {
            return Err(error);
        }
        let (kind, why) = (error.kind, &error.causes.first().unwrap_or(&error).message);
        if let Some(wanted) = wanted.filter(|&it| it != kind) {
            let (found, wanted) = (kind.name(), wanted.name());
            let error =
                Diagnostic::assertion(format!("the error is `{found}`, and not `{wanted}`"));
            return Err(error.label(item, why));
        }
        self.notes.push(why.clone());
        let claim = call.with(item).claim();
        Ok(Reply::Holds { holds: true, claim, steps: Vec::new(), kind: Some(kind) })
    }

    /// The kind and the item. A slip in writing them would fail too, and so must not get that far.
    fn trial(&self, call: Call) -> Answer<(Option<ErrorKind>, Span)> {
        let text = &call.source().text;
        let (kind, item) = kind_and_item(text, call.arguments);
        let mut rest = call.with(item);
        let first = rest.word().ok_or_else(|| call.misused("needs an item"))?;
        if commands::subject(text, call.item).trials > MOST_NESTED {
            return Err(call.misused(format!("nests at most {MOST_NESTED} deep")));
        }
        let Word { text: word, span } = first;
        let is_stray = kind.is_none()
            && !rest.is_empty()
            && word.chars().all(char::is_alphabetic)
            && self.scope().def(Name::new(&word)).is_none();
        let kinds = ErrorKind::ALL.map(ErrorKind::name);
        let meant = nearest(&word, kinds);
        let is_a_slip = match items::command(&text[rest.arguments.range()]) {
            // In `f :b ⊸ b`, the colon is that of a signature.
            Some((name, _)) => meant.is_some() || commands::named(name).is_some(),
            None => meant.is_some() && declared(text, item).is_empty(),
        };
        if is_stray && is_a_slip {
            return Err(Diagnostic::usage(format!("there is no kind of error `{word}`"))
                .label(span, "nor is it a name")
                .note(format!("the kinds are {}", kinds.join(", ")))
                .suggest_at(span, meant));
        }
        Ok((kind, item))
    }
}

/// What an item gave instead of an error.
fn outcome(reply: &Reply) -> String {
    match reply {
        Reply::Value { literal, .. } => {
            format!("its value is `{}`", literal.clipped(MOST_OF_A_TYPE))
        }
        Reply::Type { typed, .. }
        | Reply::Definition { typed, .. }
        | Reply::Coerced { typed, .. } => {
            format!("it has type `{}`", typed.ty.clipped(MOST_OF_A_TYPE))
        }
        _ => "this succeeds".to_owned(),
    }
}

/// Files to which each write seems to succeed.
struct Unwritten(Rc<dyn Files>);

impl Files for Unwritten {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        self.0.read(path, most)
    }

    fn write(&self, _: &Path, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn is_occupied(&self, path: &Path) -> bool {
        self.0.is_occupied(path)
    }

    fn has_changed(&self, path: &Path) -> bool {
        self.0.has_changed(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.0.identity(path)
    }
}
