//! Keeps the names that start with `tm_` from replacing those of the user.

use std::collections::BTreeSet;

use crate::syntax::lexer;

/// The source with primes on each such name that is taken, and the names that this gives.
pub fn avoiding(source: &str, is_taken: impl Fn(&str) -> bool) -> (String, BTreeSet<String>) {
    let (mut text, mut copied, mut given) = (String::new(), 0, BTreeSet::new());
    for (_, span) in lexer::meaningful(source) {
        let name = &source[span.range()];
        if name.starts_with("tm_") && is_taken(name) {
            let fresh = primed(name, &is_taken);
            text += &source[copied..span.start()];
            text += &fresh;
            copied = span.range().end;
            given.insert(fresh);
        }
    }
    (text + &source[copied..], given)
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
        let (text, given) = avoiding("M = tm_a tm_ab q_tm_a (tm_a)", is_taken);
        assert_eq!(text, "M = tm_a'' tm_ab q_tm_a (tm_a'')");
        assert_eq!(given, BTreeSet::from(["tm_a''".into()]));
    }
}
