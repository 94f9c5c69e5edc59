//! The term that a derivation is about, stratified as in Lemma 5.

use super::{Derivation, Rule};
use crate::base::guard;
use crate::base::persistent::SmallMap;
use crate::calculus::{Binder, Constant, Mark, Term, TermKind, Var};

impl Derivation {
    /// The t of `Γ; Δ ⊢ t : A`, with its marks.
    pub fn term(&self) -> Term {
        subject(self, Environment::default(), 0)
    }
}

/// What the rules below a node have done to its depth and its variables.
#[derive(Clone, Default)]
struct Environment<'a> {
    depth: u32,
    bindings: SmallMap<Var, Binding<'a>>,
}

/// What a variable of a premise is in the term of the root.
#[derive(Clone)]
enum Binding<'a> {
    /// Bound by a λ that has this many λ around it.
    Bound(u32),
    Free(Var),
    /// Replaced by the term of a major premise of (§ e), in the environment of that rule.
    Replaced(&'a Derivation, Environment<'a>),
}

impl<'a> Environment<'a> {
    fn binding(&self, x: Var) -> Binding<'a> {
        self.bindings.get(&x).cloned().unwrap_or(Binding::Free(x))
    }

    fn with(mut self, x: Var, binding: Binding<'a>) -> Self {
        self.bindings.insert_mut(x, binding);
        self
    }

    fn deeper(&self, k: u32) -> Self {
        Self { depth: self.depth + k, bindings: self.bindings.clone() }
    }

    fn variable(&self, x: Var, binders: u32) -> Term {
        match self.binding(x) {
            Binding::Bound(outside) => Term::bound(binders - 1 - outside),
            Binding::Free(x) => Term::free(x),
            Binding::Replaced(major, env) => subject(major, env, binders),
        }
    }
}

/// The node's part of the root's term, which stands under this many `binders`.
fn subject<'a>(derivation: &'a Derivation, env: Environment<'a>, binders: u32) -> Term {
    guard::tick();
    let (rule, premises) = (derivation.rule(), derivation.premises());
    let premise = |k: usize| subject(&premises[k], env.deeper(rule.depth_of(k)), binders);
    let constant = |constant| Term::new(TermKind::Const(constant, env.depth));
    match *rule {
        Rule::Id(x) => env.variable(x, binders),
        Rule::Intro(arrow, x) => {
            let mark = Some(Mark { depth: env.depth, arrow });
            let body = subject(&premises[0], env.with(x, Binding::Bound(binders)), binders + 1);
            Term::new(TermKind::Lam(Binder { hint: x.hint(), mark }, body))
        }
        Rule::Elim(arrow) => Term::new(TermKind::App(premise(0), premise(1), arrow)),
        Rule::Cntr { x, copies: [x1, x2] } => {
            let original = env.binding(x);
            subject(&premises[0], env.with(x1, original.clone()).with(x2, original), binders)
        }
        Rule::ParaElim { x, .. } => {
            let major = Binding::Replaced(&premises[0], env.clone());
            subject(&premises[1], env.with(x, major), binders)
        }
        Rule::Weak | Rule::ParaIntro | Rule::ForallIntro(_) | Rule::ForallElim(_) => premise(0),
        Rule::BoolIntro(value) => Term::boolean(value),
        Rule::BoolElim => Term::new(TermKind::If([0, 1, 2].map(premise), env.depth)),
        Rule::Literal(ref literal) => constant(literal.clone()),
        Rule::Def(ref lemma) => constant(Constant::Def(lemma.definition().clone())),
        Rule::Open(_, ref term) => {
            term.map_free(&mut |x, under| Some(env.variable(x, binders + under)))
        }
    }
}
