//! What a load with `partial=yes` leaves out.
//!
//! The file is read as `dlal check` reads one, so that one mistake gives one error. A name that
//! fails hides any earlier definition, or a wrong `add` would be marked as the prelude's.

use std::rc::Rc;

use super::Session;
use super::env::{Env, Home, Key};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Source};
use crate::syntax::lexer;

/// More names than this are only counted.
const MOST_NAMED: usize = 10;

/// The names that have failed since `base`, in the order of their items.
pub(super) fn failed_since(base: &Env, env: &Env) -> Vec<Key> {
    let is_old = |key, new| base.failures.get(key).is_some_and(|old| Rc::ptr_eq(old, new));
    let new = env.failures.iter().filter(|(key, failure)| !is_old(key, failure));
    let mut failed: Vec<_> = new.map(|(&key, failure)| (failure.origin.item, key)).collect();
    failed.sort_by_key(|&(item, key)| (item, key.name().as_str()));
    failed.into_iter().map(|(_, key)| key).collect()
}

/// The end of a load's summary.
pub(super) fn left_out(failed: &[Key]) -> String {
    let mut names: Vec<_> =
        failed.iter().take(MOST_NAMED).map(|it| format!("`{}`", it.name())).collect();
    if failed.len() > MOST_NAMED {
        names.push(format!("and {}", counted(failed.len() - MOST_NAMED, "other")));
    }
    if names.is_empty() { String::new() } else { format!("; left out {}", names.join(", ")) }
}

impl Session {
    /// Says so, if the unknown name that an error is about was left out.
    pub(super) fn with_failure_note(&self, error: Diagnostic, source: &Source) -> Diagnostic {
        let Some(span) = error.unknown_name().filter(|_| !error.is_echo) else { return error };
        let name = lexer::name(source.slice(span));
        let Some(failure) =
            [Key::Term(name), Key::Type(name)].iter().find_map(|it| self.env.failures.get(it))
        else {
            return error;
        };
        let Home::File(path) = &failure.origin.home else { return error };
        let Some(file) = self.env.sources.get(&**path) else { return error };
        let (line, _) = file.position(failure.origin.item.start());
        let note =
            format!("its definition at {}:{line} has an error, or uses a name that has", file.name);
        error.without_help().note(note)
    }
}
