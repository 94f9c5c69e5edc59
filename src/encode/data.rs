//! Data types as their Church encodings.
//!
//! ```text
//! Maybe a = ∀r. r ⊸ (a ⊸ r) ⊸ r                    Just = λx n j. j x
//! Tree a  = ∀r. r ⇒ (r ⊸ a ⊸ r ⊸ r) ⇒ §r           Node = λl x r f n. n (l f n) x (r f n)
//! ```

use std::fmt::Write;

use crate::base::{Name, guard};
use crate::calculus::{Arrow, DataId, PartialType, Quantifier, TypeKind, TypeVar, Var};
use crate::expr::{Annotation, Judgement};
use crate::program::{Alias, Constructor, DataType, Declaration, Field, Place, Program};

pub fn data_type(declaration: Declaration) -> DataType {
    let id = identity(&declaration);
    let Declaration { name, parameters, constructors } = declaration;
    let is_recursive = is_recursive(&constructors);
    let body = encoding(&constructors, Some(id));
    DataType { id, alias: Alias { name, parameters, body }, constructors, is_recursive }
}

fn is_recursive(constructors: &[Constructor]) -> bool {
    constructors.iter().any(|it| it.fields.contains(&Field::Recursive))
}

pub fn linear(
    domains: impl IntoIterator<Item = PartialType, IntoIter: DoubleEndedIterator>,
    result: PartialType,
) -> PartialType {
    domains
        .into_iter()
        .rfold(result, |rest, domain| PartialType::arrow(Arrow::Linear, domain, rest))
}

/// The type of the values that these constructors build.
pub(super) fn encoding(constructors: &[Constructor], declared: Option<DataId>) -> PartialType {
    let r = PartialType::bound(0);
    let field = |field: &Field| match field {
        Field::Recursive => r.clone(),
        Field::Other(ty) => ty.clone(),
    };
    // A fold may use each case many times.
    let arrow = if is_recursive(constructors) { Arrow::Bang } else { Arrow::Linear };
    let cases = constructors.iter().map(|it| linear(it.fields.iter().map(field), r.clone()));
    let body =
        cases.rfold(r.para(arrow.depth()), |rest, case| PartialType::arrow(arrow, case, rest));
    PartialType::quantified(Quantifier { name: Name::new("r"), declared }, body)
}

/// The declaration spelled out, so that a file that is loaded twice declares one type.
fn identity(Declaration { name, parameters, constructors }: &Declaration) -> DataId {
    fn spell(ty: &PartialType, parameters: &[TypeVar], text: &mut String) {
        guard::tick();
        _ = match ty.kind() {
            TypeKind::Bound(index) => write!(text, " {index}"),
            TypeKind::Free(alpha) => {
                write!(text, " {:?}", parameters.iter().position(|it| it == alpha))
            }
            TypeKind::Bool => write!(text, " Bool"),
            TypeKind::Arrow(arrow, ..) => write!(text, " {arrow:?}"),
            TypeKind::Para(n, _) => write!(text, " §{n}"),
            TypeKind::SomePara(_) => write!(text, " §?"),
            // The name keeps a tower of declarations from being spelled out again at each storey.
            TypeKind::Forall(it, _) => write!(text, " ∀{}", it.declared.map_or("", DataId::name)),
        };
        ty.children().for_each(|child| spell(child, parameters, text));
    }
    let mut text = format!("{name} {}", parameters.len());
    for Constructor { name, fields } in constructors {
        _ = write!(text, " | {name}");
        for field in fields {
            match field {
                Field::Recursive => text += " itself",
                Field::Other(ty) => spell(ty, parameters, &mut text),
            }
        }
    }
    DataId::new(&text)
}

/// The program and the type of the constructor at this position.
pub fn constructor(
    (alias, constructors): (&Alias, &[Constructor]),
    position: usize,
    place: Place,
) -> Judgement<Program> {
    let fields = &constructors[position].fields;
    let boxes = u32::from(is_recursive(constructors));
    let domain = |field: &Field| match field {
        Field::Recursive => alias.body.clone(),
        Field::Other(ty) => ty.para(boxes),
    };
    let ty = linear(fields.iter().map(domain), alias.body.clone());
    let partial = alias.parameters.iter().rfold(ty, |ty, &alpha| PartialType::forall(alpha, &ty));

    let (values, cases) = (Var::several("x", fields.len()), cases(constructors));
    let arguments = values.iter().zip(fields).map(|(&x, field)| match field {
        Field::Recursive => place.apply(place.var(x), cases.iter().map(|&it| place.var(it))),
        Field::Other(_) => place.var(x),
    });
    let body = place.apply(place.var(cases[position]), arguments);
    let term = place.function(&[values, cases].concat(), body);
    Judgement { context: Vec::new(), term, ty: Some(Annotation { partial, span: place.span }) }
}

/// The variables that stand for the constructors in an encoding: `on_Just`.
pub(super) fn cases(constructors: &[Constructor]) -> Vec<Var> {
    constructors.iter().map(|it| Var::fresh(&*format!("on_{}", it.name))).collect()
}
