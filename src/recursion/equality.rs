//! `==` on any type of data, as the function that one would write for it:
//!
//! ```text
//! fun equal (Node a x b) (Node c y d) = equal a c && x == y && equal b d
//!   | equal Leaf Leaf = T
//!   | equal _ _ = F
//! ```

use super::request::Request;
use super::{Instance, Translator};
use crate::base::Span;
use crate::calculus::{PartialType, Var};
use crate::encode::{Inductive, Primitive};
use crate::program::{Branch, Def, Family, Function, Kind, Pattern, Place};
use crate::syntax::Operator;
use crate::syntax::surface::MatchKind;

impl Translator<'_> {
    /// For the operator at `span`.
    pub fn equality(&mut self, ty: &PartialType, span: Span) -> Option<Def> {
        let scope = self.lemmas.scope;
        let family = Inductive::of(ty, scope)?.family;
        if family == Family::Word {
            return Primitive::WORD_EQUAL.def(scope);
        }
        let name = format!("equal_{}", Inductive::label(ty, scope));
        self.instance(
            Instance { def: None, ty: ty.clone(), name },
            |this, Instance { name, .. }| {
                let arrow = |rest| PartialType::arrow(None, ty.clone(), rest);
                let functions = [clauses(Var::fresh("equal"), &family, Place::inserted(span))];
                this.helper(name, &Request::new(&functions, arrow(arrow(PartialType::boolean()))))
            },
        )
        .ok()
    }
}

fn clauses(name: Var, family: &Family, at: Place) -> Function {
    let boolean = |it| at.node(Kind::Bool(it));
    let infix = |operator, sides| at.node(Kind::Infix(operator, at.span, sides));
    let clause = |constructor| {
        let fields = family.fields(constructor);
        let [xs, ys] = ["x", "y"].map(|it| Var::several(it, fields.len()));
        let test = |(k, &is_recursive): (usize, _)| {
            let sides = [at.var(xs[k]), at.var(ys[k])];
            if is_recursive { at.apply(at.var(name), sides) } else { infix(Operator::Equal, sides) }
        };
        let all = fields
            .iter()
            .enumerate()
            .map(test)
            .rev()
            .reduce(|rest, it| infix(Operator::And, [it, rest]));
        let side = |variables: &Vec<Var>| {
            at.constructed(family, constructor, variables.iter().map(|&x| at.pattern(x)).collect())
        };
        Branch {
            pattern: Pattern::tuple(vec![side(&xs), side(&ys)]),
            body: all.unwrap_or_else(|| boolean(true)),
        }
    };
    let rest = (family.positions().len() > 1)
        .then(|| Branch { pattern: at.ignored(), body: boolean(false) });
    let parameters = ["a", "b"].map(Var::fresh);
    let scrutinee = at.tuple(parameters.map(|x| at.var(x)).into());
    let body = at.matching(
        MatchKind::Case,
        scrutinee,
        family.positions().map(clause).chain(rest).collect(),
    );
    Function {
        name,
        span: at.span,
        program: at.function(&parameters, body),
        clauses: Vec::new(),
        binders: Vec::new(),
    }
}
