//! Reading source: `:load`, `:reload`, `:edit`, imports and the prelude.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::call::PARTIAL;
use super::env::{Env, Home, Import};
use super::modules::{LOADED_BY_DEFAULT, MODULES};
use super::partial::{failed_since, left_out};
use super::{Answer, Call, Mode, Purpose, Reading, Reply, Script, Session};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, ErrorKind, Name, Source, Span};
use crate::foreign::{Format, Options};

/// No more errors of a file are reported. Unless the load is partial, it stops there.
const MOST_ERRORS: usize = 20;

#[derive(Clone)]
pub struct LastLoad {
    path: PathBuf,
    name: PathBuf,
    manner: Rc<Manner>,
    /// The environment before and after, if it worked.
    change: Option<(Env, Env)>,
}

/// The options of `:load`.
#[derive(Default)]
struct Manner {
    is_partial: bool,
    machine: Options,
}

impl Session {
    /// Defines the default modules, in a way that `:undo` does not take back.
    pub fn load_prelude(&mut self) -> Answer<()> {
        for (name, _) in &MODULES[..LOADED_BY_DEFAULT] {
            self.env.merge(&self.prelude.module(Name::new(name))?);
        }
        Ok(())
    }

    pub(super) fn import_module(&mut self, name: Name) -> Answer {
        if !self.env.imported.contains_key(&Import::Module(name)) {
            let mut env = self.env.clone();
            let as_file = format!("to import a file, quote its path: `import \"{name}.dlal\"`");
            let module = self.prelude.module(name);
            env.merge(
                &module.map_err(
                    |it| if it.kind == ErrorKind::Scope { it.help(as_file) } else { it },
                )?,
            );
            return Ok(self.loaded("imported", name.as_str(), env));
        }
        Ok(Reply::done(format!("`{name}` is imported already")))
    }

    pub(super) fn import_file(&mut self, name: &Path, importer: &Source, span: Span) -> Answer {
        let path = self.resolve(name);
        let import = Import::File(self.files.identity(&path));
        if self.env.imported.contains_key(&import) {
            return Ok(Reply::done(format!("`{}` is imported already", name.display())));
        }
        // Its errors go under a path that opens from wherever the importer's does.
        let folder = Path::new(&importer.name).parent().filter(|_| !name.starts_with("~"));
        let shown = folder.map_or(name.to_owned(), |folder| folder.join(name));
        let read = self.files.source(&path, &shown).and_then(|source| {
            self.read_file(self.env.clone(), &path, source, Mode::Import, &Manner::default())
        });
        let env = read.map_err(|it| {
            if it.source.is_none() && it.causes.is_empty() { it.label(span, "here") } else { it }
        })?;
        Ok(self.loaded("imported", &name.display().to_string(), env))
    }

    /// `:import MODULE|FILE`
    pub(super) fn import(&mut self, mut call: Call) -> Answer {
        if call.is_empty() {
            return Err(call.misused("needs a module or a file"));
        }
        let (span, name) = (call.arguments, call.path()?);
        let is_word = |text: &&str| text.chars().all(|c| c.is_alphanumeric() || c == '_');
        match name.to_str().filter(is_word) {
            Some(module) if call.source().slice(span).starts_with(module) => {
                self.import_module(Name::new(module)).map_err(|it| it.label(span, "here"))
            }
            _ => self.import_file(&name, call.source(), span),
        }
    }

    /// `:load [partial=yes] [clock=P] [start=S] [accept=S] [blank=C] FILE`
    pub(super) fn load(&mut self, mut call: Call) -> Answer {
        let [partial, machine @ ..] = call.options([PARTIAL, "clock", "start", "accept", "blank"]);
        let [clock, start, accept, blank] = machine.map(|it| it.map(|word| word.text));
        let (is_partial, name) = (call.is_yes(PARTIAL, partial)?, call.path()?);
        let machine = Options { clock, start, accept, blank };
        let (path, manner) = (self.resolve(&name), Rc::new(Manner { is_partial, machine }));
        let identity = self.files.identity(&path);
        let reply = self.load_over(self.env.clone(), LastLoad { path, name, manner, change: None });
        if self.is_last_loaded(&identity) {
            self.loads.insert(identity, call.text().into());
        }
        reply
    }

    /// `:reload`
    pub(super) fn reload(&mut self, call: Call) -> Answer {
        call.end()?;
        let last = self.last_load()?.clone();
        // What the file no longer defines goes away, unless that would lose later work.
        let mut base = match &last.change {
            Some((before, after)) if after.is(&self.env) => before.clone(),
            _ => self.env.clone(),
        };
        base.scope.last_value.clone_from(&self.env.scope.last_value);
        base.imported.retain(|import, ()| matches!(import, Import::Module(_)));
        self.load_over(base, last)
    }

    fn last_load(&self) -> Answer<&LastLoad> {
        self.last_load.as_ref().ok_or_else(|| Diagnostic::usage("no file has been loaded yet"))
    }

    fn is_last_loaded(&self, identity: &Path) -> bool {
        self.last_load.as_ref().is_some_and(|last| self.files.identity(&last.path) == identity)
    }

    /// The command that loads a file after a change to it, if it has been loaded before.
    pub fn load_again(&self, identity: &Path) -> Option<String> {
        if self.is_last_loaded(identity) {
            return Some(":reload".to_owned());
        }
        self.loads.get(identity).map(|command| command.to_string())
    }

    /// The version of a file that the present definitions come from.
    pub fn loaded_text(&self, identity: &Path) -> Option<&str> {
        self.env.sources.get(identity).map(|source| &*source.text)
    }

    /// `:edit [FILE]`
    pub(super) fn edit(&mut self, mut call: Call) -> Answer {
        let identity = |path: &Path| self.files.identity(path);
        let last = self.last_load().map(|last| identity(&last.path));
        let path = match call.is_empty() {
            true => last.map_err(|it| it.help("name one, as in `:edit mine.dlal`"))?,
            false => identity(&self.resolve(&call.path()?)),
        };
        if !self.reading.is_attended {
            return Err(Diagnostic::usage("`:edit` works only at the prompt"));
        }
        let first_load = || format!(":load {}", call.source().slice(call.arguments));
        let then = self.load_again(&path).unwrap_or_else(first_load);
        Ok(Reply::Edit { path, then })
    }

    fn load_over(&mut self, base: Env, load: LastLoad) -> Answer {
        // A file that cannot be read is most likely a slip, and does not become the last one.
        let source = self.files.source(&load.path, &load.name)?;
        let read =
            self.read_file(base.clone(), &load.path, source, self.reading.mode, &load.manner);
        self.last_load = Some(load.clone());
        let (env, name) = (read?, load.name.display().to_string());
        let is_machine = Format::of_path(&load.path).is_some_and(|it| it != Format::Qdimacs);
        let advice = if is_machine && env.scope.global(Name::new("in_time")).is_some() {
            IN_TIME
        } else {
            ""
        };
        let count = counted(env.len().saturating_sub(base.len()), "definition");
        let left_out = left_out(&failed_since(&base, &env));
        self.notes.extend(left_over(&base, &env, &self.files.identity(&load.path)));
        self.last_load = Some(LastLoad { change: Some((base, env.clone())), ..load });
        self.advance(env);
        Ok(Reply::done(format!("loaded `{name}`: {count}{left_out}{advice}")))
    }

    fn loaded(&mut self, verb: &str, name: &str, env: Env) -> Reply {
        let count = counted(env.len().saturating_sub(self.env.len()), "definition");
        self.advance(env);
        Reply::done(format!("{verb} `{name}`: {count}"))
    }

    /// `base` with the definitions of a file, which may be a formula or a machine.
    fn read_file(
        &mut self,
        mut base: Env,
        path: &Path,
        source: Rc<Source>,
        mode: Mode,
        manner: &Manner,
    ) -> Answer<Env> {
        let (identity, name) = (self.files.identity(path), Path::new(&source.name));
        if let Some(start) = self.reading.files.iter().position(|(open, _)| *open == identity) {
            let mut cycle: Vec<_> =
                self.reading.files.iter().take(start + 1).map(|(_, it)| it.as_path()).collect();
            cycle.reverse();
            let cycle: Vec<_> =
                cycle.into_iter().chain([name]).map(|it| format!("`{}`", it.display())).collect();
            return Err(Diagnostic::new(
                ErrorKind::Io,
                format!("import cycle: {}", cycle.join(" → ")),
            ));
        }
        let mut env = match self.compiled(path, &source, &manner.machine)? {
            Some(compiled) => {
                base.merge(&compiled);
                base
            }
            None => {
                let reading = self.reading_of(path, name, mode);
                self.read(
                    base,
                    Reading { is_partial: manner.is_partial, ..reading },
                    source.clone(),
                )?
            }
        };
        env.sources.insert(identity.clone(), source.clone());
        env.imported.insert(Import::File(identity), ());
        Ok(env)
    }

    /// The state for a file that the present one reads, and calls `name`.
    pub(super) fn reading_of(&self, path: &Path, name: &Path, mode: Mode) -> Reading {
        let identity = self.files.identity(path);
        Reading {
            home: Home::File(identity.as_path().into()),
            files: self.reading.files.push_front((identity, name.to_owned())),
            ..Reading::new(mode, path.parent().unwrap_or(path))
        }
    }

    /// Runs a source over `base`, and gives the environment that it leaves.
    pub(super) fn read(&mut self, base: Env, reading: Reading, source: Rc<Source>) -> Answer<Env> {
        let (past, future, warnings) = Default::default();
        let is_partial = reading.is_partial;
        let purpose = if is_partial { Purpose::Mark } else { self.purpose };
        let inner =
            Self { env: base.clone(), past, future, reading, purpose, warnings, ..self.clone() };
        let (mut inner, mut errors) = self.run_in(inner, &source)?;
        // A file in which not even a name could be made out has not been read in part.
        if is_partial && (!inner.env.is(&base) || !failed_since(&base, &inner.env).is_empty()) {
            self.warn_of_errors(errors, &source);
            if self.purpose == Purpose::Use {
                inner.env.scope.drop_assumptions();
            }
        } else if let Some(kind) = errors.first().map(|it| it.kind) {
            errors.truncate(MOST_ERRORS);
            let count = counted(errors.len(), "error")
                + if errors.len() == MOST_ERRORS { " or more" } else { "" };
            let message = format!("`{}` has {count}, so nothing of it is loaded", source.name);
            self.salvage = (self.purpose != Purpose::Use).then_some(inner.env);
            return Err(Diagnostic::new(kind, message).caused_by(errors));
        }
        (self.written, self.checkpoints) = (inner.written, inner.checkpoints);
        self.settings = inner.settings;
        Ok(inner.env)
    }

    /// The `inner` session after the items of a source, and their errors.
    fn run_in(&mut self, mut inner: Self, source: &Rc<Source>) -> Answer<(Self, Vec<Diagnostic>)> {
        let (script, mut errors) = (Script::of_file(source.clone()), Vec::<Diagnostic>::new());
        for index in 0..script.items.len() {
            let outcome = inner.answer(&script, index);
            self.warnings.extend(outcome.warnings);
            match outcome.result {
                Ok(Reply::Quit {}) => break,
                Ok(Reply::Definition { name, holes, .. }) if !holes.is_empty() => {
                    let warning =
                        Diagnostic::usage(format!("`{name}` has a hole, and is not defined"));
                    self.warnings.push(warning.within(source, script.items[index]));
                }
                Ok(_) => {}
                Err(error) if error.kind == ErrorKind::Interrupted => {
                    self.abandoned = Some(Rc::new(inner));
                    return Err(error);
                }
                Err(error) if error.causes.is_empty() => errors.push(error),
                Err(error) => errors.extend(error.causes.iter().cloned()),
            }
            if errors.len() >= MOST_ERRORS && !inner.reading.is_partial {
                break;
            }
        }
        if inner.purpose != Purpose::Use {
            errors.extend(inner.finish());
        }
        Ok((inner, errors))
    }

    fn warn_of_errors(&mut self, errors: Vec<Diagnostic>, source: &Source) {
        if errors.len() > MOST_ERRORS {
            let more = counted(errors.len() - MOST_ERRORS, "more error");
            self.notes.push(format!("`{}` has {more}, which `dlal check` lists", source.name));
        }
        self.warnings.extend(errors.into_iter().take(MOST_ERRORS));
    }
}

/// The note for what an earlier version of a file defined, and the version just loaded does not.
fn left_over(base: &Env, loaded: &Env, identity: &Path) -> Option<String> {
    let new: FxHashSet<_> =
        loaded.newest().take(loaded.len().saturating_sub(base.len())).map(|it| it.key()).collect();
    let home = Home::File(identity.into());
    let mut stale = base.visible();
    stale.retain(|it| it.origin.home == home && !it.is_constructor() && !new.contains(&it.key()));
    let what = match stale[..] {
        [] => return None,
        [only] => format!("`{}` is no longer in the file, but stays", only.name()),
        [first, ..] => {
            let others = counted(stale.len() - 1, "other");
            format!("`{}` and {others} are no longer in the file, but stay", first.name())
        }
    };
    Some(format!("{what} defined"))
}

const IN_TIME: &str = "; `M w` is the verdict only where `in_time w` is T";
