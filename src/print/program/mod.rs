//! Programs as text, with what was inserted marked.

mod amended;
mod names;

use names::{GivesWay, name_variables};
use rustc_hash::FxHashMap;

use super::term::close_list;
use super::text::Cue;
use super::{Printer, Style, Text};
use crate::base::{Source, Span, guard};
use crate::calculus::{Arrow, Mark, PartialType};
use crate::expr::{Annotation, Origin};
use crate::program::{
    Branch, Def, Family, Kind, Pattern, PatternKind, Piece, Place, Program, Scope,
};
use crate::syntax::Precedence;
use crate::syntax::spelling::superscript;

impl Printer<'_> {
    /// Its bound variables keep their names for whatever is printed later.
    pub fn program(&mut self, t: &Program) -> Text {
        self.write_program(t, Style::Code)
    }

    pub fn program_with_marks(&mut self, t: &Program) -> Text {
        self.write_program(t, Style::Inserted)
    }

    fn write_program(&mut self, t: &Program, inserted: Style) -> Text {
        name_variables(self, t, GivesWay::Inner);
        let mut writer = Writer { printer: self, inserted, original: None, text: Text::default() };
        writer.term(t, Precedence::Match);
        Text::styled(Style::Code, writer.text)
    }

    /// The definitions that a program leads to, whose names mean nothing here. Each comes after
    /// those that it uses. Two have one name only if they have one type, and so do the same.
    pub fn unnamed(&self, t: &Program) -> Vec<Def> {
        fn visit(t: &Program, scope: &Scope, found: &mut Vec<Def>) {
            let ty = |it: &Def| it.global().lemma().map(|it| it.ty().clone());
            for node in t.nodes() {
                let Kind::Def(def) = node.kind() else { continue };
                let is_taken = |it: &Def| it == def || it.name() == def.name() && ty(it) != ty(def);
                if scope.def(def.name()).is_none() && !found.iter().any(is_taken) {
                    def.program().inspect(|it| visit(it, scope, found));
                    found.push(def.clone());
                }
            }
        }
        let mut found = Vec::new();
        visit(t, self.scope, &mut found);
        found
    }

    /// The program with each definition that has no name here written out, but for those `kept`.
    pub fn spelled_out(&self, t: &Program, kept: &[Def]) -> Program {
        t.replace(&mut |node| {
            let Kind::Def(def) = node.kind() else { return None };
            let (definition, place) = (def.global().definition(), Place::inserted(node.span()));
            let lemma = def
                .global()
                .lemma()
                .filter(|_| !self.scope.sees(definition) && !kept.contains(def))?;
            // Where this is read, it is made again.
            if let Some(original) =
                def.original().filter(|it| self.scope.sees(it.global().definition()))
            {
                return Some(node.with(Kind::Def(original.clone())));
            }
            let body = match def.program().filter(|it| can_be_written(it, self.scope)) {
                Some(program) => self.spelled_out(&program.inserted_at(place.span), kept),
                None => Program::of_term(definition.body(), place),
            };
            let annotation = Annotation { partial: lemma.ty().partial(), span: place.span };
            Some(place.node(Kind::Annotated(body, annotation)))
        })
    }
}

/// Whether each constructor in the patterns of a program still has its name.
pub fn can_be_written(t: &Program, scope: &Scope) -> bool {
    let mut parts = t.nodes().flat_map(|it| it.kind().scopes()).flat_map(|it| it.0.parts());
    parts.all(|part| match &part.kind {
        PatternKind::Constructor { family: Family::Declared(data), position, .. } => {
            scope.sees_constructor(data, *position)
        }
        _ => true,
    })
}

struct Writer<'a, 'b> {
    printer: &'a mut Printer<'b>,
    inserted: Style,
    /// The program that this one was made from, if its text is to be kept.
    original: Option<&'a Original<'a>>,
    text: Text,
}

struct Original<'a> {
    source: &'a Source,
    written: FxHashMap<Span, &'a Program>,
}

fn precedence(t: &Program) -> Precedence {
    match t.kind() {
        Kind::Match(_) => Precedence::Match,
        Kind::Lam(..) | Kind::TypeLam(..) | Kind::Let(..) | Kind::If(_) => Precedence::Open,
        Kind::Infix(operator, ..) => operator.precedence(),
        Kind::App(..) | Kind::TypeApp(..) => Precedence::Application,
        _ => Precedence::Atom,
    }
}

impl Writer<'_, '_> {
    /// Every bracket that only groups is placed here.
    fn term(&mut self, t: &Program, place: Precedence) {
        guard::tick();
        if self.keeps_its_text(t, place) {
            return;
        }
        let indent = match t.kind() {
            Kind::Let(..) | Kind::If(_) | Kind::Infix(..) => 0,
            _ if precedence(t) == Precedence::Atom => 1,
            _ => 2,
        };
        let (open, close, last) = match precedence(t) < place {
            true => ("(", ")", Precedence::Match),
            false => ("", "", place),
        };
        self.text.cue(Cue::Open(indent.max(open.len() as u8)));
        self.text.push(open);
        self.inside(t, last);
        self.text.push(close);
        self.text.cue(Cue::Close);
    }

    /// `last` is the place of a part that ends the whole.
    fn inside(&mut self, t: &Program, last: Precedence) {
        let origin = t.origin();
        match t.kind() {
            Kind::Var(x) => {
                let name = self.printer.variable(*x);
                self.token(origin, Style::Code, name.as_str());
            }
            Kind::Def(def) => self.token(origin, Style::Code, def.name().as_str()),
            Kind::Hole(name) | Kind::StandIn(name) => {
                self.token(origin, Style::Code, name.as_str())
            }
            Kind::Literal(literal) => self.token(origin, Style::Literal, &literal.spelling()),
            Kind::Bool(value) => self.token(origin, Style::Literal, if *value { "T" } else { "F" }),
            Kind::Lam(pattern, mark, body) => self.abstraction(pattern, *mark, body, last),
            Kind::App(..) | Kind::TypeApp(..) => self.application(t),
            Kind::If([condition, then, otherwise]) => {
                self.keyword(origin, "if");
                self.term(condition, Precedence::Open);
                for (keyword, part, place) in
                    [("then", then, Precedence::Open), ("else", otherwise, last)]
                {
                    self.new_line();
                    self.keyword(origin, keyword);
                    self.term(part, place);
                }
            }
            Kind::Let(pattern, [bound, body]) => {
                self.keyword(origin, "let");
                self.pattern(pattern, Precedence::Atom);
                self.text.push(" = ");
                self.term(bound, Precedence::Open);
                self.text.push(" ");
                self.token(origin, Style::Keyword, "in");
                self.new_line();
                self.term(body, last);
            }
            Kind::Pair(_) => self.tuple(t),
            Kind::List(elements) => self.list(elements, last),
            Kind::Infix(operator, _, [left, right]) => {
                self.term(left, operator.operands()[0]);
                self.text.push(&format!(" {} ", operator.symbol()));
                self.term(right, operator.operands()[1]);
            }
            Kind::Match(it) => {
                self.keyword(origin, it.kind.keyword());
                self.term(&it.scrutinee, Precedence::Or);
                self.text.push(" ");
                self.token(origin, Style::Keyword, "of");
                it.branches.iter().for_each(|branch| self.branch(branch));
            }
            Kind::Annotated(inner, it) => {
                self.text.push("(");
                self.term(inner, Precedence::Open);
                self.ty(" : ", &it.partial, ")");
            }
            Kind::TypeLam(alpha, body) => {
                let name = self.printer.type_variable(*alpha);
                self.text.push(&format!("/\\{name}. "));
                self.term(body, last);
            }
        }
    }

    fn tuple(&mut self, mut rest: &Program) {
        self.text.push("(");
        while let Kind::Pair([first, second]) = rest.kind() {
            self.term(first, Precedence::Open);
            self.text.push(", ");
            rest = second;
        }
        self.term(rest, Precedence::Open);
        self.text.push(")");
    }

    fn list(&mut self, elements: &[Program], place: Precedence) {
        self.text.push("[");
        let start = self.text.as_str().len();
        for (position, element) in elements.iter().enumerate() {
            self.text.push(if position > 0 { ", " } else { "" });
            self.term(element, Precedence::Open);
        }
        close_list(&mut self.text, start, place, self.printer.scope);
    }

    fn branch(&mut self, Branch { pattern, body }: &Branch) {
        self.new_line();
        self.text.cue(Cue::Open(4));
        self.text.push("| ");
        self.pattern(pattern, Precedence::Open);
        self.text.push(" → ");
        self.term(body, Precedence::Open);
        self.text.cue(Cue::Close);
    }

    fn abstraction(
        &mut self,
        first: &Pattern,
        mark: Option<Mark>,
        mut body: &Program,
        last: Precedence,
    ) {
        let bang = |arrow| if arrow == Arrow::Bang { "!" } else { "" };
        let marks = mark.map(|it| superscript(it.depth) + bang(it.arrow)).unwrap_or_default();
        self.token(first.origin, Style::Code, &format!("λ{marks}"));
        self.pattern(first, Precedence::Atom);
        while let (None, Kind::Lam(next, None, rest)) = (mark, body.kind()) {
            self.text.push(" ");
            self.pattern(next, Precedence::Atom);
            body = rest;
        }
        self.text.push(".");
        self.new_line();
        self.term(body, last);
    }

    fn application(&mut self, t: &Program) {
        match t.function() {
            // The whole spine is one group.
            Some(function) if function.function().is_some() => self.application(function),
            Some(function) => self.term(function, Precedence::Application),
            None => {}
        }
        match t.kind() {
            Kind::App([_, argument], arrow) => {
                self.text.push(if *arrow == Some(Arrow::Bang) { " ! " } else { " " });
                self.term(argument, Precedence::Atom);
            }
            Kind::TypeApp(_, it) => self.ty(" [", &it.partial, "]"),
            _ => {}
        }
    }

    fn pattern(&mut self, pattern: &Pattern, place: Precedence) {
        pattern.spell(place, &mut |piece| match piece {
            Piece::Text(text) => self.text.push(text),
            Piece::Type(annotation) => self.ty("", &annotation.partial, ""),
            Piece::Variable(x, origin) => {
                let name = self.printer.variable(x);
                self.token(origin, Style::Code, name.as_str());
            }
        });
    }

    fn ty(&mut self, before: &str, ty: &PartialType, after: &str) {
        self.text = std::mem::take(&mut self.text) + before + self.printer.partial(ty) + after;
    }

    fn keyword(&mut self, origin: Origin, word: &str) {
        self.token(origin, Style::Keyword, word);
        self.text.push(" ");
    }

    fn token(&mut self, origin: Origin, style: Style, text: &str) {
        self.text.cue(Cue::Push(if origin == Origin::Inserted { self.inserted } else { style }));
        self.text.push(text);
        self.text.cue(Cue::Pop);
    }

    fn new_line(&mut self) {
        self.text.cue(Cue::Break);
        self.text.push(" ");
    }
}
