//! Which part a term is, and what the shapes of the parts say of a test.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::parts::{Answer, Part, SUCC, Value, ZERO};
use crate::base::guard;
use crate::calculus::{Constant, Var};
use crate::program::{Family, Kind, Program, Scope};
use crate::syntax::Operator;

/// A test is looked into no deeper, or a long one would take quadratic time.
const MOST_CONNECTIVES: u32 = 16;

/// What the variables of the body stand for.
#[derive(Clone)]
pub struct Knowledge<'a> {
    pub scope: &'a Scope,
    look_ahead: u32,
    pub values: FxHashMap<Var, Value>,
    /// The arguments that are parts, the folded one first.
    pub roots: Vec<Rc<Part>>,
}

impl<'a> Knowledge<'a> {
    pub fn new(scope: &'a Scope, look_ahead: u32) -> Self {
        Self { scope, look_ahead, values: FxHashMap::default(), roots: Vec::new() }
    }

    /// The part that a term is sure to be: by a variable, as `n - 1`, or built again as `x :: r`.
    pub fn part(&self, t: &Program) -> Option<Rc<Part>> {
        guard::tick();
        self.roots.first()?;
        let below = |t, times| (0..times).try_fold(self.part(t)?, |part, _| part.below().pop());
        match (t.bare().kind(), self.standard(t)) {
            (Kind::Var(x), _) => match self.values.get(x)? {
                Value::Part(part) => Some(part.clone()),
                Value::Term(_) => None,
            },
            (Kind::Infix(Operator::Minus, _, [n, k]), _) => below(n, numeral(k)?),
            (_, Some(("pred" | "tail" | "tail_list", arguments)))
                if let [whole] = arguments[..] =>
            {
                below(whole, 1)
            }
            _ => {
                let built = self.constructed(t)?;
                self.built_among(&built, &self.roots)
            }
        }
    }

    fn built_among(&self, built: &Construction, parts: &[Rc<Part>]) -> Option<Rc<Part>> {
        parts.iter().find_map(|part| match self.builds(built, part) {
            true => Some(part.clone()),
            false => self.built_among(built, &part.below()),
        })
    }

    fn builds(&self, (family, constructor, fields): &Construction, part: &Part) -> bool {
        let is_field = |(t, value): (&Program, &Value)| match (value, self.constructed(t)) {
            (Value::Part(part), Some(built)) => self.builds(&built, part),
            (Value::Part(part), None) => self.part(t).is_some_and(|it| Rc::ptr_eq(&it, part)),
            (Value::Term(term), _) => {
                let own = t.bare().as_var().and_then(|x| self.values.get(&x));
                matches!(own, Some(Value::Term(it)) if it.anchor() == term.anchor())
            }
        };
        *family == part.data.family
            && part.known().is_some_and(|(own, values)| {
                own == *constructor && fields.iter().zip(&values).all(is_field)
            })
    }

    /// A term as a constructor and all its fields, in any way that those are written.
    fn constructed(&self, t: &Program) -> Option<Construction> {
        let (t, (head, arguments)) = (t.bare(), t.bare().spine());
        let literal = |it| vec![t.with(Kind::Literal(it))];
        let (family, constructor, fields) = match head.kind() {
            Kind::Literal(Constant::Numeral(0)) => (Family::Numeral, ZERO, Vec::new()),
            Kind::Literal(Constant::Numeral(n)) => {
                (Family::Numeral, SUCC, literal(Constant::Numeral(n - 1)))
            }
            Kind::Literal(Constant::Word(bits)) => match bits.split_first() {
                Some((&bit, rest)) => {
                    (Family::Word, bit.into(), literal(Constant::Word(rest.into())))
                }
                None => (Family::Word, 2, Vec::new()),
            },
            Kind::List(elements) => match elements.split_first() {
                Some((first, rest)) => {
                    (Family::List, 0, vec![first.clone(), t.with(Kind::List(rest.into()))])
                }
                None => (Family::List, 1, Vec::new()),
            },
            Kind::Infix(Operator::Cons, _, sides) => (Family::List, 0, sides.to_vec()),
            Kind::Infix(Operator::Plus, _, [m, n]) => {
                let (_, other) =
                    [(m, n), (n, m)].into_iter().find(|it| numeral(it.0) == Some(1))?;
                (Family::Numeral, SUCC, vec![other.clone()])
            }
            Kind::Def(def) => {
                let (family, constructor) = match def.as_constructor() {
                    Some((data, position)) => (Family::Declared(data.clone()), position),
                    None => Family::of_built_in(self.standard(t)?.0)?,
                };
                (family, constructor, arguments.into_iter().cloned().collect())
            }
            _ => return None,
        };
        (fields.len() == family.fields(constructor).len()).then_some((family, constructor, fields))
    }

    /// The name and the arguments, if the term applies a definition of the prelude.
    fn standard<'t>(&self, t: &'t Program) -> Option<(&'static str, Vec<&'t Program>)> {
        let (head, arguments) = t.bare().spine();
        let Kind::Def(def) = head.kind() else { return None };
        let name = def.name().as_str();
        (self.scope.standard(name) == Some(def)).then_some((name, arguments))
    }

    /// What the shapes of the parts say of a boolean term.
    pub fn answer(&self, t: &Program) -> Answer {
        self.answer_within(t, if self.roots.is_empty() { 0 } else { MOST_CONNECTIVES })
    }

    fn answer_within(&self, t: &Program, depth: u32) -> Answer {
        let Some(depth) = depth.checked_sub(1) else { return Answer::Unknown };
        let answer = |t| self.answer_within(t, depth);
        match (t.bare().kind(), self.standard(t)) {
            (Kind::Infix(Operator::And, _, [a, b]), _) => answer(a).and(answer(b)),
            (Kind::Infix(Operator::Or, _, [a, b]), _) => {
                answer(a).negated().and(answer(b).negated()).negated()
            }
            (Kind::Infix(operator, _, [a, b]), _) if let Some(mirrored) = operator.mirrored() => {
                let answer =
                    self.compared(a, *operator, b).or_else(|| self.compared(b, mirrored, a));
                answer.unwrap_or(Answer::Unknown)
            }
            (_, Some((name, arguments))) if let [only] = arguments[..] => match name {
                "not" => answer(only).negated(),
                // The empty value has the last constructor.
                "is_zero" | "is_empty" | "is_nil" if let Some(part) = self.part(only) => {
                    part.is(part.data.family.positions().end - 1)
                }
                _ => Answer::Unknown,
            },
            _ => Answer::Unknown,
        }
    }

    /// Of a part and a constant.
    fn compared(&self, t: &Program, operator: Operator, constant: &Program) -> Option<Answer> {
        let (_, constructor, fields) = self.constructed(constant)?;
        let (part, k) = (self.part(t)?, numeral(constant).map(u64::from));
        let is_at_least = |least| part.is_at_least(least, self.look_ahead);
        let equal = || match k {
            Some(k) => Some(is_at_least(k).and(is_at_least(k + 1).negated())),
            None => fields.is_empty().then(|| part.is(constructor)),
        };
        Some(match operator {
            Operator::Equal => equal()?,
            Operator::Unequal => equal()?.negated(),
            Operator::Less => is_at_least(k?).negated(),
            Operator::AtMost => is_at_least(k? + 1).negated(),
            Operator::Greater => is_at_least(k? + 1),
            _ => is_at_least(k?),
        })
    }
}

/// A family, the position of a constructor, and a term for each field.
type Construction = (Family, usize, Vec<Program>);

pub fn numeral(t: &Program) -> Option<u32> {
    if let Kind::Literal(Constant::Numeral(n)) = t.bare().kind() { Some(*n) } else { None }
}
