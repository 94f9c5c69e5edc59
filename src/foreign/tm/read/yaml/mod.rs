//! YAML as js-yaml 3 reads it, in a tree that keeps places.
//!
//! Unlike js-yaml, this takes dates, numbers in base 60 and `.inf` as text, and follows YAML 1.2 on
//! tabs in indentation and on the space before a comment. A key given twice, a second document and
//! an unknown tag are errors.

mod mapping;
mod scalar;

use std::ops::Range;
use std::rc::Rc;

use granit_parser::{ErrorKind, Event, Marker, Parser};
use rustc_hash::FxHashMap;

pub use self::mapping::Entry;
use crate::base::{Diagnostic, Limit, Span, guard};
use crate::foreign::text::Plain;

#[derive(Clone)]
pub struct Node {
    pub value: Value,
    pub span: Span,
    /// The parser bounds the nesting that is written, but aliases can add to it.
    height: u64,
    /// Its nodes and the bytes of its scalars, with every alias spelled out.
    size: u64,
}

/// Shared, so that an alias costs no more than its name.
#[derive(Clone)]
pub enum Value {
    Null,
    /// `<<`
    Merge,
    /// Any other scalar. `011` is meant as `9`.
    Text {
        meant: Rc<str>,
        typed: Rc<str>,
    },
    List(Rc<[Node]>),
    Map(Rc<[Entry]>),
}

impl Node {
    /// The document in a file. If that has text under the key `nested`, then the document
    /// in that text.
    pub fn parse(file: &str, nested: &str) -> Result<Self, Diagnostic> {
        let plain = Plain::new(file);
        let outer = document(&plain.text, &|range| plain.span(range))?;
        let Some(Node { value: Value::Text { meant: inner, .. }, span, .. }) = outer.get(nested)
        else {
            return Ok(outer);
        };
        // A literal block is the document itself, indented. Read there, it has exact places.
        let start = file[..span.start()].rfind('\n').map_or(0, |at| at + 1);
        let block = Plain::new(&file[start..span.end()]);
        let in_file = |range| {
            let within = block.span(range);
            Span::new(start + within.start()..start + within.end())
        };
        let as_text = || document(inner, &|_| *span);
        if block.text.trim().lines().map(str::trim).eq(inner.trim().lines().map(str::trim)) {
            // Only `---` and directives cannot be indented.
            document(&block.text, &in_file).or_else(|error| as_text().map_err(|_| error))
        } else {
            as_text()
        }
    }

    fn leaf(value: Value, span: Span, bytes: usize) -> Self {
        Self { value, span, height: 0, size: 1 + bytes as u64 }
    }

    /// The value under a key, unless it is missing or null.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let Value::Map(entries) = &self.value else { return None };
        let Entry { value, .. } = entries.iter().find(|entry| *entry.key == *key)?;
        (!value.is_null()).then_some(value)
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub fn text(&self, wanted: &str) -> Result<&str, Diagnostic> {
        match &self.value {
            Value::Text { meant, .. } => Ok(meant),
            Value::Merge => Ok("<<"),
            _ => Err(self.is_not(wanted)),
        }
    }

    /// The entries of a mapping, of which null and `[]` have none.
    pub fn entries(&self, wanted: &str) -> Result<&[Entry], Diagnostic> {
        match &self.value {
            Value::Map(entries) => Ok(entries),
            Value::Null => Ok(&[]),
            Value::List(items) if items.is_empty() => Ok(&[]),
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

impl Open {
    fn close(self, is_list: bool, end: Span) -> Result<Node, Diagnostic> {
        let Self { start, children, .. } = self;
        let height = children.iter().map(|child| child.height + 1).max().unwrap_or(0);
        guard::within(Limit::Nesting, height);
        let size = 1 + children.iter().map(|child| child.size).sum::<u64>();
        let value = if is_list {
            Value::List(children.into())
        } else {
            Value::Map(mapping::entries(&children)?)
        };
        Ok(Node { value, span: start.to(end), height, size })
    }
}

/// The nodes that aliases can name.
#[derive(Default)]
struct Anchors {
    nodes: FxHashMap<usize, Node>,
    /// The size of all that aliases have stood for, which whoever walks the tree pays.
    repeated: u64,
}

impl Anchors {
    /// The parser gives a node without an anchor the number 0.
    fn keep(&mut self, anchor: usize, node: Node) -> Node {
        if anchor != 0 {
            self.nodes.insert(anchor, node.clone());
        }
        node
    }

    fn alias(&mut self, anchor: usize, span: Span) -> Result<Node, Diagnostic> {
        let Some(node) = self.nodes.get(&anchor) else {
            return Err(
                Diagnostic::syntax("an alias stands inside its own anchor").label(span, "here")
            );
        };
        self.repeated += node.size;
        let most = guard::limit(Limit::Tree);
        if self.repeated > most {
            return Err(Limit::Tree
                .passed(most)
                .label(span, "the aliases up to here stand for more"));
        }
        Ok(Node { span, ..node.clone() })
    }
}

/// `place` turns a range of `text` into a place in the file.
fn document(text: &str, place: &dyn Fn(Range<usize>) -> Span) -> Result<Node, Diagnostic> {
    let offset = |marker: &Marker| text.floor_char_boundary(marker.byte_offset().unwrap_or(0));
    let (mut open, mut anchors, mut root) = (Vec::<Open>::new(), Anchors::default(), None);
    for event in Parser::new_from_str(text) {
        guard::tick();
        let (event, at) = event.map_err(|error| {
            let at = offset(error.marker());
            let message = match error.kind() {
                ErrorKind::RecursionLimitExceeded => "the YAML is nested too deeply".into(),
                cause => format!("the file is not YAML: {cause}"),
            };
            Diagnostic::syntax(message).label(place(at..text.ceil_char_boundary(at + 1)), "here")
        })?;
        let span = place(offset(&at.start)..offset(&at.end));
        let node = match event {
            Event::DocumentStart { .. } if root.is_some() => {
                let error = Diagnostic::syntax("the file holds more than one YAML document");
                return Err(error.label(span, "the second starts here"));
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                open.push(Open { start: span, anchor: anchor_id, children: Vec::new() });
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(ended) = open.pop() else { continue };
                let is_list = matches!(event, Event::SequenceEnd { .. });
                anchors.keep(ended.anchor, ended.close(is_list, span)?)
            }
            Event::Scalar { value: typed, style, anchor_id, tag, .. } => {
                let value = scalar::resolve(&typed, style, tag.as_deref()).ok_or_else(|| {
                    Diagnostic::syntax("a YAML tag is unknown")
                        .label(span, "this has the tag")
                        .help("put text that starts with `!` in quotes")
                })?;
                anchors.keep(anchor_id, Node::leaf(value, span, typed.len()))
            }
            Event::Alias { anchor_id, .. } => anchors.alias(anchor_id, span)?,
            _ => continue,
        };
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None => root = Some(node),
        }
    }
    Ok(root.unwrap_or_else(|| Node::leaf(Value::Null, place(0..0), 0)))
}
