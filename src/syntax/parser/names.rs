//! What a name in a term stands for, and what to say if it stands for nothing.

use super::{Mention, Parser, Token, unknown};
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::{Type, Var};
use crate::expr::{Expr, ExprKind};
use crate::print::Printer;
use crate::syntax::advice;

impl Parser<'_> {
    pub(super) fn look_up(&mut self, name: Name, span: Span) -> Expr {
        if let Some(&x) = self.locals.innermost.get(&name) {
            self.note(span, Mention::Variable(x));
            return Expr::var(span, x);
        }
        if let Some(ty) = self.scope.assumed(name) {
            if !self.takes_stand_ins {
                self.untypable.get_or_insert_with(|| Diagnostic::echo(span));
            }
            let hole = Expr::hole(span, name, None);
            return ty.into_iter().fold(hole, |hole, ty| hole.annotated(ty.clone(), span));
        }
        let global = self.scope.global(name);
        if global.is_none()
            && let Some(value) = self.last_value(name, span)
        {
            return value;
        }
        if self.untypable.is_none() && global.is_none_or(|global| global.lemma().is_none()) {
            self.untypable = Some(self.has_no_type(name, span));
        }
        let free = ExprKind::Var(Var::named(name));
        Expr::new(span, global.cloned().map_or(free, ExprKind::Global))
    }

    fn has_no_type(&self, name: Name, span: Span) -> Diagnostic {
        let error = unknown("name", name, span);
        if self.scope.global(name).is_some() {
            Diagnostic::new(ErrorKind::Scope, format!("`{name}` has no type"))
                .label(span, "named by `:let`, which does not type")
                .help("only commands that need no typing take it, such as `:eval` and `:step`")
        } else if self.defining == Some(name) {
            error.note("definitions are not recursive").help(self.iterate_instead())
        } else if matches!(name.as_str(), "case" | "iterate" | "of") {
            error.help(
                "the form is `case t of 0 -> u | succ n -> v`, with an arrow after each pattern",
            )
        } else if let Some(advice) = advice::keyword(name.as_str()) {
            error.help(advice)
        } else if self.defining.is_some_and(|it| it.as_str() == "data") {
            error.help("a data type with one constructor needs a `|` before it")
        } else if self.scope.alias(name).is_some() {
            error.note(format!("`{name}` is a type, and a term is expected here"))
        } else {
            let locals = self.locals.innermost.keys().copied();
            error.suggest_at(span, name.nearest(locals.chain(self.scope.names())))
        }
    }

    /// The error for the first name with no type, if that is the one being defined.
    pub(super) fn recursion(&self) -> Option<Diagnostic> {
        let (error, own) = (self.untypable.as_ref()?, self.defining?);
        let (span, _) = error.labels.first()?;
        (self.slice(*span) == own.as_str()).then(|| error.clone())
    }

    /// `it` is the last value as it is printed. Only one with a λ in it needs its type.
    fn last_value(&mut self, name: Name, span: Span) -> Option<Expr> {
        let is_meant = self.recalls && name.as_str() == "it";
        let (value, ty) = self.scope.last_value.as_ref().filter(|_| is_meant)?;
        let general =
            ty.free_variables().into_iter().rfold(ty.clone(), |ty, it| Type::forall(it, &ty));
        let mut printer = Printer::new(self.scope);
        let text = match printer.term(value) {
            it if it.as_str().contains('λ') => format!("({it} : {})", printer.ty(&general)),
            it => format!("({it})"),
        };
        let value = Parser::new(&text, Span::new(0..text.len()), self.scope).untyped(Parser::term);
        let value = value.ok()?.moved(span);
        self.recalled.push((span, text));
        Some(value)
    }

    /// The `iterate` for a definition that calls itself: with the patterns of its first `case`.
    fn iterate_instead(&self) -> String {
        let mut tokens = self.tokens.iter().skip_while(|it| it.0 != Token::Case).skip(1);
        let mut until = |ends: &[Token]| {
            let spans = tokens.by_ref().take_while(|it| !ends.contains(&it.0)).map(|it| it.1);
            spans.reduce(Span::to).map(|span| self.slice(span))
        };
        let Some(scrutinee) = until(&[Token::Of]) else {
            return "write `iterate n of 0 -> … | succ r -> …`, where `r` is the last result"
                .to_owned();
        };
        let mut branches = Vec::new();
        while let Some(pattern) =
            until(&[Token::OpenArrow, Token::BangArrow]).filter(|_| branches.len() < 6)
        {
            branches.push(format!("{} -> …", pattern.trim_start_matches(['|', ' '])));
            until(&[Token::Bar]);
        }
        format!(
            "write `iterate {scrutinee} of {}`, where a recursive field holds the result for that field",
            branches.join(" | ")
        )
    }
}
