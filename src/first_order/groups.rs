//! Functions that call one another, and the form in which their calls stand.

use std::collections::BTreeSet;

use super::term::{Function, Kind, Local, Term};
use crate::base::Name;
use crate::base::walk::reachable;

/// A recursive function, and then the others that it leads to and that lead back to it.
#[derive(Clone)]
pub struct Group {
    pub members: Vec<usize>,
}

impl Group {
    /// `None` if the function does not lead to itself.
    pub fn of(entry: usize, functions: &[Function]) -> Option<Self> {
        let callees = |f: usize| functions[f].body.iter().flat_map(Term::callees);
        let reached = reachable(entry, callees);
        let edges: BTreeSet<_> =
            reached.iter().flat_map(|&f| callees(f).map(move |g| (g, f))).collect();
        let callers = |g| edges.range((g, 0)..(g + 1, 0)).map(|it| it.1);
        callers(entry).next()?;
        let others = reachable(entry, callers).into_iter().filter(|&it| it != entry);
        Some(Self { members: [entry].into_iter().chain(others).collect() })
    }

    pub fn position(&self, function: usize) -> Option<usize> {
        self.members.iter().position(|&it| it == function)
    }

    pub fn is_called_in(&self, t: &Term) -> bool {
        t.callees().any(|it| self.members.contains(&it))
    }

    /// The most calls of members that one run of a body can make.
    pub fn most_calls(&self, functions: &[Function]) -> usize {
        let bodies = self.members.iter().flat_map(|&it| &functions[it].body);
        bodies.map(|it| self.calls(it)).max().unwrap_or(0)
    }

    fn calls(&self, t: &Term) -> usize {
        let parts = t.children().map(|it| self.calls(it));
        match t.kind() {
            Kind::If([test, t, u]) => self.calls(test) + self.calls(t).max(self.calls(u)),
            Kind::Case(..) => parts.max().unwrap_or(0),
            Kind::Call(f, _) if self.members.contains(f) => 1 + parts.sum::<usize>(),
            _ => parts.sum(),
        }
    }

    /// A round of a loop has one linear function for the calls that it makes. An `if` lets it use that
    /// again after a boolean, but after nothing else, and it has one type.
    pub fn needs_a_stack(&self, functions: &[Function]) -> bool {
        let result = &functions[self.members[0]].result;
        self.members.iter().any(|&it| functions[it].result != *result)
            || !result.is_boolean() && self.most_calls(functions) > 1
    }

    /// The term with a `let` for each test, field and argument in which a member is called.
    pub(super) fn with_named_results(&self, t: &Term) -> Term {
        if !self.is_called_in(t) {
            return t.clone();
        }
        let mut operands = match t.kind() {
            Kind::Let(..) | Kind::Case(..) => 0,
            Kind::If(_) => 1,
            _ => usize::MAX,
        };
        let mut lets = Vec::new();
        let body = t.map(|part| {
            let is_named = operands > 0 && self.is_called_in(part);
            operands = operands.saturating_sub(1);
            let part = self.with_named_results(part);
            if !is_named {
                return part;
            }
            let result = Local::new(Name::new("result"), part.ty.clone());
            lets.push((result.clone(), part.clone()));
            result.at(part.span)
        });
        lets.into_iter().rfold(body, |body, (x, bound)| x.bound(bound, body))
    }
}
