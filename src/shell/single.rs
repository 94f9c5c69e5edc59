//! `dlal qbf`, `dlal tm` and `dlal verify`: one file, and no items.

use std::path::Path;
use std::rc::Rc;

use super::arguments::LimitFlags;
use super::batch;
use super::console::Console;
use crate::base::{Diagnostic, Limit, Source};
use crate::session::{Outcome, Session};

/// Reads the file, and shows each outcome that `work` reports on it.
pub fn run(
    mut session: Session,
    path: &Path,
    limits: LimitFlags,
    console: &mut Console,
    work: impl FnOnce(&mut Session, &Rc<Source>, &mut dyn FnMut(Outcome)),
) {
    for (limit, value) in limits.changes {
        session.settings.limits[limit] = value;
    }
    let settings = session.settings.clone();
    match batch::read(&session, path, console) {
        Ok(source) => work(&mut session, &source, &mut |outcome| {
            let result = outcome.result.map_err(advising_flags);
            console.show(&Outcome { result, ..outcome }, &settings);
        }),
        Err(error) => console.refuse(error),
    }
}

/// There is nowhere to type `:set`, so advice names the flag that does the same.
fn advising_flags(error: Diagnostic) -> Diagnostic {
    let causes = error.causes.iter().cloned().map(advising_flags).collect();
    let help: Vec<_> = error.help.iter().cloned().map(with_flags).collect();
    help.into_iter().fold(error.without_help().caused_by(causes), Diagnostic::help)
}

fn with_flags(mut advice: String) -> String {
    for limit in Limit::ALL {
        let Some(key) = limit.about().key else { continue };
        let flag = match limit {
            Limit::Timeout | Limit::Memory => format!("--{key} "),
            _ => format!("--limit {key}="),
        };
        advice = advice.replace(&format!(":set {key} "), &flag);
    }
    advice
}
