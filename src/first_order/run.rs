//! Runs functions on small arguments, to see what a recursion without a bound does.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::data::Data;
use super::groups::Group;
use super::term::{Function, Kind, Term};
use crate::base::{Span, guard};
use crate::calculus::{Constant, Var};
use crate::program::Family;
use crate::syntax::Operator;

/// The most calls that may wait for their results, and the largest data that is no numeral.
const MOST_DEPTH: usize = 400;
const MOST_NODES: u64 = 5_000;

/// A value.
#[derive(Clone, PartialEq)]
pub enum Tree {
    Numeral(u64),
    /// Its size, its number of constructors, the position of its own, and the fields.
    Node(u64, u64, usize, Rc<[Tree]>),
}

/// Why a run has no result.
pub enum Stop {
    /// The last of the calls that wait is the same as an earlier one.
    Cycle,
    TooDeep,
    TooLong,
    /// It needs a function of which nothing is known.
    Unknown,
}

pub struct Run<'a> {
    functions: &'a [Function],
    watched: &'a Group,
    pub steps_left: usize,
    /// The calls that wait, each with its function, its arguments and its place.
    pub waiting: Vec<(usize, Vec<Tree>, Span)>,
    /// How often a watched function was called, and the largest size of an argument of one.
    pub calls: u64,
    pub largest: u64,
}

type Locals = FxHashMap<Var, Tree>;

impl Tree {
    pub fn node(ty: &Data, position: usize, fields: Vec<Self>) -> Self {
        if *ty.family() == Family::Numeral {
            return Self::Numeral(fields.first().map_or(0, |it| it.size().saturating_add(1)));
        }
        let own = ty.constructors()[position].iter().any(Option::is_none);
        let size = fields.iter().map(Self::size).fold(own.into(), u64::saturating_add);
        let nodes = |it: &Self| if let Self::Node(_, nodes, ..) = it { *nodes } else { 1 };
        Self::Node(
            size,
            fields.iter().map(nodes).fold(1, u64::saturating_add),
            position,
            fields.into(),
        )
    }

    /// A numeral is its own size. Otherwise each constructor with a recursive field counts 1.
    pub fn size(&self) -> u64 {
        let (Self::Numeral(size) | Self::Node(size, ..)) = self;
        *size
    }

    pub fn opened(&self) -> (usize, Rc<[Self]>) {
        match self {
            Self::Numeral(0) => (1, [].into()),
            Self::Numeral(n) => (0, [Self::Numeral(n - 1)].into()),
            Self::Node(.., position, fields) => (*position, fields.clone()),
        }
    }

    /// Those of a list.
    pub fn elements(&self) -> Vec<Self> {
        let cells = std::iter::successors(Some(self.opened().1), |it| Some(it.last()?.opened().1));
        cells.filter_map(|it| it.first().cloned()).collect()
    }
}

impl<'a> Run<'a> {
    pub fn new(functions: &'a [Function], watched: &'a Group, steps: usize) -> Self {
        Self { functions, watched, steps_left: steps, waiting: Vec::new(), calls: 0, largest: 0 }
    }

    pub fn call(&mut self, f: usize, arguments: Vec<Tree>, span: Span) -> Result<Tree, Stop> {
        let Function { parameters, body, .. } = &self.functions[f];
        if self.watched.members.contains(&f) {
            self.calls += 1;
            self.largest = arguments.iter().map(Tree::size).fold(self.largest, u64::max);
        }
        let mut locals = parameters.iter().map(|it| it.var).zip(arguments.clone()).collect();
        let is_repeated = self.waiting.iter().any(|it| it.0 == f && it.1 == arguments);
        self.waiting.push((f, arguments, span));
        if is_repeated {
            return Err(Stop::Cycle);
        } else if self.waiting.len() > MOST_DEPTH {
            return Err(Stop::TooDeep);
        }
        let result = self.value(body.as_ref().ok_or(Stop::Unknown)?, &mut locals)?;
        self.waiting.pop();
        Ok(result)
    }

    fn value(&mut self, t: &Term, locals: &mut Locals) -> Result<Tree, Stop> {
        guard::tick();
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::TooLong)?;
        let mut parts =
            || t.children().map(|it| self.value(it, locals)).collect::<Result<Vec<_>, _>>();
        let value = match t.kind() {
            Kind::Var(x) => locals[x].clone(),
            Kind::Literal(Constant::Numeral(n)) => Tree::Numeral((*n).into()),
            Kind::Literal(Constant::Word(bits)) if bits.len() as u64 <= MOST_NODES => {
                let letter = |rest, &bit| Tree::node(&t.ty, usize::from(bit), vec![rest]);
                bits.iter().rfold(Tree::node(&t.ty, 2, Vec::new()), letter)
            }
            Kind::Literal(_) => return Err(Stop::TooLong),
            Kind::Construct(position, _) => Tree::node(&t.ty, *position, parts()?),
            Kind::Operate(operator, _) => {
                let sides = parts()?;
                self.operate(*operator, [&sides[0], &sides[1]], &t.ty).ok_or(Stop::TooLong)?
            }
            Kind::Call(f, _) => {
                let arguments = parts()?;
                self.call(*f, arguments, t.span)?
            }
            Kind::Let(x, [bound, body]) => {
                let bound = self.value(bound, locals)?;
                locals.insert(x.var, bound);
                self.value(body, locals)?
            }
            Kind::If([test, yes, no]) => {
                let is_true = self.value(test, locals)?.opened().0 == 0;
                self.value(if is_true { yes } else { no }, locals)?
            }
            Kind::Case(subject, arms) => {
                let (position, fields) = locals[&subject.var].opened();
                locals.extend(
                    arms[position].fields.iter().map(|it| it.var).zip(fields.iter().cloned()),
                );
                self.value(&arms[position].body, locals)?
            }
        };
        match value {
            Tree::Numeral(u64::MAX)
            | Tree::Node(u64::MAX, ..)
            | Tree::Node(_, MOST_NODES.., ..) => Err(Stop::TooLong),
            _ => Ok(value),
        }
    }

    fn operate(
        &mut self,
        operator: Operator,
        [left, right]: [&Tree; 2],
        ty: &Data,
    ) -> Option<Tree> {
        let (m, n) = (left.size(), right.size());
        let truth = |holds: bool| Tree::node(ty, usize::from(!holds), Vec::new());
        Some(match operator {
            Operator::Equal => truth(left == right),
            Operator::Unequal => truth(left != right),
            Operator::Less => truth(m < n),
            Operator::AtMost => truth(m <= n),
            Operator::Greater => truth(m > n),
            Operator::AtLeast => truth(m >= n),
            Operator::Plus => Tree::Numeral(m.checked_add(n)?),
            Operator::Minus => Tree::Numeral(m.saturating_sub(n)),
            Operator::Times => Tree::Numeral(m.checked_mul(n)?),
            Operator::Quotient => Tree::Numeral(m.checked_div(n).unwrap_or(0)),
            Operator::Remainder => Tree::Numeral(m.checked_rem(n).unwrap_or(0)),
            Operator::Concat => {
                let elements = left.elements();
                self.steps_left = self.steps_left.checked_sub(elements.len())?;
                elements
                    .into_iter()
                    .rfold(right.clone(), |rest, it| Tree::node(ty, 0, vec![it, rest]))
            }
            Operator::And | Operator::Or | Operator::Cons => unreachable!("it is no operation"),
        })
    }
}
