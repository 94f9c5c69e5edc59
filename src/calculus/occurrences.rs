//! Counting in terms: FV(t), no(x, t), |t| and r.

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::constant::literal_size;
use super::{Constant, Definition, Term, TermKind, Var};
use crate::base::guard;

/// FV(t), in the order of first occurrence.
pub fn free_variables(t: &Term) -> Vec<Var> {
    let (mut found, mut seen, mut todo) = (Vec::new(), FxHashSet::default(), vec![t]);
    while let Some(t) = todo.pop() {
        guard::tick();
        match t.kind() {
            TermKind::Free(x) if seen.insert(*x) => found.push(*x),
            kind => todo.extend(kind.children().rev().filter(|child| child.has_free())),
        }
    }
    found
}

/// no(x, t) (Definition 2). Only one part of an `if` counts, as (B e) is additive.
pub fn no(x: Var, t: &Term) -> u64 {
    guard::tick();
    let inside = t.kind().children().map(|child| no(x, child));
    match t.kind() {
        _ if !t.has_free() => 0,
        TermKind::Free(y) => (x == *y).into(),
        TermKind::If(..) => inside.max().unwrap_or(0),
        _ => inside.sum(),
    }
}

/// |t|, exactly, without unfolding anything twice.
pub fn size(t: &Term) -> BigUint {
    fn size(t: &Term, done: &mut FxHashMap<Definition, BigUint>) -> BigUint {
        guard::tick();
        match t.kind() {
            _ if t.size_hint() < u32::MAX => t.size_hint().into(),
            TermKind::Const(Constant::Def(definition), _) => {
                if !done.contains_key(definition) {
                    let body = size(definition.body(), done);
                    done.insert(definition.clone(), body);
                }
                done[definition].clone()
            }
            TermKind::Const(literal, _) => literal.literal_shape().map_or(0, literal_size).into(),
            kind => kind.children().map(|child| size(child, done)).sum::<BigUint>() + 1u32,
        }
    }
    size(t, &mut FxHashMap::default())
}

/// r: the largest no(x, u) over the abstractions λx. u of the term, or 0.
pub fn most_occurrences(t: &Term) -> u64 {
    let mut search = Busiest { most: 0, seen: FxHashSet::default(), todo: vec![t] };
    while let Some(t) = search.todo.pop() {
        search.count(t, 0);
    }
    search.most
}

struct Busiest<'a> {
    most: u64,
    seen: FxHashSet<&'a Definition>,
    todo: Vec<&'a Term>,
}

impl<'a> Busiest<'a> {
    /// no(x, t) for each x bound outside t, keyed by the number of binders outside x's.
    fn count(&mut self, t: &'a Term, binders: u32) -> FxHashMap<u32, u64> {
        guard::tick();
        let mut counts = FxHashMap::default();
        match t.kind() {
            TermKind::Bound(index) => {
                counts.insert(binders - 1 - index, 1);
            }
            TermKind::Lam(_, body) => {
                counts = self.count(body, binders + 1);
                self.most = self.most.max(counts.remove(&binders).unwrap_or(0));
            }
            TermKind::Const(constant, _) => self.constant(constant),
            kind => {
                for child in kind.children() {
                    let mut more = self.count(child, binders);
                    if more.len() > counts.len() {
                        std::mem::swap(&mut more, &mut counts);
                    }
                    for (x, n) in more {
                        let count = counts.entry(x).or_default();
                        let additive = matches!(kind, TermKind::If(..));
                        *count = if additive { n.max(*count) } else { n + *count };
                    }
                }
            }
        }
        counts
    }

    fn constant(&mut self, constant: &'a Constant) {
        let uses = match constant {
            Constant::Def(definition) => {
                if self.seen.insert(definition) {
                    self.todo.push(definition.body());
                }
                return;
            }
            Constant::Numeral(n) => u64::from(*n),
            Constant::Word(bits) => {
                let ones = bits.iter().filter(|&&bit| bit).count();
                ones.max(bits.len() - ones) as u64
            }
        };
        // A literal uses its x once.
        self.most = self.most.max(uses).max(1);
    }
}
