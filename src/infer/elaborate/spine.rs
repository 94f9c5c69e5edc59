//! Applications. The head's type is found first, and is then given the arguments one by one.

use super::agenda::Guess;
use super::{Elaborator, Goal, Outcome, Site};
use crate::base::guard;
use crate::calculus::Constant;
use crate::expr::{Construct, Expr, ExprKind, Role};
use crate::infer::error::{Demand, SkeletonError};
use crate::infer::plan::Fork;
use crate::infer::skeleton::{Shape, Skeleton};
use crate::infer::tree::{Node, Slot, constant_type};

/// An application whose head has had some of its arguments.
pub struct Spine<'a> {
    head: Slot,
    pub have: Skeleton,
    /// `have` before any ∀ was instantiated.
    shown: Skeleton,
    /// The applications still to be made, last first, with their positions.
    rest: Vec<(&'a Expr, u32)>,
    /// The next argument, if it has been elaborated already.
    bound: Option<Slot>,
}

impl<'a> Elaborator<'a> {
    /// Takes an application apart, and starts on its head.
    pub(super) fn head(&mut self, site: &Site<'a>) -> Outcome<Spine<'a>> {
        let (mut term, mut position, mut rest) = (site.term, site.position, Vec::new());
        let mut is_split = false;
        while let (false, ExprKind::App(function, ..) | ExprKind::TypeApp(function, _)) =
            (is_split, term.kind())
        {
            is_split = term.argument().is_some_and(|it| it.role() == Role::Split);
            rest.push((term, position));
            (term, position) = (function, position + 1);
        }
        let mut bound = None;
        let (head, have) = match term.kind() {
            ExprKind::Annotated(inner, written) if !is_split => {
                let (have, annotation) = self.written(written, site);
                let inner = self.site(site, inner, position + 1, have);
                let inner = self.part(inner, Some(Demand::Annotation(written.span)))?;
                let node = annotation.map_or(Node::Same(inner), |it| Node::Annotated(inner, it));
                (self.tree.nodes.add(node, term), have)
            }
            ExprKind::TypeLam(alpha, body) if !is_split => {
                self.type_abstraction(site, term, *alpha, (body, position + 1))?
            }
            _ if !is_split && let Some(have) = self.leaf(term) => {
                (self.tree.nodes.add(Node::Leaf, term), have)
            }
            _ => {
                let have = match is_split {
                    true => self.tree.skeletons.tensor(site.scope),
                    false => self.function_for(&rest, site),
                };
                let head = self.site(site, term, position, have);
                bound = self.polymorphic_argument(&head, rest.last().map(|&(it, _)| it))?;
                (self.part(head, None)?, have)
            }
        };
        self.has(term, have);
        Ok(Spine { head, have, shown: have, rest, bound })
    }

    /// What to check a head against, whose type only its `applications` say anything of.
    fn function_for(&mut self, applications: &[(&Expr, u32)], site: &Site<'a>) -> Skeleton {
        let terms =
            applications.iter().rev().take_while(|(it, _)| matches!(it.kind(), ExprKind::App(..)));
        let mut arguments = terms.count();
        if arguments > 1 && self.deviates(Fork::InferHead, site) {
            arguments = 1;
        }
        let skeletons = &mut self.tree.skeletons;
        let result = skeletons.meta(site.scope);
        (0..arguments).fold(result, |codomain, _| {
            let domain = skeletons.meta(site.scope);
            skeletons.add(Shape::Arrow(domain, codomain))
        })
    }

    /// If `application` is `(λx. t) u` and the plan makes x polymorphic, elaborates u first.
    fn polymorphic_argument(
        &mut self,
        head: &Site<'a>,
        application: Option<&'a Expr>,
    ) -> Outcome<Option<Slot>> {
        let (ExprKind::Lam(x, _), Some(ExprKind::App(_, argument, _)), Shape::Arrow(domain, _)) =
            (head.term.kind(), application.map(Expr::kind), self.tree.skeletons.shape(head.want))
        else {
            return Ok(None);
        };
        if x.annotation.is_some()
            || !self.may_have_two_types(x.var)
            || !self.deviates(Fork::Generalise, head)
        {
            return Ok(None);
        }
        let (slot, ty) = self.generalised(head, (argument, head.position + head.term.size()))?;
        self.unify(ty, ty, &Site { want: domain, ..head.clone() })?;
        Ok(Some(slot))
    }

    pub(super) fn leaf(&mut self, term: &Expr) -> Option<Skeleton> {
        // All numerals have one type, and so do all words.
        let constant = match term.kind() {
            ExprKind::Var(x) => return Some(self.variables[x]),
            ExprKind::Bool(_) => return Some(self.tree.skeletons.add(Shape::Bool)),
            ExprKind::Global(global) => Constant::Def(global.definition().clone()),
            ExprKind::Literal(Constant::Numeral(_)) => Constant::Numeral(0),
            ExprKind::Literal(_) => Constant::Word([].into()),
            _ => return None,
        };
        if !self.constants.contains_key(&constant) {
            let skeleton = self.tree.skeletons.of(&constant_type(term), false, 0);
            self.constants.insert(constant.clone(), skeleton);
        }
        Some(self.constants[&constant])
    }

    pub(super) fn feed(&mut self, mut spine: Spine<'a>, mut site: Site<'a>) -> Outcome {
        loop {
            guard::tick();
            let (have, shape) = self.tree.skeletons.force(spine.have);
            let (want, wanted) = self.tree.skeletons.force(site.want);
            let (meta, guess) = match (shape, spine.rest.last().copied(), wanted) {
                (Shape::Meta { .. }, None, Shape::Forall { .. })
                    if self.deviates(Fork::Late, &site) =>
                {
                    return self.conclude(&spine, &site);
                }
                (Shape::Meta { .. }, None, Shape::Forall { .. }) => (have, Guess::Polymorphic),
                (Shape::Forall { .. }, None, Shape::Meta { .. }) => (want, Guess::Polymorphic),
                (Shape::Meta { .. }, None, _) => (have, Guess::Unify),
                (Shape::Meta { .. }, Some(_), _) => (have, Guess::Applied),
                (Shape::Forall { body, .. }, None, Shape::Forall { .. })
                    if self.tree.skeletons.ends_in_variable(body, 0)
                        && self.deviates(Fork::Late, &site) =>
                {
                    self.instantiate(&mut spine, body, &site);
                    continue;
                }
                (_, None, Shape::Forall { .. }) => {
                    site = self.under_forall(site, None);
                    continue;
                }
                (Shape::Forall { body, .. }, ..) => {
                    self.instantiate(&mut spine, body, &site);
                    continue;
                }
                (_, None, _) => return self.conclude(&spine, &site),
                (_, Some((application, position)), _) => {
                    self.apply(&mut spine, application, position, &site)?;
                    continue;
                }
            };
            self.agenda.postpone(meta, guess, Goal::Feed(spine, site));
            return Ok(());
        }
    }

    /// Settles a spine that has all its arguments, where it or its site has a meta for a type.
    pub(super) fn polymorphic_or_not(&mut self, mut spine: Spine<'a>, site: Site<'a>) -> Outcome {
        if let Shape::Forall { hint, body, .. } = self.tree.skeletons.shape(spine.have) {
            let is_data = hint.declared.is_some() || self.tree.skeletons.is_data(body);
            let head = self.tree.nodes.source(spine.head).kind();
            // The parameters of a constructor's type are instantiated from the start.
            let is_parameter =
                !is_data && matches!(head, ExprKind::Global(it) if it.is_constructor());
            if is_parameter
                || self.deviates(
                    if is_data { Fork::InstantiateData } else { Fork::Instantiate },
                    &site,
                )
            {
                self.instantiate(&mut spine, body, &site);
                return self.feed(spine, site);
            }
        }
        self.conclude(&spine, &site)
    }

    fn instantiate(&mut self, spine: &mut Spine<'a>, body: Skeleton, site: &Site<'a>) {
        let (source, instance, annotation);
        if let Some(&(next, _)) = spine.rest.last()
            && let ExprKind::TypeApp(_, written) = next.kind()
        {
            spine.rest.pop();
            (source, (instance, annotation)) = (next.clone(), self.written(written, site));
            spine.have = self.tree.skeletons.open(body, 0, instance);
            spine.shown = spine.have;
            self.has(next, spine.have);
        } else {
            source = self.tree.nodes.source(spine.head).clone();
            (instance, annotation) = (self.tree.skeletons.meta(site.scope), None);
            spine.have = self.tree.skeletons.open(body, 0, instance);
        }
        let node = Node::TypeApp { function: spine.head, instance, annotation };
        spine.head = self.tree.nodes.add(node, &source);
    }

    fn apply(
        &mut self,
        spine: &mut Spine<'a>,
        term: &'a Expr,
        position: u32,
        site: &Site<'a>,
    ) -> Outcome {
        let (Shape::Arrow(domain, codomain), ExprKind::App(function, argument, pin)) =
            (self.tree.skeletons.shape(spine.have), term.kind())
        else {
            let [ty] = self.show([spine.shown]);
            return Err(SkeletonError::CannotApply { application: term.clone(), ty }.into());
        };
        spine.rest.pop();
        let argument = match spine.bound.take() {
            Some(slot) => slot,
            None => {
                let argument = self.site(site, argument, position + 1 + function.size(), domain);
                let is_written =
                    pin.encoded.is_none_or(|it| matches!(it.construct, Construct::Operator(_)));
                self.part(argument, is_written.then(|| Demand::Function(function.span())))?
            }
        };
        spine.head =
            self.tree.nodes.add(Node::App { function: spine.head, argument, pin: *pin }, term);
        (spine.have, spine.shown) = (codomain, codomain);
        self.has(term, codomain);
        Ok(())
    }

    fn conclude(&mut self, spine: &Spine<'a>, site: &Site<'a>) -> Outcome {
        self.trail.progress += 1;
        self.tree.nodes.set(site.slot, Node::Same(spine.head));
        self.unify(spine.have, spine.shown, site)
    }
}
