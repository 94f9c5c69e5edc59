//! K_B's time, without a walk through all of its tree.
//!
//! K_B takes both branches of each `if`, so its time does not depend on which boolean is which. Once T
//! and F are one term and equal closures are one closure, most subtrees repeat, and each is timed once.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::{Limit, guard};
use crate::calculus::{Constant, Term, TermKind};

/// The position of a [`Node`], which is the same for equal ones.
type Id = u32;

/// A term, or a list of closures: an environment or the arguments of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Var(u32),
    Bool,
    Lam(Id),
    App { function: Id, argument: Id, is_closed: bool },
    If([Id; 3]),
    Nil,
    Cons { term: Id, environment: Id, rest: Id },
}

const NIL: Id = 0;

/// `𝒜 | N₀ N₁ … Nₚ`
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Subject {
    term: Id,
    environment: Id,
    arguments: Id,
}

/// An `if` whose parts are being timed.
struct Fork {
    subject: Subject,
    steps_before: u64,
    waiting: Vec<Subject>,
    longest: u64,
}

struct Timer {
    nodes: IndexSet<Node, FxBuildHasher>,
    constants: FxHashMap<Constant, Id>,
    /// Of each `if` that is done.
    times: FxHashMap<Subject, u64>,
    steps_left: u64,
}

/// The number of transitions on the longest branch, for a program.
pub fn time(program: &Term) -> u64 {
    let (nodes, steps_left) = ([Node::Nil].into_iter().collect(), guard::limit(Limit::Tree));
    let (constants, times) = Default::default();
    let mut timer = Timer { nodes, constants, times, steps_left };
    let term = timer.term(program);
    timer.time(Subject { term, environment: NIL, arguments: NIL })
}

impl Timer {
    fn add(&mut self, node: Node) -> Id {
        guard::tick();
        self.nodes.insert_full(node).0.try_into().unwrap_or_else(|_| guard::exceeded(Limit::Memory))
    }

    fn term(&mut self, t: &Term) -> Id {
        let node = match t.kind() {
            TermKind::Bound(index) => Node::Var(*index),
            TermKind::Bool(_) => Node::Bool,
            TermKind::Lam(_, body) => Node::Lam(self.term(body)),
            TermKind::App(t, u, _) => Node::App {
                function: self.term(t),
                argument: self.term(u),
                is_closed: u.is_closed(),
            },
            TermKind::If(parts, _) => Node::If(parts.each_ref().map(|it| self.term(it))),
            TermKind::Const(constant, _) => {
                if !self.constants.contains_key(constant) {
                    let body = self.term(&constant.body());
                    self.constants.insert(constant.clone(), body);
                }
                return self.constants[constant];
            }
            TermKind::Free(_) => unreachable!("a program is closed"),
        };
        self.add(node)
    }

    fn time(&mut self, mut subject: Subject) -> u64 {
        let mut forks = Vec::<Fork>::new();
        loop {
            let steps = self.run(&mut subject);
            let mut time = match (self.nodes[subject.term as usize], self.times.get(&subject)) {
                (_, Some(known)) => steps + known,
                (Node::If([m0, m1, m2]), None) => {
                    let waiting =
                        vec![Subject { term: m2, ..subject }, Subject { term: m1, ..subject }];
                    forks.push(Fork { subject, steps_before: steps, waiting, longest: 0 });
                    subject = Subject { term: m0, arguments: NIL, ..subject };
                    continue;
                }
                _ => steps + 1,
            };
            subject = loop {
                let Some(mut fork) = forks.pop() else { return time };
                fork.longest = fork.longest.max(time);
                if let Some(next) = fork.waiting.pop() {
                    forks.push(fork);
                    break next;
                }
                // (if) and (if′) come before each part.
                self.times.insert(fork.subject, 2 + fork.longest);
                time = fork.steps_before + 2 + fork.longest;
            };
        }
    }

    /// Takes (β) and (h) until a boolean or an `if` is at the head, and counts them.
    fn run(&mut self, Subject { term, environment, arguments }: &mut Subject) -> u64 {
        let mut steps = 0;
        loop {
            match self.nodes[*term as usize] {
                Node::App { function, argument, is_closed } => {
                    let environment = if is_closed { NIL } else { *environment };
                    *arguments =
                        self.add(Node::Cons { term: argument, environment, rest: *arguments });
                    *term = function;
                    continue;
                }
                Node::Lam(body) => {
                    let (value, scope, rest) = self.first(*arguments);
                    *environment = self.add(Node::Cons {
                        term: value,
                        environment: scope,
                        rest: *environment,
                    });
                    (*term, *arguments) = (body, rest);
                }
                Node::Var(index) => {
                    let list = (0..index).fold(*environment, |list, _| self.first(list).2);
                    (*term, *environment, _) = self.first(list);
                }
                _ => break,
            }
            steps += 1;
            self.spend();
        }
        self.spend();
        steps
    }

    /// The term and the environment of the first closure of a list, and the rest.
    fn first(&self, list: Id) -> (Id, Id, Id) {
        let Node::Cons { term, environment, rest } = self.nodes[list as usize] else {
            unreachable!("a program is closed, and is no λ")
        };
        (term, environment, rest)
    }

    fn spend(&mut self) {
        guard::tick();
        self.steps_left =
            self.steps_left.checked_sub(1).unwrap_or_else(|| guard::exceeded(Limit::Tree));
    }
}
