//! The term that a derivation is about, stratified as in Lemma 5.

use super::{Derivation, Rule};
use crate::base::guard;
use crate::base::persistent::SmallMap;
use crate::calculus::{Binder, Constant, Mark, Term, TermKind, Var};

impl Derivation {
    /// The t of `Γ; Δ ⊢ t : A`, with its marks.
    pub fn term(&self) -> Term {
        subject(self, &Place::default(), 0)
    }
}

/// What the rules below a node have done to its depth and its variables.
#[derive(Clone, Default)]
struct Place<'a> {
    depth: u32,
    fates: SmallMap<Var, Fate<'a>>,
}

#[derive(Clone)]
enum Fate<'a> {
    /// Bound by a λ that has this many λ around it.
    Bound(u32),
    Free(Var),
    /// Replaced by the term of a major premise of (§ e).
    Replaced(&'a Derivation, Place<'a>),
}

impl<'a> Place<'a> {
    fn fate(&self, x: Var) -> Fate<'a> {
        self.fates.get(&x).cloned().unwrap_or(Fate::Free(x))
    }

    fn with(&self, x: Var, fate: Fate<'a>) -> Self {
        Self { depth: self.depth, fates: self.fates.insert(x, fate) }
    }

    fn deeper(&self, k: u32) -> Self {
        Self { depth: self.depth + k, fates: self.fates.clone() }
    }

    fn variable(&self, x: Var, binders: u32) -> Term {
        match self.fate(x) {
            Fate::Bound(outside) => Term::bound(binders - 1 - outside),
            Fate::Free(x) => Term::free(x),
            Fate::Replaced(major, place) => subject(major, &place, binders),
        }
    }
}

fn subject<'a>(derivation: &'a Derivation, place: &Place<'a>, binders: u32) -> Term {
    guard::tick();
    let (rule, premises) = (derivation.rule(), derivation.premises());
    let premise = |k: usize| subject(&premises[k], &place.deeper(rule.depth_of(k)), binders);
    let constant = |constant| Term::new(TermKind::Const(constant, place.depth));
    match *rule {
        Rule::Id(x) => place.variable(x, binders),
        Rule::Intro(arrow, x) => {
            let body = subject(&premises[0], &place.with(x, Fate::Bound(binders)), binders + 1);
            let mark = Some(Mark { depth: place.depth, arrow });
            Term::new(TermKind::Lam(Binder { hint: x.hint(), mark }, body))
        }
        Rule::Elim(arrow) => Term::new(TermKind::App(premise(0), premise(1), arrow)),
        Rule::Cntr { x, copies: [x1, x2] } => {
            subject(&premises[0], &place.with(x1, place.fate(x)).with(x2, place.fate(x)), binders)
        }
        Rule::ParaElim { x, .. } => {
            let major = Fate::Replaced(&premises[0], place.clone());
            subject(&premises[1], &place.with(x, major), binders)
        }
        Rule::Weak | Rule::ParaIntro | Rule::ForallIntro(_) | Rule::ForallElim(_) => premise(0),
        Rule::BoolIntro(value) => Term::boolean(value),
        Rule::BoolElim => Term::new(TermKind::If([0, 1, 2].map(premise), place.depth)),
        Rule::Literal(ref literal) => constant(literal.clone()),
        Rule::Def(ref lemma) => constant(Constant::Def(lemma.definition().clone())),
        Rule::Open(_, ref term) => {
            term.map_free(&mut |x, under| Some(place.variable(x, binders + under)))
        }
    }
}
