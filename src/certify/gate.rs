//! From a derivation to a theorem.
//!
//! The kernel guarantees that a derivation proves something. The gate guarantees that it proves
//! what was asked. Nothing is reported as proved, and no name gets a type, but through a
//! [`Theorem`], and only [`certify`] makes one.

use crate::base::Name;
use crate::calculus::{Arrow, Constant, PartialType, Term, Type, Var};
use crate::expr::{Annotation, Expr, Hypothesis};
use crate::kernel::{Context, Derivation, Lemma, RuleError, rules};

/// `Γ; Δ ⊢ t : A`, as it was asked for. The term or the type may be left to be found.
#[derive(Clone)]
pub struct Claim {
    /// Each variable once, with the arrow that would discharge it.
    pub context: Vec<(Var, Arrow, PartialType)>,
    pub term: Option<Term>,
    pub ty: Option<PartialType>,
}

/// How a derivation falls short of a claim.
#[derive(Debug)]
pub enum Refusal {
    /// The contexts differ on this variable.
    Context(Var),
    /// It derives this type.
    Type(Type),
    /// It is about this term.
    Term(Term),
    /// It gives the term these marks, and others were written.
    Marks(Term),
    OpenGoal,
}

/// A finished derivation of the judgement that was claimed.
#[derive(Clone, Debug)]
pub struct Theorem {
    derivation: Derivation,
    term: Term,
}

pub fn certify(claim: &Claim, derivation: Derivation) -> Result<Theorem, Refusal> {
    if !derivation.is_finished() {
        return Err(Refusal::OpenGoal);
    }
    Ok(Theorem { term: claim.compare(&derivation)?, derivation })
}

/// The lemma for a name or a literal at a second type, if `derivation` is one for its pure term.
pub fn second_lemma(constant: &Constant, derivation: Derivation) -> Option<Lemma> {
    let claim =
        Claim { context: Vec::new(), term: Some(Term::constant(constant.clone())), ty: None };
    Lemma::second(constant, certify(&claim, derivation).ok()?.derivation).ok()
}

impl Claim {
    /// What the parts of a judgement say, as they were parsed.
    pub fn written(context: &[Hypothesis], term: Option<&Expr>, ty: Option<&Annotation>) -> Self {
        let assumed = |it: &Hypothesis| (it.var, it.zone, it.annotation.partial.clone());
        Self {
            context: context.iter().map(assumed).collect(),
            term: term.map(Expr::erase),
            ty: ty.map(|annotation| annotation.partial.clone()),
        }
    }

    /// The stratified term of a derivation that concludes this claim, finished or not.
    pub fn compare(&self, derivation: &Derivation) -> Result<Term, Refusal> {
        if let Some(x) = self.difference(derivation.context()) {
            return Err(Refusal::Context(x));
        }
        if self.ty.as_ref().is_some_and(|partial| !partial.admits(derivation.ty())) {
            return Err(Refusal::Type(derivation.ty().clone()));
        }
        let term = derivation.term();
        match &self.term {
            Some(claimed) if !claimed.has_pure_term_of(&term) => Err(Refusal::Term(term)),
            Some(claimed) if !claimed.is_marked_like(&term) => Err(Refusal::Marks(term)),
            _ => Ok(term),
        }
    }

    /// A variable that is missing from `context`, has another zone or type there, or is extra.
    fn difference(&self, context: &Context) -> Option<Var> {
        for (x, zone, partial) in &self.context {
            if !context.get(*x).is_some_and(|it| it.zone == *zone && partial.admits(&it.ty)) {
                return Some(*x);
            }
        }
        if context.len() == self.context.len() {
            return None;
        }
        context.iter().map(|(x, _)| x).find(|x| self.context.iter().all(|(y, ..)| x != y))
    }
}

impl Theorem {
    pub fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    /// With its marks.
    pub fn term(&self) -> &Term {
        &self.term
    }

    pub fn ty(&self) -> &Type {
        self.derivation.ty()
    }

    pub fn depth(&self) -> u32 {
        self.derivation.depth()
    }

    /// (∀ i) for each free variable of the type.
    pub fn generalised(self) -> Result<Self, RuleError> {
        let variables = self.ty().free_variables();
        let introduce = |premise, alpha| rules::forall_intro(alpha, premise);
        let derivation = variables.into_iter().try_rfold(self.derivation, introduce)?;
        Ok(Self { derivation, term: self.term })
    }

    /// Names a theorem that has no context.
    pub fn into_lemma(self, name: Name) -> Result<Lemma, RuleError> {
        Lemma::new(name, self.derivation)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calculus::{Binder, Mark, TermKind, TypeVar};

    fn variable(name: &str) -> Type {
        Type::var(TypeVar::named(Name::new(name)))
    }

    /// `; y : b ⊢ λx. x : a ⊸ a`, and the claim that says so.
    fn identity() -> (Claim, Derivation) {
        let (x, y, mut unused) = (Var::fresh("x"), Var::fresh("y"), Context::default());
        unused.declare(y, Arrow::Linear, variable("b")).unwrap();
        let body = rules::weak(rules::id(x, variable("a")).unwrap(), &unused).unwrap();
        let derivation = rules::arrow_intro(Arrow::Linear, x, body).unwrap();
        let claim = Claim {
            context: vec![(y, Arrow::Linear, variable("b").partial())],
            term: Some(Term::lam("z", Term::bound(0))),
            ty: Some(derivation.ty().partial()),
        };
        (claim, derivation)
    }

    fn verdict(change: impl FnOnce(&mut Claim)) -> Option<Refusal> {
        let (mut claim, derivation) = identity();
        change(&mut claim);
        certify(&claim, derivation).err()
    }

    #[test]
    fn what_a_claim_leaves_open_is_not_compared() {
        let a = || variable("a").partial();
        assert!(verdict(|_| {}).is_none());
        assert!(verdict(|claim| (claim.term, claim.ty) = (None, None)).is_none());
        assert!(verdict(|claim| claim.ty = Some(PartialType::arrow(None, a(), a()))).is_none());
    }

    #[test]
    fn another_context_is_refused() {
        let changes: [fn(&mut Claim); 4] = [
            |claim| claim.context.clear(),
            |claim| claim.context[0].1 = Arrow::Bang,
            |claim| claim.context[0].2 = PartialType::boolean(),
            |claim| claim.context.push((Var::fresh("z"), Arrow::Linear, PartialType::boolean())),
        ];
        for change in changes {
            assert!(matches!(verdict(change), Some(Refusal::Context(_))));
        }
    }

    #[test]
    fn another_type_is_refused() {
        let [a, b] = ["a", "b"].map(|name| variable(name).partial());
        let types = [
            PartialType::arrow(Arrow::Bang, a.clone(), a.clone()),
            PartialType::arrow(Arrow::Linear, a.clone(), a.para(1)),
            PartialType::arrow(None, a.clone(), a.clone()).para(1),
            PartialType::arrow(None, a, b),
        ];
        for ty in types {
            assert!(matches!(verdict(|claim| claim.ty = Some(ty)), Some(Refusal::Type(_))));
        }
    }

    #[test]
    fn another_term_or_other_marks_are_refused() {
        let constant = Term::lam("x", Term::boolean(true));
        assert!(matches!(verdict(|claim| claim.term = Some(constant)), Some(Refusal::Term(_))));
        let marked = |depth| {
            let binder =
                Binder { hint: "x".into(), mark: Some(Mark { depth, arrow: Arrow::Linear }) };
            Some(Term::new(TermKind::Lam(binder, Term::bound(0))))
        };
        assert!(verdict(|claim| claim.term = marked(0)).is_none());
        assert!(matches!(verdict(|claim| claim.term = marked(1)), Some(Refusal::Marks(_))));
    }

    #[test]
    fn an_open_goal_proves_nothing() {
        let goal = rules::open(1, Context::default(), Term::boolean(true), variable("a"));
        let claim = Claim { context: Vec::new(), term: None, ty: None };
        assert!(matches!(certify(&claim, goal), Err(Refusal::OpenGoal)));
    }
}
