//! What Tab does.

use rustyline::completion::{Completer, Pair};

use super::Assistant;
use crate::session::commands::{self, COMMANDS};
use crate::session::{MODULES, Session, Settings, topics};
use crate::syntax::items;
use crate::syntax::rule::RuleName;

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("lambda", "λ"), ("multimap", "⊸"), ("lolli", "⊸"), ("Rightarrow", "⇒"), ("to", "→"),
    ("rightarrow", "→"), ("S", "§"), ("paragraph", "§"), ("forall", "∀"), ("otimes", "⊗"),
    ("tensor", "⊗"), ("vdash", "⊢"), ("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("delta", "δ"),
    ("pi", "π"), ("phi", "φ"), ("psi", "ψ"), ("sigma", "σ"), ("tau", "τ"), ("omega", "ω"),
    ("Omega", "Ω"), ("_0", "₀"), ("_1", "₁"), ("_2", "₂"), ("_3", "₃"), ("^0", "⁰"), ("^1", "¹"),
    ("^2", "²"), ("^3", "³"),
];

const FORMATS: [&str; 6] = ["text", "latex", "svg", "dot", "html", "json"];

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
        let pair = |replacement: String| Pair { display: replacement.clone(), replacement };
        Ok((cursor - typed.len(), candidates.into_iter().map(pair).collect()))
    }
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
    if let Some(found) = symbols(before) {
        return found;
    }
    if let Some(path) = before.trim_start().strip_prefix("import \"") {
        return (path, paths(path));
    }
    if before.trim_start().starts_with("import ") {
        return among(word, &mut MODULES.iter().map(|(name, _)| (*name).to_owned()));
    }
    let (name, rest) = items::command(before).unwrap_or_default();
    if before.trim_start() == ":" || !name.is_empty() && rest.is_empty() {
        return among(name, &mut command_names());
    }
    let command =
        commands::find(name).ok().filter(|_| !name.is_empty()).map(|command| command.name);
    let earlier: Vec<_> = rest[..rest.len().saturating_sub(last.len())]
        .split_whitespace()
        .filter(|it| !it.contains('='))
        .collect();
    match (command, &earlier[..]) {
        (Some("time"), _) => candidates(session, rest),
        (Some("export"), []) => among(last, &mut FORMATS.map(String::from).into_iter()),
        (Some("load" | "save" | "record" | "export"), _) => {
            let path = rest.rsplit_once('"').map_or(last, |(_, quoted)| quoted);
            (path, paths(path))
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
            among(word, &mut names.map(|name| name.to_string()).chain(["Bool".to_owned()]))
        }
    }
}

/// `\otimes`, or the start of such a name, just before the cursor.
fn symbols(before: &str) -> Option<(&str, Vec<String>)> {
    let typed = &before[before.rfind('\\')?..];
    let named = |fits: &dyn Fn(&str) -> bool| {
        let mut found: Vec<_> =
            SYMBOLS.iter().filter(|(name, _)| fits(name)).map(|(_, it)| (*it).to_owned()).collect();
        found.dedup();
        Some(found).filter(|found| !found.is_empty())
    };
    named(&|name| name == &typed[1..])
        .or_else(|| named(&|name| name.starts_with(&typed[1..])))
        .map(|it| (typed, it))
}

/// Paths are not escaped, as a shell's would be: a command takes spaces as they are.
fn paths(typed: &str) -> Vec<String> {
    let (folder, start) =
        typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let home =
        folder.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest));
    let entries = home.unwrap_or_else(|| std::path::Path::new(".").join(folder)).read_dir();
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
            (":trans", "trans", "transform"),
            (":time :type λx. rever", "rever", "reverse"),
            (r"a \otim", r"\otim", "⊗"),
            (":rule forall e", "forall e", "forall e"),
            (":rule cn", "cn", "cntr"),
            (":set strategy a", "a", "applicative"),
            (":help dupl", "dupl", "duplication"),
            (":export force=yes la", "la", "latex"),
            ("import comp", "comp", "completeness"),
            (":load prelude/qu", "prelude/qu", "prelude/quantifier.dlal"),
        ];
        for (before, typed, only) in cases {
            assert_eq!(candidates(&session, before), (typed, vec![only.to_owned()]), "{before}");
        }
    }
}
