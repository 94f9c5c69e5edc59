//! The term of a proof: an explicit term with goals, and with the steps that were placed by hand.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::guard;
use crate::calculus::{Term, Type, Var};
use crate::explicit::{Declaration, Door, Explicit, Extension, Kind, Rebuilder, put_back};
use crate::kernel::{Context, Derivation, RuleError, rules};

pub type Sketch = Explicit<Manual>;

/// The nodes that only a proof has. Rebuilding would choose for itself where these rules go.
#[derive(Clone, Debug)]
pub enum Manual {
    ParaIntro,
    /// (§ e) on its two children, with x for the first in the second. If it is `starred` they may
    /// share linear variables, and once they do it is (§ e*).
    ParaElim {
        x: Declaration,
        starred: bool,
    },
    /// (Cntr), of a variable and its two copies.
    Cntr(Var, [Var; 2]),
    Weak(Vec<Var>),
    Goal(Goal),
}

/// A part of the derivation that is still to be built.
#[derive(Clone, Debug)]
pub struct Goal {
    pub number: usize,
    /// A hole, unless the term `is_given`.
    pub term: Term,
    pub is_given: bool,
    pub ty: Type,
    /// The variables of its context.
    pub uses: Vec<Var>,
}

impl Sketch {
    /// An inferred term, with a goal for each hole.
    pub fn inferred(term: &Explicit) -> Self {
        term.convert(&|hole| {
            let (number, term, ty) = (hole.number, hole.term(), hole.ty.clone());
            Manual::Goal(Goal { number, term, is_given: false, ty, uses: Vec::new() })
        })
    }

    pub fn goal(depth: u32, goal: Goal) -> Self {
        Self::new(depth, Kind::Extra(Manual::Goal(goal)), [])
    }

    /// Replaces the goals for which `fill` gives a term, from left to right.
    pub fn fill(&self, fill: &mut impl FnMut(&Goal) -> Option<Self>) -> Self {
        match self.kind() {
            _ if !self.is_open() => self.clone(),
            Kind::Extra(Manual::Goal(goal)) => fill(goal).unwrap_or_else(|| self.clone()),
            _ => self.map(|_, child| child.fill(fill)),
        }
    }

    /// The variables that the term uses, whether it binds them or not.
    pub fn uses(&self) -> FxHashSet<Var> {
        let (mut uses, mut todo) = (FxHashSet::default(), vec![self]);
        while let Some(t) = todo.pop() {
            guard::tick();
            match t.kind() {
                Kind::Var(x) | Kind::Extra(Manual::Cntr(x, _)) => uses.extend([x]),
                Kind::Extra(Manual::Weak(variables)) => uses.extend(variables),
                Kind::Extra(Manual::Goal(goal)) => uses.extend(&goal.uses),
                _ => {}
            }
            todo.extend(t.children());
        }
        uses
    }
}

impl Extension for Manual {
    fn is_open(&self) -> bool {
        matches!(self, Self::Goal(_))
    }

    fn derive(
        &self,
        children: &[Sketch],
        rebuilder: &mut Rebuilder<Self>,
    ) -> Result<Derivation, RuleError> {
        match self {
            // The goals show Γ as linear behind this door, and the kernel must hold them to that.
            Self::ParaIntro => rebuilder.paragraph(Door::OneCopy, &children[0]),
            Self::ParaElim { x, .. } => {
                let major = rebuilder.derive(&children[0])?;
                put_back(major, x.var, rebuilder.under(std::slice::from_ref(x), &children[1])?)
            }
            Self::Cntr(x, copies) => {
                let x = rebuilder.occurrence(*x)?;
                let declared = copies.map(|var| Declaration { var, ..x.clone() });
                rules::cntr(x.var, *copies, rebuilder.under(&declared, &children[0])?)
            }
            Self::Weak(variables) => {
                let mut added = Context::default();
                for &x in variables {
                    let x = rebuilder.occurrence(x)?;
                    added.declare(x.var, x.zone, x.ty)?;
                }
                rules::weak(rebuilder.derive(&children[0])?, &added)
            }
            Self::Goal(goal) => goal.assumed(rebuilder),
        }
    }

    fn erase(&self, children: &[Sketch]) -> Term {
        let child = |k: usize| children[k].erase();
        match self {
            Self::ParaIntro | Self::Weak(_) => child(0),
            Self::ParaElim { x, .. } => child(1).substitute(x.var, &child(0)),
            Self::Cntr(x, [x1, x2]) => {
                child(0).substitute(*x1, &Term::free(*x)).substitute(*x2, &Term::free(*x))
            }
            Self::Goal(goal) => goal.term.clone(),
        }
    }
}

impl Goal {
    /// The goal's sequent, taken on trust.
    fn assumed(&self, rebuilder: &mut Rebuilder<Manual>) -> Result<Derivation, RuleError> {
        let (mut context, mut copies) = (Context::default(), FxHashMap::default());
        for &x in &self.uses {
            // A variable that is outside a door stays there until the goal's subterms are cut out.
            if rebuilder.is_visible(x) {
                let copy = rebuilder.occurrence(x)?;
                context.declare(copy.var, copy.zone, copy.ty)?;
                copies.insert(x, Term::free(copy.var));
            }
        }
        let term = self.term.map_free(&mut |x, _| copies.get(&x).cloned());
        Ok(rules::open(self.number, context, term, self.ty.clone()))
    }
}
