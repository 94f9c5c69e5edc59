//! What a token is, for the editor, the page and the prompt alike.

use crate::syntax::lexer::Token;

/// What a token is, as far as colours and icons care.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub enum Class {
    Comment,
    Keyword,
    Command,
    Operator,
    Number,
    Quoted,
    Hole,
    Module,
    Definition,
    Constructor,
    Variable,
    Type,
    TypeVariable,
}

impl Class {
    /// `None` for punctuation, and for a name, whose class depends on what it refers to.
    pub fn of(token: Token) -> Option<Self> {
        use Token::*;
        Some(match token {
            Comment => Self::Comment,
            Number => Self::Number,
            Quoted => Self::Quoted,
            Hole => Self::Hole,
            True | False => Self::Constructor,
            Bool => Self::Type,
            Lambda | TypeLambda | Forall | Case | Iterate | Of => Self::Keyword,
            LinearArrow | BangArrow | OpenArrow | Paragraph | Tensor | Turnstile | Infix(_)
            | DoubleColon | Bar | Bang | LeadsTo => Self::Operator,
            _ if token.is_keyword() => Self::Keyword,
            _ => return None,
        })
    }
}
