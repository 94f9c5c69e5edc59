//! No files of a room import each other in a circle.
//!
//! A file may take types from a `mod.rs` above it, if only to add an `impl` block. A name that a file
//! passes on with `use` counts as taken from the file that defines it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree, Visibility};

use crate::common::{ROOT, files_in, read};

/// Each is one half of a pair that is recursive by nature: terms and the constants that name them,
/// programs and their definitions, instructions and their uses, commands and their calls. What they
/// import is not looked at.
const EXEMPT: &[&str] =
    &["calculus/constant.rs", "program/def.rs", "eval/uses.rs", "session/call.rs"];

/// The segments of a path. That of a file's module starts with its room.
type Segments = Vec<String>;

/// The paths in one file, as they are written.
#[derive(Default)]
struct Mentions {
    paths: Vec<Segments>,
    /// By the name that each `use` binds.
    imports: BTreeMap<String, Segments>,
}

impl Mentions {
    fn of(text: &str) -> Self {
        let mut mentions = Self::default();
        mentions.visit_file(&syn::parse_file(text).unwrap());
        mentions
    }

    fn import(&mut self, prefix: &[String], tree: &UseTree) {
        let extended = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        let (name, path) = match tree {
            UseTree::Path(it) => return self.import(&extended(&it.ident), &it.tree),
            UseTree::Group(it) => return it.items.iter().for_each(|it| self.import(prefix, it)),
            UseTree::Glob(_) => return self.paths.push(prefix.to_vec()),
            UseTree::Name(it) if it.ident == "self" => {
                (prefix.last().unwrap().clone(), prefix.to_vec())
            }
            UseTree::Name(it) => (it.ident.to_string(), extended(&it.ident)),
            UseTree::Rename(it) => (it.rename.to_string(), extended(&it.ident)),
        };
        self.paths.push(path.clone());
        self.imports.insert(name, path);
    }
}

impl Visit<'_> for Mentions {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|it| it.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    /// A module within a file holds its tests.
    fn visit_item_mod(&mut self, _: &ItemMod) {}

    fn visit_visibility(&mut self, _: &Visibility) {}
}

struct Room(BTreeMap<Segments, Mentions>);

impl Room {
    /// Of files that are named from `src`, with their texts.
    fn new<'a>(files: impl IntoIterator<Item = (&'a Path, String)>) -> Self {
        let module = |file: &Path| {
            let file = file.with_extension("");
            file.iter().filter(|&it| it != "mod").map(|it| it.display().to_string()).collect()
        };
        Self(files.into_iter().map(|(file, text)| (module(file), Mentions::of(&text))).collect())
    }

    /// The file that a path in `from` leads to, if it is in this room, and the name that it takes there.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<(&Segments, Option<String>)> {
        let mut absolute = from.to_vec();
        for segment in path {
            match segment.as_str() {
                "crate" => absolute.clear(),
                "super" => _ = absolute.pop(),
                "self" => {}
                _ => absolute.push(segment.clone()),
            }
        }
        let mut prefixes = (1..=absolute.len()).rev().map(|length| &absolute[..length]);
        let (file, mentions) = prefixes.find_map(|it| self.0.get_key_value(it))?;
        let rest = &absolute[file.len()..];
        match rest.first().and_then(|name| mentions.imports.get(name)) {
            Some(import) if file != from => self.resolve(file, &[import, &rest[1..]].concat()),
            _ => Some((file, rest.first().cloned())),
        }
    }

    fn imported_by(&self, from: &Segments) -> BTreeSet<&Segments> {
        let is_type =
            |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        let taken = self.0[from].paths.iter().filter_map(|path| self.resolve(from, path));
        let counted = taken.filter(|(file, name)| {
            let is_type_from_above = from.starts_with(file) && name.as_deref().is_some_and(is_type);
            *file != from && !is_type_from_above
        });
        counted.map(|(file, _)| file).collect()
    }

    /// Each import that is part of a cycle.
    fn cycles(&self) -> Vec<String> {
        let imports: BTreeMap<_, _> = self.0.keys().map(|it| (it, self.imported_by(it))).collect();
        let reaches = |start, goal| {
            let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
            while let Some(file) = waiting.pop() {
                waiting.extend(imports[file].iter().filter(|&&next| seen.insert(next)));
            }
            seen.contains(goal)
        };
        let all = imports.iter().flat_map(|(&from, files)| files.iter().map(move |&to| (from, to)));
        let cyclic = all.filter(|&(from, to)| reaches(to, from));
        cyclic.map(|(from, to)| format!("{} → {}", from.join("/"), to.join("/"))).collect()
    }
}

#[test]
fn no_room_has_a_cycle() {
    let source = Path::new(ROOT).join("src");
    let files = files_in(&source);
    let files = files.iter().map(|it| it.strip_prefix(&source).unwrap());
    let mut rooms: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for file in files.filter(|it| it.extension().is_some_and(|it| it == "rs")) {
        let room = file.iter().next().unwrap().to_str().unwrap();
        let is_exempt = EXEMPT.iter().any(|it| file.starts_with(it));
        let text = if is_exempt { String::new() } else { read(source.join(file)) };
        rooms.entry(room).or_default().push((file, text));
    }
    let cycles: Vec<_> = rooms.into_values().flat_map(|files| Room::new(files).cycles()).collect();
    assert!(cycles.is_empty(), "these imports go in circles:\n{}", cycles.join("\n"));
}

#[test]
fn a_cycle_is_found_however_it_is_written() {
    let cycles = |b: &str| {
        let parent = "pub use a::A; pub struct Own; fn own() {} const OWN: u8 = 0;";
        let files = [("r/mod.rs", parent), ("r/a.rs", "use super::b::B;"), ("r/b.rs", b)];
        Room::new(files.map(|(file, text)| (Path::new(file), text.to_owned()))).cycles()
    };
    for b in ["use super::a::*;", "use super::{A, Own};", "fn f() { crate::r::a::f() }"] {
        assert_eq!(cycles(b), ["r/a → r/b", "r/b → r/a"], "{b}");
    }
    for b in ["use super::own;", "use crate::r::OWN as MINE;"] {
        assert_eq!(cycles(b), ["r → r/a", "r/a → r/b", "r/b → r"], "{b}");
    }
    for b in ["use super::Own; impl Own {}", "mod tests { use crate::r::A; }"] {
        assert!(cycles(b).is_empty(), "{b}");
    }
}
