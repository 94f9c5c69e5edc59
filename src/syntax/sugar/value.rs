//! The way back: a normal form as it would be written, as far as its type tells.

use crate::base::{Name, guard};
use crate::calculus::{Constant, Hint, Sugar, Term, TermKind, Type, TypeKind};
use crate::program::{Alias, Field, Scope};

/// The same value, with constructors for what they build, and its lists marked as lists.
pub fn folded(value: &Term, ty: &Type, scope: &Scope) -> Term {
    guard::tick();
    let ty = ty.paragraphs().1;
    let data = ty.declared().and_then(|name| scope.alias(name));
    let written = match (data, ty.as_list(), ty.as_tensor()) {
        (Some(data), ..) => declared(value, ty, data, scope),
        (_, Some(element), _) => list(value, element, scope),
        (.., Some((a, b))) => pair(value, [a, b], scope),
        _ => None,
    };
    written.unwrap_or_else(|| value.clone())
}

/// The body under this many λ, which η adds where they are missing.
fn under(binders: usize, value: &Term) -> Term {
    (0..binders).fold(value.clone(), |term, _| match term.kind() {
        TermKind::Lam(_, body) => body.clone(),
        _ => Term::app(term.lifted(1), Term::bound(0)),
    })
}

/// A part that uses no variable of the encoding around it.
fn part(value: &Term, ty: &Type, scope: &Scope) -> Option<Term> {
    (value.loose() == 0).then(|| folded(value, ty, scope))
}

fn pair(value: &Term, [a, b]: [&Type; 2], scope: &Scope) -> Option<Term> {
    let TermKind::Lam(binder, body) = value.kind() else { return None };
    let (head, arguments) = body.spine();
    let [first, second] = arguments[..] else { return None };
    let body = Term::app(Term::app(head.clone(), part(first, a, scope)?), part(second, b, scope)?);
    Some(Term::lam(binder.hint, body))
}

fn list(value: &Term, element: &Type, scope: &Scope) -> Option<Term> {
    let (body, mut elements) = (under(2, value), Vec::new());
    let mut rest = &body;
    while *rest != Term::bound(0) {
        let (head, arguments) = rest.spine();
        let (TermKind::Bound(1), &[first, tail]) = (head.kind(), &arguments[..]) else {
            return None;
        };
        elements.push(part(first, element, scope)?);
        rest = tail;
    }
    let cons = |rest, first| Term::app(Term::app(Term::bound(1), first), rest);
    let hint = |name, sugar| Hint { name: Name::new(name), sugar };
    let body = elements.into_iter().rfold(Term::bound(0), cons);
    Some(Term::lam(hint("c", Sugar::List), Term::lam(hint("z", Sugar::ListEnd), body)))
}

/// A₁ … Aₙ, for `A₁ ⊸ … ⊸ Aₙ ⊸ B` with any arrows.
fn domains(mut ty: &Type) -> Vec<&Type> {
    let mut found = Vec::new();
    while let TypeKind::Arrow(_, domain, codomain) = ty.paragraphs().1.kind() {
        found.push(domain);
        ty = codomain;
    }
    found
}

fn declared(value: &Term, ty: &Type, data: &Alias, scope: &Scope) -> Option<Term> {
    data.arguments(&ty.partial())?;
    let cases = domains(ty.children().next()?).into_iter().map(domains).collect();
    Builder { data, cases, scope }.built(&under(data.constructors.len(), value))
}

struct Builder<'a> {
    data: &'a Alias,
    /// The types of the fields of each constructor.
    cases: Vec<Vec<&'a Type>>,
    scope: &'a Scope,
}

impl Builder<'_> {
    fn built(&self, body: &Term) -> Option<Term> {
        let (head, arguments) = body.spine();
        let TermKind::Bound(index) = *head.kind() else { return None };
        let position = self.cases.len().checked_sub(index as usize + 1)?;
        let constructor = &self.data.constructors[position];
        // Its name may have come to mean something else.
        self.scope.data_type(constructor.name).filter(|own| std::ptr::eq(*own, self.data))?;
        let definition = self.scope.global(constructor.name)?.definition().clone();
        if arguments.len() != constructor.fields.len() {
            return None;
        }
        let mut fields = arguments.into_iter().zip(&constructor.fields).zip(&self.cases[position]);
        fields.try_fold(Term::constant(Constant::Def(definition)), |built, ((value, field), ty)| {
            let field = match field {
                Field::Recursive => self.built(value),
                Field::Other(_) => part(value, ty, self.scope),
            };
            Some(Term::app(built, field?))
        })
    }
}
