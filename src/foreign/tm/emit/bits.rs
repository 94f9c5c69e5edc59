//! States and symbols as tuples of booleans, most significant first.

use crate::syntax::spelling::superscript;

/// The tuples that are wide enough to number some set of things.
#[derive(Clone, Copy)]
pub struct Bits {
    pub width: usize,
}

impl Bits {
    /// At least two, so that a code is always a tuple.
    pub fn numbering(count: usize) -> Self {
        Self { width: count.max(4).next_power_of_two().ilog2() as usize }
    }

    /// The type of the codes. It gets no alias, which would rename every such tuple when printed.
    pub fn ty(self) -> String {
        format!("Bool{}", superscript(self.width))
    }

    /// `F ⊗ T ⊗ T` for 3.
    pub fn code(self, number: usize) -> String {
        let bit = |place| if number >> (self.width - 1 - place) & 1 == 1 { "T" } else { "F" };
        (0..self.width).map(bit).collect::<Vec<_>>().join(" ⊗ ")
    }

    /// The numbers whose codes these are, one after the other.
    pub fn numbers(self, bits: &[bool]) -> impl Iterator<Item = usize> {
        let number = |code: &[bool]| code.iter().fold(0, |high, &bit| 2 * high + usize::from(bit));
        bits.chunks(self.width).map(number)
    }

    /// `b0 ⊗ b1 ⊗ b2`, to take a code apart.
    pub fn pattern(self, stem: &str) -> String {
        (0..self.width).map(|place| format!("{stem}{place}")).collect::<Vec<_>>().join(" ⊗ ")
    }

    /// Lines that give the case whose number is the code in `variable`.
    pub fn select(self, variable: &str, cases: &[String]) -> String {
        let tree = self.tree(cases, 0, 2);
        if tree == cases[0] {
            return format!("  {tree}");
        }
        format!("  let {} = {variable} in\n  {tree}", self.pattern("b"))
    }

    /// Tests only the bits that tell the cases apart: no other code is ever made.
    fn tree(self, cases: &[String], place: usize, indent: usize) -> String {
        if cases.iter().all(|case| *case == cases[0]) {
            return cases[0].clone();
        }
        let half = 1 << (self.width - 1 - place);
        if cases.len() <= half {
            return self.tree(cases, place + 1, indent);
        }
        let (low, high) = cases.split_at(half);
        let [low, high] = [low, high].map(|cases| self.tree(cases, place + 1, indent + 5));
        if low.starts_with("if ") || high.starts_with("if ") {
            format!("if b{place}\n{0:indent$}then {high}\n{0:indent$}else {low}", "")
        } else {
            format!("if b{place} then {high} else {low}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_as_narrow_as_they_can_be() {
        assert_eq!([1, 4, 5, 8, 9].map(|count| Bits::numbering(count).width), [2, 2, 3, 3, 4]);
        assert_eq!(Bits::numbering(5).code(3), "F ⊗ T ⊗ T");
    }

    #[test]
    fn a_selection_skips_needless_tests() {
        let cases = ["x", "x", "y", "z", "w"].map(String::from);
        let expected = "  let b0 ⊗ b1 ⊗ b2 = q in
  if b0
  then w
  else if b1
       then if b2 then z else y
       else x";
        assert_eq!(Bits::numbering(5).select("q", &cases), expected);
        assert_eq!(Bits::numbering(2).select("q", &cases[..2]), "  x");
    }
}
