//! Where a Λ goes: around a term that is checked against a ∀, where one is written, and at a `let`.

use rustc_hash::FxHashSet;

use super::agenda::Agenda;
use super::{Elaborator, Outcome, Site};
use crate::calculus::{TypeVar, Var};
use crate::expr::{Expr, ExprKind};
use crate::infer::plan::Fork;
use crate::infer::skeleton::{Shape, Skeleton};
use crate::infer::tree::{Node, Slot};

impl<'a> Elaborator<'a> {
    /// Puts a Λ at a site that wants a ∀ type, and gives the site of its body. If the site's term
    /// is to be that Λ, its variable and its body are `written`.
    pub(super) fn under_forall(
        &mut self,
        site: Site<'a>,
        written: Option<(TypeVar, &'a Expr)>,
    ) -> Site<'a> {
        let Shape::Forall { hint, nameable, body } = self.tree.skeletons.shape(site.want) else {
            return site;
        };
        let (alpha, rigid) = self.tree.skeletons.rigid(hint, site.scope + 1);
        let (mut term, mut position, mut names) = (site.term, site.position, site.names.clone());
        if nameable && !names.contains_key(&TypeVar::named(hint.name)) {
            names.insert_mut(TypeVar::named(hint.name), alpha);
        }
        if let Some((written, inside)) = written {
            names.insert_mut(written, alpha);
            (term, position) = (inside, position + 1);
        }
        let slot = self.tree.nodes.add(Node::Pending, term);
        self.tree.nodes.set(site.slot, Node::TypeLam { alpha, forall: site.want, body: slot });
        let want = self.tree.skeletons.open(body, 0, rigid);
        Site { term, position, want, scope: site.scope + 1, names, slot, ..site }
    }

    /// Whether a term that is checked against a ∀ is to do without a Λ for now.
    pub(super) fn is_late(&mut self, site: &Site<'a>) -> bool {
        let (mut head, mut arguments) = (site.term, 0);
        match head.kind() {
            ExprKind::Lam(..) => return false,
            ExprKind::App(..) if self.plan.habit.contains(&Fork::LateApplication) => {
                return self.deviates(Fork::LateApplication, site);
            }
            _ => {}
        }
        while let ExprKind::App(function, ..) | ExprKind::TypeApp(function, _) = head.kind() {
            arguments += usize::from(matches!(head.kind(), ExprKind::App(..)));
            head = function;
        }
        // Otherwise the Λ costs nothing, and lets the instances in the term mention its variable.
        let could_have_any_type =
            self.leaf(head).is_none_or(|ty| self.tree.skeletons.ends_in_variable(ty, arguments));
        could_have_any_type && self.deviates(Fork::Late, site)
    }

    /// The type of `term`, which is `Λα. body`, where nothing says what it should be.
    pub(super) fn type_abstraction(
        &mut self,
        around: &Site<'a>,
        term: &Expr,
        written: TypeVar,
        (body, position): (&'a Expr, u32),
    ) -> Outcome<(Slot, Skeleton)> {
        let (alpha, _) = self.tree.skeletons.rigid(written.hint(), around.scope + 1);
        let around = Site { names: around.names.insert(written, alpha), ..around.clone() };
        let typed = self.alone(&around, body, position)?;
        Ok(self.abstracted(typed, alpha, around.scope, term))
    }

    /// Whether x is used twice, or once by a `let` that may itself be polymorphic.
    pub(super) fn may_have_two_types(&self, x: Var) -> bool {
        match (self.occurrences.get(&x).map_or(0, Vec::len), &self.copied) {
            (1, Some((term, copied))) => {
                copied.get_or_init(|| used_by_copied_lets(term)).contains(&x)
            }
            (uses, _) => uses > 1,
        }
    }

    /// The type of the term that a `let` binds, with a ∀ for each meta that is its own.
    pub(super) fn generalised(
        &mut self,
        around: &Site<'a>,
        (term, position): (&'a Expr, u32),
    ) -> Outcome<(Slot, Skeleton)> {
        let (typed, mut variables) = (self.alone(around, term, position)?, Vec::new());
        self.tree.skeletons.generalise(typed.1, around.scope, &mut variables);
        Ok(variables
            .into_iter()
            .rfold(typed, |typed, alpha| self.abstracted(typed, alpha, around.scope, term)))
    }

    /// Infers a term in a scope of its own, to the end: a ∀ can only go around a settled type.
    fn alone(
        &mut self,
        around: &Site<'a>,
        term: &'a Expr,
        position: u32,
    ) -> Outcome<(Slot, Skeleton)> {
        let scope = around.scope + 1;
        let ty = self.tree.skeletons.meta(scope);
        let site = Site { scope, ..self.site(around, term, position, ty) };
        let outer = std::mem::replace(&mut self.agenda, Agenda::new(&self.tree.skeletons));
        let slot = self.part(site, None)?;
        self.settle()?;
        self.agenda = outer;
        Ok((slot, ty))
    }

    fn abstracted(
        &mut self,
        (body, ty): (Slot, Skeleton),
        alpha: TypeVar,
        scope: u32,
        source: &Expr,
    ) -> (Slot, Skeleton) {
        let forall = self.tree.skeletons.close(ty, alpha, scope);
        (self.tree.nodes.add(Node::TypeLam { alpha, forall, body }, source), forall)
    }
}

/// The variables in what is bound to a variable that is used twice, or that is one of these.
fn used_by_copied_lets(term: &Expr) -> FxHashSet<Var> {
    let (mut seen, mut repeated, mut found) =
        <(FxHashSet<_>, FxHashSet<_>, FxHashSet<_>)>::default();
    // Each node comes with the variable that it is bound to, and is visited after the uses of that.
    let mut todo = vec![(term, None, false)];
    while let Some((node, bound_to, is_in_one)) = todo.pop() {
        let is_in_one =
            is_in_one || bound_to.is_some_and(|x| repeated.contains(&x) || found.contains(&x));
        match node.kind() {
            ExprKind::Var(x) if is_in_one => _ = found.insert(*x),
            ExprKind::Var(x) if !seen.insert(*x) => _ = repeated.insert(*x),
            ExprKind::App(function, argument, _) => {
                todo.push((argument, function.as_lam().map(|(x, _)| x.var), is_in_one));
                todo.push((function, None, is_in_one));
            }
            kind => todo.extend(kind.children().map(|child| (child, None, is_in_one))),
        }
    }
    found
}
