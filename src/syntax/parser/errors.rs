//! What to say where the text does not parse.

use super::{Parser, Token};
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::syntax::{advice, lexer};

impl Parser<'_> {
    /// The error for the present token, where `what` should stand.
    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let (token, span) = self.tokens[self.at];
        let found = self.slice(span);
        let message = match token {
            _ if token.is_reserved(found) && what.contains("name") => return self.reserved(),
            _ if self.at == 0 && self.is_stray(token, span) => {
                let message = format!("`{found}` is in the first column, so it starts a new item");
                return Diagnostic::syntax(message)
                    .label(span, "no item can start with this")
                    .help("indent the line, so that it continues the item above");
            }
            Token::End if let Some(advice) = self.rest_is_unindented() => {
                let message = format!("expected {what}, but the item ends with this line");
                return Diagnostic::syntax(message).label(span, "here").help(advice);
            }
            Token::End => format!("expected {what}, but the input ends"),
            Token::Unknown if found.starts_with(['"', '“', '”', '„']) => {
                "unclosed quote".to_owned()
            }
            Token::Unknown => match found.chars().next().unwrap_or_default() {
                '\'' => "a name cannot start with `'`".to_owned(),
                first => format!("`{}` is not part of the language", first.escape_debug()),
            },
            _ => format!("expected {what}, found `{}`", found.chars().take(30).collect::<String>()),
        };
        let error = Diagnostic::syntax(message).label(span, "here");
        let next = self.ahead().nth(1);
        match token {
            Token::Unknown if found.starts_with(['–', '—', '−']) => {
                error.help("an editor may have replaced `-` or `--` by this dash")
            }
            Token::OpenArrow | Token::BangArrow
                if self.tokens.iter().any(|it| it.0 == Token::Of) =>
            {
                error.help("a `|` goes between two branches")
            }
            Token::Bang if what == "a type" => {
                error.help("there is no `!` in types: write `A ⇒ B` for `!A ⊸ B`")
            }
            Token::True | Token::False if what == "a type" => error
                .note(format!("`{found}` is a boolean, so no type variable can have that name")),
            _ if what == "a term"
                && let Some(advice) = advice::before_a_term(token, next) =>
            {
                error.help(advice)
            }
            _ if what == "the end"
                && let Some(advice) = advice::after_a_term(token, next) =>
            {
                error.help(advice)
            }
            _ => error,
        }
    }

    /// The advice for the next line, if it is the rest of an item that ends too soon.
    fn rest_is_unindented(&self) -> Option<String> {
        let rest = Span::new(self.span().end()..self.text.len());
        let (token, span) = lexer::tokens(self.text, rest).find(|it| it.0 != Token::Comment)?;
        let word = self.slice(span);
        self.is_stray(token, span).then(|| {
            format!(
                "indent the line that starts with `{word}`: in the first column, it is a new item"
            )
        })
    }

    /// Whether the token is in the first column, though no item can start with it.
    fn is_stray(&self, token: Token, span: Span) -> bool {
        token.only_continues() && (span.start() == 0 || self.text[..span.start()].ends_with('\n'))
    }

    fn reserved(&self) -> Diagnostic {
        advice::reserved(self.peek(), self.slice(self.span()), self.span())
    }

    /// Refuses a reserved word that stands among variables to be bound: a run of words after which
    /// only a body or a type can come.
    pub(super) fn refuse_reserved(&mut self) {
        use Token::*;
        let is_word = |&(token, span): &(Token, Span)| token.is_reserved(self.slice(span));
        let rest = &self.tokens[self.at..];
        // In `λf fun x. t` and `∀a. …`, the word starts a binder of its own.
        let binds = matches!(rest, [(Lambda | Forall, _), (Name | Open, _), ..]);
        if !is_word(&rest[0]) || binds {
            return;
        }
        let after = rest.iter().find(|it| it.0 != Name && !is_word(it));
        if matches!(after, Some((Dot | Equals | ColonEquals | Colon | OpenArrow | BangArrow, _))) {
            self.fail(Self::reserved);
        }
    }

    /// The same where a term could start with a reserved word, and only a `=` after it tells.
    pub(super) fn refuse_reserved_name(&mut self) {
        if self.ahead().nth(1) == Some(Token::Equals) {
            self.refuse_reserved();
        }
    }

    /// A syntax error with the advice for another language, if the text has a symbol of one.
    pub(super) fn with_symbol_advice(&self, error: Diagnostic) -> Diagnostic {
        match advice::symbol(self.text, &self.tokens) {
            Some((span, advice)) if error.kind == ErrorKind::Syntax => {
                let message = format!("`{}` is not part of the language", self.slice(span));
                Diagnostic::syntax(message).label(span, "here").help(advice)
            }
            _ => error,
        }
    }
}
