//! The parts of the source that are repeated for each tape.

use super::template::Filling::{self, Text, Words};
use super::template::Holes;
use crate::syntax::spelling::superscript;

/// The variable that holds the symbol read on a tape.
pub fn read(tape: usize, tapes: usize) -> String {
    format!("s{}", suffix(tape, tapes))
}

/// The type of a state's moves.
pub fn row_type(symbol: &str, tapes: usize) -> String {
    format!("{symbol} ⊸ ").repeat(tapes) + "Move"
}

/// In a part, `#` stands for the tape's number.
pub fn holes(symbol: &str, tapes: usize) -> Holes {
    let each = |part: &str| -> Vec<_> {
        (0..tapes).map(|tape| part.replace('#', &suffix(tape, tapes))).collect()
    };
    let mut initial = each("tm_tape tm_empty tm_empty");
    initial[0] = "tm_tape left right".into();
    let list = format!("∀r. ({symbol} ⊸ r ⊸ r) ⇒ §(r ⊸ r)");
    vec![
        ("Row", Text(row_type(symbol, tapes))),
        ("read", Words(each("s#"))),
        ("stay", Words(each("s# ⊗ Stay ⊗"))),
        ("act types", Words(each(&format!("{symbol} ⊗ Bool² ⊗")))),
        ("acts", Words(each("written# ⊗ d# ⊗"))),
        ("Tapes", tensor(each("tm_Tape"))),
        ("tapes", tensor(each("tape#"))),
        ("tapes apart", tensor(each("(left# ⊗ s# ⊗ right#)"))),
        ("shifts", Text(each("  let tape# = tm_shift left# written# right# d# in").join("\n"))),
        ("initial tapes", tensor(initial)),
        ("Lists", power(&list, tapes)),
        ("List", Text(list)),
        ("contents", tensor(each("tm_cells tape#"))),
        ("Words", tensor(each("§W"))),
        ("words", tensor(each("tm_bits tape#"))),
    ]
}

/// Variables are numbered only if there are several tapes.
fn suffix(tape: usize, tapes: usize) -> String {
    if tapes == 1 { String::new() } else { (tape + 1).to_string() }
}

fn power(ty: &str, count: usize) -> Filling {
    Text(if count == 1 { ty.into() } else { format!("({ty}){}", superscript(count)) })
}

fn tensor(parts: Vec<String>) -> Filling {
    let last = parts.len() - 1;
    let word = |(place, part)| if place < last { format!("{part} ⊗") } else { part };
    Words(parts.into_iter().enumerate().map(word).collect())
}
