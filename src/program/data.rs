//! Aliases, declared data types, and the types that have constructors.

use std::rc::Rc;

use crate::base::Name;
use crate::calculus::{DataId, PartialType, TypeKind, TypeVar};

/// `type Name α β = A`
#[derive(Clone, Debug)]
pub struct Alias {
    pub name: Name,
    pub parameters: Vec<TypeVar>,
    pub body: PartialType,
}

/// `type Name α β = C A B | …`
pub struct Declaration {
    pub name: Name,
    pub parameters: Vec<TypeVar>,
    pub constructors: Vec<Constructor>,
}

/// A declaration that has been given its encoding.
#[derive(Debug)]
pub struct DataType {
    pub id: DataId,
    /// What its name stands for in a type.
    pub alias: Alias,
    pub constructors: Vec<Constructor>,
    pub is_recursive: bool,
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

/// A type that has constructors, whatever its parameters are.
#[derive(Clone, Debug)]
pub enum Family {
    Bool,
    Numeral,
    Word,
    List,
    Tuple,
    Declared(Rc<DataType>),
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Declared(own), Self::Declared(other)) => own.id == other.id,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Family {
    pub const BUILT_IN: [Self; 5] =
        [Self::Bool, Self::Numeral, Self::Word, Self::List, Self::Tuple];

    /// The built-in family that has a constructor of this name, and its position there.
    pub fn of_built_in(constructor: &str) -> Option<(Self, usize)> {
        let spelling = if constructor == "nil" { "[]" } else { constructor };
        Self::BUILT_IN.into_iter().find_map(|it| Some((it.clone(), it.position_of(spelling)?)))
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Bool => "Bool",
            Self::Numeral => "N",
            Self::Word => "W",
            Self::List => "List",
            Self::Tuple => "⊗",
            Self::Declared(data) => data.alias.name.as_str(),
        }
    }

    pub fn is_recursive(&self) -> bool {
        match self {
            Self::Bool | Self::Tuple => false,
            Self::Numeral | Self::Word | Self::List => true,
            Self::Declared(data) => data.is_recursive,
        }
    }

    /// Each constructor of a built-in family, and whether each of its fields is recursive.
    fn built_in(&self) -> &'static [(&'static str, &'static [bool])] {
        match self {
            Self::Bool => &[("T", &[]), ("F", &[])],
            Self::Numeral => &[("succ", &[true]), ("0", &[])],
            Self::Word => &[("cons0", &[true]), ("cons1", &[true]), ("\"\"", &[])],
            Self::List => &[("cons", &[false, true]), ("[]", &[])],
            Self::Tuple => &[("(,)", &[false, false])],
            Self::Declared(_) => &[],
        }
    }

    /// The positions of its constructors.
    pub fn positions(&self) -> std::ops::Range<usize> {
        match self {
            Self::Declared(data) => 0..data.constructors.len(),
            _ => 0..self.built_in().len(),
        }
    }

    /// As a pattern spells it.
    pub fn constructor(&self, position: usize) -> &'static str {
        match self {
            Self::Declared(data) => data.constructors[position].name.as_str(),
            _ => self.built_in()[position].0,
        }
    }

    pub fn position_of(&self, constructor: &str) -> Option<usize> {
        self.positions().find(|&it| self.constructor(it) == constructor)
    }

    /// For each field of a constructor, whether it is recursive.
    pub fn fields(&self, position: usize) -> Vec<bool> {
        match self {
            Self::Declared(data) => data.constructors[position]
                .fields
                .iter()
                .map(|it| *it == Field::Recursive)
                .collect(),
            _ => self.built_in()[position].1.to_vec(),
        }
    }
}

impl Alias {
    /// With the variables of a type as its parameters.
    pub fn of_scheme(name: Name, body: PartialType) -> Self {
        Self { name, parameters: body.free_variables(), body }
    }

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
