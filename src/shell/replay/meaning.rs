//! Whether a recorded output means what the present one does.
//!
//! Both are read as entries, which must agree one by one. The present reply tells what form each
//! has, and so how much of it counts.
//!
//! Of an error only the kind counts, of a warning that it is there, and of a load's summary all but
//! the count. A recorded answer that differs and does not parse has changed. An output that was cut
//! with no digest is compared up to the cut. Drawings, `:history`, `:branches`, `:rules` and the
//! term of `:check` shorten what is long in them, and record no digest of that.

use std::rc::Rc;

use super::answer::{Form, is_same_answer};
use super::screen::{self, Entry};
use crate::base::guard::{self, Monitor};
use crate::base::{Diagnostic, ErrorKind, Limits};
use crate::certify::SEQUENTIAL_PART;
use crate::explore::view::View;
use crate::program::Scope;
use crate::session::{Outcome, Reply};

/// What one item shows now.
pub struct Output {
    text: String,
    /// The forms of the first entry of its answer, and of any later ones.
    forms: (Form, Form),
    /// The names that were there for the answer to use.
    scope: Scope,
}

impl Output {
    pub fn new(text: String, outcome: &Outcome, scope: Scope) -> Self {
        let forms = outcome.result.as_ref().map_or((Form::Text, Form::Text), forms);
        Self { text, forms, scope }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn drop_digest(&mut self) {
        self.text = screen::without_digests(&self.text);
    }

    /// Takes this item's entries from the front of `recorded`, if they agree with it.
    fn takes(&self, recorded: &mut &[Entry]) -> bool {
        let (text, (mut form, later)) = (screen::comparable(&self.text), self.forms);
        // In version 1, `:back` and `:switch` put a line on the move before above the goals.
        if let [Entry::Text(line), rest @ ..] = recorded
            && form == Form::Goal
            && screen::starts_with_goals(&text)
            && !screen::starts_with_goals(line)
        {
            *recorded = rest;
        }
        // In version 1, an export for Coq ends before its sequential part.
        let text = match text.split_once(SEQUENTIAL_PART) {
            Some((before, _)) if !recorded.contains(&Entry::Text(SEQUENTIAL_PART)) => {
                before.trim_end()
            }
            _ => &text,
        };
        for entry in screen::entries(text) {
            if form == Form::Prose && matches!(entry, Entry::Text(_) | Entry::Digest(_)) {
                while let [Entry::Text(_) | Entry::Digest(_), rest @ ..] = recorded {
                    *recorded = rest;
                }
                continue;
            }
            let agrees = match (recorded.split_off_first(), entry) {
                (Some(Entry::Text(old)), Entry::Text(new)) => {
                    is_same_answer(old, new, std::mem::replace(&mut form, later), &self.scope)
                }
                (old, new) => old == Some(&new),
            };
            if !agrees {
                return false;
            }
        }
        true
    }
}

fn forms(reply: &Reply) -> (Form, Form) {
    match reply {
        Reply::Page { .. } | Reply::Env { .. } | Reply::Browsed { .. } => {
            (Form::Prose, Form::Prose)
        }
        Reply::Explorer(View::Prove(_)) => (Form::Goal, Form::Goal),
        Reply::Drawn { .. } => (Form::Outline, Form::Outline),
        Reply::Done { .. } => (Form::Message, Form::Text),
        Reply::Named { .. } => (Form::Alias, Form::Text),
        Reply::Declared { .. } => (Form::Alias, Form::Declaration),
        Reply::Term { .. } => (Form::Term, Form::Text),
        Reply::Stratified { .. } => (Form::Stratified, Form::Text),
        Reply::Value { .. } | Reply::SystemF { .. } => (Form::Judgement, Form::Text),
        Reply::Type { checked: None, .. } => (Form::Type, Form::Hole),
        Reply::Type { checked: Some(_), .. } => (Form::Judgement, Form::Hole),
        Reply::Definition { .. } => (Form::Declaration, Form::Hole),
        Reply::Coerced { .. } | Reply::Fun { .. } => (Form::Coerced, Form::Coerced),
        Reply::Proved { name: None, .. } => (Form::Judgement, Form::Text),
        Reply::Proved { name: Some(_), .. } => (Form::Declaration, Form::Equation),
        _ => (Form::Text, Form::Text),
    }
}

/// Ctrl-C makes this fail. Text that is too much to compare has not been shown the same.
pub fn is_same(
    recorded: &str,
    outputs: &[Output],
    monitor: Rc<dyn Monitor>,
) -> Result<bool, Diagnostic> {
    let compare = || {
        let recorded = screen::comparable(recorded);
        let mut rest = &screen::entries(&recorded)[..];
        Ok(outputs.iter().all(|output| output.takes(&mut rest)) && rest.is_empty())
    };
    match guard::run(Limits::default(), monitor, compare) {
        Err(error) if error.kind == ErrorKind::Limit => Ok(false),
        result => result,
    }
}
