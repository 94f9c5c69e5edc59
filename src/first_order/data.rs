//! The types of plain data: those with no §, no arrow and no variable in them, and with some value.

use std::rc::Rc;

use crate::base::guard;
use crate::calculus::PartialType;
use crate::encode::Inductive;
use crate::program::{Family, Field, Scope};

#[derive(Clone)]
pub struct Data(Rc<Shape>);

struct Shape {
    inductive: Inductive,
    partial: PartialType,
    /// The fields of each. One that is recursive is `None`.
    constructors: Vec<Vec<Option<Data>>>,
}

impl Data {
    pub fn of(ty: &PartialType, scope: &Scope) -> Option<Self> {
        guard::tick();
        let inductive = Inductive::of(ty, scope)?;
        let field = |field| match field {
            Field::Recursive => Some(None),
            Field::Other(ty) => Self::of(&ty, scope).map(Some),
        };
        let fields = |position| inductive.fields(position).into_iter().map(field).collect();
        let constructors = inductive.family.positions().map(fields).collect::<Option<_>>()?;
        let data = Self::new(inductive, constructors);
        data.leaves().next()?;
        Some(data)
    }

    fn new(inductive: Inductive, constructors: Vec<Vec<Option<Self>>>) -> Self {
        Self(Rc::new(Shape { partial: inductive.partial(), inductive, constructors }))
    }

    pub fn boolean() -> Self {
        Self::new(Inductive::open(Family::Bool), vec![vec![], vec![]])
    }

    /// `A ⊗ B ⊗ C` is `A ⊗ (B ⊗ C)`. There is at least one part.
    pub fn tuple(parts: impl DoubleEndedIterator<Item = Self>) -> Self {
        let pair = |second: Self, first: Self| {
            let arguments = vec![first.partial().clone(), second.partial().clone()];
            Self::new(
                Inductive { family: Family::Tuple, arguments },
                vec![vec![Some(first), Some(second)]],
            )
        };
        parts.rev().reduce(pair).expect("a tuple has parts")
    }

    pub fn inductive(&self) -> &Inductive {
        &self.0.inductive
    }

    pub fn family(&self) -> &Family {
        &self.0.inductive.family
    }

    pub fn partial(&self) -> &PartialType {
        &self.0.partial
    }

    pub fn is_boolean(&self) -> bool {
        *self.family() == Family::Bool
    }

    /// The fields of each constructor, with `None` for one that is recursive.
    pub fn constructors(&self) -> &[Vec<Option<Self>>] {
        &self.0.constructors
    }

    /// The type of each field of the constructor at a position.
    pub fn fields(&self, position: usize) -> impl Iterator<Item = Self> {
        self.constructors()[position].iter().map(|it| it.as_ref().unwrap_or(self).clone())
    }

    /// The positions of the constructors that have no recursive field.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.family().positions().filter(|&it| self.constructors()[it].iter().all(Option::is_some))
    }
}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || self.family() == other.family() && self.constructors() == other.constructors()
    }
}
