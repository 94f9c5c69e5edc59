//! The names of the typing rules.

use super::spelling::ascii;
use crate::calculus::Arrow;
use crate::kernel::Rule;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleName {
    Id,
    Intro(Arrow),
    Elim(Arrow),
    Weak,
    Cntr,
    ParaIntro,
    ParaElim { starred: bool },
    ForallIntro,
    ForallElim,
    BoolIntro(bool),
    BoolElim,
    TensorIntro,
    TensorElim,
    Literal,
    Def,
    Open,
}

impl RuleName {
    /// Those that a derivation is built with, in the order of Figure 1.
    pub const ALL: [RuleName; 19] = [
        Self::Id,
        Self::Intro(Arrow::Linear),
        Self::Elim(Arrow::Linear),
        Self::Intro(Arrow::Bang),
        Self::Elim(Arrow::Bang),
        Self::Weak,
        Self::Cntr,
        Self::ParaIntro,
        Self::ParaElim { starred: false },
        Self::ParaElim { starred: true },
        Self::ForallIntro,
        Self::ForallElim,
        Self::BoolIntro(false),
        Self::BoolIntro(true),
        Self::BoolElim,
        Self::TensorIntro,
        Self::TensorElim,
        Self::Literal,
        Self::Def,
    ];

    pub fn of(rule: &Rule) -> Self {
        match *rule {
            Rule::Id(_) => Self::Id,
            Rule::Intro(arrow, _) => Self::Intro(arrow),
            Rule::Elim(arrow) => Self::Elim(arrow),
            Rule::Weak => Self::Weak,
            Rule::Cntr { .. } => Self::Cntr,
            Rule::ParaIntro => Self::ParaIntro,
            Rule::ParaElim { starred, .. } => Self::ParaElim { starred },
            Rule::ForallIntro(_) => Self::ForallIntro,
            Rule::ForallElim(_) => Self::ForallElim,
            Rule::BoolIntro(value) => Self::BoolIntro(value),
            Rule::BoolElim => Self::BoolElim,
            Rule::Literal(_) => Self::Literal,
            Rule::Def(_) => Self::Def,
            Rule::Open(..) => Self::Open,
        }
    }

    /// As the paper writes it.
    pub fn written(self) -> &'static str {
        match self {
            Self::Id => "Id",
            Self::Intro(Arrow::Linear) => "⊸ i",
            Self::Elim(Arrow::Linear) => "⊸ e",
            Self::Intro(Arrow::Bang) => "⇒ i",
            Self::Elim(Arrow::Bang) => "⇒ e",
            Self::Weak => "Weak",
            Self::Cntr => "Cntr",
            Self::ParaIntro => "§ i",
            Self::ParaElim { starred: false } => "§ e",
            Self::ParaElim { starred: true } => "§ e*",
            Self::ForallIntro => "∀ i",
            Self::ForallElim => "∀ e",
            Self::BoolIntro(false) => "B₀ i",
            Self::BoolIntro(true) => "B₁ i",
            Self::BoolElim => "B e",
            Self::TensorIntro => "⊗ i",
            Self::TensorElim => "⊗ e",
            Self::Literal => "literal",
            Self::Def => "def",
            Self::Open => "open",
        }
    }

    /// As it is typed, and as JSON has it.
    pub fn typed(self) -> String {
        let name = ascii(self.written());
        if name.starts_with('B') { name } else { name.to_lowercase() }
    }

    /// The rule whose name starts `text`, in either spelling, and the length of that name.
    pub fn starting(text: &str) -> Option<(Self, usize)> {
        let mut spelled = String::new();
        let mut longest = None;
        for (at, c) in text.char_indices().take(32).filter(|(_, c)| !c.is_whitespace()) {
            spelled.push_str(&ascii(&c.to_string()).to_lowercase());
            let end = at + c.len_utf8();
            let is_named = |rule: &Self| rule.typed().replace(' ', "").to_lowercase() == spelled;
            if !text[end..].starts_with(|c: char| c.is_alphanumeric()) {
                longest = Self::ALL.into_iter().find(is_named).map(|rule| (rule, end)).or(longest);
            }
        }
        longest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_is_read_in_both_spellings() {
        for rule in RuleName::ALL {
            for name in [rule.written().to_owned(), rule.typed()] {
                assert_eq!(RuleName::starting(&format!("{name} x")), Some((rule, name.len())));
            }
        }
        assert_eq!(RuleName::starting("identity"), None);
    }
}
