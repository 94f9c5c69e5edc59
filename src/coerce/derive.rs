//! The coercions of a data type, from its shape. Each is a fold that rebuilds the value.
//!
//! ```text
//! lift  : D ⊸ §D                          dup  : D ⊸ §ᶜ(D ⊗ D)
//! share : §ᶜ(D ⇒ a) ⊸ D ⊸ §ᶜa             push : D ⊸ §ᶜ∀s a. (D ⊗ s ⇒ a) ⊸ s ⇒ a
//! ```
//!
//! c is the [cost](Coercions::cost) of D. A ⇒ argument has one variable, so `share` cannot build
//! a value from two parts there. It has `push` lay the parts on a stack s, one at a time.

use super::build::{At, value};
use super::lemmas::Coercions;
use crate::base::{Name, guard};
use crate::calculus::{Arrow, Constant, PartialType, TypeVar};
use crate::expr::{Expr, ExprKind, Global, Judgement};
use crate::program::{Constructor, Field};
use crate::syntax::sugar::{self, Branch, Family, Inductive, Matching, Motive, Parameter};

/// A field in a branch of a fold.
struct Part {
    parameter: Parameter,
    /// Its type from the depth of the whole value, unless it is recursive.
    ty: Option<PartialType>,
}

impl<'a> Coercions<'a> {
    /// The term, of type `from`, at type `to`.
    pub fn lifted(&mut self, term: Expr, from: &PartialType, to: &PartialType) -> Option<Expr> {
        let (at, (low, source), (high, target)) =
            (At::start_of(&term), from.paragraphs(), to.paragraphs());
        if from == to {
            Some(term)
        } else if source.is_boolean() {
            Some(at.tested(term))
        } else if source == target {
            let lift = self.lift(source, &source.para(1))?;
            Some((low..high).fold(term, |term, _| at.call(lift.clone(), [term])))
        } else {
            Some(at.call(self.lift(source, &to.unpara(low)?)?, [term]))
        }
    }

    fn lift(&mut self, from: &PartialType, to: &PartialType) -> Option<Global> {
        let (levels, target) = to.paragraphs();
        let (source, target) = (self.inductive(from)?, self.inductive(target)?);
        self.lemma(format!("lift_{}", self.label(from)), linear(from, to.clone()), |this| {
            // A fold costs a §. Where there is none to spend, the encoding is passed through.
            let is_in_place = levels == 0 && source.family.is_recursive();
            let constructors = target.constructors();
            let cases = this
                .at
                .parameters(Name::new("c"), if is_in_place { constructors.len() } else { 0 });
            let x = this.at.parameter("x");
            let body = this.fold(&source, &x, |this, position, parts| {
                let wanted = this.parts(&target, &constructors[position]);
                let fields =
                    parts.iter().zip(wanted).map(|(part, wanted)| match (&part.ty, wanted.ty) {
                        (Some(from), Some(to)) => {
                            this.lifted(value(&part.parameter), from, &to.para(levels))
                        }
                        _ => Some(value(&part.parameter)),
                    });
                let fields: Vec<_> = fields.collect::<Option<_>>()?;
                match cases.get(position) {
                    Some(case) => Some(fields.into_iter().fold(value(case), Expr::app)),
                    None => this.constructed(&target, position, fields),
                }
            })?;
            Some(sugar::abstraction([vec![x], cases].concat(), body))
        })
    }

    pub fn dup(&mut self, ty: &PartialType, copies: usize) -> Option<Global> {
        let (data, cost) = (self.inductive(ty)?, self.cost(ty)?);
        let product = std::iter::repeat_n(ty.clone(), copies)
            .reduce(|rest, first| PartialType::tensor(first, rest))?;
        let number = if copies == 2 { String::new() } else { copies.to_string() };
        self.lemma(
            format!("dup{number}_{}", self.label(ty)),
            linear(ty, product.para(cost)),
            |this| {
                let x = this.at.parameter("x");
                let body = this.fold(&data, &x, |this, position, parts| {
                    let names =
                        |part: &Part| this.at.parameters(part.parameter.binder.var.name(), copies);
                    let names: Vec<_> = parts.iter().map(names).collect();
                    let copy = |k: usize| {
                        let fields = parts
                            .iter()
                            .zip(&names)
                            .map(|(part, names)| this.restored(part, &names[k]));
                        let fields = fields.collect::<Option<_>>()?;
                        this.constructed(&data, position, fields)
                    };
                    let tuple = sugar::tuple((0..copies).map(copy).collect::<Option<_>>()?);
                    parts.iter().zip(names).try_rfold(tuple, |body, (part, names)| {
                        let bound = this.passed(part, cost, |this, ty| this.dup(ty, copies))?;
                        Some(this.at.unpacked(names, bound, body))
                    })
                })?;
                Some(sugar::abstraction(vec![x], body))
            },
        )
    }

    pub fn share(&mut self, ty: &PartialType) -> Option<Global> {
        let (cost, a) = (self.cost(ty)?, TypeVar::named(Name::new("a")));
        let consumer = PartialType::arrow(Arrow::Bang, ty.clone(), PartialType::var(a)).para(cost);
        let signature =
            PartialType::forall(a, &linear(&consumer, linear(ty, PartialType::var(a).para(cost))));
        self.lemma(format!("share_{}", self.label(ty)), signature, |this| {
            let [f, x, stack, top, rest] =
                ["f", "x", "q", "y", "_"].map(|name| this.at.parameter(name));
            let popped = this.at.unpacked(vec![top.clone(), rest], value(&stack), value(&top));
            let finish = sugar::abstraction(vec![stack], Expr::app(value(&f), popped));
            let body =
                this.at.call(this.push(ty)?, [value(&x), finish, sugar::boolean(true, this.at.0)]);
            Some(sugar::abstraction(vec![f, x], body))
        })
    }

    fn push(&mut self, ty: &PartialType) -> Option<Global> {
        let (data, cost) = (self.inductive(ty)?, self.cost(ty)?);
        let [s, a] = ["s", "a"].map(|name| TypeVar::named(Name::new(name)));
        let consumer = |stack| PartialType::arrow(Arrow::Bang, stack, PartialType::var(a));
        let step = linear(
            &consumer(PartialType::tensor(ty.clone(), PartialType::var(s))),
            consumer(PartialType::var(s)),
        );
        let signature =
            linear(ty, PartialType::forall(s, &PartialType::forall(a, &step)).para(cost));
        self.lemma(format!("push_{}", self.label(ty)), signature, |this| {
            let x = this.at.parameter("x");
            let body = this.fold(&data, &x, |this, position, parts| {
                let [g, stack, rest] = ["g", "q", "s"].map(|name| this.at.parameter(name));
                let mut names = this.at.parameters(Name::new("y"), parts.len());
                let fields = parts.iter().zip(&names).map(|(part, name)| this.restored(part, name));
                let fields = fields.collect::<Option<_>>()?;
                let built = this.constructed(&data, position, fields)?;
                let pushed = if parts.is_empty() {
                    Expr::pair(built, value(&stack))
                } else {
                    names.push(rest.clone());
                    this.at.unpacked(names, value(&stack), Expr::pair(built, value(&rest)))
                };
                let last = sugar::abstraction(vec![stack], Expr::app(value(&g), pushed));
                let all = parts.iter().try_fold(last, |next, part| {
                    Some(Expr::app(this.passed(part, cost, Self::push)?, next))
                })?;
                Some(sugar::abstraction(vec![g], all))
            })?;
            Some(sugar::abstraction(vec![x], body))
        })
    }

    /// The § that it takes to copy a value: one for each fold in a fold.
    fn cost(&self, ty: &PartialType) -> Option<u32> {
        guard::tick();
        let (paragraphs, core) = ty.paragraphs();
        let data = self.inductive(core)?;
        let mut parts = data
            .constructors()
            .into_iter()
            .flat_map(|it| self.parts(&data, &it))
            .filter_map(|it| it.ty);
        let least = u32::from(data.family.is_recursive());
        Some(paragraphs + parts.try_fold(least, |most, ty| Some(most.max(self.cost(&ty)?)))?)
    }

    /// A field under its own coercion, with the result this many `levels` above the whole value.
    /// A recursive field is that already.
    fn passed(
        &mut self,
        part: &Part,
        levels: u32,
        coercion: impl FnOnce(&mut Self, &PartialType) -> Option<Global>,
    ) -> Option<Expr> {
        let Some(ty) = &part.ty else { return Some(value(&part.parameter)) };
        let field = self.lifted(value(&part.parameter), ty, &ty.para(levels - self.cost(ty)?))?;
        Some(self.at.call(coercion(self, ty.paragraphs().1)?, [field]))
    }

    /// A copy of a field, with the § that its constructor wants.
    fn restored(&mut self, part: &Part, copy: &Parameter) -> Option<Expr> {
        match &part.ty {
            Some(ty) => self.lifted(value(copy), ty.paragraphs().1, ty),
            None => Some(value(copy)),
        }
    }

    fn parts(&self, data: &Inductive, constructor: &Constructor) -> Vec<Part> {
        let parameters = self.at.parameters(Name::new("x"), constructor.fields.len());
        let ty = |field: &Field| match field {
            Field::Recursive => None,
            Field::Other(ty) => Some(ty.para(data.family.is_recursive().into())),
        };
        parameters
            .into_iter()
            .zip(&constructor.fields)
            .map(|(parameter, field)| Part { parameter, ty: ty(field) })
            .collect()
    }

    /// `iterate x of …`, with what `branch` gives for the constructor at each position.
    fn fold(
        &mut self,
        data: &Inductive,
        x: &Parameter,
        mut branch: impl FnMut(&mut Self, usize, &[Part]) -> Option<Expr>,
    ) -> Option<Expr> {
        let mut branches = Vec::new();
        for (position, constructor) in data.constructors().iter().enumerate() {
            let parts = self.parts(data, constructor);
            let body = branch(self, position, &parts)?;
            let mut fields: Vec<_> = parts.into_iter().map(|it| it.parameter).collect();
            if matches!(data.family, Family::Tuple) {
                fields = vec![Parameter::tuple(fields)];
            }
            branches.push(Branch { constructor: constructor.name, span: self.at.0, fields, body });
        }
        let matching =
            Matching { motive: Motive::Iterate, keyword: self.at.0, scrutinee: value(x), branches };
        matching.encode_for(data.family, self.scope).ok()
    }

    fn constructed(
        &mut self,
        data: &Inductive,
        position: usize,
        fields: Vec<Expr>,
    ) -> Option<Expr> {
        let (span, name) = (self.at.0, data.constructors()[position].name);
        let literal = |constant| Expr::new(span, ExprKind::Literal(constant));
        Some(match (data.family, fields.is_empty()) {
            (Family::Declared(_), _) => self.at.call(self.scope.global(name)?.clone(), fields),
            (Family::Bool, _) => sugar::boolean(position == 0, span),
            (Family::Tuple, _) => sugar::tuple(fields),
            (Family::Numeral, true) => literal(Constant::Numeral(0)),
            (Family::Word, true) => literal(Constant::Word([].into())),
            (Family::List, true) => sugar::list(fields, span),
            (family, false) => {
                let Judgement { term, ty, .. } =
                    sugar::constructor(&family.built_in(), position, span);
                self.at.call(self.lemma(name.to_string(), ty?.partial, |_| Some(term))?, fields)
            }
        })
    }

    fn inductive(&self, ty: &PartialType) -> Option<Inductive<'a>> {
        Inductive::of(ty, self.scope)
    }

    /// A type as part of a name: `list_nat`.
    fn label(&self, ty: &PartialType) -> String {
        let Some(Inductive { family, arguments }) = self.inductive(ty.paragraphs().1) else {
            return "any".to_owned();
        };
        let own = match family {
            Family::Numeral => Some("nat".to_owned()),
            Family::Word => Some("word".to_owned()),
            Family::Tuple => None,
            _ => Some(family.name().to_lowercase()),
        };
        own.into_iter()
            .chain(arguments.iter().map(|it| self.label(it)))
            .collect::<Vec<_>>()
            .join("_")
    }
}

fn linear(domain: &PartialType, codomain: PartialType) -> PartialType {
    PartialType::arrow(Arrow::Linear, domain.clone(), codomain)
}
