//! The rules of ML, without its polymorphic `let`.
//!
//! The type that is wanted goes down into branches and bodies, so a mistake is found at the
//! smallest term that has it.

use rustc_hash::FxHashMap;

use super::Types;
use super::mistake::{Demand, Fault, Mismatch, Mistake};
use super::table::{Id, Table, Variables};
use super::types::rigid;
use crate::base::Span;
use crate::calculus::{Constant, PartialType, TypeKind, Var};
use crate::expr::{Annotation, Origin};
use crate::program::{Def, Family, Function, Kind, Match, Pattern, PatternKind, Program, Scope};
use crate::syntax::{Operator, Precedence};

pub struct Checker<'a> {
    types: Types<'a>,
    /// Those of the signatures and the annotations.
    type_variables: Variables,
    /// What `==` and `!=` compare, which is known only at the end.
    compared: Vec<(Span, Id)>,
}

impl<'a> Checker<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        let (nodes, variables, places) = Default::default();
        let types = Types { table: Table::new(scope), nodes, variables, places, mistake: None };
        Self { types, type_variables: FxHashMap::default(), compared: Vec::new() }
    }

    /// What is open in the `general` types becomes a variable.
    pub fn finish(mut self, general: &[Id]) -> Types<'a> {
        if let Some(&(span, ty)) =
            self.compared.iter().find(|it| self.types.table.has_an_arrow(it.1))
        {
            self.fail(span, |table| Fault::Compared(table.shown([ty])[0].clone()));
        }
        self.types.table.generalise(general);
        self.types
    }

    pub fn open(&mut self) -> Id {
        self.types.table.open()
    }

    pub fn variable(&mut self, x: Var) -> Id {
        *self.types.variables.entry(x).or_insert_with(|| self.types.table.open())
    }

    /// Holds a type to what is written of it, if anything is. Gives the demand that this makes.
    pub fn claim(
        &mut self,
        ty: Id,
        written: Option<&Annotation>,
        demand: fn(Span) -> Demand,
    ) -> Demand {
        let Some(Annotation { partial, span }) = written else { return Demand::Uses };
        let claimed = self.types.table.erased(&rigid(partial), &mut self.type_variables);
        self.agree(*span, claimed, ty, Demand::Uses, Fault::Annotation);
        demand(*span)
    }

    pub fn function(&mut self, function: &Function, ty: Id, demand: Demand) {
        self.types.places.push((function.span, ty));
        self.check(&function.program, ty, demand);
        for &(span, x) in &function.binders {
            let ty = self.variable(x);
            self.types.places.push((span, ty));
        }
    }

    pub fn check(&mut self, t: &Program, wanted: Id, demand: Demand) {
        match t.kind() {
            Kind::Lam(pattern, _, body) => {
                let (domain, codomain) = (self.open(), self.open());
                let own = self.types.table.arrow(domain, codomain);
                self.agree(t.span(), own, wanted, demand, Fault::Term);
                self.pattern(pattern, domain, demand, None);
                self.check(body, codomain, demand);
            }
            Kind::If([test, then, otherwise]) => {
                let boolean = self.plain(Family::Bool);
                self.check(test, boolean, Demand::Test);
                self.check(then, wanted, demand);
                self.check(otherwise, wanted, demand.after(then.span(), Demand::Branch));
            }
            Kind::Let(pattern, [bound, body]) => {
                let ty = self.infer(bound);
                self.pattern(pattern, ty, Demand::Scrutinee(bound.span()), None);
                self.check(body, wanted, demand);
            }
            Kind::Match(it) => self.matching(it, t.origin(), wanted, demand),
            Kind::Annotated(inner, annotation) => {
                let ty = self.open();
                let own = self.claim(ty, Some(annotation), Demand::Annotation);
                let instance =
                    self.types.table.erased(&annotation.partial, &mut self.type_variables);
                self.agree(t.span(), instance, wanted, demand, Fault::Term);
                self.check(inner, ty, own);
            }
            Kind::TypeLam(_, inner) | Kind::TypeApp(inner, _) => self.check(inner, wanted, demand),
            _ => {
                let own = self.own_type(t);
                self.agree(t.span(), own, wanted, demand, Fault::Term);
            }
        }
        self.record(t, wanted);
    }

    fn infer(&mut self, t: &Program) -> Id {
        let ty = self.open();
        self.check(t, ty, Demand::Uses);
        ty
    }

    /// Of a term whose parts say what it is.
    #[inline(never)]
    fn own_type(&mut self, t: &Program) -> Id {
        match t.kind() {
            Kind::Var(x) => self.variable(*x),
            Kind::Def(def) => self.definition(def, false),
            Kind::Literal(Constant::Numeral(_)) => self.plain(Family::Numeral),
            Kind::Literal(_) => self.plain(Family::Word),
            Kind::Bool(_) => self.plain(Family::Bool),
            Kind::App([function, argument], _) => self.application(function, argument),
            Kind::Infix(operator, symbol, sides) => self.operation(*operator, *symbol, sides),
            Kind::Pair(parts) => {
                let parts = parts.iter().map(|it| self.infer(it)).collect();
                self.types.table.data(Family::Tuple, parts)
            }
            Kind::List(elements) => {
                let (list, fields) = self.types.table.constructor(&Family::List, 0);
                for element in elements {
                    self.check(element, fields[0], Demand::Element(elements[0].span()));
                }
                list
            }
            _ => self.open(),
        }
    }

    /// A name that `is_applied` is a function, though its type may be that of data, as the type
    /// of `λf x. f (f x)` is N.
    fn definition(&mut self, def: &Def, is_applied: bool) -> Id {
        let table = &mut self.types.table;
        if let Some((data, position)) = def.as_constructor() {
            let (whole, fields) = table.constructor(&Family::Declared(data.clone()), position);
            return fields.into_iter().rfold(whole, |rest, field| table.arrow(field, rest));
        }
        let mut ty = match (def.fun(), def.global().lemma()) {
            (Some(fun), _) => fun.ml_type.generalised(),
            (None, Some(lemma)) => lemma.ty().partial(),
            (None, None) => return table.open(),
        };
        let is_function =
            is_applied && def.program().is_some_and(|it| matches!(it.bare().kind(), Kind::Lam(..)));
        while let (TypeKind::Forall(_, body), true) = (ty.kind(), is_function) {
            ty = body.instantiate(&PartialType::unknown());
        }
        table.erased(&ty, &mut Variables::default())
    }

    fn application(&mut self, function: &Program, argument: &Program) -> Id {
        let own = match function.kind() {
            Kind::Def(def) => {
                let own = self.definition(def, true);
                self.record(function, own);
                own
            }
            _ => self.infer(function),
        };
        let (domain, codomain) = (self.open(), self.open());
        let arrow = self.types.table.arrow(domain, codomain);
        if self.types.table.unify(arrow, own).is_err() {
            self.fail(function.span(), |table| {
                Fault::Applied(table.shown([own])[0].clone(), argument.span())
            });
        }
        self.check(argument, domain, Demand::Argument(function.span()));
        codomain
    }

    fn operation(&mut self, operator: Operator, symbol: Span, sides: &[Program; 2]) -> Id {
        let (boolean, numeral) = (self.plain(Family::Bool), self.plain(Family::Numeral));
        let (list, fields) = self.types.table.constructor(&Family::List, 0);
        let (operands, result) = match (operator, operator.precedence()) {
            (Operator::Equal | Operator::Unequal, _) => {
                self.compared.push((symbol, fields[0]));
                ([fields[0]; 2], boolean)
            }
            (Operator::Cons, _) => ([fields[0], list], list),
            (Operator::Concat, _) => ([list; 2], list),
            (_, Precedence::Or | Precedence::And) => ([boolean; 2], boolean),
            (_, Precedence::Comparison) => ([numeral; 2], boolean),
            _ => ([numeral; 2], numeral),
        };
        for (side, ty) in sides.iter().zip(operands) {
            self.check(side, ty, Demand::Operand(symbol));
        }
        result
    }

    /// The clauses of a function are a `case` that nobody wrote.
    fn matching(&mut self, it: &Match, origin: Origin, wanted: Id, demand: Demand) {
        let (ty, results) = (self.infer(&it.scrutinee), it.is_loop().then_some(wanted));
        let (taken, later): (_, fn(_) -> _) = match origin {
            Origin::Written => (Demand::Scrutinee(it.scrutinee.span()), Demand::Branch),
            _ => (demand, Demand::Clause),
        };
        for branch in &it.branches {
            self.pattern(&branch.pattern, ty, taken, results);
        }
        for (position, branch) in it.branches.iter().enumerate() {
            let first = it.branches[0].body.span();
            self.check(
                &branch.body,
                wanted,
                if position == 0 { demand } else { demand.after(first, later) },
            );
        }
    }

    /// In an `iterate`, each recursive field holds one of its `results`.
    fn pattern(&mut self, pattern: &Pattern, wanted: Id, demand: Demand, results: Option<Id>) {
        let demand = match self.claim(wanted, pattern.annotation.as_ref(), Demand::Annotation) {
            Demand::Uses => demand,
            annotated => annotated,
        };
        let (own, fields) = match (&pattern.kind, pattern.family()) {
            (PatternKind::Constructor { family, position, .. }, _) => {
                self.types.table.constructor(family, *position)
            }
            (PatternKind::Var { var, .. }, _) => (self.variable(*var), Vec::new()),
            (_, Some(family)) => (self.plain(family), Vec::new()),
            (_, None) => (wanted, Vec::new()),
        };
        self.agree(pattern.span, own, wanted, demand, Fault::Pattern);
        for (field, ty) in pattern.fields().iter().zip(fields) {
            self.pattern(field, results.filter(|_| ty == own).unwrap_or(ty), demand, None);
        }
        if pattern.origin == Origin::Written {
            self.types.places.push((pattern.span, wanted));
        }
    }

    fn plain(&mut self, family: Family) -> Id {
        self.types.table.data(family, Vec::new())
    }

    fn record(&mut self, t: &Program, ty: Id) {
        self.types.nodes.insert(t.anchor(), ty);
        if t.origin() == Origin::Written {
            self.types.places.push((t.span(), ty));
        }
    }

    /// What stands at `span` has its `own` type, and must have the `wanted` one.
    fn agree(
        &mut self,
        span: Span,
        own: Id,
        wanted: Id,
        demand: Demand,
        fault: fn(Mismatch) -> Fault,
    ) {
        if let Err(clash) = self.types.table.unify(own, wanted) {
            self.fail(span, |table| {
                let [own, wanted] = table.shown([own, wanted]);
                fault(Mismatch { own, wanted, demand, clash })
            });
        }
    }

    fn fail(&mut self, span: Span, fault: impl FnOnce(&Table) -> Fault) {
        self.types.mistake.get_or_insert_with(|| Mistake { span, fault: fault(&self.types.table) });
    }
}
