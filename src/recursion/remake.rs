//! Functions that are made again for each use.
//!
//! Only data can be copied or lifted, and only once its type is known. So a fold may have a type
//! for each type of data, or for each function that it could be given, and yet none for all.

use rustc_hash::FxHashSet;

use super::bounded::takes_functions;
use super::request::Request;
use super::{Filling, Instance, Made, Translator};
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::calculus::{PartialType, TypeKind};
use crate::coerce::free_in;
use crate::encode::Inductive;
use crate::expr::Judgement;
use crate::ml::{self, Types};
use crate::print::{MOST_OF_A_TYPE, Printer};
use crate::program::{Alias, Def, Fun, Function, Kind, Place, Program};
use crate::syntax::Operator;

struct Remaker<'r, 'a> {
    translator: &'r mut Translator<'a>,
    types: Types<'a>,
    filling: Filling,
    /// Whether `==` takes any data, as it does in a `fun`.
    compares_data: bool,
    error: Option<Diagnostic>,
}

impl Translator<'_> {
    pub fn remade(
        &mut self,
        judgement: &Judgement<Program>,
        filling: Filling,
        compares_data: bool,
    ) -> Result<Program, Diagnostic> {
        let types = Types::of_judgement(judgement, self.lemmas.scope);
        let mut remaker = Remaker { translator: self, types, filling, compares_data, error: None };
        let program = remaker.term(&judgement.term);
        remaker.error.map_or(Ok(program), Err)
    }

    /// What `make` gives, which is asked only once.
    pub(super) fn instance(
        &mut self,
        instance: Instance,
        make: impl FnOnce(&mut Self, &Instance) -> Made,
    ) -> Made {
        if let Some((_, known)) = self.instances.iter().find(|it| it.0 == instance) {
            return known.clone();
        }
        let def = make(self, &instance);
        self.instances.push((instance, def.clone()));
        def
    }
}

impl Remaker<'_, '_> {
    fn term(&mut self, t: &Program) -> Program {
        t.replace(&mut |node| match node.kind() {
            _ if self.error.is_some() => Some(node.clone()),
            Kind::Infix(operator @ (Operator::Equal | Operator::Unequal), symbol, sides)
                if self.compares_data =>
            {
                self.comparison(node.place(), (*operator, *symbol), sides)
            }
            Kind::App(..) | Kind::Def(_) => self.application(node),
            _ => None,
        })
    }

    /// `None` if it stays as it is, but for its parts.
    fn application(&mut self, t: &Program) -> Option<Program> {
        let (head, arguments) = t.spine();
        let Kind::Def(def) = head.kind() else { return None };
        let fun = def.fun().filter(|it| it.is_remade || self.filling == Filling::Always)?;
        let (ty, takes) =
            (self.types.of_term(head), function_parameters(&fun.functions[0], &fun.ml_type));
        // Nothing is gained by writing in a variable.
        let fills = |(position, argument): (usize, &&Program)| {
            (takes.contains(&position) && argument.as_var().is_none()).then(|| (*argument).clone())
        };
        let filled: Vec<_> = arguments.iter().enumerate().map(fills).collect();
        let plain = self.at_type(def, fun, &ty, head.span());
        let is_filled = filled.iter().any(Option::is_some)
            && (plain.is_err() || self.filling == Filling::Always);
        match (is_filled.then(|| self.with_functions(t, fun, &ty, filled)), plain) {
            (Some(Ok(new)), _) => Some(new),
            (_, Ok(plain)) => arguments.is_empty().then(|| t.with(Kind::Def(plain))),
            (Some(Err(reason)), _) | (None, Err(reason)) => {
                self.error = Some(self.no_instance(def, &ty, head.span(), reason));
                Some(t.clone())
            }
        }
    }

    /// The function at the type of a use. On its own, its type variables are N.
    fn at_type(&mut self, def: &Def, fun: &Fun, ty: &PartialType, span: Span) -> Made {
        def.global().lemma().ok_or(None)?;
        let (name, general) = (def.name(), Alias::of_scheme(def.name(), fun.ml_type.clone()));
        let arguments: Vec<_> = general.arguments(ty).into_iter().flatten().flatten().collect();
        if !fun.is_remade || arguments.iter().all(|it| *it == PartialType::church(1)) {
            return Ok(def.clone());
        }
        let label = |it| Inductive::label(it, self.translator.lemmas.scope);
        let name = format!("{name}_{}", arguments.iter().map(label).collect::<Vec<_>>().join("_"));
        let instance = Instance { def: Some(def.clone()), ty: ty.clone(), name };
        self.translator.instance(instance, |translator, Instance { name, .. }| {
            let helper =
                translator.helper(name, &Request::new(&fun.inserted_at(span), ty.clone()))?;
            Ok(helper.as_instance_of(def.clone()))
        })
    }

    /// `f u v`, where u is a function with the free variable x, becomes `f_with x v`.
    fn with_functions(
        &mut self,
        t: &Program,
        fun: &Fun,
        ty: &PartialType,
        filled: Vec<Option<Program>>,
    ) -> Result<Program, Option<Diagnostic>> {
        let ((head, arguments), mut seen) = (t.spine(), FxHashSet::default());
        let (mut given, mut free) = (Vec::new(), Vec::new());
        for occurrence in filled.iter().flatten().flat_map(free_in) {
            if let Some(x) = occurrence.as_var().filter(|&x| seen.insert(x)) {
                given.push(Place::inserted(occurrence.span()).var(x));
                free.push((x, self.types.of_variable(x)));
            }
        }
        let left = arguments.iter().zip(&filled).filter(|it| it.1.is_none());
        given.extend(left.map(|it| self.term(it.0)));
        let functions = fun.inserted_at(head.span());
        let request = Request { filled, free, ..Request::new(&functions, ty.clone()) };
        let def =
            self.translator.helper(&format!("{}_with", functions[0].name.name()), &request)?;
        Ok(Place::implied(t.span()).apply(head.with(Kind::Def(def)), given))
    }

    fn comparison(
        &mut self,
        at: Place,
        (operator, symbol): (Operator, Span),
        sides: &[Program; 2],
    ) -> Option<Program> {
        let ty = Some(self.types.of_term(&sides[0])).filter(|it| *it != PartialType::church(1))?;
        let Some(equal) = self.translator.equality(&ty, symbol) else {
            let message = format!(
                "`{}` cannot compare values of type {}",
                operator.symbol(),
                self.shown(&ty)
            );
            let error = Diagnostic::new(ErrorKind::Skeleton, message).label(symbol, "here");
            self.error =
                Some(error.note("only data can be compared, and no part of it may be a function"));
            return None;
        };
        let test = at.apply(
            Place::inserted(symbol).node(Kind::Def(equal)),
            sides.each_ref().map(|it| self.term(it)),
        );
        let [no, yes] = [false, true].map(|it| Place::inserted(symbol).node(Kind::Bool(it)));
        Some(if operator == Operator::Equal {
            test
        } else {
            Place::implied(at.span).node(Kind::If([test, no, yes]))
        })
    }

    fn no_instance(
        &self,
        def: &Def,
        ty: &PartialType,
        span: Span,
        reason: Option<Diagnostic>,
    ) -> Diagnostic {
        let name = def.name();
        let remade = format!(
            "`{name}` is made again for each use, with the types and the functions that it has there"
        );
        if let Some(reason) = reason {
            return reason.note(remade);
        }
        let error = Diagnostic::new(
            ErrorKind::Bound,
            format!("no type was found for this use of `{name}`"),
        );
        let error = error.label(span, format!("it is used at {}", self.shown(ty))).note(remade);
        match takes_functions(ty) && def.global().lemma().is_none() {
            true => error.help("give it its functions here, by their names or as λs"),
            false => error.note("it has to copy, lift or compare some values, and can do that only to data of a known type"),
        }
    }

    fn shown(&self, ty: &PartialType) -> String {
        format!(
            "`{}`",
            Printer::new(self.translator.lemmas.scope).partial(ty).clipped(MOST_OF_A_TYPE)
        )
    }
}

/// Whether a node is a `fun` that has a type of its own, and a function among its parameters.
pub fn takes_a_function(t: &Program) -> bool {
    matches!(t.kind(), Kind::Def(def) if def.global().lemma().is_some())
        && t.as_fun()
            .is_some_and(|it| !function_parameters(&it.functions[0], &it.ml_type).is_empty())
}

/// The positions of the parameters that are functions.
pub fn function_parameters(function: &Function, ml_type: &PartialType) -> Vec<usize> {
    let domains = ml::spine(ml_type).0.into_iter().take(function.opened().0.len());
    domains
        .enumerate()
        .filter(|it| matches!(it.1.kind(), TypeKind::Arrow(..)))
        .map(|it| it.0)
        .collect()
}
