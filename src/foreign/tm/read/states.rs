//! The states of a machine, found by their names.

use rustc_hash::FxHashMap;

use crate::base::name::nearest;
use crate::base::{Diagnostic, Span};
use crate::foreign::text::quoted;
use crate::foreign::tm::rules::{Kind, State};

/// The states of a format that knows them by name.
#[derive(Default)]
pub struct States {
    pub all: Vec<State>,
    pub places: FxHashMap<String, usize>,
}

impl States {
    /// The place of a state, which is existential if it is new.
    pub fn declare(&mut self, name: &str) -> usize {
        *self.places.entry(name.into()).or_insert_with(|| {
            self.all.push(State { name: name.into(), kind: Kind::Existential });
            self.all.len() - 1
        })
    }

    pub fn find(&self, name: &str, span: Span) -> Result<usize, Diagnostic> {
        self.places.get(name).copied().ok_or_else(|| {
            let error = Diagnostic::syntax(no_state(name)).label(span, "named here");
            error.suggest(nearest_state(name, &self.all))
        })
    }
}

/// The place of the state that an option names.
pub fn chosen(name: &str, states: &[State]) -> Result<usize, Diagnostic> {
    let place = states.iter().position(|state| state.name == name);
    place.ok_or_else(|| Diagnostic::usage(no_state(name)).suggest(nearest_state(name, states)))
}

fn no_state(name: &str) -> String {
    format!("the machine has no state {}", quoted(name))
}

fn nearest_state<'a>(name: &str, states: &'a [State]) -> Option<&'a str> {
    nearest(name, states.iter().map(|state| state.name.as_str()))
}
