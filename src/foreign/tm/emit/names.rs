//! Identifiers for a machine's states and symbols, whatever its file calls them.

use rustc_hash::FxHashMap;

use crate::base::guard;
use crate::foreign::tm::table::{BLANK, Table};

/// What follows a prefix such as `q_` or `s_`, which keeps it apart from every other name.
#[derive(Debug)]
pub struct Names {
    pub states: Vec<String>,
    pub symbols: Vec<String>,
}

impl Names {
    pub fn new(table: &Table) -> Self {
        // No stem holds a prime, so numbering after one cannot clash.
        let mut uses = FxHashMap::default();
        let states = table.states.iter().map(|state| {
            guard::tick();
            let stem = state_stem(&state.name);
            match *uses.entry(stem.clone()).and_modify(|count| *count += 1).or_insert(1_usize) {
                1 => stem,
                count => format!("{stem}'{count}"),
            }
        });
        let mut symbols: Vec<_> = table.symbols.iter().copied().map(symbol_name).collect();
        symbols[BLANK] = "blank".into();
        Self { states: states.collect(), symbols }
    }
}

fn state_stem(name: &str) -> String {
    name.chars().take(32).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}

#[rustfmt::skip]
const PUNCTUATION: [(char, &str); 33] = [
    (' ', "space"),    ('!', "bang"),      ('"', "quote"),      ('#', "hash"),
    ('$', "dollar"),   ('%', "percent"),   ('&', "ampersand"),  ('\'', "prime"),
    ('(', "lparen"),   (')', "rparen"),    ('*', "star"),       ('+', "plus"),
    (',', "comma"),    ('-', "minus"),     ('.', "dot"),        ('/', "slash"),
    (':', "colon"),    (';', "semicolon"), ('<', "less"),       ('=', "equals"),
    ('>', "greater"),  ('?', "query"),     ('@', "at"),         ('[', "lbracket"),
    (']', "rbracket"), ('^', "caret"),     ('_', "underscore"), ('\\', "backslash"),
    ('`', "backtick"), ('{', "lbrace"),    ('}', "rbrace"),     ('|', "bar"),
    ('~', "tilde"),
];

fn symbol_name(symbol: char) -> String {
    match PUNCTUATION.iter().find(|&&(mark, _)| mark == symbol) {
        Some(&(_, name)) => name.into(),
        None if symbol.is_ascii_alphanumeric() => symbol.into(),
        None => format!("u{:04x}", u32::from(symbol)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::foreign::tm::table::alternating;

    #[test]
    fn any_text_gets_a_name_of_its_own() {
        let names = Names::new(&alternating("0 0 λ r a-b\n0 1 ( r a+b\n0 _ a r a_b'2\n* * * r *"));
        assert_eq!(names.states[2..], ["0", "a_b_2", "a_b", "a_b'2"]);
        assert_eq!(names.symbols, ["blank", "lparen", "0", "1", "a", "u03bb"]);
    }
}
