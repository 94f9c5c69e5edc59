//! Tokens. Each symbol has a Unicode and an ASCII spelling.

use logos::Logos;

use super::Operator;
use crate::base::{Name, Span, guard};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
// Beside white space, the invisible characters that editors and old systems leave in files.
#[logos(skip r"[\s\u{feff}\u{200b}\u{1a}]+")]
#[rustfmt::skip]
pub enum Token {
    #[regex(r"(--|#)[^\n]*", allow_greedy = true)] Comment,
    #[regex(r"[\p{L}_--λ][\p{L}\p{M}0-9_'’′₀-₉--λ]*")] Name,
    #[regex(r"\?[\p{L}\p{M}0-9_'₀-₉--λ]*")] Hole,
    #[regex("[0-9]+")] Number,
    #[regex("[⁰¹²³⁴-⁹]+")] Superscript,
    #[regex(r#"["“”„][^"“”\n]*["“”]"#)] Quoted,
    #[token("λ")] #[token("\\")] #[token("fun")] Lambda,
    /// Its other spelling, `Λ`, may be part of a name, so the parser looks for that.
    #[token("/\\")] TypeLambda,
    #[token("if")] If,
    #[token("then")] Then,
    #[token("else")] Else,
    #[token("let")] Let,
    #[token("be")] Be,
    #[token("in")] In,
    #[token("type")] Type,
    #[token("import")] Import,
    #[token("T", priority = 9)] True,
    #[token("F", priority = 9)] False,
    #[token("Bool")] Bool,
    #[token("∀")] #[token("forall")] Forall,
    #[token("⊸")] #[token("-o")] LinearArrow,
    #[token("⇒")] #[token("=>")] BangArrow,
    #[token("→")] #[token("->")] OpenArrow,
    #[token("§")] #[token("$")] Paragraph,
    #[token("⊗")] #[token("*")] Tensor,
    #[token("⊢")] #[token("|-")] Turnstile,
    #[token("⇝")] #[token("~>")] LeadsTo,
    #[regex(r"∨|\|\|", |_| Operator::Or)]
    #[regex("∧|&&", |_| Operator::And)]
    #[token("==", |_| Operator::Equal)]
    #[regex("≠|!=", |_| Operator::Unequal)]
    #[token("<", |_| Operator::Less)]
    #[regex("≤|<=", |_| Operator::AtMost)]
    #[token(">", |_| Operator::Greater)]
    #[regex("≥|>=", |_| Operator::AtLeast)]
    #[token("++", |_| Operator::Concat)]
    #[token("+", |_| Operator::Plus)]
    #[token("-", |_| Operator::Minus)]
    #[regex(r"×|\*\.", |_| Operator::Times)]
    #[token("/", |_| Operator::Quotient)]
    #[token("%", |_| Operator::Remainder)]
    Infix(Operator),
    #[token("|")] Bar,
    /// An operator too, but in a signature.
    #[token("::")] DoubleColon,
    #[token("^")] Caret,
    #[token("!")] Bang,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token(".")] Dot,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token("=")] Equals,
    #[token(":=")] ColonEquals,
    /// These three are names, but where [`super::parser::tokens`] finds otherwise.
    Case, Iterate, Of,
    /// A character that starts no token.
    Unknown,
    End,
}

impl Token {
    pub fn is_keyword(self) -> bool {
        use Token::*;
        matches!(self, If | Then | Else | Let | Be | In | Type | Import | True | False | Bool)
    }

    /// Whether the token, which is spelled `text`, looks like a name and is none.
    pub fn is_reserved(self, text: &str) -> bool {
        self.is_keyword() || matches!(text, "fun" | "forall")
    }

    /// Whether the token can only be more of something that has begun.
    pub fn only_continues(self) -> bool {
        use Token::*;
        self.defines()
            || matches!(self, Then | Else | Be | In | Dot | Comma | Tensor | Infix(_))
            || matches!(self, LinearArrow | BangArrow | OpenArrow | LeadsTo)
    }

    pub fn operator(self) -> Option<Operator> {
        match self {
            Self::Infix(operator) => Some(operator),
            Self::DoubleColon => Some(Operator::Cons),
            _ => None,
        }
    }

    /// Whether a pattern can have it outside its brackets, or as one of them.
    pub fn is_in_patterns(self) -> bool {
        use Token::*;
        self.brackets() != 0
            || matches!(self, Name | Number | Quoted | True | False | Tensor | DoubleColon)
    }

    /// Whether it can stand between a name and its definition.
    pub fn defines(self) -> bool {
        matches!(self, Self::Equals | Self::ColonEquals)
    }

    /// How the token changes the number of open brackets.
    pub fn brackets(self) -> isize {
        match self {
            Self::Open | Self::OpenSquare => 1,
            Self::Close | Self::CloseSquare => -1,
            _ => 0,
        }
    }
}

/// The tokens in a part of `text`, comments included.
pub fn tokens(text: &str, part: Span) -> impl Iterator<Item = (Token, Span)> {
    Token::lexer(&text[part.range()]).spanned().map(move |(token, range)| {
        guard::tick();
        let end = text.ceil_char_boundary(part.start() + range.end);
        (token.unwrap_or(Token::Unknown), Span::new(part.start() + range.start..end))
    })
}

/// The tokens of `text` that mean something.
pub fn meaningful(text: &str) -> impl Iterator<Item = (Token, Span)> {
    tokens(text, Span::new(0..text.len())).filter(|&(token, _)| token != Token::Comment)
}

/// The name that a [`Token::Name`] spells. Editors turn `'` into other marks.
pub fn name(text: &str) -> Name {
    let primes = ['’', '′'];
    if text.contains(primes) { Name::new(&text.replace(primes, "'")) } else { Name::new(text) }
}
