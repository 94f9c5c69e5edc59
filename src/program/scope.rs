//! What names mean: the definitions and the type aliases in force.

use std::rc::Rc;

use crate::base::Name;
use crate::base::persistent::{LargeMap, Map, Seq, large_map};
use crate::calculus::{Definition, PartialType, Term, Type, TypeKind, TypeVar};
use crate::expr::Global;

/// `type Name α β = A`, or a data type with A for its encoding.
#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Name,
    pub parameters: Vec<TypeVar>,
    pub body: PartialType,
    /// None for a plain alias.
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Name,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Field {
    /// The data type itself, at its own parameters.
    Recursive,
    Other(PartialType),
}

impl Alias {
    /// What each parameter stands for, if `ty` is an instance. One that the body lacks is `None`.
    pub fn arguments(&self, ty: &PartialType) -> Option<Vec<Option<PartialType>>> {
        let mut arguments = vec![None; self.parameters.len()];
        matches(&self.body, ty, &self.parameters, &mut arguments).then_some(arguments)
    }

    pub fn apply(&self, arguments: &[PartialType]) -> PartialType {
        self.substituted(&self.body, arguments)
    }

    /// A part of the body, with these types for the parameters.
    pub fn substituted(&self, part: &PartialType, arguments: &[PartialType]) -> PartialType {
        let pairs = self.parameters.iter().zip(arguments);
        pairs.fold(part.clone(), |part, (&alpha, argument)| part.substitute(alpha, argument))
    }
}

fn matches(
    body: &PartialType,
    ty: &PartialType,
    parameters: &[TypeVar],
    found: &mut [Option<PartialType>],
) -> bool {
    match (body.kind(), ty.kind()) {
        _ if body.youngest() == 0 => body.size() == ty.size() && body == ty,
        (TypeKind::Free(alpha), _) => parameters
            .iter()
            .position(|it| it == alpha)
            .is_some_and(|k| ty.loose() == 0 && found[k].get_or_insert_with(|| ty.clone()) == ty),
        (TypeKind::Para(n, a), _) => {
            ty.unpara(*n).is_some_and(|b| matches(a, &b, parameters, found))
        }
        (TypeKind::Arrow(k, a, b), TypeKind::Arrow(l, c, d)) => {
            k == l && matches(a, c, parameters, found) && matches(b, d, parameters, found)
        }
        (TypeKind::SomePara(a), TypeKind::SomePara(b))
        | (TypeKind::Forall(_, a), TypeKind::Forall(_, b)) => matches(a, b, parameters, found),
        _ => false,
    }
}

#[derive(Clone)]
pub struct Scope {
    globals: LargeMap<Name, Global>,
    /// In the order in which the printer tries them: N and W, then the newest first.
    aliases: Seq<Rc<Alias>>,
    /// The data type of each name that is a constructor.
    data_types: Map<Name, Rc<Alias>>,
    /// What the prelude has defined, whatever the names have come to mean since.
    standard: Map<Name, Global>,
    /// The names whose definitions have failed, each with its type if that is known.
    failed: Map<Name, Option<PartialType>>,
    failed_types: Map<Name, ()>,
    /// The value that `it` stands for, and its type.
    pub last_value: Option<(Term, Type)>,
}

/// N and W, and how many constructors each has.
const BUILT_IN: [(&str, u32); 2] = [("N", 1), ("W", 2)];

impl Default for Scope {
    fn default() -> Self {
        let aliases = BUILT_IN.map(|(name, constructors)| {
            let (name, body) = (Name::new(name), PartialType::church(constructors));
            Rc::new(Alias { name, parameters: Vec::new(), body, constructors: Vec::new() })
        });
        let (data_types, standard, failed, failed_types, last_value) = Default::default();
        let aliases = aliases.into_iter().collect();
        Self {
            globals: large_map(),
            aliases,
            data_types,
            standard,
            failed,
            failed_types,
            last_value,
        }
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
        self.globals.insert_mut(global.definition().name(), global);
    }

    /// Keeps the name of a definition that failed. Terms get a hole in its place, so none that
    /// uses it becomes a theorem.
    pub fn assume(&mut self, name: Name, ty: Option<PartialType>) {
        self.globals.remove_mut(&name);
        self.failed.insert(name, ty);
    }

    /// The type that is assumed for a name, if its latest definition failed.
    pub fn assumed(&self, name: Name) -> Option<Option<&PartialType>> {
        self.failed.get(&name).filter(|_| self.global(name).is_none()).map(Option::as_ref)
    }

    /// Keeps the name of a type that failed. Nothing can stand in for that.
    pub fn assume_type(&mut self, name: Name) {
        self.failed_types.insert(name, ());
    }

    pub fn is_failed_type(&self, name: Name) -> bool {
        self.failed_types.contains_key(&name)
    }

    pub fn define_standard(&mut self, global: Global) {
        self.standard.insert(global.definition().name(), global.clone());
        self.define(global);
    }

    /// The prelude's definition of a name, if its module has been imported.
    pub fn standard(&self, name: &str) -> Option<&Global> {
        self.standard.get(&Name::new(name))
    }

    /// The data type that has this constructor.
    pub fn data_type(&self, constructor: Name) -> Option<&Alias> {
        self.global(constructor).filter(|global| global.is_constructor())?;
        self.data_types.get(&constructor).map(Rc::as_ref)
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
        self.failed_types.remove(&alias.name);
        self.data_types.extend(alias.constructors.iter().map(|it| (it.name, alias.clone())));
        self.aliases.insert(BUILT_IN.len(), alias);
    }
}
