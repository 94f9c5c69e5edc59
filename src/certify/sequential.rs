//! Whether a derivation is sequential, as `theory/Statement.v` defines that.
//!
//! No (B e) may have a linear variable both in its condition and in a branch. (§ e*) could hide
//! such a variable, so in its side condition an `if` counts as its condition plus its larger branch.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::base::guard;
use crate::calculus::{Arrow, Definition, Term, TermKind, Var};
use crate::kernel::{Derivation, Rule};
use crate::print::sequent::lemmas;

/// With its lemmas unfolded.
pub fn is_sequential(root: &Derivation) -> bool {
    used(root, &sharing_lemmas(root)).is_some()
}

/// The lemmas that a derivation rests on and that are not sequential.
pub fn sharing_lemmas(root: &Derivation) -> FxHashSet<Definition> {
    let mut sharing = FxHashSet::default();
    for lemma in lemmas(root) {
        if used(lemma.derivation(), &sharing).is_none() {
            sharing.insert(lemma.definition().clone());
        }
    }
    sharing
}

/// The free variables of the term, if the derivation is sequential. Its context may have more.
fn used(node: &Derivation, sharing: &FxHashSet<Definition>) -> Option<FxHashSet<Var>> {
    guard::tick();
    let premise = |k: usize| used(&node.premises()[k], sharing);
    let is_linear = |&z: &Var| node.context().get(z).is_some_and(|it| it.zone == Arrow::Linear);
    match *node.rule() {
        Rule::Id(x) => Some([x].into_iter().collect()),
        Rule::Intro(_, x) => {
            let mut body = premise(0)?;
            body.remove(&x);
            Some(body)
        }
        Rule::Elim(_) => Some(union(premise(0)?, premise(1)?)),
        Rule::Cntr { x, copies: [x1, x2] } => {
            let mut body = premise(0)?;
            if body.remove(&x1) | body.remove(&x2) {
                body.insert(x);
            }
            Some(body)
        }
        Rule::ParaElim { x, .. } => {
            let (major, mut minor) = (premise(0)?, premise(1)?);
            if !minor.remove(&x) {
                return Some(minor);
            }
            // Only the premises of (§ e*) can have a variable in common.
            let term = LazyCell::new(|| node.term());
            let is_once = major.intersection(&minor).all(|&z| uses(z, &term) <= 1);
            is_once.then(|| union(major, minor))
        }
        Rule::BoolElim => {
            let (condition, branches) = (premise(0)?, union(premise(1)?, premise(2)?));
            let shares = condition.intersection(&branches).any(is_linear);
            (!shares).then(|| union(condition, branches))
        }
        Rule::Weak | Rule::ParaIntro | Rule::ForallIntro(_) | Rule::ForallElim(_) => premise(0),
        Rule::Def(ref lemma) if sharing.contains(lemma.definition()) => None,
        Rule::Def(_) | Rule::BoolIntro(_) | Rule::Literal(_) => Some(FxHashSet::default()),
        Rule::Open(..) => None,
    }
}

/// Adding the smaller to the larger keeps a whole derivation near linear.
fn union(a: FxHashSet<Var>, b: FxHashSet<Var>) -> FxHashSet<Var> {
    let (mut large, small) = if a.len() < b.len() { (b, a) } else { (a, b) };
    large.extend(small);
    large
}

/// As no(x, t), but an `if` has the uses in its condition and those in its larger branch.
fn uses(x: Var, t: &Term) -> u64 {
    guard::tick();
    match t.kind() {
        _ if !t.has_free() => 0,
        TermKind::Free(y) => (x == *y).into(),
        TermKind::If([m0, m1, m2], _) => uses(x, m0) + uses(x, m1).max(uses(x, m2)),
        kind => kind.children().map(|child| uses(x, child)).sum(),
    }
}
