//! Patterns: which of their names are constructors, and which are variables.

use rustc_hash::FxHashSet;

use super::{Mention, Reader};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::Var;
use crate::expr::{Annotation, Origin};
use crate::program::data::Family;
use crate::program::pattern::{Pattern, PatternKind, Spelling};
use crate::syntax::advice;
use crate::syntax::lexer::Token;
use crate::syntax::surface::{self, Ident, PatternKind as Written};

/// What a pattern belongs to, where it must match every value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    Parameter,
    Let,
    /// A part of the tuple of a `let`.
    LetPart,
}

impl Reader<'_> {
    /// It puts their variables in scope.
    pub(super) fn parameters(&mut self, written: &[surface::Pattern]) -> Vec<Pattern> {
        let mut parameters = Vec::with_capacity(written.len());
        for pattern in written {
            match group(pattern) {
                Some(_) => parameters.extend(self.group(pattern)),
                None => parameters.push(self.irrefutable(pattern, Binding::Parameter)),
            }
        }
        parameters.iter().for_each(|it| self.declare(it));
        parameters
    }

    /// The variables of `(x y : A)`.
    pub(super) fn group(&mut self, pattern: &surface::Pattern) -> Vec<Pattern> {
        let Some((names, ty)) = group(pattern) else { return Vec::new() };
        let annotation = self.resolve_annotation(ty);
        let annotated = |name| {
            let mut pattern = self.bound_name(name, Binding::Parameter);
            pattern.annotation = Some(annotation.clone());
            pattern
        };
        names.into_iter().map(annotated).collect()
    }

    /// Variables and tuples. They are not in scope yet.
    pub(super) fn irrefutable(&mut self, pattern: &surface::Pattern, binding: Binding) -> Pattern {
        let inside = if binding == Binding::Let { Binding::LetPart } else { binding };
        let mut tuple = |parts: &[surface::Pattern]| {
            Pattern::tuple(parts.iter().map(|it| self.irrefutable(it, inside)).collect())
        };
        match &*pattern.kind {
            Written::Names(name, fields) if fields.is_empty() => self.bound_name(*name, binding),
            Written::Tensor(parts) => tuple(parts),
            Written::Tuple(parts) => {
                let tuple = tuple(parts);
                self.distinct(&tuple);
                tuple
            }
            Written::Annotated(inner, ty) => {
                let (mut inner, annotation) =
                    (self.irrefutable(inner, binding), self.resolve_annotation(ty));
                self.annotate(&mut inner, annotation);
                inner
            }
            _ => {
                self.fail(|it| it.refutable_form(pattern, binding));
                wildcard(pattern.span)
            }
        }
    }

    /// `T` and `F` were more likely meant as names than as patterns.
    fn refutable_form(&self, pattern: &surface::Pattern, binding: Binding) -> Diagnostic {
        let fields = if let Written::Names(_, fields) = &*pattern.kind { &fields[..] } else { &[] };
        let reserved = |it: &surface::Pattern| {
            let Written::Bool(value) = *it.kind else { return None };
            let token = if value { Token::True } else { Token::False };
            Some(advice::reserved(token, self.slice(it.span), it.span))
        };
        let found = [pattern].into_iter().chain(fields).find_map(reserved);
        found.unwrap_or_else(|| refutable(pattern.span, binding))
    }

    fn bound_name(&mut self, Ident { name, span }: Ident, binding: Binding) -> Pattern {
        if let Some((data, _)) = self.scope.constructor(name) {
            let what = format!("`{name}` is a constructor of `{}`", data.alias.name);
            if binding == Binding::LetPart {
                self.fail(|_| refutable(span, binding).note(what));
            } else {
                let warning = Diagnostic::usage(format!("{what}, but here it is a new variable"))
                    .label(span, "this matches any value")
                    .help("a `fun` or a `case` takes an argument apart");
                self.remarks.warnings.push(warning);
            }
        }
        variable(Ident { name, span })
    }

    /// Its variables are not in scope yet.
    pub(super) fn branch_pattern(&mut self, written: &surface::Pattern) -> Pattern {
        let pattern = match &*written.kind {
            Written::Names(name, fields) if fields.is_empty() => self.whole_name(*name),
            _ => self.pattern(written),
        };
        self.distinct(&pattern);
        pattern
    }

    /// A name that is all of a branch's pattern.
    pub(super) fn whole_name(&mut self, ident @ Ident { name, span }: Ident) -> Pattern {
        let is_capitalised = name.as_str().starts_with(char::is_uppercase);
        if name.as_str() == "_" {
            wildcard(span)
        } else if is_capitalised || self.constructor(name).is_some() {
            self.constructed(span, ident, &[])
        } else {
            self.pattern(&surface::Pattern::new(span, Written::Names(ident, Vec::new())))
        }
    }

    pub(super) fn pattern(&mut self, pattern: &surface::Pattern) -> Pattern {
        let span = pattern.span;
        let new = |constructor, fields, spelling| {
            Pattern::constructed(span, Origin::Written, constructor, fields, spelling)
        };
        let mut each = |parts: &[surface::Pattern]| -> Vec<_> {
            parts.iter().map(|it| self.pattern(it)).collect()
        };
        match &*pattern.kind {
            Written::Literal(it) => {
                Pattern::new(span, Origin::Written, PatternKind::Literal(it.clone()))
            }
            Written::Bool(value) => {
                new((Family::Bool, (!value).into()), Vec::new(), Spelling::Prefix)
            }
            Written::Cons(parts) => new((Family::List, 0), each(parts), Spelling::Infix),
            Written::List(elements) => {
                let end = new((Family::List, 1), Vec::new(), Spelling::Bracketed);
                let cons = |rest, it| new((Family::List, 0), vec![it, rest], Spelling::Bracketed);
                each(elements).into_iter().rfold(end, cons)
            }
            Written::Tensor(parts) => Pattern::tuple(each(parts)),
            Written::Tuple(parts) => Pattern::tuple(each(parts)),
            Written::Annotated(inner, ty) => {
                let (mut inner, annotation) = (self.pattern(inner), self.resolve_annotation(ty));
                self.annotate(&mut inner, annotation);
                inner
            }
            // Church encodings often bind the names of the built-in constructors.
            Written::Names(it, fields) if fields.is_empty() && !self.is_declared(*it) => {
                variable(*it)
            }
            Written::Names(head, fields) => self.constructed(span, *head, fields),
            Written::Invalid => wildcard(span),
        }
    }

    /// Whether it is the constructor of a data type, or may have been meant as one of a failed one.
    fn is_declared(&self, Ident { name, .. }: Ident) -> bool {
        self.scope.constructor(name).is_some()
            || self.scope.assumed(name).is_some() && name.as_str().starts_with(char::is_uppercase)
    }

    pub(super) fn constructor(&self, name: Name) -> Option<(Family, usize)> {
        if let Some((data, position)) = self.scope.constructor(name) {
            return Some((Family::Declared(data.clone()), position));
        }
        Family::of_built_in(name.as_str())
    }

    fn constructed(&mut self, span: Span, head: Ident, written: &[surface::Pattern]) -> Pattern {
        let constructor = self.constructor(head.name);
        let count = constructor.as_ref().map(|(family, position)| family.fields(*position).len());
        let mut fields = Vec::new();
        for field in written {
            // `(succ m : N)` is one field, unless two are wanting.
            let is_group = group(field).is_some_and(|(names, _)| {
                self.constructor(names[0].name).is_none() || count != Some(written.len())
            });
            fields.extend(if is_group { self.group(field) } else { vec![self.pattern(field)] });
        }
        match (constructor, count) {
            (Some(constructor), Some(count)) if count == fields.len() => {
                return Pattern::constructed(
                    span,
                    Origin::Written,
                    constructor,
                    fields,
                    Spelling::Prefix,
                );
            }
            (_, Some(count)) => self.fail(|_| {
                Diagnostic::syntax(format!("`{}` has {}", head.name, counted(count, "field")))
                    .label(span, format!("this pattern has {}", fields.len()))
            }),
            _ => self.fail(|it| it.no_constructor(head, span)),
        }
        // The body is still read, with these variables.
        fields.push(wildcard(span));
        Pattern::tuple(fields)
    }

    fn no_constructor(&self, Ident { name, span }: Ident, pattern: Span) -> Diagnostic {
        if self.scope.assumed(name).is_some() {
            return Diagnostic::echo(span);
        }
        let error = Diagnostic::new(ErrorKind::Scope, format!("`{name}` is not a constructor"))
            .label(pattern, "in this pattern");
        match self.nearest_constructor(name) {
            _ if self.scope.def(name).is_some() => {
                error.note(format!("`{name}` is a definition, and a pattern cannot use one"))
            }
            Some(meant) => error.suggest_at(span, Some(meant)),
            None => error.note(
                "a pattern is made of constructors, literals, lists, tuples and variables, as \
                 `Just (0, x :: _)` is",
            ),
        }
    }

    fn nearest_constructor(&self, name: Name) -> Option<Name> {
        let declared = self.scope.names().filter(|&it| self.scope.constructor(it).is_some());
        name.nearest(declared.chain(["succ", "cons", "cons0", "cons1"].map(Name::new)))
    }

    /// Warns of a variable that nothing uses, and that looks like a constructor.
    pub(super) fn suspect_constructors(&mut self, pattern: &Pattern) {
        for part in pattern.parts() {
            let PatternKind::Var { var, is_used: false } = part.kind else { continue };
            let meant = match var.name().as_str() {
                "nil" if pattern.family() == Some(Family::List) => Some(Name::new("[]")),
                name if name.starts_with(char::is_uppercase) => {
                    self.nearest_constructor(var.name())
                }
                _ => None,
            };
            if meant.is_some() {
                let warning = Diagnostic::usage(format!("`{}` is a variable here", var.name()));
                let warning = warning.label(part.span, "this matches any value");
                self.remarks.warnings.push(warning.suggest_at(part.span, meant));
            }
        }
    }

    pub(super) fn declare(&mut self, pattern: &Pattern) {
        if let Some(x) = pattern.as_var() {
            self.bind(x.name(), x);
            self.note(pattern.span, Mention::Variable(x));
        }
        pattern.fields().iter().for_each(|it| self.declare(it));
    }

    /// The variables of a pattern have a name each, or `_`.
    pub(super) fn distinct(&mut self, pattern: &Pattern) {
        let mut seen = FxHashSet::default();
        let mut named = pattern.parts().filter_map(|it| Some((it.as_var()?.name(), it.span)));
        if let Some((name, span)) = named.find(|it| it.0.as_str() != "_" && !seen.insert(it.0)) {
            let error =
                Diagnostic::new(ErrorKind::Scope, format!("`{name}` is in this pattern twice"));
            self.fail(|_| error.label(span, "a second time"));
        }
    }

    /// Gives a pattern its type. If it had another, that one would go unchecked.
    pub(super) fn annotate(&mut self, pattern: &mut Pattern, annotation: Annotation) {
        if pattern.annotation.as_ref().is_some_and(|own| own.partial != annotation.partial) {
            self.fail(|_| {
                Diagnostic::new(ErrorKind::Scope, "this variable is given two types")
                    .label(annotation.span, "this differs from the one before")
                    .help("to give the type of a term, write `(t : A)`")
            });
        }
        pattern.annotation = Some(annotation);
    }
}

/// The names and the type, if this is `(x y … : A)`.
pub(super) fn group(pattern: &surface::Pattern) -> Option<(Vec<Ident>, &surface::Type)> {
    let Written::Annotated(inner, ty) = &*pattern.kind else { return None };
    let Written::Names(first, rest) = &*inner.kind else { return None };
    let name = |it: &surface::Pattern| match &*it.kind {
        Written::Names(name, fields) if fields.is_empty() => Some(*name),
        _ => None,
    };
    let names = [Some(*first)].into_iter().chain(rest.iter().map(name));
    (!rest.is_empty()).then(|| Some((names.collect::<Option<_>>()?, ty)))?
}

fn variable(Ident { name, span }: Ident) -> Pattern {
    Pattern::var(span, Origin::Written, Var::fresh(name))
}

fn wildcard(span: Span) -> Pattern {
    Pattern::new(span, Origin::Written, PatternKind::Wildcard)
}

fn refutable(span: Span, binding: Binding) -> Diagnostic {
    let message = match binding {
        Binding::Parameter => "a parameter can only be a variable or a tuple",
        Binding::Let | Binding::LetPart => "a `let` can only bind variables and tuples",
    };
    Diagnostic::syntax(message)
        .label(span, "a value could fail to match this")
        .help("a `case` takes the rest apart, with a branch for each value")
}
