//! Stage 1: a System F typing, found bidirectionally.
//!
//! [`Elaborator::check`] takes a term apart against the type that is wanted of it.
//! [`Elaborator::feed`] gives a head its arguments. Either waits when it meets a meta.

mod agenda;
mod polymorphism;
mod spine;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::plan::{Choice, Fork, Plan, Trail};

use agenda::{Agenda, Guess, Turn};
use rustc_hash::{FxHashMap, FxHashSet};
use spine::Spine;

use super::Problem;
use super::error::{Demand, SkeletonError};
use super::skeleton::{Clash, Shape, Skeleton, Skeletons, Unknowns};
use super::tree::{Node, Slot, Tree, constant_type};
use crate::base::guard;
use crate::base::persistent::SmallMap;
use crate::calculus::{Constant, PartialType, TypeVar, Var};
use crate::expr::{Annotation, Expr, ExprId, ExprKind, Role};

type Outcome<T = ()> = Result<T, Box<SkeletonError>>;

pub fn elaborate(problem: &Problem, plan: &Plan) -> (Outcome<Tree>, Trail) {
    let mut tree = Tree::default();
    let mut elaborator = Elaborator::new(&mut tree, plan);
    let outcome = elaborator.judgement(problem);
    let trail = Trail { steps: elaborator.tree.nodes.len(), ..elaborator.trail };
    (outcome.map(|_| tree), trail)
}

/// The type of each node of the term by a plan. If it has none, neither do the nodes around the
/// failure, nor those that were not reached.
pub fn skeletons(problem: &Problem, plan: &Plan) -> (Skeletons, FxHashMap<ExprId, Skeleton>) {
    let mut tree = Tree::default();
    let mut elaborator =
        Elaborator { types: Some(FxHashMap::default()), ..Elaborator::new(&mut tree, plan) };
    let outcome = elaborator.judgement(problem);
    let mut types = elaborator.types.unwrap_or_default();
    if let Err(error) = outcome {
        let spoiled = problem.term.nodes().filter(|node| error.spoils(node));
        spoiled.for_each(|node| _ = types.remove(&node.id()));
    }
    (tree.skeletons, types)
}

/// Adds the typing of `body` to the constant at `slot`, whose term it is. Its annotations say
/// what the skeletons are, and nothing of the levels.
pub fn make_openable(tree: &mut Tree, slot: Slot, body: &Expr) -> Outcome {
    let want = tree.skeletons.of(&constant_type(tree.nodes.source(slot)), false, 0);
    let plan = Plan::LATE;
    let mut elaborator = Elaborator { is_opening: true, ..Elaborator::new(tree, &plan) };
    let body = elaborator.whole(body, want, None, SmallMap::new())?;
    tree.nodes.set(slot, Node::Openable(body));
    Ok(())
}

struct Elaborator<'a> {
    tree: &'a mut Tree,
    plan: &'a Plan,
    trail: Trail,
    is_opening: bool,
    agenda: Agenda<Goal<'a>>,
    variables: FxHashMap<Var, Skeleton>,
    constants: FxHashMap<Constant, Skeleton>,
    /// The preorder positions at which each variable occurs.
    occurrences: FxHashMap<Var, Vec<u32>>,
    /// The whole term, and those of its variables that a polymorphic `let` may use.
    copied: Option<(&'a Expr, OnceCell<FxHashSet<Var>>)>,
    /// The occurrences of the variables whose types may still have a meta.
    unsettled: BTreeMap<u32, Skeleton>,
    types: Option<FxHashMap<ExprId, Skeleton>>,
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
    /// What annotations mean by the variables of the signature, and of each written Λ around.
    names: SmallMap<TypeVar, TypeVar>,
    slot: Slot,
}

impl<'a> Elaborator<'a> {
    fn new(tree: &'a mut Tree, plan: &'a Plan) -> Self {
        let (trail, variables, constants, occurrences, unsettled) = Default::default();
        let agenda = Agenda::new(&tree.skeletons);
        Self {
            tree,
            plan,
            trail,
            is_opening: false,
            agenda,
            variables,
            constants,
            occurrences,
            unsettled,
            copied: None,
            types: None,
        }
    }

    fn judgement(&mut self, problem: &Problem<'a>) -> Outcome<Slot> {
        self.copied = Some((problem.term, OnceCell::new()));
        for (position, node) in problem.term.nodes().enumerate() {
            if let ExprKind::Var(x) = node.kind() {
                self.occurrences.entry(*x).or_default().push(position as u32);
            }
        }
        for given in problem.context {
            let ty = self.tree.skeletons.of(&given.hypothesis.annotation.partial, false, 0);
            self.declare(given.hypothesis.var, ty);
        }
        let want = match problem.goal {
            Some(goal) => self.tree.skeletons.of(&goal.partial, true, 0),
            None => self.tree.skeletons.meta(0),
        };
        let outside = problem.type_variables.iter().map(|&(it, _)| (TypeVar::named(it.name()), it));
        let demand = problem.goal.map(|it| Demand::Annotation(it.span));
        self.whole(problem.term, want, demand, outside.collect())
    }

    /// Notes the type of a term, if types are being kept.
    fn has(&mut self, term: &Expr, ty: Skeleton) {
        if let Some(types) = &mut self.types {
            types.insert(term.id(), ty);
        }
    }

    fn whole(
        &mut self,
        term: &'a Expr,
        want: Skeleton,
        demand: Option<Demand>,
        names: SmallMap<TypeVar, TypeVar>,
    ) -> Outcome<Slot> {
        let slot = self.tree.nodes.add(Node::Pending, term);
        self.check(Site { term, position: 0, want, shown: want, demand, scope: 0, names, slot })?;
        self.settle().map(|()| slot)
    }

    fn settle(&mut self) -> Outcome {
        while let Some(turn) = self.agenda.next(&mut self.tree.skeletons) {
            match turn {
                Turn::Resume(Goal::Check(site)) => self.check(site)?,
                Turn::Resume(Goal::Feed(spine, site)) => self.feed(spine, site)?,
                Turn::Guess(guess, goal) => self.guess(guess, goal)?,
            }
        }
        Ok(())
    }

    fn guess(&mut self, guess: Guess, goal: Goal<'a>) -> Outcome {
        let (awaited, site) = match &goal {
            Goal::Check(site) => (site.want, site),
            Goal::Feed(spine, site) => (spine.have, site),
        };
        if matches!(guess, Guess::Applied | Guess::Abstracted) && self.deviates(Fork::Defer, site) {
            let (meta, _) = self.tree.skeletons.force(awaited);
            self.agenda.postpone(meta, Guess::Deferred, goal);
            return Ok(());
        }
        match (guess, goal) {
            (_, Goal::Check(site)) => self.enter(site),
            (Guess::Applied | Guess::Deferred, Goal::Feed(spine, site)) => {
                self.as_arrow(spine.have, site.scope);
                self.feed(spine, site)
            }
            (_, Goal::Feed(spine, site)) => self.polymorphic_or_not(spine, site),
        }
    }

    /// Whether the plan leaves the default way at this fork.
    fn deviates(&mut self, fork: Fork, site: &Site) -> bool {
        let choice = Choice { position: site.position, scope: site.scope, fork };
        let deviates = self.plan.deviates_at(choice);
        self.trail.choices.push((choice, deviates));
        deviates
    }

    fn check(&mut self, mut site: Site<'a>) -> Outcome {
        loop {
            guard::tick();
            let kind = site.term.kind();
            if let ExprKind::Hole(hole) = kind {
                self.has(site.term, site.shown);
                self.tree.nodes.set(site.slot, Node::Hole(site.want));
                let Some(content) = &hole.content else { return Ok(()) };
                site = self.site(&site, content, site.position, site.want);
                continue;
            }
            let (want, shape) = self.tree.skeletons.force(site.want);
            let is_forall = matches!(shape, Shape::Forall { .. });
            // A meta from outside could never name a type variable that is bound here.
            let may_wait = is_forall && !matches!(kind, ExprKind::Lam(..) | ExprKind::TypeLam(..));
            let unknown = if may_wait { self.unknown_in(&site) } else { None };
            let (meta, guess) = match (kind, shape, unknown) {
                (ExprKind::If(parts), ..) => return self.conditional(parts, &site),
                (ExprKind::TypeLam(alpha, body), Shape::Forall { .. }, _) => {
                    self.has(site.term, site.shown);
                    site = self.under_forall(site, Some((*alpha, body)));
                    continue;
                }
                (_, Shape::Forall { .. }, None) if !self.is_late(&site) => {
                    site = self.under_forall(site, None);
                    continue;
                }
                (_, _, Some(meta)) => (meta, Guess::Polymorphic),
                (ExprKind::Lam(..), Shape::Meta { .. }, _) if site.term.role() != Role::Pair => {
                    (want, Guess::Abstracted)
                }
                (_, Shape::Meta { .. }, _) => (want, Guess::Infer),
                _ => return self.enter(site),
            };
            self.agenda.postpone(meta, guess, Goal::Check(site));
            return Ok(());
        }
    }

    /// Not inlined, or its three sites would be on the stack for each node of a deep term.
    #[inline(never)]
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
        self.has(site.term, site.shown);
        self.tree.nodes.set(site.slot, Node::If(sites.each_ref().map(|site| site.slot)));
        sites.into_iter().try_for_each(|site| self.check(site))
    }

    /// Checks without waiting any longer.
    fn enter(&mut self, site: Site<'a>) -> Outcome {
        let ExprKind::Lam(binder, body) = site.term.kind() else {
            let spine = self.head(&site)?;
            return self.feed(spine, site);
        };
        let is_pair = site.term.role() == Role::Pair;
        if is_pair && matches!(self.tree.skeletons.shape(site.want), Shape::Meta { .. }) {
            let tensor = self.tree.skeletons.tensor(site.scope);
            self.unify(tensor, tensor, &site)?;
            return self.check(site);
        }
        let arrow = self.as_arrow(site.want, site.scope);
        // A pair would fail inside its encoding, and the error would be about a part of it.
        let Some((domain, codomain)) = arrow.filter(|it| !is_pair || !self.takes_only_one(it.0))
        else {
            let skeletons = &mut self.tree.skeletons;
            let function = Shape::Arrow(skeletons.meta(0), skeletons.meta(0));
            let found = if is_pair { skeletons.tensor(0) } else { skeletons.add(function) };
            return Err(self.clash(Clash::Mismatch, found, &site));
        };
        let mut annotation = None;
        if let Some(it) = &binder.annotation {
            let written;
            (written, annotation) = self.written(it, &site);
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
        self.has(site.term, site.shown);
        self.declare(binder.var, domain);
        let body = self.site(&site, body, site.position + 1, codomain);
        self.tree.nodes.set(site.slot, Node::Lam { domain, annotation, body: body.slot });
        self.check(body)
    }

    /// Whether this is the type of a function that cannot take a second argument.
    fn takes_only_one(&mut self, ty: Skeleton) -> bool {
        let Shape::Arrow(_, result) = self.tree.skeletons.shape(ty) else { return false };
        matches!(self.tree.skeletons.shape(result), Shape::Rigid(_) | Shape::Bool)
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
    fn part(&mut self, site: Site<'a>, demand: Option<Demand>) -> Outcome<Slot> {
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

    /// The skeleton of an annotation, and what stage 2 is to hold the term to.
    fn written(&mut self, annotation: &Annotation, site: &Site) -> (Skeleton, Option<Annotation>) {
        // An annotation may stand at several binders, and each has a `?` of its own.
        let meaning = |alpha: TypeVar| match site.names.get(&alpha) {
            _ if alpha.is_wildcard() => Some((alpha, TypeVar::wildcard())),
            meant => Some((alpha, *meant?)),
        };
        let variables = annotation.partial.free_variables().into_iter().filter_map(meaning);
        let partial = variables.fold(annotation.partial.clone(), |partial, (alpha, meant)| {
            partial.substitute(alpha, &PartialType::var(meant))
        });
        let skeleton = self.tree.skeletons.of(&partial, false, site.scope);
        (skeleton, (!self.is_opening).then_some(Annotation { partial, span: annotation.span }))
    }

    /// `shown` is `have` as the user knows it.
    fn unify(&mut self, have: Skeleton, shown: Skeleton, site: &Site) -> Outcome {
        self.tree.skeletons.unify(have, site.want).map_err(|clash| self.clash(clash, shown, site))
    }

    fn clash(&mut self, clash: Clash, have: Skeleton, site: &Site) -> Box<SkeletonError> {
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

    fn show<const N: usize>(&mut self, types: [Skeleton; N]) -> [PartialType; N] {
        let mut unknowns = Unknowns::avoiding(&self.tree.skeletons);
        types.map(|ty| self.tree.skeletons.show(ty, &mut |meta| unknowns.name(meta)))
    }
}
