//! What TeX calls each character, and how wide Computer Modern makes it, in ems.

/// The command and width of a character that TeX spaces by itself.
pub fn operator(c: char) -> Option<(&'static str, f64)> {
    Some(match c {
        ':' => (":", 0.28),
        '=' => ("=", 0.78),
        '<' => ("<", 0.78),
        '>' => (">", 0.78),
        '+' => ("+", 0.78),
        '-' | '−' => ("-", 0.78),
        '*' => ("*", 0.5),
        '|' => (r"\mid", 0.28),
        '⊸' => (r"\multimap", 1.11),
        '⇒' => (r"\Rightarrow", 1.0),
        '→' => (r"\to", 1.0),
        '←' => (r"\leftarrow", 1.0),
        '↦' => (r"\mapsto", 1.0),
        '↑' => (r"\uparrow", 0.5),
        '⊢' => (r"\vdash", 0.61),
        '⊗' => (r"\otimes", 0.78),
        '×' => (r"\times", 0.78),
        '·' => (r"\cdot", 0.28),
        '∘' => (r"\circ", 0.5),
        '∧' => (r"\wedge", 0.67),
        '∨' => (r"\vee", 0.67),
        '≤' => (r"\leq", 0.78),
        '≥' => (r"\geq", 0.78),
        '≠' => (r"\neq", 0.78),
        '≈' => (r"\approx", 0.78),
        '∈' => (r"\in", 0.67),
        '≔' => (":=", 1.06),
        _ => return None,
    })
}

/// The command and width of any other symbol that TeX has.
pub fn ordinary(c: char) -> Option<(&'static str, f64)> {
    Some(match c {
        '(' => ("(", 0.39),
        ')' => (")", 0.39),
        '[' => ("[", 0.28),
        ']' => ("]", 0.28),
        '{' => (r"\{", 0.5),
        '}' => (r"\}", 0.5),
        '⟦' => (r"[\![", 0.39),
        '⟧' => (r"]\!]", 0.39),
        '⟨' => (r"\langle", 0.39),
        '⟩' => (r"\rangle", 0.39),
        '.' => (".", 0.28),
        ',' => ("{,}", 0.28),
        ';' => ("{;}", 0.28),
        '!' => ("{!}", 0.28),
        '?' => ("{?}", 0.47),
        '/' => ("/", 0.5),
        '@' => ("@", 0.78),
        '#' => (r"\#", 0.83),
        '$' => (r"\$", 0.5),
        '%' => (r"\%", 0.83),
        '&' => (r"\&", 0.78),
        '_' => (r"\_", 0.4),
        '\\' => (r"\backslash", 0.5),
        '^' => (r"\texttt{\char94}", 0.53),
        '~' => (r"{\sim}", 0.78),
        '`' | '‘' => (r"\textrm{`}", 0.28),
        '’' => (r"\textrm{'}", 0.28),
        '–' => (r"\textrm{--}", 0.5),
        '—' => (r"\textrm{---}", 1.0),
        'λ' => (r"\lambda", 0.58),
        '§' => (r"\mathsection", 0.44),
        '∀' => (r"\forall", 0.56),
        '∃' => (r"\exists", 0.56),
        '¬' => (r"\neg", 0.67),
        '∅' => (r"\emptyset", 0.5),
        '∞' => (r"\infty", 1.0),
        '…' => (r"{\ldots}", 1.17),
        '⋯' => (r"{\cdots}", 1.17),
        '⋮' => (r"\vdots", 0.28),
        '✓' => (r"\checkmark", 0.83),
        '✗' => (r"{\times}", 0.78),
        'ℕ' => (r"\mathbb{N}", 0.72),
        'ℓ' => (r"\ell", 0.42),
        '𝒜' => (r"\mathcal{A}", 0.8),
        '𝒟' => (r"\mathcal{D}", 0.8),
        '𝒯' => (r"\mathcal{T}", 0.8),
        _ => return None,
    })
}

/// From α to ω, with both sigmas.
const SMALL_GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa
    \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
/// From Α to Ω. Unicode leaves a gap for the final sigma.
const CAPITAL_GREEK: &str = r"A B \Gamma \Delta E Z H \Theta I K
    \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega";
/// From а to я.
const CYRILLIC: &str = "a b v g d e zh z i j k l m n o p r s t u f x c ch sh shh '' y ' eh yu ya";

fn nth(table: &'static str, first: char, c: char) -> Option<&'static str> {
    table.split_whitespace().nth((c as usize).checked_sub(first as usize)?)
}

pub fn greek(c: char) -> Option<&'static str> {
    nth(SMALL_GREEK, 'α', c).or_else(|| nth(CAPITAL_GREEK, 'Α', c))
}

/// A Cyrillic letter in Latin ones, since pdflatex may have no font for it.
pub fn transliterated(c: char) -> Option<String> {
    let capital = || nth(CYRILLIC, 'А', c).map(str::to_uppercase);
    nth(CYRILLIC, 'а', c).map(String::from).or_else(capital)
}

/// Whether LaTeX can build this accented letter in its default font encoding.
pub fn is_accented_latin(c: char) -> bool {
    ('À'..='ž').contains(&c) && !"×÷ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(c)
}

pub fn accent(c: char) -> Option<&'static str> {
    nth(r"\grave \acute \hat \tilde \bar \bar \breve \dot \ddot", '\u{300}', c)
}

/// The width of an ASCII letter or digit, roughly. Italic ones are a little wider.
pub fn letter_width(c: char) -> f64 {
    match c {
        'i' | 'j' | 'l' | 'I' => 0.28,
        'f' | 'r' | 's' | 't' => 0.38,
        'm' | 'w' => 0.78,
        'M' | 'W' => 0.95,
        'A'..='Z' => 0.7,
        _ => 0.5,
    }
}
