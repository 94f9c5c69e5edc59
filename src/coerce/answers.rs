//! The rewrites that may answer a conflict. Each keeps the value of the program.

use super::derive::dup;
use super::findings::{Argument, Link};
use super::inline::inlined;
use super::insertion::{Coercion, Insertion};
use super::rewrite::{Rewrite, Rewriter};
use super::share::Hoist;
use super::uses::{free_in, meet_at, no, numbered};
use crate::calculus::Var;
use crate::encode::as_conditional;
use crate::program::{Kind, Place, Program};

impl Rewriter<'_, '_> {
    /// The likeliest first.
    pub fn answers(&mut self, conflict: &[Link]) -> Vec<Rewrite> {
        let (mut found, mut unlikely) = (Vec::new(), Vec::new());
        for link in conflict {
            match link {
                Link::Boxed(argument) => {
                    found.extend(self.boxed(argument));
                    let inside = argument.terms.iter().flat_map(Program::nodes);
                    unlikely.extend(inside.filter_map(|it| self.conditional(it)));
                }
                Link::Field(matching) => unlikely.extend(self.conditional(matching)),
                Link::Repeated(x) => found.extend(self.repeated(*x)),
                // Data that is computed inside a door may come out too deep.
                Link::Argument(it) if it.is_boxed && it.arrows[0] == 0 => {
                    unlikely.extend(self.shared(it, Hoist::Values).map(|(_, rewrite)| rewrite))
                }
                Link::Argument(argument) => unlikely.extend(self.expanded(argument)),
            }
        }
        found.into_iter().chain(unlikely).collect()
    }

    fn boxed(&mut self, argument: &Argument) -> Vec<Rewrite> {
        let hoists = [Hoist::Values, Hoist::Variables].into_iter();
        let mut shares: Vec<_> = hoists.filter_map(|it| self.shared(argument, it)).collect();
        shares.sort_by_key(|(parts, _)| *parts);
        let mut found: Vec<_> = shares.into_iter().map(|(_, rewrite)| rewrite).collect();
        for term in &argument.terms {
            let own: Vec<_> = argument
                .owner
                .pattern_for(term)
                .into_iter()
                .flat_map(|it| it.variables())
                .collect();
            let mut outer =
                free_in(term).into_iter().filter_map(Program::as_var).filter(|x| !own.contains(x));
            if let Some(x) = outer.next()
                && outer.all(|y| y == x)
            {
                found.splice(0..0, self.inlined(x, term));
                found.extend(self.copied(x, term, |t| meet_at(x, t)));
            }
        }
        found
    }

    fn conditional(&self, matching: &Program) -> Option<Rewrite> {
        let new = as_conditional(matching, self.lemmas.scope)?;
        let insertion = Insertion { coercion: Coercion::Conditional, subject: matching.clone() };
        self.replaced(matching, new, vec![insertion])
    }

    fn repeated(&mut self, x: Var) -> Vec<Rewrite> {
        let mut scopes = self.program.nodes().flat_map(|node| node.kind().scopes());
        let scope = scopes.find(|(pattern, _)| pattern.variables().any(|y| y == x));
        let (body, _) = under_parameters(scope.map_or(self.program, |(_, body)| body), usize::MAX);
        let at_once = if meet_at(x, body) { None } else { self.copied(x, body, |_| true) };
        [self.inlined(x, self.program), self.copied(x, self.program, |t| meet_at(x, t)), at_once]
            .into_iter()
            .flatten()
            .collect()
    }

    fn inlined(&self, x: Var, within: &Program) -> Option<Rewrite> {
        let mut functions = Vec::new();
        let new = inlined(x, within, self.lemmas.scope, &mut functions);
        let insertion = |subject| Insertion { coercion: Coercion::Inline(x), subject };
        self.replaced(within, new, functions.into_iter().map(insertion).collect())
    }

    /// Copies x at each outermost subterm that uses it twice and `is_place`.
    fn copied(
        &mut self,
        x: Var,
        within: &Program,
        is_place: impl Fn(&Program) -> bool,
    ) -> Option<Rewrite> {
        let ty = within.uses(x).find_map(|it| self.findings.data.get(&it.anchor()))?;
        let mut insertions = Vec::new();
        let new = within.replace(&mut |t| {
            let count = no(x, t);
            if count < 2 {
                return Some(t.clone());
            }
            is_place(t).then_some(())?;
            let (at, dup) = (Place::inserted(t.span()), dup(self.lemmas, ty, count)?);
            let (copies, numbers) = (Var::several(x.name().as_str(), count), numbered(x, t));
            let body =
                t.replace(&mut |it| Some(it.with(Kind::Var(copies[*numbers.get(&it.anchor())?]))));
            insertions.push(Insertion {
                coercion: Coercion::Copy(dup.clone(), count),
                subject: at.var(x),
            });
            Some(at.unpacked(&copies, at.call(dup, [another_use(x, t)?]), body))
        });
        self.replaced(within, new, insertions)
    }

    /// `f` becomes `λx…. f x…`, where a lift can go.
    fn expanded(&self, argument: &Argument) -> Option<Rewrite> {
        let [term] = &argument.terms[..] else { return None };
        let (function, arrows @ 1..) = under_parameters(term, argument.arrows[1]) else {
            return None;
        };
        let (at, variables) = (Place::inserted(function.span()), Var::several("x", arrows));
        let body = at.apply(function.clone(), variables.iter().map(|&x| at.var(x)));
        let insertion = Insertion { coercion: Coercion::Expand, subject: function.clone() };
        self.replaced(function, at.function(&variables, body), vec![insertion])
    }
}

/// It points at the first use in t, so that an error about it quotes the variable.
fn another_use(x: Var, t: &Program) -> Option<Program> {
    Some(Place::inserted(t.uses(x).next()?.span()).var(x))
}

/// What is under the first `count` parameters of a function, and how many of those it lacks.
fn under_parameters(t: &Program, count: usize) -> (&Program, usize) {
    match t.kind() {
        Kind::Lam(.., body) if count > 0 => under_parameters(body, count - 1),
        _ => (t, count),
    }
}
