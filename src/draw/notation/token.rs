//! Cuts printed text into the pieces that are typeset differently.

use crate::base::guard;

const KEYWORDS: [&str; 6] = ["if", "then", "else", "let", "be", "in"];

/// Small characters, beside the ordinary ones that they stand for.
struct Script {
    small: &'static str,
    plain: &'static str,
}

const LOWERED: Script = Script {
    small: "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ",
    plain: "0123456789+-=()aehijklmnoprstuvx",
};
const RAISED: Script = Script {
    small: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵈⁱᵏᵐⁿ'′", plain: "0123456789+-=()dikmn''"
};

impl Script {
    fn pairs(&self) -> impl Iterator<Item = (char, char)> {
        self.small.chars().zip(self.plain.chars())
    }

    fn holds(&self, c: char) -> bool {
        !c.is_ascii_alphanumeric() && self.small.contains(c)
    }

    fn read(&self, text: &str) -> String {
        text.chars().filter_map(|c| Some(self.pairs().find(|pair| pair.0 == c)?.1)).collect()
    }

    fn write(&self, text: &str) -> String {
        text.chars().filter_map(|c| Some(self.pairs().find(|pair| pair.1 == c)?.0)).collect()
    }
}

pub fn subscript(number: usize) -> String {
    LOWERED.write(&number.to_string())
}

pub fn superscript(number: i64) -> String {
    RAISED.write(&number.to_string())
}

#[derive(Debug, PartialEq)]
pub enum Kind {
    Space,
    Keyword,
    Name,
    /// A literal such as `"0110"`.
    Word,
    /// With its content in ordinary characters.
    Subscript(String),
    /// Likewise. Primes count as superscripts, as they do for TeX.
    Superscript(String),
    Symbol(char),
}

pub fn is_accent(c: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&c)
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && c != 'λ' && !LOWERED.holds(c) && !RAISED.holds(c)
}

/// The tokens of `text`, each with its spelling. Together they spell all of it.
pub fn tokens(mut text: &str) -> impl Iterator<Item = (Kind, &str)> {
    std::iter::from_fn(move || {
        guard::tick();
        let (kind, spelling) = first_token(text)?;
        text = &text[spelling.len()..];
        Some((kind, spelling))
    })
}

fn first_token(text: &str) -> Option<(Kind, &str)> {
    let run = |holds: fn(char) -> bool| &text[..text.find(|c| !holds(c)).unwrap_or(text.len())];
    let first = text.chars().next()?;
    Some(if first == ' ' {
        (Kind::Space, " ")
    } else if is_letter(first) {
        let name = run(|c| is_letter(c) || is_accent(c) || c.is_ascii_digit() || c == '_');
        (if KEYWORDS.contains(&name) { Kind::Keyword } else { Kind::Name }, name)
    } else if LOWERED.holds(first) {
        let script = run(|c| LOWERED.holds(c));
        (Kind::Subscript(LOWERED.read(script)), script)
    } else if RAISED.holds(first) {
        let script = run(|c| RAISED.holds(c));
        (Kind::Superscript(RAISED.read(script)), script)
    } else if first == '^' && text[1..].starts_with(|c: char| c.is_ascii_digit()) {
        let end = text[1..].find(|c: char| !c.is_ascii_digit()).map_or(text.len(), |it| it + 1);
        (Kind::Superscript(text[1..end].to_owned()), &text[..end])
    } else if first == '"' {
        (Kind::Word, run(|c| matches!(c, '"' | '0' | '1')))
    } else {
        (Kind::Symbol(first), &text[..first.len_utf8()])
    })
}
