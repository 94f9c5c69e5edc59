//! Stratified terms and vect_d (section 2.3).

use rustc_hash::FxHashMap;

use super::{Binder, Constant, Definition, Mark, Term, TermKind};
use crate::base::{Limit, guard};

impl Term {
    /// t[+k]: every depth increased by k.
    pub fn deeper(&self, k: u32) -> Term {
        match self.kind() {
            _ if k == 0 => self.clone(),
            TermKind::Lam(binder, body) => {
                let mark = binder.mark.map(|mark| Mark { depth: mark.depth + k, ..mark });
                Term::new(TermKind::Lam(Binder { mark, ..*binder }, body.deeper(k)))
            }
            TermKind::If(parts, depth) => {
                Term::new(TermKind::If(parts.each_ref().map(|part| part.deeper(k)), depth + k))
            }
            TermKind::Const(c, depth) => Term::new(TermKind::Const(c.clone(), depth + k)),
            _ => self.map(|_, child| child.deeper(k)),
        }
    }
}

/// (no(0, t), …, no(d, t), no(if, t)), for any d that is deep enough.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vect {
    /// Has no trailing zero.
    lambdas: Vec<u128>,
    ifs: u128,
}

impl Vect {
    /// The depth of the term: that of its deepest λ.
    pub fn depth(&self) -> u32 {
        self.lambdas.len().saturating_sub(1) as u32
    }

    /// The d + 2 entries of vect_d.
    pub fn entries(&self, d: u32) -> impl Iterator<Item = u128> {
        let lambdas = self.lambdas.iter().copied().chain(std::iter::repeat(0));
        lambdas.take(d as usize + 1).chain([self.ifs])
    }

    /// Adds the vector of a term that stands `depth` levels deeper.
    pub fn add(&mut self, other: &Vect, depth: u32) {
        for (k, &count) in other.lambdas.iter().enumerate() {
            self.add_lambdas(k as u32 + depth, count);
        }
        self.ifs = sum(self.ifs, other.ifs);
    }

    fn add_lambdas(&mut self, depth: u32, count: u128) {
        let depth = depth as usize;
        if self.lambdas.len() <= depth {
            self.lambdas.resize(depth + 1, 0);
        }
        self.lambdas[depth] = sum(self.lambdas[depth], count);
    }

    fn max(mut self, mut other: Vect) -> Vect {
        if self.lambdas.len() < other.lambdas.len() {
            std::mem::swap(&mut self, &mut other);
        }
        for (mine, theirs) in self.lambdas.iter_mut().zip(other.lambdas) {
            *mine = theirs.max(*mine);
        }
        Vect { ifs: self.ifs.max(other.ifs), ..self }
    }
}

fn sum(a: u128, b: u128) -> u128 {
    a.checked_add(b).unwrap_or_else(|| guard::exceeded(Limit::Nodes))
}

/// vect_d(t) (Definition 10). A λ without a mark is not counted.
pub fn vect(t: &Term) -> Vect {
    Counter::default().vect(t, 0, &|_| None)
}

/// Computes vectors, remembering those of the definitions that it meets.
#[derive(Default)]
pub struct Counter(FxHashMap<Definition, Vect>);

/// The vector of what a loose index stands for, if it stands for a term.
pub type Loose<'a, 'b> = &'a dyn Fn(u32) -> Option<&'b Vect>;

impl Counter {
    /// The vector of t[+depth] with terms substituted for its loose indices.
    pub fn vect(&mut self, t: &Term, depth: u32, loose: Loose) -> Vect {
        let mut total = Vect::default();
        self.count(t, depth, 0, loose, &mut total);
        total
    }

    fn count(&mut self, t: &Term, depth: u32, binders: u32, loose: Loose, total: &mut Vect) {
        guard::tick();
        match t.kind() {
            TermKind::Free(_) | TermKind::Bool(_) => {}
            TermKind::Bound(index) => {
                if let Some(substituted) = index.checked_sub(binders).and_then(loose) {
                    total.add(substituted, 0);
                }
            }
            TermKind::Lam(binder, body) => {
                if let Some(mark) = binder.mark {
                    total.add_lambdas(mark.depth + depth, 1);
                }
                self.count(body, depth, binders + 1, loose, total);
            }
            TermKind::App(function, argument, _) => {
                self.count(function, depth, binders, loose, total);
                self.count(argument, depth, binders, loose, total);
            }
            TermKind::If(parts, _) => {
                let largest = parts.iter().fold(Vect::default(), |largest, part| {
                    let mut own = Vect::default();
                    self.count(part, depth, binders, loose, &mut own);
                    largest.max(own)
                });
                total.add(&largest, 0);
                total.ifs = sum(total.ifs, 1);
            }
            TermKind::Const(Constant::Def(definition), own) => {
                if !self.0.contains_key(definition) {
                    let body = self.vect(definition.body(), 0, &|_| None);
                    self.0.insert(definition.clone(), body);
                }
                total.add(&self.0[definition], own + depth);
            }
            TermKind::Const(literal, own) => {
                let constructors = literal.literal_shape().map_or(0, |(count, _)| count);
                total.add_lambdas(own + depth, constructors.into());
                total.add_lambdas(own + depth + 1, 1);
            }
        }
    }
}
