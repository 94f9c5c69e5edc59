//! Stage 1: a System F typing, found bidirectionally.
//!
//! [`Elaborator::check`] takes a term apart against the type that is wanted of it.
//! [`Elaborator::feed`] gives a head its arguments. Either waits when it meets a meta.

mod agenda;
mod spine;

use std::collections::BTreeMap;

use agenda::{Agenda, Guess, Turn};
use rustc_hash::FxHashMap;
use spine::Spine;

use super::Problem;
use super::error::{Demand, SkeletonError, TypeError};
use super::skeleton::{Clash, Shape, Skeleton, Unknowns};
use super::tree::{Node, Slot, Tree};
use crate::base::persistent::SmallMap;
use crate::base::{Name, guard};
use crate::calculus::{Constant, Pattern, Sugar, TypeVar, Var};
use crate::syntax::{Annotation, Expr, ExprKind};

type Outcome = Result<(), TypeError>;

/// Where the Λ goes when an application is checked against a ∀. Neither place is always the
/// better: the application can be no shallower than a Λ around it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Generalise {
    /// Around it, at once.
    #[default]
    Early,
    /// Only if its own type does not turn out to be the ∀ type.
    Late,
}

pub fn elaborate<'a>(problem: &Problem<'a>, when: Generalise) -> Result<Tree<'a>, TypeError> {
    let mut elaborator = Elaborator { when, ..Elaborator::default() };
    for (position, node) in problem.term.nodes().enumerate() {
        if let ExprKind::Var(x) = node.kind() {
            elaborator.occurrences.entry(*x).or_default().push(position as u32);
        }
    }
    for given in problem.context {
        let ty = elaborator.written(&given.hypothesis.annotation, false)?;
        elaborator.declare(given.hypothesis.var, ty);
    }
    let want = match problem.goal {
        Some(goal) => elaborator.written(goal, true)?,
        None => elaborator.tree.skeletons.meta(0),
    };
    let slot = elaborator.tree.nodes.add(Node::Pending, problem.term);
    let (scope, names, demand) =
        (0, SmallMap::new(), problem.goal.map(|it| Demand::Annotation(it.span)));
    elaborator.check(Site {
        term: problem.term,
        position: 0,
        want,
        shown: want,
        demand,
        scope,
        names,
        slot,
    })?;
    elaborator.settle()?;
    Ok(elaborator.tree)
}

#[derive(Default)]
struct Elaborator<'a> {
    when: Generalise,
    tree: Tree<'a>,
    agenda: Agenda<Goal<'a>>,
    variables: FxHashMap<Var, Skeleton>,
    constants: FxHashMap<Constant, Skeleton>,
    /// The preorder positions at which each variable occurs.
    occurrences: FxHashMap<Var, Vec<u32>>,
    /// The occurrences of the variables whose types may still have a meta.
    unsettled: BTreeMap<u32, Skeleton>,
}

enum Goal<'a> {
    Check(Site<'a>),
    Feed(Spine<'a>, Site<'a>),
}

/// A term, the type that is wanted of it, and where its elaboration goes.
#[derive(Clone)]
struct Site<'a> {
    term: &'a Expr,
    position: u32,
    want: Skeleton,
    /// `want` before any ∀ was opened, which is how the user knows it.
    shown: Skeleton,
    demand: Option<Demand>,
    /// The number of Λ around.
    scope: u32,
    /// The signature's type variables that annotations may use.
    names: SmallMap<Name, TypeVar>,
    slot: Slot,
}

impl<'a> Elaborator<'a> {
    fn settle(&mut self) -> Outcome {
        while let Some(turn) = self.agenda.next(&mut self.tree.skeletons) {
            match turn {
                Turn::Resume(Goal::Check(site)) => self.check(site)?,
                Turn::Resume(Goal::Feed(spine, site)) => self.feed(spine, site)?,
                Turn::Guess(_, Goal::Check(site)) => self.enter(site)?,
                Turn::Guess(Guess::Applied, Goal::Feed(spine, site)) => {
                    self.as_arrow(spine.have, site.scope);
                    self.feed(spine, site)?;
                }
                Turn::Guess(_, Goal::Feed(spine, site)) => self.conclude(&spine, &site)?,
            }
        }
        Ok(())
    }

    fn check(&mut self, site: Site<'a>) -> Outcome {
        guard::tick();
        let kind = site.term.kind();
        if let ExprKind::Hole(hole) = kind {
            self.tree.nodes.set(site.slot, Node::Hole(site.want));
            let content =
                hole.content.as_ref().map(|it| self.site(&site, it, site.position, site.want));
            return content.map_or(Ok(()), |content| self.check(content));
        }
        let (want, shape) = self.tree.skeletons.force(site.want);
        let is_forall = matches!(shape, Shape::Forall { .. });
        // A meta from outside could never name a type variable that is bound here.
        let may_wait = is_forall && !matches!(kind, ExprKind::Lam(..));
        let unknown = if may_wait { self.unknown_in(&site) } else { None };
        match (kind, shape, unknown) {
            (ExprKind::If(parts), ..) => return self.conditional(parts, &site),
            (ExprKind::App(..), Shape::Forall { .. }, None) if self.when == Generalise::Late => {
                return self.enter(site);
            }
            (_, Shape::Forall { .. }, None) => {
                let inside = self.generalise(site);
                return self.check(inside);
            }
            (_, _, Some(meta)) => self.agenda.postpone(meta, Guess::Polymorphic, Goal::Check(site)),
            (_, Shape::Meta { .. }, _) => {
                let is_lam = matches!(kind, ExprKind::Lam(..)) && sugar(site.term) != Sugar::Pair;
                let guess = if is_lam { Guess::Abstracted } else { Guess::Infer };
                self.agenda.postpone(want, guess, Goal::Check(site));
            }
            _ => return self.enter(site),
        }
        Ok(())
    }

    fn conditional(&mut self, parts: &'a [Expr; 3], site: &Site<'a>) -> Outcome {
        let (boolean, mut position) = (self.tree.skeletons.add(Shape::Bool), site.position + 1);
        let mut sites = parts.each_ref().map(|part| {
            position += part.size();
            Site {
                shown: site.shown,
                demand: site.demand,
                ..self.site(site, part, position - part.size(), site.want)
            }
        });
        (sites[0].want, sites[0].shown, sites[0].demand) =
            (boolean, boolean, Some(Demand::Condition));
        self.tree.nodes.set(site.slot, Node::If(sites.each_ref().map(|site| site.slot)));
        sites.into_iter().try_for_each(|site| self.check(site))
    }

    /// Checks without waiting any longer.
    fn enter(&mut self, site: Site<'a>) -> Outcome {
        let ExprKind::Lam(binder, body) = site.term.kind() else {
            let spine = self.head(&site)?;
            return self.feed(spine, site);
        };
        let is_pair = sugar(site.term) == Sugar::Pair;
        if is_pair && matches!(self.tree.skeletons.shape(site.want), Shape::Meta { .. }) {
            let tensor = self.tree.skeletons.tensor(site.scope);
            self.unify(tensor, tensor, &site)?;
            return self.check(site);
        }
        let Some((domain, codomain)) = self.as_arrow(site.want, site.scope) else {
            let skeletons = &mut self.tree.skeletons;
            let function = Shape::Arrow(skeletons.meta(0), skeletons.meta(0));
            let found = if is_pair { skeletons.tensor(0) } else { skeletons.add(function) };
            return Err(self.clash(Clash::Mismatch, found, &site));
        };
        let annotation = binder.annotation.as_ref().map(|it| scoped(it, &site));
        if let Some(annotation) = &annotation {
            let written = self.written(annotation, false)?;
            let variable = Expr::var(binder.span, binder.var);
            self.unify(
                written,
                written,
                &Site {
                    term: &variable,
                    want: domain,
                    shown: domain,
                    demand: None,
                    ..site.clone()
                },
            )?;
        }
        self.declare(binder.var, domain);
        let body = self.site(&site, body, site.position + 1, codomain);
        self.tree.nodes.set(site.slot, Node::Lam { domain, annotation, body: body.slot });
        self.check(body)
    }

    /// Puts a Λ at a site that wants a ∀ type, and gives the site of its body.
    fn generalise(&mut self, site: Site<'a>) -> Site<'a> {
        let Shape::Forall { name, nameable, body } = self.tree.skeletons.shape(site.want) else {
            return site;
        };
        let (alpha, rigid) = self.tree.skeletons.rigid(name, site.scope + 1);
        let slot = self.tree.nodes.add(Node::Pending, site.term);
        self.tree.nodes.set(site.slot, Node::TypeLam { alpha, forall: site.want, body: slot });
        let is_new = nameable && !site.names.contains_key(&name);
        let names = if is_new { site.names.insert(name, alpha) } else { site.names.clone() };
        let want = self.tree.skeletons.open(body, 0, rigid);
        Site { want, scope: site.scope + 1, names, slot, ..site }
    }

    /// The site of a subterm.
    fn site(
        &mut self,
        around: &Site<'a>,
        term: &'a Expr,
        position: u32,
        want: Skeleton,
    ) -> Site<'a> {
        let slot = self.tree.nodes.add(Node::Pending, term);
        Site { term, position, want, shown: want, demand: None, slot, ..around.clone() }
    }

    /// Checks a subterm, and gives its slot.
    fn part(&mut self, site: Site<'a>, demand: Option<Demand>) -> Result<Slot, TypeError> {
        let slot = site.slot;
        self.check(Site { demand, ..site }).map(|()| slot)
    }

    fn declare(&mut self, x: Var, ty: Skeleton) {
        self.variables.insert(x, ty);
        if self.tree.skeletons.unsolved(ty).is_some() {
            let positions = self.occurrences.remove(&x).unwrap_or_default();
            self.unsettled.extend(positions.into_iter().map(|position| (position, ty)));
        }
    }

    /// A meta in the type of a free variable of the term.
    fn unknown_in(&mut self, site: &Site<'a>) -> Option<Skeleton> {
        let positions = site.position..site.position.saturating_add(site.term.size());
        loop {
            let (&position, &ty) = self.unsettled.range(positions.clone()).next()?;
            if let Some(meta) = self.tree.skeletons.unsolved(ty) {
                return Some(meta);
            }
            self.unsettled.remove(&position);
        }
    }

    /// The two sides of `a`, which becomes an arrow if it is a meta.
    fn as_arrow(&mut self, a: Skeleton, scope: u32) -> Option<(Skeleton, Skeleton)> {
        let skeletons = &mut self.tree.skeletons;
        match skeletons.shape(a) {
            Shape::Arrow(domain, codomain) => Some((domain, codomain)),
            _ => {
                let (domain, codomain) = (skeletons.meta(scope), skeletons.meta(scope));
                let arrow = skeletons.add(Shape::Arrow(domain, codomain));
                skeletons.unify(arrow, a).ok().map(|()| (domain, codomain))
            }
        }
    }

    fn written(&mut self, annotation: &Annotation, nameable: bool) -> Result<Skeleton, TypeError> {
        let skeleton = self.tree.skeletons.of(&annotation.pattern, nameable);
        skeleton.map_err(|_| SkeletonError::OpenUnderForall(annotation.span).into())
    }

    /// `shown` is `have` as the user knows it.
    fn unify(&mut self, have: Skeleton, shown: Skeleton, site: &Site) -> Outcome {
        self.tree.skeletons.unify(have, site.want).map_err(|clash| self.clash(clash, shown, site))
    }

    fn clash(&mut self, clash: Clash, have: Skeleton, site: &Site) -> TypeError {
        let [found, expected] = self.show([have, site.shown]);
        SkeletonError::Clash {
            clash,
            term: site.term.clone(),
            found,
            expected,
            demand: site.demand,
        }
        .into()
    }

    fn show<const N: usize>(&mut self, types: [Skeleton; N]) -> [Pattern; N] {
        let mut unknowns = Unknowns::avoiding(&self.tree.skeletons);
        types.map(|ty| self.tree.skeletons.show(ty, &mut |meta| unknowns.name(meta)))
    }
}

fn sugar(term: &Expr) -> Sugar {
    match term.kind() {
        ExprKind::Lam(binder, _) => binder.var.hint().sugar,
        _ => Sugar::None,
    }
}

/// The annotation, with the signature's variables for the names that it uses.
fn scoped(annotation: &Annotation, site: &Site) -> Annotation {
    let named = annotation.pattern.free_variables().into_iter().filter(|it| it.is_named());
    let bound = named.filter_map(|alpha| Some((alpha, *site.names.get(&alpha.name())?)));
    let pattern = bound.fold(annotation.pattern.clone(), |pattern, (alpha, rigid)| {
        pattern.substitute(alpha, &Pattern::var(rigid))
    });
    Annotation { pattern, span: annotation.span }
}
