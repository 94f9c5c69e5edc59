//! What a name in a term stands for, and what to say if it stands for nothing.

use super::{Defining, Mention, Reader};
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::Var;
use crate::expr::Annotation;
use crate::program::tree::{Kind, Place, Program};
use crate::syntax::advice;

impl Reader<'_> {
    pub(super) fn look_up(&mut self, name: Name, span: Span) -> Program {
        let place = Place::written(span);
        if name.as_str() == "_" && !self.functions.is_empty() {
            let error =
                Diagnostic::new(ErrorKind::Scope, "in a `fun`, `_` is a pattern and no term");
            self.fail(|_| error.label(span, "a value that is used needs a name"));
        }
        if let Some(&x) = self.locals.innermost.get(&name) {
            let is_function = self.functions.contains(&x);
            self.note(span, if is_function { Mention::Function } else { Mention::Variable(x) });
            self.unused.remove(&x);
            return place.var(x);
        }
        let def = self.scope.def(name);
        if def.is_none()
            && let Some(other) = self.stand_in(name, span).or_else(|| self.last_value(name, span))
        {
            return other.at(place);
        }
        if self.undefined.is_none() && def.is_none() {
            self.undefined = Some(self.has_no_type(name, span));
        }
        if self.untypable.is_none()
            && def.is_none_or(|it| it.global().lemma().is_none() && it.fun().is_none())
        {
            // An unknown name here is the first, and its spelling has just been looked for.
            self.untypable = self.undefined.clone().or_else(|| Some(self.has_no_type(name, span)));
            if let Some(own) = self.defining.as_mut().filter(|it| it.name == name && def.is_none())
            {
                own.call = Some(span);
            }
        }
        place.node(def.cloned().map_or(Kind::Var(Var::named(name)), Kind::Def))
    }

    fn stand_in(&mut self, name: Name, span: Span) -> Option<Program> {
        let (ty, place) = (self.scope.assumed(name)?, Place::implied(span));
        if !self.takes_stand_ins {
            self.untypable.get_or_insert_with(|| Diagnostic::echo(span));
        }
        let hole = place.node(Kind::StandIn(name));
        Some(match ty {
            Some(ty) => place.node(Kind::Annotated(hole, Annotation { partial: ty.clone(), span })),
            None => hole,
        })
    }

    /// Data is typed afresh where it is used, and any other value keeps its type.
    fn last_value(&mut self, name: Name, span: Span) -> Option<Program> {
        let is_meant = self.recalls && name.as_str() == "it";
        let (value, ty) = self.scope.last_value.as_deref().filter(|_| is_meant)?;
        let (place, program) = (Place::implied(span), value.program(Place::implied(span)));
        self.remarks.recalled.push(span);
        if value.is_data() {
            return Some(program);
        }
        let partial = ty.generalised().partial();
        Some(place.node(Kind::Annotated(program, Annotation { partial, span })))
    }

    fn has_no_type(&self, name: Name, span: Span) -> Diagnostic {
        let error = unknown("name", name, span);
        if self.scope.def(name).is_some() {
            Diagnostic::new(ErrorKind::Scope, format!("`{name}` has no type"))
                .label(span, "named by `:let`, which does not type")
                .help("only commands that need no typing take it, such as `:eval` and `:step`")
        } else if matches!(name.as_str(), "case" | "iterate" | "of") {
            error.help(
                "the form is `case t of 0 -> u | succ n -> v`, with an arrow after each pattern",
            )
        } else if let Some(advice) = advice::keyword(name.as_str()) {
            error.help(advice)
        } else if self.defining.as_ref().is_some_and(|it| it.name.as_str() == "data") {
            error.help("a data type with one constructor needs a `|` before it")
        } else if self.scope.alias(name).is_some() {
            error.note(format!("`{name}` is a type, and a term is expected here"))
        } else {
            let locals = self.locals.innermost.keys().copied();
            error.suggest_at(span, name.nearest(locals.chain(self.scope.names())))
        }
    }

    /// The error for a definition that calls itself.
    pub(super) fn recursion(&self) -> Option<Diagnostic> {
        let Defining { name, call } = self.defining.as_ref()?;
        Some(unknown("name", *name, (*call)?).note("only a `fun` may call itself"))
    }
}

pub(super) fn unknown(what: &str, name: Name, span: Span) -> Diagnostic {
    Diagnostic::new(ErrorKind::Scope, format!("unknown {what} `{name}`")).label(span, "not defined")
}
