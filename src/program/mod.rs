//! What the tree means: programs, in which every name is looked up and nothing is encoded yet.

mod aliases;
mod construction;
mod copy;
mod data;
pub mod decision;
mod def;
mod function;
#[cfg(test)]
pub mod interpreter;
mod pattern;
mod read;
mod scope;
mod tree;
mod value;

pub use construction::{Claims, Construction};
pub use data::{Alias, Constructor, DataType, Declaration, Family, Field};
pub use def::Def;
pub use function::{Fun, Function};
pub use pattern::{Pattern, PatternKind, Piece, Spelling};
pub use read::{Defined, Item, Mention, Reader};
pub use scope::{Library, Scope, TypeName};
pub use tree::{Branch, Kind, Match, Place, Program};
pub use value::Value;
