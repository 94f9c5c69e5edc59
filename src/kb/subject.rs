//! A term under a context 𝒜 (Definition 13), and the step that K_B and T(M) have in common.
//!
//! The paper renames x to a fresh x′ at each β. Here, as in Krivine's machine, a term keeps its
//! indices and carries the assignments that they stand for. [`Subject::term`] spells it out.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::base::chain::drop_link;
use crate::base::persistent::Stack;
use crate::base::{Name, guard};
use crate::calculus::stratified::{Counter, Vect};
use crate::calculus::{Arrow, Mark, Term, TermKind, Var};

/// `t[+depth]`, with an assignment for each loose index.
struct Closure {
    term: Term,
    depth: u32,
    environment: Stack<Assignment>,
    vect: OnceCell<Vect>,
}

impl Closure {
    fn new(term: Term, depth: u32, environment: Stack<Assignment>) -> Rc<Self> {
        Rc::new(Self { term, depth, environment, vect: OnceCell::new() })
    }

    fn part(&self, term: &Term) -> Rc<Self> {
        Self::new(term.clone(), self.depth, self.environment.clone())
    }

    fn look_up(&self, index: u32) -> &Assignment {
        self.environment.iter().nth(index as usize).expect("a program is closed")
    }

    fn spelled_out(&self) -> Term {
        self.term
            .deeper(self.depth)
            .map_loose(&mut |index, _| Term::free(self.look_up(index).var()))
    }

    /// vect_d((t)^𝒜). The assignments' own vectors must have been asked for already.
    fn vect(&self, counter: &mut Counter) -> &Vect {
        let assigned = |index| self.look_up(index).value.vect.get();
        self.vect.get_or_init(|| counter.vect(&self.term, self.depth, &assigned))
    }
}

impl Drop for Closure {
    fn drop(&mut self) {
        if !self.environment.is_empty() {
            drop_link(std::mem::take(&mut self.environment));
        }
    }
}

/// `xᵢ := t`, or `xᵢ! := t`
#[derive(Clone)]
pub struct Assignment {
    name: Name,
    number: usize,
    pub arrow: Arrow,
    value: Rc<Closure>,
}

impl Assignment {
    pub fn var(&self) -> Var {
        Var::named(Name::new(&format!("{}_{}", self.name, self.number)))
    }

    pub fn term(&self) -> Term {
        self.value.spelled_out()
    }

    pub(super) fn vect(&self, counter: &mut Counter) -> &Vect {
        self.value.vect(counter)
    }
}

/// `𝒜 | N₀ N₁ … Nₚ`
#[derive(Clone)]
pub struct Subject {
    /// Newest first.
    context: Stack<Assignment>,
    head: Rc<Closure>,
    arguments: Stack<(Rc<Closure>, Arrow)>,
}

/// What the head of the canonical composition calls for.
pub(super) enum Step {
    /// The new assignment is the subject's first.
    Beta(Mark, Subject),
    H(Subject),
    /// The condition, and each branch with the arguments.
    If([Subject; 3]),
    Value(bool),
}

impl Subject {
    /// `program` is stratified and has type §ⁿBool, so no step is ever stuck.
    pub fn new(program: &Term) -> Self {
        let head = Closure::new(program.clone(), 0, Stack::new());
        Self { context: Stack::new(), head, arguments: Stack::new() }
    }

    /// The context, newest first.
    pub fn assignments(&self) -> impl ExactSizeIterator<Item = &Assignment> {
        self.context.iter()
    }

    /// The term, in which the variables of the context are free.
    pub fn term(&self) -> Term {
        self.arguments.iter().fold(self.head.spelled_out(), |function, (argument, arrow)| {
            Term::new(TermKind::App(function, argument.spelled_out(), *arrow))
        })
    }

    /// vect_d((t)^𝒜)
    pub(super) fn vect(&self, counter: &mut Counter) -> Vect {
        let mut total = self.head.vect(counter).clone();
        self.arguments.iter().for_each(|(argument, _)| total.add(argument.vect(counter), 0));
        total
    }

    pub(super) fn step(&self) -> Step {
        let Self { mut context, mut head, mut arguments } = self.clone();
        loop {
            guard::tick();
            head = match head.term.kind() {
                TermKind::App(function, argument, arrow) => {
                    arguments.push_front_mut((head.part(argument), *arrow));
                    head.part(function)
                }
                TermKind::Const(constant, depth) => {
                    Closure::new(constant.body(), head.depth + depth, Stack::new())
                }
                TermKind::Lam(binder, body) => {
                    let (value, arrow) = arguments.first().expect("a program is no λ").clone();
                    arguments.drop_first_mut();
                    let x =
                        Assignment { name: binder.hint.name, number: context.len(), arrow, value };
                    context.push_front_mut(x.clone());
                    let depth = head.depth + binder.mark.map_or(0, |mark| mark.depth);
                    let head =
                        Closure::new(body.clone(), head.depth, head.environment.push_front(x));
                    return Step::Beta(Mark { depth, arrow }, Self { context, head, arguments });
                }
                TermKind::Bound(index) => {
                    let head = head.look_up(*index).value.clone();
                    return Step::H(Self { context, head, arguments });
                }
                TermKind::If([m0, m1, m2], _) => {
                    let parts = [(m0, Stack::new()), (m1, arguments.clone()), (m2, arguments)];
                    return Step::If(parts.map(|(part, arguments)| Self {
                        context: context.clone(),
                        head: head.part(part),
                        arguments,
                    }));
                }
                TermKind::Bool(value) => return Step::Value(*value),
                TermKind::Free(_) => unreachable!("a program is closed"),
            };
        }
    }
}
