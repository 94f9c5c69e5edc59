//! From solved constraints to the depth and the type of each written subterm.

use rustc_hash::FxHashMap;

use super::constraints::Constraints;
use crate::base::guard;
use crate::calculus::Var;
use crate::explicit::Declaration;
use crate::expr::{ExprKind, Origin};
use crate::infer::tree::{Node, Slot};
use crate::infer::{Anatomy, Given, Subterm};

struct Dissection {
    anatomy: Anatomy,
    /// The least depth at which each variable can stand: one of Γ is inside a box.
    floors: FxHashMap<Var, u32>,
}

impl Constraints<'_> {
    /// Empty unless the problem keeps it.
    pub fn anatomy(&mut self) -> Anatomy {
        if !self.problem.keeps_anatomy {
            return Anatomy::default();
        }
        let floor =
            |Given { hypothesis, depth }: &Given| (hypothesis.var, depth + hypothesis.zone.depth());
        let floors = self.problem.context.iter().map(floor).collect();
        let mut found = Dissection { anatomy: Anatomy::default(), floors };
        self.dissect(Slot::ROOT, self.problem.depth, &mut found);
        found.anatomy.in_order()
    }

    /// Gives the depth of the node. One that has none of its own stands at `around`.
    fn dissect(&mut self, slot: Slot, around: u32, found: &mut Dissection) -> u32 {
        guard::tick();
        let (core, own) = self.written_nodes(slot);
        let (node, source) = (self.nodes.node(core), self.nodes.source(core));
        let arrow = self.arrow_of(core);
        let mut depth = self.depth_of(core).unwrap_or(around);
        match (node, source.kind(), self.decorations[core.0].ty) {
            (Node::Leaf, ExprKind::Var(x), _) => depth = depth.max(found.floors[x]),
            (Node::Lam { .. }, ExprKind::Lam(x, _), Some(domain)) => {
                let floor = depth + arrow.depth();
                let ty = self.types.solution(domain, floor.into());
                found.floors.insert(x.var, floor);
                let declaration = Declaration { var: x.var, zone: arrow, ty, depth };
                if x.origin == Origin::Written {
                    found.anatomy.binders.push((x.span, declaration));
                }
            }
            _ => {}
        }
        match *node {
            Node::Openable(_) => {}
            Node::Annotated(inner, _) => depth = self.dissect(inner, around, found),
            Node::App { function, argument, .. } => {
                self.dissect(function, depth, found);
                self.dissect(argument, depth + arrow.depth(), found);
            }
            _ => node.children().for_each(|child| _ = self.dissect(child, depth, found)),
        }
        let depth = self.depth_of(own).unwrap_or(depth);
        if source.is_written() {
            let types = [own, slot].map(|it| self.node_types[&self.nodes.settled(it)]);
            // The value in a conflict may not reach the depth at which it stands.
            let depth = depth.min(self.types.graph.value(self.types.level(types[0])) as u32);
            let [ty, used] = types.map(|it| self.types.solution(it, depth.into()));
            let instance = (used != ty).then_some(used);
            found.anatomy.subterms.push(Subterm { span: source.span(), depth, ty, instance });
        }
        depth
    }

    /// Stage 1 may put instances and then Λs around what was written at `slot`. Gives the node
    /// inside them all, and the one whose type the user would call the term's own.
    fn written_nodes(&self, slot: Slot) -> (Slot, Slot) {
        let (nodes, mut core, mut is_instantiated) = (self.nodes, slot, false);
        while let Node::Same(inner)
        | Node::TypeLam { body: inner, .. }
        | Node::TypeApp { function: inner, .. } = *nodes.node(core)
            && nodes.source(inner).id() == nodes.source(slot).id()
        {
            is_instantiated |= matches!(nodes.node(core), Node::TypeApp { .. });
            core = inner;
        }
        (core, if is_instantiated { core } else { nodes.settled(slot) })
    }
}
