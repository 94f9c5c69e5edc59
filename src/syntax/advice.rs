//! What people bring along from other languages, and how it is written here.

use super::Operator;
use super::lexer::{self, Token};
use crate::base::{Diagnostic, Span};

pub const PRODUCT: &str =
    "`*` makes a pair: to multiply, write `m × n`, with `*.` as its sign in ASCII";
const COMMENT: &str = "a comment starts with `--`, and ends with its line";
const DIFFERS: &str = "write `m != n` for numerals, and `xor a b` for booleans";

/// None of these can be part of an item. Each comes before those that it starts with.
const SYMBOLS: [(&str, &str); 9] = [
    ("{-", COMMENT),
    ("(*", COMMENT),
    ("/*", COMMENT),
    ("/-", COMMENT),
    ("//", COMMENT),
    (";;", "an item ends with its line, and needs no mark"),
    ("/=", DIFFERS),
    ("<>", DIFFERS),
    ("¬", "write `not b`"),
];

/// The first symbol of another language among these tokens of `text`, and the advice for it.
pub fn symbol(text: &str, tokens: &[(Token, Span)]) -> Option<(Span, &'static str)> {
    for &(token, span) in tokens {
        let may_start =
            matches!(token, Token::Unknown | Token::Open | Token::Semicolon | Token::Infix(_));
        let found = SYMBOLS.iter().find(|it| may_start && text[span.start()..].starts_with(it.0));
        if let Some((symbol, advice)) = found {
            return Some((Span::new(span.start()..span.start() + symbol.len()), advice));
        }
        // What follows an unclosed quote, say, is no code.
        if token == Token::Unknown {
            break;
        }
    }
    None
}

/// The advice for an operator that stands where a term should.
pub fn before_a_term(token: Token, next: Option<Token>) -> Option<&'static str> {
    match (token.operator()?, next?) {
        (_, Token::Close) => Some("an operator is no term: write `λm n. m + n` for `(+)`"),
        (Operator::Minus, _) => Some("no numeral is negative, and `m - n` stops at 0"),
        _ => None,
    }
}

/// The advice for a token of this language that stands after a term, as it would in another.
pub fn after_a_term(token: Token, next: Option<Token>) -> Option<&'static str> {
    let is_last = next == Some(Token::End);
    Some(match token {
        Token::Dot if is_last => "an item ends with its line: leave out the `.`",
        Token::Semicolon if is_last => "an item ends with its line: leave out the `;`",
        Token::Dot if next == Some(Token::Number) => "a numeral is a whole number",
        Token::Dot => "a dot only follows the variables of a λ: write `λx. f (g x)` for f ∘ g",
        Token::Paragraph => "`$` is the § of types: write `f (g x)` for `f $ g x`",
        Token::LinearArrow => "`-o` is the ⊸ of types: to subtract, put a space after the `-`",
        Token::LeadsTo => "only `:assert` takes a chain of steps: `:assert t ~> u ~> v`",
        Token::Caret => "`square n` and `fourth n` are powers; no term has mⁿ for every n",
        _ => return None,
    })
}

/// The advice for a keyword of another language, which is a name here.
pub fn keyword(word: &str) -> Option<&'static str> {
    Some(match word {
        "where" => "there is no `where`: write `let y = u in t` for `t where y = u`",
        "match" => "there is no `match`: write `case t of 0 -> u | succ n -> v`",
        "lambda" => "a function is written `λx. t` or `\\x. t`",
        _ => return None,
    })
}

/// The `check` of `#check t`, which is a command in Lean and a comment here.
pub fn hash_command(line: &str) -> Option<&str> {
    line.strip_prefix('#')?.split(char::is_whitespace).next()
}

/// A note on `def f = t`, which defines `def`.
pub fn definition(text: &str) -> Option<String> {
    let mut words = lexer::meaningful(text).map(|(token, span)| (token, &text[span.range()]));
    let words = [words.next()?, words.next()?, words.next()?];
    match words {
        [(_, "def"), (Token::Name, name), _] if words[2].0.defines() => {
            Some(format!("this defines `def`: to define `{name}`, leave that word out"))
        }
        _ => None,
    }
}

pub fn product([m, n]: [&str; 2]) -> String {
    format!("`*` makes a pair: the product of {m} and {n} is `mult {m} {n}`")
}

/// The error for a reserved word where a name is bound.
pub fn reserved(token: Token, word: &str, span: Span) -> Diagnostic {
    let meaning = match token {
        Token::True => "the boolean true",
        Token::False => "the boolean false",
        Token::Bool => "the type of the booleans",
        Token::Lambda => "a spelling of λ",
        Token::Forall => "a spelling of ∀",
        _ => "a keyword",
    };
    Diagnostic::syntax(format!("`{word}` is a reserved word, so it cannot be a name"))
        .label(span, format!("this is {meaning}"))
        .help(format!("choose another name, such as `{word}'`"))
}
