//! Derivations, and what the paper reads off them.

use std::rc::Rc;

use super::{Context, RuleError};
use crate::base::chain::drop_link;
use crate::base::walk::preorder;
use crate::base::{Name, guard};
use crate::calculus::{Arrow, Constant, Definition, Term, Type, TypeVar, Var};

/// A derivation of `Γ; Δ ⊢ t : A`.
///
/// The term is not stored, since (Cntr) and (§ e) would copy it at each use. The rules determine
/// it, and [`Derivation::term`] carries out all their substitutions in one pass.
#[derive(Clone, Debug)]
pub struct Derivation(Rc<Node>);

#[derive(Debug)]
struct Node {
    rule: Rule,
    premises: Box<[Derivation]>,
    context: Context,
    ty: Type,
    depth: u32,
    is_finished: bool,
    is_starred: bool,
}

/// The last rule of a derivation, with the choices made in it.
#[derive(Clone, Debug)]
pub enum Rule {
    Id(Var),
    /// (⊸ i) or (⇒ i).
    Intro(Arrow, Var),
    /// (⊸ e) or (⇒ e).
    Elim(Arrow),
    Weak,
    Cntr {
        x: Var,
        copies: [Var; 2],
    },
    ParaIntro,
    /// (§ e), or (§ e*) if `starred`.
    ParaElim {
        x: Var,
        starred: bool,
    },
    ForallIntro(TypeVar),
    ForallElim(Type),
    BoolIntro(bool),
    BoolElim,
    Literal(Constant),
    Def(Lemma),
    /// A goal that is still to be derived, and its term.
    Open(usize, Term),
}

impl Rule {
    /// How much deeper than the conclusion this premise stands.
    pub fn depth_of(&self, premise: usize) -> u32 {
        matches!((self, premise), (Self::ParaIntro, 0) | (Self::Elim(Arrow::Bang), 1)).into()
    }
}

impl Derivation {
    pub(super) fn new<const N: usize>(
        rule: Rule,
        premises: [Derivation; N],
        context: Context,
        ty: Type,
    ) -> Self {
        guard::tick();
        let depths = premises.iter().enumerate().map(|(k, it)| it.depth() + rule.depth_of(k));
        let depth = match &rule {
            Rule::Literal(_) => 1,
            Rule::Def(lemma) => lemma.derivation().depth(),
            _ => depths.max().unwrap_or(0),
        };
        let is_finished = !matches!(rule, Rule::Open(..)) && premises.iter().all(Self::is_finished);
        let is_starred = match &rule {
            Rule::ParaElim { starred: true, .. } => true,
            Rule::Def(lemma) => lemma.derivation().is_starred(),
            _ => premises.iter().any(Self::is_starred),
        };
        let premises = premises.into();
        Self(Rc::new(Node { rule, premises, context, ty, depth, is_finished, is_starred }))
    }

    pub fn rule(&self) -> &Rule {
        &self.0.rule
    }

    /// In the order of Figure 1.
    pub fn premises(&self) -> &[Derivation] {
        &self.0.premises
    }

    pub fn context(&self) -> &Context {
        &self.0.context
    }

    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    /// The depth (Definition 3), with definitions and literals unfolded.
    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    /// Whether no goal is left open. Only then does the derivation prove anything.
    pub fn is_finished(&self) -> bool {
        self.0.is_finished
    }

    /// Every node, each before its premises. It does not enter lemmas.
    pub fn nodes(&self) -> impl Iterator<Item = &Derivation> {
        preorder(self, |node| node.premises().iter())
    }

    /// Whether the derivation is ∀§-normal (Definition 4).
    pub fn is_normal(&self) -> bool {
        use Rule::*;
        !self.nodes().any(|node| {
            matches!(
                (node.rule(), node.premises().first().map(Self::rule)),
                (ForallElim(_), Some(ForallIntro(_)))
                    | (ParaElim { .. }, Some(ParaIntro))
                    | (
                        Elim(_) | ParaElim { .. } | ForallElim(_),
                        Some(Weak | Cntr { .. } | ParaElim { .. })
                    )
            )
        })
    }

    /// Whether it or a lemma that it cites needs the rule (§ e*), which Figure 1 lacks.
    pub fn is_starred(&self) -> bool {
        self.0.is_starred
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        drop_link(std::mem::take(&mut self.premises));
    }
}

/// A name for the term of a finished derivation of `; ⊢ t : A`.
#[derive(Clone, Debug)]
pub struct Lemma {
    definition: Definition,
    derivation: Derivation,
}

impl Lemma {
    /// Only the gate calls this, with the derivation of a theorem.
    pub fn new(name: Name, derivation: Derivation) -> Result<Self, RuleError> {
        Self::defined(derivation, |term| Definition::new(name, term))
    }

    /// The same, for a derivation whose pure term is that of `constant`.
    pub fn second(constant: &Constant, derivation: Derivation) -> Result<Self, RuleError> {
        Self::defined(derivation, |term| Definition::second(constant, term))
    }

    fn defined(
        derivation: Derivation,
        define: impl FnOnce(Term) -> Definition,
    ) -> Result<Self, RuleError> {
        if let Some((x, _)) = derivation.context().iter().next() {
            return Err(RuleError::NotClosed(x));
        }
        if !derivation.is_finished() {
            return Err(RuleError::Unfinished);
        }
        Ok(Self { definition: define(derivation.term()), derivation })
    }

    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    pub fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    pub fn ty(&self) -> &Type {
        self.derivation.ty()
    }
}
