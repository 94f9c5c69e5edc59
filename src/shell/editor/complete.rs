//! What Tab does.

use std::path::{Path, is_separator};

use rustyline::completion::{Completer, Pair};

use super::Assistant;
use crate::session::commands::{self, COMMANDS};
use crate::session::{FORMATS, MODULES, Session, Settings, topics};
use crate::syntax::items;
use crate::syntax::rule::RuleName;

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    (r"\lambda", "λ"), (r"\Lambda", "Λ"),
    (r"\multimap", "⊸"), (r"\lolli", "⊸"), (r"\Rightarrow", "⇒"),
    (r"\to", "→"), (r"\rightarrow", "→"), (r"\S", "§"), (r"\paragraph", "§"),
    (r"\forall", "∀"), (r"\otimes", "⊗"), (r"\tensor", "⊗"), (r"\vdash", "⊢"),
    (r"\land", "∧"), (r"\lor", "∨"),
    (r"\alpha", "α"), (r"\beta", "β"), (r"\gamma", "γ"), (r"\delta", "δ"),
    (r"\pi", "π"), (r"\phi", "φ"), (r"\psi", "ψ"), (r"\sigma", "σ"),
    (r"\tau", "τ"), (r"\omega", "ω"), (r"\Omega", "Ω"), (r"\_0", "₀"),
    (r"\_1", "₁"), (r"\_2", "₂"), (r"\_3", "₃"), (r"\^0", "⁰"),
    (r"\^1", "¹"), (r"\^2", "²"), (r"\^3", "³"),
];

const KEYWORDS: [&str; 9] =
    ["Bool", "case", "else", "forall", "import", "iterate", "let", "then", "type"];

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
    if let Some((_, symbol)) = SYMBOLS.iter().find(|(name, _)| *name == candidate) {
        return format!("{candidate} {symbol}");
    }
    let folder = candidate.trim_end_matches('/').rfind(is_separator).map_or(0, |at| at + 1);
    candidate[folder..].to_owned()
}

/// The end of `before` that is being completed, and what could replace it.
fn candidates<'a>(session: &Session, before: &'a str) -> (&'a str, Vec<String>) {
    let start = before.rfind(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
    let word = start
        .map_or(before, |at| &before[before.ceil_char_boundary(at + 1)..])
        .trim_start_matches('λ');
    let last = before.rsplit(char::is_whitespace).next().unwrap_or_default();
    let among = |typed: &'a str, words: &mut dyn Iterator<Item = String>| {
        let mut found: Vec<_> = words.filter(|it| it.starts_with(typed)).collect();
        found.sort();
        found.dedup();
        (typed, found)
    };
    let command_names = || COMMANDS.iter().map(|command| command.name.to_owned());
    let modules = || MODULES.iter().map(|(name, _)| (*name).to_owned());
    // A pasted line may be indented with tabs, and must stay indented.
    if before.trim().is_empty() {
        return ("", vec!["  ".to_owned()]);
    }
    if let Some(found) = symbols(before) {
        return found;
    }
    if let Some(path) = before.trim_start().strip_prefix("import \"") {
        return (path, paths(session, path));
    }
    if before.trim_start().starts_with("import ") {
        return among(word, &mut modules());
    }
    let (name, rest) = items::command(before).unwrap_or_default();
    if before.trim_start() == ":" || !name.is_empty() && rest.is_empty() {
        return among(name, &mut command_names().map(|name| name + " "));
    }
    let command =
        commands::find(name).ok().filter(|_| !name.is_empty()).map(|command| command.name);
    let earlier: Vec<_> = rest[..rest.len().saturating_sub(last.len())]
        .split_whitespace()
        .filter(|it| !it.contains('='))
        .collect();
    match (command, &earlier[..]) {
        (Some("time"), _) => candidates(session, rest),
        (Some("export"), []) if FORMATS.iter().any(|(name, _)| name.starts_with(last)) => {
            among(last, &mut FORMATS.iter().map(|(name, _)| (*name).to_owned()))
        }
        (Some("browse" | "import"), []) if modules().any(|name| name.starts_with(last)) => {
            among(last, &mut modules())
        }
        (Some("load" | "edit" | "import" | "save" | "record" | "export"), _) => {
            // A path may have spaces in it, so it is all that follows the options.
            let mut path = rest.trim_start();
            let mut has_format = command == Some("export");
            while let Some((word, after)) = path.split_once(' ')
                && (word.contains('=') || std::mem::take(&mut has_format))
            {
                path = after.trim_start();
            }
            let path = path.trim_start_matches(['"', '\'']);
            (path, paths(session, path))
        }
        (Some("help"), _) => among(word, &mut topics().map(String::from).chain(command_names())),
        (Some("set"), []) => among(last, &mut Settings::keys().map(|(key, _)| key.to_owned())),
        (Some("set"), [key]) => {
            let values =
                Settings::keys().filter(|(own, _)| own == key).flat_map(|(_, values)| values);
            among(last, &mut values.map(|value| (*value).to_owned()))
        }
        (Some("restore" | "diff"), _) => {
            among(last, &mut session.checkpoints().map(|name| name.to_string()))
        }
        (Some("deltabar"), []) => {
            among(last, &mut ["cond", "then", "else"].map(String::from).into_iter())
        }
        (Some("rule"), _) if RuleName::starting(rest).is_none_or(|(_, end)| end == rest.len()) => {
            among(rest.trim_start(), &mut RuleName::ALL.map(RuleName::typed).into_iter())
        }
        _ => {
            let names =
                session.scope().names().chain(session.scope().aliases().map(|alias| alias.name));
            among(word, &mut names.map(|name| name.to_string()).chain(KEYWORDS.map(String::from)))
        }
    }
}

/// The symbol for `\otimes` or the like just before the cursor, or else the names that it starts.
fn symbols(before: &str) -> Option<(&str, Vec<String>)> {
    let typed = &before[before.rfind('\\')?..];
    let mut found: Vec<_> = SYMBOLS.iter().filter(|(name, _)| name.starts_with(typed)).collect();
    if found.iter().any(|(name, _)| *name == typed) {
        found.retain(|(name, _)| *name == typed);
    }
    match found[..] {
        [] => None,
        [(_, only)] => Some((typed, vec![(*only).to_owned()])),
        _ => Some((typed, found.iter().map(|(name, _)| (*name).to_owned()).collect())),
    }
}

/// Paths are not escaped, as a shell's would be: a command takes spaces as they are.
fn paths(session: &Session, typed: &str) -> Vec<String> {
    let (folder, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
    let entries = session.resolve(&Path::new(folder).join(".")).read_dir();
    let mut found: Vec<_> = entries
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| {
            let name = entry.file_name().into_string().ok()?;
            let is_wanted =
                name.starts_with(start) && (!name.starts_with('.') || !start.is_empty());
            is_wanted
                .then(|| format!("{folder}{name}{}", if entry.path().is_dir() { "/" } else { "" }))
        })
        .collect();
    found.sort();
    found
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::base::guard::Unattended;
    use crate::session::NoFiles;

    #[test]
    fn each_place_offers_its_own_words() {
        let mut session = Session::new(Rc::new(NoFiles), Rc::new(Unattended));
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
        let (_, names) = symbols(r"\o").unwrap();
        let list: Vec<_> = names.iter().map(|name| listed(name)).collect();
        assert_eq!(list, [r"\otimes ⊗", r"\omega ω"]);
    }
}
