//! A mapping as the JavaScript object that js-yaml 3 makes of it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Node, Value};
use crate::base::{Diagnostic, Span, guard};
use crate::foreign::text::quoted;

#[derive(Clone)]
pub struct Entry {
    pub key: Rc<str>,
    /// The place of the key.
    pub span: Span,
    pub value: Node,
}

/// Pairs up keys and values, in the order in which JavaScript visits them: the keys that are
/// integers, ascending, and then the others as they first came.
pub fn entries(children: &[Node]) -> Result<Rc<[Entry]>, Diagnostic> {
    let mut object = Object::default();
    for [key, value] in children.as_chunks().0 {
        match (&key.value, &value.value) {
            (Value::Merge, Value::List(sources)) => {
                sources.iter().try_for_each(|it| object.merge(it))?
            }
            (Value::Merge, _) => object.merge(value)?,
            _ => object.set(Entry { key: name(key)?, span: key.span, value: value.clone() })?,
        }
    }
    object.entries.sort_by_cached_key(|entry| index(&entry.key).unwrap_or(u32::MAX));
    Ok(object.entries.into())
}

#[derive(Default)]
struct Object {
    entries: Vec<Entry>,
    slots: FxHashMap<Rc<str>, Slot>,
}

struct Slot {
    place: usize,
    /// A merged entry gives way to one that is written out.
    is_merged: bool,
}

impl Object {
    fn merge(&mut self, source: &Node) -> Result<(), Diagnostic> {
        let Value::Map(entries) = &source.value else {
            return Err(source.is_not("a mapping to merge, or a list of them"));
        };
        for entry in entries.iter() {
            guard::tick();
            if !self.slots.contains_key(&entry.key) {
                self.push(entry.clone(), true);
            }
        }
        Ok(())
    }

    fn set(&mut self, entry: Entry) -> Result<(), Diagnostic> {
        guard::tick();
        match self.slots.get_mut(&entry.key) {
            None => self.push(entry, false),
            Some(slot) if slot.is_merged => {
                slot.is_merged = false;
                self.entries[slot.place] = entry;
            }
            Some(slot) => {
                return Err(Diagnostic::syntax(format!(
                    "the key {} is duplicated",
                    quoted(&entry.key)
                ))
                .label(entry.span, "given again here")
                .label(self.entries[slot.place].span, "first given here"));
            }
        }
        Ok(())
    }

    fn push(&mut self, entry: Entry, is_merged: bool) {
        self.slots.insert(entry.key.clone(), Slot { place: self.entries.len(), is_merged });
        self.entries.push(entry);
    }
}

/// Every key becomes a string. That of a list is its items, joined by commas.
fn name(key: &Node) -> Result<Rc<str>, Diagnostic> {
    const WANTED: &str = "a name or a symbol, in quotes if it is special in YAML";
    match &key.value {
        Value::Null => Ok("null".into()),
        Value::List(items) => {
            let texts = items.iter().map(|it| if it.is_null() { Ok("") } else { it.text(WANTED) });
            Ok(texts.collect::<Result<Vec<_>, _>>()?.join(",").into())
        }
        _ => key.text(WANTED).map(Rc::from),
    }
}

/// The number of a key that could index an array.
fn index(key: &str) -> Option<u32> {
    key.parse().ok().filter(|number: &u32| number.to_string() == key)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(text: &str) -> String {
        let node = Node::parse(text, "").unwrap();
        let shown = |it: &Entry| format!("{}={}", it.key, it.value.text("").unwrap());
        node.entries("").unwrap().iter().map(shown).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn integer_keys_come_first() {
        assert_eq!(listed("{b: p, [0, 1]: q, 10: r, '01': s, [2]: t}"), "2=t 10=r b=p 0,1=q 01=s");
    }

    #[test]
    fn a_written_key_beats_a_merged_one_and_an_earlier_merge_a_later() {
        let text = "{a: own, <<: [{a: x, b: x, c: x}, {c: y, d: y}], b: own, '<<': own}";
        assert_eq!(listed(text), "a=own b=own c=x d=y <<=own");
    }
}
