//! What people bring along from other languages, and how it is written here.

use super::lexer::{self, Token};
use crate::base::Span;

const COMMENT: &str = "a comment starts with `--`, and ends with its line";
const DIFFERS: &str = "write `not (equal m n)` for numerals, and `xor a b` for booleans";
const AT_MOST: &str = "write `leq m n` for m ≤ n";

/// None of these can be part of an item. Each comes before those that it starts with.
const SYMBOLS: [(&str, &str); 21] = [
    ("{-", COMMENT),
    ("(*", COMMENT),
    ("/*", COMMENT),
    ("/-", COMMENT),
    ("//", COMMENT),
    (";;", "an item ends with its line, and needs no mark"),
    (
        "==",
        "write `equal m n` for numerals, `word_equal v w` for words, and `iff a b` for booleans",
    ),
    ("!=", DIFFERS),
    ("/=", DIFFERS),
    ("<>", DIFFERS),
    ("<=", AT_MOST),
    (">=", AT_MOST),
    ("≤", AT_MOST),
    ("≥", AT_MOST),
    ("<", "write `less m n` for m < n"),
    (">", "write `less n m` for m > n"),
    ("++", "write `concat l k` for lists, and `append v w` for words"),
    ("+", "write `add m n` for m + n"),
    ("-", "write `sub m n` for m - n, which stops at 0: no numeral is negative"),
    ("×", "write `mult m n` for a product of numerals, and `*` for a pair or its type"),
    ("¬", "write `not b`"),
];

/// The first symbol of another language among these tokens of `text`, and the advice for it.
pub fn symbol(text: &str, tokens: &[(Token, Span)]) -> Option<(Span, &'static str)> {
    for &(token, span) in tokens {
        let may_start = matches!(
            token,
            Token::Unknown | Token::Open | Token::Semicolon | Token::Equals | Token::Bang
        );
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

/// The advice for a token of this language that stands after a term, as it would in another.
pub fn operator(token: Token, next: Option<Token>) -> Option<&'static str> {
    let is_last = next == Some(Token::End);
    Some(match token {
        Token::Dot if is_last => "an item ends with its line: leave out the `.`",
        Token::Semicolon if is_last => "an item ends with its line: leave out the `;`",
        Token::Dot if next == Some(Token::Number) => "a numeral is a whole number",
        Token::Dot => "a dot only follows the variables of a λ: write `λx. f (g x)` for f ∘ g",
        Token::Paragraph => "`$` is the § of types: write `f (g x)` for `f $ g x`",
        Token::DoubleColon => "write `cons x r` for a list, and `(t : A)` to give a type",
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

/// A note on `2 * 3` in `text`, if that stands within at most this many brackets.
pub fn product(text: &str, most_brackets: isize) -> Option<String> {
    if !text.contains('*') {
        return None;
    }
    let (tokens, mut brackets) = (lexer::meaningful(text).collect::<Vec<_>>(), 0);
    tokens.windows(3).find_map(|three| {
        brackets += three[0].0.brackets();
        let [m, sign, n] = [0, 1, 2].map(|at| &text[three[at].1.range()]);
        let is_product = three[0].0 == Token::Number && sign == "*" && three[2].0 == Token::Number;
        (is_product && brackets <= most_brackets)
            .then(|| format!("`*` makes a pair: the product of {m} and {n} is `mult {m} {n}`"))
    })
}

/// The `check` of `#check t`, which is a command in Lean and a comment here.
pub fn hash_command(line: &str) -> Option<&str> {
    line.strip_prefix('#')?.split(char::is_whitespace).next()
}

/// A note on `let rec f x = t` and `def f = t`, which define `rec` and `def`.
pub fn definition(text: &str) -> Option<String> {
    let mut words = lexer::meaningful(text).map(|(token, span)| (token, &text[span.range()]));
    let words = [words.next()?, words.next()?, words.next()?];
    match words {
        [(_, "let"), (_, "rec"), (Token::Name, _)] => {
            Some("this defines `rec`: no definition is recursive, and `iterate` loops".to_owned())
        }
        [(_, "def"), (Token::Name, name), _] if words[2].0.defines() => {
            Some(format!("this defines `def`: to define `{name}`, leave that word out"))
        }
        _ => None,
    }
}
