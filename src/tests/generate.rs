//! Random terms and types. Each is made from a list of choices, which shrinks well.

use proptest::prelude::*;

use crate::base::Name;
use crate::base::choices::Choices;
use crate::calculus::{
    Arrow, Binder, Constant, Hint, Mark, Sugar, Term, TermKind, Type, TypeVar, Var,
};

pub fn made<T: std::fmt::Debug>(make: impl Fn(&mut Choices) -> T) -> impl Strategy<Value = T> {
    prop::collection::vec(any::<u16>(), 200)
        .prop_map(move |choices| make(&mut Choices::new(choices)))
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Bool,
    Nat,
    Word,
}

use Sort::{Bool, Nat, Word};

const SORTS: [Sort; 3] = [Bool, Nat, Word];

#[rustfmt::skip]
const FUNCTIONS: &[(&str, &[Sort], Sort)] = &[
    ("not", &[Bool], Bool), ("and", &[Bool, Bool], Bool), ("xor", &[Bool, Bool], Bool),
    ("is_zero", &[Nat], Bool), ("even", &[Nat], Bool), ("parity", &[Word], Bool),
    ("succ", &[Nat], Nat), ("pred", &[Nat], Nat), ("add", &[Nat, Nat], Nat), ("lift", &[Nat], Nat),
    ("mult", &[Nat, Nat], Nat), ("length", &[Word], Nat), ("cons1", &[Word], Word),
    ("append", &[Word, Word], Word), ("reverse", &[Word], Word), ("coer", &[Word], Word),
];

/// Closed terms over the prelude that System F types as booleans. DLAL_B types most of them.
pub fn programs() -> impl Strategy<Value = String> {
    made(|choices| expression(choices, Bool, 3, &[]))
}

/// The same at any sort, and functions of two variables too.
pub fn terms() -> impl Strategy<Value = String> {
    made(|choices| {
        let [x, y, result] = [(); 3].map(|()| choices.of(&SORTS));
        let annotation = |sort| ["Bool", "N", "W"][sort as usize];
        match choices.below(2) {
            0 => expression(choices, result, 3, &[]),
            _ => format!(
                "\\(x0 : {}) (x1 : {}). {}",
                annotation(x),
                annotation(y),
                expression(choices, result, 3, &[x, y])
            ),
        }
    })
}

/// The variable `xK` has the sort `scope[K]`.
fn expression(choices: &mut Choices, sort: Sort, fuel: u32, scope: &[Sort]) -> String {
    let (other, x) = (choices.of(&SORTS), scope.len());
    let form = if fuel == 0 { 0 } else { choices.below(12) };
    let mut part = |sort, bound: &[Sort]| {
        format!("({})", expression(choices, sort, fuel - 1, &[scope, bound].concat()))
    };
    match form {
        0 => leaf(choices, sort, scope),
        1 | 2 => {
            format!("if {} then {} else {}", part(Bool, &[]), part(sort, &[]), part(sort, &[]))
        }
        3 => format!("(\\x{x}. {}) {}", part(sort, &[other]), part(other, &[])),
        4 => format!("{} (\\x{x}. {}) {}", fuel, part(sort, &[sort]), part(sort, &[])),
        5 => format!(
            "let x{x} * x{} = {} * {} in {}",
            x + 1,
            part(other, &[]),
            part(sort, &[]),
            part(sort, &[other, sort])
        ),
        6 if sort == Bool => format!("any (\\x{x}. {})", part(Bool, &[Bool])),
        _ => {
            let fitting: Vec<_> = FUNCTIONS.iter().filter(|function| function.2 == sort).collect();
            let (name, arguments, _) = choices.of(&fitting);
            let arguments = arguments
                .iter()
                .map(|&sort| format!(" ({})", expression(choices, sort, fuel - 1, scope)));
            (*name).to_owned() + &arguments.collect::<String>()
        }
    }
}

fn leaf(choices: &mut Choices, sort: Sort, scope: &[Sort]) -> String {
    let variables: Vec<_> = (0..scope.len()).filter(|&k| scope[k] == sort).collect();
    match sort {
        _ if !variables.is_empty() && choices.below(4) > 0 => {
            format!("x{}", choices.of(&variables))
        }
        Bool => choices.of(&["T", "F"]).to_owned(),
        Nat => choices.below(3).to_string(),
        Word => choices.of(&["\"\"", "\"0\"", "\"10\""]).to_owned(),
    }
}

/// Few names, so that they clash with each other, with free variables and with the prelude's.
const NAMES: [&str; 5] = ["x", "x1", "k", "not", "φ'"];

/// Open stratified terms with no regard to types, whose binders claim sugar at random.
pub fn untyped() -> impl Strategy<Value = Term> {
    made(|choices| any_term(choices, 6, 0))
}

fn any_term(choices: &mut Choices, fuel: u32, binders: u32) -> Term {
    let arrow = choices.of(&[Arrow::Linear, Arrow::Bang]);
    let kind = match if fuel == 0 { choices.below(4) } else { choices.below(14) } {
        0 => TermKind::Bool(arrow == Arrow::Bang),
        1 => TermKind::Free(Var::named(Name::new(choices.of(&NAMES[..2])))),
        2..=4 if binders > 0 => TermKind::Bound(choices.below(binders.min(3) as usize) as u32),
        2..=4 => TermKind::Const(Constant::Numeral(choices.below(3) as u32), 0),
        5..=8 => {
            let sugar = choices.of(&[Sugar::None, Sugar::Pair, Sugar::Split, Sugar::Let]);
            let hint = Hint { name: Name::new(choices.of(&NAMES)), sugar };
            let mark = Some(Mark { depth: choices.below(3) as u32, arrow });
            TermKind::Lam(Binder { hint, mark }, any_term(choices, fuel - 1, binders + 1))
        }
        9 => TermKind::If([(); 3].map(|()| any_term(choices, fuel - 1, binders)), 0),
        _ => TermKind::App(
            any_term(choices, fuel - 1, binders),
            any_term(choices, fuel - 1, binders),
            arrow,
        ),
    };
    Term::new(kind)
}

pub fn types() -> impl Strategy<Value = Type> {
    made(|choices| any_type(choices, 5, &[]))
}

fn any_type(choices: &mut Choices, fuel: u32, bound: &[TypeVar]) -> Type {
    let name = Name::new(choices.of(&["a", "r", "a1"]));
    let form = if fuel == 0 { choices.below(4) } else { choices.below(11) };
    let mut part = |bound: &[TypeVar]| any_type(choices, fuel - 1, bound);
    match form {
        0 => Type::boolean(),
        1 => Type::church(1 + fuel % 2),
        2 | 3 if !bound.is_empty() => Type::var(choices.of(bound)),
        2 | 3 => Type::var(TypeVar::named(name)),
        4 | 5 => Type::arrow(Arrow::Linear, part(bound), part(bound)),
        6 => Type::arrow(Arrow::Bang, part(bound), part(bound)),
        7 => part(bound).para(fuel % 3 + 1),
        8 => Type::tensor(part(bound), part(bound)),
        _ => {
            let alpha = TypeVar::fresh(name);
            Type::forall(alpha, &part(&[bound, &[alpha]].concat()))
        }
    }
}
