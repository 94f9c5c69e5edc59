//! Tests from outside: through the library's interface, and through the real binary.

mod command_line;
mod common;
mod compilers;
mod files;
mod folder;
mod prelude;
mod recording;
mod terminal;
