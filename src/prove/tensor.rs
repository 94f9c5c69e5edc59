//! The derived rules of Figure 4, run backwards. Each puts in the steps that it abbreviates.

use super::goal::{Focus, Outcome};
use super::rules::{known, needs, refused};
use super::sketch::Sketch;
use super::subject::{as_pair, as_split, renamed};
use crate::base::Name;
use crate::calculus::{Arrow, Hint, Sugar, Type, Var};
use crate::explicit::{Declaration, Kind};
use crate::expr::Expr;
use crate::kernel::Rule;
use crate::syntax::rule::RuleName;

impl Focus<'_> {
    pub fn tensor_intro(&mut self) -> Outcome {
        let (rule, ty, depth) = (RuleName::TensorIntro, self.ty(), self.depth());
        self.no_argument()?;
        let (a, b) = ty.as_tensor().ok_or_else(|| self.wrong_type(rule, "`A ⊗ B`"))?;
        let [left, right] =
            self.parts(rule, "a pair", |term| as_pair(term).map(|it| it.map(Expr::clone)))?;
        if let (Some(left), Some(right)) = (&left, &right) {
            self.disjoint(rule, left, right)?;
        }
        let alpha = self.fresh_type_variable(Name::new("r"));
        let ty = [b, a]
            .iter()
            .fold(Type::var(alpha), |rest, &part| Type::arrow(Arrow::Linear, part.clone(), rest));
        let var = Var::fresh(Hint { name: Name::new("k"), sugar: Sugar::Pair });
        let body =
            [(left, a), (right, b)].into_iter().fold(Sketch::var(var), |function, (part, ty)| {
                let argument = self.open(part, ty.clone(), depth);
                self.node(Kind::App(Arrow::Linear), [function, argument])
            });
        let k = Declaration { var, zone: Arrow::Linear, ty, depth };
        Ok(self.node(Kind::TypeLam(alpha), [Sketch::lam(k, body)]))
    }

    pub fn tensor_elim(&mut self) -> Outcome {
        let (rule, depth) = (RuleName::TensorElim, self.depth());
        let [own, consumer] = self.parts(rule, "a `let x ⊗ y`", |term| {
            as_split(term)?;
            let mut parts = term.kind().children().cloned();
            Some([parts.next()?, parts.next()?])
        })?;
        if let (Some(pair), Some(consumer)) = (&own, &consumer) {
            self.disjoint(rule, pair, consumer)?;
        }
        let is_pair =
            |x: &&Declaration| x.seen_from(depth).is_some_and(|ty| ty.as_tensor().is_some());
        let newest =
            self.situation.unspent().rfind(is_pair).map(|x| Expr::var(self.origin(), x.var));
        let (given, written) = self.typed_term_argument()?.unzip();
        if let (Some(given), Some(own)) = (&given, &own)
            && given.erase() != own.erase()
        {
            return Err(refused(rule, format!("the pair in the term is {}", self.show_term(own))));
        }
        let pair = own.or(given).or(newest).ok_or_else(|| needs(rule, "the pair", "p"))?;
        let whole = || {
            let node = self.inferred_rule(self.subject?, |rule| matches!(rule, Rule::Elim(_)))?;
            Some(node.premises()[0].premises().first()?.ty().clone())
        };
        let ty = written
            .flatten()
            .or_else(whole)
            .or_else(|| Some(self.inferred(&pair, None)?.ty().clone()));
        let Some((a, b)) = ty.as_ref().and_then(Type::as_tensor) else {
            return Err(refused(
                rule,
                format!("{} has no type of the form `A ⊗ B`", self.show_term(&pair)),
            ));
        };
        let (mut x, rest) = self.binder(None, consumer, (Arrow::Linear, a, depth))?;
        let (y, body) = self.binder(None, rest, (Arrow::Linear, b, depth))?;
        let first = Var::fresh(Hint { sugar: Sugar::Split, ..x.var.hint() });
        let body = body.map(|body| renamed(&body, x.var, |_| first));
        x.var = first;
        let pair = self.open(known(pair), Type::tensor(a.clone(), b.clone()), depth);
        let consumer = Sketch::lam(x, Sketch::lam(y, self.open(body, self.ty(), depth)));
        Ok(self.node(
            Kind::App(Arrow::Linear),
            [self.node(Kind::TypeApp(self.ty()), [pair]), consumer],
        ))
    }
}
