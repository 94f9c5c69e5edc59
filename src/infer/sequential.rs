//! The search for a sequential derivation of a term that has some derivation.
//!
//! The System F typing stays. Each lemma that is not sequential is opened, and all is decorated again,
//! with the uses in a condition added to those in its branches. Other constants are opened as conflicts
//! involve them. The § and the arrows of the type may change, but not those inside its data.

use rustc_hash::FxHashSet;

use super::elaborate::elaborate;
use super::levels::{Reading, decorate, obstacle};
use super::limits::{Budget, MOST_STEPS_SPARING};
use super::open::Bodies;
use super::plan::Plan;
use super::stages::posed;
use super::tree::{Slot, Tree};
use crate::base::{Name, Span, guard};
use crate::calculus::{Constant, Definition, PartialType, Term, Type, TypeKind, Var};
use crate::certify::{Claim, Theorem, certify, is_sequential, sharing_lemmas};
use crate::explicit::rebuild_sequential;
use crate::expr::{Annotation, Expr, ExprKind, Global, Judgement};
use crate::kernel::{Derivation, rules};
use crate::ml;

/// A search that has found no sequential derivation, and can say why.
pub struct Sharing {
    /// Its term is a name for the whole.
    judgement: Judgement,
    whole: Definition,
    tree: Tree,
    bodies: Bodies,
    opened: FxHashSet<Constant>,
    budget: Budget,
    /// Each `if` with a variable of both its condition and a branch.
    candidates: Vec<(Slot, Var)>,
    /// Whether some search has ended at a limit.
    pub is_cut_short: bool,
}

/// A variable that an `if` has both in its condition and in a branch.
pub struct Shared {
    /// `None` for the term itself.
    pub definition: Option<Name>,
    pub conditional: Term,
    pub variable: Var,
    pub ty: PartialType,
}

/// A sequential derivation for the term of one that is closed and finished.
pub fn sequential(derivation: &Derivation) -> Result<Theorem, Box<Sharing>> {
    let claim = Claim { context: Vec::new(), term: None, ty: None };
    let theorem = certify(&claim, derivation.clone()).expect("it is closed and finished");
    if is_sequential(derivation) {
        return Ok(theorem);
    }
    let mut search = Sharing::new(&theorem);
    let found = guard::attempt(|| search.theorem());
    search.is_cut_short |= found.is_none();
    found.flatten().ok_or_else(|| search.into())
}

impl Sharing {
    fn new(theorem: &Theorem) -> Self {
        let lemma = theorem.clone().into_lemma(Name::new("it")).expect("it is closed");
        let opened = sharing_lemmas(&rules::def(&lemma)).into_iter().map(Constant::Def).collect();
        let whole = lemma.definition().clone();
        let term = Expr::new(Span::START, ExprKind::Global(Global::typed(lemma, None)));
        let partial = open_around_data(&ml::rigid(&theorem.ty().paragraphs().1.partial()));
        let ty = Some(Annotation { partial, span: Span::START });
        let judgement = Judgement { context: Vec::new(), term, ty };
        let tree = posed(&judgement, |problem| elaborate(problem, &Plan::LATE).0);
        let tree = tree.expect("it has this System F type");
        let (bodies, budget, candidates) = Default::default();
        Self { judgement, whole, tree, bodies, opened, budget, candidates, is_cut_short: false }
    }

    fn theorem(&mut self) -> Option<Theorem> {
        let none = FxHashSet::default();
        let frees_offsets = [false, true].into_iter().find(|&it| self.is_decorable(&none, it))?;
        let Self { judgement, tree, opened, .. } = self;
        let reading = reading(opened, frees_offsets, &none);
        let solution = posed(judgement, |it| decorate(it, tree, reading, &mut Budget::default()));
        let derivation = rebuild_sequential(&solution.ok()?.term).expect("it was decorated");
        assert!(is_sequential(&derivation), "a sequential decoration has a derivation that shares");
        let claim = Claim::written(&[], Some(&judgement.term), judgement.ty.as_ref());
        certify(&claim, derivation).expect("it was asked for").generalised().ok()
    }

    /// Whether there is a decoration in which only these are shared.
    fn is_decorable(&mut self, may_share: &FxHashSet<Var>, frees_offsets: bool) -> bool {
        let Self { judgement, tree, bodies, opened, budget, candidates, is_cut_short, .. } = self;
        while bodies.open(tree, |it| opened.contains(it), budget).is_some()
            && budget.spend(tree.nodes.len())
        {
            let reading = reading(opened, frees_offsets, may_share);
            let Some(obstacle) = posed(judgement, |it| obstacle(it, tree, reading, budget)) else {
                return true;
            };
            if candidates.is_empty() {
                *candidates = obstacle.shared;
            }
            let before = opened.len();
            opened.extend(obstacle.constants);
            if opened.len() == before {
                *is_cut_short |= obstacle.stop.is_some();
                return false;
            }
        }
        *is_cut_short = true;
        false
    }

    /// What has to be shared: with these the term has a decoration, and with any one less it has none,
    /// unless the search [is cut short](Self::is_cut_short). Offsets stay fixed, as to free them for
    /// each of the many tries would take seconds.
    pub fn needed(&mut self) -> Vec<Shared> {
        let (mut may_share, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut variables: Vec<_> = self.candidates.iter().map(|it| it.1).collect();
        variables.retain(|&x| may_share.insert(x));
        self.budget = Budget::of(MOST_STEPS_SPARING);
        self.is_cut_short |= guard::attempt(|| self.spare(&variables, &mut may_share)).is_none();
        // A definition is opened once for each of its uses.
        let places = self.candidates.iter().map(|&(slot, x)| (self.tree.nodes.source(slot), x));
        places
            .filter(|(conditional, x)| may_share.contains(x) && seen.insert((conditional.id(), *x)))
            .filter_map(|(conditional, x)| self.shared(conditional, x))
            .collect()
    }

    /// Takes as many of these out of `may_share` as it can, where it cannot take them all.
    fn spare(&mut self, variables: &[Var], may_share: &mut FxHashSet<Var>) {
        if variables.len() < 2 {
            return;
        }
        for half in variables.chunks(variables.len().div_ceil(2)) {
            let fewer = may_share.iter().filter(|x| !half.contains(x)).copied().collect();
            if self.is_decorable(&fewer, false) {
                *may_share = fewer;
            } else {
                self.spare(half, may_share);
            }
        }
    }

    fn shared(&self, conditional: &Expr, variable: Var) -> Option<Shared> {
        self.bodies.0.iter().find_map(|(constant, body)| {
            let Constant::Def(definition) = constant else { return None };
            let mut binders = body.as_ref()?.nodes().filter_map(Expr::as_lam);
            let (binder, _) = binders.find(|(x, _)| x.var == variable)?;
            Some(Shared {
                definition: (*definition != self.whole).then(|| definition.name()),
                conditional: conditional.erase(),
                variable,
                ty: binder.annotation.as_ref()?.partial.clone(),
            })
        })
    }
}

fn reading<'a>(
    opened: &'a FxHashSet<Constant>,
    frees_offsets: bool,
    may_share: &'a FxHashSet<Var>,
) -> Reading<'a> {
    Reading {
        opened: Some(opened),
        frees_offsets,
        may_share: Some(may_share),
        ..Reading::default()
    }
}

/// With each § and each arrow left open, but for those that make an encoding what it is.
fn open_around_data(ty: &PartialType) -> PartialType {
    let core = ty.paragraphs().1;
    let open = match (core.kind(), core.as_tensor(), core.as_list()) {
        _ if core.declared().is_some() => core.clone(),
        (TypeKind::Arrow(_, a, b), ..) => {
            Type::arrow(None, open_around_data(a), open_around_data(b))
        }
        (_, Some((a, b)), _) => Type::tensor(open_around_data(a), open_around_data(b)),
        (.., Some(a)) => Type::list(open_around_data(a)),
        _ => core.clone(),
    };
    open.some_para()
}
