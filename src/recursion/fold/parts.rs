//! The parts of an argument, and what is known of them on the way to a term.

use std::cell::RefCell;
use std::rc::Rc;

use crate::encode::Inductive;
use crate::program::{Family, Program};

/// The positions of the constructors of N.
pub const SUCC: usize = 0;
pub const ZERO: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub constructor: usize,
    pub field: usize,
}

pub type Path = Vec<Step>;

/// An argument of a recursive type, or a recursive field of a part.
pub struct Part {
    pub data: Inductive,
    /// From the argument that is folded, if it is a part of that one.
    pub path: Option<Path>,
    /// What computes it, which may be [lacking](super::access::lacking).
    pub term: Program,
    pub shape: RefCell<Shape>,
}

#[derive(Clone)]
pub enum Shape {
    /// The constructors that it could have.
    OneOf(Vec<usize>),
    Known(usize, Vec<Value>),
}

/// What a variable stands for.
#[derive(Clone)]
pub enum Value {
    Part(Rc<Part>),
    Term(Program),
}

/// What is known of a test.
pub enum Answer {
    Yes,
    No,
    /// It would be known once this part is tested for this constructor.
    Stuck(Rc<Part>, usize),
    Unknown,
}

impl Part {
    pub fn new(data: Inductive, path: Option<Path>, term: Program) -> Rc<Self> {
        let shape = RefCell::new(Shape::OneOf(data.family.positions().collect()));
        Rc::new(Self { data, path, term, shape })
    }

    pub fn field(&self, step: Step, term: Program) -> Rc<Self> {
        Self::new(self.data.clone(), self.path.as_ref().map(|it| [&it[..], &[step]].concat()), term)
    }

    pub fn known(&self) -> Option<(usize, Vec<Value>)> {
        let Shape::Known(constructor, fields) = self.shape.borrow().clone() else { return None };
        Some((constructor, fields))
    }

    /// Its recursive fields, if its constructor is known.
    pub fn below(&self) -> Vec<Rc<Self>> {
        let fields = self.known().into_iter().flat_map(|it| it.1);
        fields.filter_map(|it| if let Value::Part(part) = it { Some(part) } else { None }).collect()
    }

    /// Whether every constructor in it is known, so that it can be built again.
    pub fn is_whole(&self) -> bool {
        self.known().is_some() && self.below().iter().all(|it| it.is_whole())
    }

    pub fn is(self: &Rc<Self>, constructor: usize) -> Answer {
        match &*self.shape.borrow() {
            Shape::Known(own, _) if *own == constructor => Answer::Yes,
            Shape::OneOf(possible) if possible.contains(&constructor) => {
                Answer::Stuck(self.clone(), constructor)
            }
            _ => Answer::No,
        }
    }

    /// Of a numeral, which is not tested if that takes more than so many tests.
    pub fn is_at_least(self: &Rc<Self>, least: u64, most_tests: u32) -> Answer {
        match self.is(SUCC) {
            _ if least == 0 => Answer::Yes,
            Answer::Yes => self.below()[0].is_at_least(least - 1, most_tests),
            Answer::Stuck(..) if least > most_tests.into() => Answer::Unknown,
            other => other,
        }
    }
}

impl Answer {
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::No, _) | (_, Self::No) => Self::No,
            (Self::Yes, it) | (it, Self::Yes) | (Self::Unknown, it) | (it, _) => it,
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Yes => Self::No,
            Self::No => Self::Yes,
            other => other,
        }
    }
}

/// The constructor and the field by which a chain goes on, if the family has only one that recurs.
pub fn link(family: &Family) -> Option<Step> {
    let steps = |constructor| {
        let fields = family.fields(constructor).into_iter().enumerate().filter(|it| it.1);
        fields.map(move |(field, _)| Step { constructor, field })
    };
    let mut steps = family.positions().flat_map(steps);
    steps.next().filter(|_| steps.next().is_none())
}
