//! Whether two texts give the same answer, as the parser reads them.

use super::screen::split_before;
use crate::base::{Diagnostic, Name, Span};
use crate::calculus::{Arrow, PartialType, Term};
use crate::encode;
use crate::expr::{Hypothesis, Judgement};
use crate::program::{Item, Reader, Scope};
use crate::syntax::lexer::{self, Token};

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
    /// A definition, a signature or a judgement, with comments that do not count.
    Coerced,
    /// Text in which a later goal may lack its rows, as it does in version 1.
    Goal,
    /// Text in which an assignment may lack its `!`, likewise.
    Outline,
}

pub fn is_same_answer(old: &str, new: &str, form: Form, scope: &Scope) -> bool {
    let texts = Texts { old, new, scope };
    let (code, remarks) = texts.split(at_remark);
    let same_code = |is_same: fn(Texts) -> bool| remarks.same_words() && code.same_by(is_same);
    match form {
        Form::Text => old == new,
        Form::Prose => true,
        Form::Goal => {
            let rows = new.strip_prefix(old).and_then(|it| it.strip_prefix('\n'));
            let is_later = old.starts_with("goal ") && !old.starts_with("goal 1 ");
            old == new
                || is_later
                    && !old.lines().any(starts_with_a_row)
                    && rows.is_some_and(starts_with_a_row)
        }
        Form::Outline => old == new || old == new.replace("! := ", " := "),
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
        Form::Coerced => spelled(old).eq(spelled(new)) || texts.same_item(),
    }
}

fn starts_with_a_row(text: &str) -> bool {
    ROWS.iter().any(|it| text.starts_with(it))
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

fn declared(x: &Hypothesis) -> (Name, Arrow, PartialType) {
    (x.var.name(), x.zone, x.annotation.partial.clone())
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

    fn read<T>(self, rule: impl Fn(&mut Reader) -> Result<T, Diagnostic>) -> Option<(T, T)> {
        let read = |text| rule(&mut Reader::of(text, self.scope)).ok();
        read(self.old).zip(read(self.new))
    }

    fn terms(self) -> Option<(Term, Term)> {
        self.read(|it| Ok(encode::term(&it.term()?, self.scope)?.erase()))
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
        self.read(|it| it.annotation()).is_some_and(|(old, new)| old.partial == new.partial)
    }

    fn same_judgement(self) -> bool {
        let (subjects, types) = self.split(at_type);
        subjects.same_by(|it| it.same_subject()) && types.same_by(|it| it.same_type())
    }

    /// `t` or `Γ; Δ ⊢ t`
    fn same_subject(self) -> bool {
        let Some((old, new)) = self.read(|it| encode::judgement(&it.judgement()?, self.scope))
        else {
            return false;
        };
        old.ty.is_none()
            && old.context.iter().map(declared).eq(new.context.iter().map(declared))
            && old.closed().has_pure_term_of(&new.closed())
    }

    fn same_declaration(self) -> bool {
        let (names, types) = self.split(at_type);
        names.same_words() && types.same_by(|it| it.same_type())
    }

    fn same_hole(self) -> bool {
        let declarations = |text| -> Vec<&str> {
            let rows = split_before(text, starts_with_a_row);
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

    /// A program may be written in several ways that have one pure term.
    fn same_item(self) -> bool {
        let claim = |reader: &mut Reader| {
            let (name, judgement) = match reader.item()? {
                Item::Definition(it) => (
                    Some(it.name),
                    Judgement { context: Vec::new(), term: it.body, ty: it.signature },
                ),
                Item::Term(judgement) => (None, judgement),
                _ => return Ok(None),
            };
            let context: Vec<_> = judgement.context.iter().map(declared).collect();
            let term = encode::judgement(&judgement, self.scope)?.closed();
            Ok(Some(((name, context, judgement.ty.map(|it| it.partial)), term)))
        };
        matches!(self.read(claim), Some((Some(old), Some(new))) if old.0 == new.0 && old.1.has_pure_term_of(&new.1))
    }

    fn same_alias(self) -> bool {
        let Some((Item::Alias(old), Item::Alias(new))) = self.read(|it| it.item()) else {
            return false;
        };
        let parameters: Vec<_> = new.parameters.iter().copied().map(PartialType::var).collect();
        old.name == new.name
            && old.parameters.len() == parameters.len()
            && old.apply(&parameters) == new.body
    }
}
