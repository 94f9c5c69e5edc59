//! First-order terms and functions. They mean what they would in ML.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::data::Data;
use crate::base::walk::preorder;
use crate::base::{Limit, Name, Span, guard, host};
use crate::calculus::{Constant, Var};
use crate::program::Def;
use crate::syntax::Operator;

#[derive(Clone)]
pub struct Function {
    pub name: Name,
    /// Of its name, or else of the use that has led to it.
    pub span: Span,
    pub parameters: Vec<Local>,
    /// For each argument of a call as it is written, its parameter. A function has none, and the data that it
    /// uses are parameters that are not written.
    pub written: Vec<Option<usize>>,
    pub result: Data,
    /// It has none if only its `def` is known.
    pub body: Option<Term>,
    /// A typed definition that takes the same arguments, and gives the same result.
    pub def: Option<Def>,
    /// Whether it stands for an `iterate`, whose subject is then its first parameter.
    pub is_loop: bool,
}

#[derive(Clone)]
pub struct Local {
    pub var: Var,
    pub ty: Data,
}

#[derive(Clone)]
pub struct Term {
    pub ty: Data,
    pub span: Span,
    kind: Rc<Kind>,
    height: u32,
}

pub enum Kind {
    Var(Var),
    Literal(Constant),
    /// The constructor at a position.
    Construct(usize, Vec<Term>),
    /// Any but `&&`, `||` and `::`.
    Operate(Operator, [Term; 2]),
    /// The function at a position.
    Call(usize, Vec<Term>),
    /// What is bound, and the body.
    Let(Local, [Term; 2]),
    If([Term; 3]),
    /// With an arm for each constructor, in order. The subject is no boolean.
    Case(Local, Vec<Arm>),
}

#[derive(Clone)]
pub struct Arm {
    pub fields: Vec<Local>,
    pub body: Term,
}

impl Function {
    pub fn new(name: Name, parameters: Vec<Local>, body: Term) -> Self {
        Self { body: Some(body.clone()), ..Self::declared(name, body.span, parameters, body.ty) }
    }

    /// With no body yet.
    pub fn declared(name: Name, span: Span, parameters: Vec<Local>, result: Data) -> Self {
        let written = (0..parameters.len()).map(Some).collect();
        Self { name, span, parameters, written, result, body: None, def: None, is_loop: false }
    }

    /// As it would be written, with this text for the parameter at each position.
    pub fn call(&self, argument: impl Fn(usize) -> String) -> String {
        let arguments = self.written.iter().map(|it| it.map_or("…".to_owned(), &argument));
        arguments.fold(self.name.to_string(), |call, it| format!("{call} {it}"))
    }
}

impl Local {
    pub fn new(name: Name, ty: Data) -> Self {
        Self { var: Var::fresh(name), ty }
    }

    pub fn at(&self, span: Span) -> Term {
        Term::new(self.ty.clone(), span, Kind::Var(self.var))
    }

    /// `let x = bound in body`
    pub fn bound(self, bound: Term, body: Term) -> Term {
        Term::new(body.ty.clone(), body.span, Kind::Let(self, [bound, body]))
    }

    /// `case x of …`
    pub fn opened(self, arms: Vec<Arm>) -> Term {
        Term::new(arms[0].body.ty.clone(), arms[0].body.span, Kind::Case(self, arms))
    }
}

impl Term {
    pub fn new(ty: Data, span: Span, kind: Kind) -> Self {
        guard::tick();
        let mut term = Self { ty, span, kind: Rc::new(kind), height: 0 };
        term.height = term.children().map(|it| it.height + 1).max().unwrap_or(0);
        // A list or a `case` that is flat in a program is a chain here.
        if term.height > host::nesting() {
            guard::exceeded(Limit::Nesting);
        }
        term
    }

    pub fn boolean(value: bool, span: Span) -> Self {
        Self::new(Data::boolean(), span, Kind::Construct(usize::from(!value), Vec::new()))
    }

    pub fn conditional(parts: [Self; 3]) -> Self {
        Self::new(parts[1].ty.clone(), parts[0].span, Kind::If(parts))
    }

    /// A value of size 0. If there is a choice, it takes the first constructors or the last.
    pub fn least(ty: Data, takes_the_first: bool, span: Span) -> Self {
        let position = if takes_the_first { ty.leaves().next() } else { ty.leaves().next_back() };
        let position = position.expect("data has a value");
        let fields = ty.fields(position).map(|it| Self::least(it, takes_the_first, span)).collect();
        Self::new(ty, span, Kind::Construct(position, fields))
    }

    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    pub fn as_local(&self) -> Option<Local> {
        if let Kind::Var(var) = *self.kind {
            Some(Local { var, ty: self.ty.clone() })
        } else {
            None
        }
    }

    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Self> {
        let (parts, arms): (&[Self], &[Arm]) = match self.kind() {
            Kind::Var(_) | Kind::Literal(_) => (&[], &[]),
            Kind::Construct(_, parts) | Kind::Call(_, parts) => (parts, &[]),
            Kind::Operate(_, parts) | Kind::Let(_, parts) => (parts, &[]),
            Kind::If(parts) => (parts, &[]),
            Kind::Case(_, arms) => (&[], arms),
        };
        parts.iter().chain(arms.iter().map(|it| &it.body))
    }

    /// Every node, each before its children.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        preorder(self, Self::children)
    }

    /// The function of each call in it.
    pub fn callees(&self) -> impl Iterator<Item = usize> {
        self.nodes().filter_map(|it| if let Kind::Call(f, _) = *it.kind { Some(f) } else { None })
    }

    /// The variable of each use, as a term or as the subject of a `case`.
    pub fn uses(&self) -> impl Iterator<Item = Local> {
        self.nodes().filter_map(|it| match it.kind() {
            Kind::Case(subject, _) => Some(subject.clone()),
            _ => it.as_local(),
        })
    }

    /// Each once, in the order of first use.
    pub fn free(&self) -> Vec<Local> {
        let mut seen = FxHashSet::default();
        for node in self.nodes() {
            match node.kind() {
                Kind::Let(x, _) => _ = seen.insert(x.var),
                Kind::Case(_, arms) => {
                    seen.extend(arms.iter().flat_map(|it| &it.fields).map(|it| it.var))
                }
                _ => {}
            }
        }
        self.uses().filter(|it| seen.insert(it.var)).collect()
    }

    /// This node with each child replaced by a term of the same type.
    pub fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        let kind = match self.kind() {
            Kind::Var(_) | Kind::Literal(_) => return self.clone(),
            Kind::Construct(it, parts) => Kind::Construct(*it, parts.iter().map(change).collect()),
            Kind::Call(it, parts) => Kind::Call(*it, parts.iter().map(change).collect()),
            Kind::Operate(it, parts) => Kind::Operate(*it, parts.each_ref().map(change)),
            Kind::Let(x, parts) => Kind::Let(x.clone(), parts.each_ref().map(change)),
            Kind::If(parts) => Kind::If(parts.each_ref().map(change)),
            Kind::Case(subject, arms) => {
                let arm = |it: &Arm| Arm { fields: it.fields.clone(), body: change(&it.body) };
                Kind::Case(subject.clone(), arms.iter().map(arm).collect())
            }
        };
        Self::new(self.ty.clone(), self.span, kind)
    }

    /// The parts that give its value: the body of a `let`, or each branch.
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = &Self> {
        let others = match self.kind() {
            Kind::Case(..) => 0,
            Kind::Let(..) | Kind::If(_) => 1,
            _ => usize::MAX,
        };
        Vec::from_iter(self.children().skip(others)).into_iter()
    }

    /// Replaces those parts, whose type may change. `None` if it has none.
    pub fn map_branches(&self, mut change: impl FnMut(&Self) -> Self) -> Option<Self> {
        Some(match self.kind() {
            Kind::Let(x, [bound, body]) => x.clone().bound(bound.clone(), change(body)),
            Kind::If([test, t, u]) => Self::conditional([test.clone(), change(t), change(u)]),
            Kind::Case(subject, arms) => {
                let arm = |it: &Arm| Arm { fields: it.fields.clone(), body: change(&it.body) };
                subject.clone().opened(arms.iter().map(arm).collect())
            }
            _ => return None,
        })
    }
}
