//! The parts of an argument, and what is known of them on the way to a term.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::guard;
use crate::calculus::{Constant, Var};
use crate::encode::Inductive;
use crate::program::{Family, Kind, Program, Scope};
use crate::syntax::Operator;

/// A test is looked into no deeper, or a long one would take quadratic time.
const MOST_CONNECTIVES: u32 = 16;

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
    fn is_at_least(self: &Rc<Self>, least: u64, most_tests: u32) -> Answer {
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

    fn not(self) -> Self {
        match self {
            Self::Yes => Self::No,
            Self::No => Self::Yes,
            other => other,
        }
    }
}

/// What the variables of the body stand for.
#[derive(Clone)]
pub struct Knowledge<'a> {
    pub scope: &'a Scope,
    pub look_ahead: u32,
    pub values: FxHashMap<Var, Value>,
    /// The arguments that are parts, the folded one first.
    pub roots: Vec<Rc<Part>>,
}

impl Knowledge<'_> {
    /// The part that a term is sure to be: by a variable, as `n - 1`, or built again as `x :: r`.
    pub fn part(&self, t: &Program) -> Option<Rc<Part>> {
        guard::tick();
        self.roots.first()?;
        let below = |t, times| (0..times).try_fold(self.part(t)?, |part, _| part.below().pop());
        match (t.bare().kind(), self.standard(t)) {
            (Kind::Var(x), _) => match self.values.get(x)? {
                Value::Part(part) => Some(part.clone()),
                Value::Term(_) => None,
            },
            (Kind::Infix(Operator::Minus, _, [n, k]), _) => below(n, numeral(k)?),
            (_, Some(("pred" | "tail" | "tail_list", arguments)))
                if let [whole] = arguments[..] =>
            {
                below(whole, 1)
            }
            _ => {
                let built = self.constructed(t)?;
                self.built_among(&built, &self.roots)
            }
        }
    }

    fn built_among(&self, built: &Construction, parts: &[Rc<Part>]) -> Option<Rc<Part>> {
        parts.iter().find_map(|part| match self.builds(built, part) {
            true => Some(part.clone()),
            false => self.built_among(built, &part.below()),
        })
    }

    fn builds(&self, (family, constructor, fields): &Construction, part: &Part) -> bool {
        let is_field = |(t, value): (&Program, &Value)| match (value, self.constructed(t)) {
            (Value::Part(part), Some(built)) => self.builds(&built, part),
            (Value::Part(part), None) => self.part(t).is_some_and(|it| Rc::ptr_eq(&it, part)),
            (Value::Term(term), _) => {
                let own = t.bare().as_var().and_then(|x| self.values.get(&x));
                matches!(own, Some(Value::Term(it)) if it.anchor() == term.anchor())
            }
        };
        *family == part.data.family
            && part.known().is_some_and(|(own, values)| {
                own == *constructor && fields.iter().zip(&values).all(is_field)
            })
    }

    /// A term as a constructor and all its fields, in any way that those are written.
    fn constructed(&self, t: &Program) -> Option<Construction> {
        let (t, (head, arguments)) = (t.bare(), t.bare().spine());
        let literal = |it| vec![t.with(Kind::Literal(it))];
        let (family, constructor, fields) = match head.kind() {
            Kind::Literal(Constant::Numeral(0)) => (Family::Numeral, ZERO, Vec::new()),
            Kind::Literal(Constant::Numeral(n)) => {
                (Family::Numeral, SUCC, literal(Constant::Numeral(n - 1)))
            }
            Kind::Literal(Constant::Word(bits)) => match bits.split_first() {
                Some((&bit, rest)) => {
                    (Family::Word, bit.into(), literal(Constant::Word(rest.into())))
                }
                None => (Family::Word, 2, Vec::new()),
            },
            Kind::List(elements) => match elements.split_first() {
                Some((first, rest)) => {
                    (Family::List, 0, vec![first.clone(), t.with(Kind::List(rest.into()))])
                }
                None => (Family::List, 1, Vec::new()),
            },
            Kind::Infix(Operator::Cons, _, sides) => (Family::List, 0, sides.to_vec()),
            Kind::Infix(Operator::Plus, _, [m, n]) => {
                let (_, other) =
                    [(m, n), (n, m)].into_iter().find(|it| numeral(it.0) == Some(1))?;
                (Family::Numeral, SUCC, vec![other.clone()])
            }
            Kind::Def(def) => {
                let (family, constructor) = match def.as_constructor() {
                    Some((data, position)) => (Family::Declared(data.clone()), position),
                    None => Family::of_built_in(self.standard(t)?.0)?,
                };
                (family, constructor, arguments.into_iter().cloned().collect())
            }
            _ => return None,
        };
        (fields.len() == family.fields(constructor).len()).then_some((family, constructor, fields))
    }

    /// The name and the arguments, if the term applies a definition of the prelude.
    fn standard<'t>(&self, t: &'t Program) -> Option<(&'static str, Vec<&'t Program>)> {
        let (head, arguments) = t.bare().spine();
        let Kind::Def(def) = head.kind() else { return None };
        let name = def.name().as_str();
        (self.scope.standard(name) == Some(def)).then_some((name, arguments))
    }

    /// What the shapes of the parts say of a boolean term.
    pub fn answer(&self, t: &Program) -> Answer {
        self.answer_within(t, if self.roots.is_empty() { 0 } else { MOST_CONNECTIVES })
    }

    fn answer_within(&self, t: &Program, depth: u32) -> Answer {
        let Some(depth) = depth.checked_sub(1) else { return Answer::Unknown };
        let answer = |t| self.answer_within(t, depth);
        match (t.bare().kind(), self.standard(t)) {
            (Kind::Infix(Operator::And, _, [a, b]), _) => answer(a).and(answer(b)),
            (Kind::Infix(Operator::Or, _, [a, b]), _) => answer(a).not().and(answer(b).not()).not(),
            (Kind::Infix(operator, _, [a, b]), _) if let Some(mirrored) = operator.mirrored() => {
                let answer =
                    self.compared(a, *operator, b).or_else(|| self.compared(b, mirrored, a));
                answer.unwrap_or(Answer::Unknown)
            }
            (_, Some((name, arguments))) if let [only] = arguments[..] => match name {
                "not" => answer(only).not(),
                // The empty value has the last constructor.
                "is_zero" | "is_empty" | "is_nil" if let Some(part) = self.part(only) => {
                    part.is(part.data.family.positions().end - 1)
                }
                _ => Answer::Unknown,
            },
            _ => Answer::Unknown,
        }
    }

    /// Of a part and a constant.
    fn compared(&self, t: &Program, operator: Operator, constant: &Program) -> Option<Answer> {
        let (_, constructor, fields) = self.constructed(constant)?;
        let (part, k) = (self.part(t)?, numeral(constant).map(u64::from));
        let is_at_least = |least| part.is_at_least(least, self.look_ahead);
        let equal = || match k {
            Some(k) => Some(is_at_least(k).and(is_at_least(k + 1).not())),
            None => fields.is_empty().then(|| part.is(constructor)),
        };
        Some(match operator {
            Operator::Equal => equal()?,
            Operator::Unequal => equal()?.not(),
            Operator::Less => is_at_least(k?).not(),
            Operator::AtMost => is_at_least(k? + 1).not(),
            Operator::Greater => is_at_least(k? + 1),
            _ => is_at_least(k?),
        })
    }
}

/// A family, the position of a constructor, and a term for each field.
type Construction = (Family, usize, Vec<Program>);

pub fn numeral(t: &Program) -> Option<u32> {
    if let Kind::Literal(Constant::Numeral(n)) = t.bare().kind() { Some(*n) } else { None }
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
