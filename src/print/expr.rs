//! Terms as they were written, with their annotations and their sugar, and with what was inserted
//! marked.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Printer;
use super::term::reads_as_type;
use crate::base::{Name, Span, guard};
use crate::calculus::{Arrow, PartialType, Sugar, TypeVar, Var};
use crate::expr::{Annotation, Expr, ExprKind};
use crate::print::text::Cue;
use crate::print::{Style, Text};
use crate::syntax::spelling::superscript;
use crate::syntax::sugar::Parameter;
use crate::syntax::sugar::notation::{Alternative, Notation, notation, parameter};

impl Printer<'_> {
    /// Its bound variables keep their names for whatever is printed later.
    pub fn expr(&mut self, t: &Expr) -> Text {
        self.write_expr(t, Style::Code)
    }

    pub fn expr_with_marks(&mut self, t: &Expr) -> Text {
        self.write_expr(t, Style::Inserted)
    }

    fn write_expr(&mut self, t: &Expr, inserted: Style) -> Text {
        let (extents, uses, holders, globals, text) = Default::default();
        let mut writer = Writer { printer: self, inserted, extents, uses, holders, globals, text };
        writer.take_stock(t);
        writer.term(t, Tightness::Matching);
        Text::styled(Style::Code, writer.text)
    }
}

/// How tightly a form holds together, or a place needs it to.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    /// It takes every `|` after it.
    Matching,
    Loose,
    Or,
    And,
    Application,
    Atom,
}

struct Writer<'a, 'b> {
    printer: &'a mut Printer<'b>,
    inserted: Style,
    /// The nodes in the scope of each bound variable, and those that use each, in preorder.
    extents: FxHashMap<Var, Range<usize>>,
    uses: FxHashMap<Var, Vec<usize>>,
    /// The variables that have each name, outermost first.
    holders: FxHashMap<Name, Vec<Var>>,
    globals: FxHashSet<Name>,
    text: Text,
}

impl Writer<'_, '_> {
    fn take_stock(&mut self, t: &Expr) {
        for (position, node) in t.nodes().enumerate() {
            match node.kind() {
                ExprKind::Lam(x, _) => {
                    self.extents.insert(x.var, position..position + node.size() as usize);
                }
                ExprKind::Global(it) => drop(self.globals.insert(it.definition().name())),
                &ExprKind::Var(x) => {
                    if !self.uses.contains_key(&x) && !self.extents.contains_key(&x) {
                        self.holders.entry(self.printer.variable(x)).or_default().push(x);
                    }
                    self.uses.entry(x).or_default().push(position);
                }
                _ => {}
            }
        }
    }

    /// Every bracket that only groups is placed here.
    fn term(&mut self, t: &Expr, place: Tightness) {
        guard::tick();
        let notation = notation(t, self.printer.scope);
        let (tightness, indent) = match (&notation, t.kind()) {
            (Some(Notation::Matching { .. }), _) => (Tightness::Matching, 2),
            (Some(Notation::Or(_)), _) => (Tightness::Or, 0),
            (Some(Notation::And(_)), _) => (Tightness::And, 0),
            (Some(Notation::Let { .. }), _) | (None, ExprKind::If(_)) => (Tightness::Loose, 0),
            (None, ExprKind::Lam(..) | ExprKind::TypeLam(..)) => (Tightness::Loose, 2),
            (None, ExprKind::App(..) | ExprKind::TypeApp(..)) => (Tightness::Application, 2),
            _ => (Tightness::Atom, 1),
        };
        let (open, close, last) = match tightness < place {
            true => ("(", ")", Tightness::Matching),
            false => ("", "", place),
        };
        self.text.cue(Cue::Open(indent.max(open.len() as u8)));
        self.text.push(open);
        match notation {
            Some(notation) => self.sugared(t, notation, last),
            None => self.plain(t, last),
        }
        self.text.push(close);
        self.text.cue(Cue::Close);
    }

    /// `last` is the place of a part that ends the whole.
    fn plain(&mut self, t: &Expr, last: Tightness) {
        match t.kind() {
            ExprKind::Var(x) => {
                let name = self.printer.variable(*x);
                self.token(t.span(), Style::Code, name.as_str());
            }
            ExprKind::Global(it) => {
                self.token(t.span(), Style::Code, it.definition().name().as_str())
            }
            ExprKind::Literal(_) | ExprKind::Bool(_) | ExprKind::Hole(_) => {
                let text = self.printer.term(&t.erase());
                self.token(t.span(), Style::Literal, text.as_str());
            }
            ExprKind::Lam(..) => self.abstraction(t, last),
            ExprKind::App(..) | ExprKind::TypeApp(..) => self.application(t),
            ExprKind::If(parts) => {
                let places = [Tightness::Loose, Tightness::Loose, last];
                for (k, keyword) in ["if", "then", "else"].into_iter().enumerate() {
                    if k > 0 {
                        self.new_line();
                    }
                    self.keyword(t, keyword);
                    self.term(&parts[k], places[k]);
                }
            }
            ExprKind::Annotated(inner, it) => self.annotated(inner, &it.partial),
            ExprKind::TypeLam(alpha, body) => {
                let name = self.printer.type_variable(*alpha);
                self.text.push(&format!("/\\{name}. "));
                self.term(body, last);
            }
        }
    }

    fn sugared(&mut self, t: &Expr, notation: Notation, last: Tightness) {
        match notation {
            Notation::Tuple(parts) => {
                self.text.push("(");
                self.separated(&parts);
                self.text.push(")");
            }
            Notation::List(elements) => {
                self.text.push("[");
                let start = self.text.as_str().len();
                self.separated(&elements);
                if last == Tightness::Atom
                    && reads_as_type(&self.text.as_str()[start..], self.printer.scope)
                {
                    self.text.push(",");
                }
                self.text.push("]");
            }
            Notation::Let { parameter, bound, body } => {
                self.keyword(t, "let");
                self.parameter(&parameter);
                self.text.push(" = ");
                self.term(bound, Tightness::Loose);
                self.text.push(" ");
                self.token(t.span(), Style::Keyword, "in");
                self.new_line();
                self.term(body, last);
            }
            Notation::And(sides) => {
                self.infix(sides, " && ", [Tightness::Application, Tightness::And])
            }
            Notation::Or(sides) => self.infix(sides, " || ", [Tightness::And, Tightness::Or]),
            Notation::Matching { keyword, scrutinee, branches } => {
                self.keyword(t, keyword);
                self.term(scrutinee, Tightness::Or);
                self.text.push(" ");
                self.token(t.span(), Style::Keyword, "of");
                branches.iter().for_each(|branch| self.branch(branch));
            }
        }
    }

    fn infix(&mut self, [left, right]: [&Expr; 2], operator: &str, places: [Tightness; 2]) {
        self.term(left, places[0]);
        self.text.push(operator);
        self.term(right, places[1]);
    }

    fn separated(&mut self, parts: &[&Expr]) {
        for (position, part) in parts.iter().enumerate() {
            self.text.push(if position > 0 { ", " } else { "" });
            self.term(part, Tightness::Loose);
        }
    }

    fn branch(&mut self, Alternative { constructor, fields, passed, body }: &Alternative) {
        self.new_line();
        self.text.cue(Cue::Open(4));
        self.text.push(&format!("| {constructor} "));
        for field in fields {
            self.parameter(field);
            self.text.push(" ");
        }
        self.text.push("→ ");
        for &(inner, outer) in passed {
            let name = self.printer.variable(outer);
            self.call(inner, name);
        }
        self.term(body, Tightness::Loose);
        self.text.cue(Cue::Close);
    }

    fn abstraction(&mut self, t: &Expr, last: Tightness) {
        let Some((first, mut body)) = parameter(t) else { return };
        let (pin, span) = (first.binder.pin, first.binder.span);
        let bang = if pin.arrow == Some(Arrow::Bang) { "!" } else { "" };
        let mark = pin.depth.map(|depth| superscript(depth) + bang).unwrap_or_default();
        self.token(span, Style::Code, &format!("λ{mark}"));
        self.parameter(&first);
        while let Some((next, rest)) = parameter(body)
            && (pin.depth, next.binder.pin.depth, body.sugar()) == (None, None, Sugar::None)
        {
            self.text.push(" ");
            self.parameter(&next);
            body = rest;
        }
        self.text.push(".");
        self.new_line();
        self.term(body, last);
    }

    fn application(&mut self, t: &Expr) {
        let Some(function) = t.kind().children().next() else { return };
        match function.kind() {
            // Without its `let`, only this says that it is a pair.
            _ if t.argument().is_some_and(|it| it.sugar() == Sugar::Split) => {
                let [a, b] = [(); 2].map(|()| PartialType::var(TypeVar::wildcard()));
                self.annotated(function, &PartialType::tensor(a, b));
            }
            // The whole spine is one group.
            ExprKind::App(..) | ExprKind::TypeApp(..)
                if notation(function, self.printer.scope).is_none() =>
            {
                self.application(function)
            }
            _ => self.term(function, Tightness::Application),
        }
        match t.kind() {
            ExprKind::App(_, argument, pin) => {
                self.text.push(if pin.arrow == Some(Arrow::Bang) { " ! " } else { " " });
                self.term(argument, Tightness::Atom);
            }
            ExprKind::TypeApp(_, it) => self.ty(" [", &it.partial, "]"),
            _ => {}
        }
    }

    fn annotated(&mut self, t: &Expr, ty: &PartialType) {
        self.text.push("(");
        self.term(t, Tightness::Loose);
        self.ty(" : ", ty, ")");
    }

    fn parameter(&mut self, Parameter { binder, parts }: &Parameter) {
        self.text.push(if binder.annotation.is_some() { "(" } else { "" });
        if let [first, second] = &parts[..] {
            let mut rest = second;
            self.text.push("(");
            self.parameter(first);
            while let ([next, more], None) = (&rest.parts[..], &rest.binder.annotation) {
                self.text.push(", ");
                self.parameter(next);
                rest = more;
            }
            self.text.push(", ");
            self.parameter(rest);
            self.text.push(")");
        } else {
            let name = self.bind(binder.var);
            self.token(binder.span, Style::Code, name.as_str());
        }
        if let Some(Annotation { partial, .. }) = &binder.annotation {
            self.ty(" : ", partial, ")");
        }
    }

    /// A variable keeps its name, unless that would hide something that its scope uses.
    fn bind(&mut self, x: Var) -> Name {
        let extent = &self.extents[&x];
        let is_around = |y: &&Var| self.extents.get(y).is_none_or(|it| it.contains(&extent.start));
        let is_used = |y: &Var| {
            let uses = self.uses.get(y).map_or(&[][..], Vec::as_slice);
            uses.get(uses.partition_point(|&it| it < extent.start))
                .is_some_and(|it| extent.contains(it))
        };
        let hides = |name| {
            self.holders.get(&name).and_then(|it| it.iter().rfind(is_around)).is_some_and(is_used)
        };
        let name = x.name().avoiding(|it| self.globals.contains(&it) || hides(it));
        self.call(x, name);
        name
    }

    fn call(&mut self, x: Var, name: Name) {
        self.holders.entry(name).or_default().push(x);
        self.printer.variables.names.insert(x, name);
    }

    fn ty(&mut self, before: &str, ty: &PartialType, after: &str) {
        self.text = std::mem::take(&mut self.text) + before + self.printer.partial(ty) + after;
    }

    fn keyword(&mut self, t: &Expr, word: &str) {
        self.token(t.span(), Style::Keyword, word);
        self.text.push(" ");
    }

    fn token(&mut self, span: Span, style: Style, text: &str) {
        self.text.cue(Cue::Push(if span.range().is_empty() { self.inserted } else { style }));
        self.text.push(text);
        self.text.cue(Cue::Pop);
    }

    fn new_line(&mut self) {
        self.text.cue(Cue::Break);
        self.text.push(" ");
    }
}
