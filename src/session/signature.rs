//! Signatures that wait for their definitions.

use std::rc::Rc;

use super::{Purpose, Script, Session};
use crate::base::{Diagnostic, ErrorKind, Name, Source, Span};
use crate::expr::Annotation;
use crate::syntax::items;

/// A signature on a line of its own.
#[derive(Clone)]
pub struct Signature {
    pub annotation: Annotation,
    pub source: Rc<Source>,
    pub item: Span,
}

impl Signature {
    /// As an error in `source` can point at it. If it is from an earlier prompt, `name` stands for it.
    pub fn placed(&self, source: &Source, name: Span) -> Annotation {
        match source.slice(self.item) == self.source.slice(self.item) {
            true => self.annotation.clone(),
            false => Annotation { span: name, ..self.annotation.clone() },
        }
    }
}

impl Session {
    /// Makes a signature wait for its definition. One that waits already would go unchecked.
    pub(super) fn sign(&mut self, name: Name, signature: Signature, script: &Script) {
        let earlier = self.reading.signatures.get(&name);
        if let Some(Signature { annotation, item, .. }) = earlier
            && annotation.partial != signature.annotation.partial
        {
            let error = two_signatures(name)
                .label(*item, "this is dropped")
                .label(signature.item, "this one takes its place")
                .within(&script.source, *item);
            match self.purpose {
                Purpose::Check | Purpose::Edit | Purpose::Mark => self.reading.given_up.push(error),
                Purpose::Use if script.is_whole => self.warnings.push(error),
                // At a prompt, that is how a signature is corrected.
                Purpose::Use => {
                    let ty = self.printer().partial(&annotation.partial).clipped(200);
                    self.notes.push(format!("this takes the place of `{name} : {ty}`"));
                }
            }
        }
        self.reading.signatures.insert_mut(name, signature);
    }

    pub fn awaits_definition(&self) -> bool {
        !self.reading.signatures.is_empty()
    }

    /// At a prompt, a signature lasts until something else is defined or evaluated.
    pub(super) fn drop_signatures(&mut self, script: &Script, index: usize) -> Vec<Diagnostic> {
        if script.is_whole || self.reading.signatures.is_empty() {
            return Vec::new();
        }
        let is_command = items::command(script.source.slice(script.items[index])).is_some();
        let is_awaited =
            script.defined_by(index).any(|it| self.reading.signatures.contains_key(&it));
        if is_command || is_awaited || script.signed_by(index).is_some() {
            Vec::new()
        } else {
            self.loose_signatures()
        }
    }

    pub(super) fn loose_signatures(&mut self) -> Vec<Diagnostic> {
        let signatures = std::mem::take(&mut self.reading.signatures);
        signatures.iter().map(|(name, signature)| self.undefined(*name, signature)).collect()
    }

    pub(super) fn undefined(
        &self,
        name: Name,
        Signature { source, item, .. }: &Signature,
    ) -> Diagnostic {
        let error = Diagnostic::new(
            ErrorKind::Scope,
            format!("`{name}` has a signature but no definition"),
        )
        .label(*item, "this is dropped");
        let error = match self.scope().global(name) {
            Some(_) => {
                error.help(format!("to check the type of the `{name}` that exists, use `:check`"))
            }
            None => error.help(format!("a definition `{name} = …` must follow it")),
        };
        error.within(source, *item)
    }
}

pub(super) fn two_signatures(name: Name) -> Diagnostic {
    Diagnostic::new(ErrorKind::Scope, format!("`{name}` has two signatures"))
}
