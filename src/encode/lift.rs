//! Folds that rebuild a value one level deeper: whole, or with its outermost constructor laid open.
//!
//! ```text
//! lift : D ⊸ §D                view : D ⊸ §V                close : V ⊸ D
//! ```
//!
//! V has the constructors of D, and a D in each recursive field. So it is not recursive itself, and
//! is taken apart with no fold. Where D has a type variable a, nothing can lift that, and what is
//! given must have §a in its place.

use std::rc::Rc;

use super::data::{self, linear};
use super::inductive::Inductive;
use super::lemmas::Lemmas;
use crate::base::{Name, Span};
use crate::calculus::{Constant, PartialType, TypeKind, TypeVar, Var};
use crate::expr::{Annotation, Origin};
use crate::program::{Alias, Branch, Constructor, Def, Family, Field, Kind, Match, Place, Program};
use crate::syntax::surface::MatchKind;

/// The place of the nodes of a derived function, which are in no text.
pub const NOWHERE: Place = Place { span: Span::START, origin: Origin::Inserted };

/// A field in a branch of a fold.
pub struct FieldVariable {
    pub var: Var,
    /// Its type from the depth of the whole value, unless it is recursive.
    pub ty: Option<PartialType>,
}

impl Inductive {
    pub fn variables(&self, position: usize) -> Vec<FieldVariable> {
        let (fields, boxes) = (self.fields(position), self.family.is_recursive().into());
        let variable = |(var, field)| match field {
            Field::Recursive => FieldVariable { var, ty: None },
            Field::Other(ty) => FieldVariable { var, ty: Some(ty.para(boxes)) },
        };
        Var::several("x", fields.len()).into_iter().zip(fields).map(variable).collect()
    }
}

impl Lemmas<'_> {
    /// The term, of type `from`, at type `to`.
    pub fn lifted(
        &mut self,
        term: Program,
        from: &PartialType,
        to: &PartialType,
    ) -> Option<Program> {
        let at = Place::inserted(term.span());
        let ((low, source), (high, target)) = (from.paragraphs(), to.paragraphs());
        if from == to {
            Some(term)
        } else if source.is_boolean() {
            Some(at.node(Kind::If([term, at.node(Kind::Bool(true)), at.node(Kind::Bool(false))])))
        } else if source == target {
            let lift = self.lift(source, &source.para(1))?;
            Some((low..high).fold(term, |term, _| at.call(lift.clone(), [term])))
        } else {
            Some(at.call(self.lift(source, &to.unpara(low)?)?, [term]))
        }
    }

    /// The term, of type `ty`, so many levels deeper. However many those are, it is rebuilt once.
    pub fn deepened(&mut self, term: Program, ty: &PartialType, levels: u32) -> Option<Program> {
        if levels < 2 || ty.is_boolean() {
            return self.lifted(term, ty, &ty.para(levels));
        }
        let name = format!("lift{levels}_{}", Inductive::label(ty, self.scope));
        Some(NOWHERE.call(self.named_lift(name, ty, &ty.para(levels))?, [term]))
    }

    fn lift(&mut self, from: &PartialType, to: &PartialType) -> Option<Def> {
        self.named_lift(format!("lift_{}", Inductive::label(from, self.scope)), from, to)
    }

    fn named_lift(&mut self, name: String, from: &PartialType, to: &PartialType) -> Option<Def> {
        let (levels, target) = to.paragraphs();
        let (source, target) =
            (Inductive::of(from, self.scope)?, Inductive::of(target, self.scope)?);
        self.lemma(name, linear([from.clone()], to.clone()), |this| {
            // A fold costs a §. Where there is none to spend, the encoding is passed through.
            let is_in_place = levels == 0 && source.family.is_recursive();
            let cases =
                Var::several("c", if is_in_place { source.family.positions().len() } else { 0 });
            this.fold(&source, &cases, |this, position, fields| {
                let wanted =
                    target.variables(position).into_iter().map(|it| Some(it.ty?.para(levels)));
                let fields = this.lifted_fields(fields, wanted)?;
                match cases.get(position) {
                    Some(&case) => Some(NOWHERE.apply(NOWHERE.var(case), fields)),
                    None => this.constructed(&target, position, fields),
                }
            })
        })
    }

    fn lifted_fields(
        &mut self,
        fields: &[FieldVariable],
        wanted: impl Iterator<Item = Option<PartialType>>,
    ) -> Option<Vec<Program>> {
        let lifted = |(field, wanted): (&FieldVariable, _)| match (&field.ty, wanted) {
            (Some(from), Some(to)) => self.lifted(NOWHERE.var(field.var), from, &to),
            _ => Some(NOWHERE.var(field.var)),
        };
        fields.iter().zip(wanted).map(lifted).collect()
    }

    /// `lift` for a type that has a `?` for each part that is not known.
    pub(super) fn deepening(&mut self, shape: &PartialType) -> Option<Def> {
        let [given, made] = instances(shape.paragraphs().1);
        self.lift(&given, &made.para(1))
    }

    /// `view` for such a type, if it is recursive.
    pub(super) fn view(&mut self, shape: &PartialType) -> Option<Def> {
        let [given, made] = instances(shape);
        let (source, target) =
            (Inductive::of(&given, self.scope)?, Inductive::of(&made, self.scope)?);
        let mut constructors = source.constructors();
        for field in constructors.iter_mut().flat_map(|it| &mut it.fields) {
            if *field == Field::Recursive {
                *field = Field::Other(made.clone());
            }
        }
        let (view, label) =
            (data::encoding(&constructors, None), Inductive::label(shape, self.scope));
        let close = self.lemma(format!("close_{label}"), linear([view.clone()], made), |this| {
            let case = |position| {
                let fields = source.variables(position);
                let variables: Vec<_> = fields.iter().map(|it| it.var).collect();
                let wanted = target.variables(position).into_iter().map(|it| Some(it.ty?.para(1)));
                let fields = this.lifted_fields(&fields, wanted)?;
                Some(NOWHERE.function(&variables, this.constructed(&target, position, fields)?))
            };
            let (v, cases) = (Var::fresh("v"), source.family.positions().map(case));
            let cases: Vec<_> = cases.collect::<Option<_>>()?;
            Some(NOWHERE.function(&[v], NOWHERE.apply(NOWHERE.var(v), cases)))
        })?;
        self.lemma(format!("view_{label}"), linear([given], view.para(1)), |this| {
            this.fold(&source, &[], |_, position, fields| {
                let (cases, field) =
                    (data::cases(&constructors), |it: &FieldVariable| match it.ty {
                        Some(_) => NOWHERE.var(it.var),
                        None => NOWHERE.call(close.clone(), [NOWHERE.var(it.var)]),
                    });
                let body = NOWHERE.apply(NOWHERE.var(cases[position]), fields.iter().map(field));
                Some(NOWHERE.function(&cases, body))
            })
        })
    }

    /// `λx more…. iterate x of …`, with what `branch` gives for the constructor at each position.
    pub fn fold(
        &mut self,
        data: &Inductive,
        more: &[Var],
        mut branch: impl FnMut(&mut Self, usize, &[FieldVariable]) -> Option<Program>,
    ) -> Option<Program> {
        let mut branches = Vec::new();
        for position in data.family.positions() {
            let fields = data.variables(position);
            let body = branch(self, position, &fields)?;
            let fields = fields.iter().map(|it| NOWHERE.pattern(it.var)).collect();
            let pattern = NOWHERE.constructed(&data.family, position, fields);
            branches.push(Branch { pattern, body });
        }
        let x = Var::fresh("x");
        let body = match data.family {
            Family::Tuple => {
                let Branch { pattern, body } = branches.pop()?;
                return Some(NOWHERE.node(Kind::Lam(Rc::new(pattern), None, body)));
            }
            Family::Bool => {
                let annotation = Annotation { partial: data.partial(), span: NOWHERE.span };
                let condition = NOWHERE.node(Kind::Annotated(NOWHERE.var(x), annotation));
                Kind::If([condition, branches[0].body.clone(), branches[1].body.clone()])
            }
            _ => {
                let kind =
                    if data.family.is_recursive() { MatchKind::Iterate } else { MatchKind::Case };
                Kind::Match(Match::new(kind, NOWHERE.span, NOWHERE.var(x), branches).ok()?.into())
            }
        };
        Some(NOWHERE.function(&[&[x], more].concat(), NOWHERE.node(body)))
    }

    /// Some value of an ML type, for a branch that is never taken. A type variable has none.
    pub fn any_value(&mut self, ty: &PartialType) -> Option<Program> {
        let ty = ty.paragraphs().1;
        if let TypeKind::Arrow(.., result) = ty.kind() {
            return Some(NOWHERE.abstracted([NOWHERE.ignored()], self.any_value(result)?));
        }
        let data = Inductive::of(ty, self.scope)?;
        let (position, fields) = self.any_leaf(&data)?;
        self.constructed(&data, position, fields)
    }

    /// The position of a constructor that has no recursive field, and a value for each of its fields.
    pub fn any_leaf(&mut self, data: &Inductive) -> Option<(usize, Vec<Program>)> {
        data.family.positions().find_map(|position| {
            let field = |it| if let Field::Other(ty) = it { self.any_value(&ty) } else { None };
            Some((position, data.fields(position).into_iter().map(field).collect::<Option<_>>()?))
        })
    }

    /// The constructor at a position, applied to its fields.
    pub fn constructed(
        &mut self,
        data: &Inductive,
        position: usize,
        fields: Vec<Program>,
    ) -> Option<Program> {
        let literal = |constant| NOWHERE.node(Kind::Literal(constant));
        Some(match (&data.family, fields.is_empty()) {
            (Family::Declared(data), _) => {
                NOWHERE.call(self.scope.constructor_at(data, position)?.clone(), fields)
            }
            (Family::Bool, _) => NOWHERE.node(Kind::Bool(position == 0)),
            (Family::Tuple, _) => NOWHERE.tuple(fields),
            (Family::Numeral, true) => literal(Constant::Numeral(0)),
            (Family::Word, true) => literal(Constant::Word([].into())),
            (Family::List, true) => NOWHERE.node(Kind::List(fields)),
            (family, false) => {
                let (alias, constructors) = as_declared(family);
                let it = data::constructor((&alias, &constructors), position, NOWHERE);
                let name = family.constructor(position).to_owned();
                NOWHERE.call(self.lemma(name, it.ty?.partial, |_| Some(it.term))?, fields)
            }
        })
    }
}

/// N, W or List, as if it had been declared.
fn as_declared(family: &Family) -> (Alias, Vec<Constructor>) {
    let data = Inductive::general(family.clone());
    (Alias::of_scheme(Name::new(family.name()), data.partial()), data.constructors())
}

/// The type with §a for each `?`, and with a.
fn instances(shape: &PartialType) -> [PartialType; 2] {
    let unknowns = shape.free_variables();
    [1, 0].map(|paragraphs| {
        unknowns.iter().zip(1..).fold(shape.clone(), |ty, (&unknown, k)| {
            let a = TypeVar::named(Name::new("a").numbered(k));
            ty.substitute(unknown, &PartialType::var(a).para(paragraphs))
        })
    })
}
