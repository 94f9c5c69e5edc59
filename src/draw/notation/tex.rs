//! Text for LaTeX: set as the paper sets it, and measured well enough to lay out a page.
//!
//! No character is copied unless it is known to be harmless, so any text compiles.

use super::token::{Kind, tokens};
use super::{Face, symbols};

const SPACE: f64 = 0.28;
const SCRIPT_LETTER: f64 = 0.42;
const TYPEWRITER: f64 = 0.53;

/// `text` for math mode.
pub fn math(text: &str, face: Face) -> String {
    set(text, face).source
}

/// The width of a formula in ems, at 10 pt.
pub fn width(text: &str) -> f64 {
    set(text, Face::Formula).width
}

/// The same in points.
pub fn points(text: &str) -> f64 {
    10.0 * width(text)
}

#[derive(Default)]
struct Math {
    source: String,
    width: f64,
}

fn set(text: &str, face: Face) -> Math {
    let tokens: Vec<_> = tokens(text).collect();
    let kind = |at: usize| tokens.get(at).map(|(kind, _)| kind);
    let is_space = |at: usize| kind(at) == Some(&Kind::Space);
    // TeX spaces these by itself. Elsewhere an operator is only being named, as in (⊸ i).
    let is_infix = |at: usize| {
        matches!(kind(at), Some(&Kind::Symbol(c)) if symbols::operator(c).is_some())
            && (is_space(at.wrapping_sub(1)) && is_space(at + 1))
    };
    let mut math = Math::default();
    for (at, (token, spelling)) in tokens.iter().enumerate() {
        let before = at.wrapping_sub(1);
        match token {
            Kind::Space if is_infix(before) || is_infix(at + 1) => math.put(" ", SPACE),
            Kind::Space => math.put(r"\;", SPACE),
            Kind::Name if face == Face::Prose && *spelling == "K_B" => {
                math.put(r"{\mathrm{K_B}}", 1.3)
            }
            Kind::Keyword if face == Face::Formula => math.name(r"\mathbf", spelling),
            Kind::Keyword | Kind::Name => {
                let has_subscript = matches!(kind(at + 1), Some(Kind::Subscript(_)));
                let (stem, index) =
                    if has_subscript { (*spelling, None) } else { indexed(spelling) };
                let font = match face {
                    Face::Prose => r"\mathrm",
                    Face::Formula if is_variable(stem) => "",
                    Face::Formula => r"\mathsf",
                };
                math.name(font, stem);
                index.inspect(|index| math.script('_', index, Some(token)));
            }
            Kind::Word => math.typewriter(spelling),
            Kind::Subscript(script) => math.script('_', script, kind(before)),
            Kind::Superscript(script) => math.script('^', script, kind(before)),
            &Kind::Symbol(c) => math.symbol(c, is_infix(at)),
        }
    }
    math
}

/// A name without the numbers at its end, and those as a subscript: `f1_0` has `1,0`.
fn indexed(name: &str) -> (&str, Option<String>) {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let index = name[stem.len()..].strip_prefix('_').unwrap_or(&name[stem.len()..]);
    if index.split('_').any(str::is_empty) {
        (name, None)
    } else {
        (stem, Some(index.replace('_', ",")))
    }
}

/// Whether a name is one letter, which mathematics sets in italics unless it is a constant.
fn is_variable(name: &str) -> bool {
    !matches!(name, "T" | "F" | "N" | "W") && !name.chars().skip(1).any(char::is_alphabetic)
}

impl Math {
    fn put(&mut self, source: &str, width: f64) {
        // A letter would lengthen the name of a command just before it.
        let stem = self.source.trim_end_matches(|c: char| c.is_ascii_alphabetic());
        let after_command = stem.len() < self.source.len() && stem.ends_with('\\');
        if after_command && source.starts_with(char::is_alphabetic) {
            self.source.push(' ');
        }
        self.source.push_str(source);
        self.width += width;
    }

    fn typewriter(&mut self, text: &str) {
        self.put(&format!(r"\texttt{{{text}}}"), text.len() as f64 * TYPEWRITER);
    }

    fn name(&mut self, font: &str, name: &str) {
        let mut letters = Math::default();
        let mut chars = name.chars().peekable();
        while let Some(c) = chars.next() {
            let mut letter = Math::default();
            letter.symbol(c, false);
            while let Some(accent) = chars.peek().copied().and_then(symbols::accent) {
                letter.source = format!("{accent}{{{}}}", letter.source);
                chars.next();
            }
            letters.put(&letter.source, letter.width);
        }
        match font {
            "" => self.put(&letters.source, letters.width + 0.08),
            r"\mathbf" => self.put(&format!("{font}{{{}}}", letters.source), letters.width * 1.15),
            _ => self.put(&format!("{font}{{{}}}", letters.source), letters.width),
        }
    }

    fn script(&mut self, mark: char, script: &str, after: Option<&Kind>) {
        // A script on a script is an error, so there it gets an empty base of its own.
        if !matches!(after, Some(Kind::Name | Kind::Symbol(_))) {
            self.put("{}", 0.0);
        }
        let source = format!("{mark}{{{}}}", script.replace('\'', r"\prime "));
        self.put(&source, script.len() as f64 * SCRIPT_LETTER);
    }

    fn symbol(&mut self, c: char, infix: bool) {
        if c.is_ascii_alphanumeric() {
            self.put(&c.to_string(), symbols::letter_width(c));
        } else if let Some((command, width)) = symbols::operator(c) {
            self.put(&if infix { command.into() } else { format!("{{{command}}}") }, width);
        } else if let Some((command, width)) = symbols::ordinary(c) {
            self.put(command, width);
        } else if let Some(command) = symbols::greek(c) {
            self.put(command, 0.62);
        } else if symbols::is_accented_latin(c) {
            self.put(&format!(r"\textsf{{{c}}}"), 0.55);
        } else if let Some(latin) = symbols::transliterated(c) {
            self.typewriter(&latin);
        } else {
            let code = format!(r"{{\scriptstyle\langle\mathtt{{U{:04X}}}\rangle}}", u32::from(c));
            self.put(&code, 2.7);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, expected: &str) {
        assert_eq!(math(text, Face::Formula), expected);
    }

    #[test]
    fn terms_and_types_are_set_as_in_the_paper() {
        check("λf x. not x₁", r"\lambda f\;x.\;\mathsf{not}\;x_{1}");
        check(
            "∀α. α ⊸ §³Bool²",
            r"\forall\alpha.\;\alpha \multimap \mathsection^{3}\mathsf{Bool}^{2}",
        );
        check("if δ̄ \"01\"", r#"\mathbf{if}\;\bar{\delta}\;\texttt{"01"}"#);
        check("4.6×10⁹", r"4.6{\times}10^{9}");
    }

    #[test]
    fn the_numbers_at_the_end_of_a_name_are_its_subscript() {
        check("b_2 f1 f1_0 trans12'", r"b_{2}\;f_{1}\;f_{1,0}\;\mathsf{trans}_{12}^{\prime }");
        check("x2y x_ 6.4×10^66", r"\mathsf{x2y}\;x\_\;6.4{\times}10^{66}");
    }

    #[test]
    fn scripts_never_double() {
        check("x1₂", r"x1_{2}");
        check("x₁'₂", r"x_{1}{}^{\prime }{}_{2}");
    }

    #[test]
    fn commands_stay_text() {
        check(r"\end{a_b}%$", r"\backslash\mathsf{end}\{\mathsf{a\_b}\}\%\$");
    }

    #[test]
    fn other_scripts_fall_back() {
        check("я", r"\texttt{ya}");
        check("名", r"{\scriptstyle\langle\mathtt{U540D}\rangle}");
    }
}
