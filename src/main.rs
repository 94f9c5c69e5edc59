//! The `dlal` command.

fn main() {}
