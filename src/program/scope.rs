//! What names mean: the definitions and the types in force.

use std::rc::Rc;

use super::aliases::Aliases;
use super::data::{Alias, DataType};
use super::def::Def;
use super::value::Value;
use crate::base::Name;
use crate::base::persistent::{LargeMap, Map, large_map};
use crate::calculus::{DataId, Definition, PartialType, Type};
use crate::expr::{Global, Judgement};
use crate::kernel::Lemma;

/// What an encoding may use whatever has been defined or imported.
pub trait Library {
    /// A definition in a module of the prelude.
    fn definition(&self, module: &str, name: &str) -> Option<Def>;

    /// Names a closed judgement, if it holds.
    fn lemma(&self, name: Name, judgement: &Judgement) -> Option<Lemma>;
}

/// What a name means in a type.
#[derive(Clone)]
pub enum TypeName {
    Alias(Rc<Alias>),
    Data(Rc<DataType>),
}

impl TypeName {
    pub fn alias(&self) -> &Alias {
        match self {
            Self::Alias(alias) => alias,
            Self::Data(data) => &data.alias,
        }
    }
}

#[derive(Clone)]
pub struct Scope {
    definitions: LargeMap<Name, Def>,
    /// Most items leave these as they are, and then share them.
    types: Rc<Types>,
    /// What the prelude has defined, whatever the names have come to mean since.
    standard: Map<Name, Def>,
    /// The names whose definitions have failed, each with its type if that is known.
    failed: Map<Name, Option<PartialType>>,
    /// None for a certificate, and for the prelude itself.
    pub library: Option<Rc<dyn Library>>,
    /// The value that `it` stands for, and its type.
    pub last_value: Option<Rc<(Value, Type)>>,
}

#[derive(Clone)]
struct Types {
    names: LargeMap<Name, TypeName>,
    built_in: [Rc<Alias>; 2],
    /// Each other alias, though it may have lost its name.
    aliases: Aliases,
    /// Each data type and each of its constructors, though they may have lost their names.
    declared: LargeMap<DataId, Rc<DataType>>,
    constructors: LargeMap<(DataId, usize), Def>,
    failed: Map<Name, ()>,
}

/// N and W, and how many constructors each has.
const BUILT_IN: [(&str, u32); 2] = [("N", 1), ("W", 2)];

impl Default for Scope {
    fn default() -> Self {
        let aliases = BUILT_IN.map(|(name, constructors)| {
            let (name, body) = (Name::new(name), PartialType::church(constructors));
            Rc::new(Alias { name, parameters: Vec::new(), body })
        });
        let named = |names: LargeMap<_, _>, it: &Rc<Alias>| {
            names.insert(it.name, TypeName::Alias(it.clone()))
        };
        let types = Rc::new(Types {
            names: aliases.iter().fold(large_map(), named),
            built_in: aliases,
            aliases: Aliases::new(),
            declared: large_map(),
            constructors: large_map(),
            failed: Map::default(),
        });
        let (standard, failed, library, last_value) = Default::default();
        Self { definitions: large_map(), types, standard, failed, library, last_value }
    }
}

impl Scope {
    pub fn def(&self, name: Name) -> Option<&Def> {
        self.definitions.get(&name)
    }

    pub fn global(&self, name: Name) -> Option<&Global> {
        self.def(name).map(Def::global)
    }

    /// In no particular order.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.definitions.keys().copied()
    }

    /// Whether the definition's name still means it.
    pub fn sees(&self, definition: &Definition) -> bool {
        self.global(definition.name()).is_some_and(|global| global.definition() == definition)
    }

    pub fn define(&mut self, def: Def) {
        if let Some((data, position)) = def.as_constructor() {
            Rc::make_mut(&mut self.types).constructors.insert_mut((data.id, position), def.clone());
        }
        self.definitions.insert_mut(def.name(), def);
    }

    pub fn define_standard(&mut self, def: Def) {
        self.standard.insert(def.name(), def.clone());
        self.define(def);
    }

    /// The prelude's definition of a name, if its module has been imported.
    pub fn standard(&self, name: &str) -> Option<&Def> {
        self.standard.get(&Name::new(name))
    }

    /// With the prelude's names alone.
    pub fn only_standard(&self) -> Self {
        let mut scope = Self { definitions: large_map(), ..self.clone() };
        self.standard
            .iter()
            .for_each(|(name, def)| scope.definitions.insert_mut(*name, def.clone()));
        scope
    }

    /// Keeps the name of a definition that failed. Terms get a hole in its place, so none that
    /// uses it becomes a theorem.
    pub fn assume(&mut self, name: Name, ty: Option<PartialType>) {
        self.definitions.remove_mut(&name);
        self.failed.insert(name, ty);
    }

    /// The type that is assumed for a name, if its latest definition failed.
    pub fn assumed(&self, name: Name) -> Option<Option<&PartialType>> {
        self.failed.get(&name).filter(|_| self.def(name).is_none()).map(Option::as_ref)
    }

    /// The data type that has a constructor of this name, and its position there.
    pub fn constructor(&self, name: Name) -> Option<(&Rc<DataType>, usize)> {
        self.def(name)?.as_constructor()
    }

    /// The constructor at a position, though it may have lost its name.
    pub fn constructor_at(&self, data: &DataType, position: usize) -> Option<&Def> {
        self.types.constructors.get(&(data.id, position))
    }

    /// Whether the name of the constructor at a position still means it.
    pub fn sees_constructor(&self, data: &DataType, position: usize) -> bool {
        self.constructor(data.constructors[position].name).is_some_and(|it| it.0.id == data.id)
    }

    pub fn data_type(&self, id: DataId) -> Option<&Rc<DataType>> {
        self.types.declared.get(&id)
    }

    /// Whether the name of a data type still means it.
    pub fn sees_type(&self, data: &DataType) -> bool {
        matches!(self.types.names.get(&data.alias.name), Some(TypeName::Data(it)) if it.id == data.id)
    }

    pub fn is_built_in(alias: Name) -> bool {
        BUILT_IN.iter().any(|&(name, _)| name == alias.as_str())
    }

    /// What a name stands for in a type.
    pub fn alias(&self, name: Name) -> Option<&Alias> {
        self.types.names.get(&name).map(TypeName::alias)
    }

    /// In no particular order.
    pub fn type_names(&self) -> impl Iterator<Item = Name> {
        self.types.names.keys().copied()
    }

    /// Those that `ty` could be an instance of, but for data types: N and W, then the newest first.
    pub fn aliases_like(&self, ty: &PartialType) -> impl Iterator<Item = &Alias> {
        let all = self.types.built_in.iter().chain(self.types.aliases.like(ty)).map(Rc::as_ref);
        all.filter(|&it| self.alias(it.name).is_some_and(|now| std::ptr::eq(now, it)))
    }

    pub fn define_type(&mut self, meaning: TypeName) {
        let (types, name) = (Rc::make_mut(&mut self.types), meaning.alias().name);
        match &meaning {
            TypeName::Alias(alias) => types.aliases.add(alias.clone()),
            TypeName::Data(data) => types.declared.insert_mut(data.id, data.clone()),
        }
        types.failed.remove(&name);
        types.names.insert_mut(name, meaning);
    }

    /// Keeps the name of a type that failed. Nothing can stand in for that.
    pub fn assume_type(&mut self, name: Name) {
        Rc::make_mut(&mut self.types).failed.insert(name, ());
    }

    /// Leaves each name that has failed with no meaning at all.
    pub fn drop_assumptions(&mut self) {
        self.failed.clear();
        let types = Rc::make_mut(&mut self.types);
        for (name, ()) in std::mem::take(&mut types.failed) {
            types.names.remove_mut(&name);
        }
    }

    pub fn is_failed_type(&self, name: Name) -> bool {
        self.types.failed.contains_key(&name)
    }
}
