//! The ASCII spelling of what is printed. Everything is first written in Unicode.

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn superscript_digit(c: char) -> Option<u32> {
    SUPERSCRIPTS.iter().position(|&digit| digit == c).map(|digit| digit as u32)
}

pub fn superscript(n: impl std::fmt::Display) -> String {
    let raise = |c: char| c.to_digit(10).map_or(c, |digit| SUPERSCRIPTS[digit as usize]);
    n.to_string().chars().map(raise).collect()
}

/// The value of ordinary or raised digits, if it fits.
pub fn number(digits: &str) -> Option<u64> {
    digits.chars().try_fold(0u64, |value, c| {
        let digit = c.to_digit(10).or_else(|| superscript_digit(c))?;
        value.checked_mul(10)?.checked_add(digit.into())
    })
}

/// Spells a text in ASCII, one character at a time.
#[derive(Default)]
pub struct Speller {
    pub output: String,
    previous: Option<char>,
}

impl Speller {
    /// Letters are spelled out only in prose: in `code` they belong to the user's names.
    pub fn push(&mut self, c: char, next: Option<char>, code: bool) {
        let before_a_word = next.is_some_and(|it| it.is_alphabetic() || "_(§".contains(it));
        let previous = self.previous.replace(c);
        if c.is_ascii() {
            return self.output.push(c);
        }
        if let Some(digit) = superscript_digit(c) {
            let caret = if previous.and_then(superscript_digit).is_some() { "" } else { "^" };
            let gap = if before_a_word { " " } else { "" };
            return self.output.push_str(&format!("{caret}{digit}{gap}"));
        }
        let spelling = match c {
            'λ' if code || before_a_word || next.and_then(superscript_digit).is_some() => {
                Some("\\")
            }
            '×' if code => Some("*."),
            'Λ' if !code => Some("/\\"),
            '∀' if before_a_word => Some("forall "),
            _ => symbol(c).or_else(|| if code { None } else { letter(c) }),
        };
        match spelling {
            Some(spelling) => self.output.push_str(spelling),
            None => self.output.push(c),
        }
    }
}

#[rustfmt::skip]
fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '⊸' => "-o", '⇒' => "=>", '→' => "->", '§' => "$", '∀' => "forall", '∃' => "exists",
        '⊗' => "*", '⊢' => "|-", '…' => "...", '⟦' => "[[", '⟧' => "]]", '∅' => "{}", '≤' => "<=",
        '≥' => ">=", '≠' => "!=", '×' => "x", '·' => "*", '−' => "-", '°' => "o", '∧' => "and", '∨' => "or",
        '▸' => ">", '─' => "-", '✓' => "ok", '✗' => "no", '⋮' => ":", '∪' => "+", '∩' => "&", '⇝' => "~>",
        _ => return None,
    })
}

#[rustfmt::skip]
fn letter(c: char) -> Option<&'static str> {
    Some(match c {
        'λ' => "lambda", 'α' => "a", 'β' => "beta", 'δ' => "delta", '\u{304}' => "bar",
        'Γ' => "Gamma", 'Δ' => "Delta", '𝒜' => "A", 'ⁿ' => "^n ", '₀' => "0", '₁' => "1", '₂' => "2",
        _ => return None,
    })
}

/// Spells prose, in which code stands between backticks.
pub fn ascii(prose: &str) -> String {
    let (mut speller, mut code) = (Speller::default(), false);
    let mut chars = prose.chars().peekable();
    while let Some(c) = chars.next() {
        code ^= c == '`';
        speller.push(c, chars.peek().copied(), code);
    }
    speller.output
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_keeps_its_names_and_prose_does_not() {
        assert_eq!(ascii("`λ⁰!β. λ¹²x. β`"), r"`\^0!β. \^12 x. β`");
        assert_eq!(ascii("`∀a. §³a ⊸ Bool² ⊗ a`"), "`forall a. $^3 a -o Bool^2 * a`");
        assert_eq!(ascii("a λ, then δ̄ or (∀ i)"), "a lambda, then deltabar or (forall i)");
    }
}
