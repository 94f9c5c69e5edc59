//! A file as an editor sees it: checked item by item, and again from wherever it changes.
//!
//! The analysis is the run of `dlal check`, with the session kept after each item. It stores
//! little else. A question about a place is answered by parsing or inferring that one item
//! again, in the session that came before it.

mod actions;
mod class;
mod complete;
mod goals;
mod hover;
mod limits;
mod names;
mod outline;
mod problems;
mod reads;
mod rename;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

pub use class::Class;
pub use complete::Completion;
pub use names::Symbol;
pub use outline::Heading;
pub use problems::{Problem, Severity};
pub use rename::Renaming;

use crate::base::diagnostic::grouped;
use crate::base::guard::{self, Monitor};
use crate::base::host::Stopwatch;
use crate::base::{Diagnostic, ErrorKind, Limit, Source, Span};
use crate::print::Text;
use crate::session::{Reply, Script, Session};
use limits::{ITEMS_OF_TIME, MOST_ITEMS, MOST_PROBLEMS, TIME_FOR_AN_ITEM};
use reads::{Read, ReadOnly};

pub struct Analysis {
    start: Session,
    files: Rc<ReadOnly>,
    deadline: Rc<Deadline>,
    script: Script,
    /// One for each of the first items.
    checked: Vec<Checked>,
    /// What is wrong with the file as a whole. `None` while there is work to do.
    ending: Option<Vec<Problem>>,
}

struct Checked {
    after: Session,
    problems: Vec<Problem>,
    /// The type of a definition that has one.
    ty: Option<Text>,
    reads: Vec<Read>,
}

/// What there is to say about a place.
pub struct Hover {
    pub span: Span,
    /// Lines of dlal.
    pub code: Vec<String>,
    /// Paragraphs, in which code stands between backticks.
    pub prose: Vec<String>,
}

/// The session's monitor has asked for a stop. The items that were finished are kept.
#[derive(Debug)]
pub struct Interrupted;

/// Adds a limit on all the items together, as that on each does not bound a long file.
struct Deadline {
    monitor: Rc<dyn Monitor>,
    allowed: Duration,
    started: Cell<Stopwatch>,
}

impl Deadline {
    fn has_passed(&self) -> bool {
        self.started.get().elapsed() > self.allowed
    }
}

impl Monitor for Deadline {
    fn poll(&self, elapsed: Duration) -> bool {
        self.monitor.poll(elapsed) || self.has_passed()
    }

    fn allocated(&self) -> usize {
        self.monitor.allocated()
    }
}

impl Analysis {
    /// Of an empty file at `path`, which starts with what `session` has defined.
    pub fn new(mut session: Session, path: &Path) -> Self {
        let timeout = &mut session.settings.limits[Limit::Timeout];
        if *timeout == Limit::Timeout.about().default {
            *timeout = TIME_FOR_AN_ITEM;
        }
        let allowed = Duration::from_millis(*timeout).saturating_mul(ITEMS_OF_TIME);
        let started = Cell::new(Stopwatch::start());
        let deadline = Rc::new(Deadline { monitor: session.monitor, allowed, started });
        let files = Rc::new(ReadOnly::new(session.files));
        (session.monitor, session.files) = (deadline.clone(), files.clone());
        session.begin_editing(path);
        let script = Script::of_file(Rc::new(Source::new(path.display().to_string(), "")));
        Self { start: session, files, deadline, script, checked: Vec::new(), ending: None }
    }

    pub fn source(&self) -> &Rc<Source> {
        &self.script.source
    }

    /// Takes the file's new text, and forgets the items from the first that it changes.
    pub fn edit(&mut self, text: String) {
        let old = &self.script;
        let same = old.source.text.bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
        let new = Script::of_file(Rc::new(Source::new(&*old.source.name, text)));
        // Only a signature looks ahead, for its definition.
        let is_defined = |script: &Script, index| {
            script.signed_by(index).map(|name| script.defines_after(index, name))
        };
        let is_unchanged = |&index: &usize| {
            new.items.get(index).is_some_and(|&item| item == old.items[index] && item.end() <= same)
                && is_defined(old, index).is_none_or(|it| is_defined(&new, index) == Some(it))
        };
        let kept = (0..self.checked.len()).take_while(is_unchanged).count();
        self.script = new;
        self.forget_from(kept);
    }

    /// Forgets the items from the first that read a file which has changed since, and tells whether
    /// there was one.
    pub fn reread(&mut self) -> bool {
        let is_stale = |item: &Checked| item.reads.iter().any(|it| self.files.has_outdated(it));
        let Some(first) = self.checked.iter().position(is_stale) else { return false };
        self.forget_from(first);
        true
    }

    fn forget_from(&mut self, index: usize) {
        self.checked.truncate(index);
        self.ending = None;
    }

    pub fn is_done(&self) -> bool {
        self.ending.is_some()
    }

    /// Whether enough is checked for a question about this place.
    pub fn has_reached(&self, offset: usize) -> bool {
        self.is_done() || self.checked.len() >= self.needed_for(offset)
    }

    /// How many items that is. A signature is described by its definition.
    fn needed_for(&self, offset: usize) -> usize {
        let started = self.script.items.partition_point(|it| it.start() <= offset);
        started.checked_sub(1).map_or(0, |last| self.definer(last) + 1)
    }

    /// Checks the items that are left, as far as the limits allow.
    pub fn resume(&mut self) -> Result<(), Interrupted> {
        self.reach(usize::MAX)
    }

    /// The same, until it [has reached](Self::has_reached) an offset.
    pub fn reach(&mut self, offset: usize) -> Result<(), Interrupted> {
        if self.is_done() {
            return Ok(());
        }
        let needed = self.needed_for(offset);
        self.deadline.started.set(Stopwatch::start());
        let mut problems = self.problems().count();
        while let Some(&item) = self.script.items.get(self.checked.len()) {
            let why = if self.checked.len() >= needed {
                return Ok(());
            } else if self.checked.len() == MOST_ITEMS {
                format!("{} items", grouped(MOST_ITEMS))
            } else if problems >= MOST_PROBLEMS {
                format!("{} errors", grouped(MOST_PROBLEMS))
            } else if let Ok(found) = self.check_next() {
                problems += found;
                continue;
            } else if self.deadline.has_passed() {
                format!("{} s", self.deadline.allowed.as_secs_f64())
            } else {
                return Err(Interrupted);
            };
            let error =
                Diagnostic::new(ErrorKind::Limit, format!("checking stops here, after {why}"))
                    .help("`dlal check` has no such limit");
            self.ending = Some(vec![Problem::error(error.within(self.source(), item))]);
            return Ok(());
        }
        let undone = self.before(self.checked.len()).clone().finish();
        self.ending = Some(undone.into_iter().map(Problem::error).collect());
        Ok(())
    }

    /// Gives the number of the item's problems.
    fn check_next(&mut self) -> Result<usize, Interrupted> {
        // A short item ends before the guard looks at the monitor.
        if self.deadline.poll(Duration::ZERO) {
            return Err(Interrupted);
        }
        let index = self.checked.len();
        let mut after = self.before(index).clone();
        let outcome = after.answer(&self.script, index);
        let reads = self.files.take_reads();
        let ty = match &outcome.result {
            Err(error) if error.kind == ErrorKind::Interrupted => return Err(Interrupted),
            Ok(
                Reply::Definition { name, typed, .. }
                | Reply::Coerced { name: Some(name), typed, .. },
            ) => {
                // What is inferred around a hole of no known type is only a guess.
                let is_guess = matches!(after.scope().assumed(*name), Some(None));
                (!is_guess).then(|| typed.ty.clone())
            }
            // As a signature, the type at N would forbid its other uses.
            Ok(Reply::Fun { first, .. }) => match &first.typed {
                Some(typed) if !first.remade => Some(typed.ty.clone()),
                _ => Some(first.ml_type.clone()),
            },
            _ => None,
        };
        let problems = problems::of(outcome, self.source(), self.script.items[index]);
        let count = problems.len();
        self.checked.push(Checked { after, problems, ty, reads });
        Ok(count)
    }

    /// In the order of the items.
    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        self.checked.iter().flat_map(|it| &it.problems).chain(self.ending.iter().flatten())
    }

    /// The session that an item starts in, or the nearest to that which has been reached.
    fn before(&self, index: usize) -> &Session {
        let earlier = &self.checked[..index.min(self.checked.len())];
        earlier.last().map_or(&self.start, |it| &it.after)
    }

    /// The item that has this offset in it, or ends there.
    fn item_at(&self, offset: usize) -> Option<usize> {
        let index = self.script.items.partition_point(|it| it.start() <= offset).checked_sub(1)?;
        (offset <= self.script.items[index].end()).then_some(index)
    }

    /// Answers a question under the limits of one item. One that passes them has no answer.
    fn asking<T: Default>(&self, work: impl FnOnce() -> T) -> T {
        let (limits, monitor) = (self.start.settings.limits, self.deadline.monitor.clone());
        guard::run(limits, monitor, || Ok(work())).unwrap_or_default()
    }
}
