//! Whether two texts give the same answer, as the parser reads them.

use super::screen::split_before;
use crate::base::{Diagnostic, Span};
use crate::calculus::{PartialType, Term};
use crate::expr::{Expr, Hypothesis, Judgement};
use crate::program::Scope;
use crate::syntax::Parser;
use crate::syntax::lexer::{self, Token};
use crate::syntax::parser::Item;

/// How the rows of variables under a hole start.
const ROWS: [&str; 4] = ["  Γ ", "  Δ ", "  outside the door:", "  spent:"];

/// What an entry of an answer holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Text of which every character counts.
    Text,
    /// Text of which nothing does.
    Prose,
    /// A sentence, which may be the summary of a load.
    Message,
    /// `t`
    Term,
    /// `t`, with marks.
    Stratified,
    /// `A`
    Type,
    /// `t : A` or `Γ; Δ ⊢ t : A`
    Judgement,
    /// `name : A`
    Declaration,
    /// `?name : A`, over rows of `x : A, y : B`.
    Hole,
    /// `name = t`
    Equation,
    /// `type Name a b = A`
    Alias,
    /// Any code, of which the tokens count and the comments do not.
    Tokens,
}

pub fn is_same_answer(old: &str, new: &str, form: Form, scope: &Scope) -> bool {
    let texts = Texts { old, new, scope };
    let (code, remarks) = texts.split(at_remark);
    let same_code = |is_same: fn(Texts) -> bool| remarks.same_words() && code.same_by(is_same);
    match form {
        Form::Text => old == new,
        Form::Prose => true,
        Form::Message => {
            old == new || without_count(old).is_some_and(|it| Some(it) == without_count(new))
        }
        Form::Term => same_code(|it| it.same_term()),
        Form::Stratified => same_code(|it| it.same_stratified()),
        Form::Type => same_code(|it| it.same_type()),
        Form::Judgement => same_code(|it| it.same_judgement()),
        Form::Declaration => same_code(|it| it.same_declaration()),
        Form::Hole => same_code(|it| it.same_hole()),
        Form::Equation => same_code(|it| it.same_equation()),
        Form::Alias => same_code(|it| it.same_alias()),
        Form::Tokens => spelled(old).eq(spelled(new)),
    }
}

fn spelled(text: &str) -> impl Iterator<Item = &str> {
    lexer::meaningful(text).map(|(_, span)| &text[span.range()])
}

/// The words before and after the count in ``loaded `FILE`: 3 definitions``.
fn without_count(message: &str) -> Option<(String, String)> {
    let message = message.split_whitespace().collect::<Vec<_>>().join(" ");
    let (head, tail) = message.rsplit_once("`: ")?;
    let rest = tail.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
    let rest = rest.strip_prefix(" definitions").or(rest.strip_prefix(" definition"))?;
    Some((head.to_owned(), rest.to_owned()))
}

/// `t : A  -- depth 1`
fn at_remark(text: &str) -> (&str, &str) {
    let mut tokens = lexer::tokens(text, Span::new(0..text.len()));
    let remark = tokens.find(|&(token, _)| token == Token::Comment);
    text.split_at(remark.map_or(text.len(), |(_, span)| span.start()))
}

/// A context has colons too, but a type has none.
fn at_type(text: &str) -> (&str, &str) {
    text.rsplit_once(':').unwrap_or((text, ""))
}

fn at_equals(text: &str) -> (&str, &str) {
    text.split_once('=').unwrap_or((text, ""))
}

/// The term of a judgement, with a λ for each variable of its context.
fn closed(Judgement { context, term, .. }: &Judgement) -> Term {
    context.iter().rfold(term.clone(), |body, x| Expr::lam(x.span, x.var, body)).erase()
}

/// The same part of a recorded answer and of the present one.
#[derive(Clone, Copy)]
struct Texts<'a> {
    old: &'a str,
    new: &'a str,
    scope: &'a Scope,
}

impl<'a> Texts<'a> {
    fn split(self, cut: fn(&str) -> (&str, &str)) -> (Self, Self) {
        let (old, new) = (cut(self.old), cut(self.new));
        (Self { old: old.0, new: new.0, ..self }, Self { old: old.1, new: new.1, ..self })
    }

    fn same_words(self) -> bool {
        self.old.split_whitespace().eq(self.new.split_whitespace())
    }

    /// The same words need not parse: a long term is shown cut short.
    fn same_by(self, is_same: fn(Texts) -> bool) -> bool {
        self.same_words() || is_same(self)
    }

    fn parsed<T>(self, rule: fn(&mut Parser<'a>) -> Result<T, Diagnostic>) -> Option<(T, T)> {
        let parse =
            |text: &'a str| Parser::new(text, Span::new(0..text.len()), self.scope).untyped(rule);
        parse(self.old).ok().zip(parse(self.new).ok())
    }

    fn terms(self) -> Option<(Term, Term)> {
        self.parsed(Parser::term).map(|(old, new)| (old.erase(), new.erase()))
    }

    fn same_term(self) -> bool {
        self.terms().is_some_and(|(old, new)| old.has_pure_term_of(&new))
    }

    fn same_stratified(self) -> bool {
        self.terms().is_some_and(|(old, new)| {
            old.has_pure_term_of(&new) && old.is_marked_like(&new) && new.is_marked_like(&old)
        })
    }

    fn same_type(self) -> bool {
        self.parsed(Parser::annotation).is_some_and(|(old, new)| old.partial == new.partial)
    }

    fn same_judgement(self) -> bool {
        let (subjects, types) = self.split(at_type);
        subjects.same_by(|it| it.same_subject()) && types.same_by(|it| it.same_type())
    }

    /// `t` or `Γ; Δ ⊢ t`
    fn same_subject(self) -> bool {
        let Some((old, new)) = self.parsed(Parser::judgement) else { return false };
        let declared = |x: &Hypothesis| (x.var.name(), x.zone, x.annotation.partial.clone());
        old.ty.is_none()
            && old.context.iter().map(declared).eq(new.context.iter().map(declared))
            && closed(&old).has_pure_term_of(&closed(&new))
    }

    fn same_declaration(self) -> bool {
        let (names, types) = self.split(at_type);
        names.same_words() && types.same_by(|it| it.same_type())
    }

    fn same_hole(self) -> bool {
        let declarations = |text| -> Vec<&str> {
            let rows = split_before(text, |line| ROWS.iter().any(|it| line.starts_with(it)));
            rows.into_iter().flat_map(|row| row.split(',')).collect()
        };
        let (old, new) = (declarations(self.old), declarations(self.new));
        old.len() == new.len()
            && old
                .into_iter()
                .zip(new)
                .all(|(old, new)| Self { old, new, ..self }.same_declaration())
    }

    fn same_equation(self) -> bool {
        let (names, terms) = self.split(at_equals);
        names.same_words() && terms.same_term()
    }

    fn same_alias(self) -> bool {
        let Some((Item::Alias(old), Item::Alias(new))) = self.parsed(Parser::item) else {
            return false;
        };
        let parameters: Vec<_> = new.parameters.iter().copied().map(PartialType::var).collect();
        old.name == new.name
            && old.parameters.len() == parameters.len()
            && old.apply(&parameters) == new.body
    }
}
