//! Data types as their Church encodings.
//!
//! ```text
//! Maybe a = ∀r. r ⊸ (a ⊸ r) ⊸ r                    Just = λx n j. j x
//! Tree a  = ∀r. r ⇒ (r ⊸ a ⊸ r ⊸ r) ⇒ §r           Node = λl x r f n. n (l f n) x (r f n)
//! ```

use crate::base::{Name, Span};
use crate::calculus::{Arrow, PartialType, TypeHint, TypeVar, Var};
use crate::expr::{Annotation, Expr, Judgement};
use crate::program::{Alias, Constructor, Field};

impl Alias {
    pub fn is_recursive(&self) -> bool {
        is_recursive(&self.constructors)
    }
}

fn is_recursive(constructors: &[Constructor]) -> bool {
    constructors.iter().any(|it| it.fields.contains(&Field::Recursive))
}

fn linear(
    domains: impl DoubleEndedIterator<Item = PartialType>,
    result: PartialType,
) -> PartialType {
    domains.rfold(result, |rest, domain| PartialType::arrow(Arrow::Linear, domain, rest))
}

pub fn declare(name: Name, parameters: Vec<TypeVar>, constructors: Vec<Constructor>) -> Alias {
    let r = PartialType::bound(0);
    let field = |field: &Field| match field {
        Field::Recursive => r.clone(),
        Field::Other(ty) => ty.clone(),
    };
    // A fold may use each case many times.
    let arrow = if is_recursive(&constructors) { Arrow::Bang } else { Arrow::Linear };
    let cases = constructors.iter().map(|it| linear(it.fields.iter().map(field), r.clone()));
    let body =
        cases.rfold(r.para(arrow.depth()), |rest, case| PartialType::arrow(arrow, case, rest));
    let hint = TypeHint { name: Name::new("r"), declared: Some(name) };
    Alias { name, parameters, body: PartialType::quantified(hint, body), constructors }
}

/// The term and the type of the constructor at this position, placed at `span`.
pub fn constructor(data: &Alias, position: usize, span: Span) -> Judgement {
    let fields = &data.constructors[position].fields;
    let boxes = u32::from(data.is_recursive());
    let domain = |field: &Field| match field {
        Field::Recursive => data.body.clone(),
        Field::Other(ty) => ty.para(boxes),
    };
    let ty = linear(fields.iter().map(domain), data.body.clone());
    let partial = data.parameters.iter().rfold(ty, |ty, &alpha| PartialType::forall(alpha, &ty));

    let numbered = |k| if fields.len() == 1 { Name::new("x") } else { Name::new("x").numbered(k) };
    let values: Vec<_> = (1..=fields.len()).map(|k| Var::fresh(numbered(k))).collect();
    let cases: Vec<_> = data.constructors.iter().map(|it| Var::fresh(case_name(it.name))).collect();
    let variable = |x: &Var| Expr::var(span, *x);
    let arguments = values.iter().zip(fields).map(|(x, field)| match field {
        Field::Recursive => cases.iter().map(variable).fold(variable(x), Expr::app),
        Field::Other(_) => variable(x),
    });
    let body = arguments.fold(variable(&cases[position]), Expr::app);
    let term = values.iter().chain(&cases).rfold(body, |body, &x| Expr::lam(span, x, body));
    Judgement { context: Vec::new(), term, ty: Some(Annotation { partial, span }) }
}

/// The variable that stands for a constructor in an encoding: `on_Just`.
fn case_name(constructor: Name) -> Name {
    Name::new(&format!("on_{constructor}"))
}
