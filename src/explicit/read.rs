//! From a derivation, or a constant, to its explicit term.

use super::{Declaration, Explicit, Kind};
use crate::base::persistent::SmallMap;
use crate::base::{Name, guard};
use crate::calculus::{Arrow, Constant, Type, TypeVar, Var};
use crate::kernel::{Derivation, Rule};

impl Explicit {
    /// The explicit term of a derivation. Its binders are all new.
    pub fn of(derivation: &Derivation) -> Self {
        read(derivation, 0, &SmallMap::new()).copy(0, None)
    }

    /// The body of a definition or of a literal, at the depth of this node.
    pub fn unfold(&self) -> Option<Self> {
        match self.kind() {
            Kind::Def(lemma) => Some(Self::of(lemma.derivation()).copy(self.depth(), None)),
            Kind::Literal(Constant::Numeral(n)) => {
                Some(church(self.depth(), &["f"], (0..*n).map(|_| 0)))
            }
            Kind::Literal(Constant::Word(bits)) => {
                Some(church(self.depth(), &["f0", "f1"], bits.iter().map(|&bit| bit.into())))
            }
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

/// `Λα. λc₁ … cₖ. λx. c (… (c x))`, with the constructors applied given by position.
fn church(depth: u32, names: &[&str], applied: impl DoubleEndedIterator<Item = usize>) -> Explicit {
    let alpha = TypeVar::fresh(Name::new("a"));
    let step = Type::arrow(Arrow::Linear, Type::var(alpha), Type::var(alpha));
    let declare =
        |name: &str, zone, ty, depth| Declaration { var: Var::fresh(name), zone, ty, depth };
    let constructors: Vec<_> =
        names.iter().map(|name| declare(name, Arrow::Bang, step.clone(), depth)).collect();
    let x = declare("x", Arrow::Linear, Type::var(alpha), depth + 1);
    let body = applied.rfold(Explicit::var(x.var), |rest, k| {
        Explicit::new(
            depth + 1,
            Kind::App(Arrow::Linear),
            [Explicit::var(constructors[k].var), rest],
        )
    });
    let term = constructors.into_iter().rfold(Explicit::lam(x, body), |t, c| Explicit::lam(c, t));
    Explicit::new(depth, Kind::TypeLam(alpha), [term])
}
