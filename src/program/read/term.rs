//! Terms.

use super::Reader;
use super::pattern::Binding;
use crate::base::{Diagnostic, Span};
use crate::calculus::{Constant, Mark, TypeVar};
use crate::expr::Annotation;
use crate::program::pattern::{Pattern, PatternKind};
use crate::program::tree::{Branch, Kind, Match, Place, Program};
use crate::syntax::advice;
use crate::syntax::surface::{self, Argument, Function, Ident, MatchKind, Term, TermKind, Type};

// The rules that are not inlined would put their locals on the stack for each level of a term.
impl Reader<'_> {
    pub(super) fn resolve(&mut self, t: &Term) -> Program {
        let place = Place::written(t.span);
        let kind = match &*t.kind {
            TermKind::Name(name) => return self.look_up(*name, t.span),
            TermKind::Hole(name) => Kind::Hole(*name),
            TermKind::Bool(value) => Kind::Bool(*value),
            TermKind::Literal(literal) => Kind::Literal(literal.clone()),
            TermKind::If(parts) => Kind::If(parts.each_ref().map(|it| self.resolve(it))),
            TermKind::List(parts) => Kind::List(parts.iter().map(|it| self.resolve(it)).collect()),
            TermKind::Infix { operator, symbol, sides } => {
                Kind::Infix(*operator, *symbol, sides.each_ref().map(|it| self.resolve(it)))
            }
            TermKind::Tensor { sides, symbol } => {
                self.suspect_a_product(sides, *symbol);
                Kind::Pair(sides.each_ref().map(|it| self.resolve(it)))
            }
            TermKind::Lam { mark, parameters, ty, body } => {
                return self.abstraction(*mark, parameters, ty.as_ref(), body).at(place);
            }
            TermKind::TypeLam(variables, body) => {
                return self.type_abstraction(t.span, variables, body).at(place);
            }
            TermKind::Apply(head, arguments) => return self.application(head, arguments),
            TermKind::Let(bindings, body) => return self.local_names(bindings, body).at(place),
            TermKind::Tuple(parts) => return self.tuple(parts).at(place),
            TermKind::Match { kind, keyword, scrutinee, branches } => {
                self.matching(*kind, *keyword, scrutinee, branches)
            }
            TermKind::Invalid => INVALID,
        };
        place.node(kind)
    }

    #[inline(never)]
    fn abstraction(
        &mut self,
        mark: Option<Mark>,
        parameters: &[surface::Pattern],
        ty: Option<&Type>,
        body: &Term,
    ) -> Program {
        let outside = self.locals.len();
        let mut parameters = self.parameters(parameters);
        if let (Some(_), Some(second)) = (mark, parameters.get(1)) {
            let error = Diagnostic::syntax("a λ with a depth binds one variable");
            self.fail(|_| error.label(second.span, "this needs a λ of its own"));
        }
        if let Some(annotation) = ty.map(|it| self.resolve_annotation(it)) {
            let is_spare = parameters.iter().all(|it| it.annotation.is_some());
            for parameter in parameters.iter_mut().filter(|it| is_spare || it.annotation.is_none())
            {
                self.annotate(parameter, annotation.clone());
            }
        }
        let body = self.resolve(body);
        self.locals.truncate(outside);
        abstracted(parameters, mark, body)
    }

    /// What follows the name in a definition that has parameters, as a term of those.
    pub(super) fn function(&mut self, Function { parameters, ty, body }: &Function) -> Program {
        let (outside, parameters) = (self.locals.len(), self.parameters(parameters));
        let result = ty.as_ref().map(|it| self.resolve_annotation(it));
        let body = with_result(self.resolve(body), result);
        self.locals.truncate(outside);
        abstracted(parameters, None, body)
    }

    /// Its variables are known by name, like those of a signature.
    #[inline(never)]
    fn type_abstraction(&mut self, span: Span, variables: &[Ident], body: &Term) -> Program {
        let outside = self.type_locals.len();
        let (variables, body) = (self.type_binders(variables, TypeVar::named), self.resolve(body));
        self.type_locals.truncate(outside);
        variables
            .into_iter()
            .rfold(body, |t, alpha| Place::implied(span).node(Kind::TypeLam(alpha, t)))
    }

    fn application(&mut self, head: &Term, arguments: &[(Span, Argument)]) -> Program {
        let mut function = self.resolve(head);
        for (span, argument) in arguments {
            function = Place::written(*span).node(match argument {
                Argument::Term(term, arrow) => Kind::App([function, self.resolve(term)], *arrow),
                Argument::Type(ty) => Kind::TypeApp(function, self.resolve_annotation(ty)),
                Argument::TypeOrList(ty, list) => self.square_argument(function, ty, list),
            });
        }
        function
    }

    /// Whether each variable of a type, which has some, is also the name of a term.
    fn names_terms(&self, annotation: &Annotation) -> bool {
        let is_term =
            |name| self.locals.innermost.contains_key(&name) || self.scope.def(name).is_some();
        let variables = annotation.partial.free_variables();
        !variables.is_empty() && variables.iter().all(|it| is_term(it.name()))
    }

    /// After a function, a bracket that reads as a type is one, unless it can give a `fun` a list.
    #[inline(never)]
    fn square_argument(&mut self, function: Program, ty: &Type, list: &Term) -> Kind {
        let not_a_type = match self.try_annotation(ty) {
            Ok(annotation)
                if function.spine().0.as_fun().is_some() && self.names_terms(&annotation) =>
            {
                return Kind::App([function, self.resolve(list)], None);
            }
            Ok(annotation) => return Kind::TypeApp(function, annotation),
            Err(error) => error,
        };
        let (was_typable, argument) = (self.untypable.is_none(), self.resolve(list));
        // One word that names neither a type nor a term is likelier a slip in a type.
        if argument.size() == 2 && was_typable && self.untypable.is_some() {
            self.fail(|_| not_a_type);
        }
        Kind::App([function, argument], None)
    }

    #[inline(never)]
    fn local_names(&mut self, bindings: &[(surface::Pattern, Function)], body: &Term) -> Program {
        let outside = self.locals.len();
        let bindings: Vec<_> = bindings.iter().map(|it| self.binding(&it.0, &it.1)).collect();
        let body = self.resolve(body);
        self.locals.truncate(outside);
        bindings.into_iter().rfold(body, |body, (pattern, bound)| {
            let span = pattern.span.to(bound.span()).to(body.span());
            Place::implied(span).node(Kind::Let(pattern.into(), [bound, body]))
        })
    }

    /// It puts its variables in scope.
    fn binding(&mut self, pattern: &surface::Pattern, function: &Function) -> (Pattern, Program) {
        let mut pattern = self.irrefutable(pattern, Binding::Let);
        let bound = if function.parameters.is_empty() {
            if let Some(annotation) = function.ty.as_ref().map(|it| self.resolve_annotation(it)) {
                self.annotate(&mut pattern, annotation);
            }
            self.resolve(&function.body)
        } else {
            self.function(function)
        };
        self.declare(&pattern);
        (pattern, bound)
    }

    #[inline(never)]
    fn tuple(&mut self, parts: &[(Term, Option<Type>)]) -> Program {
        let part = |(term, ty): &(Term, Option<Type>)| {
            let term = self.resolve(term);
            let Some(annotation) = ty.as_ref().map(|it| self.resolve_annotation(it)) else {
                return term;
            };
            Place::implied(term.span().to(annotation.span)).node(Kind::Annotated(term, annotation))
        };
        let parts: Vec<_> = parts.iter().map(part).collect();
        let pair = |rest: Program, first: Program| {
            Place::implied(first.span().to(rest.span())).node(Kind::Pair([first, rest]))
        };
        parts.into_iter().rev().reduce(pair).expect("a tuple has parts")
    }

    #[inline(never)]
    fn matching(
        &mut self,
        kind: MatchKind,
        keyword: Span,
        scrutinee: &Term,
        branches: &[(surface::Pattern, Term)],
    ) -> Kind {
        let scrutinee = self.resolve(scrutinee);
        let branches = branches.iter().map(|(pattern, body)| self.branch(pattern, body)).collect();
        self.checked(kind, keyword, scrutinee, branches)
            .map_or(INVALID, |it| Kind::Match(it.into()))
    }

    fn branch(&mut self, pattern: &surface::Pattern, body: &Term) -> Branch {
        let pattern = self.branch_pattern(pattern);
        self.guarded(pattern, body)
    }

    /// A term under a pattern, which learns which of its variables are used.
    pub(super) fn guarded(&mut self, pattern: Pattern, body: &Term) -> Branch {
        let outside = self.locals.len();
        self.declare(&pattern);
        self.unused.extend(pattern.variables());
        self.branches += 1;
        let body = self.resolve(body);
        self.branches -= 1;
        self.locals.truncate(outside);
        let pattern = pattern.map(&mut |part| {
            if let PatternKind::Var { var, is_used } = &mut part.kind {
                *is_used = !self.unused.remove(var);
            }
        });
        self.suspect_constructors(&pattern);
        Branch { pattern, body }
    }

    #[inline(never)]
    fn checked(
        &mut self,
        kind: MatchKind,
        keyword: Span,
        scrutinee: Program,
        branches: Vec<Branch>,
    ) -> Option<Match> {
        let patterns: Vec<_> = branches.iter().map(|it| it.pattern.clone()).collect();
        match kind {
            MatchKind::Iterate => self.refuse_look_ahead(&patterns),
            MatchKind::Case => self.refuse_foreign_fields(&patterns),
        }
        // A pattern that has failed would be blamed a second time.
        if self.error.is_some() {
            return None;
        }
        Match::new(kind, keyword, scrutinee, branches)
            .map_err(|flaw| self.fail(|it| it.flawed(&flaw, keyword, &patterns)))
            .ok()
    }

    /// Notes `2 * 3` and `n * n + 1`, which are pairs.
    fn suspect_a_product(&mut self, sides: &[Term; 2], symbol: Span) {
        let is_numeral = |t: &Term| matches!(*t.kind, TermKind::Literal(Constant::Numeral(_)));
        let is_sum = |t: &Term| matches!(*t.kind, TermKind::Infix { operator, .. } if operator.gives_a_numeral());
        // A pair of numerals in brackets is likely meant, unless it gets the wrong type.
        let is_bare = || !self.text[..sides[0].span.start()].trim_end().ends_with(['(', '[', ',']);
        if self.slice(symbol) != "*" || self.remarks.product.is_some() {
            return;
        }
        if sides.iter().any(is_sum) {
            self.remarks.product = Some(advice::PRODUCT.to_owned());
        } else if sides.iter().all(is_numeral) && is_bare() {
            self.remarks.product =
                Some(advice::product(sides.each_ref().map(|it| self.slice(it.span))));
        }
    }
}

/// For what has failed. No program that has it leaves the reader.
const INVALID: Kind = Kind::Bool(false);

pub(super) fn with_result(body: Program, result: Option<Annotation>) -> Program {
    match result {
        Some(annotation) => Place::implied(body.span()).node(Kind::Annotated(body, annotation)),
        None => body,
    }
}

fn abstracted(parameters: Vec<Pattern>, mark: Option<Mark>, body: Program) -> Program {
    parameters.into_iter().rfold(body, |body, pattern| {
        Place::implied(pattern.span.to(body.span())).node(Kind::Lam(pattern.into(), mark, body))
    })
}
