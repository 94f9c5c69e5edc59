//! What could come next on a line.

use std::path::{Path, is_separator};

use super::commands::{self, Argument, COMMANDS, kind_and_item};
use super::{FORMATS, MODULES, Session, Settings, topics};
use crate::base::{ErrorKind, Span};
use crate::calculus::reduction::Part;
use crate::syntax::items;
use crate::syntax::rule::RuleName;

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    (r"\lambda", "λ"), (r"\Lambda", "Λ"),
    (r"\multimap", "⊸"), (r"\lolli", "⊸"), (r"\Rightarrow", "⇒"),
    (r"\to", "→"), (r"\rightarrow", "→"), (r"\S", "§"), (r"\paragraph", "§"),
    (r"\forall", "∀"), (r"\otimes", "⊗"), (r"\tensor", "⊗"), (r"\vdash", "⊢"),
    (r"\land", "∧"), (r"\lor", "∨"), (r"\times", "×"),
    (r"\leq", "≤"), (r"\geq", "≥"), (r"\neq", "≠"),
    (r"\alpha", "α"), (r"\beta", "β"), (r"\gamma", "γ"), (r"\delta", "δ"),
    (r"\pi", "π"), (r"\phi", "φ"), (r"\psi", "ψ"), (r"\sigma", "σ"),
    (r"\tau", "τ"), (r"\omega", "ω"), (r"\Omega", "Ω"), (r"\_0", "₀"),
    (r"\_1", "₁"), (r"\_2", "₂"), (r"\_3", "₃"), (r"\^0", "⁰"),
    (r"\^1", "¹"), (r"\^2", "²"), (r"\^3", "³"),
];

const KEYWORDS: [&str; 9] =
    ["Bool", "case", "else", "forall", "import", "iterate", "let", "then", "type"];

impl Session {
    /// The end of `before` that is being completed, and what could replace it.
    pub fn completions<'a>(&self, before: &'a str) -> (&'a str, Vec<String>) {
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
        if let Some(found) = symbols(before) {
            return found;
        }
        if let Some(path) = before.trim_start().strip_prefix("import \"") {
            return (path, self.paths(path));
        }
        if before.trim_start().starts_with("import ") {
            return among(word, &mut modules());
        }
        let (name, rest) = items::command(before).unwrap_or_default();
        if before.trim_start() == ":" || !name.is_empty() && rest.is_empty() {
            return among(name, &mut command_names().map(|name| name + " "));
        }
        let command = commands::find(name).ok().filter(|_| !name.is_empty());
        let argument = command.map_or(Argument::Words, |command| command.argument);
        let earlier: Vec<_> = rest[..rest.len().saturating_sub(last.len())]
            .split_whitespace()
            .filter(|it| !it.contains('='))
            .collect();
        match (argument, &earlier[..]) {
            (Argument::Item, _) => self.completions(rest),
            (Argument::Trial, [])
                if ErrorKind::ALL.iter().any(|it| it.name().starts_with(last)) =>
            {
                let kinds = ErrorKind::ALL.map(|it| it.name().to_owned());
                among(last, &mut kinds.into_iter().chain(self.completions(rest).1))
            }
            (Argument::Trial, _) => {
                self.completions(&rest[kind_and_item(rest, Span::new(0..rest.len())).1.range()])
            }
            (Argument::FormatAndPath, [])
                if FORMATS.iter().any(|(name, _)| name.starts_with(last)) =>
            {
                among(last, &mut FORMATS.iter().map(|(name, _)| (*name).to_owned()))
            }
            (Argument::Module | Argument::ModuleOrPath, [])
                if modules().any(|name| name.starts_with(last)) =>
            {
                among(last, &mut modules())
            }
            (Argument::Path | Argument::ModuleOrPath | Argument::FormatAndPath, _) => {
                // A path may have spaces in it, so it is all that follows the options.
                let mut path = rest.trim_start();
                let mut has_format = argument == Argument::FormatAndPath;
                while let Some((word, after)) = path.split_once(' ')
                    && (word.contains('=') || std::mem::take(&mut has_format))
                {
                    path = after.trim_start();
                }
                let path = path.trim_start_matches(['"', '\'']);
                (path, self.paths(path))
            }
            (Argument::Topic, _) => {
                among(word, &mut topics().map(String::from).chain(command_names()))
            }
            (Argument::Setting, []) => {
                among(last, &mut Settings::keys().map(|(key, _)| key.to_owned()))
            }
            (Argument::Setting, [key]) => {
                let values =
                    Settings::keys().filter(|(own, _)| own == key).flat_map(|(_, values)| values);
                among(last, &mut values.map(|value| (*value).to_owned()))
            }
            (Argument::Checkpoint, _) => {
                among(last, &mut self.checkpoints().map(|name| name.to_string()))
            }
            (Argument::PartAndCount, []) => {
                among(last, &mut Part::ALL.iter().map(|part| part.name().to_owned()))
            }
            (Argument::Rule, _)
                if RuleName::starting(rest).is_none_or(|(_, end)| end == rest.len()) =>
            {
                among(rest.trim_start(), &mut RuleName::ALL.map(RuleName::typed).into_iter())
            }
            _ => {
                let names = self.scope().names().chain(self.scope().type_names());
                let names = names.chain(self.env.failures.keys().map(|key| key.name()));
                among(
                    word,
                    &mut names.map(|name| name.to_string()).chain(KEYWORDS.map(String::from)),
                )
            }
        }
    }

    /// Paths are not escaped, as a shell's would be: a command takes spaces as they are.
    fn paths(&self, typed: &str) -> Vec<String> {
        let (folder, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
        let mut names = self.files.list(&self.resolve(&Path::new(folder).join(".")));
        names.retain(|it| it.starts_with(start) && (!it.starts_with('.') || !start.is_empty()));
        names.sort();
        names.into_iter().map(|name| format!("{folder}{name}")).collect()
    }
}

/// The names such as `\otimes` that start with `typed`, and what they stand for.
pub fn symbols_named(typed: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    SYMBOLS.iter().copied().filter(move |(name, _)| name.starts_with(typed))
}

/// The symbol for `\otimes` or the like just before the cursor, or else the names that it starts.
fn symbols(before: &str) -> Option<(&str, Vec<String>)> {
    let typed = &before[before.rfind('\\')?..];
    let mut found: Vec<_> = symbols_named(typed).collect();
    if found.iter().any(|(name, _)| *name == typed) {
        found.retain(|(name, _)| *name == typed);
    }
    match found[..] {
        [] => None,
        [(_, only)] => Some((typed, vec![only.to_owned()])),
        _ => Some((typed, found.iter().map(|(name, _)| (*name).to_owned()).collect())),
    }
}
