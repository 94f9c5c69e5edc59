//! YAML as a tree that keeps places, and keeps scalars as they were typed: `0011` is a word here,
//! not the number 11.

use std::ops::Range;
use std::rc::Rc;

use granit_parser::{Event, Marker, Parser, ScalarStyle};
use rustc_hash::FxHashMap;

use crate::base::{Diagnostic, Limit, Span, guard};
use crate::compile::text::Plain;

#[derive(Clone)]
pub struct Node {
    pub value: Value,
    pub span: Span,
    /// The parser bounds the nesting that is written, but aliases can add to it.
    height: u64,
}

/// Shared, so that an alias costs no more than its name.
#[derive(Clone)]
pub enum Value {
    Null,
    Text(Rc<str>),
    List(Rc<[Node]>),
    Map(Rc<[(Node, Node)]>),
}

impl Node {
    /// The first document of a file. If that has text under the key `nested`, then the document
    /// in that text.
    pub fn parse(file: &str, nested: &str) -> Result<Self, Diagnostic> {
        let plain = Plain::new(file);
        let outer = document(&plain.text, &|range| plain.span(range))?;
        let Some(Node { value: Value::Text(inner), span, .. }) = outer.get(nested) else {
            return Ok(outer);
        };
        // A literal block is the document itself, indented. Read there, it has exact places.
        let start = file[..span.start()].rfind('\n').map_or(0, |at| at + 1);
        let block = Plain::new(&file[start..span.end()]);
        if block.text.trim().lines().map(str::trim).eq(inner.trim().lines().map(str::trim)) {
            document(&block.text, &|range| {
                let within = block.span(range);
                Span::new(start + within.start()..start + within.end())
            })
        } else {
            document(inner, &|_| *span)
        }
    }

    /// The value under a key, unless it is missing or null.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let Value::Map(entries) = &self.value else { return None };
        let (_, value) = entries.iter().rfind(|(it, _)| it.text("").is_ok_and(|it| it == key))?;
        (!value.is_null()).then_some(value)
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub fn text(&self, wanted: &str) -> Result<&str, Diagnostic> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.is_not(wanted)),
        }
    }

    /// The entries of a mapping, of which null has none.
    pub fn entries(&self, wanted: &str) -> Result<&[(Node, Node)], Diagnostic> {
        match &self.value {
            Value::Map(entries) => Ok(entries),
            Value::Null => Ok(&[]),
            _ => Err(self.is_not(wanted)),
        }
    }

    pub fn is_not(&self, wanted: &str) -> Diagnostic {
        Diagnostic::syntax(format!("expected {wanted}")).label(self.span, "here")
    }
}

/// A list or mapping whose end is still to come.
struct Open {
    start: Span,
    anchor: usize,
    children: Vec<Node>,
}

/// `place` turns a range of `text` into a place in the file.
fn document(text: &str, place: &dyn Fn(Range<usize>) -> Span) -> Result<Node, Diagnostic> {
    let offset = |marker: &Marker| text.floor_char_boundary(marker.byte_offset().unwrap_or(0));
    let (mut open, mut anchors) = (Vec::<Open>::new(), FxHashMap::default());
    for event in Parser::new_from_str(text) {
        guard::tick();
        let (event, at) = event.map_err(|error| {
            let at = offset(error.marker());
            Diagnostic::syntax(format!("the file is not YAML: {}", error.kind()))
                .label(place(at..text.ceil_char_boundary(at + 1)), "here")
        })?;
        let span = place(offset(&at.start)..offset(&at.end));
        let (node, anchor) = match event {
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                open.push(Open { start: span, anchor: anchor_id, children: Vec::new() });
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(Open { start, anchor, children }) = open.pop() else { continue };
                let height = children.iter().map(|child| child.height + 1).max().unwrap_or(0);
                guard::within(Limit::Nesting, height);
                let is_list = matches!(event, Event::SequenceEnd { .. });
                let value = if is_list { Value::List(children.into()) } else { paired(&children) };
                (Node { value, span: start.to(span), height }, Some(anchor))
            }
            Event::Scalar { value, style, anchor_id, .. } => {
                (Node { value: scalar(&value, style), span, height: 0 }, Some(anchor_id))
            }
            Event::Alias { anchor_id, .. } => match anchors.get(&anchor_id) {
                Some(node) => (Node { span, ..Node::clone(node) }, None),
                None => {
                    let error = Diagnostic::syntax("an alias stands inside its own anchor");
                    return Err(error.label(span, "here"));
                }
            },
            _ => continue,
        };
        anchors.extend(anchor.map(|anchor| (anchor, node.clone())));
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None => return Ok(node),
        }
    }
    Ok(Node { value: Value::Null, span: place(0..0), height: 0 })
}

fn scalar(text: &str, style: ScalarStyle) -> Value {
    match (text, style) {
        ("" | "~" | "null", ScalarStyle::Plain { .. }) => Value::Null,
        _ => Value::Text(text.into()),
    }
}

fn paired(children: &[Node]) -> Value {
    let (pairs, _) = children.as_chunks();
    Value::Map(pairs.iter().map(|[key, value]| (key.clone(), value.clone())).collect())
}
