//! The way back: a normal form as data, as far as its type tells.

use crate::base::guard;
use crate::calculus::{Term, TermKind, Type, TypeKind};
use crate::eval::pieces;
use crate::program::{DataType, Field, Scope, Value};

pub fn value(normal: &Term, ty: &Type, scope: &Scope) -> Value {
    guard::tick();
    let ty = ty.paragraphs().1;
    let data =
        match (ty.declared().and_then(|id| scope.data_type(id)), ty.as_list(), ty.as_tensor()) {
            (Some(data), ..) => declared(normal, ty, data, scope),
            (_, Some(element), _) => list(normal, element, scope),
            (.., Some((a, b))) => pair(normal, [a, b], scope),
            _ => None,
        };
    data.unwrap_or_else(|| Value::Term(pieces::joined(normal)))
}

/// The body under this many λ, which η adds where they are missing.
fn under(binders: usize, normal: &Term) -> Term {
    (0..binders).fold(normal.clone(), |term, _| match term.kind() {
        TermKind::Lam(_, body) => body.clone(),
        _ => Term::app(term.lifted(1), Term::bound(0)),
    })
}

/// A part that uses no variable of the encoding around it.
fn part(normal: &Term, ty: &Type, scope: &Scope) -> Option<Value> {
    (normal.loose() == 0).then(|| value(normal, ty, scope))
}

fn pair(normal: &Term, [a, b]: [&Type; 2], scope: &Scope) -> Option<Value> {
    let TermKind::Lam(_, body) = normal.kind() else { return None };
    let (head, arguments) = body.spine();
    let (TermKind::Bound(0), &[first, second]) = (head.kind(), &arguments[..]) else { return None };
    Some(Value::Pair([part(first, a, scope)?, part(second, b, scope)?].into()))
}

fn list(normal: &Term, element: &Type, scope: &Scope) -> Option<Value> {
    let (body, mut elements) = (under(2, normal), Vec::new());
    let mut todo = vec![&body];
    while let Some(cells) = todo.pop() {
        let (head, arguments) = cells.spine();
        match (head.kind(), &arguments[..]) {
            (TermKind::Bound(0), []) => {}
            (TermKind::Bound(1), &[first, tail]) => {
                elements.push(part(first, element, scope)?);
                todo.push(tail);
            }
            (_, &[_, rest]) => todo.extend([rest, pieces::piece(head)?]),
            _ => return None,
        }
    }
    Some(Value::List(elements))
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

fn declared(normal: &Term, ty: &Type, data: &DataType, scope: &Scope) -> Option<Value> {
    let cases = domains(ty.children().next()?).into_iter().map(domains).collect();
    Decoder { data, cases, scope }.decoded(&under(data.constructors.len(), normal))
}

struct Decoder<'a> {
    data: &'a DataType,
    /// The types of the fields of each constructor.
    cases: Vec<Vec<&'a Type>>,
    scope: &'a Scope,
}

impl Decoder<'_> {
    fn decoded(&self, body: &Term) -> Option<Value> {
        let (Self { data, cases, scope }, (head, arguments)) = (self, body.spine());
        let TermKind::Bound(index) = *head.kind() else { return None };
        let position = data.constructors.len().checked_sub(index as usize + 1)?;
        let fields = &data.constructors[position].fields;
        // A type that was declared again keeps its names, with a note. One that is in force shows
        // no name that has come to mean something else.
        let has_name = scope.sees_constructor(data, position) || !scope.sees_type(data);
        if !has_name || arguments.len() != fields.len() {
            return None;
        }
        let field = |((normal, field), ty): ((_, &Field), &&Type)| match field {
            Field::Recursive => self.decoded(normal),
            Field::Other(_) => part(normal, ty, scope),
        };
        let fields = arguments.into_iter().zip(fields).zip(cases.get(position)?).map(field);
        Some(Value::Constructed(
            scope.constructor_at(data, position)?.clone(),
            fields.collect::<Option<_>>()?,
        ))
    }
}
