//! How the branches of a `case` share linear variables, as the parts of an `if` do.
//!
//! Each branch takes them as parameters, one for each use, and the whole is applied to them:
//! `m (λd. d) (λx d. f x d) d`. The uses in the branches are renamed only at the end and all at
//! once, or each level of a nest would be walked again for each level around it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::base::{Span, guard};
use crate::calculus::Var;
use crate::expr::{Binder, Expr, ExprId, ExprKind, Role};
use crate::program::Pattern;

/// What a `case` does with one constructor.
pub struct Alternative {
    pub parameters: Vec<Pattern>,
    pub body: Expr,
}

#[derive(Default)]
pub struct Sharing {
    /// The uses in some subterms that no larger one has asked for yet.
    known: FxHashMap<ExprId, (Expr, Uses)>,
    has_passed: bool,
}

/// no(x, t) for each free variable x of a term, and the place of a use.
type Uses = FxHashMap<Var, (usize, Span)>;

impl Sharing {
    /// Passes in the variables that at least `least` of the alternatives use, which is 1 or 2.
    /// Gives the arguments for them.
    pub fn pass_in(&mut self, alternatives: &mut [Alternative], least: usize) -> Vec<Expr> {
        let free = |it: &Alternative| {
            let mut uses = self.uses(&it.body);
            it.parameters.iter().flat_map(Pattern::variables).for_each(|x| _ = uses.remove(&x));
            uses
        };
        let all: Vec<_> = alternatives.iter().map(free).collect();
        // What only the largest has need not be looked at.
        let largest = (0..all.len()).max_by_key(|&k| all[k].len()).filter(|_| least > 1);
        let mut census = BTreeMap::<Var, (usize, (usize, Span))>::new();
        for (_, uses) in all.iter().enumerate().filter(|it| Some(it.0) != largest) {
            for (&x, &(count, span)) in uses {
                let in_largest = || largest.and_then(|k| all[k].get(&x)).map(|&it| (1, it));
                let (users, most) =
                    census.entry(x).or_insert_with(|| in_largest().unwrap_or((0, (0, span))));
                (*users, most.0) = (*users + 1, most.0.max(count));
            }
        }
        let passed = census.into_iter().filter(|(_, (users, _))| *users >= least);
        let arguments = repeated(passed.map(|(x, (_, most))| (x, most)));
        for (alternative, uses) in alternatives.iter_mut().zip(all) {
            alternative.body = self.taking(&arguments, alternative.body.clone(), uses);
        }
        arguments
    }

    /// The term as a function of the variables that are `passed`, and the arguments for those.
    pub fn closed(&mut self, term: Expr, passed: Option<&[Var]>) -> (Expr, Vec<Expr>) {
        let uses = self.uses(&term);
        let passed: BTreeMap<_, _> = match passed {
            Some(some) => some.iter().filter_map(|x| Some((*x, *uses.get(x)?))).collect(),
            None => uses.iter().map(|(&x, &it)| (x, it)).collect(),
        };
        let arguments = repeated(passed.into_iter());
        (self.taking(&arguments, term, uses), arguments)
    }

    /// A λ for each argument, around a body that has these uses.
    fn taking(&mut self, arguments: &[Expr], body: Expr, mut uses: Uses) -> Expr {
        self.has_passed |= !arguments.is_empty();
        let function = arguments.iter().rfold(body, |body, argument| {
            let x = argument.as_var().expect("only variables are passed");
            uses.remove(&x);
            let binder = Binder::new(argument.span(), Var::fresh(x.name()));
            Expr::lam(Binder { role: Role::Passed(x), ..binder }, body)
        });
        self.known.insert(function.id(), (function.clone(), uses));
        function
    }

    fn uses(&mut self, t: &Expr) -> Uses {
        guard::tick();
        if let Some((_, uses)) = self.known.remove(&t.id()) {
            return uses;
        }
        let join = if let ExprKind::If(_) = t.kind() { usize::max } else { usize::saturating_add };
        let merge = |a: Uses, b: Uses| {
            let (mut large, small) = if a.len() < b.len() { (b, a) } else { (a, b) };
            for (x, (count, span)) in small {
                let (own, first) = large.entry(x).or_insert((0, span));
                (*own, *first) = (join(*own, count), span.min(*first));
            }
            large
        };
        let mut uses =
            t.kind().children().map(|it| self.uses(it)).reduce(merge).unwrap_or_default();
        match t.kind() {
            // A name that nothing binds is no variable of a context.
            ExprKind::Var(x) if !x.is_named() => _ = uses.insert(*x, (1, t.span())),
            ExprKind::Lam(x, _) => {
                _ = uses.remove(&if let Role::Passed(y) = x.role { y } else { x.var })
            }
            _ => {}
        }
        uses
    }

    /// The finished term, in which each use of a variable that was passed in has its parameter.
    pub fn renamed(self, term: Expr) -> Expr {
        if self.has_passed { Renamer::default().rename(&term) } else { term }
    }
}

/// An argument for each use.
fn repeated(passed: impl Iterator<Item = (Var, (usize, Span))>) -> Vec<Expr> {
    passed.flat_map(|(x, (count, span))| (0..count).map(move |_| Expr::var(span, x))).collect()
}

#[derive(Default)]
struct Renamer {
    /// For each group of parameters around that stand for one variable, those not used yet.
    groups: Vec<Group>,
    innermost: FxHashMap<Var, usize>,
    /// The group of each use so far, which an `if` takes back between its parts.
    trail: Vec<usize>,
}

struct Group {
    parameters: Vec<Var>,
    used: usize,
}

impl Renamer {
    fn rename(&mut self, t: &Expr) -> Expr {
        match t.kind() {
            ExprKind::Var(x) if let Some(&at) = self.innermost.get(x) => {
                self.take(at);
                let Group { parameters, used } = &self.groups[at];
                t.with(ExprKind::Var(parameters[used - 1]))
            }
            ExprKind::Lam(x, _) if let Role::Passed(passed) = x.role => self.group(t, passed),
            ExprKind::If(_) => self.conditional(t),
            _ => t.map(|child| self.rename(child)),
        }
    }

    fn take(&mut self, at: usize) {
        self.groups[at].used += 1;
        self.trail.push(at);
    }

    /// `t` starts with the parameters for x.
    #[inline(never)]
    fn group(&mut self, t: &Expr, x: Var) -> Expr {
        let lambdas = std::iter::successors(t.as_lam(), |(_, body)| body.as_lam());
        let lambdas: Vec<_> = lambdas.take_while(|(it, _)| it.role == Role::Passed(x)).collect();
        let (at, before) = (self.groups.len(), self.trail.len());
        let outer = self.innermost.insert(x, at);
        self.groups
            .push(Group { parameters: lambdas.iter().map(|it| it.0.var).collect(), used: 0 });
        let body = self.rename(lambdas[lambdas.len() - 1].1);
        self.groups.pop();
        self.trail.extract_if(before.., |it| *it == at).count();
        match outer {
            Some(outer) => self.innermost.insert(x, outer),
            None => self.innermost.remove(&x),
        };
        lambdas.iter().rfold(body, |body, &(it, _)| Expr::lam(it.clone(), body))
    }

    /// Its parts count from the same start.
    #[inline(never)]
    fn conditional(&mut self, t: &Expr) -> Expr {
        let (start, mut most) = (self.trail.len(), BTreeMap::<usize, usize>::new());
        let renamed = t.map(|part| {
            let part = self.rename(part);
            for at in self.trail.split_off(start) {
                let (used, most) = (&mut self.groups[at].used, most.entry(at).or_default());
                *most = (*used).max(*most);
                *used -= 1;
            }
            part
        });
        for (at, used) in most {
            (self.groups[at].used..used).for_each(|_| self.take(at));
        }
        renamed
    }
}
