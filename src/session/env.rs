//! The persistent environment.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::base::persistent::{Map, Stack};
use crate::base::{Name, Source, Span};
use crate::foreign::Program;
use crate::program::{Def, Scope, TypeName};
use crate::syntax::parser::{Declared, Kind};

#[derive(Clone, Default)]
pub struct Env {
    pub scope: Scope,
    /// Every definition that was made, the shadowed ones too. Newest first.
    log: Stack<Rc<Entry>>,
    pub imported: Map<Import, ()>,
    /// The names whose latest definitions have failed, in a file that is checked to its end.
    pub failures: Map<Key, Rc<Failure>>,
    /// The version of each file that was last read into it.
    pub sources: Map<PathBuf, Rc<Source>>,
    /// The machine that was loaded last, which knows how its words are written.
    pub machine: Option<Rc<Program>>,
}

/// Terms and types have separate names.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    Term(Name),
    Type(Name),
}

/// Where something is defined.
#[derive(Clone, PartialEq, Eq)]
pub struct Origin {
    pub home: Home,
    pub item: Span,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Home {
    Module(Name),
    File(Rc<Path>),
    /// The text of a formula or a machine.
    Compiled,
    Prompt,
}

pub struct Failure {
    pub origin: Origin,
    pub doc: String,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Import {
    Module(Name),
    File(PathBuf),
}

#[derive(Clone)]
pub struct Entry {
    pub meaning: Meaning,
    /// The items that make it again. A constructor has none of its own.
    pub text: String,
    /// Whether it is the first that its item makes. A data type and a `fun` may make several.
    pub is_first: bool,
    pub doc: String,
    pub origin: Origin,
}

#[derive(Clone)]
pub enum Meaning {
    Term(Def),
    Type(TypeName),
}

impl Key {
    pub fn of(declared: Declared) -> Self {
        if declared.kind == Kind::Type {
            Self::Type(declared.name)
        } else {
            Self::Term(declared.name)
        }
    }

    pub fn name(self) -> Name {
        let (Self::Term(name) | Self::Type(name)) = self;
        name
    }

    pub fn renamed(self, name: Name) -> Self {
        match self {
            Self::Term(_) => Self::Term(name),
            Self::Type(_) => Self::Type(name),
        }
    }
}

impl Entry {
    pub fn name(&self) -> Name {
        match &self.meaning {
            Meaning::Term(def) => def.name(),
            Meaning::Type(it) => it.alias().name,
        }
    }

    pub fn is_constructor(&self) -> bool {
        matches!(&self.meaning, Meaning::Term(def) if def.as_constructor().is_some())
    }

    /// The prelude module that it is from.
    pub fn module(&self) -> Option<Name> {
        if let Home::Module(name) = self.origin.home { Some(name) } else { None }
    }

    pub fn key(&self) -> Key {
        match self.meaning {
            Meaning::Term(_) => Key::Term(self.name()),
            Meaning::Type(_) => Key::Type(self.name()),
        }
    }
}

impl Env {
    pub fn add(&mut self, entry: Rc<Entry>) {
        match &entry.meaning {
            Meaning::Term(def) if entry.module().is_some() => {
                self.scope.define_standard(def.clone())
            }
            Meaning::Term(def) => self.scope.define(def.clone()),
            Meaning::Type(it) => self.scope.define_type(it.clone()),
        }
        if !self.failures.is_empty() {
            self.failures.remove(&entry.key());
        }
        self.log.push_front_mut(entry);
    }

    /// Adds the entries of `other`, but for those of the modules that are imported here already.
    pub fn merge(&mut self, other: &Env) {
        for entry in other.log() {
            if entry.module().is_none_or(|name| !self.imported.contains_key(&Import::Module(name)))
            {
                self.add(entry.clone());
            }
        }
        self.imported.extend(other.imported.clone());
        self.machine = other.machine.clone().or(self.machine.take());
    }

    /// Oldest first.
    pub fn log(&self) -> Vec<&Rc<Entry>> {
        let mut log: Vec<_> = self.log.iter().collect();
        log.reverse();
        log
    }

    /// The entries that are not shadowed, even by a failure. Oldest first.
    pub fn visible(&self) -> Vec<&Rc<Entry>> {
        let mut seen: rustc_hash::FxHashSet<_> = self.failures.keys().copied().collect();
        let mut visible: Vec<_> =
            self.log.iter().filter(|entry| seen.insert(entry.key())).collect();
        visible.reverse();
        visible
    }

    /// Newest first.
    pub fn newest(&self) -> impl Iterator<Item = &Rc<Entry>> {
        self.log.iter()
    }

    pub fn len(&self) -> usize {
        self.log.len()
    }

    /// Whether the two have had the same definitions.
    pub fn is(&self, other: &Env) -> bool {
        let newest = |env: &Env| env.newest().next().map(Rc::as_ptr);
        self.len() == other.len() && newest(self) == newest(other)
    }
}
