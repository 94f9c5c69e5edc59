//! Applications. The head's type is found first, and is then given the arguments one by one.

use super::agenda::Guess;
use super::{Elaborator, Goal, Outcome, Site, scoped, sugar};
use crate::base::guard;
use crate::calculus::{Constant, Sugar};
use crate::infer::error::{Demand, SkeletonError, TypeError};
use crate::infer::skeleton::{Shape, Skeleton};
use crate::infer::tree::{Node, Slot, constant_type};
use crate::syntax::{Expr, ExprKind};

/// An application whose head has had some of its arguments.
pub struct Spine<'a> {
    head: Slot,
    pub have: Skeleton,
    /// `have` before any ∀ was instantiated.
    shown: Skeleton,
    /// The applications still to be made, last first, with their positions.
    rest: Vec<(&'a Expr, u32)>,
}

impl<'a> Elaborator<'a> {
    /// Takes an application apart, and starts on its head.
    pub(super) fn head(&mut self, site: &Site<'a>) -> Result<Spine<'a>, TypeError> {
        let (mut term, mut position, mut rest) = (site.term, site.position, Vec::new());
        let mut is_split = false;
        while let (false, ExprKind::App(function, ..) | ExprKind::TypeApp(function, _)) =
            (is_split, term.kind())
        {
            is_split = matches!(term.kind(), ExprKind::App(_, u, _) if sugar(u) == Sugar::Split);
            rest.push((term, position));
            (term, position) = (function, position + 1);
        }
        let (head, have) = match term.kind() {
            ExprKind::Annotated(inner, annotation) if !is_split => {
                let annotation = scoped(annotation, site);
                let have = self.written(&annotation, false)?;
                let inner = self.site(site, inner, position + 1, have);
                let inner = self.part(inner, Some(Demand::Annotation(annotation.span)))?;
                (self.tree.nodes.add(Node::Annotated(inner, annotation), term), have)
            }
            _ if !is_split && let Some(have) = self.leaf(term) => {
                (self.tree.nodes.add(Node::Leaf, term), have)
            }
            _ => {
                let (skeletons, scope) = (&mut self.tree.skeletons, site.scope);
                let result = if is_split { skeletons.tensor(scope) } else { skeletons.meta(scope) };
                let arguments =
                    rest.iter().rev().take_while(|(it, _)| matches!(it.kind(), ExprKind::App(..)));
                let have = arguments.filter(|_| !is_split).fold(result, |codomain, _| {
                    let domain = skeletons.meta(scope);
                    skeletons.add(Shape::Arrow(domain, codomain))
                });
                let head = self.site(site, term, position, have);
                (self.part(head, None)?, have)
            }
        };
        Ok(Spine { head, have, shown: have, rest })
    }

    fn leaf(&mut self, term: &Expr) -> Option<Skeleton> {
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
            let skeleton = self.tree.skeletons.of(&constant_type(term), false).ok()?;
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
                (Shape::Meta { .. }, None, Shape::Forall { .. }) => (have, Guess::Polymorphic),
                (Shape::Forall { .. }, None, Shape::Meta { .. }) => (want, Guess::Polymorphic),
                (Shape::Meta { .. }, None, _) => (have, Guess::Unify),
                (Shape::Meta { .. }, Some(_), _) => (have, Guess::Applied),
                (_, None, Shape::Forall { .. }) => {
                    site = self.generalise(site);
                    continue;
                }
                (Shape::Forall { body, .. }, ..) => {
                    self.instantiate(&mut spine, body, &site)?;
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

    fn instantiate(&mut self, spine: &mut Spine<'a>, body: Skeleton, site: &Site<'a>) -> Outcome {
        let (mut source, mut annotation) = (self.tree.nodes.source(spine.head), None);
        if let Some(&(next, _)) = spine.rest.last()
            && let ExprKind::TypeApp(_, written) = next.kind()
        {
            spine.rest.pop();
            (source, annotation) = (next, Some(scoped(written, site)));
        }
        let instance = match &annotation {
            Some(annotation) => self.written(annotation, false)?,
            None => self.tree.skeletons.meta(site.scope),
        };
        spine.have = self.tree.skeletons.open(body, 0, instance);
        spine.shown = if annotation.is_some() { spine.have } else { spine.shown };
        spine.head = self
            .tree
            .nodes
            .add(Node::TypeApp { function: spine.head, instance, annotation }, source);
        Ok(())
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
        let argument = self.site(site, argument, position + 1 + function.size(), domain);
        let argument = self.part(argument, Some(Demand::Function(function.span())))?;
        spine.head =
            self.tree.nodes.add(Node::App { function: spine.head, argument, pin: *pin }, term);
        (spine.have, spine.shown) = (codomain, codomain);
        Ok(())
    }

    pub(super) fn conclude(&mut self, spine: &Spine<'a>, site: &Site<'a>) -> Outcome {
        self.tree.nodes.set(site.slot, Node::Same(spine.head));
        self.unify(spine.have, spine.shown, site)
    }
}
