//! The parts of a value that are at hand on one way through a decision tree.

use std::rc::Rc;

use super::Matcher;
use super::shapes::Shapes;
use crate::base::persistent::SmallMap;
use crate::base::{Name, Span};
use crate::calculus::{Constant, PartialType, Var};
use crate::encode::Encoding;
use crate::encode::inductive::Inductive;
use crate::encode::prelude::Primitive;
use crate::encode::terms::{boolean, list, local, pair};
use crate::expr::{Expr, ExprKind, Origin};
use crate::program::decision::Part;
use crate::program::{Def, Family, Field, Pattern};

#[derive(Clone, Default)]
pub struct Parts {
    held: SmallMap<Part, Held>,
    /// How many folds are around. All that is held has been taken along to that level.
    pub level: u32,
}

#[derive(Clone)]
enum Held {
    Term(Expr),
    /// It has been taken apart, so it is built again if it is needed.
    Opened(Family, usize, Rc<[Part]>),
}

impl Parts {
    pub fn hold(&mut self, part: Part, term: Expr) {
        self.held.insert_mut(part, Held::Term(term));
    }

    pub fn open(&mut self, part: Part, (family, position): (Family, usize), fields: Rc<[Part]>) {
        self.held.insert_mut(part, Held::Opened(family, position, fields));
    }
}

/// The `let`s that are to go around a term, outermost first.
#[derive(Default)]
pub struct Locals(Vec<(Pattern, Expr)>);

impl Locals {
    /// Names a term, and gives its variable.
    pub fn name(&mut self, name: &str, term: Expr) -> Expr {
        let (pattern, variable) = temporary(Name::new(name), term.span());
        self.0.push((pattern, term));
        variable
    }

    pub fn around(self, body: Expr) -> Expr {
        self.0.into_iter().rfold(body, |body, (pattern, bound)| local(&pattern, bound, body))
    }
}

/// A variable that nobody wrote: as it is bound, and as it is used.
pub fn temporary(name: Name, span: Span) -> (Pattern, Expr) {
    let x = Var::fresh(name);
    (Pattern::var(span, Origin::Implied, x), Expr::var(span, x))
}

impl Matcher<'_, '_, '_> {
    pub(super) fn value(&mut self, part: Part, parts: &Parts) -> Encoding {
        match &parts.held[&part] {
            Held::Term(term) => Ok(term.clone()),
            Held::Opened(family, position, fields) => {
                let fields =
                    fields.iter().map(|&it| self.value(it, parts)).collect::<Encoding<_>>()?;
                self.rebuilt(part, (family, *position), fields)
            }
        }
    }

    /// A part, from the fields that it was taken apart into.
    pub(super) fn rebuilt(
        &mut self,
        part: Part,
        (family, position): (&Family, usize),
        mut fields: Vec<Expr>,
    ) -> Encoding {
        let (span, scope) = (self.matching.keyword, self.encoder.lemmas.scope);
        // The fields of a recursive type lie one level deeper than the whole.
        if family.is_recursive()
            && let Some(data) = Inductive::of(&self.shape(part), scope)
        {
            for (value, field) in fields.iter_mut().zip(data.fields(position)) {
                if let Field::Other(ty) = field
                    && let Some(lifted) = self.lifted(value, &ty)
                {
                    *value = lifted;
                }
            }
        }
        let literal = |constant| Ok(Expr::new(span, ExprKind::Literal(constant)));
        let constructor = match (family, &fields[..]) {
            (Family::Bool, _) => return Ok(boolean(position == 0, span)),
            (Family::Tuple, _) => return Ok(pair(fields.remove(0), fields.remove(0))),
            (Family::Numeral, []) => return literal(Constant::Numeral(0)),
            (Family::Word, []) => return literal(Constant::Word([].into())),
            (Family::List, []) => return Ok(list(fields, span)),
            (Family::Numeral, _) => Primitive::SUCC.at(span, scope)?,
            (Family::Word, _) => Primitive::LETTERS[position].at(span, scope)?,
            (Family::List, _) => Primitive::CONS.at(span, scope)?,
            (Family::Declared(data), _) => {
                self.named(scope.constructor_at(data, position).expect("its type was declared"))
            }
        };
        Ok(self.applied(constructor, fields))
    }

    /// Takes these parts along to the next level. One whose type no pattern shows must be that
    /// deep already.
    pub(super) fn deepen(&mut self, live: &[Part], parts: &mut Parts, locals: &mut Locals) {
        for &part in live {
            match parts.held[&part].clone() {
                Held::Term(term) => {
                    let shape = self.shape(part);
                    if let Some(lifted) = self.lifted(&term, &shape) {
                        let name = term.bare().as_var().map_or("y", |x| x.name().as_str());
                        parts.hold(part, locals.name(name, lifted));
                    }
                }
                Held::Opened(_, _, fields) => self.deepen(&fields, parts, locals),
            }
        }
    }

    fn lifted(&mut self, term: &Expr, shape: &PartialType) -> Option<Expr> {
        let lift = self.encoder.lemmas.deepening(shape)?;
        Some(self.applied(self.named(&lift), [term.clone()]))
    }

    pub(super) fn named(&self, def: &Def) -> Expr {
        Expr::new(self.matching.keyword, ExprKind::Global(def.global().clone()))
    }

    pub(super) fn shape(&mut self, part: Part) -> PartialType {
        let scope = self.encoder.lemmas.scope;
        self.shapes.get_or_insert_with(|| Shapes::of(self.matching, scope)).get(part)
    }
}
