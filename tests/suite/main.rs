//! Tests from outside: through the library's interface, and through the real binary.

mod certificates;
mod coercions;
mod command_line;
mod common;
mod compilers;
mod complete;
mod files;
mod folder;
mod gate;
mod habits;
mod interruption;
mod keeping;
mod language;
mod limits;
mod machines;
mod manual;
mod meaning;
mod pictures;
mod prelude;
mod recording;
mod released;
mod replies;
mod teaching;
mod terminal;
mod waiting;
