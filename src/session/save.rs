//! Keeping a session: `:save` and `:record`.

use std::path::Path;
use std::rc::Rc;

use super::env::{Entry, Env, Meaning};
use super::{Answer, Call, Mode, Reading, Reply, Session};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Source};
use crate::calculus::stratified::Counter;

impl Session {
    /// `:save [force=yes] FILE`
    pub(super) fn save(&mut self, mut call: Call) -> Answer {
        let (force, name) = (call.force()?, call.path()?);
        let text = source_of(&self.env);
        let doubt = self.doubt_about(&text, &name)?;
        self.warnings.extend(doubt);
        self.write(&name, &text, force)?;
        let count = self.env.log().into_iter().filter(|entry| entry.module().is_none()).count();
        Ok(Reply::done(format!("saved {} in `{}`", counted(count, "definition"), name.display())))
    }

    /// Loads the text, to see that it gives this environment. It may not if a name was defined
    /// again in the middle of a proof, or if a machine was loaded over a redefined prelude.
    fn doubt_about(&self, text: &str, name: &Path) -> Answer<Option<Diagnostic>> {
        let source = Rc::new(Source::new(name.display().to_string(), text));
        let reading = Reading::new(Mode::Import, Path::new(""));
        let warning =
            |what: String| Some(Diagnostic::usage(format!("{what} when the file is loaded")));
        let copy = match self.clone().read(self.prelude.empty_env(), reading, source) {
            Ok(copy) => copy,
            Err(error) if error.causes.is_empty() => return Err(error),
            Err(error) => {
                return Ok(warning(format!(
                    "a definition will fail ({})",
                    error.causes[0].message
                )));
            }
        };
        let mut counter = Counter::default();
        let mut fingerprint = |entry: &Entry| match &entry.meaning {
            Meaning::Type(_) => None,
            Meaning::Term(def) => {
                let global = def.global();
                let body = global.definition().body();
                let vect = (body.size_hint() < u32::MAX).then(|| counter.vect(body, 0, &|_| None));
                Some((global.lemma().map(|it| it.ty().clone()), body.size_hint(), vect))
            }
        };
        let mut pairs = self.env.log().into_iter().zip(copy.log());
        let differing = pairs.find(|(own, loaded)| fingerprint(own) != fingerprint(loaded));
        Ok(differing
            .and_then(|(own, _)| warning(format!("`{}` will mean something else", own.name()))))
    }

    /// `:record [force=yes] FILE` and `:record off`
    pub(super) fn record(&mut self, mut call: Call) -> Answer {
        let (force, name) = (call.force()?, call.path()?);
        if !self.reading.files.is_empty() {
            self.warnings
                .push(Diagnostic::usage("`:record` does nothing in a file that is loaded"));
            return Ok(Reply::Skipped { skipped: true });
        }
        if name == Path::new("off") {
            self.files.close_log();
            return Ok(Reply::Record { message: "not recording".into(), path: None });
        }
        let path = Some(self.open_log(&name, force)?);
        Ok(Reply::Record { message: format!("recording in `{}`", name.display()).into(), path })
    }
}

/// Every definition in the order in which it was made, as a later one may need a shadowed one.
fn source_of(env: &Env) -> String {
    let (mut text, mut module) = (String::new(), None);
    for entry in env.log() {
        match entry.module() {
            Some(name) if module != Some(name) => text += &format!("import {name}\n"),
            Some(_) => {}
            None if !entry.is_first => {}
            None => {
                text += if text.is_empty() { "" } else { "\n" };
                text.extend(
                    entry.doc.lines().map(|line| format!("-- {line}").trim_end().to_owned() + "\n"),
                );
                text += &format!("{}\n", entry.text);
            }
        }
        module = entry.module();
    }
    text
}
