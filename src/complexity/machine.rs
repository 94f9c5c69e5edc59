//! The sequential machine: Krivine's, with a frame for each `if` that waits for its condition.
//!
//! On a program it takes the β and δ steps of the machine in `theory/Statement.v`. On any other term it
//! goes on under λ and into arguments, to the whole value. That is never built, as only the cost is wanted.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::chain::drop_link;
use crate::base::persistent::Stack;
use crate::base::{Limit, guard};
use crate::calculus::{Constant, Term, TermKind, Var};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// β and δ.
    pub steps: u64,
    /// The most closures and frames that could be reached at once.
    pub space: u64,
}

#[derive(Clone)]
struct Closure {
    term: Term,
    environment: Stack<Binding>,
}

/// A closure in an environment.
struct Binding {
    value: Closure,
    /// Nothing points back, so those that are not dropped are those that can be reached.
    _counted: Rc<()>,
}

enum Frame {
    Argument(Closure),
    Branches([Closure; 2]),
}

/// For a closed term that has a normal form.
pub fn run(term: &Term) -> Run {
    let (most_steps, bindings) = (guard::limit(Limit::RunSteps), Rc::new(()));
    let unknown = Closure::new(&Term::free(Var::fresh("x")), &Stack::new());
    let mut bodies = FxHashMap::<Constant, Term>::default();
    // The parts of the value that are still to be run, and how many of its leaves were met.
    let (mut parts, mut leaves) = (Vec::new(), 0);
    let (mut head, mut stack, mut run) =
        (Closure::new(term, &Stack::new()), Vec::new(), Run::default());
    loop {
        guard::tick();
        let Closure { term, environment } = head;
        head = match (term.kind(), stack.last()) {
            (TermKind::Const(constant, _), _) => {
                let body = bodies.entry(constant.clone()).or_insert_with(|| constant.body());
                Closure::new(body, &environment)
            }
            (TermKind::App(function, argument, _), _) => {
                stack.push(Frame::Argument(Closure::new(argument, &environment)));
                Closure::new(function, &environment)
            }
            (TermKind::If([m0, m1, m2], _), _) => {
                stack.push(Frame::Branches([m1, m2].map(|it| Closure::new(it, &environment))));
                Closure::new(m0, &environment)
            }
            (TermKind::Lam(_, body), Some(Frame::Argument(_)) | None) => {
                let value = match stack.pop() {
                    Some(Frame::Argument(argument)) => {
                        run.steps += 1;
                        argument
                    }
                    _ => unknown.clone(),
                };
                let binding = Binding { value, _counted: bindings.clone() };
                Closure::new(body, &environment.push_front(binding))
            }
            (TermKind::Bool(value), Some(Frame::Branches(branches))) => {
                let branch = branches[usize::from(!value)].clone();
                stack.pop();
                run.steps += 1;
                branch
            }
            _ => {
                parts.extend(stack.drain(..).flat_map(Frame::into_closures));
                // A few steps can make a value of exponential size.
                leaves += 1;
                guard::within(Limit::Nodes, leaves);
                let Some(next) = parts.pop() else { return run };
                next
            }
        };
        drop(environment);
        let reached = Rc::strong_count(&bindings) - 1 + stack.len() + parts.len();
        run.space = run.space.max(reached as u64);
        if run.steps > most_steps {
            guard::exceeded(Limit::RunSteps);
        }
    }
}

impl Closure {
    /// A variable is looked up at once, and a closed term keeps no environment. Otherwise a loop
    /// would hold on to every earlier turn.
    fn new(term: &Term, environment: &Stack<Binding>) -> Self {
        match *term.kind() {
            TermKind::Bound(index) => {
                environment.iter().nth(index as usize).expect("it is closed").value.clone()
            }
            _ if term.loose() == 0 => Self { term: term.clone(), environment: Stack::new() },
            _ => Self { term: term.clone(), environment: environment.clone() },
        }
    }
}

impl Frame {
    fn into_closures(self) -> Vec<Closure> {
        match self {
            Self::Argument(argument) => vec![argument],
            Self::Branches([then, otherwise]) => vec![otherwise, then],
        }
    }
}

impl Drop for Binding {
    fn drop(&mut self) {
        if !self.value.environment.is_empty() {
            drop_link(std::mem::take(&mut self.value.environment));
        }
    }
}
