//! Interned identifiers.

use std::fmt;
use std::sync::LazyLock;

use lasso::{Spur, ThreadedRodeo};
use rustc_hash::FxBuildHasher;

static NAMES: LazyLock<ThreadedRodeo<Spur, FxBuildHasher>> =
    LazyLock::new(|| ThreadedRodeo::with_hasher(FxBuildHasher));

/// An identifier that is copied and compared in constant time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(Spur);

impl Name {
    pub fn new(text: &str) -> Self {
        Self(NAMES.get_or_intern(text))
    }

    pub fn as_str(self) -> &'static str {
        NAMES.resolve(&self.0)
    }

    /// `x` becomes `x1`, and `f0` becomes `f0_1`, so that the number stays apart.
    pub fn numbered(self, number: usize) -> Self {
        let ends_in_digit = self.as_str().ends_with(char::is_numeric);
        let gap = if ends_in_digit { "_" } else { "" };
        Self::new(&format!("{self}{gap}{number}"))
    }

    /// This name if it is not `taken`, else the first numbered one that is not.
    pub fn avoiding(self, taken: impl Fn(Name) -> bool) -> Self {
        let (mut candidate, mut number) = (self, 0);
        while taken(candidate) {
            number += 1;
            candidate = self.numbered(number);
        }
        candidate
    }

    /// The likeliest of `known` to have been meant by this name.
    pub fn nearest(self, known: impl IntoIterator<Item = Name>) -> Option<Name> {
        nearest(self.as_str(), known.into_iter().map(Name::as_str)).map(Name::new)
    }
}

/// The closest spelling to `typed`, unless all are too far off to be a slip.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Nobody types a longer name, and a distance takes quadratic time.
    const LONGEST: usize = 100;
    let length = typed.chars().count();
    if length > LONGEST {
        return None;
    }
    let tolerance = (length / 3).clamp(1, 3);
    // Case and subscripts are the commonest slips of all.
    let plain = |word: &str| -> String {
        let lowered = |c: char| "₀₁₂₃₄₅₆₇₈₉".chars().zip('0'..='9').find(|&(low, _)| low == c);
        word.to_lowercase().chars().map(|c| lowered(c).map_or(c, |(_, digit)| digit)).collect()
    };
    let typed = plain(typed);
    known
        .into_iter()
        .filter(|word| word.chars().count().abs_diff(length) <= tolerance)
        .map(|word| (strsim::osa_distance(&typed, &plain(word)), word))
        .filter(|&(distance, _)| distance <= tolerance && distance < length)
        .min()
        .map(|(_, word)| word)
}

// Keys sort by when they were interned, which must never reach the output.
impl Ord for Name {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        if self == other {
            return std::cmp::Ordering::Equal;
        }
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl serde::Serialize for Name {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_finds_its_word_and_a_stranger_finds_none() {
        let known = ["not", "succ", "reverse"];
        assert_eq!(nearest("nott", known), Some("not"));
        assert_eq!(nearest("Revrese", known), Some("reverse"));
        assert_eq!(nearest("square", known), None);
        assert_eq!(nearest("trans1", ["trans", "trans₁"]), Some("trans₁"));
        assert_eq!(nearest(&"v".repeat(200), [&*"v".repeat(201)]), None);
    }

    #[test]
    fn numbering_keeps_digits_apart() {
        assert_eq!(Name::new("x").numbered(1).as_str(), "x1");
        assert_eq!(Name::new("f0").numbered(1).as_str(), "f0_1");
    }
}
