//! The arguments of a command, shown faintly until the first is typed.

use rustyline::hint::{Hint, Hinter};

use super::Assistant;
use crate::session::commands;
use crate::syntax::items;

pub struct Arguments(&'static str);

impl Hint for Arguments {
    fn display(&self) -> &str {
        self.0
    }

    /// They are placeholders, which no key should put in the line.
    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Arguments;

    fn hint(&self, line: &str, cursor: usize, _: &rustyline::Context) -> Option<Arguments> {
        // Without colour, a hint could not be told from what was typed.
        let (name, " ") = items::command(line).filter(|_| self.colour && cursor == line.len())?
        else {
            return None;
        };
        commands::find(name).ok().map(|command| Arguments(command.arguments))
    }
}
