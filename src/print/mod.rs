//! Programs, values, terms, types and sequents as text that parses back to the same thing.

mod binders;
mod program;
pub mod sequent;
mod term;
pub mod text;
mod types;
mod value;

use rustc_hash::{FxHashMap, FxHashSet};

pub use program::can_be_written;
pub use term::Look;
pub use value::Lists;

pub use text::{Style, Text};

use crate::base::Name;
use crate::calculus::{Arrow, Constant, Definition, Term, Type, TypeVar, Var};
use crate::kernel::{Assumption, Context};
use crate::program::Scope;

/// Types in messages are cut at this many characters.
pub const MOST_OF_A_TYPE: usize = 240;

/// A term that a message quotes is cut at this many characters.
pub const MOST_QUOTED: usize = 28;

/// A piece of the source, on one line and between backticks.
pub fn quoted(source: &str) -> String {
    format!("`{}`", on_one_line(source, MOST_QUOTED))
}

/// The words of `source` with one space between them, cut at `most` characters.
pub fn on_one_line(source: &str, most: usize) -> Text {
    let words: Vec<_> = source.split_whitespace().take(most).collect();
    Text::from(words.join(" ")).clipped(most)
}

/// A vector, as `(1, 2, 1)`.
pub fn tuple(entries: &[u128]) -> Text {
    Text::from("(") + Text::join(entries.iter().map(|it| it.to_string().into()), ", ") + ")"
}

/// `Γ; Δ`, from the declarations of each.
pub fn zones(gamma: Vec<Text>, delta: Vec<Text>) -> Text {
    let separator = if delta.is_empty() { ";" } else { "; " };
    Text::styled(Style::Code, Text::join(gamma, ", ") + separator + Text::join(delta, ", "))
}

/// Prints the parts of one reply. A free variable has one name in all of them, and no two
/// variables have the same.
#[derive(Clone)]
pub struct Printer<'a> {
    scope: &'a Scope,
    variables: Naming<Var>,
    type_variables: Naming<TypeVar>,
    /// Names for definitions that take the place of the scope's, and that no variable may have.
    lemmas: Option<&'a LemmaNames>,
}

/// A different name for each lemma of a certificate.
#[derive(Default)]
pub struct LemmaNames(Naming<Definition>);

impl LemmaNames {
    /// Gives the definition a name that is not `reserved`, if it has none yet.
    pub fn add(&mut self, definition: &Definition, reserved: impl Fn(Name) -> bool) {
        self.0.name(definition.clone(), definition.name(), reserved);
    }

    pub fn of(&self, definition: &Definition) -> Name {
        self.0.names.get(definition).copied().unwrap_or(definition.name())
    }
}

#[derive(Clone)]
struct Naming<V> {
    names: FxHashMap<V, Name>,
    taken: FxHashSet<Name>,
    /// The last number tried for each wish, so that a thousand copies of x cost no search.
    numbers: FxHashMap<Name, usize>,
}

impl<V> Default for Naming<V> {
    fn default() -> Self {
        Self { names: Default::default(), taken: Default::default(), numbers: Default::default() }
    }
}

impl<V: Eq + std::hash::Hash> Naming<V> {
    fn name(&mut self, who: V, wish: Name, reserved: impl Fn(Name) -> bool) -> Name {
        if let Some(&name) = self.names.get(&who) {
            return name;
        }
        let mut name = wish;
        while self.taken.contains(&name) || reserved(name) {
            let number = self.numbers.entry(wish).or_default();
            *number += 1;
            name = wish.numbered(*number);
        }
        self.assign(who, name);
        name
    }

    fn assign(&mut self, who: V, name: Name) {
        self.taken.insert(name);
        self.names.insert(who, name);
    }
}

impl<'a> Printer<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let (variables, type_variables) = Default::default();
        Self { scope, variables, type_variables, lemmas: None }
    }

    pub fn with_lemmas(self, lemmas: &'a LemmaNames) -> Self {
        Self { lemmas: Some(lemmas), ..self }
    }

    fn is_lemma(&self, name: Name) -> bool {
        self.lemmas.is_some_and(|lemmas| lemmas.0.taken.contains(&name))
    }

    pub fn variable(&mut self, x: Var) -> Name {
        let lemmas = self.lemmas;
        let is_lemma = |name| lemmas.is_some_and(|lemmas| lemmas.0.taken.contains(&name));
        self.variables.name(x, x.name(), is_lemma)
    }

    /// Names x by the first of `wishes` that no lemma and none of `others` has.
    pub fn rename(&mut self, x: Var, wishes: impl Iterator<Item = Name>, others: &FxHashSet<Name>) {
        let mut free = wishes.filter(|&name| !others.contains(&name) && !self.is_lemma(name));
        if let Some(name) = free.next() {
            self.variables.names.insert(x, name);
        }
    }

    pub fn type_variable(&mut self, alpha: TypeVar) -> Name {
        if alpha.is_wildcard() {
            return alpha.name();
        }
        let scope = self.scope;
        self.type_variables.name(alpha, alpha.name(), |name| scope.alias(name).is_some())
    }

    /// Names the free variables of a type before any others can take their names.
    pub fn reserve(&mut self, ty: &Type) {
        for alpha in ty.free_variables() {
            self.type_variable(alpha);
        }
    }

    /// The name by which a definition can be called, if it still has one.
    fn definition(&self, definition: &Definition) -> Option<Name> {
        match self.lemmas {
            Some(lemmas) => lemmas.0.names.get(definition).copied(),
            None => Some(definition.name())
                .filter(|name| self.scope.sees(definition) && !self.variables.taken.contains(name)),
        }
    }

    /// The constant that a second lemma is shown as, if it has no name of its own.
    fn original<'d>(&self, definition: &'d Definition) -> Option<&'d Constant> {
        match definition.original()? {
            _ if self.definition(definition).is_some() => None,
            Constant::Def(original) if self.definition(original).is_none() => None,
            original => Some(original),
        }
    }

    /// With its sugar and without its marks.
    pub fn term(&mut self, t: &Term) -> Text {
        self.term_as(t, Look::SUGARED)
    }

    pub fn ty(&mut self, ty: &Type) -> Text {
        self.partial(&ty.partial())
    }

    /// `x : A`
    pub fn declaration(&mut self, x: Var, ty: &Type) -> Text {
        (Text::from(self.variable(x)) + " : " + self.ty(ty)).grouped(2)
    }

    /// `Γ; Δ`
    pub fn context(&mut self, context: &Context) -> Text {
        let (mut gamma, mut delta) = (Vec::new(), Vec::new());
        for (x, Assumption { zone, ty }) in context.iter() {
            if *zone == Arrow::Bang { &mut gamma } else { &mut delta }
                .push(self.declaration(x, ty));
        }
        zones(gamma, delta)
    }
}
