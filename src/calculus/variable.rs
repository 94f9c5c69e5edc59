//! Free variables. A bound one is an index, and its binder keeps the name as a hint.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::base::Name;

/// The identity of every variable that is known by its name alone.
const NAMED: u64 = 0;

static WILDCARD: LazyLock<Name> = LazyLock::new(|| Name::new("?"));

fn fresh_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(NAMED + 1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// The notation that a λ came from, so that it can be shown that way again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sugar {
    None,
    /// `t ⊗ u` is `λk. k t u`.
    Pair,
    /// `let x ⊗ y = u in t` is `u (λx. λy. t)`.
    Split,
    /// `let x = u in t` is `(λx. t) u`.
    Let,
    /// `[t, u]` is `λc. λz. c t (c u z)`. This is the λc,
    List,
    /// and this the λz.
    ListEnd,
}

/// How a binder would like to be printed. It never affects what a term means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hint {
    pub name: Name,
    pub sugar: Sugar,
}

impl From<Name> for Hint {
    fn from(name: Name) -> Self {
        Self { name, sugar: Sugar::None }
    }
}

impl From<&str> for Hint {
    fn from(name: &str) -> Self {
        Name::new(name).into()
    }
}

/// A term variable. Variables sort by age, oldest first.
#[derive(Clone, Copy, Debug)]
pub struct Var {
    id: u64,
    copy: u32,
    hint: Hint,
}

impl PartialEq for Var {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Var {}

impl Ord for Var {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl PartialOrd for Var {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl std::hash::Hash for Var {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl Var {
    /// A variable that differs from every other.
    pub fn fresh(hint: impl Into<Hint>) -> Self {
        Self { id: fresh_id(), copy: 0, hint: hint.into() }
    }

    /// `x` if there is one, and else `x1`, `x2`, …
    pub fn several(name: &str, count: usize) -> Vec<Self> {
        let name = Name::new(name);
        (1..=count).map(|k| Self::fresh(if count == 1 { name } else { name.numbered(k) })).collect()
    }

    /// The variable that this name stands for where nothing binds it.
    pub fn named(name: Name) -> Self {
        Self { id: NAMED, copy: 0, hint: name.into() }
    }

    fn identity(self) -> (u64, u32, Name) {
        (self.id, self.copy, self.hint.name)
    }

    /// The same variable, as having come from this notation.
    pub fn sugared(self, sugar: Sugar) -> Self {
        Self { hint: Hint { sugar, ..self.hint }, ..self }
    }

    /// A variable for the nth further use of this one, which sorts just after it.
    pub fn copy(self, n: usize) -> Self {
        Self { copy: n as u32, ..self }
    }

    pub fn is_named(self) -> bool {
        self.id == NAMED
    }

    pub fn hint(self) -> Hint {
        self.hint
    }

    pub fn name(self) -> Name {
        self.hint.name
    }
}

/// Tells a declared data type from all others. Two may have one name, or one encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataId(Name);

impl DataId {
    /// For a text that starts with the type's name and a space, and that no other type has.
    pub fn new(declaration: &str) -> Self {
        Self(Name::new(declaration))
    }

    pub fn name(self) -> &'static str {
        self.0.as_str().split(' ').next().unwrap_or_default()
    }
}

/// What a ∀ has beside its body. It never affects what a type means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quantifier {
    /// For printing.
    pub name: Name,
    /// The data type whose encoding the ∀ starts.
    pub declared: Option<DataId>,
}

impl From<Name> for Quantifier {
    fn from(name: Name) -> Self {
        Self { name, declared: None }
    }
}

/// A type variable. Variables sort by age, oldest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeVar {
    id: u64,
    hint: Quantifier,
}

impl TypeVar {
    /// A variable that differs from every other.
    pub fn fresh(hint: impl Into<Quantifier>) -> Self {
        Self { id: fresh_id(), hint: hint.into() }
    }

    /// The variable that this name stands for where nothing binds it.
    pub fn named(name: Name) -> Self {
        Self { id: NAMED, hint: name.into() }
    }

    /// The `?` of a [`PartialType`](super::PartialType): some type, which inference is to find.
    pub fn wildcard() -> Self {
        Self::fresh(*WILDCARD)
    }

    pub fn is_wildcard(self) -> bool {
        self.name() == *WILDCARD
    }

    pub fn hint(self) -> Quantifier {
        self.hint
    }

    pub fn name(self) -> Name {
        self.hint.name
    }

    pub fn is_named(self) -> bool {
        self.id == NAMED
    }

    /// Positive, and larger for a variable that was made later.
    pub fn birth(self) -> u64 {
        self.id + 1
    }
}
