//! From values to terms: applies each function to a new variable, and evaluates what is left.
//!
//! Types flow as in bidirectional checking: inwards through a λ, and from a variable out to its
//! arguments. Where the type is N or W, a loop counts the constructors and keeps nothing behind
//! it. Another goes along a list. Elsewhere recursion follows the result, which the nesting limit bounds.

use super::letters::Letters;
use super::machine::{Head, Machine};
use super::value::Value;
use super::{pieces, shape};
use crate::base::{Limit, guard, host};
use crate::calculus::{Hint, Sugar, Term, TermKind, Type};

/// The normal form of `root`, folded according to its type if that is given.
pub fn read_back(mut machine: Machine, root: Value, ty: Option<&Type>) -> Term {
    let root = machine.force(root, None);
    let nodes_left = guard::limit(Limit::Nodes);
    Reader { machine, binders: Vec::new(), nesting: 0, nodes_left }.read(root, ty).0
}

struct Reader<'a> {
    machine: Machine<'a>,
    /// The λs around this point, outermost first.
    binders: Vec<Binder<'a>>,
    nesting: u32,
    nodes_left: u64,
}

struct Binder<'a> {
    hint: Hint,
    ty: Option<&'a Type>,
    occurrences: u64,
    /// Whether it is the first λ of a list.
    is_cons: bool,
}

impl<'a> Binder<'a> {
    fn new(hint: Hint, ty: Option<&'a Type>) -> Self {
        Self { hint, ty, occurrences: 0, is_cons: false }
    }
}

impl<'a> Reader<'a> {
    /// The term for a weak head normal form, and the type that its head variable gives it.
    fn read(&mut self, normal: Value, ty: Option<&'a Type>) -> (Term, Option<&'a Type>) {
        if self.nesting > host::nesting() {
            guard::exceeded(Limit::Nesting);
        }
        self.nesting += 1;
        self.count_node();
        let result = match self.machine.head(normal) {
            Head::Bool(value) => (Term::boolean(value), None),
            Head::Variable(id) => self.variable(id),
            Head::Lam(hint) => match ty.and_then(shape::constructors) {
                Some(constructors) => (self.literal(normal, constructors), None),
                None => (self.function(normal, hint, ty), None),
            },
            Head::App(function, argument) => self.application(function, argument),
            Head::If(condition) => (self.conditional(normal, condition, ty), None),
        };
        self.nesting -= 1;
        result
    }

    fn variable(&mut self, id: usize) -> (Term, Option<&'a Type>) {
        let free = &self.machine.program.free;
        let Some(level) = id.checked_sub(free.len()) else { return (Term::free(free[id]), None) };
        let index = self.binders.len() - 1 - level;
        let binder = &mut self.binders[level];
        binder.occurrences += 1;
        (Term::bound(index as u32), binder.ty)
    }

    fn application(&mut self, function: Value, argument: Value) -> (Term, Option<&'a Type>) {
        self.machine.hold(argument);
        let (function, ty) = self.read(function, None);
        let (domain, codomain) = ty.and_then(shape::function).unzip();
        let argument = self.machine.release();
        let argument = self.machine.force(argument, None);
        (Term::app(function, self.read(argument, domain).0), codomain)
    }

    fn conditional(&mut self, stuck: Value, condition: Value, ty: Option<&'a Type>) -> Term {
        self.machine.hold(stuck);
        self.machine.hold(stuck);
        let condition = self.read(condition, None).0;
        let [then, otherwise] = [true, false].map(|which| {
            let stuck = self.machine.release();
            let branch = self.machine.branch(stuck, which);
            self.read(branch, ty).0
        });
        Term::conditional(condition, then, otherwise)
    }

    fn function(&mut self, function: Value, hint: Hint, ty: Option<&'a Type>) -> Term {
        let (domain, codomain) = ty.and_then(shape::function).unzip();
        let follows_cons = self.binders.last().is_some_and(|it| it.is_cons);
        let is_cons = ty.is_some_and(|it| it.paragraphs().1.as_list().is_some());
        let body = self.open(function, Binder { is_cons, ..Binder::new(hint, domain) });
        let body =
            if follows_cons { self.cells(body, codomain) } else { self.read(body, codomain).0 };
        let Binder { mut hint, occurrences, .. } = self.binders.pop().expect("it was opened");
        if ty.is_some_and(shape::is_tensor) && occurrences == 1 && is_pair_body(&body) {
            hint.sugar = Sugar::Pair;
        }
        Term::lam(hint, body)
    }

    /// The body of a list, under its two λs.
    fn cells(&mut self, mut rest: Value, ty: Option<&'a Type>) -> Term {
        let (cons, mut cells) = (self.next_variable() - 2, Vec::new());
        while let Head::App(cell, tail) = self.machine.head(rest)
            && let Head::App(head, _) = self.machine.head(cell)
            && head.as_variable() == Some(cons)
        {
            self.count_node();
            self.machine.hold(tail);
            cells.push(self.read(cell, None).0);
            let tail = self.machine.release();
            rest = self.machine.force(tail, None);
        }
        pieces::body(&cells, self.read(rest, ty).0)
    }

    /// A function of type N or W.
    fn literal(&mut self, mut value: Value, constructors: usize) -> Term {
        if let Some(literal) = self.machine.program.literals.get(&value)
            && literal.literal_shape().is_some_and(|(own, _)| own as usize == constructors)
        {
            return Term::constant(literal.clone());
        }
        let (outside, first) = (self.binders.len(), self.next_variable());
        while self.binders.len() <= outside + constructors
            && let Head::Lam(hint) = self.machine.head(value)
        {
            value = self.open(value, Binder::new(hint, None));
        }
        let opened = self.binders.len() - outside;

        let mut letters = Letters::new(constructors);
        let mut is_letter = |value: Value| {
            let letter = value.as_variable().and_then(|id| id.checked_sub(first));
            letter.filter(|&it| it < constructors).map(|it| letters.push(it)).is_some()
        };
        let complete = if opened == constructors {
            // `λf. f` is 1, but for η.
            is_letter(value)
        } else {
            value = self.machine.peel(value, is_letter);
            opened > constructors && value == Value::variable(first + constructors)
        };
        if complete {
            self.binders.truncate(outside);
            return Term::constant(letters.into_constant());
        }

        // It is stuck on a variable, so what was counted has to be spelled out after all.
        let rest = self.read(value, None).0;
        let body = letters.iter().rfold(rest, |rest, letter| {
            self.count_node();
            self.count_node();
            Term::app(self.variable(first + letter).0, rest)
        });
        self.binders.drain(outside..).rfold(body, |body, binder| Term::lam(binder.hint, body))
    }

    /// Goes under a λ. Gives the weak head normal form of its body.
    fn open(&mut self, function: Value, binder: Binder<'a>) -> Value {
        let variable = Value::variable(self.next_variable());
        self.binders.push(binder);
        self.machine.force(function, Some(variable))
    }

    fn next_variable(&self) -> usize {
        self.machine.program.free.len() + self.binders.len()
    }

    fn count_node(&mut self) {
        let left = self.nodes_left.checked_sub(1);
        self.nodes_left = left.unwrap_or_else(|| guard::exceeded(Limit::Nodes));
    }
}

/// Whether this is `k a b`, where `k` is the nearest variable.
fn is_pair_body(body: &Term) -> bool {
    let (head, arguments) = body.spine();
    matches!(head.kind(), TermKind::Bound(0)) && arguments.len() == 2
}
