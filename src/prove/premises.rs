//! What the backward rules have in common: their arguments, the parts of a given term, and what
//! inference can settle.

use super::exact;
use super::goal::{Focus, Outcome};
use super::rules::refused;
use super::subject::{exposed, variables};
use crate::base::{Diagnostic, Span, guard};
use crate::calculus::{Arrow, Type, Var};
use crate::explicit::Declaration;
use crate::expr::{Annotation, Expr, ExprKind, Hypothesis, Judgement};
use crate::infer::{Effort, infer};
use crate::kernel::{Derivation, Rule};
use crate::program::Reader;
use crate::recursion;
use crate::syntax::rule::RuleName;

impl Focus<'_> {
    /// The place of the claim, where terms that come from later moves are said to stand.
    pub fn origin(&self) -> Span {
        self.proof.origin.span
    }

    pub fn no_argument(&mut self) -> Outcome<()> {
        self.parse(Reader::nothing).map(drop)
    }

    pub fn type_argument(&mut self) -> Outcome<Option<Type>> {
        self.parse(Reader::annotation)?.as_ref().map(exact).transpose()
    }

    /// `u`, `u : A` or `(u : A)`.
    pub fn typed_term_argument(&mut self) -> Outcome<Option<(Expr, Option<Type>)>> {
        let Some(Judgement { term, ty, .. }) = self.parse(Reader::judgement)? else {
            return Ok(None);
        };
        let term = recursion::encoded(term, self.scope)?;
        let (term, ty) = match (term.kind(), &ty) {
            (ExprKind::Annotated(inner, written), None) => (inner, Some(written)),
            _ => (&term, ty.as_ref()),
        };
        Ok(Some((term.moved(self.origin()), ty.map(exact).transpose()?)))
    }

    /// The goal's term, or else the one that is the argument.
    pub fn term_argument(&mut self) -> Outcome<Option<Expr>> {
        match (self.subject, self.parse_term()?) {
            (Some(own), Some(given)) if own.erase() != given.erase() => Err(self.other_term(own)),
            (own, given) => Ok(own.cloned().or(given)),
        }
    }

    pub fn other_term(&mut self, own: &Expr) -> Diagnostic {
        Diagnostic::rule(format!("the goal is about the term {}", self.show_term(own)))
    }

    /// The terms of a rule's premises: none if the goal's is not given.
    pub fn parts<const N: usize>(
        &mut self,
        rule: RuleName,
        shape: &str,
        take_apart: impl FnOnce(&Expr) -> Option<[Expr; N]>,
    ) -> Outcome<[Option<Expr>; N]> {
        let Some(subject) = self.subject else { return Ok([const { None }; N]) };
        let parts = take_apart(&exposed(subject)).ok_or_else(|| self.wrong_term(rule, shape))?;
        Ok(parts.map(Some))
    }

    pub fn wrong_term(&mut self, rule: RuleName, shape: &str) -> Diagnostic {
        let term = self.subject.map_or_else(|| "the term".to_owned(), |term| self.show_term(term));
        refused(rule, format!("{term} is not {shape}"))
    }

    pub fn wrong_type(&mut self, rule: RuleName, shape: &str) -> Diagnostic {
        refused(
            rule,
            format!("it concludes {shape}, and the goal has {}", self.show_type(&self.ty())),
        )
    }

    pub fn is_in_gamma(&self, x: Var) -> bool {
        self.situation
            .unspent()
            .any(|it| it.var == x && it.zone == Arrow::Bang && it.depth == self.depth())
    }

    /// The variables of both terms, but for those that are copied as needed.
    pub fn shared(&self, left: &Expr, right: &Expr) -> Vec<Var> {
        let (mut shared, right) = (variables(left), variables(right));
        let is_copied = |x: &Declaration| x.zone == Arrow::Bang && x.depth < self.depth();
        let copied: Vec<_> =
            self.situation.unspent().filter(|x| is_copied(x)).map(|x| x.var).collect();
        shared.retain(|x| right.contains(x) && !copied.contains(x));
        shared
    }

    /// The premises of a multiplicative rule have no variable in common.
    pub fn disjoint(&mut self, rule: RuleName, left: &Expr, right: &Expr) -> Outcome<()> {
        self.shared(left, right).first().map_or(Ok(()), |&x| Err(self.overlap(rule, x)))
    }

    pub fn overlap(&mut self, rule: RuleName, x: Var) -> Diagnostic {
        let name = self.printer.variable(x);
        let error = refused(
            rule,
            format!("both premises need `{name}`, and their contexts must be disjoint"),
        );
        if self.is_in_gamma(x) {
            error.help(format!("make two copies first, with `:rule cntr {name}`"))
        } else {
            error.note(format!(
                "`{name}` is linear here; (Cntr) copies a variable only while it is in Γ"
            ))
        }
    }

    /// A derivation for `term` in the goal's context, as seen from the goal's depth.
    pub fn inferred(&self, term: &Expr, ty: Option<&Type>) -> Option<Derivation> {
        let (span, depth) = (self.origin(), self.depth());
        let annotation = |ty: &Type| Annotation { partial: ty.partial(), span };
        let visible = self.situation.unspent().filter_map(|x| {
            let (zone, ty) = if x.depth == depth {
                (x.zone, x.ty.clone())
            } else {
                (Arrow::Linear, x.seen_from(depth)?)
            };
            Some(Hypothesis { var: x.var, span, zone, annotation: annotation(&ty) })
        });
        let judgement =
            Judgement { context: visible.collect(), term: term.clone(), ty: ty.map(annotation) };
        let is_declared = |x: &Var| judgement.context.iter().any(|it| it.var == *x);
        if term.holes().next().is_some() || !variables(term).iter().all(is_declared) {
            return None;
        }
        guard::attempt(|| infer(&judgement, Effort::AsWritten).ok())?
            .map(|it| it.derivation().clone())
    }

    /// The lowest node with a `wanted` rule when `term` is given the goal's type, if it has that type.
    pub fn inferred_rule(&self, term: &Expr, wanted: impl Fn(&Rule) -> bool) -> Option<Derivation> {
        let derivation = self.inferred(term, Some(&self.ty()))?;
        let node = derivation.nodes().find(|node| wanted(node.rule()))?;
        (*node.ty() == self.ty()).then(|| node.clone())
    }
}
