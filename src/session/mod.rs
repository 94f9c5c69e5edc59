//! A state and an item give a new state and a [`Reply`].
//!
//! A [`Session`] is a value. Cloning it is the checkpoint that is taken before each item, and
//! dropping the clone that failed is the rollback.

mod assertion;
mod call;
mod coercing;
pub mod commands;
mod compiled;
mod complete;
mod complexity;
mod define;
mod env;
mod explain;
mod explorers;
mod export;
mod fails;
mod files;
mod functions;
mod habits;
mod help;
mod info;
mod inspect;
mod listing;
mod load;
mod lookup;
mod meant_fun;
mod modules;
mod partial;
mod proving;
mod recovery;
pub mod reply;
mod save;
mod script;
mod settings;
mod signature;
mod spoiled;
mod travel;
mod typing;
mod values;

use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use crate::explore::{FORMATS, PROMPTS};
pub use complete::symbols_named;
pub use env::{Home, Key, Origin};
pub use files::{Files, NoFiles, failure};
pub use help::topics;
pub use lookup::{Named, Question};
pub use modules::MODULES;
pub use reply::{Outcome, Reply};
pub use script::{INPUT, Script, Unfinished, declared};
pub use settings::Settings;

use crate::base::guard::{self, Monitor};
use crate::base::host::Stopwatch;
use crate::base::persistent::{Map, SmallMap, Stack};
use crate::base::{Diagnostic, Name, Source, Span};
use crate::print::Printer;
use crate::program::Scope;
use call::Call;
use commands::{Command, Effect, Role};
use env::Env;
use explorers::Open;
use modules::Prelude;
use signature::Signature;

type Answer<T = Reply> = Result<T, Diagnostic>;

/// Which items of a file are run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// Those that define something.
    Import,
    /// Those too that ask for a type. A bare term is typed and not evaluated.
    Check,
    Run,
}

/// Why items are run. Unlike the mode, it holds in the files that they read too.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Use,
    /// To find every error. What fails keeps its name, and a hole or an unfinished proof is an error.
    Check,
    /// The same for an editor, which shows the goals of holes, and which a file does not steer.
    Edit,
    /// To keep what checks of somebody else's file, which neither steers nor writes.
    Mark,
}

impl Purpose {
    fn forbids(self, command: &Command) -> bool {
        match self {
            Self::Use | Self::Check => false,
            Self::Edit | Self::Mark => {
                command.has(Effect::Steers) || command.has(Effect::WritesFile)
            }
        }
    }
}

#[derive(Clone)]
pub struct Session {
    env: Env,
    /// For `:undo` and `:redo`, nearest first.
    past: Stack<Env>,
    future: Stack<Env>,
    checkpoints: Map<Name, Env>,
    prelude: Rc<Prelude>,
    pub settings: Settings,
    /// The files that this session wrote, and so may write again.
    written: Map<PathBuf, files::Written>,
    last_load: Option<load::LastLoad>,
    /// For each file, the `:load` that last named it, with its options.
    loads: Map<PathBuf, Rc<str>>,
    /// What an interrupted load had built. Freeing it waits for the next item, so that Ctrl-C
    /// does not.
    abandoned: Option<Rc<Session>>,
    /// The next page of the tutorial.
    page: usize,
    reading: Reading,
    purpose: Purpose,
    /// What a file with errors has defined all the same, if the present item failed to read it.
    salvage: Option<Env>,
    /// What the present item has to say beside its reply.
    warnings: Vec<Diagnostic>,
    notes: Vec<String>,
    /// Started by `:time`.
    stopwatch: Option<Stopwatch>,
    pub files: Rc<dyn Files>,
    pub monitor: Rc<dyn Monitor>,
}

/// The state that belongs to the file being read, or to the prompt.
#[derive(Clone)]
struct Reading {
    mode: Mode,
    /// Whether the items come straight from a user, for whom an editor may be opened.
    is_attended: bool,
    /// Where relative paths start.
    folder: Rc<Path>,
    /// The files being read, innermost first, each as it is known on disk and as it was named.
    files: Stack<(PathBuf, PathBuf)>,
    home: Home,
    /// Whether what checks is kept, though other items fail.
    is_partial: bool,
    /// The signatures whose definitions have not come yet.
    signatures: SmallMap<Name, Signature>,
    /// Innermost first.
    explorers: Stack<Open>,
    /// The floor of each explorer that the mode has kept from opening.
    unopened: Stack<usize>,
    /// If errors are being looked for, one for each proof that was left without `:qed`, and for
    /// each signature that another displaced.
    given_up: Vec<Diagnostic>,
    /// For each proof whose moves are passed over, how many explorers are open around it.
    spoiled: Stack<usize>,
}

impl Reading {
    fn new(mode: Mode, folder: &Path) -> Self {
        let (files, signatures, explorers) = Default::default();
        Self {
            mode,
            is_attended: false,
            folder: folder.into(),
            files,
            home: Home::Prompt,
            is_partial: false,
            signatures,
            explorers,
            unopened: Stack::new(),
            given_up: Vec::new(),
            spoiled: Stack::new(),
        }
    }
}

impl Session {
    /// A session with nothing defined.
    pub fn new(files: Rc<dyn Files>, monitor: Rc<dyn Monitor>) -> Self {
        Self::with(Prelude::new(), files, monitor)
    }

    fn with(prelude: Rc<Prelude>, files: Rc<dyn Files>, monitor: Rc<dyn Monitor>) -> Self {
        Self {
            env: prelude.empty_env(),
            past: Stack::new(),
            future: Stack::new(),
            checkpoints: Map::default(),
            prelude,
            settings: Settings::default(),
            written: Map::default(),
            last_load: None,
            loads: Map::default(),
            abandoned: None,
            page: 0,
            reading: Reading::new(Mode::Run, Path::new("")),
            purpose: Purpose::Use,
            salvage: None,
            warnings: Vec::new(),
            notes: Vec::new(),
            stopwatch: None,
            files,
            monitor,
        }
    }

    /// Starts on the items of another file, whose paths are relative to `folder`.
    pub fn begin(&mut self, mode: Mode, folder: &Path) {
        self.reading = Reading::new(mode, folder);
        self.purpose = if mode == Mode::Check { Purpose::Check } else { Purpose::Use };
    }

    /// Starts on the items of a file that is open in an editor.
    pub fn begin_editing(&mut self, path: &Path) {
        self.reading = self.reading_of(path, path, Mode::Check);
        self.purpose = Purpose::Edit;
    }

    /// Says that the next items come from the user, and that the caller obeys [`Reply::Edit`].
    pub fn attend(&mut self) {
        self.reading.is_attended = true;
    }

    /// What the input left undone when it ended.
    pub fn finish(&mut self) -> Vec<Diagnostic> {
        let mut undone = self.loose_signatures();
        if self.purpose != Purpose::Use {
            undone.append(&mut self.reading.given_up);
            let open = std::mem::take(&mut self.reading.explorers).reverse();
            undone.extend(open.iter().filter_map(|it| it.unfinished_proof(self.scope())));
        }
        undone
    }

    /// Runs one item. If it fails, the session is as it was, unless errors are being looked for.
    pub fn answer(&mut self, script: &Script, index: usize) -> Outcome {
        let (source, item) = (&script.source, script.items[index]);
        let dropped = self.drop_signatures(script, index);
        let mut outcome =
            self.transaction(source, item, |session| session.item(script, index, item));
        // At the prompt and under `dlal run`, the next item may be the same move, mended.
        let is_read_whole = self.purpose != Purpose::Use || !self.reading.files.is_empty();
        if is_read_whole && outcome.result.is_err() {
            self.spoil_proof(script, index);
        }
        match &mut outcome.result {
            Ok(_) => {}
            Err(_) if self.purpose != Purpose::Use => self.recover(script, index, &mut outcome),
            Err(error) => {
                for name in script.defined_by(index) {
                    if self.reading.signatures.remove_mut(&name) {
                        *error =
                            error.clone().note(format!("the signature of `{name}` is dropped"));
                    }
                }
            }
        }
        outcome.result = outcome.result.map_err(|it| self.with_command_advice(it, script, index));
        if meant_fun::may_apply(&outcome, source.slice(item)) {
            // An item that passed a limit may pass it again here, and then gets no advice.
            _ = self.guarded(|| meant_fun::advise(&mut outcome, script, index));
        }
        outcome.warnings.splice(0..0, dropped);
        outcome
    }

    /// Runs `work` under the limits, and keeps what it did only if it succeeds.
    fn transaction(
        &mut self,
        source: &Rc<Source>,
        item: Span,
        work: impl FnOnce(&mut Self) -> Answer,
    ) -> Outcome {
        self.abandoned = None;
        let mut next = Self { warnings: Vec::new(), stopwatch: None, ..self.clone() };
        let result = guard::run(self.settings.limits, self.monitor.clone(), || work(&mut next));
        let seconds = next.stopwatch.take().map(|it| it.elapsed().as_secs_f64());
        let result = result.map_err(|error| self.with_import_advice(error, source));
        let result = result.map_err(|error| self.with_word_advice(error, source));
        let result = result.map_err(|error| self.with_failure_note(error, source));
        let (warnings, notes) =
            (std::mem::take(&mut next.warnings), std::mem::take(&mut next.notes));
        if result.is_ok() {
            *self = Self {
                warnings: std::mem::take(&mut self.warnings),
                stopwatch: self.stopwatch,
                ..next
            };
        } else {
            // A file with errors is the one that the user is about to mend and `:reload`.
            (self.last_load, self.loads) = (next.last_load, next.loads);
            self.abandoned = next.abandoned;
            self.salvage = next.salvage;
        }
        let placed = |diagnostic: Diagnostic| diagnostic.within(source, item);
        Outcome {
            result: result.map_err(placed),
            warnings: warnings.into_iter().map(placed).collect(),
            notes,
            seconds,
        }
    }

    /// Runs work that is no item under the same limits.
    pub fn guarded<T>(&self, work: impl FnOnce() -> T) -> Answer<T> {
        guard::run(self.settings.limits, self.monitor.clone(), || Ok(work()))
    }

    fn item(&mut self, script: &Script, index: usize, item: Span) -> Answer {
        // Files that only load one another do no other work that ticks.
        guard::tick();
        let Some((command, call)) = Call::parse(script, index, item)? else {
            return self.declaration(script, index, item);
        };
        if self.purpose.forbids(command) || self.passes_over(command, call) {
            return Ok(Reply::Skipped { skipped: true });
        }
        if !self.runs(command.role) {
            if command.role == Role::Opens {
                self.reading.unopened.push_front_mut(self.past.len());
            } else if command.has(Effect::Leaves) {
                self.reading.unopened.drop_first_mut();
            }
            return Ok(Reply::Skipped { skipped: true });
        }
        (command.run)(self, call)
    }

    fn runs(&self, role: Role) -> bool {
        let Reading { mode, explorers, unopened, .. } = &self.reading;
        match role {
            Role::Defines => true,
            Role::Checks => *mode >= Mode::Check,
            Role::Moves => *mode == Mode::Run || unopened.is_empty() && !explorers.is_empty(),
            Role::Opens | Role::Shows => *mode == Mode::Run,
        }
    }

    /// `:time ITEM`
    fn time(&mut self, call: Call) -> Answer {
        if call.is_empty() || self.stopwatch.replace(Stopwatch::start()).is_some() {
            return Err(call.misused("needs one item to time"));
        }
        self.item(call.script, call.index, call.arguments)
    }

    /// Makes `env` the environment, in a way that `:undo` takes back.
    fn advance(&mut self, env: Env) {
        self.past.push_front_mut(std::mem::replace(&mut self.env, env));
        self.future = Stack::new();
    }

    pub fn scope(&self) -> &Scope {
        &self.env.scope
    }

    /// Makes `it` what it is in another session.
    pub fn take_last_value(&mut self, other: &Self) {
        self.env.scope.last_value.clone_from(&other.env.scope.last_value);
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self.scope())
    }

    pub fn checkpoints(&self) -> impl Iterator<Item = Name> {
        self.checkpoints.keys().copied()
    }
}
