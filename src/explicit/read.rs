//! From a derivation, or a constant, to its explicit term.

use super::{Declaration, Explicit, Kind};
use crate::base::persistent::SmallMap;
use crate::base::{Name, guard};
use crate::calculus::{Arrow, Binder, Constant, Term, TermKind, Type, TypeVar, Var};
use crate::kernel::{Derivation, Rule};

impl Explicit {
    /// The explicit term of a derivation. Its binders are all new.
    pub fn of(derivation: &Derivation) -> Self {
        read(derivation, 0, &SmallMap::new()).refreshed(0)
    }

    /// The body of a definition or of a literal, at the depth of this node.
    pub fn unfold(&self) -> Option<Self> {
        match self.kind() {
            Kind::Def(lemma) => Some(Self::of(lemma.derivation()).refreshed(self.depth())),
            Kind::Literal(literal) => Some(typed_literal(literal, self.depth())),
            _ => None,
        }
    }
}

impl Declaration {
    /// The context of a derivation, oldest first.
    pub fn all_of(derivation: &Derivation) -> Vec<Self> {
        let context = derivation.context().iter();
        context.map(|(var, it)| Self { var, zone: it.zone, ty: it.ty.clone(), depth: 0 }).collect()
    }
}

/// `replaced` holds the substitutions of the rules below.
fn read(derivation: &Derivation, depth: u32, replaced: &SmallMap<Var, Explicit>) -> Explicit {
    guard::tick();
    let (rule, premises) = (derivation.rule(), derivation.premises());
    let premise = |k: usize| read(&premises[k], depth + rule.depth_of(k), replaced);
    let node = |kind| Explicit::new(depth, kind, (0..premises.len()).map(premise));
    let variable = |x: Var| replaced.get(&x).cloned().unwrap_or_else(|| Explicit::var(x));
    match rule {
        Rule::Id(x) => variable(*x),
        Rule::Intro(zone, x) => {
            let (ty, _) = derivation.ty().as_arrow(*zone).expect("the kernel made this arrow");
            // A new variable, which cannot capture one in a term that replaces a hole.
            let var = Var::fresh(x.hint());
            let body = read(&premises[0], depth, &replaced.insert(*x, Explicit::var(var)));
            Explicit::lam(Declaration { var, zone: *zone, ty: ty.clone(), depth }, body)
        }
        Rule::Cntr { x, copies: [x1, x2] } => {
            read(&premises[0], depth, &replaced.insert(*x1, variable(*x)).insert(*x2, variable(*x)))
        }
        Rule::ParaElim { x, .. } => read(&premises[1], depth, &replaced.insert(*x, premise(0))),
        Rule::Weak | Rule::ParaIntro => premise(0),
        Rule::Elim(arrow) => node(Kind::App(*arrow)),
        Rule::ForallIntro(alpha) => node(Kind::TypeLam(*alpha)),
        Rule::ForallElim(b) => node(Kind::TypeApp(b.clone())),
        Rule::BoolIntro(value) => node(Kind::Bool(*value)),
        Rule::BoolElim => node(Kind::If),
        Rule::Literal(literal) => node(Kind::Literal(literal.clone())),
        Rule::Def(lemma) => node(Kind::Def(lemma.clone())),
        Rule::Open(..) => unreachable!("only finished derivations are read"),
    }
}

/// A literal's Church encoding, with the types that make it an N or a W.
fn typed_literal(literal: &Constant, depth: u32) -> Explicit {
    fn typed(t: &Term, alpha: &Type, depth: u32, binders: &mut Vec<Var>) -> Explicit {
        match t.kind() {
            TermKind::Bound(index) => Explicit::var(binders[binders.len() - 1 - *index as usize]),
            TermKind::Lam(Binder { hint, mark: Some(mark) }, body) => {
                // The constructors are bound by ⇒, and the end of the chain by ⊸.
                let ty = match mark.arrow {
                    Arrow::Bang => Type::arrow(Arrow::Linear, alpha.clone(), alpha.clone()),
                    Arrow::Linear => alpha.clone(),
                };
                let var = Var::fresh(*hint);
                binders.push(var);
                let x = Declaration { var, zone: mark.arrow, ty, depth: depth + mark.depth };
                Explicit::lam(x, typed(body, alpha, depth, binders))
            }
            TermKind::App(constructor, rest, arrow) => {
                let children = [constructor, rest].map(|t| typed(t, alpha, depth, binders));
                Explicit::new(depth + 1, Kind::App(*arrow), children)
            }
            _ => unreachable!("a literal is a chain of applications under marked λ"),
        }
    }
    let alpha = TypeVar::fresh(Name::new("a"));
    let body = typed(&literal.body(), &Type::var(alpha), depth, &mut Vec::new());
    Explicit::new(depth, Kind::TypeLam(alpha), [body])
}
