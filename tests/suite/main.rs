//! Tests from outside: through the library's interface, and through the real binary.

mod command_line;
mod common;
mod compilers;
mod prelude;
mod terminal;
