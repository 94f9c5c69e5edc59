//! The encodings of all but `case` and `iterate`.

use super::prelude::Primitive;
use super::{Encoder, Encoding};
use crate::base::{Name, Span};
use crate::calculus::{Hint, PartialType, Sugar, Var};
use crate::expr::{
    Annotation, Binder, Construct, Encoded, Expr, ExprKind, Hole, Origin, Pin, Role,
};
use crate::program::{Kind, Pattern, Program};
use crate::syntax::Operator;

impl Encoder<'_, '_> {
    pub(super) fn encode(&mut self, t: &Program) -> Encoding {
        let encoding = match t.kind() {
            Kind::Match(it) => self.matching(it)?,
            // Half of all nodes are these, so they do without a vector.
            Kind::App([function, argument], arrow) => {
                let pin = Pin { arrow: *arrow, ..Pin::default() };
                Expr::new(
                    t.span(),
                    ExprKind::App(self.encode(function)?, self.encode(argument)?, pin),
                )
            }
            kind if kind.children().next().is_none() => self.assembled(t, Vec::new())?,
            kind => {
                let parts = kind.children().map(|it| self.encode(it)).collect::<Encoding<_>>()?;
                self.assembled(t, parts)?
            }
        };
        Ok(encoding.encoding(t.anchor(), t.span(), t.origin()))
    }

    /// Not inlined, or its locals would be on the stack for each level of a term.
    #[inline(never)]
    fn assembled(&mut self, t: &Program, parts: Vec<Expr>) -> Encoding {
        let (span, mut parts) = (t.span(), parts.into_iter());
        let mut part = || parts.next().expect("each child is encoded");
        let hole =
            |name, is_stand_in| ExprKind::Hole(Hole { name, is_stand_in, content: None }.into());
        let kind = match t.kind() {
            Kind::Var(x) => ExprKind::Var(*x),
            Kind::Def(def) => ExprKind::Global(def.global().clone()),
            Kind::Literal(literal) => ExprKind::Literal(literal.clone()),
            Kind::Bool(value) => ExprKind::Bool(*value),
            Kind::Hole(name) => hole(*name, false),
            Kind::StandIn(name) => hole(*name, true),
            Kind::If(_) => ExprKind::If([part(), part(), part()]),
            Kind::Annotated(_, annotation) => ExprKind::Annotated(part(), annotation.clone()),
            Kind::TypeLam(alpha, _) => ExprKind::TypeLam(*alpha, part()),
            Kind::TypeApp(_, annotation) => ExprKind::TypeApp(part(), annotation.clone()),
            Kind::Lam(pattern, mark, _) => {
                let pin = Pin {
                    depth: mark.map(|it| it.depth),
                    arrow: mark.map(|it| it.arrow),
                    encoded: None,
                };
                return Ok(lambda(pattern, Role::Function, pin, part()));
            }
            Kind::Let(pattern, _) => return Ok(local(pattern, part(), part())),
            Kind::Pair(_) => return Ok(pair(part(), part())),
            Kind::List(_) => return Ok(list(parts.collect(), span)),
            Kind::Infix(operator, symbol, _) => {
                return self.infix(*operator, *symbol, [part(), part()]);
            }
            Kind::Match(_) | Kind::App(..) => unreachable!("it is not encoded from its parts"),
        };
        Ok(Expr::new(span, kind))
    }

    fn infix(&self, operator: Operator, symbol: Span, [t, u]: [Expr; 2]) -> Encoding {
        if let Some(primitive) = Primitive::of(operator) {
            let function = primitive.at(symbol, self.lemmas.scope)?;
            return Ok([t, u].into_iter().fold(function, |function, argument| {
                given(function, argument, Construct::Operator(operator), 0)
            }));
        }
        let u = u.annotated(Annotation { partial: PartialType::boolean(), span: symbol });
        let constant = boolean(operator == Operator::Or, symbol);
        Ok(conditional(if operator == Operator::Or { [t, constant, u] } else { [t, u, constant] }))
    }
}

/// `λ(x, y). t` is `λp. let (x, y) = p in t`.
pub(super) fn lambda(pattern: &Pattern, role: Role, pin: Pin, body: Expr) -> Expr {
    let Pattern { span, ref annotation, .. } = *pattern;
    let (var, origin, body) = match (pattern.as_var(), pattern.fields()) {
        (Some(x), _) => (x, pattern.origin, body),
        (None, [x, y]) => {
            let p = Var::fresh("p");
            (p, Origin::Implied, split([x, y], Expr::var(span, p), body))
        }
        (None, _) => (Var::fresh("_"), Origin::Implied, body),
    };
    let var = match role {
        Role::Pair => var.sugared(Sugar::Pair),
        Role::Split => var.sugared(Sugar::Split),
        Role::Let => var.sugared(Sugar::Let),
        Role::Function | Role::Passed(_) => var,
    };
    Expr::lam(Binder { var, span, annotation: annotation.clone(), pin, origin, role }, body)
}

pub(super) fn abstraction(parameters: &[Pattern], body: Expr) -> Expr {
    parameters.iter().rfold(body, |body, it| lambda(it, Role::Function, Pin::default(), body))
}

/// `let (x, y) = pair in body`
pub fn split([x, y]: [&Pattern; 2], pair: Expr, body: Expr) -> Expr {
    let rest = lambda(y, Role::Function, Pin::default(), body);
    Expr::app(pair, lambda(x, Role::Split, Pin::default(), rest))
}

/// `let pattern = bound in body`
pub(super) fn local(pattern: &Pattern, bound: Expr, body: Expr) -> Expr {
    match pattern.fields() {
        [x, y] => {
            split([x, y], pattern.annotation.iter().cloned().fold(bound, Expr::annotated), body)
        }
        _ => Expr::app(lambda(pattern, Role::Let, Pin::default(), body), bound),
    }
}

pub fn pair(t: Expr, u: Expr) -> Expr {
    let (k, span) = (Var::fresh("k"), t.span().to(u.span()));
    let body =
        [t, u].into_iter().fold(Expr::var(span, k), |k, it| given(k, it, Construct::Pair, 0));
    lambda(&Pattern::var(span, Origin::Implied, k), Role::Pair, Pin::default(), body)
}

/// At some type of lists. `span` is that of the whole.
pub(super) fn list(elements: Vec<Expr>, span: Span) -> Expr {
    let bracket = Span::new(span.start()..span.end().min(span.start() + 1));
    let variable = |name, sugar| Var::fresh(Hint { name: Name::new(name), sugar });
    let (c, z) = (variable("c", Sugar::List), variable("z", Sugar::ListEnd));
    let body = elements.into_iter().rfold(Expr::var(bracket, z), |rest, element| {
        let cell = given(Expr::var(bracket, c), element, Construct::List, 0);
        given(cell, rest, Construct::List, 0)
    });
    let fold = Expr::lam(Binder::new(span, c), Expr::lam(Binder::new(span, z), body));
    fold.annotated(Annotation { partial: PartialType::list(PartialType::unknown()), span })
}

pub(super) fn boolean(value: bool, span: Span) -> Expr {
    Expr::new(span, ExprKind::Bool(value))
}

pub(super) fn conditional(parts: [Expr; 3]) -> Expr {
    let span = parts.iter().fold(parts[0].span(), |span, part| span.to(part.span()));
    Expr::new(span, ExprKind::If(parts))
}

/// An application that only an encoding has, which stands where its function does. The encoding has
/// put this many `binders` around the argument that was written.
pub(super) fn given(function: Expr, argument: Expr, construct: Construct, binders: usize) -> Expr {
    let encoded = Some(Encoded { construct, binders: binders.try_into().unwrap_or(u16::MAX) });
    Expr::new(function.span(), ExprKind::App(function, argument, Pin { encoded, ..Pin::default() }))
}
