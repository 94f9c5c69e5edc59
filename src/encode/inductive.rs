//! The types of data, and the types of their fields.

use crate::base::{Name, guard};
use crate::calculus::{PartialType, TypeKind, TypeVar};
use crate::program::{Constructor, Family, Field, Scope};

/// A family, with a type for each of its parameters.
#[derive(Clone)]
pub struct Inductive {
    pub family: Family,
    pub arguments: Vec<PartialType>,
}

impl Inductive {
    /// With a `?` for each parameter.
    pub fn open(family: Family) -> Self {
        let parameters = match &family {
            Family::Bool | Family::Numeral | Family::Word => 0,
            Family::List => 1,
            Family::Tuple => 2,
            Family::Declared(data) => data.alias.parameters.len(),
        };
        Self { family, arguments: (0..parameters).map(|_| PartialType::unknown()).collect() }
    }

    /// With a type variable for each parameter: `a`, `a1` and so on.
    pub fn general(family: Family) -> Self {
        let (Self { family, arguments }, a) = (Self::open(family), Name::new("a"));
        let variable = |k| PartialType::var(TypeVar::named(if k == 0 { a } else { a.numbered(k) }));
        Self { family, arguments: (0..arguments.len()).map(variable).collect() }
    }

    /// `ty` has no § in front.
    pub fn of(ty: &PartialType, scope: &Scope) -> Option<Self> {
        let (family, arguments) = match (ty.declared(), ty.as_list(), ty.as_tensor()) {
            (Some(id), ..) => {
                let data = scope.data_type(id)?;
                let arguments = data.alias.arguments(ty)?.into_iter();
                let arguments = arguments.map(|it| it.unwrap_or_else(PartialType::boolean));
                (Family::Declared(data.clone()), arguments.collect())
            }
            (_, Some(element), _) => (Family::List, vec![element.clone()]),
            (.., Some((a, b))) => (Family::Tuple, vec![a.clone(), b.clone()]),
            _ => {
                return Family::BUILT_IN.into_iter().map(Self::open).find(|it| it.partial() == *ty);
            }
        };
        Some(Self { family, arguments })
    }

    pub fn partial(&self) -> PartialType {
        let argument = |k: usize| self.arguments[k].clone();
        match &self.family {
            Family::Bool => PartialType::boolean(),
            Family::Numeral => PartialType::church(1),
            Family::Word => PartialType::church(2),
            Family::List => PartialType::list(argument(0)),
            Family::Tuple => PartialType::tensor(argument(0), argument(1)),
            Family::Declared(data) => data.alias.apply(&self.arguments),
        }
    }

    /// Of the constructor at a position.
    pub fn fields(&self, position: usize) -> Vec<Field> {
        let Family::Declared(data) = &self.family else {
            let field = |(k, is_recursive): (usize, bool)| match is_recursive {
                true => Field::Recursive,
                false => Field::Other(self.arguments[k].clone()),
            };
            return self.family.fields(position).into_iter().enumerate().map(field).collect();
        };
        let field = |field: &Field| match field {
            Field::Recursive => Field::Recursive,
            Field::Other(ty) => Field::Other(data.alias.substituted(ty, &self.arguments)),
        };
        data.constructors[position].fields.iter().map(field).collect()
    }

    /// Each with a name that can be part of a variable's.
    pub(super) fn constructors(&self) -> Vec<Constructor> {
        let constructor = |position| {
            let name = self.family.constructor(position);
            let name = if name.starts_with(char::is_alphabetic) { name } else { "end" };
            Constructor { name: Name::new(name), fields: self.fields(position) }
        };
        self.family.positions().map(constructor).collect()
    }

    /// A type as part of a name: `list_nat`.
    pub fn label(ty: &PartialType, scope: &Scope) -> String {
        let Some(Self { family, arguments }) = Self::of(ty.paragraphs().1, scope) else {
            return "any".to_owned();
        };
        let own = match family {
            Family::Numeral => Some("nat".to_owned()),
            Family::Word => Some("word".to_owned()),
            Family::Tuple => None,
            _ => Some(family.name().to_lowercase()),
        };
        let parts = own.into_iter().chain(arguments.iter().map(|it| Self::label(it, scope)));
        parts.collect::<Vec<_>>().join("_")
    }
}

/// Whether a program here could rebuild the values of a family, once it can those of its
/// parameters: it can name each constructor, and no field holds a function.
pub fn is_data(family: &Family, scope: &Scope) -> bool {
    fn holds_data(ty: &PartialType, scope: &Scope) -> bool {
        guard::tick();
        let ty = ty.paragraphs().1;
        let is_whole = |it: Inductive| {
            is_data(&it.family, scope) && it.arguments.iter().all(|it| holds_data(it, scope))
        };
        matches!(ty.kind(), TypeKind::Free(_)) || Inductive::of(ty, scope).is_some_and(is_whole)
    }
    let Family::Declared(data) = family else { return true };
    let mut fields = data.constructors.iter().flat_map(|it| &it.fields);
    family.positions().all(|it| scope.sees_constructor(data, it))
        && fields
            .all(|field| if let Field::Other(ty) = field { holds_data(ty, scope) } else { true })
}
