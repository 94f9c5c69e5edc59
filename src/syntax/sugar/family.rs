//! The types that have constructors: those that are built in, and those that are declared.

use super::unknown;
use crate::base::{Name, guard};
use crate::calculus::{PartialType, TypeKind, TypeVar};
use crate::program::{Alias, Constructor, Field, Scope};

#[derive(Clone, Copy)]
pub enum Family<'a> {
    Bool,
    Numeral,
    Word,
    List,
    Tuple,
    Declared(&'a Alias),
}

/// A family, with a type for each of its parameters.
#[derive(Clone)]
pub struct Inductive<'a> {
    pub family: Family<'a>,
    pub arguments: Vec<PartialType>,
}

impl<'a> Family<'a> {
    pub const BUILT_IN: [Self; 5] =
        [Self::Bool, Self::Numeral, Self::Word, Self::List, Self::Tuple];

    pub(super) fn of(constructor: Name, scope: &'a Scope) -> Option<Self> {
        let has_it =
            |family: &Self| family.open().constructors().iter().any(|it| it.name == constructor);
        scope
            .data_type(constructor)
            .map(Self::Declared)
            .or_else(|| Self::BUILT_IN.into_iter().find(has_it))
    }

    /// The data type of this name, if the names of its constructors still mean them.
    pub fn declared(name: Name, scope: &'a Scope) -> Option<Self> {
        let data = scope.alias(name).filter(|it| !it.constructors.is_empty())?;
        let is_own =
            |it: &Constructor| scope.data_type(it.name).is_some_and(|own| std::ptr::eq(own, data));
        data.constructors.iter().all(is_own).then_some(Self::Declared(data))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "Bool",
            Self::Numeral => "N",
            Self::Word => "W",
            Self::List => "List",
            Self::Tuple => "⊗",
            Self::Declared(data) => data.name.as_str(),
        }
    }

    pub fn is_recursive(self) -> bool {
        match self {
            Self::Bool | Self::Tuple => false,
            Self::Numeral | Self::Word | Self::List => true,
            Self::Declared(data) => data.is_recursive(),
        }
    }

    /// With a `?` for each parameter.
    pub fn open(self) -> Inductive<'a> {
        let parameters = match self {
            Self::Bool | Self::Numeral | Self::Word => 0,
            Self::List => 1,
            Self::Tuple => 2,
            Self::Declared(data) => data.parameters.len(),
        };
        Inductive { family: self, arguments: (0..parameters).map(|_| unknown()).collect() }
    }

    /// N, W or List, as if it had been declared.
    pub fn built_in(self) -> Alias {
        let parameters: Vec<_> =
            self.open().arguments.iter().map(|_| TypeVar::named(Name::new("a"))).collect();
        let data = Inductive {
            family: self,
            arguments: parameters.iter().map(|&it| PartialType::var(it)).collect(),
        };
        let mut constructors = data.constructors();
        // A literal could not be part of a variable's name.
        constructors
            .iter_mut()
            .filter(|it| it.fields.is_empty())
            .for_each(|it| it.name = Name::new("end"));
        Alias { name: Name::new(self.name()), parameters, body: data.partial(), constructors }
    }

    /// Whether its fields hold only data, once its parameters do.
    pub fn is_data(self, scope: &Scope) -> bool {
        fn holds_data(ty: &PartialType, scope: &Scope) -> bool {
            guard::tick();
            let ty = ty.paragraphs().1;
            let is_data = |it: Inductive| {
                it.family.is_data(scope) && it.arguments.iter().all(|it| holds_data(it, scope))
            };
            matches!(ty.kind(), TypeKind::Free(_)) || Inductive::of(ty, scope).is_some_and(is_data)
        }
        let Self::Declared(data) = self else { return true };
        let mut fields = data.constructors.iter().flat_map(|it| &it.fields);
        fields.all(|field| if let Field::Other(ty) = field { holds_data(ty, scope) } else { true })
    }
}

impl<'a> Inductive<'a> {
    /// `ty` has no § in front.
    pub fn of(ty: &PartialType, scope: &'a Scope) -> Option<Self> {
        let (family, arguments) = match (ty.declared(), ty.as_list(), ty.as_tensor()) {
            (Some(name), ..) => {
                let arguments = scope.alias(name)?.arguments(ty)?.into_iter();
                (
                    Family::declared(name, scope)?,
                    arguments.map(|it| it.unwrap_or_else(PartialType::boolean)).collect(),
                )
            }
            (_, Some(element), _) => (Family::List, vec![element.clone()]),
            (.., Some((a, b))) => (Family::Tuple, vec![a.clone(), b.clone()]),
            _ => {
                return Family::BUILT_IN
                    .map(Family::open)
                    .into_iter()
                    .find(|it| it.partial() == *ty);
            }
        };
        Some(Self { family, arguments })
    }

    pub fn partial(&self) -> PartialType {
        let argument = |k: usize| self.arguments[k].clone();
        match self.family {
            Family::Bool => PartialType::boolean(),
            Family::Numeral => PartialType::church(1),
            Family::Word => PartialType::church(2),
            Family::List => PartialType::list(argument(0)),
            Family::Tuple => PartialType::tensor(argument(0), argument(1)),
            Family::Declared(data) => data.apply(&self.arguments),
        }
    }

    /// In the order of the encoding, and named as a pattern spells them.
    pub fn constructors(&self) -> Vec<Constructor> {
        use Field::Recursive;
        let argument = |k: usize| Field::Other(self.arguments[k].clone());
        let built_in = match self.family {
            Family::Bool => vec![("T", vec![]), ("F", vec![])],
            Family::Numeral => vec![("succ", vec![Recursive]), ("0", vec![])],
            Family::Word => {
                vec![("cons0", vec![Recursive]), ("cons1", vec![Recursive]), ("\"\"", vec![])]
            }
            Family::List => vec![("cons", vec![argument(0), Recursive]), ("[]", vec![])],
            Family::Tuple => vec![("(,)", vec![argument(0), argument(1)])],
            Family::Declared(data) => {
                let field = |field: &Field| match field {
                    Recursive => Recursive,
                    Field::Other(ty) => Field::Other(data.substituted(ty, &self.arguments)),
                };
                let applied = |it: &Constructor| Constructor {
                    fields: it.fields.iter().map(field).collect(),
                    ..*it
                };
                return data.constructors.iter().map(applied).collect();
            }
        };
        built_in
            .into_iter()
            .map(|(name, fields)| Constructor { name: Name::new(name), fields })
            .collect()
    }
}
