//! The names that an item introduces, as far as its tokens show. It need not parse.

use super::lexer::{self, Token};
use super::{items, keywords};
use crate::base::{Name, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Definition,
    /// On a line of its own.
    Signature,
    Type,
    Constructor,
}

#[derive(Clone, Copy, Debug)]
pub struct Declared {
    pub kind: Kind,
    pub name: Name,
    pub span: Span,
}

/// A data type comes before its constructors. Of the commands, `:let` and `:qed` introduce a name.
pub fn names(text: &str, item: Span) -> Vec<Declared> {
    use Token::{Bar, Colon, Comment, DoubleColon, Equals, Type};
    let (command, rest) = items::innermost_command_at(text, item);
    let (tokens, spans): (Vec<_>, Vec<_>) =
        lexer::tokens(text, rest).filter(|it| it.0 != Comment).unzip();
    let word = |at: usize| &text[spans[at].range()];
    let declared = |kind, at| Declared { kind, name: lexer::name(word(at)), span: spans[at] };
    let (kind, at) = match (command, &tokens[..]) {
        (Some("let" | "qed"), [Token::Name, ..]) => (Kind::Definition, 0),
        (Some(_), _) => return Vec::new(),
        (None, [_, Token::Name, ..]) if keywords::is_declaration(word(0), &tokens) => {
            let starts = |&at: &usize| matches!(tokens[at - 1..=at], [Equals | Bar, Token::Name]);
            let constructors =
                (2..tokens.len()).filter(starts).map(|at| declared(Kind::Constructor, at));
            return [declared(Kind::Type, 1)].into_iter().chain(constructors).collect();
        }
        (None, [Type, Token::Name, ..]) => (Kind::Type, 1),
        _ if keywords::is_let_definition(&tokens) => (Kind::Definition, 1),
        (None, [Token::Name, ..]) if keywords::has_own_sign(&tokens) => (Kind::Definition, 0),
        _ if tokens.contains(&Token::Turnstile) => return Vec::new(),
        (None, [Token::Name, Colon | DoubleColon, ..]) => (Kind::Signature, 0),
        _ => return Vec::new(),
    };
    vec![declared(kind, at)]
}
