//! Terms as text.

use super::Printer;
use crate::base::{Name, guard};
use crate::calculus::{Arrow, Binder, Constant, Sugar, Term, TermKind};
use crate::print::text::Cue;
use crate::print::{Style, Text};
use crate::program::Reader;
use crate::program::Scope;
use crate::syntax::Precedence;
use crate::syntax::spelling::superscript;

/// How to show a term.
#[derive(Clone, Copy)]
pub struct Look<'a> {
    /// Whether ⊗ and `let` are shown as they were written.
    pub sugar: bool,
    /// The same for lists.
    pub lists: bool,
    pub marks: bool,
    /// The path to a subterm that is to stand out.
    pub redex: Option<&'a [u8]>,
}

impl Look<'_> {
    pub const PLAIN: Self = Self { sugar: false, lists: false, marks: false, redex: None };
    pub const SUGARED: Self = Self { sugar: true, lists: true, ..Self::PLAIN };
    pub const STRATIFIED: Self = Self { marks: true, ..Self::PLAIN };
}

impl Printer<'_> {
    pub fn term_as(&mut self, t: &Term, look: Look) -> Text {
        let mut text = Text::default();
        self.write_term(t, look, Precedence::Open, &mut text);
        Text::styled(Style::Code, text)
    }

    pub(super) fn write_term(&mut self, t: &Term, look: Look, place: Precedence, text: &mut Text) {
        let is_literal = matches!(
            t.kind(),
            TermKind::Bool(_) | TermKind::Const(Constant::Numeral(_) | Constant::Word(_), _)
        );
        let t = if is_literal { t.clone() } else { self.prepared(t) };
        Writer { printer: self, look, text, binders: Vec::new() }
            .term(Part { term: &t, redex: look.redex }, place);
    }
}

/// A subterm, with what is left of the path to the redex if that goes through it.
#[derive(Clone, Copy)]
struct Part<'a> {
    term: &'a Term,
    redex: Option<&'a [u8]>,
}

impl<'a> Part<'a> {
    fn child(self, position: u8) -> Self {
        let term = self.term.kind().children().nth(position.into()).unwrap_or(self.term);
        Self { term, redex: self.redex.and_then(|path| path.strip_prefix(&[position])) }
    }

    fn is_redex(self) -> bool {
        self.redex.is_some_and(<[u8]>::is_empty)
    }

    fn as_lam(self) -> Option<(Binder, Self)> {
        let TermKind::Lam(binder, _) = self.term.kind() else { return None };
        Some((*binder, self.child(0)))
    }

    fn as_app(self) -> Option<(Self, Self)> {
        matches!(self.term.kind(), TermKind::App(..)).then(|| (self.child(0), self.child(1)))
    }
}

/// What a node is printed as.
enum Form<'a> {
    Leaf,
    Lam,
    App,
    If,
    Pair { k: Name, left: Part<'a>, right: Part<'a> },
    Let { names: Vec<Name>, bound: Part<'a>, body: Part<'a> },
    List { names: [Name; 2], elements: Vec<Part<'a>> },
}

struct Writer<'a, 'b> {
    printer: &'a mut Printer<'b>,
    look: Look<'a>,
    text: &'a mut Text,
    binders: Vec<Name>,
}

impl Writer<'_, '_> {
    fn form<'t>(&self, t: Part<'t>) -> Form<'t> {
        let list = if self.look.lists { listed(t) } else { None };
        let sugar = if self.look.sugar { sugared(t) } else { None };
        list.or(sugar).unwrap_or(match t.term.kind() {
            TermKind::Lam(..) => Form::Lam,
            TermKind::App(..) => Form::App,
            TermKind::If(..) => Form::If,
            _ => Form::Leaf,
        })
    }

    /// Every bracket is placed here.
    fn term(&mut self, t: Part, place: Precedence) {
        guard::tick();
        let form = self.form(t);
        let (precedence, indent) = match form {
            Form::Leaf => return self.leaf(t.term),
            Form::App => (Precedence::Application, 2),
            Form::List { .. } => (Precedence::Atom, 1),
            Form::Lam => (Precedence::Open, 2),
            Form::If | Form::Pair { .. } | Form::Let { .. } => (Precedence::Open, 0),
        };
        let (open, close) = if precedence < place { ("(", ")") } else { ("", "") };
        self.text.cue(Cue::Open(indent.max(open.len() as u8)));
        self.text.push(open);
        if t.is_redex() {
            self.text.cue(Cue::Push(Style::Redex));
        }
        self.inside(t, form, place);
        if t.is_redex() {
            self.text.cue(Cue::Pop);
        }
        self.text.push(close);
        self.text.cue(Cue::Close);
    }

    fn inside(&mut self, t: Part, form: Form, place: Precedence) {
        let outside = self.binders.len();
        match form {
            Form::Leaf => self.leaf(t.term),
            Form::Lam => self.abstraction(t),
            Form::App => self.application(t),
            Form::If => {
                for (keyword, position) in [("if", 0), ("then", 1), ("else", 2)] {
                    if position > 0 {
                        self.new_line();
                    }
                    self.styled(Style::Keyword, keyword);
                    self.text.push(" ");
                    self.term(t.child(position), Precedence::Open);
                }
            }
            Form::Pair { k, left, right } => {
                self.binders.push(k);
                self.term(left, Precedence::Application);
                self.text.push(" ⊗ ");
                self.term(right, Precedence::Open);
            }
            Form::List { names, elements } => {
                self.binders.extend(names);
                self.list(&elements, place);
            }
            Form::Let { names, bound, body } => {
                self.styled(Style::Keyword, "let");
                let pattern: Vec<_> = names.iter().map(|name| name.as_str()).collect();
                self.text.push(&format!(" {} = ", pattern.join(" ⊗ ")));
                self.term(bound, Precedence::Open);
                self.text.push(" ");
                self.styled(Style::Keyword, "in");
                self.new_line();
                self.binders.extend(names);
                self.term(body, Precedence::Open);
            }
        }
        self.binders.truncate(outside);
    }

    fn list(&mut self, elements: &[Part], place: Precedence) {
        self.text.push("[");
        let start = self.text.as_str().len();
        for (position, element) in elements.iter().enumerate() {
            self.text.push(if position > 0 { ", " } else { "" });
            self.term(*element, Precedence::Open);
        }
        close_list(self.text, start, place, self.printer.scope);
    }

    fn abstraction(&mut self, t: Part) {
        let Some((binder, mut body)) = t.as_lam() else { return };
        let mark = binder.mark.filter(|_| self.look.marks);
        if let Some(mark) = mark {
            self.text.cue(Cue::Push(Style::Depth(mark.depth)));
            let bang = if mark.arrow == Arrow::Bang { "!" } else { "" };
            self.text.push(&format!("λ{}{bang}", superscript(mark.depth)));
        } else {
            self.text.push("λ");
        }
        self.bind(binder);
        while let (false, Form::Lam, Some((next, rest))) =
            (self.look.marks, self.form(body), body.as_lam())
        {
            self.text.push(" ");
            self.bind(next);
            body = rest;
        }
        self.text.push(". ");
        self.term(body, Precedence::Open);
        if mark.is_some() {
            self.text.cue(Cue::Pop);
        }
    }

    fn application(&mut self, t: Part) {
        let function = t.child(0);
        match self.form(function) {
            // The whole spine is one group.
            Form::App if !function.is_redex() => self.application(function),
            _ => self.term(function, Precedence::Application),
        }
        let is_bang = matches!(t.term.kind(), TermKind::App(_, _, Arrow::Bang));
        self.text.push(if is_bang && self.look.marks { " ! " } else { " " });
        self.term(t.child(1), Precedence::Atom);
    }

    fn leaf(&mut self, t: &Term) {
        let name = match t.kind() {
            TermKind::Bound(index) => self.binders[self.binders.len() - 1 - *index as usize],
            TermKind::Free(x) => self.printer.variable(*x),
            TermKind::Const(Constant::Def(it), _) => {
                self.printer.definition(it).unwrap_or(it.name())
            }
            TermKind::Const(literal, _) => return self.styled(Style::Literal, &literal.spelling()),
            TermKind::Bool(value) => {
                return self.styled(Style::Literal, if *value { "T" } else { "F" });
            }
            TermKind::Lam(..) | TermKind::App(..) | TermKind::If(..) => return,
        };
        self.text.push(name.as_str());
    }

    fn bind(&mut self, binder: Binder) {
        self.text.push(binder.hint.name.as_str());
        self.binders.push(binder.hint.name);
    }

    fn styled(&mut self, style: Style, text: &str) {
        self.text.cue(Cue::Push(style));
        self.text.push(text);
        self.text.cue(Cue::Pop);
    }

    fn new_line(&mut self) {
        self.text.cue(Cue::Break);
        self.text.push(" ");
    }
}

/// The notation that a node was written in, if it still has that shape.
fn sugared(t: Part) -> Option<Form> {
    fn made_by(sugar: Sugar, t: Part) -> Option<(Name, Part)> {
        t.as_lam().filter(|(x, _)| x.hint.sugar == sugar).map(|(x, body)| (x.hint.name, body))
    }
    if let Some((k, body)) = made_by(Sugar::Pair, t) {
        let (start, right) = body.as_app()?;
        let (head, left) = start.as_app()?;
        return matches!(head.term.kind(), TermKind::Bound(0)).then_some(Form::Pair {
            k,
            left,
            right,
        });
    }
    let (function, argument) = t.as_app()?;
    if let Some((x, body)) = made_by(Sugar::Let, function) {
        return Some(Form::Let { names: vec![x], bound: argument, body });
    }
    let (x, rest) = made_by(Sugar::Split, argument)?;
    let (y, body) = rest.as_lam()?;
    Some(Form::Let { names: vec![x, y.hint.name], bound: function, body })
}

/// The elements of a list, if it was written as one and still has that shape.
fn listed(t: Part) -> Option<Form> {
    let (c, inside) = t.as_lam().filter(|(c, _)| c.hint.sugar == Sugar::List)?;
    let (z, mut rest) = inside.as_lam().filter(|(z, _)| z.hint.sugar == Sugar::ListEnd)?;
    let mut elements = Vec::new();
    while let Some((cell, tail)) = rest.as_app() {
        let (head, element) = cell.as_app()?;
        matches!(head.term.kind(), TermKind::Bound(1)).then_some(())?;
        elements.push(element);
        rest = tail;
    }
    matches!(rest.term.kind(), TermKind::Bound(0))
        .then_some(Form::List { names: [c.hint.name, z.hint.name], elements })
}

/// Ends the list whose elements start at `start`. After a function, a bracket that reads as a type
/// is one, unless it has a comma.
pub(super) fn close_list(text: &mut Text, start: usize, place: Precedence, scope: &Scope) {
    let inside = &text.as_str()[start..];
    // Most text is ruled out at once, which keeps nested lists linear.
    let reads_as_type = place == Precedence::Atom
        && inside.chars().all(|c| !"[\",λ".contains(c))
        && Reader::of(inside, scope).annotation().is_ok();
    text.push(if reads_as_type { ",]" } else { "]" });
}
