//! Opening a constant, and folding it again.
//!
//! An opened name or literal stands for the System F term of its own derivation, whose levels and
//! flags are then inferred afresh. If it comes out at another type, that is a second lemma.

use rustc_hash::{FxHashMap, FxHashSet};

use super::elaborate::make_openable;
use super::limits::{Budget, LONGEST_LITERAL};
use super::tree::{Node, Slot, Tree, constant_type};
use crate::base::guard;
use crate::calculus::{Constant, Type};
use crate::certify::second_lemma;
use crate::explicit::{Declaration, Explicit, Kind, rebuild, rebuild_sequential};
use crate::expr::{Expr, Types};
use crate::kernel::Lemma;

/// The term of each constant that was opened, with every type written. A literal that is too long
/// has none.
#[derive(Default)]
pub struct Bodies(pub FxHashMap<Constant, Option<Expr>>);

impl Bodies {
    /// Makes the `wanted` constants openable, in each other's terms too, and gives those that were
    /// met. `None` if the steps have run out.
    pub fn open(
        &mut self,
        tree: &mut Tree,
        wanted: impl Fn(&Constant) -> bool,
        budget: &mut Budget,
    ) -> Option<FxHashSet<Constant>> {
        let (mut opened, mut next) = (FxHashSet::default(), 0);
        while next < tree.nodes.len() {
            let (slot, size) = (Slot(next), tree.nodes.len());
            next += 1;
            let source = tree.nodes.source(slot);
            let Some(constant) = source.constant().filter(&wanted) else { continue };
            if matches!(tree.nodes.node(slot), Node::Leaf) {
                if let Some(body) = self.0.entry(constant.clone()).or_insert_with(|| body(source)) {
                    make_openable(tree, slot, body).expect("the kernel derived it");
                }
                budget.spend(tree.nodes.len() - size).then_some(())?;
            }
            opened.insert(constant);
        }
        Some(opened)
    }

    pub fn has_all(&self, constants: &FxHashSet<Constant>) -> bool {
        constants.iter().all(|constant| self.0[constant].is_some())
    }
}

fn body(constant: &Expr) -> Option<Expr> {
    let is_long = |(_, length)| length > LONGEST_LITERAL;
    if constant.constant()?.literal_shape().is_some_and(is_long) {
        return None;
    }
    constant.unfolded(Types::All)
}

pub fn leaf(constant: &Expr, depth: u32) -> Explicit {
    constant.as_leaf(depth).expect("it is a constant that has a type")
}

/// The second lemmas of one derivation, so that each is proved once.
pub struct SecondLemmas {
    proved: FxHashMap<Constant, Vec<Lemma>>,
    /// Whether each must have a sequential derivation, which the first need not be.
    are_sequential: bool,
}

impl SecondLemmas {
    pub fn new(are_sequential: bool) -> Self {
        Self { proved: FxHashMap::default(), are_sequential }
    }

    /// A leaf in place of the opened `body` of a constant, which has this type at this level.
    pub fn folded(
        &mut self,
        constant: &Expr,
        body: Explicit,
        (level, core): (u32, &Type),
    ) -> Explicit {
        let shallowest = shallowest(&body);
        // Where a lemma of type `ty` must stand to do instead, if it can.
        let depth_for = |ty: &Type| {
            let (paragraphs, own) = ty.paragraphs();
            level.checked_sub(paragraphs).filter(|&depth| depth >= shallowest && own == core)
        };
        if let Some(depth) = depth_for(&constant_type(constant)).filter(|_| !self.are_sequential) {
            return leaf(constant, depth);
        }
        let constant = constant.constant().expect("only constants are opened");
        let known = self.proved.entry(constant.clone()).or_default();
        let (lemma, depth) = match known.iter().find_map(|it| Some((it, depth_for(it.ty())?))) {
            Some((lemma, depth)) => (lemma.clone(), depth),
            None => {
                let own = lowered(&body, shallowest);
                let derivation =
                    if self.are_sequential { rebuild_sequential(&own) } else { rebuild(&[], &own) };
                // The kernel will meet the same fault in the whole, and report it.
                let Some(lemma) = derivation.ok().and_then(|it| second_lemma(&constant, it)) else {
                    return body;
                };
                known.push(lemma.clone());
                (lemma, shallowest)
            }
        };
        Explicit::new(depth, Kind::Def(lemma), [])
    }
}

/// The least depth of a node. A variable has none of its own.
fn shallowest(t: &Explicit) -> u32 {
    guard::tick();
    let own = if matches!(t.kind(), Kind::Var(_)) { u32::MAX } else { t.depth() };
    t.children().iter().map(shallowest).fold(own, u32::min)
}

fn lowered(t: &Explicit, by: u32) -> Explicit {
    let kind = match t.kind() {
        Kind::Lam(x) => Kind::Lam(Declaration { depth: x.depth - by, ..x.clone() }),
        other => other.clone(),
    };
    Explicit::new(t.depth().saturating_sub(by), kind, t.children().iter().map(|it| lowered(it, by)))
}
