//! The leaves of a decision tree. A branch that is reached in several ways is copied if it is small,
//! and otherwise becomes one linear function, which the ways share as they do any variable.

use super::Matcher;
use super::method::{Ways, ways};
use super::parts::{Locals, Parts};
use crate::base::{Limit, guard};
use crate::calculus::Var;
use crate::encode::Encoding;
use crate::encode::sharing::Alternative;
use crate::encode::terms::{abstraction, lambda};
use crate::expr::{Expr, Pin, Role};
use crate::program::decision::{Case, Decision, Leaf, Part};
use crate::program::{Family, Pattern, Program};

/// The further copies of one branch have fewer nodes than this.
const MOST_COPIED: usize = 1_000;

/// What the ways to a branch lead to.
pub struct Target {
    body: Expr,
    /// Of the variables that are needed.
    function: Function,
    level: u32,
}

enum Function {
    /// With whether it stands in the term already.
    Copied(Expr, bool),
    /// The variable for it, applied to what it shares with the other branches.
    Joined(Expr),
}

impl Matcher<'_, '_, '_> {
    pub(super) fn aim_at(&mut self, bodies: Vec<Expr>, locals: &mut Locals) {
        let (ways, is_loop) = (ways(self.matching), self.matching.is_loop());
        // A branch of a loop has room for one variable, so it can call a function only if it does no more.
        let is_joined = |(body, ways): (&Expr, &Ways)| {
            (!is_loop || ways.count == ways.at_once) && is_too_large(body, ways.count - 1)
        };
        let joined: Vec<_> = bodies.iter().zip(&ways).map(is_joined).collect();
        let is_only_one = joined.iter().filter(|it| **it).count() == 1;
        for (branch, body) in bodies.into_iter().enumerate() {
            let Ways { count, level, leaf, .. } = ways[branch];
            let bindings = &leaf.expect("each branch can be taken").bindings;
            let function = match &bindings[..] {
                [(_, only)] => lambda(only, Role::Let, Pin::default(), body.clone()),
                _ => abstraction(
                    &bindings.iter().map(|it| it.1.clone()).collect::<Vec<_>>(),
                    body.clone(),
                ),
            };
            let function = if joined[branch] {
                let shared = match is_loop {
                    true => Some(Vec::new()),
                    false => is_only_one.then(|| self.variables_beside(branch)),
                };
                Function::Joined(self.join(function, shared.as_deref(), locals))
            } else {
                guard::within(Limit::Nodes, u64::from(body.size()) * count as u64);
                Function::Copied(function, false)
            };
            self.targets.push(Target { body, function, level });
        }
    }

    /// Those that occur in the scrutinee or in another branch.
    fn variables_beside(&self, branch: usize) -> Vec<Var> {
        let others = self.matching.branches.iter().enumerate().filter(|it| it.0 != branch);
        let others = others.map(|(_, it)| &it.body).chain([&self.matching.scrutinee]);
        others.flat_map(Program::nodes).filter_map(Program::as_var).collect()
    }

    /// Names a function, which takes the `shared` variables as parameters, or else all that it has.
    /// Gives the name applied to those.
    pub(super) fn join(
        &mut self,
        function: Expr,
        shared: Option<&[Var]>,
        locals: &mut Locals,
    ) -> Expr {
        let (function, arguments) = self.encoder.sharing.closed(function, shared);
        self.applied(locals.name("branch", function), arguments)
    }

    pub(super) fn leaf(&mut self, Leaf { branch, bindings }: &Leaf, mut parts: Parts) -> Encoding {
        let (live, mut locals): (Vec<Part>, _) =
            (bindings.iter().map(|it| it.0).collect(), Locals::default());
        for _ in parts.level..self.targets[*branch].level {
            self.deepen(&live, &mut parts, &mut locals);
        }
        let values: Vec<_> =
            live.iter().map(|&it| self.value(it, &parts)).collect::<Encoding<_>>()?;
        let function = match &mut self.targets[*branch].function {
            Function::Joined(call) => call.clone(),
            Function::Copied(function, is_placed) => match std::mem::replace(is_placed, true) {
                true => function.copied(),
                false => function.clone(),
            },
        };
        Ok(locals.around(self.applied(function, values)))
    }

    /// The branch for a constructor of the whole value, if it takes all that has that constructor.
    /// Its own variables are then the parameters.
    pub(super) fn direct(&self, case: &Case) -> Option<Alternative> {
        let mut decision = &case.decision;
        while let Decision::Switch(switch) = decision
            && switch.family == Family::Tuple
        {
            decision = &switch.cases[0].decision;
        }
        let &Decision::Leaf(Leaf { branch, .. }) = decision else { return None };
        let pattern = &self.matching.branches[branch].pattern;
        let is_flat = pattern.is_refutable() && !pattern.fields().iter().any(Pattern::is_refutable);
        is_flat.then(|| Alternative {
            parameters: pattern.fields().to_vec(),
            body: self.targets[branch].body.clone(),
        })
    }
}

fn is_too_large(body: &Expr, copies: usize) -> bool {
    let nodes = body.nodes().filter(|node| node.bare().id() == node.id());
    copies > 0 && nodes.take(MOST_COPIED).count() * copies >= MOST_COPIED
}
