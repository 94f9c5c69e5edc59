//! What names mean: the definitions and the type aliases in force.

use std::rc::Rc;

use super::Expr;
use crate::base::Name;
use crate::base::chain::drop_link;
use crate::base::persistent::{Map, Seq};
use crate::calculus::{Definition, Pattern, TypeVar};
use crate::kernel::Lemma;

/// A defined name.
#[derive(Clone, Debug)]
pub struct Global(Rc<Meaning>);

#[derive(Debug)]
struct Meaning {
    definition: Definition,
    lemma: Option<Lemma>,
    unfolding: Option<Expr>,
}

impl Global {
    /// `unfolding` is the body of a definition with no signature, for inference to fall back on.
    pub fn typed(lemma: Lemma, unfolding: Option<Expr>) -> Self {
        let definition = lemma.definition().clone();
        Self(Rc::new(Meaning { definition, lemma: Some(lemma), unfolding }))
    }

    pub fn untyped(definition: Definition) -> Self {
        Self(Rc::new(Meaning { definition, lemma: None, unfolding: None }))
    }

    pub fn definition(&self) -> &Definition {
        &self.0.definition
    }

    pub fn lemma(&self) -> Option<&Lemma> {
        self.0.lemma.as_ref()
    }

    pub fn unfolding(&self) -> Option<&Expr> {
        self.0.unfolding.as_ref()
    }
}

impl Drop for Meaning {
    fn drop(&mut self) {
        drop_link(self.unfolding.take());
    }
}

/// `type Name α β = A`
#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Name,
    pub parameters: Vec<TypeVar>,
    pub body: Pattern,
}

impl Alias {
    pub fn apply(&self, arguments: &[Pattern]) -> Pattern {
        let pairs = self.parameters.iter().zip(arguments);
        pairs.fold(self.body.clone(), |body, (&alpha, argument)| body.substitute(alpha, argument))
    }
}

#[derive(Clone)]
pub struct Scope {
    globals: Map<Name, Global>,
    /// In the order in which the printer tries them: N and W, then the newest first.
    aliases: Seq<Rc<Alias>>,
}

/// N and W, and how many constructors each has.
const BUILT_IN: [(&str, u32); 2] = [("N", 1), ("W", 2)];

impl Default for Scope {
    fn default() -> Self {
        let aliases = BUILT_IN.map(|(name, constructors)| {
            let (name, body) = (Name::new(name), Pattern::church(constructors));
            Rc::new(Alias { name, parameters: Vec::new(), body })
        });
        Self { globals: Map::new(), aliases: aliases.into_iter().collect() }
    }
}

impl Scope {
    pub fn is_built_in(alias: Name) -> bool {
        BUILT_IN.iter().any(|&(name, _)| name == alias.as_str())
    }

    pub fn global(&self, name: Name) -> Option<&Global> {
        self.globals.get(&name)
    }

    /// In no particular order.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.globals.keys().copied()
    }

    /// Whether the definition's name still means it.
    pub fn sees(&self, definition: &Definition) -> bool {
        self.global(definition.name()).is_some_and(|global| global.definition() == definition)
    }

    pub fn define(&mut self, global: Global) {
        self.globals.insert(global.definition().name(), global);
    }

    pub fn alias(&self, name: Name) -> Option<&Alias> {
        self.aliases().find(|alias| alias.name == name)
    }

    pub fn aliases(&self) -> impl Iterator<Item = &Alias> {
        self.aliases.iter().map(Rc::as_ref)
    }

    pub fn define_alias(&mut self, alias: Rc<Alias>) {
        if let Some(old) = self.aliases.iter().position(|old| old.name == alias.name) {
            self.aliases.remove(old);
        }
        self.aliases.insert(BUILT_IN.len(), alias);
    }
}
