//! Keeps the names that start with `tm_` from replacing those of the user.

use std::collections::BTreeMap;

use crate::syntax::lexer;

/// The source with primes on each such name that is taken, and the new names by the old.
pub fn avoiding(source: &str, is_taken: impl Fn(&str) -> bool) -> (String, BTreeMap<&str, String>) {
    let (mut text, mut copied, mut renamed) = (String::new(), 0, BTreeMap::new());
    for (_, span) in lexer::meaningful(source) {
        let name = &source[span.range()];
        if name.starts_with("tm_") && is_taken(name) {
            text += &source[copied..span.start()];
            text += renamed.entry(name).or_insert_with(|| primed(name, &is_taken));
            copied = span.range().end;
        }
    }
    (text + &source[copied..], renamed)
}

fn primed(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while is_taken(&name) {
        name.push('\'');
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_names_with_the_prefix_are_primed() {
        let is_taken = |name: &str| ["M", "tm_a", "tm_a'"].contains(&name);
        let (text, renamed) = avoiding("M = tm_a tm_ab q_tm_a (tm_a)", is_taken);
        assert_eq!(text, "M = tm_a'' tm_ab q_tm_a (tm_a'')");
        assert_eq!(renamed, BTreeMap::from([("tm_a", "tm_a''".into())]));
    }
}
