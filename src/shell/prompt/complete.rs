//! What Tab does.

use std::path::is_separator;

use rustyline::completion::{Completer, Pair};

use super::Assistant;
use crate::session::{Session, symbols_named};

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = line[..cursor].rsplit('\n').next().unwrap_or_default();
        let (typed, candidates) = candidates(&self.session, before);
        let pair = |replacement: String| Pair { display: listed(&replacement), replacement };
        Ok((cursor - typed.len(), candidates.into_iter().map(pair).collect()))
    }
}

/// How a candidate is listed: a symbol's name with the symbol, and a path without its folder.
fn listed(candidate: &str) -> String {
    if let Some((_, symbol)) = symbols_named(candidate).find(|it| it.0 == candidate) {
        return format!("{candidate} {symbol}");
    }
    let folder = candidate.trim_end_matches('/').rfind(is_separator).map_or(0, |at| at + 1);
    candidate[folder..].to_owned()
}

/// The end of `before` that is being completed, and what could replace it.
fn candidates<'a>(session: &Session, before: &'a str) -> (&'a str, Vec<String>) {
    // A pasted line may be indented with tabs, and must stay indented.
    if before.trim().is_empty() { ("", vec!["  ".to_owned()]) } else { session.completions(before) }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::base::guard::Unattended;
    use crate::shell::disk::Disk;

    #[test]
    fn each_place_offers_its_own_words() {
        let mut session = Session::new(Rc::new(Disk), Rc::new(Unattended));
        session.load_prelude().unwrap();
        let cases = [
            (":trans", "trans", "transform "),
            (" ", "", "  "),
            (r"a \to", r"\to", "→"),
            (":export force=yes dot prelude/w", "prelude/w", "prelude/word.dlal"),
            (":time :type λx. rever", "rever", "reverse"),
            (r"a \otim", r"\otim", "⊗"),
            (":rule forall e", "forall e", "forall e"),
            (":rule cn", "cn", "cntr"),
            (":set strategy a", "a", "applicative"),
            (":help dupl", "dupl", "duplication"),
            (":export force=yes la", "la", "latex"),
            (":export prelude/w", "prelude/w", "prelude/word.dlal"),
            (":browse li", "li", "list"),
            (":edit prelude/qu", "prelude/qu", "prelude/quantifier.dlal"),
            ("import comp", "comp", "completeness"),
            (":load prelude/qu", "prelude/qu", "prelude/quantifier.dlal"),
        ];
        for (before, typed, only) in cases {
            assert_eq!(candidates(&session, before), (typed, vec![only.to_owned()]), "{before}");
        }
    }

    #[test]
    fn several_symbols_are_listed_by_name() {
        let (_, names) = Session::new(Rc::new(Disk), Rc::new(Unattended)).completions(r"\o");
        let list: Vec<_> = names.iter().map(|name| listed(name)).collect();
        assert_eq!(list, [r"\otimes ⊗", r"\omega ω"]);
    }
}
