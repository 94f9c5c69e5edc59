//! From solved constraints to an explicit term.

use super::constraints::Constraints;
use super::decorated::Decorated;
use crate::base::guard;
use crate::calculus::{Type, TypeVar};
use crate::explicit::{Declaration, Explicit, Hole, Kind};
use crate::expr::{Expr, ExprKind};
use crate::infer::open::{SecondLemmas, leaf};
use crate::infer::tree::{Node, Slot};
use crate::infer::{Given, Solution};

/// What is gathered beside the term.
struct Found {
    holes: Vec<Expr>,
    lemmas: SecondLemmas,
}

impl Constraints<'_> {
    pub fn emit(mut self, ty: Decorated) -> Solution {
        let problem = self.problem;
        let declare = |(Given { hypothesis, depth }, &ty): (&Given, _)| {
            let ty = self.types.solution(ty, (depth + hypothesis.zone.depth()).into());
            Declaration { var: hypothesis.var, zone: hypothesis.zone, ty, depth: *depth }
        };
        let context = problem.context.iter().zip(&self.context).map(declare).collect();
        // The unknowns of the type come first, and get the first letters.
        if !self.types.skeletons.is_all_solved() {
            self.types.solution(ty, problem.depth.into());
        }
        let lemmas = SecondLemmas::new(self.reading.may_share.is_some());
        let mut found = Found { holes: Vec::new(), lemmas };
        let term = self.explicit(Slot::ROOT, problem.depth, &mut found);
        Solution {
            context,
            term,
            holes: found.holes,
            anatomy: self.anatomy(),
            unknowns: self.types.unknowns.into_variables(),
        }
    }

    /// A node with no depth of its own stands at `around`.
    fn explicit(&mut self, slot: Slot, around: u32, found: &mut Found) -> Explicit {
        guard::tick();
        let (node, source) = (self.node(slot), self.nodes.source(slot));
        let decoration = self.decorations[slot.0];
        let depth = self.depth_of(slot).unwrap_or(around);
        let arrow = self.arrow_of(slot);
        let ty = decoration.ty.map(|ty| self.types.solution(ty, (depth + arrow.depth()).into()));
        let kind = match (node, source.kind(), ty) {
            (&(Node::Same(inner) | Node::Annotated(inner, _)), ..) => {
                return self.explicit(inner, around, found);
            }
            (&Node::Openable(body), ..) => {
                let body = self.explicit(body, around, found);
                let level = self.types.graph.value(self.types.level(self.opened[&slot]));
                let core = self.types.solution(self.opened[&slot], level);
                return found.lemmas.folded(source, body, (level as u32, &core));
            }
            (Node::Hole(_), ExprKind::Hole(hole), Some(ty)) => {
                let number = found.holes.len();
                found.holes.push(source.clone());
                Kind::Extra(Hole { number, name: hole.name, ty })
            }
            (Node::Lam { .. }, ExprKind::Lam(binder, _), Some(ty)) => {
                Kind::Lam(Declaration { var: binder.var, zone: arrow, ty, depth })
            }
            (Node::App { .. }, ..) => Kind::App(arrow),
            (Node::If(_), ..) => Kind::If,
            (&Node::TypeLam { alpha, body, .. }, ..) => {
                return self.generalised(alpha, body, depth, found);
            }
            (Node::TypeApp { .. }, _, Some(ty)) => Kind::TypeApp(ty),
            (_, ExprKind::Var(x), _) => Kind::Var(*x),
            (_, ExprKind::Bool(value), _) => Kind::Bool(*value),
            (Node::Leaf, ..) => return leaf(source, depth),
            _ => unreachable!("each node was decorated for its kind"),
        };
        let children = node.children().enumerate().map(|(position, child)| {
            // Only an argument can be deeper than its parent.
            let around = if position == 1 { depth + arrow.depth() } else { depth };
            self.explicit(child, around, found)
        });
        Explicit::new(depth, kind, children)
    }

    /// Λα. t, or just u if t is u [α].
    fn generalised(
        &mut self,
        alpha: TypeVar,
        body: Slot,
        depth: u32,
        found: &mut Found,
    ) -> Explicit {
        let body = self.nodes.settled(body);
        if let Node::TypeApp { function, .. } = *self.nodes.node(body)
            && self.decorations[body.0].ty.is_none()
        {
            return self.explicit(function, depth, found);
        }
        let inside = self.explicit(body, depth, found);
        let is_direct = matches!(self.nodes.node(body), Node::TypeApp { .. });
        if let (Kind::TypeApp(b), [function]) = (inside.kind(), inside.children())
            && is_direct
            && !self.decorations[body.0].is_used
            && inside.depth() == depth
            && *b == Type::var(alpha)
        {
            return function.clone();
        }
        Explicit::new(depth, Kind::TypeLam(alpha), [inside])
    }
}
