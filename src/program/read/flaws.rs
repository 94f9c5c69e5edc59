//! What to say of patterns that make no `case`, `iterate` or `fun`.

use rustc_hash::FxHashSet;

use super::Reader;
use super::clauses::{Clause, cells};
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::program::data::Family;
use crate::program::decision::Flaw;
use crate::program::pattern::{Pattern, PatternKind, Piece, Spelling};
use crate::syntax::Precedence;
use crate::syntax::surface::Ident;

/// So many missing values are shown, each up to so many characters.
const MOST_SHOWN: usize = 5;
const LONGEST_SHOWN: usize = 100;

impl Reader<'_> {
    pub(super) fn flawed(&self, flaw: &Flaw, keyword: Span, patterns: &[Pattern]) -> Diagnostic {
        match flaw {
            Flaw::Clash { first, second } => self.clash(first, second, patterns),
            Flaw::Missing(values) => {
                let what = a_value_of(&patterns[0]);
                let error = Diagnostic::syntax(format!(
                    "there is no branch for {}",
                    listed(values, quoted)
                ))
                .label(keyword, format!("this takes apart {what}"));
                // A pattern that is there twice was probably meant for what is missing.
                let mut seen = FxHashSet::default();
                match patterns.iter().find(|it| !seen.insert(self.slice(it.span))) {
                    Some(it) => error.label(it.span, format!("{} has two branches", quoted(it))),
                    None => error.help("a last branch `_ -> …` takes all that is left"),
                }
            }
            &Flaw::Unreachable { branch, instead } => {
                let (pattern, first) = (&patterns[branch], &patterns[instead]);
                let error = Diagnostic::syntax(format!(
                    "the branch for {} can never be taken",
                    quoted(pattern)
                ))
                .label(pattern.span, "the branches before it take all that this matches");
                let is_misleading = |it: &&Pattern| {
                    it.as_var().is_some_and(|x| {
                        self.scope.def(x.name()).is_some()
                            || x.name().as_str().starts_with(char::is_uppercase)
                    })
                };
                match first.parts().find(is_misleading) {
                    Some(it) => {
                        error.label(it.span, "this is a new variable, and matches any value")
                    }
                    None if !first.is_refutable() => {
                        error.label(first.span, "this matches any value")
                    }
                    None => error,
                }
            }
        }
    }

    /// The same for the clauses of one name, which have so many patterns each.
    pub(super) fn flawed_clauses(
        &self,
        flaw: &Flaw,
        clauses: &[Clause],
        arity: usize,
    ) -> Diagnostic {
        let Ident { name, span } = clauses[0].name;
        match flaw {
            Flaw::Clash { first, second } => {
                let label = |it: &Pattern| format!("this is a pattern for {}", a_value_of(it));
                let error = format!("two clauses of `{name}` take values of different types");
                Diagnostic::new(ErrorKind::Skeleton, error)
                    .label(second.span, label(second))
                    .label(first.span, label(first))
            }
            Flaw::Missing(values) => {
                let call = |row: &Pattern| {
                    let patterns = cells(row).map(|it| spelled(it, Precedence::Atom));
                    let patterns = patterns.chain(std::iter::repeat("_".to_owned())).take(arity);
                    format!("`{name} {}`", clipped(&patterns.collect::<Vec<_>>().join(" ")))
                };
                Diagnostic::syntax(format!("there is no clause for {}", listed(values, call)))
                    .label(span, "a function must take every value")
                    .help(format!(
                        "a last clause `| {name}{} = …` takes all that is left",
                        " _".repeat(arity)
                    ))
            }
            &Flaw::Unreachable { branch, .. } => {
                Diagnostic::syntax(format!("this clause of `{name}` can never be taken"))
                    .label(clauses[branch].head, "the clauses before it take all that this matches")
                    .note(
                        "the first clause that matches is taken, and a variable matches any value",
                    )
            }
        }
    }

    fn clash(&self, first: &Pattern, second: &Pattern, patterns: &[Pattern]) -> Diagnostic {
        let [(own, one), (other, two)] = [first, second].map(|pattern| {
            let family = pattern.family().expect("it takes a value apart");
            let name = match &pattern.kind {
                PatternKind::Constructor { position, spelling: Spelling::Prefix, .. }
                    if family != Family::Tuple =>
                {
                    family.constructor(*position)
                }
                _ => self.slice(pattern.span),
            };
            (family, name)
        });
        // A later declaration has taken the name of a constructor.
        let taken = [(first, one, &own, &other), (second, two, &other, &own)];
        if let Some((pattern, name, now, before)) =
            taken.into_iter().find(|it| it.3.position_of(it.1).is_some())
        {
            let message = format!("`{name}` is no longer a constructor of `{}`", before.name());
            return Diagnostic::new(ErrorKind::Scope, message)
                .label(pattern.span, format!("a later declaration made it one of `{}`", now.name()))
                .help("give the constructors of the two types different names, or use `_` for it");
        }
        let message = format!("`{}` is not a constructor of `{}`", clipped(two), own.name());
        let error = Diagnostic::new(ErrorKind::Scope, message)
            .label(second.span, format!("it is one of `{}`", other.name()));
        if self.branches > 0 && patterns.iter().any(|it| it.span == second.span) {
            error
                .help("a `case` inside a branch takes every `|` after it, unless it is in brackets")
        } else {
            error.label(first.span, format!("but this takes apart a value of `{}`", own.name()))
        }
    }

    /// In a `case`, a recursive field has the type of the whole.
    pub(super) fn refuse_foreign_fields(&mut self, patterns: &[Pattern]) {
        for whole in patterns.iter().flat_map(Pattern::parts) {
            let PatternKind::Constructor { family, position, fields, .. } = &whole.kind else {
                continue;
            };
            for (field, is_recursive) in fields.iter().zip(family.fields(*position)) {
                if is_recursive && field.family().is_some_and(|it| it != *family) {
                    return self.fail(|it| it.clash(whole, field, patterns));
                }
            }
        }
    }

    /// A fold sees one constructor at a time, and has results in place of what is behind it.
    pub(super) fn refuse_look_ahead(&mut self, patterns: &[Pattern]) {
        let looks_ahead = |pattern: &&Pattern| match &pattern.kind {
            PatternKind::Var { .. } => true,
            PatternKind::Literal(it) => it.literal_shape().is_some_and(|(_, length)| length > 0),
            PatternKind::Constructor { spelling, fields, .. } => {
                *spelling == Spelling::Bracketed && !fields.is_empty()
            }
            PatternKind::Wildcard => false,
        };
        let is_fold = patterns.iter().filter_map(Pattern::family).any(|it| it.is_recursive());
        if let Some(pattern) = patterns.iter().find(looks_ahead).filter(|_| is_fold) {
            self.fail(|_| {
                Diagnostic::syntax("a branch of `iterate` is for one constructor, or is `_`")
                    .label(pattern.span, "this is about the whole value")
                    .note("a recursive field holds the result for that field, and not the field")
            });
        }
    }
}

fn a_value_of(pattern: &Pattern) -> String {
    match pattern.family() {
        Some(Family::Tuple) | None => "a tuple".to_owned(),
        Some(family) => format!("a value of `{}`", family.name()),
    }
}

fn listed(values: &[Pattern], show: impl Fn(&Pattern) -> String) -> String {
    let shown = values.iter().take(MOST_SHOWN).map(show).collect::<Vec<_>>().join(", ");
    match values.len().saturating_sub(MOST_SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

fn quoted(pattern: &Pattern) -> String {
    format!("`{}`", clipped(&spelled(pattern, Precedence::Open)))
}

fn spelled(pattern: &Pattern, place: Precedence) -> String {
    let mut text = String::new();
    pattern.spell(place, &mut |piece| {
        text += match piece {
            Piece::Text(text) => text,
            Piece::Variable(x, _) => x.name().as_str(),
            Piece::Type(_) => "…",
        }
    });
    text
}

fn clipped(text: &str) -> String {
    match text.char_indices().nth(LONGEST_SHOWN) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
