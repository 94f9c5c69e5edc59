//! Tests from outside: through the library's interface, and through the real binary.

mod certificates;
mod command_line;
mod common;
mod compilers;
mod manual;
mod prelude;
mod replies;
mod terminal;
